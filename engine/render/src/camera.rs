//! Defines the camera. All drawing is done relative to its position.

use glam::{DVec3, Mat4, Vec3};

/// The position and the direction from which a frame is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The camera's position in the world, in metres.
    pub position: [f64; 3],
    /// The view direction, in degrees clockwise from north.
    pub yaw_deg: f32,
    /// The view direction, in degrees up from the horizon.
    pub pitch_deg: f32,
}

impl Camera {
    /// Creates a camera. A camera is always upright, and has no roll.
    pub fn new(position: impl Into<[f64; 3]>, yaw_deg: f32, pitch_deg: f32) -> Self {
        Self { position: position.into(), yaw_deg, pitch_deg }
    }

    /// The unit vector in which the camera looks.
    pub fn forward(&self) -> [f32; 3] {
        let yaw = self.yaw_deg.to_radians();
        let pitch = self.pitch_deg.to_radians();
        [yaw.sin() * pitch.cos(), pitch.sin(), -yaw.cos() * pitch.cos()]
    }

    /// The unit vector to the camera's right, which is horizontal.
    pub fn right(&self) -> [f32; 3] {
        [self.yaw_deg.to_radians().cos(), 0.0, self.yaw_deg.to_radians().sin()]
    }

    /// The unit vector towards the top of the camera's image.
    pub fn up(&self) -> [f32; 3] {
        Vec3::from(self.right()).cross(self.forward().into()).into()
    }

    pub(crate) fn eye(&self) -> DVec3 {
        self.position.into()
    }

    pub(crate) fn view(&self) -> Mat4 {
        glam::camera::rh::view::look_to_mat4(Vec3::ZERO, self.forward().into(), self.up().into())
    }
}
