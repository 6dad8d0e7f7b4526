//! GPU storage for chunks. Chunks share a few large buffers and array textures, called pages, so that one draw call
//! draws many chunks.

mod deferred_free;
mod geometry;
mod pages;
mod texels;

pub(crate) use geometry::GeometryPage;
pub(crate) use pages::SLOTS;
pub(crate) use texels::TexelPage;

use crate::culling::Margin;
use crate::driver::{BufferWrites, Driver, Faults, Limits};
use deferred_free::DeferredFreeQueue;
use pages::{Allocation, PageAllocator};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use thalweg_config::Style;
use thalweg_stages::mesh::{ChunkMesh, Layout};
use thalweg_stages::surface::prop::Prop;
use thalweg_stages::upload::{Gpu, Part, Slice};

/// One chunk in the renderer's storage.
// The fields that every frame reads for every chunk are stored inline, and the rest of the layout is boxed.
pub struct GpuChunk {
    /// Where the chunk is stored. This is `None` if the driver was out of memory, which the next frame reports.
    pub(crate) address: Option<Address>,
    /// A number that no other chunk of this renderer has had.
    pub(crate) serial: u64,
    pub(crate) span_m: [f32; 2],
    pub(crate) block_cells: u8,
    pub(crate) has_props: bool,
    pub(crate) has_cave: bool,
    pub(crate) prop_summary: OnceLock<PropSummary>,
    pub(crate) style: Style,
    pub(crate) layout: Box<Layout>,
    geometry: Option<Allocation>,
    texels: Option<Allocation>,
}

/// What culling needs to know of a chunk's props.
#[derive(Clone, Copy, Default)]
pub(crate) struct PropSummary {
    /// One bit for each model that the chunk has.
    pub models: u32,
    /// How far any prop reaches from the ground that it stands on.
    pub extent: Margin,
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
    gl: Arc<glow::Context>,
    faults: Rc<Faults>,
    limits: Limits,
    writes: BufferWrites,
    allocated: u64,
    pub geometry: PageAllocator<GeometryPage>,
    pub texels: PageAllocator<TexelPage>,
    deferred_free: DeferredFreeQueue<glow::Context, [Option<Allocation>; 2]>,
}

impl Storage {
    pub fn new(gl: Arc<glow::Context>, driver: &Driver, faults: Rc<Faults>) -> Self {
        Self {
            gl,
            faults,
            limits: driver.limits,
            writes: driver.buffer_writes,
            allocated: 0,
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

/// Creates a page, and deletes it again if the driver had no memory for it.
fn checked<O: Copy>(
    gl: &glow::Context,
    faults: &Faults,
    create: impl FnOnce() -> Option<(O, u32)>,
    delete: fn(O, &glow::Context),
) -> Option<(O, u32)> {
    let (page, has_memory) = faults.allocating(gl, create);
    if let Some((object, _)) = page.filter(|_| !has_memory) {
        delete(object, gl);
    }
    page.filter(|_| has_memory)
}

impl Gpu for Storage {
    type Chunk = GpuChunk;

    fn allocate(&mut self, mesh: &ChunkMesh) -> GpuChunk {
        self.reclaim();
        let (gl, faults, limits) = (&*self.gl, &*self.faults, &self.limits);
        let layout = Layout::of(mesh);
        let request = geometry::allocation_request(mesh, &layout, limits);
        let create = || checked(gl, faults, || GeometryPage::create(gl, limits, request), GeometryPage::delete);
        let geometry = self.geometry.allocate(request, create);
        let request = texels::allocation_request(mesh);
        let create = || checked(gl, faults, || TexelPage::create(gl, limits, request.size_class), TexelPage::delete);
        // A mesh that was made for collision, or for another renderer, is not drawn.
        let texels = if layout.has_compact_texels { self.texels.allocate(request, create) } else { None };
        self.allocated += 1;
        GpuChunk {
            serial: self.allocated,
            address: geometry
                .as_ref()
                .zip(texels.as_ref())
                .map(|(geometry, texels)| Address::new(geometry, texels, &layout)),
            span_m: layout.span_m,
            block_cells: layout.block_cells as u8,
            has_props: layout.props > 0 && geometry::are_props_reachable(&layout, limits),
            has_cave: layout.cave.rock_indices > 0,
            prop_summary: OnceLock::new(),
            style: mesh.ground().style(),
            layout: Box::new(layout),
            geometry,
            texels,
        }
    }

    fn write(&mut self, chunk: &mut GpuChunk, slice: Slice) {
        let Slice { part, offset, bytes, .. } = slice;
        if part == Part::Geometry
            && let Some(allocation) = &chunk.geometry
            && let Some(page) = self.geometry.object(allocation.page)
        {
            page.write(&self.gl, self.writes, allocation, &chunk.layout, &slice);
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
