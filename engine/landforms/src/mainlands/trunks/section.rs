//! Computes a trunk's cross-section at a node: the width of the river, and the width of its valley floor.

use crate::mainlands::continent::Mainland;
use crate::polylines::Point;
use glam::Vec2;
use thalweg_kernels::math::{Ramp, lerp};

// A river's half width is a power law of its runoff, as in Leopold and Maddock's hydraulic geometry (1953).
const BASE_HALF_WIDTH_M: f32 = 0.3;
const HALF_WIDTH_M: f32 = 1.1;
const WIDTH_POWER: f32 = 0.44;

/// The constant term of a valley floor's half width. A multiple of the river's half width is added to it: from
/// `GORGE_FLOOR` in a gorge to `PLAIN_FLOOR` on a plain.
pub const BASE_FLOOR_M: f32 = 5.0;
const GORGE_FLOOR: f32 = 1.8;
const PLAIN_FLOOR: f32 = 17.0;
/// Maps the river's slope to 0 (a gorge) or 1 (a plain).
const PLAIN_BY_SLOPE: Ramp = Ramp(0.03, 0.001);
/// Over this range of the hilltops' height above the river, a plain narrows to the fraction `WALLED_FLOOR` of its
/// width.
const WALLED_M: Ramp = Ramp(150.0, 700.0);
const WALLED_FLOOR: f32 = 0.3;
/// Added to the floor's half width in a fully glaciated valley.
const TROUGH_FLOOR_M: f32 = 130.0;
pub const MAX_FLOOR_M: f32 = 1300.0;
/// The floor's max half width, as a fraction of the distance to the nearest other node.
const FLOOR_ROOM: f32 = 0.42;
/// The floor's half width is at most the distance over which its river drops by this height.
const MAX_FALL_ACROSS_M: f32 = 7.0;

/// Returns the half width of a river whose runoff-weighted catchment is `runoff_km2`.
pub fn half_width_m(runoff_km2: f32) -> f32 {
    BASE_HALF_WIDTH_M + HALF_WIDTH_M * libm::powf(runoff_km2, WIDTH_POWER)
}

/// Returns the water level, the river's half width and, in `plain_m`, the floor's half width at a land node.
pub fn section(mainland: &Mainland, node: usize) -> Point {
    let Mainland { nodes, .. } = mainland;
    let receiver = mainland.receiver(node);
    let level_m = mainland.level_m(node);
    let half_width_m = half_width_m(mainland.runoff_km2[node].max(mainland.params.shape.river_km2));
    let slope = (level_m - mainland.level_m(receiver)) / nodes.position(node).distance(nodes.position(receiver));
    let sample = mainland.fields.at(nodes.position(node));
    let walls_m = sample.hilltops_m - level_m;
    let openness = PLAIN_BY_SLOPE.at(slope) * lerp(1.0, WALLED_FLOOR, WALLED_M.at(walls_m));
    let floor_m = BASE_FLOOR_M + half_width_m * lerp(GORGE_FLOOR, PLAIN_FLOOR, openness) + TROUGH_FLOOR_M * sample.ice;
    let nearest_m = nodes.neighbours(node).map(|(_, length_m)| length_m).fold(f32::MAX, f32::min);
    let plain_m = floor_m
        .min(MAX_FLOOR_M)
        .min(MAX_FALL_ACROSS_M / slope.max(f32::EPSILON))
        .min(FLOOR_ROOM * nearest_m)
        .max(half_width_m + BASE_FLOOR_M);
    Point::new(Vec2::ZERO, level_m, half_width_m, plain_m)
}
