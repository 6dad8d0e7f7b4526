//! What the shaders are told, field for field as `frame.glsl` declares and describes it. A flag is 0 or 1.

use crate::light::Light;
use crate::placed::{Placed, Scene};
use crate::shadows::{self, RADII_M};
use bytemuck::{Pod, Zeroable};
use glam::{DVec2, Mat4, Vec2, Vec3, Vec3Swizzles};
use thalweg_kernels::math::bearing;

/// Textures repeat after this distance, so the camera's position modulo it keeps them still and exact.
const TEXTURE_PERIOD_M: f64 = 4096.0;
const CLOUD_PERIOD_M: f64 = 65_536.0;
const CLOUD_SPEED_M_S: f64 = 14.0;
/// Waves and wind repeat after this long.
const TIME_PERIOD_S: f64 = 1024.0;

/// The `Frame` block, in the std140 layout: a scalar fills the gap after each `Vec3`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct FrameUniforms {
    shadow_maps: [Mat4; RADII_M.len()],
    eye: Vec3,
    time: f32,
    to_sun: Vec3,
    night: f32,
    to_light: Vec3,
    first_cascade: f32,
    light: Vec3,
    shadow_texel: f32,
    zenith: Vec3,
    cloud_cover: f32,
    horizon: Vec3,
    haze: f32,
    glow: Vec3,
    view_distance: f32,
    shallow: Vec3,
    submerged: f32,
    deep: Vec3,
    level_colours: f32,
    cloud_shift: Vec2,
    altitude: f32,
    backdrop: f32,
    shadow_radii: [f32; RADII_M.len()],
    focus: Vec2,
    padding: Vec2,
}

impl FrameUniforms {
    pub fn new(scene: &Scene, light: &Light, shadow_maps: [Mat4; RADII_M.len()]) -> Self {
        let Scene { frame, settings, spec, view, .. } = scene;
        let eye = frame.camera.at();
        let in_period = |at: DVec2, period_m: f64| at.rem_euclid(DVec2::splat(period_m)).as_vec2();
        let on_textures = in_period(eye.xz(), TEXTURE_PERIOD_M);
        let drift = frame.time_s * CLOUD_SPEED_M_S * bearing(spec.climate.wind_deg).as_dvec2();
        Self {
            shadow_maps,
            eye: Vec3::new(on_textures.x, eye.y as f32, on_textures.y),
            time: (frame.time_s % TIME_PERIOD_S) as f32,
            to_sun: light.to_sun,
            night: light.night,
            to_light: light.to_light,
            first_cascade: shadows::first_cascade(settings.graphics.shadows) as f32,
            light: light.colour,
            shadow_texel: 1.0 / settings.graphics.shadow_size as f32,
            zenith: light.zenith,
            cloud_cover: spec.sky.clouds,
            horizon: light.horizon,
            haze: spec.sky.haze,
            glow: light.glow,
            view_distance: view.distance_m as f32,
            shallow: spec.water.shallow.linear(),
            submerged: scene.is_submerged.into(),
            deep: spec.water.deep.linear(),
            level_colours: frame.debugging.level_colours.into(),
            cloud_shift: in_period(eye.xz() + drift, CLOUD_PERIOD_M),
            altitude: view.altitude_m as f32,
            backdrop: frame.debugging.backdrop.into(),
            shadow_radii: RADII_M,
            focus: (DVec2::from(view.centre) - eye.xz()).as_vec2(),
            padding: Vec2::ZERO,
        }
    }
}

/// The rows of `u_draw`, which go in one call.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct DrawUniforms {
    pub corner: Vec3,
    pub cell_m: f32,
    pub morphed_m: f32,
    pub skirt_m: f32,
    pub level: f32,
    pub block_cells: f32,
    pub texel_height: f32,
    pub gone_m: f32,
    pub is_building: f32,
    pub is_blocks: f32,
    pub facing: Vec3,
    pub is_flat: f32,
}

impl DrawUniforms {
    /// With nothing yet of what only props read.
    pub fn of(chunk: &Placed) -> Self {
        Self {
            corner: chunk.corner,
            cell_m: chunk.key.spacing_m(),
            morphed_m: chunk.morphed_m,
            skirt_m: chunk.skirt_m,
            level: chunk.key.level.into(),
            block_cells: chunk.storage.layout.block_cells as f32,
            texel_height: chunk.storage.texel_height(),
            ..Self::default()
        }
    }
}
