//! Compass bearings.

use glam::Vec2;

/// The x and z of the way that is so many degrees clockwise from north.
pub fn bearing(degrees: f32) -> Vec2 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    Vec2::new(sin, -cos)
}
