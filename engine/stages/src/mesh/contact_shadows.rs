//! Bakes contact shadows into a chunk's texture: darkens the ground around the base of each prop.

use super::triangles::{MERGED_WATER_LEVEL, SIDE};
use crate::surface::prop::Prop;
use glam::Vec2;
use thalweg_kernels::grid::{CELLS, ChunkKey};
use thalweg_kernels::math::Ramp;
use thalweg_landforms::Model;

/// The fraction of the sky that is hidden right at a prop's base.
const SHADE: f32 = 0.6;
/// A chunk does not know its neighbours' props, so the shadows fade out over this many cells before its edge.
const EDGE_CELLS: Ramp = Ramp(0.0, 1.5);

/// Returns the half extents of the rectangle that a model covers, and how far beyond it the shadow reaches, both at
/// scale 1. Returns `None` for a model without a contact shadow.
fn footprint_m(model: Model) -> Option<(Vec2, f32)> {
    let solid = Vec2::from(model.footprint_m());
    match model {
        Model::Bridge | Model::Quay => None,
        Model::Wall | Model::Hedge => Some((solid, 0.7)),
        Model::Bush => Some((Vec2::splat(0.4), 1.1)),
        Model::Fern => Some((Vec2::ZERO, 0.7)),
        Model::Deadwood => Some((Vec2::new(1.2, 0.0), 0.35)),
        Model::Stone => Some((Vec2::splat(0.7), 0.9)),
        Model::Snag => Some((Vec2::splat(0.2), 0.8)),
        Model::Boulder => Some((0.6 * solid, 0.9)),
        _ if model.is_building() => Some((solid, 1.6)),
        _ => model.is_tree().then_some((solid, 1.3)),
    }
}

/// Adds the contact shadows of `props` to `colours`, the texture layer whose alpha is the openness to the sky.
pub fn shade(key: ChunkKey, props: &[Prop], colours: &mut [[u8; 4]]) {
    if key.level >= MERGED_WATER_LEVEL {
        return;
    }
    for prop in props {
        let Some((half_m, reach_m)) = footprint_m(prop.model()) else { continue };
        let (direction, scale) = Vec2::from(prop.axis).normalize_and_length();
        let cells_per_m = scale / key.spacing_m();
        let centre = Vec2::new(prop.position[0], prop.position[2]) / key.spacing_m();
        let radius = (half_m.length() + reach_m) * cells_per_m;
        let [low, high] =
            [centre - radius + 1.0, centre + radius].map(|end| end.min(Vec2::splat(CELLS as f32)).as_uvec2());
        for (column, row) in (low.y..=high.y).flat_map(|row| (low.x..=high.x).map(move |column| (column, row))) {
            let at = Vec2::new(column as f32, row as f32);
            let local_m = Vec2::new(direction.dot(at - centre), direction.perp_dot(at - centre)) / cells_per_m;
            let proximity = (1.0 - (local_m.abs() - half_m).max(Vec2::ZERO).length() / reach_m).max(0.0);
            let inside = EDGE_CELLS.at(at.min(CELLS as f32 - at).min_element());
            let openness = &mut colours[row as usize * SIDE + column as usize][3];
            *openness = (f32::from(*openness) * (1.0 - SHADE * proximity * proximity * inside)) as u8;
        }
    }
}
