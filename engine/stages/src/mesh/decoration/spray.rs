//! Places the spray under waterfalls.

use super::squares::{position, squares};
use crate::surface::finished::{Stitched, Surface};
use crate::surface::prop::{LodTransition, Prop};
use glam::Vec3;
use thalweg_kernels::grid::CELLS;
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_landforms::Model;

/// Waterfalls are searched for in squares with this side.
const FALL_SQUARE_M: f32 = 4.0;
/// Water that drops by more than the first value within a square throws spray. The spray is largest from the second
/// value on.
const FALL_M: Ramp = Ramp(1.6, 9.0);
const SPRAY_SCALE: [f32; 2] = [0.5, 1.8];
const PUFFS_PER_SQUARE: usize = 12;
const LAST_SPRAY_LEVEL: u8 = 3;

/// Returns the spray of a chunk, which is placed at the lowest water of each square that contains a waterfall. Each
/// prop is one puff, which flies along the prop's axis.
pub fn spray(chunk: &Stitched, surface: &Surface) -> Vec<Prop> {
    let key = chunk.key;
    if key.level > LAST_SPRAY_LEVEL {
        return Vec::new();
    }
    let side = (FALL_SQUARE_M / key.spacing_m()) as usize;
    let fall = |[west, north]: [usize; 2]| {
        let level_m = |[column, row]: [usize; 2]| {
            let near = surface.fresh_water(surface.index(column, row)).filter(|near| near.edge_m < 0.0);
            near.map(|near| (near.level_m, [column, row]))
        };
        let corners = [[west, north], [west + side, north], [west, north + side], [west + side, north + side]];
        let levels = corners.map(level_m).into_iter().flatten();
        let (low_m, foot) = levels.clone().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let drop_m = levels.map(|(level_m, _)| level_m - low_m).fold(0.0, f32::max);
        let scale = SPRAY_SCALE[0] + SPRAY_SCALE[1] * FALL_M.at(drop_m);
        let foot = position(key, surface, foot.map(|sample| sample.min(CELLS - 1)));
        let transition = if key.level == LAST_SPRAY_LEVEL { LodTransition::Goes } else { LodTransition::Stays };
        // The RNG is seeded by the square's position in the world, so that the puffs are the same on every level.
        let square = key.origin_m().map(|corner_m| (corner_m / f64::from(FALL_SQUARE_M)) as i64);
        let mut rng =
            chunk.land.rng.named("spray").at(square[0] + (west / side) as i64, square[1] + (north / side) as i64);
        let puff = |()| {
            Prop::new(Model::Spray, foot, bearing(rng.roll(0.0, 360.0)) * scale, Vec3::ONE).with_transition(transition)
        };
        (drop_m > FALL_M.0).then(|| [(); PUFFS_PER_SQUARE].map(puff))
    };
    squares(side).filter_map(fall).flatten().collect()
}
