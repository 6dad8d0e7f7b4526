//! GPU storage for chunks. Buffers and textures go back to free lists and are used again.

use crate::calls::set_sampling;
use glow::HasContext;
use std::collections::VecDeque;
use std::rc::Rc;
use thalweg_config::Style;
use thalweg_stages::mesh::{ChunkMesh, Layout, SIDE, TEXEL_ROW_BYTES, Vertex};
use thalweg_stages::upload::{Gpu, Part, Slice};

/// The most memory that may lie in the free lists.
const SPARE_BYTES: usize = 12 << 20;

#[derive(Clone, Copy)]
pub(super) struct Geometry {
    pub buffer: glow::Buffer,
    pub vertices: glow::VertexArray,
}

/// One chunk in the renderer's storage.
pub struct GpuChunk {
    pub(super) layout: Layout,
    pub(super) style: Style,
    /// `None` where the driver had no more names to give. Such a chunk is not drawn.
    pub(super) geometry: Option<Geometry>,
    pub(super) texture: Option<glow::Texture>,
    capacity_bytes: usize,
    texture_bytes: usize,
}

impl GpuChunk {
    /// As a share of its texture's.
    pub(super) fn texel_height(&self) -> f32 {
        TEXEL_ROW_BYTES as f32 / self.texture_bytes as f32
    }
}

/// Objects with their sizes. The one freed longest ago is used first, as the GPU is done with it.
struct Spares<T>(VecDeque<(usize, T)>);

impl<T> Spares<T> {
    fn take(&mut self, bytes: usize) -> Option<T> {
        self.0.remove(self.0.iter().position(|(size, _)| *size == bytes)?).map(|(_, spare)| spare)
    }

    /// Returns the oldest spares if there are now too many.
    fn put(&mut self, bytes: usize, spare: Option<T>) -> impl Iterator<Item = T> {
        self.0.extend(spare.map(|spare| (bytes, spare)));
        std::iter::from_fn(|| {
            let too_many = self.0.iter().map(|(size, _)| size).sum::<usize>() > SPARE_BYTES / 2;
            too_many.then(|| self.0.pop_front()).flatten().map(|(_, spare)| spare)
        })
    }
}

pub(super) struct ChunkPool {
    gl: Rc<glow::Context>,
    geometries: Spares<Geometry>,
    textures: Spares<glow::Texture>,
    /// GL objects that exist for chunks, in use or spare.
    pub objects: usize,
}

impl ChunkPool {
    pub(super) fn new(gl: Rc<glow::Context>) -> Self {
        Self { gl, geometries: Spares(VecDeque::new()), textures: Spares(VecDeque::new()), objects: 0 }
    }

    fn new_geometry(&mut self, bytes: usize) -> Option<Geometry> {
        let gl = &self.gl;
        let stride = size_of::<Vertex>() as i32;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let buffer = gl.create_buffer().ok()?;
            let vertices = gl.create_vertex_array().ok()?;
            gl.bind_vertex_array(Some(vertices));
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(buffer));
            gl.buffer_data_size(glow::ARRAY_BUFFER, bytes as i32, glow::DYNAMIC_DRAW);
            gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(buffer));
            gl.vertex_attrib_pointer_f32(0, 4, glow::UNSIGNED_BYTE, false, stride, 0);
            gl.vertex_attrib_pointer_f32(1, 2, glow::FLOAT, false, stride, 4);
            (0..2).for_each(|attribute| gl.enable_vertex_attrib_array(attribute));
            gl.bind_vertex_array(None);
            self.objects += 2;
            Some(Geometry { buffer, vertices })
        }
    }

    fn new_texture(&mut self, bytes: usize) -> Option<glow::Texture> {
        let gl = &self.gl;
        let rows = (bytes / TEXEL_ROW_BYTES) as i32;
        let nothing = glow::PixelUnpackData::Slice(None);
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let texture = gl.create_texture().ok()?;
            gl.bind_texture(glow::TEXTURE_2D, Some(texture));
            set_sampling(gl, glow::TEXTURE_2D, glow::LINEAR, glow::CLAMP_TO_EDGE);
            gl.tex_image_2d(
                glow::TEXTURE_2D,
                0,
                glow::RGBA8 as i32,
                SIDE as i32,
                rows,
                0,
                glow::RGBA,
                glow::UNSIGNED_BYTE,
                nothing,
            );
            self.objects += 1;
            Some(texture)
        }
    }
}

impl Gpu for ChunkPool {
    type Chunk = GpuChunk;

    fn allocate(&mut self, mesh: &ChunkMesh) -> GpuChunk {
        // Two sizes to each doubling: few enough to be reused, close enough to waste little.
        let needed = mesh.geometry().len().max(8192);
        let texture_bytes = mesh.texels().len();
        let capacity_bytes = needed.next_multiple_of(needed.next_power_of_two() / 4);
        let geometry = self.geometries.take(capacity_bytes).or_else(|| self.new_geometry(capacity_bytes));
        let texture = self.textures.take(texture_bytes).or_else(|| self.new_texture(texture_bytes));
        GpuChunk {
            layout: Layout::of(mesh),
            style: mesh.ground().style(),
            geometry,
            texture,
            capacity_bytes,
            texture_bytes,
        }
    }

    fn write(&mut self, chunk: &mut GpuChunk, Slice { part, offset, bytes, .. }: Slice) {
        let gl = &self.gl;
        // SAFETY: see the note in `lib.rs`. A slice of texels holds whole rows, so GL reads no more than it has.
        unsafe {
            match (part, chunk.geometry, chunk.texture) {
                (Part::Geometry, Some(geometry), _) => {
                    gl.bind_buffer(glow::ARRAY_BUFFER, Some(geometry.buffer));
                    gl.buffer_sub_data_u8_slice(glow::ARRAY_BUFFER, offset as i32, bytes);
                }
                (Part::Texels, _, Some(texture)) => {
                    let [first_row, rows] = [offset, bytes.len()].map(|count| (count / TEXEL_ROW_BYTES) as i32);
                    let texels = glow::PixelUnpackData::Slice(Some(bytes));
                    gl.bind_texture(glow::TEXTURE_2D, Some(texture));
                    gl.tex_sub_image_2d(
                        glow::TEXTURE_2D,
                        0,
                        0,
                        first_row,
                        SIDE as i32,
                        rows,
                        glow::RGBA,
                        glow::UNSIGNED_BYTE,
                        texels,
                    );
                }
                _ => {}
            }
        }
    }

    fn free(&mut self, chunk: GpuChunk) {
        // SAFETY: see the note in `lib.rs`. What leaves a free list is referred to by nothing else.
        unsafe {
            for geometry in self.geometries.put(chunk.capacity_bytes, chunk.geometry) {
                self.gl.delete_vertex_array(geometry.vertices);
                self.gl.delete_buffer(geometry.buffer);
                self.objects -= 2;
            }
            for texture in self.textures.put(chunk.texture_bytes, chunk.texture) {
                self.gl.delete_texture(texture);
                self.objects -= 1;
            }
        }
    }
}
