//! Projects points onto line segments, and samples points along them.

use glam::{DVec2, DVec3, Vec3Swizzles};

/// Projects `at` onto the segment in the horizontal plane. The result is 0 at `from` and 1 at `to`, and is not clamped.
pub fn fraction_along([from, to]: [DVec3; 2], at: DVec2) -> f64 {
    let offset = (to - from).xz();
    (at - from.xz()).dot(offset) / offset.length_squared().max(f64::MIN_POSITIVE)
}

/// The point of the segment that is horizontally nearest to `at`.
pub fn nearest(ends: [DVec3; 2], at: DVec2) -> DVec3 {
    ends[0].lerp(ends[1], fraction_along(ends, at).clamp(0.0, 1.0))
}

/// Points from one end to the other, both included, and at most `step_m` apart.
pub fn points_along([from, to]: [DVec3; 2], step_m: f64) -> impl Iterator<Item = DVec3> {
    let steps = (from.xz().distance(to.xz()) / step_m).ceil().max(1.0);
    (0..=steps as u32).map(move |step| from.lerp(to, f64::from(step) / steps))
}

/// The 3D point with horizontal position `at` and the given height.
pub fn lifted(at: DVec2, height_m: f64) -> DVec3 {
    DVec3::new(at.x, height_m, at.y)
}

/// The x and z of a position.
pub fn flat(position: [f64; 3]) -> DVec2 {
    DVec3::from(position).xz()
}
