//! A trunk river's meanders across its valley's floor, and the oxbows that it has left.

use crate::polylines::Point;
use glam::Vec2;
use std::f32::consts::PI;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, cut_corners, lerp};
use thalweg_kernels::rng::Rng;

/// Meanders are about eleven widths long (Leopold and Wolman, 1960). The base keeps a small river's wider than its points.
const WAVELENGTH_HALF_WIDTHS: f32 = 22.0;
const BASE_WAVELENGTH_M: f32 = 150.0;
/// Each bend has a length and a swing of its own. The swing is in wavelengths.
const LENGTH: Range<f32> = 0.65..1.45;
const SWING: Range<f32> = 0.09..0.34;
/// Where it is steep it keeps this share of that.
const STEEP_SWING: f32 = 0.2;
const CALM_BY_SLOPE: Ramp = Ramp(0.025, 0.002);
/// A river keeps within this share of the floor beside it.
const FLOOR_SHARE: f32 = 0.85;
/// By the bends from either end, where it runs along its axis, so that one reach leads smoothly into the next.
const FROM_END: Ramp = Ramp(0.0, 0.55);
/// Bends bulge along the valley by this share of their swing, which makes loops of the widest.
const LOOPING: f32 = 0.3;
/// In the bend's length. More would square its corners.
const MOST_BULGE: f32 = 0.14;
/// Before they are rounded, which doubles them.
const POINTS_PER_BEND: usize = 5;
const LONGEST_STEP_M: f32 = 48.0;
/// Pools and narrows.
const WIDTH_FACTOR: Range<f32> = 0.86..1.16;

/// An oxbow lies across the axis from this share of the bends, of rivers this wide, where there is room.
const OXBOW_CHANCE: f32 = 0.3;
const OXBOWS_FROM_M: f32 = 9.0;
/// Its radius in wavelengths, its width in the river's, and the angle that it spans.
const OXBOW_RADIUS: Range<f32> = 0.13..0.2;
const OXBOW_WIDTH: f32 = 0.8;
const OXBOW_ARC: Range<f32> = 3.2..4.6;
/// How far out it lies, as a share of the room that there is, and the angle by which it is turned.
const OXBOW_REMOTENESS: Range<f32> = 0.3..1.0;
const OXBOW_TURN: Range<f32> = -0.5..0.5;
/// It keeps this many half widths from the middle of the river.
const OXBOW_CLEARANCE: f32 = 2.5;
const OXBOW_POINTS: usize = 20;
const STRAND_M: f32 = 2.0;

/// A smooth valley's middle.
struct Middle(Vec<Point>);

impl Middle {
    /// The point at a share of its length, and the way that it runs there.
    fn at(&self, along: f32) -> (Point, Vec2) {
        let point = |along: f32| {
            let steps = along.clamp(0.0, 1.0) * (self.0.len() - 1) as f32;
            let first = (steps as usize).min(self.0.len() - 2);
            self.0[first].mix(self.0[first + 1], steps - first as f32)
        };
        const SPAN: f32 = 0.06;
        (point(along), (point(along + SPAN).at - point(along - SPAN).at).normalize_or(Vec2::X))
    }
}

/// A river that starts and ends on `axis`, and the rings of its oxbows.
pub struct Bends {
    pub river: Vec<Point>,
    pub oxbows: Vec<Vec<Point>>,
}

/// It has an even number of bends and takes the first to the right, so they alternate from one reach to the next too.
pub fn wind(axis: &[Point], strength: f32, mut rng: Rng) -> Bends {
    let length_m: f32 = axis.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum();
    let slope = (axis[0].level_m - axis[axis.len() - 1].level_m) / length_m;
    let strength = strength * lerp(STEEP_SWING, 1.0, CALM_BY_SLOPE.at(slope));
    let middle = Middle(axis.to_vec());
    let wavelength_m = BASE_WAVELENGTH_M + WAVELENGTH_HALF_WIDTHS * axis[axis.len() / 2].half_width_m;
    let count = 2 * ((length_m / wavelength_m).round() as usize).max(1);
    let lengths: Vec<f32> = (0..count).map(|_| rng.within(LENGTH)).collect();
    let total: f32 = lengths.iter().sum();
    let swings_m: Vec<f32> =
        lengths.iter().map(|length| rng.within(SWING) * wavelength_m * length.sqrt() * strength).collect();
    let steps = POINTS_PER_BEND.max((length_m / count as f32 / LONGEST_STEP_M) as usize);

    let mut river = Vec::new();
    let mut oxbows = Vec::new();
    let mut start = 0.0;
    for (bend, length) in lengths.iter().enumerate() {
        let side = if bend % 2 == 0 { 1.0 } else { -1.0 };
        let span = length / total;
        for step in 0..steps {
            let part = step as f32 / steps as f32;
            let (mut point, way) = middle.at(start + span * part);
            let other = if part < 0.5 { bend.saturating_sub(1) } else { (bend + 1).min(count - 1) };
            let from_end = (bend as f32 + part).min((count - bend) as f32 - part);
            let room_m = FLOOR_SHARE * (point.plain_m - point.half_width_m).max(0.0);
            let [own_m, other_m] = [bend, other].map(|bend| swings_m[bend].min(room_m) * FROM_END.at(from_end));
            // Half a sine wave from each crest to the next.
            let swing_m = 0.5 * (own_m + other_m);
            let (sin, cos) = libm::sincosf(PI * part);
            let aside_m = own_m - swing_m + swing_m * sin;
            let bulge_m = (LOOPING * swing_m).min(MOST_BULGE * span * length_m);
            point.at += way.perp() * (side * aside_m) - way * (bulge_m * 2.0 * sin * cos);
            point.half_width_m *= if river.is_empty() {
                1.0
            } else {
                lerp(1.0, rng.within(WIDTH_FACTOR), POINTS_PER_BEND as f32 / steps as f32)
            };
            river.push(point);
        }
        let (centre, way) = middle.at(start + 0.5 * span);
        let is_inner = bend > 0 && bend + 1 < count;
        if is_inner && centre.half_width_m > OXBOWS_FROM_M && rng.within(0.0..1.0) < OXBOW_CHANCE * strength * strength
        {
            oxbows.extend(oxbow(centre, way.perp() * -side, wavelength_m, &mut rng));
        }
        start += span;
    }
    river.push(axis[axis.len() - 1]);
    let river = cut_corners(&river, false, Point::mix);
    let is_clear = |ring: &Vec<Point>| {
        let apart = |shore: &Point| {
            river
                .iter()
                .all(|point| point.at.distance(shore.at) > OXBOW_CLEARANCE * point.half_width_m + LONGEST_STEP_M / 2.0)
        };
        ring.iter().step_by(2).all(apart)
    };
    oxbows.retain(is_clear);
    Bends { river, oxbows }
}

/// A crescent that lies `out` from a point of the axis, and opens towards it. `None` if the floor is too narrow.
fn oxbow(from: Point, out: Vec2, wavelength_m: f32, rng: &mut Rng) -> Option<Vec<Point>> {
    let radius_m = rng.within(OXBOW_RADIUS) * wavelength_m;
    let spare_m = from.plain_m - 2.0 * (radius_m + from.half_width_m);
    if spare_m < 0.0 {
        return None;
    }
    let centre = from.at + out * (radius_m + from.half_width_m + rng.within(OXBOW_REMOTENESS) * spare_m);
    let arc = rng.within(OXBOW_ARC);
    let turn = rng.within(OXBOW_TURN);
    let bank = |index: usize, side: f32| {
        let along = index as f32 / OXBOW_POINTS as f32;
        let (sin, cos) = libm::sincosf(turn + arc * (along - 0.5));
        let half_width_m = OXBOW_WIDTH * from.half_width_m * (4.0 * along * (1.0 - along)).sqrt();
        let at = centre + (out * cos + out.perp() * sin) * (radius_m + side * half_width_m);
        Point { at, level_m: from.level_m, half_width_m: 0.0, plain_m: STRAND_M }
    };
    let outer = (0..OXBOW_POINTS).map(|index| bank(index, 1.0));
    Some(outer.chain((0..=OXBOW_POINTS).rev().map(|index| bank(index, -1.0))).collect())
}
