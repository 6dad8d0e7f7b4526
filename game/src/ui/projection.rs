//! Projects world positions onto the screen, for the overlays of sculpt mode.

use crate::session::Session;
use egui::{Pos2, Rect, vec2};
use glam::{DVec3, Vec3};

const NEAR_PLANE_M: f32 = 0.3;

/// The camera's perspective projection, from world positions to points on the screen.
pub struct Projection {
    eye: DVec3,
    /// The camera's right, up and forward vectors.
    axes: [Vec3; 3],
    middle: Pos2,
    focal_points: f32,
}

impl Projection {
    pub fn new(session: &Session, screen: Rect) -> Self {
        let camera = &session.camera;
        let half_angle = session.streamer.settings().view.fov_deg.to_radians() / 2.0;
        Self {
            eye: camera.position.into(),
            axes: [camera.right(), camera.up(), camera.forward()].map(Vec3::from),
            middle: screen.center(),
            focal_points: screen.height() / 2.0 / half_angle.tan(),
        }
    }

    /// Returns the screen position of `point`, or `None` if it lies behind the near plane.
    pub fn project(&self, point: DVec3) -> Option<Pos2> {
        let [right, up, depth] = self.axes.map(|axis| axis.dot((point - self.eye).as_vec3()));
        (depth > NEAR_PLANE_M).then(|| self.middle + vec2(right, -up) * self.focal_points / depth)
    }
}
