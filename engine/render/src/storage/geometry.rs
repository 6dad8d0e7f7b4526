//! Geometry pages: GL buffers that each hold the vertices, props and indices of many chunks.

use super::pages::PAGE_BYTES;
use super::pages::{Allocation, AllocationRequest};
use crate::driver::{BufferWrites, Limits};
use glow::HasContext;
use std::mem::offset_of;
use thalweg_stages::mesh::{CaveVertex, ChunkMesh, Layout, Vertex};
use thalweg_stages::surface::prop::Prop;
use thalweg_stages::upload::Slice;

/// The number of bits in a prop's address within its page. `prop.glsl` repeats this value.
pub const ADDRESS_BITS: u32 = (PAGE_BYTES / size_of::<Prop>()).ilog2();
/// The unit of allocation: the smallest size that is a whole number of vertices and also of props.
const UNIT_BYTES: usize = 96;
const _: () = assert!(UNIT_BYTES.is_multiple_of(size_of::<Vertex>()) && UNIT_BYTES.is_multiple_of(size_of::<Prop>()));

const _: () = assert!(UNIT_BYTES.is_multiple_of(size_of::<CaveVertex>()));

/// The number of components, the type and the offset of each attribute of `cave.vert.glsl`.
const CAVE_ATTRIBUTES: [(i32, u32, usize); 4] = [
    (2, glow::UNSIGNED_SHORT, offset_of!(CaveVertex, steps)),
    (1, glow::FLOAT, offset_of!(CaveVertex, height)),
    (4, glow::UNSIGNED_BYTE, offset_of!(CaveVertex, normal)),
    (4, glow::UNSIGNED_BYTE, offset_of!(CaveVertex, colour)),
];

/// The size of a texel of the buffer texture through which shaders read props.
const TEXEL_BYTES: usize = 16;

/// The number of bytes at the start of a page that shaders can read props from.
fn reachable_bytes(limits: &Limits) -> usize {
    PAGE_BYTES.min(limits.quick_bytes).min(limits.buffer_texels * TEXEL_BYTES)
}

/// One buffer, with vertex arrays to read the ground and the caves, and a buffer texture to read its props.
#[derive(Clone, Copy)]
pub struct GeometryPage {
    buffer: glow::Buffer,
    pub vao: glow::VertexArray,
    pub cave_vao: glow::VertexArray,
    pub props: glow::Texture,
}

impl GeometryPage {
    pub const OBJECTS: usize = 4;

    /// Creates a page that has room for `request`, and returns it with its capacity in allocation units. A page is no
    /// larger than shaders can reach, unless it is for a single chunk that is larger.
    pub fn create(gl: &glow::Context, limits: &Limits, request: AllocationRequest) -> Option<(Self, u32)> {
        let units = ((reachable_bytes(limits) / UNIT_BYTES) as u32).max(request.units);
        let stride = size_of::<Vertex>() as i32;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let buffer = gl.create_buffer().ok()?;
            let vao = gl.create_vertex_array().ok()?;
            let cave_vao = gl.create_vertex_array().ok()?;
            let props = gl.create_texture().ok()?;
            gl.bind_vertex_array(Some(vao));
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(buffer));
            gl.buffer_data_size(glow::ARRAY_BUFFER, (units as usize * UNIT_BYTES) as i32, glow::DYNAMIC_DRAW);
            gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(buffer));
            gl.vertex_attrib_pointer_i32(0, 4, glow::UNSIGNED_BYTE, stride, 0);
            gl.vertex_attrib_pointer_f32(1, 2, glow::FLOAT, false, stride, offset_of!(Vertex, height) as i32);
            (0..2).for_each(|attribute| gl.enable_vertex_attrib_array(attribute));
            gl.bind_vertex_array(Some(cave_vao));
            gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(buffer));
            for (attribute, (count, kind, offset)) in (0..).zip(CAVE_ATTRIBUTES) {
                let stride = size_of::<CaveVertex>() as i32;
                gl.vertex_attrib_pointer_f32(
                    attribute,
                    count,
                    kind,
                    kind == glow::UNSIGNED_BYTE,
                    stride,
                    offset as i32,
                );
                gl.enable_vertex_attrib_array(attribute);
            }
            gl.bind_vertex_array(None);
            gl.bind_texture(glow::TEXTURE_BUFFER, Some(props));
            gl.tex_buffer(glow::TEXTURE_BUFFER, glow::RGBA32UI, Some(buffer));
            Some((Self { buffer, vao, cave_vao, props }, units))
        }
    }

    pub fn delete(self, gl: &glow::Context) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.delete_texture(self.props);
            gl.delete_vertex_array(self.vao);
            gl.delete_vertex_array(self.cave_vao);
            gl.delete_buffer(self.buffer);
        }
    }

    /// Writes a part of a chunk's geometry. `offset` is in bytes from the start of that geometry.
    pub fn write(
        self,
        gl: &glow::Context,
        writes: BufferWrites,
        allocation: &Allocation,
        layout: &Layout,
        slice: &Slice,
    ) {
        let Slice { offset, bytes, .. } = *slice;
        let (vertices, rest) = bytes.split_at(layout.prop_offset(0).saturating_sub(offset).min(bytes.len()));
        let vertices = with_slot(vertices, offset, allocation.slot);
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_buffer(glow::ARRAY_BUFFER, Some(self.buffer)) };
        writes.write(gl, glow::ARRAY_BUFFER, first_byte(allocation, layout) + offset, &[&vertices, rest]);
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

pub fn allocation_request(mesh: &ChunkMesh, layout: &Layout, limits: &Limits) -> AllocationRequest {
    let units = (padding_bytes(layout) + mesh.geometry().len()).div_ceil(UNIT_BYTES);
    // A page that is too large for shaders to reach all of must never be shared.
    let size_class = if units * UNIT_BYTES > reachable_bytes(limits) { units } else { 0 };
    AllocationRequest { size_class, units: units as u32, level: mesh.key().level }
}

/// Whether shaders can read all of a chunk's props. They cannot if the props alone overflow a page.
pub fn are_props_reachable(layout: &Layout, limits: &Limits) -> bool {
    padding_bytes(layout) + layout.prop_offset(layout.props) <= reachable_bytes(limits)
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
