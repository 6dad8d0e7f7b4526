//! Places along a straight line.

use glam::{DVec2, DVec3, Vec3Swizzles};

/// How far `at` lies along the line, seen from above: 0 at `from`, 1 at `to`, and beyond those outside it.
pub fn share_along([from, to]: [DVec3; 2], at: DVec2) -> f64 {
    let way = (to - from).xz();
    (at - from.xz()).dot(way) / way.length_squared().max(f64::MIN_POSITIVE)
}

/// The point between the ends that is nearest to `at`, seen from above.
pub fn nearest(ends: [DVec3; 2], at: DVec2) -> DVec3 {
    ends[0].lerp(ends[1], share_along(ends, at).clamp(0.0, 1.0))
}

/// Points from one end to the other, both included, and at most `step_m` apart.
pub fn points_along([from, to]: [DVec3; 2], step_m: f64) -> impl Iterator<Item = DVec3> {
    let steps = (from.xz().distance(to.xz()) / step_m).ceil().max(1.0);
    (0..=steps as u32).map(move |step| from.lerp(to, f64::from(step) / steps))
}

/// An x and z at a height.
pub fn lifted(at: DVec2, height_m: f64) -> DVec3 {
    DVec3::new(at.x, height_m, at.y)
}
