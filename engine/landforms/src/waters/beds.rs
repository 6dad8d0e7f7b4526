//! Varies a river's width along its course, and decides where it has bars, islands, braids and a spring. The stages cut
//! the bed from that description.

use crate::bed::BedShape;
use crate::polylines::Point;
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, lerp, smoothstep, wave};
use thalweg_kernels::rng::Rng;

/// Pools are five to seven widths apart (Leopold, Wolman and Miller, 1964). The limits keep several points in each
/// period of a brook's width, and several periods in each kilometre of a great river's.
const POOL_WIDTHS: f32 = 6.5;
const POOL_SPACING_M: Range<f32> = 45.0..290.0;
/// The width is a sum of waves. Each has its frequency in periods per pool, and its amplitude.
const WIDTH_WAVES: [(f32, f32); 3] = [(0.5, 0.33), (0.191, 0.2), (0.83, 0.1)];
/// The shapes fade in over this many pools from a river's end, where it must fit other water.
const TAPER_POOLS: f32 = 0.35;

/// A bend is measured over this many widths on either side, but at least over this distance.
const BEND_WIDTHS: f32 = 2.0;
const MIN_BEND_M: f32 = 25.0;
const BEND_GAIN: f32 = 2.6;
/// Only a river that is flatter than this has room for bars in its bends.
const ALLUVIAL_BY_SLOPE: Ramp = Ramp(0.06, 0.02);

/// A river braids where it is wide, neither flat nor steep, and fed with gravel by mountains this far above it.
const BRAIDS_BY_SLOPE: [Ramp; 2] = [Ramp(0.0015, 0.004), Ramp(0.04, 0.022)];
const BRAIDS_BY_HALF_WIDTH_M: Ramp = Ramp(3.5, 6.0);
const BRAIDS_BY_RELIEF_M: Ramp = Ramp(220.0, 420.0);
/// The relief is measured at one in this many points.
const RELIEF_STRIDE: usize = 16;
/// Braided reaches come and go with this many periods per pool.
const BRAID_FREQUENCY: f32 = 0.047;
const BRAID_WIDENING: f32 = 2.0;

/// Each stretch of this many pools may hold one island, in this part of its length.
const ISLAND_POOLS: f32 = 5.0;
const ISLAND_PART: Range<f32> = 0.3..0.75;
const ISLAND_CHANCE: f32 = 0.4;
const ISLANDS_BY_HALF_WIDTH_M: Ramp = Ramp(2.5, 5.0);
const ISLANDS_BY_SLOPE: Ramp = Ramp(0.012, 0.005);
const ISLAND_WIDENING: f32 = 1.5;

/// A spring is a pool of this half width, sunk by this much, from which the stream leaves this narrow.
const SPRING_HALF_WIDTH_M: f32 = 2.2;
const SPRING_OUTLET_M: f32 = 0.7;
const SPRING_LENGTH_M: f32 = 4.5;

/// Shapes one river. `relief_m` gives the height of the hilltops around a point above its water.
pub(crate) fn shape(points: &mut [Point], strength: f32, rng: Rng, relief_m: &dyn Fn(&Point) -> f32) {
    if strength == 0.0 {
        return;
    }
    let plain = points.to_vec();
    let mut distances_m = vec![0.0];
    let mut phases = vec![0.0];
    for (index, pair) in plain.windows(2).enumerate() {
        let length_m = pair[0].at.distance(pair[1].at);
        let spacing_m = (2.0 * POOL_WIDTHS * pair[0].half_width_m).clamp(POOL_SPACING_M.start, POOL_SPACING_M.end);
        distances_m.push(distances_m[index] + length_m);
        phases.push(phases[index] + length_m / spacing_m);
    }
    let last = plain.len() - 1;
    let island_rng = rng.named("island");
    let mut gravels = vec![None; last / RELIEF_STRIDE + 2];
    let mut gravel_at = |index: usize| {
        let [before, after] = [0, 1].map(|step| index / RELIEF_STRIDE + step).map(|known| {
            *gravels[known]
                .get_or_insert_with(|| BRAIDS_BY_RELIEF_M.at(relief_m(&plain[(known * RELIEF_STRIDE).min(last)])))
        });
        lerp(before, after, (index % RELIEF_STRIDE) as f32 / RELIEF_STRIDE as f32)
    };
    let [mut slope_span, mut bend_span] = [[0; 2]; 2];
    for (index, point) in points.iter_mut().enumerate() {
        let around = |reach_m: f32, [first, end]: &mut [usize; 2]| {
            *first = first_from(&distances_m, *first, |at_m| at_m >= distances_m[index] - reach_m);
            *end = first_from(&distances_m, *end, |at_m| at_m > distances_m[index] + reach_m);
            let [first, end] = [*first, *end];
            [first.min(index.saturating_sub(1)), (end - 1).max(index + 1).min(last)]
        };
        let phase = phases[index];
        let [above, below] = around(POOL_SPACING_M.end, &mut slope_span);
        let slope = (plain[above].level_m - plain[below].level_m) / (distances_m[below] - distances_m[above]).max(1.0);
        let [before, after] = around((2.0 * BEND_WIDTHS * point.half_width_m).max(MIN_BEND_M), &mut bend_span);
        let direction = |from: usize, to: usize| (plain[to].at - plain[from].at).normalize_or_zero();
        let turn = direction(before, index).perp_dot(direction(index, after));

        let strength = strength * smoothstep(0.0, TAPER_POOLS, phase.min(phases[last] - phase));
        let suits_braids =
            BRAIDS_BY_SLOPE[0].at(slope) * BRAIDS_BY_SLOPE[1].at(slope) * BRAIDS_BY_HALF_WIDTH_M.at(point.half_width_m);
        let braiding = if suits_braids > 0.0 {
            let reach = smoothstep(-0.7, 0.0, wave(BRAID_FREQUENCY * phase + rng.unit(3)));
            let room = smoothstep(0.0, 2.0, phase.min(phases[last] - phase));
            strength * suits_braids * gravel_at(index) * reach * room
        } else {
            0.0
        };
        let island = island(island_rng, phase)
            * (strength
                * (1.0 - braiding)
                * ISLANDS_BY_SLOPE.at(slope)
                * ISLANDS_BY_HALF_WIDTH_M.at(point.half_width_m));
        let waves = (0..).zip(WIDTH_WAVES).map(|(salt, (rate, size))| size * wave(rate * phase + rng.unit(salt)));
        point.half_width_m *= 1.0
            + strength * waves.sum::<f32>() * (1.0 - 0.6 * island.abs())
            + BRAID_WIDENING * braiding
            + ISLAND_WIDENING * island.abs();
        point.bed.phase = phase + rng.unit(0);
        let bend = -BEND_GAIN * turn * ALLUVIAL_BY_SLOPE.at(slope);
        point.bed.set_shape(BedShape { strength, bend, braiding, island });
    }
}

/// Returns the index of the first of some ascending values that `is_beyond`, searching from a nearby index.
fn first_from(values: &[f32], mut index: usize, is_beyond: impl Fn(f32) -> bool) -> usize {
    while index > 0 && is_beyond(values[index - 1]) {
        index -= 1;
    }
    while index < values.len() && !is_beyond(values[index]) {
        index += 1;
    }
    index
}

/// The size and side of the island at a phase, which is 0 between islands.
fn island(rng: Rng, phase: f32) -> f32 {
    let stretches = phase / ISLAND_POOLS;
    let rng = rng.with(stretches as u64);
    let along = ((stretches.fract() - ISLAND_PART.start) / (ISLAND_PART.end - ISLAND_PART.start)).clamp(0.0, 1.0);
    let size = lerp(0.7, 1.0, rng.unit(1)).copysign(rng.signed(2));
    if rng.unit(0) < ISLAND_CHANCE { size * 4.0 * along * (1.0 - along) } else { 0.0 }
}

/// Makes a stream's first point a pool.
pub(crate) fn add_spring(points: &mut Vec<Point>) {
    let [source, next] = [points[0], points[1]];
    let fraction = SPRING_LENGTH_M / source.at.distance(next.at);
    if fraction < 0.8 && source.half_width_m < 2.0 * SPRING_HALF_WIDTH_M {
        let at = Vec2::lerp(source.at, next.at, fraction);
        points[0].half_width_m = SPRING_HALF_WIDTH_M;
        points.insert(1, Point { at, half_width_m: SPRING_OUTLET_M, ..source });
    }
}
