//! Builds a river's bed out into the lake that it enters, as a fan of bars and strands.

use crate::bed::BedShape;
use crate::polylines::{Point, PolylineIndex};
use thalweg_kernels::math::lerp;

/// A delta's length: a constant, and a multiple of its river's half width. It is also limited by `MAX_LENGTH_M`.
const LENGTH: [f32; 2] = [35.0, 9.0];
const MAX_LENGTH_M: f32 = 320.0;
const STEPS: u8 = 5;
/// The half width of the fan at its far end, as a fraction of its length.
const SPREAD: f32 = 0.5;
/// The lake must go on for this many delta lengths, or else the delta is halved.
const OPEN_WATER: f32 = 2.0;

/// Extends a river that ends in a lake. Any other river is left as it is.
pub(crate) fn add(points: &mut Vec<Point>, size: f32, polylines: &PolylineIndex) {
    let [.., before, mouth] = points[..] else { return };
    let is_in_lake = |at| polylines.lake_at(at).is_some_and(|level_m| (level_m - mouth.level_m).abs() < 0.01);
    let direction = (mouth.at - before.at).normalize_or_zero();
    let fits = |length_m: &f32| {
        let ahead = |fraction: f32| mouth.at + direction * *length_m * fraction;
        let sides = [-SPREAD, SPREAD].map(|side| ahead(1.0) + direction.perp() * *length_m * side);
        [0.0, 0.5, 1.0, OPEN_WATER].map(ahead).into_iter().chain(sides).all(is_in_lake)
    };
    let full_m = size * (LENGTH[0] + LENGTH[1] * mouth.half_width_m).min(MAX_LENGTH_M);
    let Some(length_m) = [full_m, 0.5 * full_m].into_iter().find(fits) else { return };
    let ashore = points.iter().rposition(|point| !is_in_lake(point.at)).unwrap_or(0);
    points.extend((1..=STEPS).map(|step| f32::from(step) / f32::from(STEPS)).map(|fraction| {
        let mut point = Point { at: mouth.at + direction * length_m * fraction, ..mouth };
        point.bed.phase += 0.8 * fraction;
        point
    }));

    // The fan starts at the shore, which the river may have passed already.
    let [root, tip] = [points[ashore].at, points[points.len() - 1].at];
    for point in &mut points[ashore + 1..] {
        let fraction = (point.at.distance(root) / tip.distance(root)).min(1.0);
        point.half_width_m = lerp(mouth.half_width_m, (SPREAD * length_m).max(mouth.half_width_m), fraction);
        point.plain_m = 0.0;
        let strength = (3.5 * (1.0 - fraction)).clamp(0.01, 1.0);
        point.bed.set_shape(BedShape { strength, braiding: (3.0 * fraction).min(1.0), ..BedShape::default() });
        point.bed = point.bed.in_delta();
    }
}
