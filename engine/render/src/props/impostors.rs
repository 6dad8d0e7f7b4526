//! Pictures of the plants from five elevations. Two triangles with one of them stand for thousands (an impostor).

use super::catalogue::{Catalogue, draw_instances};
use crate::calls::{failed, set_sampling};
use crate::frame::Drawn;
use crate::programs::{Kind, Program, Uniform, Value, Variant};
use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec2, Vec3};
use glow::HasContext;
use std::f32::consts::FRAC_PI_2;
use thalweg_assets::models::{Finish, Species};
use thalweg_error::Result;
use thalweg_kernels::math::extremes;
use thalweg_landforms::Model;

/// The side of one picture.
pub const PICTURE_PX: i32 = 128;
/// From level to straight down, and a row for each species, as `impostor.vert.glsl` knows.
const ELEVATIONS: i32 = 5;
const SPECIES: i32 = Species::ALL.len() as i32;
/// Smaller mipmaps would mix neighbouring pictures.
const LAST_MIPMAP: i32 = 5;
/// The room around a plant, as a factor on its size.
const MARGIN: f32 = 1.04;
/// The first so many have pictures. A card cannot lie in a slope as a boulder must.
pub const MODELS: usize = Model::Boulder as usize;
const LAYERS_PER_MODEL: usize = 2;
const KIND: u32 = glow::TEXTURE_2D_ARRAY;

pub fn has_picture(model: Model) -> bool {
    (model as usize) < MODELS
}

/// Which models the pictures show.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Album {
    Smooth,
    Faceted,
}

impl Album {
    const ALL: [Self; 2] = [Self::Smooth, Self::Faceted];

    fn finish(self) -> Finish {
        if self == Self::Smooth { Finish::Full } else { Finish::Plain }
    }

    fn first_layer(self) -> usize {
        self as usize * MODELS * LAYERS_PER_MODEL
    }
}

/// What frames a model's pictures.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Envelope {
    middle_m: f32,
    radius_m: f32,
    half_height_m: f32,
    /// How far the wind moves its top.
    sway_m: f32,
}

/// The directions, as the column and the row of their picture.
fn views() -> impl Iterator<Item = [i32; 2]> {
    (0..SPECIES).flat_map(|species| (0..ELEVATIONS).map(move |elevation| [elevation, species]))
}

fn elevation_rad(column: i32) -> f32 {
    FRAC_PI_2 * column as f32 / (ELEVATIONS - 1) as f32
}

impl Envelope {
    fn of(catalogue: &Catalogue, model: Model, finish: Finish) -> Self {
        let positions = || catalogue.corners(model, finish).flatten().map(|corner| corner.position);
        let [low_m, high_m] = extremes(positions().map(|position| position.y));
        let mut envelope = Self {
            middle_m: low_m.midpoint(high_m),
            radius_m: positions().map(|position| position.x.abs().max(position.z.abs())).fold(0.0, f32::max),
            half_height_m: (high_m - low_m) / 2.0,
            sway_m: positions().map(|position| position.w).fold(0.0, f32::max),
        };
        // A plant is no ellipsoid, so grow it until nothing sticks out of any picture.
        let overflow = |view: [i32; 2]| {
            let to_viewer = envelope.to_viewer(view);
            let half_size = envelope.half_size(view);
            positions()
                .map(move |at| (to_viewer.transform_point3(at.truncate()).truncate() / half_size).abs().max_element())
        };
        let growth = MARGIN * views().take(ELEVATIONS as usize).flat_map(overflow).fold(1.0, f32::max);
        envelope.radius_m *= growth;
        envelope.half_height_m *= growth;
        envelope
    }

    /// From the model to the viewer's right, up and back.
    fn to_viewer(self, [column, _]: [i32; 2]) -> Mat4 {
        Mat4::from_rotation_x(elevation_rad(column)) * Mat4::from_translation(Vec3::NEG_Y * self.middle_m)
    }

    /// That of the ellipsoid's outline.
    fn half_size(&self, [column, _]: [i32; 2]) -> Vec2 {
        let (sin, cos) = elevation_rad(column).sin_cos();
        Vec2::new(self.radius_m, (self.half_height_m * cos).hypot(self.radius_m * sin))
    }

    fn to_clip(self, view: [i32; 2]) -> Mat4 {
        Mat4::from_scale(self.half_size(view).extend(-self.radius_m.max(self.half_height_m)).recip())
    }
}

pub struct Impostors {
    pub texture: glow::Texture,
    envelopes: [[Envelope; MODELS]; Album::ALL.len()],
}

impl Impostors {
    /// Takes some milliseconds, so it is done while loading.
    pub fn bake(gl: &glow::Context, catalogue: &Catalogue, drawn: &mut Drawn) -> Result<Self> {
        let mut program = Program::new(gl, Kind::Bake, Kind::Bake.sources(Variant::PLAIN))?;
        while !program.is_finished() {
            program.step(gl)?;
        }
        let envelopes = Album::ALL
            .map(|album| std::array::from_fn(|model| Envelope::of(catalogue, Model::ALL[model], album.finish())));
        let easel = BakeTarget::new(gl)?;
        program.begin(gl, Mat4::IDENTITY);
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_vertex_array(Some(catalogue.vertices)) };
        for (album, envelopes) in Album::ALL.into_iter().zip(&envelopes) {
            program.set(gl, Uniform::IsFaceted, Value::Int((album == Album::Faceted).into()));
            for (&model, envelope) in Model::ALL.iter().zip(envelopes) {
                easel.clear_layers(gl, album.first_layer() + LAYERS_PER_MODEL * model as usize);
                let indices = catalogue.range(model, album.finish());
                for view @ [column, row] in views() {
                    // SAFETY: as above.
                    unsafe { gl.viewport(column * PICTURE_PX, row * PICTURE_PX, PICTURE_PX, PICTURE_PX) };
                    program.set(gl, Uniform::ToClip, Value::Matrix(envelope.to_clip(view)));
                    program.set(gl, Uniform::Species, Value::Int(row as usize));
                    program.set(gl, Uniform::Part, Value::Matrix(envelope.to_viewer(view)));
                    draw_instances(gl, &indices, 1);
                    drawn.count(indices.len());
                }
            }
        }
        program.delete(gl);
        Ok(Self { texture: easel.finish(gl), envelopes })
    }

    pub fn show(&self, gl: &glow::Context, program: &Program, album: Album) {
        program.set(gl, Uniform::Envelopes, Value::Rows(bytemuck::cast_slice(&self.envelopes[album as usize])));
        program.set(gl, Uniform::FirstLayer, Value::Int(album.first_layer()));
    }
}

/// The texture while it is drawn to.
struct BakeTarget {
    texture: glow::Texture,
    framebuffer: glow::Framebuffer,
    depth: glow::Renderbuffer,
}

impl BakeTarget {
    const ATTACHMENTS: [u32; LAYERS_PER_MODEL] = [glow::COLOR_ATTACHMENT0, glow::COLOR_ATTACHMENT1];

    fn new(gl: &glow::Context) -> Result<Self> {
        let width = ELEVATIONS * PICTURE_PX;
        let height = SPECIES * PICTURE_PX;
        let layers = (Album::ALL.len() * MODELS * LAYERS_PER_MODEL) as i32;
        let format = glow::RGBA8 as i32;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let texture = gl.create_texture().map_err(failed)?;
            gl.bind_texture(KIND, Some(texture));
            set_sampling(gl, KIND, glow::LINEAR_MIPMAP_LINEAR, glow::CLAMP_TO_EDGE);
            gl.tex_parameter_i32(KIND, glow::TEXTURE_MAX_LEVEL, LAST_MIPMAP);
            for level in 0..=LAST_MIPMAP {
                let [width, height] = [width, height].map(|side| side >> level);
                let nothing = glow::PixelUnpackData::Slice(None);
                gl.tex_image_3d(
                    KIND,
                    level,
                    format,
                    width,
                    height,
                    layers,
                    0,
                    glow::RGBA,
                    glow::UNSIGNED_BYTE,
                    nothing,
                );
            }
            let depth = gl.create_renderbuffer().map_err(failed)?;
            gl.bind_renderbuffer(glow::RENDERBUFFER, Some(depth));
            gl.renderbuffer_storage(glow::RENDERBUFFER, glow::DEPTH_COMPONENT24, width, height);
            let framebuffer = gl.create_framebuffer().map_err(failed)?;
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
            gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::DEPTH_ATTACHMENT, glow::RENDERBUFFER, Some(depth));
            gl.draw_buffers(&Self::ATTACHMENTS);
            Ok(Self { texture, framebuffer, depth })
        }
    }

    /// They are then the ones that are drawn to.
    fn clear_layers(&self, gl: &glow::Context, first: usize) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            for (layer, attachment) in (first as i32..).zip(Self::ATTACHMENTS) {
                gl.framebuffer_texture_layer(glow::FRAMEBUFFER, attachment, Some(self.texture), 0, layer);
            }
            (0..LAYERS_PER_MODEL as u32).for_each(|buffer| gl.clear_buffer_f32_slice(glow::COLOR, buffer, &[0.0; 4]));
            gl.clear(glow::DEPTH_BUFFER_BIT);
        }
    }

    fn finish(self, gl: &glow::Context) -> glow::Texture {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.delete_framebuffer(self.framebuffer);
            gl.delete_renderbuffer(self.depth);
            gl.generate_mipmap(KIND);
        }
        self.texture
    }
}
