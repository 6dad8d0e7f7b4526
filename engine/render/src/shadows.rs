//! Cascaded shadow maps: squares of growing size around the camera, as the light sees them.
//!
//! The first cascade is redrawn in every frame, and the second in every few. The far cascades change slowly, so they
//! take turns to be redrawn into a spare layer, one part in each frame.

use crate::driver::{Faults, Limits};
use crate::gl_util::{TextureUnit, gl_error, set_sampling};
use glam::{DMat3, DVec3, Mat3, Mat4, Vec2, Vec3};
use glow::HasContext;
use std::f32::consts::SQRT_2;
use thalweg_config::settings::{Graphics, Shadows};
use thalweg_error::Result;
use thalweg_kernels::grid::{ChunkKey, TOP_LEVEL};

pub const CASCADES: usize = 4;
/// The half widths of the near cascades. The last cascade reaches as far as the view, but at least `MIN_LAST_RADIUS_M`.
/// The third has the geometric mean of the second and the last.
const NEAR_RADII_M: [f32; FIRST_FAR_CASCADE] = [34.0, 240.0];
const MIN_LAST_RADIUS_M: f32 = 15_000.0;
/// The cascades from this index on contain only terrain, and no props.
pub const FIRST_FAR_CASCADE: usize = 2;
/// The second cascade serves for this many frames, as long as the camera moves by less than `REUSE_M` and the corners
/// of its view turn by less than `REUSE_RAD`. It holds the casters for any such view.
const REUSE_FRAMES: u32 = 3;
const REUSE_M: f32 = 6.0;
const REUSE_RAD: f32 = 0.04;
const LAYERS: usize = CASCADES + 1;
/// A far cascade is redrawn in this many columns and rows of parts.
const PARTS: [u32; 2] = [4, 2];
/// A far cascade is redrawn completely in one frame if the camera has moved by `STALE_FRACTION` of its radius, or if
/// the light has turned by `STALE_RAD`.
const STALE_FRACTION: f32 = 0.1;
const STALE_RAD: f32 = 0.05;
/// A far cascade's turn begins once the camera or the light has moved by this fraction of what makes it stale, or after
/// `REFRESH_FRAMES`, so that it follows changes of the ground.
const REFRESH_FRACTION: f32 = 0.1;
const REFRESH_FRAMES: u32 = 30;
/// The light's direction is quantised to this many steps per radian.
const LIGHT_STEPS: f64 = 700.0;
/// How far the depth range extends towards the light, in addition to the cascade's width. The depth of a caster beyond
/// that is clamped.
const CASTER_REACH_M: f32 = 4000.0;
const TARGET: u32 = glow::TEXTURE_2D_ARRAY;

fn radii_m(view_m: f32) -> [f32; CASCADES] {
    let [first_m, second_m] = NEAR_RADII_M;
    let last_m = view_m.max(MIN_LAST_RADIUS_M);
    [first_m, second_m, (second_m * last_m).sqrt(), last_m]
}

/// About how far a corner of the view has turned at most, between two sets of a projection's axes.
fn corner_turn_rad(from: Mat4, to: Mat4) -> f32 {
    let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]].map(|[x, y]| Vec3::new(x, y, 1.0));
    let direction = |axes: Mat4, corner: Vec3| axes.transform_vector3(corner).normalize_or_zero();
    corners.into_iter().map(|corner| direction(from, corner).distance(direction(to, corner))).fold(0.0, f32::max)
}

/// The index of the first cascade that a shadow setting uses. With shadows off, it is one past the last cascade.
pub fn first_cascade(shadows: Shadows) -> usize {
    match shadows {
        Shadows::All => 0,
        Shadows::Off => CASCADES,
        _ => FIRST_FAR_CASCADE,
    }
}

/// The transform with which a cascade was drawn or is being drawn, and the inputs of that transform.
#[derive(Debug, Clone, Copy)]
struct Cascade {
    to_clip: Mat4,
    camera: DVec3,
    to_light: Vec3,
    radius_m: f32,
}

impl Cascade {
    /// Fits a cascade around the camera. The light turns in small steps and the map moves by whole texels, so that the
    /// edges of shadows do not crawl.
    fn new(radius_m: f32, size: u32, camera: DVec3, to_light: Vec3) -> Self {
        let back = (to_light.as_dvec3() * LIGHT_STEPS).round().normalize_or(DVec3::Y);
        let right = DVec3::Y.cross(back).normalize_or(DVec3::X);
        let rotation = DMat3::from_cols(right, back.cross(right), back).transpose();
        let depth_m = CASTER_REACH_M + 2.0 * radius_m;
        let snap_offset = (rotation * camera % (2.0 * f64::from(radius_m) / f64::from(size))).as_vec3();
        let project = glam::camera::rh::proj::opengl::orthographic(
            -radius_m,
            radius_m,
            -radius_m,
            radius_m,
            -depth_m,
            1.5 * radius_m,
        );
        let rotation = Mat3::from_cols_array(&rotation.to_cols_array().map(|part| part as f32));
        Self {
            to_clip: project * Mat4::from_translation(snap_offset) * Mat4::from_mat3(rotation),
            camera,
            to_light,
            radius_m,
        }
    }

    /// How far the camera and the light have moved since the cascade was drawn. It is stale from 1 on.
    fn staleness(&self, camera: DVec3, to_light: Vec3) -> f32 {
        let moved = self.camera.distance(camera) as f32 / (STALE_FRACTION * self.radius_m);
        moved.max(self.to_light.distance(to_light) / STALE_RAD)
    }

    /// The transform to the cascade's clip space from positions relative to `camera`, which may have moved since the
    /// cascade was drawn.
    fn to_clip_from(self, camera: DVec3) -> Mat4 {
        self.to_clip * Mat4::from_translation((camera - self.camera).as_vec3())
    }
}

/// A rectangle of a cascade that is to be drawn in this frame.
pub struct ShadowPass {
    pub cascade: usize,
    pub to_clip: Mat4,
    pub texel_m: f32,
    /// How far outside this frame's view a later frame may look the map up. This applies to the near cascades.
    pub view_margin_m: f32,
    /// The finest LOD level that is worth drawing. In this map, finer chunks show no more detail than their ancestors
    /// do.
    pub level: u8,
    layer: usize,
    /// The lower left and the upper right corner of the rectangle, in texels.
    rectangle: [[u32; 2]; 2],
    size: u32,
}

impl ShadowPass {
    /// Like `to_clip`, but maps only this pass's rectangle to clip space.
    pub fn to_rectangle(&self) -> Mat4 {
        let in_clip = |corner: [u32; 2]| glam::UVec2::from(corner).as_vec2() * 2.0 / self.size as f32 - Vec2::ONE;
        let [low, high] = self.rectangle.map(in_clip);
        Mat4::from_scale((2.0 / (high - low)).extend(1.0))
            * Mat4::from_translation(-low.midpoint(high).extend(0.0))
            * self.to_clip
    }
}

/// The far cascade that is being redrawn in the spare layer.
struct PendingCascade {
    index: usize,
    cascade: Cascade,
    parts_done: u32,
}

struct ShadowMaps {
    texture: glow::Texture,
    framebuffer: glow::Framebuffer,
    size: u32,
}

pub struct Cascades {
    maps: Option<ShadowMaps>,
    drawn: [Option<Cascade>; CASCADES],
    /// The texture layer of each cascade, followed by the spare layer.
    layers: [usize; LAYERS],
    pending: Option<PendingCascade>,
    last_refreshed: usize,
    /// The number of frames since a far cascade was last drawn into.
    idle_frames: u32,
    /// The axes of the view for which the second cascade was drawn, and the number of frames that it has served.
    second: (Mat4, u32),
}

impl Default for Cascades {
    fn default() -> Self {
        let layers = std::array::from_fn(|layer| layer);
        Self {
            maps: None,
            drawn: Default::default(),
            layers,
            pending: None,
            last_refreshed: 0,
            idle_frames: 0,
            second: (Mat4::ZERO, 0),
        }
    }
}

impl Cascades {
    /// Creates the shadow maps if there are none of the configured size, and binds them. With shadows off they have one
    /// texel.
    pub fn prepare(&mut self, gl: &glow::Context, faults: &Faults, limits: &Limits, graphics: &Graphics) -> Result<()> {
        let size = if graphics.shadows == Shadows::Off { 1 } else { graphics.shadow_size.min(limits.image_side) };
        if self.size() != size {
            self.release(gl);
            let (maps, has_memory) = faults.allocating(gl, || ShadowMaps::new(gl, size));
            self.maps = Some(maps?);
            if !has_memory {
                self.release(gl);
            }
            faults.check(gl)?;
        }
        TextureUnit::Shadows.bind(gl, self.maps.as_ref().map(|maps| maps.texture));
        Ok(())
    }

    /// The width and height of each map, or 0 if there are none.
    pub fn size(&self) -> u32 {
        self.maps.as_ref().map_or(0, |maps| maps.size)
    }

    fn release(&mut self, gl: &glow::Context) {
        if let Some(maps) = std::mem::take(self).maps {
            // SAFETY: see the note in `lib.rs`.
            unsafe {
                gl.delete_texture(maps.texture);
                gl.delete_framebuffer(maps.framebuffer);
            }
        }
    }

    /// Makes the next frame redraw every cascade completely.
    pub fn invalidate(&mut self) {
        self.drawn = Default::default();
    }

    /// Returns the shadow passes that are due in this frame, for the cascades from `first` on. They are recorded as
    /// done, so the caller must draw them. `axes` are those of the camera's projection.
    pub fn plan(&mut self, first: usize, camera: DVec3, axes: Mat4, to_light: Vec3, view_m: f32) -> Vec<ShadowPass> {
        let Some(size) = self.maps.as_ref().map(|maps| maps.size) else { return Vec::new() };
        let radii_m = radii_m(view_m);
        let fresh = |index: usize| Cascade::new(radii_m[index], size, camera, to_light);
        let shadow_pass = |index: usize, cascade: &Cascade, layer: usize, rectangle: [[u32; 2]; 2]| {
            let texel_m = 2.0 * cascade.radius_m / size as f32;
            let level =
                (0..TOP_LEVEL).take_while(|level| ChunkKey::new(level + 1, 0, 0).spacing_m() <= texel_m).count();
            ShadowPass {
                cascade: index,
                to_clip: cascade.to_clip_from(camera),
                texel_m,
                view_margin_m: if index == 1 { REUSE_M + REUSE_RAD * SQRT_2 * cascade.radius_m } else { 0.0 },
                level: level as u8,
                layer,
                rectangle,
                size,
            }
        };
        self.second.1 = self.second.1.saturating_add(1);
        let is_second_usable = self.second.1 <= REUSE_FRAMES && corner_turn_rad(self.second.0, axes) < REUSE_RAD;
        let mut shadow_passes = Vec::new();
        for index in first..CASCADES {
            let is_stale = |old: Cascade| match index {
                0 => true,
                1 => {
                    !is_second_usable
                        || old.camera.distance(camera) > REUSE_M.into()
                        || old.staleness(camera, to_light) > 1.0
                }
                _ => old.staleness(camera, to_light) > 1.0,
            };
            if self.drawn[index].is_none_or(is_stale) {
                if index == 1 {
                    self.second = (axes, 1);
                }
                let cascade = self.drawn[index].insert(fresh(index));
                shadow_passes.push(shadow_pass(index, cascade, self.layers[index], [[0; 2], [size; 2]]));
                self.pending.take_if(|pending| pending.index == index);
            }
        }
        if first > FIRST_FAR_CASCADE || shadow_passes.iter().any(|shadow_pass| shadow_pass.cascade >= FIRST_FAR_CASCADE)
        {
            return shadow_passes;
        }

        let index = if self.last_refreshed == FIRST_FAR_CASCADE { FIRST_FAR_CASCADE + 1 } else { FIRST_FAR_CASCADE };
        let is_due = |old: &Cascade| old.staleness(camera, to_light) > REFRESH_FRACTION;
        let has_due = self.drawn[FIRST_FAR_CASCADE..].iter().flatten().any(is_due);
        if self.pending.is_none() && !has_due && self.idle_frames < REFRESH_FRAMES {
            self.idle_frames += 1;
            return shadow_passes;
        }
        self.idle_frames = 0;
        let pending =
            self.pending.get_or_insert_with(|| PendingCascade { index, cascade: fresh(index), parts_done: 0 });
        let [columns, rows] = PARTS;
        let column = pending.parts_done % columns;
        let row = pending.parts_done / columns;
        let corner = |step: u32| [(column + step) * size / columns, (row + step) * size / rows];
        shadow_passes.push(shadow_pass(
            pending.index,
            &pending.cascade,
            self.layers[LAYERS - 1],
            [corner(0), corner(1)],
        ));
        pending.parts_done += 1;
        if let Some(done) = self.pending.take_if(|pending| pending.parts_done == columns * rows) {
            self.drawn[done.index] = Some(done.cascade);
            self.layers.swap(done.index, LAYERS - 1);
            self.last_refreshed = done.index;
        }
        shadow_passes
    }

    /// Binds a pass's layer, restricts drawing to its rectangle with the scissor test, and clears that rectangle.
    pub fn begin_pass(&self, gl: &glow::Context, shadow_pass: &ShadowPass) {
        self.bind_layer(gl, shadow_pass.layer);
        let [[left, bottom], [right, top]] = shadow_pass.rectangle.map(|corner| corner.map(|texel| texel as i32));
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.scissor(left, bottom, right - left, top - bottom);
            gl.depth_mask(true);
            gl.clear(glow::DEPTH_BUFFER_BIT);
        }
    }

    pub fn bind_layer(&self, gl: &glow::Context, layer: usize) {
        let Some(ShadowMaps { texture, framebuffer, size }) = self.maps else { return };
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
            gl.framebuffer_texture_layer(glow::FRAMEBUFFER, glow::DEPTH_ATTACHMENT, Some(texture), 0, layer as i32);
            gl.viewport(0, 0, size as i32, size as i32);
            gl.enable(glow::SCISSOR_TEST);
        }
    }

    /// For each cascade, the transform from positions relative to `camera` to the cascade's clip space.
    pub fn matrices(&self, camera: DVec3) -> [Mat4; CASCADES] {
        self.drawn.map(|cascade| cascade.map_or(Mat4::IDENTITY, |cascade| cascade.to_clip_from(camera)))
    }

    /// The radius with which each cascade was drawn, or 0 if it has not been drawn.
    pub fn radii_m(&self) -> [f32; CASCADES] {
        std::array::from_fn(|index| self.drawn[index].map_or(0.0, |cascade| cascade.radius_m))
    }

    pub fn layers(&self) -> [f32; CASCADES] {
        std::array::from_fn(|index| self.layers[index] as f32)
    }
}

impl ShadowMaps {
    fn new(gl: &glow::Context, size: u32) -> Result<Self> {
        let side = size as i32;
        let layers = LAYERS as i32;
        let format = glow::DEPTH_COMPONENT24 as i32;
        let no_data = glow::PixelUnpackData::Slice(None);
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let texture = gl.create_texture().map_err(gl_error)?;
            gl.bind_texture(TARGET, Some(texture));
            gl.tex_image_3d(
                TARGET,
                0,
                format,
                side,
                side,
                layers,
                0,
                glow::DEPTH_COMPONENT,
                glow::UNSIGNED_INT,
                no_data,
            );
            set_sampling(gl, TARGET, glow::LINEAR, glow::CLAMP_TO_EDGE);
            gl.tex_parameter_i32(TARGET, glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE as i32);
            let framebuffer = gl.create_framebuffer().map_err(gl_error)?;
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
            gl.draw_buffer(glow::NONE);
            gl.read_buffer(glow::NONE);
            Ok(Self { texture, framebuffer, size })
        }
    }
}
