//! Cascaded shadow maps: squares of growing size around the camera, as the light sees them.

use crate::calls::{failed, set_sampling};
use glam::{DMat3, DVec3, Mat3, Mat4, Vec3};
use glow::HasContext;
use thalweg_config::settings::Shadows;
use thalweg_error::Result;

/// Half the width of each cascade.
pub(super) const RADII_M: [f32; 4] = [34.0, 240.0, 1900.0, 15_000.0];
/// Cascades from this one on show only terrain. They change slowly, and take turns to be redrawn.
pub(super) const FIRST_MOUNTAIN: usize = 2;

/// The place of `u_shadows` among the samplers in `programs.rs`.
const SHADOW_UNIT: u32 = 4;

pub(super) fn first_cascade(shadows: Shadows) -> usize {
    if shadows == Shadows::All { 0 } else { FIRST_MOUNTAIN }
}

/// A cascade as it was last drawn.
#[derive(Debug, Clone, Copy, Default)]
struct Cascade {
    to_clip: Mat4,
    camera: DVec3,
}

#[derive(Default)]
pub(super) struct Cascades {
    storage: Option<(glow::Texture, glow::Framebuffer, u32)>,
    drawn: [Option<Cascade>; RADII_M.len()],
    frame: usize,
}

impl Cascades {
    /// Binds the maps' framebuffer, and returns the cascades from `first` on that are due this frame.
    pub fn begin(&mut self, gl: &glow::Context, size: u32, first: usize, camera: DVec3) -> Result<Vec<usize>> {
        let kind = glow::TEXTURE_2D_ARRAY;
        let side = size as i32;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            if let Some((texture, framebuffer, _)) = self.storage.take_if(|(.., old)| *old != size) {
                gl.delete_texture(texture);
                gl.delete_framebuffer(framebuffer);
            }
            if self.storage.is_none() {
                let texture = gl.create_texture().map_err(failed)?;
                let nothing = glow::PixelUnpackData::Slice(None);
                gl.active_texture(glow::TEXTURE0 + SHADOW_UNIT);
                gl.bind_texture(kind, Some(texture));
                let format = glow::DEPTH_COMPONENT24 as i32;
                let layers = RADII_M.len() as i32;
                gl.tex_image_3d(
                    kind,
                    0,
                    format,
                    side,
                    side,
                    layers,
                    0,
                    glow::DEPTH_COMPONENT,
                    glow::UNSIGNED_INT,
                    nothing,
                );
                set_sampling(gl, kind, glow::LINEAR, glow::CLAMP_TO_EDGE);
                gl.tex_parameter_i32(kind, glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE as i32);
                gl.active_texture(glow::TEXTURE0);
                self.storage = Some((texture, gl.create_framebuffer().map_err(failed)?, size));
                self.drawn = Default::default();
            }
            gl.bind_framebuffer(glow::FRAMEBUFFER, self.storage.map(|(_, framebuffer, _)| framebuffer));
            gl.draw_buffer(glow::NONE);
            gl.read_buffer(glow::NONE);
            gl.viewport(0, 0, side, side);
        }
        self.frame += 1;
        let stale = |index: usize| {
            self.drawn[index].is_none_or(|old| old.camera.distance(camera) > 0.1 * f64::from(RADII_M[index]))
        };
        Ok((first..RADII_M.len())
            .filter(|index| *index < FIRST_MOUNTAIN || self.frame % 4 == index * 2 % 4 || stale(*index))
            .collect())
    }

    /// Clears one cascade for drawing, and returns its matrix.
    pub fn target(&mut self, gl: &glow::Context, index: usize, camera: DVec3, to_light: Vec3) -> Mat4 {
        let Some((texture, _, size)) = self.storage else { return Mat4::IDENTITY };
        // The light turns in small steps and the map moves by whole texels, so that shadows do not crawl.
        let back = (to_light.as_dvec3() * 700.0).round().normalize_or(DVec3::Y);
        let right = DVec3::Y.cross(back).normalize_or(DVec3::X);
        let turn = DMat3::from_cols(right, back.cross(right), back).transpose();
        let radius_m = RADII_M[index];
        let depth_m = 4000.0 + 2.0 * RADII_M[index];
        let slip = (turn * camera % (2.0 * f64::from(radius_m) / f64::from(size))).as_vec3();
        let project = glam::camera::rh::proj::opengl::orthographic(
            -radius_m,
            radius_m,
            -radius_m,
            radius_m,
            -depth_m,
            1.5 * radius_m,
        );
        let to_clip = project
            * Mat4::from_translation(slip)
            * Mat4::from_mat3(Mat3::from_cols_array(&turn.to_cols_array().map(|part| part as f32)));
        self.drawn[index] = Some(Cascade { to_clip, camera });
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.framebuffer_texture_layer(glow::FRAMEBUFFER, glow::DEPTH_ATTACHMENT, Some(texture), 0, index as i32);
            gl.clear(glow::DEPTH_BUFFER_BIT);
        }
        to_clip
    }

    /// From positions relative to `camera` to each map.
    pub fn matrices(&self, camera: DVec3) -> [Mat4; RADII_M.len()] {
        self.drawn.map(|cascade| {
            cascade.map_or(Mat4::IDENTITY, |old| old.to_clip * Mat4::from_translation((camera - old.camera).as_vec3()))
        })
    }
}
