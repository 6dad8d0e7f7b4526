//! The middle line of a valley's floor: along a trunk from one node to the next, or over a pass.

use super::curve::{HALF_WAVES, SEGMENTS, curve, heading, inland_m, origin};
use super::pass::pass;
use super::section::{BASE_FLOOR_M, WIDEST_FLOOR_M, section};
use crate::mainlands::continent::{Edge, Mainland};
use crate::polylines::Point;
use glam::{DVec2, Vec2};
use std::f32::consts::PI;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::simd::SimdLevel;

/// A spring starts as a trickle.
const SPRING_WIDTH: f32 = 0.3;
/// An estuary is this many times as wide as its river at the sea, for a river of this half width.
const ESTUARY: f32 = 3.5;
const ESTUARY_FROM_M: Ramp = Ramp(6.0, 25.0);

/// A floor widens and narrows in the half waves of its line, each by up to this share over the root of their number.
const FLOOR_SWELL: f32 = 0.4;

pub struct Axis {
    /// Its points count from here, which keeps them exact in an f32.
    pub origin: DVec2,
    /// Each with the water's level, the river's half width, and as its plain the floor's half width.
    pub points: Vec<Point>,
    /// The first point at sea, if it is a river's last.
    pub mouth: Option<usize>,
}

impl Axis {
    pub fn of(mainland: &Mainland, edge: Edge, simd: SimdLevel) -> Self {
        mainland.upper_end(edge).map_or_else(
            || Self { origin: origin(mainland, edge.ends[0]), points: pass(mainland, edge.ends, simd), mouth: None },
            |node| Self::valley(mainland, node, simd),
        )
    }

    /// From a land node down to its receiver.
    pub fn valley(mainland: &Mainland, node: usize, simd: SimdLevel) -> Self {
        let below = mainland.receiver(node);
        let is_main = mainland.main_donor(below) == Some(node);
        let upper = section(mainland, node);
        // A tributary keeps its own size to the end.
        let lower =
            if is_main { section(mainland, below) } else { Point { level_m: mainland.level_m(below), ..upper } };
        let ways = [Some(heading(mainland, node)), is_main.then(|| heading(mainland, below))];
        let line = curve(mainland, [node, below], ways, upper.plain_m);
        let mut axis = Self { origin: origin(mainland, node), points: Vec::new(), mouth: None };

        // The water is level in a lake, and in the sea.
        let mut falling = 0..SEGMENTS;
        let mut lower_m = lower.level_m;
        let in_frame = |at: &Vec2| mainland.nodes.position(node) + *at;
        let is_flooded = |at: &Vec2| mainland.features.polylines.lake_at(in_frame(at)).is_some();
        if mainland.is_mouth(node) {
            let inland_m = inland_m(mainland, node, &line, simd);
            let lowest = (2..=SEGMENTS).min_by(|a, b| inland_m[*a].total_cmp(&inland_m[*b])).unwrap_or(SEGMENTS);
            let mouth = (2..=SEGMENTS).find(|index| inland_m[*index] <= 0.0).unwrap_or(lowest);
            axis.mouth = Some(mouth);
            falling.end = mouth - 1;
            lower_m = 0.0;
        } else if mainland.is_in_lake(below) && !mainland.is_in_lake(node) {
            falling.end = line.iter().position(is_flooded).map_or(SEGMENTS, |wet| wet.saturating_sub(1).max(1));
        } else if mainland.is_in_lake(node) && !mainland.is_in_lake(below) {
            falling.start = line.iter().rposition(is_flooded).map_or(0, |wet| (wet + 1).min(SEGMENTS - 1));
        } else if !is_main {
            // It has come down by the edge of the main stream's floor.
            let floor_m = section(mainland, below).plain_m;
            let is_on_floor = |at: &Vec2| at.distance(line[SEGMENTS]) < floor_m;
            falling.end = line.iter().position(is_on_floor).map_or(SEGMENTS, |first| first.max(SEGMENTS / 3));
        }

        let is_spring = !mainland.main_donor(node).is_some_and(|donor| mainland.is_wet(donor));
        let mut rng = mainland.rng.named("floor").with(node as u64);
        let swells = HALF_WAVES.map(|waves| rng.within(-1.0..1.0) * FLOOR_SWELL / waves.sqrt());
        let point = |(index, at): (usize, &Vec2)| {
            let along = index as f32 / SEGMENTS as f32;
            let fallen = (index.saturating_sub(falling.start) as f32 / falling.len() as f32).min(1.0);
            let mut point = Point { at: *at, ..upper.mix(lower, along) };
            // From below, which makes its last level the very one of the next node.
            point.level_m = if fallen == 0.0 { upper.level_m } else { lerp(lower_m, upper.level_m, 1.0 - fallen) };
            let swell: f32 =
                HALF_WAVES.iter().zip(swells).map(|(waves, swell)| swell * libm::sinf(PI * waves * along)).sum();
            point.plain_m = (point.plain_m * (1.0 + swell)).min(WIDEST_FLOOR_M).max(point.half_width_m + BASE_FLOOR_M);
            if is_spring {
                point.half_width_m *= lerp(SPRING_WIDTH, 1.0, along);
                point.plain_m *= lerp(SPRING_WIDTH, 1.0, along);
            }
            if axis.mouth.is_some() && !mainland.is_in_delta(node) {
                point.half_width_m *= lerp(1.0, ESTUARY, fallen * fallen * ESTUARY_FROM_M.at(point.half_width_m));
                point.plain_m = point.plain_m.max(point.half_width_m + BASE_FLOOR_M);
            }
            point
        };
        axis.points = line.iter().enumerate().map(point).collect();
        axis
    }

    /// The branch of a delta from the river at `from` to the start of the valley of `node`, in that valley's frame.
    pub fn branch(mainland: &Mainland, from: usize, node: usize) -> Vec<Point> {
        let lower = section(mainland, node);
        let upper = Point { level_m: mainland.level_m(from), ..lower };
        let line = curve(mainland, [from, node], [None, Some(heading(mainland, node))], lower.plain_m);
        let point = |(index, at): (usize, &Vec2)| Point {
            at: *at - line[SEGMENTS],
            ..upper.mix(lower, index as f32 / SEGMENTS as f32)
        };
        line.iter().enumerate().map(point).collect()
    }
}
