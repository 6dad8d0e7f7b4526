//! Fills and binds the shaders' uniform blocks. The fields match those that `frame.glsl` declares and describes, one
//! for one. A flag is 0 or 1.

use crate::atmosphere::Light;
use crate::driver::Driver;
use crate::programs::Look;
use crate::projection::{DepthSlice, Projection};
use crate::ripples::Ripples;
use crate::scene::{SceneChunk, VisibleScene};
use crate::shadows::{self, CASCADES, Cascades};
use crate::storage::SLOTS;
use crate::stream_buffer::StreamBuffer;
use crate::temporal::Accumulation;
use bytemuck::{Pod, Zeroable, bytes_of};
use glam::{DVec2, DVec3, Mat4, Vec2, Vec3, Vec3Swizzles};
use glow::HasContext;
use std::cell::Cell;
use thalweg_error::Result;
use thalweg_kernels::math::{Ramp, bearing, lerp};

/// Textures repeat after this distance. Shaders get the camera's position modulo it, which keeps textures fixed to the
/// world and precise far from the origin.
const TEXTURE_PERIOD_M: f64 = 4096.0;
const CLOUD_PERIOD_M: f64 = 262_144.0;
const CLOUD_SPEED_M_S: f64 = 14.0;
/// With a world's clock, clouds drift this far in each of its hours, and creep on while it stands still.
const CLOUD_M_PER_H: f64 = 1300.0;
const CLOUD_CREEP_M_S: f64 = 2.0;
/// The pattern that makes clouds grow and dissolve crosses them at this fraction of their speed.
const CLOUD_SHEAR: f64 = 0.9;
/// The exposure of eyes that are used to the dark.
const MAX_ADAPTATION: f32 = 5.0;
const MAX_STOPS: f32 = 10.0;
/// Waves and wind repeat after this long.
const TIME_PERIOD_S: f64 = 1024.0;

/// The density of fair-weather mist at sea level, before and after the sun has lifted it. `MIST_LIFTS` blends the two
/// by the sine of the sun's elevation.
const MIST_PER_M: [f32; 2] = [8e-5, 1.5e-5];
const MIST_LIFTS: Ramp = Ramp(0.05, 0.45);
/// The density of the thickest mist on a valley's floor, in which one sees about 200 m.
const VALLEY_MIST_PER_M: f32 = 0.012;
/// The heights over which mist thins to 1/e: over the sea, and in a valley. `VALLEY_MIST_BLEND` blends from the first
/// to the second as the weather's mist rises.
const MIST_SCALE_HEIGHTS_M: [f32; 2] = [170.0, 22.0];
const VALLEY_MIST_BLEND: Ramp = Ramp(0.0, 0.12);
/// The shaders multiply the mist by the haze, so the mist is divided by the haze here. This is the minimum divisor.
const MIN_HAZE: f32 = 1e-3;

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
    time_step: f32,
    cloud_light: Vec3,
    mist: f32,
    cloud_offset: Vec2,
    altitude: f32,
    backdrop: f32,

    lod_centre: Vec2,
    to_sun_xz: Vec2,
    wetness: f32,
    fresh_snow: f32,
    mist_floor: f32,
    mist_scale_height: f32,
    cloud_gradient: Vec2,
    dither_phase: f32,
    mip_bias: f32,
    min_steadiness: f32,
    effects: u32,
    exposure: f32,
    cave_exposure: f32,
    cloud_change: Vec2,
    cloud_base: f32,
    high_cloud: f32,
    lamp_light: f32,
    eye_daylight: f32,
    padding: [f32; 2],
}

impl FrameUniforms {
    pub fn new(scene: &VisibleScene, light: &Light, look: Look, shadow_size: u32) -> Self {
        let VisibleScene { frame, settings, spec, view, .. } = scene;
        let eye = frame.camera.eye();
        let wrapped = |position: DVec2, period_m: f64| position.rem_euclid(DVec2::splat(period_m)).as_vec2();
        let eye_wrapped = wrapped(eye.xz(), TEXTURE_PERIOD_M);
        let drift_m = frame
            .clock_h
            .map_or(CLOUD_SPEED_M_S * frame.time_s, |clock_h| CLOUD_M_PER_H * clock_h + CLOUD_CREEP_M_S * frame.time_s);
        let upwind = bearing(spec.climate.wind_deg).as_dvec2();
        let drift = drift_m * upwind;
        let adaptation = lerp(1.0, MAX_ADAPTATION, frame.dark_adaptation.clamp(0.0, 1.0));
        let weather = frame.weather.clamped();
        let haze = spec.sky.haze + weather.haze(eye.y as f32);
        let fair_mist = lerp(MIST_PER_M[0], MIST_PER_M[1], MIST_LIFTS.at(light.to_sun.y));
        let valley_fraction = VALLEY_MIST_BLEND.at(weather.mist);
        Self {
            eye: Vec3::new(eye_wrapped.x, eye.y as f32, eye_wrapped.y),
            time: (frame.time_s % TIME_PERIOD_S) as f32,
            to_sun: light.to_sun,
            night: light.night,
            to_light: light.to_light,
            first_cascade: shadows::first_cascade(settings.graphics.shadows) as f32,
            light: light.colour,
            shadow_texel: 1.0 / shadow_size as f32,
            ambient: light.ambient,
            cloud_cover: weather.cloud_cover(spec.sky.clouds),
            horizon: light.horizon,
            haze,
            glow: light.glow,
            view_distance: view.distance_m as f32,
            shallow: spec.water.shallow.linear(),
            submerged: scene.is_submerged.into(),
            deep: spec.water.deep.linear(),
            cloud_light: light.on_clouds,
            mist: (fair_mist * spec.sky.haze + VALLEY_MIST_PER_M * weather.mist * weather.mist) / haze.max(MIN_HAZE),
            cloud_offset: wrapped(eye.xz() + drift, CLOUD_PERIOD_M),
            altitude: view.altitude_m as f32,
            backdrop: frame.debugging.backdrop.into(),

            lod_centre: (DVec2::from(view.centre) - eye.xz()).as_vec2(),
            effects: look.effects.bits(),
            to_sun_xz: light.to_sun.xz().normalize_or(Vec2::X),
            wetness: weather.wetness,
            fresh_snow: weather.snow_cover,
            mist_floor: valley_fraction * weather.mist_floor_m,
            mist_scale_height: lerp(MIST_SCALE_HEIGHTS_M[0], MIST_SCALE_HEIGHTS_M[1], valley_fraction),
            cloud_gradient: Vec2::from(weather.cloud_per_km) / 1000.0,
            // Forward shading caches the lit ground, which could not follow quick changes.
            exposure: weather.gloom()
                * frame.exposure_ev.clamp(-MAX_STOPS, MAX_STOPS).exp2()
                * if look.is_forward() { 1.0 } else { adaptation * weather.flash() },
            cave_exposure: if look.is_forward() { adaptation } else { 1.0 },
            cloud_change: wrapped(eye.xz() + drift + CLOUD_SHEAR * drift_m * upwind.perp(), CLOUD_PERIOD_M),
            cloud_base: weather.cloud_base_m(),
            high_cloud: weather.high_cloud,
            lamp_light: frame.lamp.clamp(0.0, 1.0) / adaptation,
            eye_daylight: scene.daylight,
            ..Self::zeroed()
        }
    }

    fn with_accumulation(self, accumulation: &Accumulation) -> Self {
        Self {
            time_step: accumulation.time_step_s,
            dither_phase: accumulation.dither_phase,
            mip_bias: accumulation.mip_bias,
            min_steadiness: (!accumulation.heeds_steadiness()).into(),
            ..self
        }
    }
}

/// The `Cascades` block of `shadows.glsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct CascadeUniforms {
    maps: [Mat4; CASCADES],
    radii_m: [f32; CASCADES],
    layers: [f32; CASCADES],
}

impl CascadeUniforms {
    pub fn new(cascades: &Cascades, camera: DVec3) -> Self {
        Self { maps: cascades.matrices(camera), radii_m: cascades.radii_m(), layers: cascades.layers() }
    }
}

/// The `Projection` block of `screen.glsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct ProjectionUniforms {
    to_view: Mat4,
    to_previous_view: Mat4,
    depth_lines: [[f32; 2]; 2],
    character_step: Vec3,
    history_frames: f32,
    jitter: Vec2,
    cloud_history_frames: f32,
    is_frozen: f32,
    ripples: Ripples,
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
    block_cells_or_cached_layer: f32,
}

/// The binding points of the blocks.
pub const FRAME_BLOCK: u32 = 0;
pub const CHUNKS_BLOCK: u32 = 1;
pub const CASCADES_BLOCK: u32 = 2;
pub const PROJECTION_BLOCK: u32 = 3;

/// The buffers that back the uniform blocks.
pub struct UniformBlocks {
    frame: StreamBuffer,
    chunks: StreamBuffer,
    /// The offset of this frame's chunk uniforms in their buffer. `bound_page` is the page of them that is bound.
    chunks_offset: Cell<usize>,
    bound_page: Cell<Option<usize>>,
}

impl UniformBlocks {
    pub fn new(gl: &glow::Context, driver: &Driver) -> Result<Self> {
        let stream = || StreamBuffer::new(gl, driver, glow::UNIFORM_BUFFER);
        Ok(Self { frame: stream()?, chunks: stream()?, chunks_offset: Cell::new(0), bound_page: Cell::new(None) })
    }

    pub fn set_frame(
        &self,
        gl: &glow::Context,
        frame: &FrameUniforms,
        cascades: &CascadeUniforms,
        projection: &Projection,
        accumulation: &Accumulation,
        ripples: Ripples,
    ) {
        let projection = ProjectionUniforms {
            to_view: projection.axes.inverse(),
            to_previous_view: accumulation.to_previous_view,
            depth_lines: projection.slices.each_ref().map(DepthSlice::depth_line),
            character_step: accumulation.character_step_m,
            history_frames: accumulation.history_frames,
            jitter: accumulation.jitter_px,
            cloud_history_frames: accumulation.cloud_history_frames,
            is_frozen: accumulation.is_frozen.into(),
            ripples,
        };
        self.set_blocks(gl, &frame.with_accumulation(accumulation), cascades, &projection);
    }

    /// Binds blocks that are all zeros, for draws whose result does not matter.
    pub fn set_zeros(&self, gl: &glow::Context, pages: usize) {
        self.set_blocks(gl, &Zeroable::zeroed(), &Zeroable::zeroed(), &Zeroable::zeroed());
        self.set_chunks(gl, pages, std::iter::empty());
        self.bind_page(gl, 0);
    }

    fn set_blocks(
        &self,
        gl: &glow::Context,
        frame: &FrameUniforms,
        cascades: &CascadeUniforms,
        projection: &ProjectionUniforms,
    ) {
        let blocks = [
            (FRAME_BLOCK, bytes_of(frame)),
            (CASCADES_BLOCK, bytes_of(cascades)),
            (PROJECTION_BLOCK, bytes_of(projection)),
        ];
        let mut all: Vec<u8> = Vec::new();
        let starts = blocks.map(|(_, bytes)| {
            all.resize(all.len().next_multiple_of(self.frame.alignment), 0);
            all.extend(bytes);
            all.len() - bytes.len()
        });
        let offset = self.frame.append(gl, &all);
        for ((block, bytes), start) in blocks.into_iter().zip(starts) {
            bind(gl, block, &self.frame, offset + start, bytes.len());
        }
    }

    pub fn set_chunks<'a>(&self, gl: &glow::Context, pages: usize, chunks: impl Iterator<Item = &'a SceneChunk<'a>>) {
        let mut slots = vec![ChunkUniforms::zeroed(); pages.max(1) * SLOTS];
        for chunk in chunks {
            let address = chunk.address;
            slots[address.geometry_page * SLOTS + address.slot as usize] = ChunkUniforms {
                corner: chunk.corner,
                cell_m: chunk.key.spacing_m(),
                morphed_m: chunk.morphed_m,
                skirt_m: chunk.skirt_m,
                layer: address.layer as f32,
                block_cells_or_cached_layer: chunk.cached_layer.unwrap_or(chunk.storage.block_cells.into()) as f32,
            };
        }
        self.chunks_offset.set(self.chunks.append(gl, bytemuck::cast_slice(&slots)));
        self.bound_page.set(None);
    }

    /// Binds the uniforms of the chunks in one geometry page. Returns whether that changed the binding.
    pub fn bind_page(&self, gl: &glow::Context, page: usize) -> bool {
        let bytes = SLOTS * size_of::<ChunkUniforms>();
        let is_changed = self.bound_page.replace(Some(page)) != Some(page);
        if is_changed {
            bind(gl, CHUNKS_BLOCK, &self.chunks, self.chunks_offset.get() + page * bytes, bytes);
        }
        is_changed
    }
}

fn bind(gl: &glow::Context, block: u32, stream: &StreamBuffer, offset: usize, bytes: usize) {
    // SAFETY: see the note in `lib.rs`.
    unsafe { gl.bind_buffer_range(glow::UNIFORM_BUFFER, block, Some(stream.buffer), offset as i32, bytes as i32) }
}
