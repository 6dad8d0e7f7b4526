//! Texel pages: array textures with one chunk's texels in each layer.

use super::pages::{Allocation, AllocationRequest, PAGE_BYTES};
use crate::driver::Limits;
use crate::gl_util::set_sampling;
use glow::HasContext;
use thalweg_stages::mesh::ChunkMesh;
use thalweg_stages::mesh::compact_texels::WIDTH;

const TEXEL_ROW_BYTES: usize = 4 * WIDTH;
const TARGET: u32 = glow::TEXTURE_2D_ARRAY;

#[derive(Clone, Copy)]
pub struct TexelPage {
    pub texture: glow::Texture,
    pub rows: usize,
}

pub fn allocation_request(mesh: &ChunkMesh) -> AllocationRequest {
    AllocationRequest { size_class: mesh.texels().len() / TEXEL_ROW_BYTES, units: 1, level: mesh.key().level }
}

impl TexelPage {
    /// Creates a page whose layers have `rows` rows, and returns it with its number of layers.
    pub fn create(gl: &glow::Context, limits: &Limits, rows: usize) -> Option<(Self, u32)> {
        let layers = (PAGE_BYTES.min(limits.quick_bytes) / (rows * TEXEL_ROW_BYTES)).min(limits.array_layers);
        let [width, height, depth] = [WIDTH, rows, layers].map(|count| count as i32);
        let format = glow::RGBA8 as i32;
        let no_data = glow::PixelUnpackData::Slice(None);
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let texture = gl.create_texture().ok()?;
            gl.bind_texture(TARGET, Some(texture));
            set_sampling(gl, TARGET, glow::LINEAR, glow::CLAMP_TO_EDGE);
            gl.tex_image_3d(TARGET, 0, format, width, height, depth, 0, glow::RGBA, glow::UNSIGNED_BYTE, no_data);
            Some((Self { texture, rows }, layers as u32))
        }
    }

    pub fn delete(self, gl: &glow::Context) {
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.delete_texture(self.texture) }
    }

    pub fn write(self, gl: &glow::Context, allocation: &Allocation, offset: usize, bytes: &[u8]) {
        let [first_row, rows] = [offset, bytes.len()].map(|count| (count / TEXEL_ROW_BYTES) as i32);
        let layer = allocation.units.start as i32;
        let width = WIDTH as i32;
        let texels = glow::PixelUnpackData::Slice(Some(bytes));
        // SAFETY: see the note in `lib.rs`. A slice of texels holds whole rows, so GL reads no more than it has.
        unsafe {
            gl.bind_texture(TARGET, Some(self.texture));
            gl.tex_sub_image_3d(
                TARGET,
                0,
                0,
                first_row,
                layer,
                width,
                rows,
                1,
                glow::RGBA,
                glow::UNSIGNED_BYTE,
                texels,
            );
        }
    }
}
