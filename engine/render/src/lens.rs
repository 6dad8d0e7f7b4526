//! How a frame's camera projects the world.

use crate::culling::planes_of;
use crate::placed::Scene;
use glam::{Mat3, Mat4, Vec3, Vec4};

const NEAR_M: f32 = 0.08;
/// The view is drawn in two slices, each with half of the depth buffer. One slice from boots to horizon
/// would be out by tens of metres at ten kilometres; this way it is out by a hand's breadth.
const SLICE_M: f32 = 40.0;
const SLICE_OVERLAP: f32 = 1.001;
/// More than any mountain's height, beyond the farthest chunk.
const FAR_MARGIN_M: f32 = 20_000.0;

pub struct Slice {
    pub to_clip: Mat4,
    /// Its part of the depth buffer.
    pub depths: [f64; 2],
    /// Its near and its far plane.
    pub planes_m: [f32; 2],
}

pub struct Projection {
    /// The nearer first.
    pub slices: [Slice; 2],
    /// The ways to the right edge, the top edge and the middle of the picture.
    pub axes: Mat4,
}

impl Projection {
    pub fn new(scene: &Scene) -> Self {
        let camera = scene.frame.camera;
        let [width, height] = scene.frame.size;
        let far_m = 2.0 * scene.view.distance_m as f32 + camera.at().y.abs() as f32 + FAR_MARGIN_M;
        let fov = scene.settings.view.fov_deg.to_radians();
        let aspect = width as f32 / height as f32;
        let slice = |near_m: f32, far_m: f32, depths: [f64; 2]| {
            let project = glam::camera::rh::proj::opengl::perspective(fov, aspect, near_m, far_m);
            Slice { to_clip: project * camera.view(), depths, planes_m: [near_m, far_m] }
        };
        let right = Vec3::from(camera.right()) * (fov / 2.0).tan() * aspect;
        let up = Vec3::from(camera.up()) * (fov / 2.0).tan();
        Self {
            slices: [slice(NEAR_M, SLICE_M * SLICE_OVERLAP, [0.0, 0.5]), slice(SLICE_M, far_m, [0.5, 1.0])],
            axes: Mat4::from_mat3(Mat3::from_cols(right, up, camera.forward().into())),
        }
    }

    /// The planes around the view, in turn.
    pub fn sides(&self) -> [Vec4; 4] {
        let [left, right, lower, upper, ..] = planes_of(self.slices[0].to_clip);
        [left, lower, right, upper]
    }
}
