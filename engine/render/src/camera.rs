//! The camera. All drawing is relative to its position.

use glam::{DVec3, Mat4, Vec3};

/// Where a picture is taken from.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// In metres.
    pub position: [f64; 3],
    /// Clockwise from north.
    pub yaw_deg: f32,
    /// Up from the horizon.
    pub pitch_deg: f32,
}

impl Camera {
    /// A camera that stands upright.
    pub fn new(position: impl Into<[f64; 3]>, yaw_deg: f32, pitch_deg: f32) -> Self {
        Self { position: position.into(), yaw_deg, pitch_deg }
    }

    /// The way that it looks, of length 1.
    pub fn forward(&self) -> [f32; 3] {
        let yaw = self.yaw_deg.to_radians();
        let pitch = self.pitch_deg.to_radians();
        [yaw.sin() * pitch.cos(), pitch.sin(), -yaw.cos() * pitch.cos()]
    }

    /// The way to its right, which is level.
    pub fn right(&self) -> [f32; 3] {
        [self.yaw_deg.to_radians().cos(), 0.0, self.yaw_deg.to_radians().sin()]
    }

    /// The way to the top of its picture.
    pub fn up(&self) -> [f32; 3] {
        Vec3::from(self.right()).cross(self.forward().into()).into()
    }

    pub(crate) fn at(&self) -> DVec3 {
        self.position.into()
    }

    pub(crate) fn view(&self) -> Mat4 {
        glam::camera::rh::view::look_to_mat4(Vec3::ZERO, self.forward().into(), self.up().into())
    }
}
