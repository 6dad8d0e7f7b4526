//! Places broken blocks on cliffs and stones in rivers, and draws the wakes of those stones.

use super::squares::{Spot, is_off_roads, spots};
use crate::mesh::triangles::SIDE;
use crate::surface::finished::{Stitched, Surface};
use crate::surface::paint::Paint;
use crate::surface::prop::Prop;
use glam::{Vec2, Vec3};
use std::ops::Range;
use thalweg_config::recipe::Material;
use thalweg_kernels::grid::{CELLS, ChunkKey};
use thalweg_kernels::math::{Ramp, bearing, byte, from_byte, smoothstep};
use thalweg_landforms::Model;

/// Each size of crag has the side of its squares, its coarsest LOD level, its probability and its scales.
const CRAGS: [(f32, u8, f32, Range<f32>); 2] = [(4.0, 1, 0.4, 0.45..1.3), (8.0, 3, 0.45, 1.2..3.0)];
const CRAGS_BY_SLOPE: Ramp = Ramp(0.85, 1.3);
const CRAGS_BY_ROCK: Ramp = Ramp(0.5, 0.9);

const STONE_SQUARE_M: f32 = 2.0;
const LAST_STONE_LEVEL: u8 = 1;
/// Stones lie in water that is fast and shallow, and on its banks.
const STONES_BY_SPEED: Ramp = Ramp(0.0, 0.4);
const STONE_CHANCE: f32 = 0.42;
const MAX_STONE_DEPTH_M: f32 = 1.0;
const BANK_M: f32 = 0.8;

/// A shaped bed has boulders where its water is white. They leave its middle free, for boats.
const BOULDER_SQUARE_M: f32 = 4.0;
const LAST_BOULDER_LEVEL: u8 = 2;
const BOULDERS_BY_SPEED: Ramp = Ramp(0.15, 0.7);
const BOULDERS_FROM_EDGE_M: Range<f32> = -1.2..2.5;

/// A wake's length, in radii of its stone.
const WAKE_RADII: f32 = 6.0;

pub fn crags(chunk: &Stitched, surface: &Surface, paint: &Paint) -> Vec<Prop> {
    let of_size = |(side_m, last_level, chance, scales): (f32, u8, f32, Range<f32>)| {
        spots(chunk, surface, "crags", side_m, last_level).filter_map(
            move |Spot { position, index, mut rng, transition }| {
                let suitability = CRAGS_BY_SLOPE.at(paint.slope[index])
                    * CRAGS_BY_ROCK.at(paint.materials[Material::Rock as usize][index]);
                let scale = rng.within(scales.clone());
                let is_clear = || is_off_roads(surface, index, 2.0 * scale + 4.0) && surface.water_m(index).is_none();
                (rng.unit(0) < chance * suitability && is_clear()).then(|| {
                    let along = bearing(rng.roll(-20.0, 20.0)).rotate(surface.gradient(index).normalize_or(Vec2::X));
                    let colour = paint.colour_at(index) * rng.roll(1.05, 1.35);
                    Prop::new(Model::Crag, position, along * scale, colour).with_transition(transition)
                })
            },
        )
    };
    CRAGS.into_iter().flat_map(of_size).collect()
}

fn stone(model: Model, paint: &Paint, Spot { position, index, mut rng, transition }: Spot, scale: f32) -> Prop {
    let colour = paint.stone_at(index).lerp(Vec3::splat(0.2), 0.4) * rng.roll(0.55, 1.05);
    Prop::new(model, position, bearing(rng.roll(0.0, 360.0)) * scale, colour).with_transition(transition)
}

/// Returns stones that are just large enough to break the surface.
pub fn river_stones(chunk: &Stitched, surface: &Surface, paint: &Paint) -> Vec<Prop> {
    if surface.water.is_none() {
        return Vec::new();
    }
    let stone_at = |spot: Spot| {
        let near = surface.fresh_water(spot.index).filter(|near| near.edge_m < BANK_M)?;
        let depth_m = (near.level_m - spot.position.y).max(0.0);
        let scale = depth_m + 0.1 + 0.35 * spot.rng.unit(1) * spot.rng.unit(2);
        let fits =
            depth_m < MAX_STONE_DEPTH_M && paint.slope[spot.index] < 1.0 && is_off_roads(surface, spot.index, 1.0);
        (fits && spot.rng.unit(0) < STONE_CHANCE * STONES_BY_SPEED.at(near.flow.length()))
            .then(|| stone(Model::Stone, paint, spot, scale))
    };
    spots(chunk, surface, "river stones", STONE_SQUARE_M, LAST_STONE_LEVEL).filter_map(stone_at).collect()
}

pub fn river_boulders(chunk: &Stitched, surface: &Surface, paint: &Paint) -> Vec<Prop> {
    if surface.beds.is_empty() {
        return Vec::new();
    }
    let boulder_at = |spot: Spot| {
        let strength = surface.beds[spot.index].strength;
        let near = surface.fresh_water(spot.index).filter(|near| BOULDERS_FROM_EDGE_M.contains(&near.edge_m))?;
        let scale = 0.35 + 1.0 * spot.rng.unit(1) * spot.rng.unit(2);
        let fits = paint.slope[spot.index] < 1.2 && is_off_roads(surface, spot.index, 4.0);
        (fits && spot.rng.unit(0) < strength * BOULDERS_BY_SPEED.at(near.flow.length()))
            .then(|| stone(Model::Boulder, paint, spot, scale))
    };
    spots(chunk, surface, "river boulders", BOULDER_SQUARE_M, LAST_BOULDER_LEVEL).filter_map(boulder_at).collect()
}

/// Parts the current around each stone that stands in it, and trails foam behind it. `texels` has the chunk's layers.
pub fn add_wakes(key: ChunkKey, surface: &Surface, props: &[Prop], texels: &mut [[u8; 4]]) {
    let stones = props
        .iter()
        .filter(|prop| key.level <= LAST_STONE_LEVEL && matches!(prop.model(), Model::Stone | Model::Boulder));
    for stone in stones {
        let centre = Vec2::new(stone.position[0], stone.position[2]) / key.spacing_m();
        let water = surface.fresh_water(surface.index(centre.x as usize, centre.y as usize));
        let Some(flow) = water.filter(|near| near.edge_m < 0.0).map(|near| near.flow) else { continue };
        let Some(downstream) = flow.try_normalize() else { continue };
        let radius = Vec2::from(stone.axis).length() / key.spacing_m();
        let [low, high] =
            [-1.0, 1.0].map(|side| (centre + side * WAKE_RADII * radius).min(Vec2::splat(CELLS as f32)).as_uvec2());
        for (column, row) in (low.y..=high.y).flat_map(|row| (low.x..=high.x).map(move |column| (column, row))) {
            let at = Vec2::new(column as f32, row as f32);
            let offset = Vec2::new(downstream.dot(at - centre), downstream.perp_dot(at - centre)) / radius;
            // A chunk does not know its neighbours' stones, so a wake fades out towards the border.
            let inside = smoothstep(0.0, 3.0, at.min(CELLS as f32 - at).min_element());
            let arm = (offset.y.abs() - 0.3 * (offset.x + 1.6)).abs();
            let foam =
                smoothstep(0.8, 0.0, arm) * smoothstep(-1.8, -0.8, offset.x) * smoothstep(WAKE_RADII, 0.0, offset.x);
            let sample = row as usize * SIDE + column as usize;
            if let Some([.., whiteness]) = texels.get_mut(SIDE * SIDE + sample).filter(|texel| texel[3] >= 127) {
                *whiteness = byte(from_byte(*whiteness) + 0.4 * foam * inside * smoothstep(0.0, 0.4, flow.length()));
            }
            if let Some([.., east, south]) = texels.get_mut(3 * SIDE * SIDE + sample) {
                // Potential flow around a cylinder.
                let squared = offset.length_squared().max(1.0);
                let turn = Vec2::new(offset.y * offset.y - offset.x * offset.x, -2.0 * offset.x * offset.y)
                    / (squared * squared);
                let change = 0.5 * inside * flow.rotate(turn);
                [*east, *south] = [byte(from_byte(*east) + change.x), byte(from_byte(*south) + change.y)];
            }
        }
    }
}
