//! Builds every LOD of every model into one list of vertices and one of indices, and uploads them.

use crate::culling::Margin;
use crate::gl_util::gl_error;
use glam::{Vec3, Vec3Swizzles};
use glow::HasContext;
use std::ops::Range;
use thalweg_assets::models::{self, ModelBuilder, ModelLod, ModelVariant, ModelVertex, Shape};
use thalweg_error::Result;
use thalweg_landforms::Model;

/// The location of the instance attribute that holds a prop's ID.
pub const PROP_ATTRIBUTE: u32 = 2 * VERTEX_ATTRIBUTES;
/// The number of vertex attributes for each model variant.
const VERTEX_ATTRIBUTES: u32 = 4;
/// How far spray drifts from its source. This must cover the motion in `spray.vert.glsl`.
const SPRAY_EXTENT: Margin = Margin { below_m: 2.0, beside_m: 6.0, above_m: 7.0 };

/// How far a vertex extends from its model's origin. The wind moves a vertex by less than twice its sway.
fn extent_of(vertex: ModelVertex) -> Margin {
    let position: Vec3 = vertex.position.truncate();
    Margin { below_m: -position.y, beside_m: position.xz().length() + 2.0 * vertex.position.w, above_m: position.y }
}

pub struct ModelLibrary {
    /// Each vertex in both model variants.
    vertices: Vec<[ModelVertex; 2]>,
    indices: Vec<u32>,
    /// The range of `indices` for each model and LOD.
    ranges: Vec<[Range<usize>; ModelLod::ALL.len()]>,
    /// The range of `indices` for each shape that figures are made of.
    pub shapes: [Range<usize>; Shape::ALL.len()],
    /// How far each model extends from its origin at scale 1, over all of its LODs.
    pub extents: [Margin; Model::ALL.len()],
}

impl ModelLibrary {
    pub fn build() -> Self {
        let [(first, ranges, shapes), (second, ..)] = ModelVariant::ALL.map(|variant| {
            let mut builder = ModelBuilder::new(variant);
            let mut lods =
                |model: &Model| ModelLod::ALL.map(|lod| builder.record(|builder| models::build(builder, *model, lod)));
            let ranges = Model::ALL.iter().map(&mut lods).collect();
            let shapes = Shape::ALL.map(|shape| builder.record(|builder| shape.build(builder)));
            (builder, ranges, shapes)
        });
        assert_eq!(first.vertices.len(), second.vertices.len(), "the species have different triangles");
        let vertices: Vec<[ModelVertex; 2]> = first.vertices.into_iter().zip(second.vertices).map(Into::into).collect();
        let indices = first.indices;
        let mut library = Self { vertices, indices, ranges, shapes, extents: Default::default() };
        for &model in Model::ALL {
            let vertices = ModelLod::ALL.into_iter().flat_map(|lod| library.vertices(model, lod)).flatten();
            library.extents[model as usize] = vertices.map(extent_of).fold(Margin::default(), Margin::max);
        }
        library.extents[Model::Spray as usize] = SPRAY_EXTENT;
        library
    }

    /// Uploads all models, and returns the vertex array that draws them.
    pub fn upload(&self, gl: &glow::Context) -> Result<glow::VertexArray> {
        upload(gl, &self.vertices, &self.indices)
    }

    pub fn range(&self, model: Model, lod: ModelLod) -> Range<usize> {
        self.ranges[model as usize][lod as usize].clone()
    }

    /// The vertices of one LOD of a model, three for each triangle, and each in both variants.
    pub fn vertices(&self, model: Model, lod: ModelLod) -> impl Iterator<Item = [ModelVertex; 2]> {
        self.indices[self.range(model, lod)].iter().map(|index| self.vertices[*index as usize])
    }
}

/// Draws instances of a range of indices. The library's vertex array must be bound.
pub fn draw_instances(gl: &glow::Context, indices: &Range<usize>, instances: usize) {
    let offset = (indices.start * size_of::<u32>()) as i32;
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        gl.draw_elements_instanced(glow::TRIANGLES, indices.len() as i32, glow::UNSIGNED_INT, offset, instances as i32);
    }
}

fn upload(gl: &glow::Context, vertices: &[[ModelVertex; 2]], indices: &[u32]) -> Result<glow::VertexArray> {
    let stride = size_of::<[ModelVertex; 2]>() as i32;
    let buffers = [
        (glow::ARRAY_BUFFER, bytemuck::cast_slice(vertices)),
        (glow::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(indices)),
    ];
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        let vao = gl.create_vertex_array().map_err(gl_error)?;
        gl.bind_vertex_array(Some(vao));
        for (target, bytes) in buffers {
            gl.bind_buffer(target, Some(gl.create_buffer().map_err(gl_error)?));
            gl.buffer_data_u8_slice(target, bytes, glow::STATIC_DRAW);
        }
        for attribute in 0..PROP_ATTRIBUTE {
            gl.vertex_attrib_pointer_f32(attribute, 4, glow::FLOAT, false, stride, 16 * attribute as i32);
            gl.enable_vertex_attrib_array(attribute);
        }
        gl.enable_vertex_attrib_array(PROP_ATTRIBUTE);
        gl.vertex_attrib_divisor(PROP_ATTRIBUTE, 1);
        gl.bind_vertex_array(None);
        Ok(vao)
    }
}
