//! Divides a steep segment of a shaped bed into level pools with short drops between them.

use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::rng::Rng;
use thalweg_landforms::polylines::Segment;

/// The coarsest LOD level whose cells are small enough for steps.
pub(super) const LAST_LEVEL: u8 = 2;
/// Step-pools form on slopes above about 3% (Montgomery and Buffington, 1997). On a steeper slope than the second, the
/// water falls freely.
const BY_SLOPE: Ramp = Ramp(0.02, 0.05);
const MAX_SLOPE: f32 = 0.8;
/// Steps are about two widths apart, but at least this far.
const MIN_SPACING_M: f32 = 6.0;
/// The part of each step's length over which it drops.
const DROP: f32 = 0.2;

/// Calls `visit` with each part of a segment, or with all of it if it has no steps.
#[inline(always)]
pub(super) fn for_each_part(segment: &Segment, mut visit: impl FnMut(&Segment)) {
    let Segment { from, to, kind } = *segment;
    let length_m = from.at.distance(to.at);
    let slope = (from.level_m - to.level_m) / length_m.max(0.01);
    let stepping = from.bed.shape().strength * BY_SLOPE.at(slope);
    let count = (length_m / (4.0 * from.half_width_m).max(MIN_SPACING_M)).round() as u32;
    if stepping == 0.0 || slope > MAX_SLOPE || count == 0 {
        return visit(segment);
    }
    let mut rng = Rng(from.at.x.to_bits().into()).with(from.at.y.to_bits().into());
    let (mut start, mut last) = (0.0, from);
    for step in 1..=count {
        let end = if step == count { 1.0 } else { (step as f32 + rng.roll(-0.35, 0.35)) / count as f32 };
        let mut lip = from.mix(to, lerp(end, start, DROP));
        lip.level_m = lerp(lip.level_m, last.level_m, 0.92 * stepping);
        lip.half_width_m *= 1.0 - 0.3 * stepping * rng.roll(0.3, 1.0);
        let foot = if step == count { to } else { from.mix(to, end) };
        visit(&Segment { from: last, to: lip, kind });
        visit(&Segment { from: lip, to: foot, kind });
        (start, last) = (end, foot);
    }
}
