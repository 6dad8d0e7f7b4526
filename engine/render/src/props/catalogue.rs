//! Every model in every finish, on the GPU.

use crate::calls::failed;
use crate::culling::Margin;
use glam::{Vec3, Vec3Swizzles};
use glow::HasContext;
use std::ops::Range;
use thalweg_assets::models::{self, Builder, Corner, Finish, Shape, Species};
use thalweg_error::Result;
use thalweg_landforms::Model;

/// The attribute that gives each instance its prop's number.
pub const PROP_ATTRIBUTE: u32 = 2 * CORNER_ATTRIBUTES;
/// For each species.
const CORNER_ATTRIBUTES: u32 = 4;
/// How far spray drifts, as `spray.vert.glsl` has it.
const SPRAY_REACH: Margin = Margin { below_m: 2.0, beside_m: 6.0, above_m: 7.0 };

/// The wind moves a corner by less than twice its sway.
fn reach_of(corner: Corner) -> Margin {
    let at: Vec3 = corner.position.truncate();
    Margin { below_m: -at.y, beside_m: at.xz().length() + 2.0 * corner.position.w, above_m: at.y }
}

pub struct Catalogue {
    pub vertices: glow::VertexArray,
    /// For each species.
    corners: Vec<[Corner; 2]>,
    indices: Vec<u32>,
    /// Of the indices, by model and finish.
    ranges: Vec<[Range<usize>; Finish::ALL.len()]>,
    /// What figures are made of.
    pub shapes: [Range<usize>; Shape::ALL.len()],
    /// How far each model reaches from its foot, at scale 1 and in any finish.
    pub reaches: [Margin; Model::ALL.len()],
}

impl Catalogue {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let [(first, ranges, shapes), (second, ..)] = Species::ALL.map(|species| {
            let mut builder = Builder::new(species);
            let mut finishes = |model: &Model| {
                Finish::ALL.map(|finish| builder.record(|builder| models::build(builder, *model, finish)))
            };
            let ranges = Model::ALL.iter().map(&mut finishes).collect();
            let shapes = Shape::ALL.map(|shape| builder.record(|builder| shape.build(builder)));
            (builder, ranges, shapes)
        });
        assert_eq!(first.corners.len(), second.corners.len(), "the species have different triangles");
        let corners: Vec<[Corner; 2]> = first.corners.into_iter().zip(second.corners).map(Into::into).collect();
        let indices = first.indices;
        let vertices = upload(gl, &corners, &indices)?;
        let mut catalogue = Self { vertices, corners, indices, ranges, shapes, reaches: Default::default() };
        for &model in Model::ALL {
            let corners = Finish::ALL.into_iter().flat_map(|finish| catalogue.corners(model, finish)).flatten();
            catalogue.reaches[model as usize] = corners.map(reach_of).fold(Margin::default(), Margin::max);
        }
        catalogue.reaches[Model::Spray as usize] = SPRAY_REACH;
        Ok(catalogue)
    }

    pub fn range(&self, model: Model, finish: Finish) -> Range<usize> {
        self.ranges[model as usize][finish as usize].clone()
    }

    /// Three to a triangle.
    pub fn corners(&self, model: Model, finish: Finish) -> impl Iterator<Item = [Corner; 2]> {
        self.indices[self.range(model, finish)].iter().map(|index| self.corners[*index as usize])
    }
}

/// From the bound catalogue.
pub fn draw_instances(gl: &glow::Context, indices: &Range<usize>, instances: usize) {
    let offset = (indices.start * size_of::<u32>()) as i32;
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        gl.draw_elements_instanced(glow::TRIANGLES, indices.len() as i32, glow::UNSIGNED_INT, offset, instances as i32);
    }
}

fn upload(gl: &glow::Context, corners: &[[Corner; 2]], indices: &[u32]) -> Result<glow::VertexArray> {
    let stride = size_of::<[Corner; 2]>() as i32;
    let buffers = [
        (glow::ARRAY_BUFFER, bytemuck::cast_slice(corners)),
        (glow::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(indices)),
    ];
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        let vertices = gl.create_vertex_array().map_err(failed)?;
        gl.bind_vertex_array(Some(vertices));
        for (kind, bytes) in buffers {
            gl.bind_buffer(kind, Some(gl.create_buffer().map_err(failed)?));
            gl.buffer_data_u8_slice(kind, bytes, glow::STATIC_DRAW);
        }
        for attribute in 0..PROP_ATTRIBUTE {
            gl.vertex_attrib_pointer_f32(attribute, 4, glow::FLOAT, false, stride, 16 * attribute as i32);
            gl.enable_vertex_attrib_array(attribute);
        }
        gl.vertex_attrib_divisor(PROP_ATTRIBUTE, 1);
        gl.bind_vertex_array(None);
        Ok(vertices)
    }
}
