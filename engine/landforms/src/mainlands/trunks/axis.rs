//! Computes a valley's axis: the centreline of its floor, either along a trunk from one node to the next or over a
//! pass.

use super::curve::{HALF_WAVES, SEGMENTS, curve, heading, inland_m, origin};
use super::pass::pass;
use super::section::{BASE_FLOOR_M, MAX_FLOOR_M, section};
use crate::mainlands::continent::{Edge, Mainland};
use crate::polylines::Point;
use glam::{DVec2, Vec2};
use std::f32::consts::PI;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::simd::SimdLevel;

/// The width of a river and its floor at the spring, as a fraction of their full width.
const SPRING_WIDTH: f32 = 0.3;
/// At the sea, a full estuary is this many times as wide as its river.
const ESTUARY_WIDENING: f32 = 3.5;
/// Ramps the estuary's widening from none to full, by the river's half width.
const ESTUARY_FROM_M: Ramp = Ramp(6.0, 25.0);

/// A floor's width varies as a sum of sine waves, one for each entry of `HALF_WAVES`. The max relative amplitude of
/// each is this value divided by the square root of its number of half waves.
const FLOOR_VARIATION: f32 = 0.4;

pub struct Axis {
    /// The world position that the points are relative to, which keeps them exact in an f32.
    pub origin: DVec2,
    /// Each point has the water level, the river's half width, and in `plain_m` the half width of the valley floor.
    pub points: Vec<Point>,
    /// The index of the first point that lies in the sea, if the river ends on this axis.
    pub mouth: Option<usize>,
}

impl Axis {
    pub fn of(mainland: &Mainland, edge: Edge, simd: SimdLevel) -> Self {
        mainland.upper_end(edge).map_or_else(
            || Self { origin: origin(mainland, edge.ends[0]), points: pass(mainland, edge.ends, simd), mouth: None },
            |node| Self::valley(mainland, node, simd),
        )
    }

    /// Computes the axis of the valley from a land node down to its receiver.
    pub fn valley(mainland: &Mainland, node: usize, simd: SimdLevel) -> Self {
        let receiver = mainland.receiver(node);
        let is_main = mainland.main_donor(receiver) == Some(node);
        let upper = section(mainland, node);
        // A tributary keeps its own width down to the confluence, and takes only the receiver's water level.
        let lower =
            if is_main { section(mainland, receiver) } else { Point { level_m: mainland.level_m(receiver), ..upper } };
        let directions = [Some(heading(mainland, node)), is_main.then(|| heading(mainland, receiver))];
        let line = curve(mainland, [node, receiver], directions, upper.plain_m);
        let mut axis = Self { origin: origin(mainland, node), points: Vec::new(), mouth: None };

        // `falling` is the range of segments over which the water level drops. It leaves out those in a lake or the
        // sea.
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
        } else if mainland.is_in_lake(receiver) && !mainland.is_in_lake(node) {
            falling.end = line.iter().position(is_flooded).map_or(SEGMENTS, |wet| wet.saturating_sub(1).max(1));
        } else if mainland.is_in_lake(node) && !mainland.is_in_lake(receiver) {
            falling.start = line.iter().rposition(is_flooded).map_or(0, |wet| (wet + 1).min(SEGMENTS - 1));
        } else if !is_main {
            // A tributary has finished its drop by the time it enters the main stream's valley floor.
            let floor_m = section(mainland, receiver).plain_m;
            let is_on_floor = |at: &Vec2| at.distance(line[SEGMENTS]) < floor_m;
            falling.end = line.iter().position(is_on_floor).map_or(SEGMENTS, |first| first.max(SEGMENTS / 3));
        }

        let is_spring = !mainland.main_donor(node).is_some_and(|donor| mainland.has_river(donor));
        let mut rng = mainland.rng.named("floor").with(node as u64);
        let amplitudes = HALF_WAVES.map(|waves| rng.within(-1.0..1.0) * FLOOR_VARIATION / waves.sqrt());
        let point = |(index, at): (usize, &Vec2)| {
            let along = index as f32 / SEGMENTS as f32;
            let fall_fraction = (index.saturating_sub(falling.start) as f32 / falling.len() as f32).min(1.0);
            let mut point = Point { at: *at, ..upper.mix(lower, along) };
            // Interpolating from the lower end makes the last water level exactly equal to the next node's.
            point.level_m =
                if fall_fraction == 0.0 { upper.level_m } else { lerp(lower_m, upper.level_m, 1.0 - fall_fraction) };
            let variation: f32 = HALF_WAVES
                .iter()
                .zip(amplitudes)
                .map(|(waves, amplitude)| amplitude * libm::sinf(PI * waves * along))
                .sum();
            point.plain_m = (point.plain_m * (1.0 + variation)).min(MAX_FLOOR_M).max(point.half_width_m + BASE_FLOOR_M);
            if is_spring {
                point.half_width_m *= lerp(SPRING_WIDTH, 1.0, along);
                point.plain_m *= lerp(SPRING_WIDTH, 1.0, along);
            }
            if axis.mouth.is_some() && !mainland.is_in_delta(node) {
                point.half_width_m *=
                    lerp(1.0, ESTUARY_WIDENING, fall_fraction * fall_fraction * ESTUARY_FROM_M.at(point.half_width_m));
                point.plain_m = point.plain_m.max(point.half_width_m + BASE_FLOOR_M);
            }
            point
        };
        axis.points = line.iter().enumerate().map(point).collect();
        axis
    }

    /// Computes the axis of a delta's distributary, from the river at node `from` to the start of the valley of `node`.
    /// The points are relative to the origin of that valley's axis.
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
