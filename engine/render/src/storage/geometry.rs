//! Buffers that hold the vertices, props and indices of many chunks.

use super::pages::PAGE_BYTES;
use super::pages::{Lease, Need};
use crate::calls::write_unsynchronised;
use glow::HasContext;
use std::mem::offset_of;
use thalweg_stages::mesh::{ChunkMesh, Layout, Vertex};
use thalweg_stages::surface::prop::Prop;

/// A prop's address in its page has this many bits, as `prop.glsl` knows.
pub const ADDRESS_BITS: u32 = (PAGE_BYTES / size_of::<Prop>()).ilog2();
/// The least that is a whole number of vertices and of props.
const UNIT_BYTES: usize = 96;
const _: () = assert!(UNIT_BYTES.is_multiple_of(size_of::<Vertex>()) && UNIT_BYTES.is_multiple_of(size_of::<Prop>()));

/// One buffer, and the two ways to read it.
#[derive(Clone, Copy)]
pub struct GeometryPage {
    buffer: glow::Buffer,
    pub vertices: glow::VertexArray,
    pub props: glow::Texture,
}

impl GeometryPage {
    pub const OBJECTS: usize = 3;

    /// With the number of its units.
    pub fn open(gl: &glow::Context) -> Option<(Self, u32)> {
        let stride = size_of::<Vertex>() as i32;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let buffer = gl.create_buffer().ok()?;
            let vertices = gl.create_vertex_array().ok()?;
            let props = gl.create_texture().ok()?;
            gl.bind_vertex_array(Some(vertices));
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(buffer));
            gl.buffer_data_size(glow::ARRAY_BUFFER, PAGE_BYTES as i32, glow::DYNAMIC_DRAW);
            gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(buffer));
            gl.vertex_attrib_pointer_i32(0, 4, glow::UNSIGNED_BYTE, stride, 0);
            gl.vertex_attrib_pointer_f32(1, 2, glow::FLOAT, false, stride, offset_of!(Vertex, height) as i32);
            (0..2).for_each(|attribute| gl.enable_vertex_attrib_array(attribute));
            gl.bind_vertex_array(None);
            gl.bind_texture(glow::TEXTURE_BUFFER, Some(props));
            gl.tex_buffer(glow::TEXTURE_BUFFER, glow::RGBA32UI, Some(buffer));
            Some((Self { buffer, vertices, props }, (PAGE_BYTES / UNIT_BYTES) as u32))
        }
    }

    pub fn delete(self, gl: &glow::Context) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.delete_texture(self.props);
            gl.delete_vertex_array(self.vertices);
            gl.delete_buffer(self.buffer);
        }
    }

    /// `offset` is from the start of the chunk's geometry.
    pub fn write(self, gl: &glow::Context, lease: &Lease, layout: &Layout, offset: usize, bytes: &[u8]) {
        let (vertices, rest) = bytes.split_at(layout.prop_offset(0).saturating_sub(offset).min(bytes.len()));
        let vertices = with_slot(vertices, offset, lease.slot);
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_buffer(glow::ARRAY_BUFFER, Some(self.buffer)) };
        write_unsynchronised(gl, glow::ARRAY_BUFFER, first_byte(lease, layout) + offset, &[&vertices, rest]);
    }
}

/// A vertex finds its chunk's constants by the slot, which lies above the one bit of its `skirt`.
fn with_slot(vertices: &[u8], offset: usize, slot: u32) -> Vec<u8> {
    let stride = size_of::<Vertex>();
    let first_skirt = (offset_of!(Vertex, skirt) + stride - offset % stride) % stride;
    let mut marked = vertices.to_vec();
    for skirt in marked.iter_mut().skip(first_skirt).step_by(stride) {
        *skirt |= (slot << 1) as u8;
    }
    marked
}

/// A gap before the vertices, after which both they and the props lie at whole multiples of their sizes.
fn gap_bytes(layout: &Layout) -> usize {
    layout.prop_offset(0).next_multiple_of(UNIT_BYTES) - layout.prop_offset(0)
}

pub fn need(mesh: &ChunkMesh, layout: &Layout) -> Need {
    let units = (gap_bytes(layout) + mesh.geometry().len()).div_ceil(UNIT_BYTES);
    Need { shape: 0, units: units as u32, level: mesh.key().level }
}

/// Where a chunk's geometry starts in its page.
#[inline]
pub fn first_byte(lease: &Lease, layout: &Layout) -> usize {
    lease.units.start as usize * UNIT_BYTES + gap_bytes(layout)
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
