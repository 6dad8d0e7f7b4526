//! What the shaders are told, field for field as `frame.glsl` declares and describes it. A flag is 0 or 1.

use crate::air::Light;
use crate::lens::Projection;
use crate::placed::{Placed, Scene};
use crate::programs::Effects;
use crate::shadows::{self, CASCADES, Cascades};
use crate::storage::SLOTS;
use crate::stream::{ALIGNMENT, Stream};
use bytemuck::{Pod, Zeroable, bytes_of};
use glam::{DVec2, DVec3, Mat4, Vec2, Vec3, Vec3Swizzles};
use glow::HasContext;
use std::cell::Cell;
use thalweg_error::Result;
use thalweg_kernels::math::{Ramp, bearing, lerp};

/// Textures repeat after this distance, so the camera's position modulo it keeps them still and exact.
const TEXTURE_PERIOD_M: f64 = 4096.0;
const CLOUD_PERIOD_M: f64 = 262_144.0;
const CLOUD_SPEED_M_S: f64 = 14.0;
/// Waves and wind repeat after this long.
const TIME_PERIOD_S: f64 = 1024.0;

/// The mist at sea level, before and after the sun has lifted it, which goes by the sine of its elevation.
const MIST_PER_M: [f32; 2] = [8e-5, 1.5e-5];
const MIST_LIFTS: Ramp = Ramp(0.05, 0.45);
/// The thickest on a valley's floor, where one sees some 200 m.
const VALLEY_MIST_PER_M: f32 = 0.012;
/// The height over which mist thins to 1/e: over the sea, and in a valley. It is the latter by this much of the weather's.
const MIST_THINS_M: [f32; 2] = [170.0, 22.0];
const SETTLES_IN_VALLEY: Ramp = Ramp(0.0, 0.12);
/// The shaders multiply the mist by the haze, which is undone here.
const LEAST_HAZE: f32 = 1e-3;

/// The least coverage at which a baked picture shows: with samples to blend its edge, and without.
const BLENDED_CUTOFF: f32 = 0.1;
const HARD_CUTOFF: f32 = 0.45;

/// The `Frame` block, in the std140 layout: a scalar fills the gap after each `Vec3`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct FrameUniforms {
    eye: Vec3,
    time: f32,
    to_sun: Vec3,
    night: f32,
    to_light: Vec3,
    first_cascade: f32,
    light: Vec3,
    shadow_texel: f32,
    ambient: Vec3,
    cloud_cover: f32,
    horizon: Vec3,
    haze: f32,
    glow: Vec3,
    view_distance: f32,
    shallow: Vec3,
    submerged: f32,
    deep: Vec3,
    coverage_cutoff: f32,
    cloud_light: Vec3,
    mist: f32,
    cloud_shift: Vec2,
    altitude: f32,
    backdrop: f32,

    focus: Vec2,
    sunward: Vec2,
    soaked: f32,
    fresh_snow: f32,
    mist_floor: f32,
    mist_thins: f32,
    cloud_slope: Vec2,
    effects: u32,
    padding: f32,
}

impl FrameUniforms {
    pub fn new(scene: &Scene, light: &Light, samples: u32) -> Self {
        let Scene { frame, settings, spec, view, .. } = scene;
        let eye = frame.camera.at();
        let in_period = |at: DVec2, period_m: f64| at.rem_euclid(DVec2::splat(period_m)).as_vec2();
        let on_textures = in_period(eye.xz(), TEXTURE_PERIOD_M);
        let drift = frame.time_s * CLOUD_SPEED_M_S * bearing(spec.climate.wind_deg).as_dvec2();
        let weather = frame.weather.within_range();
        let haze = spec.sky.haze + weather.haze(eye.y as f32);
        let fair_mist = lerp(MIST_PER_M[0], MIST_PER_M[1], MIST_LIFTS.at(light.to_sun.y));
        let valley_share = SETTLES_IN_VALLEY.at(weather.mist);
        Self {
            eye: Vec3::new(on_textures.x, eye.y as f32, on_textures.y),
            time: (frame.time_s % TIME_PERIOD_S) as f32,
            to_sun: light.to_sun,
            night: light.night,
            to_light: light.to_light,
            first_cascade: shadows::first_cascade(settings.graphics.shadows) as f32,
            light: light.colour,
            shadow_texel: 1.0 / settings.graphics.shadow_size as f32,
            ambient: light.ambient,
            cloud_cover: weather.cloud_cover(spec.sky.clouds),
            horizon: light.horizon,
            haze,
            glow: light.glow,
            view_distance: view.distance_m as f32,
            shallow: spec.water.shallow.linear(),
            submerged: scene.is_submerged.into(),
            deep: spec.water.deep.linear(),
            coverage_cutoff: if samples > 1 { BLENDED_CUTOFF } else { HARD_CUTOFF },
            cloud_light: light.on_clouds,
            mist: (fair_mist * spec.sky.haze + VALLEY_MIST_PER_M * weather.mist * weather.mist) / haze.max(LEAST_HAZE),
            cloud_shift: in_period(eye.xz() + drift, CLOUD_PERIOD_M),
            altitude: view.altitude_m as f32,
            backdrop: frame.debugging.backdrop.into(),

            focus: (DVec2::from(view.centre) - eye.xz()).as_vec2(),
            effects: Effects::of(settings, frame.debugging.level_colours).0,
            sunward: light.to_sun.xz().normalize_or(Vec2::X),
            soaked: weather.wetness,
            fresh_snow: weather.snow_cover,
            mist_floor: valley_share * weather.mist_floor_m,
            mist_thins: lerp(MIST_THINS_M[0], MIST_THINS_M[1], valley_share),
            cloud_slope: Vec2::from(weather.cloud_per_km) / 1000.0,
            padding: 0.0,
        }
    }
}

/// The `Cascades` block of `light.glsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct CascadeUniforms {
    maps: [Mat4; CASCADES],
    radii_m: [f32; CASCADES],
    layers: [f32; CASCADES],
}

/// The `Projection` block of `screen.glsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct LensUniforms {
    to_screen: Mat4,
    planes_m: [[f32; 2]; 2],
}

/// One slot of the `Chunks` block, as `chunks.glsl` declares it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct ChunkUniforms {
    corner: Vec3,
    cell_m: f32,
    morphed_m: f32,
    skirt_m: f32,
    layer: f32,
    block_cells: f32,
}

/// The binding points of the blocks.
pub const FRAME_BLOCK: u32 = 0;
pub const CHUNKS_BLOCK: u32 = 1;
pub const CASCADES_BLOCK: u32 = 2;
pub const LENS_BLOCK: u32 = 3;

/// The buffers behind the blocks.
pub struct Blocks {
    frame: Stream,
    chunks: Stream,
    /// Where this frame's chunks start, and the page of them that is bound.
    chunks_offset: Cell<usize>,
    bound_page: Cell<Option<usize>>,
}

impl Blocks {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let stream = || Stream::new(gl, glow::UNIFORM_BUFFER);
        Ok(Self { frame: stream()?, chunks: stream()?, chunks_offset: Cell::new(0), bound_page: Cell::new(None) })
    }

    pub fn set_frame(
        &self,
        gl: &glow::Context,
        frame: &FrameUniforms,
        cascades: &Cascades,
        lens: &Projection,
        camera: DVec3,
    ) {
        let cascades =
            CascadeUniforms { maps: cascades.matrices(camera), radii_m: cascades.radii_m(), layers: cascades.layers() };
        let lens = LensUniforms {
            to_screen: lens.axes.inverse(),
            planes_m: lens.slices.each_ref().map(|slice| slice.planes_m),
        };
        let blocks =
            [(FRAME_BLOCK, bytes_of(frame)), (CASCADES_BLOCK, bytes_of(&cascades)), (LENS_BLOCK, bytes_of(&lens))];
        let mut all: Vec<u8> = Vec::new();
        let starts = blocks.map(|(_, bytes)| {
            all.resize(all.len().next_multiple_of(ALIGNMENT), 0);
            all.extend(bytes);
            all.len() - bytes.len()
        });
        let offset = self.frame.append(gl, &all);
        for ((block, bytes), start) in blocks.into_iter().zip(starts) {
            bind(gl, block, &self.frame, offset + start, bytes.len());
        }
    }

    pub fn set_chunks<'a>(&self, gl: &glow::Context, pages: usize, chunks: impl Iterator<Item = &'a Placed<'a>>) {
        let mut slots = vec![ChunkUniforms::zeroed(); pages.max(1) * SLOTS];
        for chunk in chunks {
            let address = chunk.address;
            slots[address.geometry_page * SLOTS + address.slot as usize] = ChunkUniforms {
                corner: chunk.corner,
                cell_m: chunk.key.spacing_m(),
                morphed_m: chunk.morphed_m,
                skirt_m: chunk.skirt_m,
                layer: address.layer as f32,
                block_cells: chunk.storage.block_cells.into(),
            };
        }
        self.chunks_offset.set(self.chunks.append(gl, bytemuck::cast_slice(&slots)));
        self.bound_page.set(None);
    }

    /// Shows the shaders the chunks of one page of geometry. Returns whether that is news.
    pub fn bind_page(&self, gl: &glow::Context, page: usize) -> bool {
        let bytes = SLOTS * size_of::<ChunkUniforms>();
        let is_news = self.bound_page.replace(Some(page)) != Some(page);
        if is_news {
            bind(gl, CHUNKS_BLOCK, &self.chunks, self.chunks_offset.get() + page * bytes, bytes);
        }
        is_news
    }
}

fn bind(gl: &glow::Context, block: u32, stream: &Stream, offset: usize, bytes: usize) {
    // SAFETY: see the note in `lib.rs`.
    unsafe { gl.bind_buffer_range(glow::UNIFORM_BUFFER, block, Some(stream.buffer), offset as i32, bytes as i32) }
}
