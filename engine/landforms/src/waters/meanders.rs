//! Adds meanders to a river's polyline where it is flat, and waterfalls where it is steep.

use crate::polylines::Point;
use std::f32::consts::TAU;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::rng::Rng;

/// Meanders are about ten river widths long (Leopold and Wolman, 1960). The base wavelength keeps a brook's bends
/// longer than the spacing of its points.
const WAVELENGTH_HALF_WIDTHS: f32 = 20.0;
const BASE_WAVELENGTH_M: f32 = 120.0;
/// Each bend draws a random factor on its phase rate, and another on its amplitude, from these ranges.
const PHASE_RATE: Range<f32> = 0.6..1.35;
const AMPLITUDE: Range<f32> = 0.25..1.2;
/// The rate per wavelength at which the amplitude approaches each new bend's target.
const AMPLITUDE_RATE: f32 = 5.0;
/// A river's direction and slope are measured over this many points on each side.
const WINDOW_POINTS: usize = 3;
const FLATNESS_BY_SLOPE: Ramp = Ramp(0.05, 0.003);
const FLATNESS_RATE: f32 = 0.15;
/// The sideways offset of a bend, in wavelengths: where the river is steep, and where it is flat.
const STEEP_OFFSET: f32 = 0.05;
const FLAT_OFFSET: f32 = 0.2;
/// Fades the meanders in with the number of points from the nearer end, because the ends must not move.
const TAPER: Ramp = Ramp(0.0, 12.0);
/// Random variation at each point: of the river's width, of its flood plain's width, and of its sideways position, so
/// that a bank is never quite straight.
const WIDTH_FACTOR: Range<f32> = 0.82..1.2;
const PLAIN_FACTOR: Range<f32> = 0.2..0.7;
const JITTER: Range<f32> = -0.07..0.07;

const FALL_RUN_M: f32 = 2.5;
const MIN_FALL_M: f32 = 3.5;
const FALL_CHANCE: f32 = 0.16;
/// The fraction of its drop that the pool above a waterfall keeps.
const POOL_DROP: f32 = 0.15;
/// No fall lies within this many points of the mouth.
const MOUTH_POINTS: usize = 4;

/// Displaces the river's points sideways along a sine wave, most strongly where the river is nearly flat.
pub(crate) fn meander(points: &mut [Point], strength: f32, rng: &mut Rng) {
    let straight = points.to_vec();
    let last = straight.len() - 1;
    let mut phase = 0.0f32;
    let mut phase_rate = 1.0;
    let mut amplitude = 0.0;
    let mut target_amplitude = 1.0;
    let mut flatness = 0.0;
    for index in 1..last {
        let before = straight[index.saturating_sub(WINDOW_POINTS)];
        let after = straight[(index + WINDOW_POINTS).min(last)];
        let direction = after.at - before.at;
        let step_m = straight[index].at.distance(straight[index - 1].at);
        let wavelength_m = BASE_WAVELENGTH_M + WAVELENGTH_HALF_WIDTHS * straight[index].half_width_m;

        let next_phase = phase + phase_rate * step_m / wavelength_m;
        let starts_bend = (2.0 * next_phase).floor() > (2.0 * phase).floor();
        if starts_bend {
            phase_rate = rng.within(PHASE_RATE);
            target_amplitude = rng.within(AMPLITUDE);
        }
        phase = next_phase;
        amplitude = lerp(amplitude, target_amplitude, (AMPLITUDE_RATE * step_m / wavelength_m).min(1.0));
        let slope = (before.level_m - after.level_m) / direction.length().max(1.0);
        flatness = lerp(flatness, FLATNESS_BY_SLOPE.at(slope), FLATNESS_RATE);
        let taper = TAPER.at(index.min(last - index) as f32);
        let offset_m = wavelength_m * lerp(STEEP_OFFSET, FLAT_OFFSET * strength, flatness) * amplitude * taper;

        let point = &mut points[index];
        let side = direction.normalize_or_zero().perp();
        point.half_width_m *= rng.within(WIDTH_FACTOR);
        point.plain_m *= amplitude + rng.within(PLAIN_FACTOR);
        point.at += side * rng.within(JITTER) * step_m;
        point.at += side * offset_m * libm::sinf(phase * TAU);
    }
}

/// Returns the river with the drop of some randomly chosen steep sections concentrated into a waterfall below a pool.
pub(crate) fn with_falls(points: &[Point], rng: &mut Rng) -> Vec<Point> {
    let mut out = vec![points[0]];
    let mut index = 1;
    while index < points.len() {
        let top = points[index - 1];
        let end = (index + 2).min(points.len() - 1);
        let foot = points[end];
        let run_m = foot.at.distance(points[end - 1].at);
        let has_room = end + MOUTH_POINTS < points.len() && run_m > 2.0 * FALL_RUN_M;
        if has_room && top.level_m - foot.level_m > MIN_FALL_M && rng.within(0.0..1.0) < FALL_CHANCE {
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
