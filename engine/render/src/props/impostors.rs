//! Bakes impostors: images of each plant from five elevations. A quad with one of these images replaces thousands of
//! triangles.

use super::library::{ModelLibrary, draw_instances};
use crate::frame::Drawn;
use crate::gl_util::{gl_error, set_sampling};
use crate::programs::{Program, Uniform, Value};
use glam::Mat4;
use glow::HasContext;
use std::f32::consts::FRAC_PI_2;
use thalweg_assets::models::{IMPOSTOR_MODELS, ImpostorBounds, ModelLod, ModelVariant};
use thalweg_error::Result;
use thalweg_landforms::Model;

/// The side of one image, in texels.
pub const IMAGE_PX: i32 = 128;
/// A layer has a column of images for each elevation, from horizontal to straight down, and a row for each model
/// variant. `impostor.vert.glsl` repeats this layout.
const ELEVATIONS: i32 = 5;
const VARIANTS: i32 = ModelVariant::ALL.len() as i32;
/// The last mipmap level. Smaller levels would mix neighbouring images.
const LAST_MIPMAP: i32 = 5;
const LAYERS_PER_MODEL: usize = 2;
const TARGET: u32 = glow::TEXTURE_2D_ARRAY;

/// A set of impostors, which is baked from one LOD of the models.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ImpostorSet {
    Smooth,
    Faceted,
}

impl ImpostorSet {
    const ALL: [Self; 2] = [Self::Smooth, Self::Faceted];

    fn lod(self) -> ModelLod {
        if self == Self::Smooth { ModelLod::Full } else { ModelLod::LowPoly }
    }

    fn first_layer(self) -> usize {
        self as usize * IMPOSTOR_MODELS * LAYERS_PER_MODEL
    }
}

/// Every view of a model, as the column and the row of its image.
fn views() -> impl Iterator<Item = [i32; 2]> {
    (0..VARIANTS).flat_map(|variant| (0..ELEVATIONS).map(move |elevation| [elevation, variant]))
}

fn elevation_rad(column: i32) -> f32 {
    FRAC_PI_2 * column as f32 / (ELEVATIONS - 1) as f32
}

fn bounds_of(library: &ModelLibrary, model: Model, lod: ModelLod) -> ImpostorBounds {
    let elevations_rad: Vec<f32> = (0..ELEVATIONS).map(elevation_rad).collect();
    ImpostorBounds::around(|| library.vertices(model, lod).flatten().map(|vertex| vertex.position), &elevations_rad)
}

/// The bounds of every model in every set of impostors.
pub struct Framing([[ImpostorBounds; IMPOSTOR_MODELS]; ImpostorSet::ALL.len()]);

impl Framing {
    pub fn of(library: &ModelLibrary) -> Self {
        Self(
            ImpostorSet::ALL.map(|impostor_set| {
                std::array::from_fn(|model| bounds_of(library, Model::ALL[model], impostor_set.lod()))
            }),
        )
    }
}

pub struct Impostors {
    pub texture: glow::Texture,
    framing: Framing,
    /// While some images are still to be baked: their target, and the number of models that are done, over all sets.
    baking: Option<(BakeTarget, usize)>,
}

impl Impostors {
    pub fn new(gl: &glow::Context, framing: Framing) -> Result<Self> {
        let target = BakeTarget::new(gl)?;
        Ok(Self { texture: target.texture, framing, baking: Some((target, 0)) })
    }

    pub fn is_baked(&self) -> bool {
        self.baking.is_none()
    }

    /// Renders the images of one more model. The library's vertex array must be bound.
    pub fn bake_next(&mut self, gl: &glow::Context, program: &Program, library: &ModelLibrary, drawn: &mut Drawn) {
        let Some((target, done)) = self.baking.take() else { return };
        let Some(&impostor_set) = ImpostorSet::ALL.get(done / IMPOSTOR_MODELS) else { return target.finish(gl) };
        let model = Model::ALL[done % IMPOSTOR_MODELS];
        let bounds = self.framing.0[impostor_set as usize][model as usize];
        let indices = library.range(model, impostor_set.lod());
        program.begin(gl, Mat4::IDENTITY);
        program.set(gl, Uniform::IsFaceted, Value::Int((impostor_set == ImpostorSet::Faceted).into()));
        target.clear_layers(gl, impostor_set.first_layer() + LAYERS_PER_MODEL * model as usize);
        for [column, row] in views() {
            // SAFETY: see the note in `lib.rs`.
            unsafe { gl.viewport(column * IMAGE_PX, row * IMAGE_PX, IMAGE_PX, IMAGE_PX) };
            program.set(gl, Uniform::ToClip, Value::Matrix(bounds.to_clip(elevation_rad(column))));
            program.set(gl, Uniform::ModelVariant, Value::Int(row as usize));
            program.set(gl, Uniform::ModelView, Value::Matrix(bounds.to_viewer(elevation_rad(column))));
            draw_instances(gl, &indices, 1);
            drawn.count(indices.len());
        }
        self.baking = Some((target, done + 1));
    }

    pub fn set_uniforms(&self, gl: &glow::Context, program: &Program, impostor_set: ImpostorSet) {
        program.set(
            gl,
            Uniform::ImpostorBounds,
            Value::Rows(bytemuck::cast_slice(&self.framing.0[impostor_set as usize])),
        );
        program.set(gl, Uniform::FirstLayer, Value::Int(impostor_set.first_layer()));
    }
}

/// The impostor texture, with the framebuffer that draws into it during the bake.
struct BakeTarget {
    texture: glow::Texture,
    framebuffer: glow::Framebuffer,
    depth: glow::Renderbuffer,
}

impl BakeTarget {
    const ATTACHMENTS: [u32; LAYERS_PER_MODEL] = [glow::COLOR_ATTACHMENT0, glow::COLOR_ATTACHMENT1];

    fn new(gl: &glow::Context) -> Result<Self> {
        let width = ELEVATIONS * IMAGE_PX;
        let height = VARIANTS * IMAGE_PX;
        let layers = (ImpostorSet::ALL.len() * IMPOSTOR_MODELS * LAYERS_PER_MODEL) as i32;
        let format = glow::RGBA8 as i32;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let texture = gl.create_texture().map_err(gl_error)?;
            gl.bind_texture(TARGET, Some(texture));
            set_sampling(gl, TARGET, glow::LINEAR_MIPMAP_LINEAR, glow::CLAMP_TO_EDGE);
            gl.tex_parameter_i32(TARGET, glow::TEXTURE_MAX_LEVEL, LAST_MIPMAP);
            for level in 0..=LAST_MIPMAP {
                let [width, height] = [width, height].map(|side| side >> level);
                let no_data = glow::PixelUnpackData::Slice(None);
                gl.tex_image_3d(
                    TARGET,
                    level,
                    format,
                    width,
                    height,
                    layers,
                    0,
                    glow::RGBA,
                    glow::UNSIGNED_BYTE,
                    no_data,
                );
            }
            let depth = gl.create_renderbuffer().map_err(gl_error)?;
            gl.bind_renderbuffer(glow::RENDERBUFFER, Some(depth));
            gl.renderbuffer_storage(glow::RENDERBUFFER, glow::DEPTH_COMPONENT24, width, height);
            let framebuffer = gl.create_framebuffer().map_err(gl_error)?;
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
            gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::DEPTH_ATTACHMENT, glow::RENDERBUFFER, Some(depth));
            gl.draw_buffers(&Self::ATTACHMENTS);
            Ok(Self { texture, framebuffer, depth })
        }
    }

    /// Attaches one model's layers, starting at `first`, as the ones to draw into, and clears them.
    fn clear_layers(&self, gl: &glow::Context, first: usize) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.framebuffer));
            for (layer, attachment) in (first as i32..).zip(Self::ATTACHMENTS) {
                gl.framebuffer_texture_layer(glow::FRAMEBUFFER, attachment, Some(self.texture), 0, layer);
            }
            (0..LAYERS_PER_MODEL as u32).for_each(|buffer| gl.clear_buffer_f32_slice(glow::COLOR, buffer, &[0.0; 4]));
            gl.clear(glow::DEPTH_BUFFER_BIT);
        }
    }

    /// Makes the texture's mipmaps, and deletes the rest.
    fn finish(self, gl: &glow::Context) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.delete_framebuffer(self.framebuffer);
            gl.delete_renderbuffer(self.depth);
            gl.bind_texture(TARGET, Some(self.texture));
            gl.generate_mipmap(TARGET);
        }
    }
}
