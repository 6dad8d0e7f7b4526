//! The camera, and what it can see. All drawing is relative to its position.

use glam::{DVec3, Mat4, Vec3, Vec4};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    pub position: DVec3,
    /// Clockwise from north.
    pub yaw_deg: f32,
    pub pitch_deg: f32,
}

impl Camera {
    pub fn forward(&self) -> Vec3 {
        let yaw = self.yaw_deg.to_radians();
        let pitch = self.pitch_deg.to_radians();
        Vec3::new(yaw.sin() * pitch.cos(), pitch.sin(), -yaw.cos() * pitch.cos())
    }

    pub fn right(&self) -> Vec3 {
        Vec3::new(self.yaw_deg.to_radians().cos(), 0.0, self.yaw_deg.to_radians().sin())
    }

    pub fn up(&self) -> Vec3 {
        self.right().cross(self.forward())
    }

    pub(super) fn view(&self) -> Mat4 {
        glam::camera::rh::view::look_to_mat4(Vec3::ZERO, self.forward(), self.up())
    }
}

pub(super) struct Frustum([Vec4; 6]);

impl Frustum {
    pub fn new(to_clip: Mat4) -> Self {
        let row = |index: usize| to_clip.row(index);
        Self([row(3) + row(0), row(3) - row(0), row(3) + row(1), row(3) - row(1), row(3) + row(2), row(3) - row(2)])
    }

    pub fn touches(&self, [low, high]: [Vec3; 2]) -> bool {
        self.0
            .iter()
            .all(|plane| Vec3::select(plane.truncate().cmpgt(Vec3::ZERO), high, low).extend(1.0).dot(*plane) >= 0.0)
    }
}
