//! Computes the camera's projection matrices, one for each of two depth slices.

use crate::culling::frustum_planes;
use crate::scene::VisibleScene;
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec4};

const NEAR_M: f32 = 0.08;
/// The distance at which the view is split into two slices, each of which gets half of the depth buffer's range. A
/// single slice from the player's feet to the horizon would have depth errors of tens of metres at ten kilometres. With
/// two, the error there is a hand's breadth.
const SLICE_SPLIT_M: f32 = 40.0;
const SLICE_OVERLAP: f32 = 1.001;
/// How far the far plane lies beyond the farthest chunk. This is more than the height of any mountain.
const FAR_MARGIN_M: f32 = 20_000.0;

#[derive(Clone, Copy)]
pub struct DepthSlice {
    pub to_clip: Mat4,
    /// The slice's part of the depth buffer's range.
    pub depth_range: [f64; 2],
    /// The distances to the slice's near and far planes.
    pub planes_m: [f32; 2],
}

impl DepthSlice {
    /// The constant and the slope of the line that maps a value of the depth buffer to 1 over the view depth.
    pub fn depth_line(&self) -> [f32; 2] {
        let [near, far] = self.planes_m.map(|plane_m| f64::from(plane_m).recip());
        let [low, high] = self.depth_range;
        let slope = (far - near) / (high - low);
        [near - slope * low, slope].map(|part| part as f32)
    }
}

#[derive(Clone, Copy)]
pub struct Projection {
    /// The near slice, and then the far one.
    pub slices: [DepthSlice; 2],
    /// The camera's right, up and forward axes. The first two are scaled to reach the edges of the image at a depth of
    /// 1.
    pub axes: Mat4,
}

impl Projection {
    pub fn new(scene: &VisibleScene) -> Self {
        let camera = scene.frame.camera;
        let [width, height] = scene.frame.size;
        let far_m = 2.0 * scene.view.distance_m as f32 + camera.eye().y.abs() as f32 + FAR_MARGIN_M;
        let fov = scene.settings.view.fov_deg.to_radians();
        let aspect = width as f32 / height as f32;
        let slice = |near_m: f32, far_m: f32, depth_range: [f64; 2]| {
            let project = glam::camera::rh::proj::opengl::perspective(fov, aspect, near_m, far_m);
            DepthSlice { to_clip: project * camera.view(), depth_range, planes_m: [near_m, far_m] }
        };
        let right = Vec3::from(camera.right()) * (fov / 2.0).tan() * aspect;
        let up = Vec3::from(camera.up()) * (fov / 2.0).tan();
        Self {
            slices: [slice(NEAR_M, SLICE_SPLIT_M * SLICE_OVERLAP, [0.0, 0.5]), slice(SLICE_SPLIT_M, far_m, [0.5, 1.0])],
            axes: Mat4::from_mat3(Mat3::from_cols(right, up, camera.forward().into())),
        }
    }

    /// Returns this projection with its image shifted by `jitter_px`, in an image of `size` pixels.
    pub fn jittered(mut self, jitter_px: Vec2, size: [u32; 2]) -> Self {
        let shift = (2.0 * jitter_px / UVec2::from(size).as_vec2()).extend(0.0);
        self.slices.iter_mut().for_each(|slice| slice.to_clip = Mat4::from_translation(shift) * slice.to_clip);
        self.axes.z_axis -= self.axes.transform_vector3(shift).extend(0.0);
        self
    }

    /// Returns this projection as seen from another point of the lens, so that only the plane at `focus_m` stays put.
    pub fn defocused(mut self, lens_offset_m: Vec2, focus_m: f32) -> Self {
        let shift = lens_offset_m / Vec2::new(self.axes.x_axis.length(), self.axes.y_axis.length());
        self = self.jittered(shift / focus_m.max(NEAR_M), [2; 2]);
        self.slices.iter_mut().for_each(|slice| slice.to_clip.w_axis -= shift.extend(0.0).extend(0.0));
        self
    }

    /// The four side planes of the view frustum, in order around it.
    pub fn side_planes(&self) -> [Vec4; 4] {
        let [left, right, lower, upper, ..] = frustum_planes(self.slices[0].to_clip);
        [left, lower, right, upper]
    }
}
