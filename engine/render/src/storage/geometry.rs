//! Geometry pages: GL buffers that each hold the vertices, props and indices of many chunks.

use super::pages::PAGE_BYTES;
use super::pages::{Allocation, AllocationRequest};
use crate::gl_util::write_unsynchronised;
use glow::HasContext;
use std::mem::offset_of;
use thalweg_stages::mesh::{ChunkMesh, Layout, Vertex};
use thalweg_stages::surface::prop::Prop;

/// The number of bits in a prop's address within its page. `prop.glsl` repeats this value.
pub const ADDRESS_BITS: u32 = (PAGE_BYTES / size_of::<Prop>()).ilog2();
/// The unit of allocation: the smallest size that is a whole number of vertices and also of props.
const UNIT_BYTES: usize = 96;
const _: () = assert!(UNIT_BYTES.is_multiple_of(size_of::<Vertex>()) && UNIT_BYTES.is_multiple_of(size_of::<Prop>()));

/// One buffer, with a vertex array to read its vertices and indices, and a buffer texture to read its props.
#[derive(Clone, Copy)]
pub struct GeometryPage {
    buffer: glow::Buffer,
    pub vao: glow::VertexArray,
    pub props: glow::Texture,
}

impl GeometryPage {
    pub const OBJECTS: usize = 3;

    /// Creates a page, and returns it with its capacity in allocation units.
    pub fn create(gl: &glow::Context) -> Option<(Self, u32)> {
        let stride = size_of::<Vertex>() as i32;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let buffer = gl.create_buffer().ok()?;
            let vao = gl.create_vertex_array().ok()?;
            let props = gl.create_texture().ok()?;
            gl.bind_vertex_array(Some(vao));
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(buffer));
            gl.buffer_data_size(glow::ARRAY_BUFFER, PAGE_BYTES as i32, glow::DYNAMIC_DRAW);
            gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(buffer));
            gl.vertex_attrib_pointer_i32(0, 4, glow::UNSIGNED_BYTE, stride, 0);
            gl.vertex_attrib_pointer_f32(1, 2, glow::FLOAT, false, stride, offset_of!(Vertex, height) as i32);
            (0..2).for_each(|attribute| gl.enable_vertex_attrib_array(attribute));
            gl.bind_vertex_array(None);
            gl.bind_texture(glow::TEXTURE_BUFFER, Some(props));
            gl.tex_buffer(glow::TEXTURE_BUFFER, glow::RGBA32UI, Some(buffer));
            Some((Self { buffer, vao, props }, (PAGE_BYTES / UNIT_BYTES) as u32))
        }
    }

    pub fn delete(self, gl: &glow::Context) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.delete_texture(self.props);
            gl.delete_vertex_array(self.vao);
            gl.delete_buffer(self.buffer);
        }
    }

    /// Writes a part of a chunk's geometry. `offset` is in bytes from the start of that geometry.
    pub fn write(self, gl: &glow::Context, allocation: &Allocation, layout: &Layout, offset: usize, bytes: &[u8]) {
        let (vertices, rest) = bytes.split_at(layout.prop_offset(0).saturating_sub(offset).min(bytes.len()));
        let vertices = with_slot(vertices, offset, allocation.slot);
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_buffer(glow::ARRAY_BUFFER, Some(self.buffer)) };
        write_unsynchronised(gl, glow::ARRAY_BUFFER, first_byte(allocation, layout) + offset, &[&vertices, rest]);
    }
}

/// Returns a copy of `vertices` with the chunk's slot stored in each vertex, above the one bit of its `skirt`. The
/// vertex shader finds the chunk's uniforms by that slot.
fn with_slot(vertices: &[u8], offset: usize, slot: u32) -> Vec<u8> {
    let stride = size_of::<Vertex>();
    let first_skirt = (offset_of!(Vertex, skirt) + stride - offset % stride) % stride;
    let mut marked = vertices.to_vec();
    for skirt in marked.iter_mut().skip(first_skirt).step_by(stride) {
        *skirt |= (slot << 1) as u8;
    }
    marked
}

/// The padding before a chunk's vertices that makes both the vertices and the props start at a multiple of their size.
fn padding_bytes(layout: &Layout) -> usize {
    layout.prop_offset(0).next_multiple_of(UNIT_BYTES) - layout.prop_offset(0)
}

pub fn allocation_request(mesh: &ChunkMesh, layout: &Layout) -> AllocationRequest {
    let units = (padding_bytes(layout) + mesh.geometry().len()).div_ceil(UNIT_BYTES);
    AllocationRequest { size_class: 0, units: units as u32, level: mesh.key().level }
}

/// The byte offset at which a chunk's geometry starts in its page.
#[inline]
pub fn first_byte(allocation: &Allocation, layout: &Layout) -> usize {
    allocation.units.start as usize * UNIT_BYTES + padding_bytes(layout)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_vertex_gets_its_slot_wherever_the_slices_are_cut() {
        let vertices = [[7, 8, 1, 9, 0, 0, 0, 0, 0, 0, 0, 0]; 3];
        let marked = [[7, 8, 255, 9, 0, 0, 0, 0, 0, 0, 0, 0]; 3];
        for cut in (0..=36).step_by(4) {
            let (first, second) = vertices.as_flattened().split_at(cut);
            assert_eq!([with_slot(first, 0, 127), with_slot(second, cut, 127)].concat(), marked.as_flattened());
        }
    }
}
