//! How wide a river is, and the floor of its valley.

use crate::mainlands::continent::Mainland;
use crate::polylines::Point;
use glam::Vec2;
use thalweg_kernels::math::{Ramp, lerp};

// A river's half width goes with a power of its runoff, as in Leopold and Maddock's hydraulic geometry (1953).
const BASE_HALF_WIDTH_M: f32 = 0.3;
const HALF_WIDTH_M: f32 = 1.1;
const WIDTH_POWER: f32 = 0.44;

/// A floor's half width is this much, and so many half widths of its river: in a gorge, on a plain, and more after ice.
pub const BASE_FLOOR_M: f32 = 5.0;
const GORGE_FLOOR: f32 = 1.8;
const PLAIN_FLOOR: f32 = 17.0;
const PLAIN_BY_SLOPE: Ramp = Ramp(0.03, 0.001);
/// Between hills this high, a plain keeps this share of its width.
const WALLED_M: Ramp = Ramp(150.0, 700.0);
const WALLED_FLOOR: f32 = 0.3;
const TROUGH_FLOOR_M: f32 = 130.0;
pub const WIDEST_FLOOR_M: f32 = 1300.0;
/// The share of the way to the nearest other node that it may take.
const FLOOR_ROOM: f32 = 0.42;
/// It is no wider than the distance in which its river falls this far.
const FALL_ACROSS_M: f32 = 7.0;

/// The half width of a river with this runoff.
pub fn half_width_m(runoff_km2: f32) -> f32 {
    BASE_HALF_WIDTH_M + HALF_WIDTH_M * libm::powf(runoff_km2, WIDTH_POWER)
}

/// The level, the river and the floor at a land node.
pub fn section(mainland: &Mainland, node: usize) -> Point {
    let Mainland { nodes, .. } = mainland;
    let below = mainland.receiver(node);
    let level_m = mainland.level_m(node);
    let half_width_m = half_width_m(mainland.runoff_km2[node].max(mainland.rules.shape.river_km2));
    let slope = (level_m - mainland.level_m(below)) / nodes.position(node).distance(nodes.position(below));
    let country = mainland.fields.at(nodes.position(node));
    let walls_m = country.tops_m - level_m;
    let openness = PLAIN_BY_SLOPE.at(slope) * lerp(1.0, WALLED_FLOOR, WALLED_M.at(walls_m));
    let floor_m = BASE_FLOOR_M + half_width_m * lerp(GORGE_FLOOR, PLAIN_FLOOR, openness) + TROUGH_FLOOR_M * country.ice;
    let nearest_m = nodes.neighbours(node).map(|(_, length_m)| length_m).fold(f32::MAX, f32::min);
    let plain_m = floor_m
        .min(WIDEST_FLOOR_M)
        .min(FALL_ACROSS_M / slope.max(f32::EPSILON))
        .min(FLOOR_ROOM * nearest_m)
        .max(half_width_m + BASE_FLOOR_M);
    Point { at: Vec2::ZERO, level_m, half_width_m, plain_m }
}
