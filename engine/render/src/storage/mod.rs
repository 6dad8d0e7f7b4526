//! GPU storage for chunks. Chunks share a few large buffers and array textures, called pages, so that one draw call
//! draws many chunks.

mod deferred_free;
mod geometry;
mod pages;
mod texels;

pub(crate) use geometry::GeometryPage;
pub(crate) use pages::SLOTS;
pub(crate) use texels::TexelPage;

use deferred_free::DeferredFreeQueue;
use pages::{Allocation, PageAllocator};
use std::rc::Rc;
use thalweg_config::Style;
use thalweg_stages::mesh::{ChunkMesh, Layout};
use thalweg_stages::surface::prop::Prop;
use thalweg_stages::upload::{Gpu, Part, Slice};

/// One chunk in the renderer's storage.
// The fields that every frame reads for every chunk are stored inline, and the rest of the layout is boxed.
pub struct GpuChunk {
    /// Where the chunk is stored. This is `None` if the driver had no more storage, and such a chunk is not drawn.
    pub(crate) address: Option<Address>,
    pub(crate) span_m: [f32; 2],
    pub(crate) block_cells: u8,
    pub(crate) has_props: bool,
    pub(crate) style: Style,
    pub(crate) layout: Box<Layout>,
    geometry: Option<Allocation>,
    texels: Option<Allocation>,
}

/// The location of a chunk's geometry and texels in their pages.
#[derive(Clone, Copy)]
pub(crate) struct Address {
    pub geometry_page: usize,
    pub slot: u32,
    pub first_byte: usize,
    pub texel_page: usize,
    pub layer: u32,
}

impl Address {
    fn new(geometry: &Allocation, texels: &Allocation, layout: &Layout) -> Self {
        Self {
            geometry_page: geometry.page,
            slot: geometry.slot,
            first_byte: geometry::first_byte(geometry, layout),
            texel_page: texels.page,
            layer: texels.units.start,
        }
    }

    /// The ID of the chunk's first prop. An ID has the chunk's slot in its high bits and the prop's address in the page
    /// below, so a shader finds both the prop and its chunk by it.
    pub fn first_prop(&self, layout: &Layout) -> u32 {
        let in_page = (self.first_byte + layout.prop_offset(0)) / size_of::<Prop>();
        self.slot << geometry::ADDRESS_BITS | in_page as u32
    }
}

pub(crate) struct Storage {
    gl: Rc<glow::Context>,
    pub geometry: PageAllocator<GeometryPage>,
    pub texels: PageAllocator<TexelPage>,
    deferred_free: DeferredFreeQueue<glow::Context, [Option<Allocation>; 2]>,
}

impl Storage {
    pub fn new(gl: Rc<glow::Context>) -> Self {
        Self {
            gl,
            geometry: PageAllocator::new(),
            texels: PageAllocator::new(),
            deferred_free: DeferredFreeQueue::new(),
        }
    }

    pub fn objects(&self) -> usize {
        GeometryPage::OBJECTS * self.geometry.count() + self.texels.count()
    }

    /// Records that draw calls which read the storage are about to be issued.
    pub fn note_draw(&mut self) {
        self.deferred_free.note_draw();
    }

    fn reclaim(&mut self) {
        let gl = &*self.gl;
        while let Some([geometry, texels]) = self.deferred_free.pop_ready(gl) {
            if let Some(page) = geometry.and_then(|allocation| self.geometry.free(allocation)) {
                page.delete(gl);
            }
            if let Some(page) = texels.and_then(|allocation| self.texels.free(allocation)) {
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
        let texel_request = texels::allocation_request(mesh);
        let geometry = self.geometry.allocate(geometry::allocation_request(mesh, &layout), || GeometryPage::create(gl));
        // A collision mesh has no texels, and is not drawn.
        let has_texels = !mesh.texels().is_empty();
        let texels = has_texels
            .then(|| self.texels.allocate(texel_request, || TexelPage::create(gl, texel_request.size_class)))
            .flatten();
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
            && let Some(allocation) = &chunk.geometry
            && let Some(page) = self.geometry.object(allocation.page)
        {
            page.write(&self.gl, allocation, &chunk.layout, offset, bytes);
        }
        if part == Part::Texels
            && let Some(allocation) = &chunk.texels
            && let Some(page) = self.texels.object(allocation.page)
        {
            page.write(&self.gl, allocation, offset, bytes);
        }
    }

    fn free(&mut self, chunk: GpuChunk) {
        self.deferred_free.push(&self.gl, [chunk.geometry, chunk.texels]);
        self.reclaim();
    }
}
