//! What makes a smooth line look like a river: bends where it is level, and falls where it is steep.

use crate::polylines::Point;
use std::f32::consts::TAU;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::rng::Rng;

/// Meanders are about ten widths long (Leopold and Wolman, 1960). The base keeps a brook's bends wider than its points.
const WAVELENGTH_HALF_WIDTHS: f32 = 20.0;
const BASE_WAVELENGTH_M: f32 = 120.0;
/// Each bend has a pace and a swing of its own.
const PACE: Range<f32> = 0.6..1.35;
const SWING: Range<f32> = 0.25..1.2;
/// The swing follows within this part of a wavelength, inverted.
const SWING_RATE: f32 = 5.0;
/// A river's way and slope are taken over this many points either side.
const SPAN: usize = 3;
const CALM_BY_SLOPE: Ramp = Ramp(0.05, 0.003);
const CALM_RATE: f32 = 0.15;
/// How far it swings, in wavelengths: where it is steep, and where it is calm.
const STEEP_REACH: f32 = 0.05;
const CALM_REACH: f32 = 0.2;
/// By the points from either end, which must stay where they are.
const TAPER: Ramp = Ramp(0.0, 12.0);
/// Pools and narrows, and a bank that is never quite straight.
const WIDTH_FACTOR: Range<f32> = 0.82..1.2;
const PLAIN_FACTOR: Range<f32> = 0.2..0.7;
const WOBBLE: Range<f32> = -0.07..0.07;

const FALL_RUN_M: f32 = 2.5;
const LEAST_FALL_M: f32 = 3.5;
const FALL_CHANCE: f32 = 0.16;
/// The share of its drop that the stretch above a fall keeps.
const POOL_DROP: f32 = 0.15;
/// No fall lies within this many points of the mouth.
const MOUTH_POINTS: usize = 4;

/// Swings the river from side to side where it is nearly level.
pub(crate) fn meander(points: &mut [Point], strength: f32, rng: &mut Rng) {
    let straight = points.to_vec();
    let last = straight.len() - 1;
    let mut phase = 0.0f32;
    let mut pace = 1.0;
    let mut swing = 0.0;
    let mut wanted_swing = 1.0;
    let mut calm = 0.0;
    for index in 1..last {
        let before = straight[index.saturating_sub(SPAN)];
        let after = straight[(index + SPAN).min(last)];
        let way = after.at - before.at;
        let step_m = straight[index].at.distance(straight[index - 1].at);
        let wavelength_m = BASE_WAVELENGTH_M + WAVELENGTH_HALF_WIDTHS * straight[index].half_width_m;

        let next_phase = phase + pace * step_m / wavelength_m;
        let starts_bend = (2.0 * next_phase).floor() > (2.0 * phase).floor();
        if starts_bend {
            pace = rng.within(PACE);
            wanted_swing = rng.within(SWING);
        }
        phase = next_phase;
        swing = lerp(swing, wanted_swing, (SWING_RATE * step_m / wavelength_m).min(1.0));
        let slope = (before.level_m - after.level_m) / way.length().max(1.0);
        calm = lerp(calm, CALM_BY_SLOPE.at(slope), CALM_RATE);
        let taper = TAPER.at(index.min(last - index) as f32);
        let reach_m = wavelength_m * lerp(STEEP_REACH, CALM_REACH * strength, calm) * swing * taper;

        let point = &mut points[index];
        let side = way.normalize_or_zero().perp();
        point.half_width_m *= rng.within(WIDTH_FACTOR);
        point.plain_m *= swing + rng.within(PLAIN_FACTOR);
        point.at += side * rng.within(WOBBLE) * step_m;
        point.at += side * reach_m * libm::sinf(phase * TAU);
    }
}

/// Gathers the drop of some steep stretches into a pool and a fall.
pub(crate) fn with_falls(points: &[Point], rng: &mut Rng) -> Vec<Point> {
    let mut out = vec![points[0]];
    let mut index = 1;
    while index < points.len() {
        let top = points[index - 1];
        let end = (index + 2).min(points.len() - 1);
        let foot = points[end];
        let run_m = foot.at.distance(points[end - 1].at);
        let has_room = end + MOUTH_POINTS < points.len() && run_m > 2.0 * FALL_RUN_M;
        if has_room && top.level_m - foot.level_m > LEAST_FALL_M && rng.within(0.0..1.0) < FALL_CHANCE {
            let pooled =
                |point: Point| Point { level_m: top.level_m - POOL_DROP * (top.level_m - point.level_m), ..point };
            out.extend(points[index..end].iter().copied().map(pooled));
            let lip = pooled(points[end - 1].mix(foot, 1.0 - FALL_RUN_M / run_m));
            out.push(Point { level_m: lip.level_m.min(out[out.len() - 1].level_m), ..lip });
            index = end;
        }
        out.push(points[index]);
        index += 1;
    }
    out
}
