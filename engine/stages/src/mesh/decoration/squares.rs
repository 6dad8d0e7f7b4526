//! Divides a chunk into squares that each hold at most one prop.

use crate::surface::finished::{Stitched, Surface};
use crate::surface::prop::LodTransition;
use glam::{Vec2, Vec3};
use thalweg_kernels::grid::{CELLS, ChunkKey};
use thalweg_kernels::rng::Rng;

pub(super) fn squares(side_cells: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..CELLS).step_by(side_cells).flat_map(move |row| (0..CELLS).step_by(side_cells).map(move |column| [column, row]))
}

pub(super) fn position(key: ChunkKey, surface: &Surface, [column, row]: [usize; 2]) -> Vec3 {
    let at = Vec2::new(column as f32, row as f32) * key.spacing_m();
    Vec3::new(at.x, surface.patch.heights[surface.index(column, row)], at.y)
}

/// A random position in a square. It is the same on every LOD level.
pub(super) struct Spot {
    pub position: Vec3,
    /// The index of the nearest sample.
    pub index: usize,
    pub rng: Rng,
    pub transition: LodTransition,
}

impl Spot {
    pub fn new(key: ChunkKey, surface: &Surface, at: Vec2, rng: Rng, last_level: u8) -> Self {
        let [column, row] = (at / key.spacing_m() + 0.5).to_array().map(|sample| (sample as usize).min(CELLS));
        let index = surface.index(column, row);
        let transition = if key.level == last_level { LodTransition::Goes } else { LodTransition::Stays };
        Self { position: Vec3::new(at.x, surface.patch.heights[index], at.y), index, rng, transition }
    }
}

/// Returns a spot in each square of a grid that the whole world shares, or none on a level beyond `last_level`.
pub(super) fn spots<'a>(
    chunk: &Stitched,
    surface: &'a Surface,
    name: &str,
    side_m: f32,
    last_level: u8,
) -> impl Iterator<Item = Spot> + use<'a> {
    let key = chunk.key;
    let count = if key.level <= last_level { (key.size_m() as f32 / side_m) as i64 } else { 0 };
    let rng = chunk.land.rng.named(name).with(side_m.to_bits().into());
    (0..count * count).map(move |square| {
        let [column, row] = [square % count, square / count];
        let rng = rng.at(i64::from(key.x) * count + column, i64::from(key.z) * count + row);
        let at = Vec2::new(column as f32 + rng.unit(0), row as f32 + rng.unit(1)) * side_m;
        Spot::new(key, surface, at, rng.with(1), last_level)
    })
}

pub(super) fn is_off_roads(surface: &Surface, index: usize, margin_m: f32) -> bool {
    surface.road(index).is_none_or(|road| road.edge_m > margin_m)
}
