//! GPU storage for chunks. They share a few large buffers and texture arrays, so that one call draws many.

mod geometry;
mod pages;
mod retirement;
mod texels;

pub(crate) use geometry::GeometryPage;
pub(crate) use pages::SLOTS;
pub(crate) use texels::TexelPage;

use pages::{Lease, Pages};
use retirement::Retirement;
use std::rc::Rc;
use thalweg_config::Style;
use thalweg_stages::mesh::{ChunkMesh, Layout};
use thalweg_stages::surface::prop::Prop;
use thalweg_stages::upload::{Gpu, Part, Slice};

/// One chunk in the renderer's storage.
// What is read of every chunk in every frame lies here, and the rest behind a pointer.
pub struct GpuChunk {
    /// `None` where the driver had no more to give. Such a chunk is not drawn.
    pub(crate) address: Option<Address>,
    pub(crate) span_m: [f32; 2],
    pub(crate) block_cells: u8,
    pub(crate) has_props: bool,
    pub(crate) style: Style,
    pub(crate) layout: Box<Layout>,
    geometry: Option<Lease>,
    texels: Option<Lease>,
}

/// Where a chunk lies.
#[derive(Clone, Copy)]
pub(crate) struct Address {
    pub geometry_page: usize,
    pub slot: u32,
    pub first_byte: usize,
    pub texel_page: usize,
    pub layer: u32,
}

impl Address {
    fn new(geometry: &Lease, texels: &Lease, layout: &Layout) -> Self {
        Self {
            geometry_page: geometry.page,
            slot: geometry.slot,
            first_byte: geometry::first_byte(geometry, layout),
            texel_page: texels.page,
            layer: texels.units.start,
        }
    }

    /// The number by which a shader finds the chunk's first prop, and the chunk with it.
    pub fn first_prop(&self, layout: &Layout) -> u32 {
        let in_page = (self.first_byte + layout.prop_offset(0)) / size_of::<Prop>();
        self.slot << geometry::ADDRESS_BITS | in_page as u32
    }
}

pub(crate) struct Storage {
    gl: Rc<glow::Context>,
    pub geometry: Pages<GeometryPage>,
    pub texels: Pages<TexelPage>,
    retirement: Retirement<glow::Context, [Option<Lease>; 2]>,
}

impl Storage {
    pub fn new(gl: Rc<glow::Context>) -> Self {
        Self { gl, geometry: Pages::new(), texels: Pages::new(), retirement: Retirement::new() }
    }

    pub fn objects(&self) -> usize {
        GeometryPage::OBJECTS * self.geometry.count() + self.texels.count()
    }

    /// The GPU is about to be told to read it.
    pub fn note_drawing(&mut self) {
        self.retirement.note_drawing();
    }

    fn reclaim(&mut self) {
        let gl = &*self.gl;
        while let Some([geometry, texels]) = self.retirement.release(gl) {
            if let Some(page) = geometry.and_then(|lease| self.geometry.end(lease)) {
                page.delete(gl);
            }
            if let Some(page) = texels.and_then(|lease| self.texels.end(lease)) {
                page.delete(gl);
            }
        }
    }
}

impl Gpu for Storage {
    type Chunk = GpuChunk;

    fn allocate(&mut self, mesh: &ChunkMesh) -> GpuChunk {
        self.reclaim();
        let gl = &*self.gl;
        let layout = Layout::of(mesh);
        let texel_need = texels::need(mesh);
        let geometry = self.geometry.lease(geometry::need(mesh, &layout), || GeometryPage::open(gl));
        // A mesh for collision has none, and is not drawn.
        let has_texels = !mesh.texels().is_empty();
        let texels =
            has_texels.then(|| self.texels.lease(texel_need, || TexelPage::open(gl, texel_need.shape))).flatten();
        GpuChunk {
            address: geometry
                .as_ref()
                .zip(texels.as_ref())
                .map(|(geometry, texels)| Address::new(geometry, texels, &layout)),
            span_m: layout.span_m,
            block_cells: layout.block_cells as u8,
            has_props: layout.props > 0,
            style: mesh.ground().style(),
            layout: Box::new(layout),
            geometry,
            texels,
        }
    }

    fn write(&mut self, chunk: &mut GpuChunk, Slice { part, offset, bytes, .. }: Slice) {
        if part == Part::Geometry
            && let Some(lease) = &chunk.geometry
            && let Some(page) = self.geometry.object(lease.page)
        {
            page.write(&self.gl, lease, &chunk.layout, offset, bytes);
        }
        if part == Part::Texels
            && let Some(lease) = &chunk.texels
            && let Some(page) = self.texels.object(lease.page)
        {
            page.write(&self.gl, lease, offset, bytes);
        }
    }

    fn free(&mut self, chunk: GpuChunk) {
        self.retirement.retire(&self.gl, [chunk.geometry, chunk.texels]);
        self.reclaim();
    }
}
