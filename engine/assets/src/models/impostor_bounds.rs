//! Frames a plant for its impostor, which is a set of images of it from several elevations.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec2, Vec3, Vec4};
use thalweg_kernels::math::extremes;
use thalweg_landforms::Model;

/// The padding around a plant in its image, as a factor on its size.
const MARGIN: f32 = 1.04;
/// The number of models that have impostors, which are the first ones of `Model::ALL`. Boulders have none, because a
/// quad cannot lie embedded in a slope as a boulder must.
pub const IMPOSTOR_MODELS: usize = Model::Boulder as usize;

pub fn has_impostor(model: Model) -> bool {
    (model as usize) < IMPOSTOR_MODELS
}

/// The bounding ellipsoid that frames a model in its images.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ImpostorBounds {
    pub centre_m: f32,
    pub radius_m: f32,
    pub half_height_m: f32,
    /// How far the wind moves the top of the model.
    sway_m: f32,
}

impl ImpostorBounds {
    /// `positions` lists the position of each vertex, with its sway in w.
    pub fn around<I: Iterator<Item = Vec4>>(positions: impl Fn() -> I, elevations_rad: &[f32]) -> Self {
        let [low_m, high_m] = extremes(positions().map(|position| position.y));
        let mut bounds = Self {
            centre_m: low_m.midpoint(high_m),
            radius_m: positions().map(|position| position.x.abs().max(position.z.abs())).fold(0.0, f32::max),
            half_height_m: (high_m - low_m) / 2.0,
            sway_m: positions().map(|position| position.w).fold(0.0, f32::max),
        };
        // A plant is not an ellipsoid, so the bounds are enlarged until nothing sticks out of any image.
        let overflow = |elevation_rad: &f32| {
            let to_viewer = bounds.to_viewer(*elevation_rad);
            let half_size = bounds.half_size(*elevation_rad);
            positions().map(move |position| {
                (to_viewer.transform_point3(position.truncate()).truncate() / half_size).abs().max_element()
            })
        };
        let growth = MARGIN * elevations_rad.iter().flat_map(overflow).fold(1.0, f32::max);
        bounds.radius_m *= growth;
        bounds.half_height_m *= growth;
        bounds
    }

    /// The transform from model space to view space, whose axes are the viewer's right, up and back.
    pub fn to_viewer(self, elevation_rad: f32) -> Mat4 {
        Mat4::from_rotation_x(elevation_rad) * Mat4::from_translation(Vec3::NEG_Y * self.centre_m)
    }

    /// The half width and the half height of the ellipsoid's silhouette in one view.
    pub fn half_size(&self, elevation_rad: f32) -> Vec2 {
        let (sin, cos) = elevation_rad.sin_cos();
        Vec2::new(self.radius_m, (self.half_height_m * cos).hypot(self.radius_m * sin))
    }

    pub fn to_clip(self, elevation_rad: f32) -> Mat4 {
        Mat4::from_scale(self.half_size(elevation_rad).extend(-self.radius_m.max(self.half_height_m)).recip())
    }
}
