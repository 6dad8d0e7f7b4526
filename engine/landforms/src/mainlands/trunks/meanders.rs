//! Generates a trunk river's meanders across its valley floor, and the oxbow lakes beside them.

use crate::polylines::Point;
use glam::Vec2;
use std::f32::consts::PI;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, cut_corners, lerp};
use thalweg_kernels::rng::Rng;

/// The meander wavelength, in half widths of the river: about eleven widths (Leopold and Wolman, 1960).
const WAVELENGTH_HALF_WIDTHS: f32 = 22.0;
/// Added to every wavelength, so that a small river's meanders stay longer than the spacing of its points.
const BASE_WAVELENGTH_M: f32 = 150.0;
/// The range of each bend's random length, relative to the other bends.
const BEND_LENGTH: Range<f32> = 0.65..1.45;
/// The range of each bend's random amplitude, in wavelengths.
const AMPLITUDE: Range<f32> = 0.09..0.34;
/// The fraction of the amplitude that a steep river keeps.
const STEEP_AMPLITUDE: f32 = 0.2;
/// Maps the river's slope to 0 (steep) or 1 (gentle, with the full amplitude).
const GENTLE_BY_SLOPE: Ramp = Ramp(0.025, 0.002);
/// The max amplitude, as a fraction of the width of valley floor on each side of the river.
const FLOOR_FRACTION: f32 = 0.85;
/// Fades the amplitude in, by the number of bends from the nearer end. A reach starts and ends along its axis, so that
/// it leads smoothly into the next reach.
const END_TAPER: Ramp = Ramp(0.0, 0.55);
/// Bends also bulge along the valley, by this fraction of their amplitude. That turns the widest bends into loops.
const LOOPING: f32 = 0.3;
/// The max bulge, as a fraction of the bend's length. A larger one would give the bend square corners.
const MAX_BULGE: f32 = 0.14;
/// The min number of points in a bend before corner cutting, which doubles them.
const POINTS_PER_BEND: usize = 5;
const MAX_STEP_M: f32 = 48.0;
/// The range of a random factor on the river's width at each point, which makes pools and narrows.
const WIDTH_FACTOR: Range<f32> = 0.86..1.16;

/// The probability that a bend has an oxbow on the opposite side of the axis, if the floor has room for one.
const OXBOW_CHANCE: f32 = 0.3;
/// Only a river whose half width is more than this has oxbows.
const MIN_OXBOW_RIVER_M: f32 = 9.0;
/// The range of an oxbow's radius, in meander wavelengths.
const OXBOW_RADIUS: Range<f32> = 0.13..0.2;
/// An oxbow's greatest width, as a fraction of the river's width.
const OXBOW_WIDTH: f32 = 0.8;
/// The range of the angle that an oxbow spans, in radians.
const OXBOW_ARC: Range<f32> = 3.2..4.6;
/// The range of an oxbow's extra distance from the axis, as a fraction of the spare width of the floor.
const OXBOW_OFFSET: Range<f32> = 0.3..1.0;
/// The range of the angle by which an oxbow is rotated, in radians.
const OXBOW_ROTATION: Range<f32> = -0.5..0.5;
/// An oxbow's shore must stay this many of the river's half widths from the river's centreline.
const OXBOW_CLEARANCE: f32 = 2.5;
const OXBOW_POINTS: usize = 20;
/// The width of flat ground beside an oxbow's shore.
const BEACH_M: f32 = 2.0;

/// A valley's axis, as a polyline that can be sampled anywhere along its length.
struct Centreline(Vec<Point>);

impl Centreline {
    /// Returns the point at the fraction `along` of the polyline, and the unit tangent there.
    fn at(&self, along: f32) -> (Point, Vec2) {
        let point = |along: f32| {
            let steps = along.clamp(0.0, 1.0) * (self.0.len() - 1) as f32;
            let first = (steps as usize).min(self.0.len() - 2);
            self.0[first].mix(self.0[first + 1], steps - first as f32)
        };
        const TANGENT_STEP: f32 = 0.06;
        (point(along), (point(along + TANGENT_STEP).at - point(along - TANGENT_STEP).at).normalize_or(Vec2::X))
    }
}

/// A meandering river that starts and ends on its valley's axis, and the closed shorelines of its oxbows.
pub struct Meanders {
    pub river: Vec<Point>,
    pub oxbows: Vec<Vec<Point>>,
}

/// Generates meanders around `axis`. The number of bends is even and the first turns to the right, so bends also
/// alternate from one reach to the next.
pub fn generate(axis: &[Point], strength: f32, mut rng: Rng) -> Meanders {
    let length_m: f32 = axis.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum();
    let slope = (axis[0].level_m - axis[axis.len() - 1].level_m) / length_m;
    let strength = strength * lerp(STEEP_AMPLITUDE, 1.0, GENTLE_BY_SLOPE.at(slope));
    let centreline = Centreline(axis.to_vec());
    let wavelength_m = BASE_WAVELENGTH_M + WAVELENGTH_HALF_WIDTHS * axis[axis.len() / 2].half_width_m;
    let count = 2 * ((length_m / wavelength_m).round() as usize).max(1);
    let lengths: Vec<f32> = (0..count).map(|_| rng.within(BEND_LENGTH)).collect();
    let total: f32 = lengths.iter().sum();
    let amplitudes_m: Vec<f32> =
        lengths.iter().map(|length| rng.within(AMPLITUDE) * wavelength_m * length.sqrt() * strength).collect();
    let steps = POINTS_PER_BEND.max((length_m / count as f32 / MAX_STEP_M) as usize);

    let mut river = Vec::new();
    let mut oxbows = Vec::new();
    let mut start = 0.0;
    for (bend, length) in lengths.iter().enumerate() {
        let side = if bend % 2 == 0 { 1.0 } else { -1.0 };
        let bend_fraction = length / total;
        for step in 0..steps {
            let phase = step as f32 / steps as f32;
            let (mut point, direction) = centreline.at(start + bend_fraction * phase);
            let other = if phase < 0.5 { bend.saturating_sub(1) } else { (bend + 1).min(count - 1) };
            let from_end = (bend as f32 + phase).min((count - bend) as f32 - phase);
            let room_m = FLOOR_FRACTION * (point.plain_m - point.half_width_m).max(0.0);
            let [own_m, other_m] = [bend, other].map(|bend| amplitudes_m[bend].min(room_m) * END_TAPER.at(from_end));
            // The lateral offset follows half a sine wave from each bend's apex to the next.
            let amplitude_m = 0.5 * (own_m + other_m);
            let (sin, cos) = libm::sincosf(PI * phase);
            let lateral_m = own_m - amplitude_m + amplitude_m * sin;
            let bulge_m = (LOOPING * amplitude_m).min(MAX_BULGE * bend_fraction * length_m);
            point.at += direction.perp() * (side * lateral_m) - direction * (bulge_m * 2.0 * sin * cos);
            point.half_width_m *= if river.is_empty() {
                1.0
            } else {
                lerp(1.0, rng.within(WIDTH_FACTOR), POINTS_PER_BEND as f32 / steps as f32)
            };
            river.push(point);
        }
        let (centre, direction) = centreline.at(start + 0.5 * bend_fraction);
        let is_inner = bend > 0 && bend + 1 < count;
        if is_inner
            && centre.half_width_m > MIN_OXBOW_RIVER_M
            && rng.within(0.0..1.0) < OXBOW_CHANCE * strength * strength
        {
            oxbows.extend(oxbow(centre, direction.perp() * -side, wavelength_m, &mut rng));
        }
        start += bend_fraction;
    }
    river.push(axis[axis.len() - 1]);
    let river = cut_corners(&river, false, Point::mix);
    let is_clear = |ring: &Vec<Point>| {
        let apart = |shore: &Point| {
            river
                .iter()
                .all(|point| point.at.distance(shore.at) > OXBOW_CLEARANCE * point.half_width_m + MAX_STEP_M / 2.0)
        };
        ring.iter().step_by(2).all(apart)
    };
    oxbows.retain(is_clear);
    Meanders { river, oxbows }
}

/// Returns the shoreline of a crescent that lies in the direction `out` from the axis point `from`, and opens towards
/// that point. Returns `None` if the valley floor is too narrow.
fn oxbow(from: Point, out: Vec2, wavelength_m: f32, rng: &mut Rng) -> Option<Vec<Point>> {
    let radius_m = rng.within(OXBOW_RADIUS) * wavelength_m;
    let spare_m = from.plain_m - 2.0 * (radius_m + from.half_width_m);
    if spare_m < 0.0 {
        return None;
    }
    let centre = from.at + out * (radius_m + from.half_width_m + rng.within(OXBOW_OFFSET) * spare_m);
    let arc = rng.within(OXBOW_ARC);
    let rotation = rng.within(OXBOW_ROTATION);
    let bank = |index: usize, side: f32| {
        let along = index as f32 / OXBOW_POINTS as f32;
        let (sin, cos) = libm::sincosf(rotation + arc * (along - 0.5));
        let half_width_m = OXBOW_WIDTH * from.half_width_m * (4.0 * along * (1.0 - along)).sqrt();
        let at = centre + (out * cos + out.perp() * sin) * (radius_m + side * half_width_m);
        Point::new(at, from.level_m, 0.0, BEACH_M)
    };
    let outer = (0..OXBOW_POINTS).map(|index| bank(index, 1.0));
    Some(outer.chain((0..=OXBOW_POINTS).rev().map(|index| bank(index, -1.0))).collect())
}
