//! The upload stage: copies a mesh to a GPU in slices. It is the one stage that runs on the main thread.

use crate::mesh::{ChunkMesh, TEXEL_ROW_BYTES};

/// The clock is read between slices, so this bounds how far a frame can overshoot its time.
const LARGEST_SLICE_BYTES: usize = 192 << 10;

/// Which of a mesh's two buffers a [`Slice`] belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// [`ChunkMesh::geometry`].
    Geometry,
    /// [`ChunkMesh::texels`]. Slices hold whole rows.
    Texels,
}

/// A piece of a mesh that fits into this frame's budget.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Slice<'a> {
    /// The buffer that it is from.
    pub part: Part,
    /// Where in that buffer it starts, in bytes.
    pub offset: usize,
    /// The bytes to copy.
    pub bytes: &'a [u8],
}

/// Storage for meshes. The time spent in these calls counts against the upload budget.
pub trait Gpu {
    /// The storage of one chunk.
    type Chunk;

    /// Makes room for `mesh`, without copying it.
    fn allocate(&mut self, mesh: &ChunkMesh) -> Self::Chunk;

    /// Copies one slice. A chunk is not drawn until it has had them all.
    fn write(&mut self, chunk: &mut Self::Chunk, slice: Slice);

    /// Takes back storage that is no longer drawn.
    fn free(&mut self, chunk: Self::Chunk);
}

/// No storage, for a server that only asks its streamer about the ground.
impl Gpu for () {
    type Chunk = ();

    fn allocate(&mut self, _: &ChunkMesh) {}

    fn write(&mut self, (): &mut (), _: Slice) {}

    fn free(&mut self, (): ()) {}
}

/// A mesh on its way to the GPU.
pub struct Transfer<C> {
    pub mesh: ChunkMesh,
    /// `None` until the first slice.
    pub storage: Option<C>,
    sent_bytes: usize,
}

impl<C> Transfer<C> {
    pub fn new(mesh: ChunkMesh) -> Self {
        Self { mesh, storage: None, sent_bytes: 0 }
    }

    pub fn bytes_left(&self) -> usize {
        self.mesh.upload_bytes() - self.sent_bytes
    }

    /// Whether a slice fits into so many bytes.
    pub fn fits(&self, room_bytes: usize) -> bool {
        !next_slice(&self.mesh, self.sent_bytes, room_bytes).bytes.is_empty()
    }
}

pub struct Inputs<'a, G: Gpu> {
    pub transfer: &'a mut Transfer<G::Chunk>,
    pub gpu: &'a mut G,
    /// What is left of the frame's budget. A slice must fit.
    pub room_bytes: usize,
}

/// Copies one slice, and returns its size.
pub fn run<G: Gpu>(Inputs { transfer, gpu, room_bytes }: Inputs<G>) -> usize {
    let slice = next_slice(&transfer.mesh, transfer.sent_bytes, room_bytes);
    assert!((1..=room_bytes).contains(&slice.bytes.len()), "no slice fits into {room_bytes} bytes");
    let storage = transfer.storage.get_or_insert_with(|| gpu.allocate(&transfer.mesh));
    gpu.write(storage, slice);
    transfer.sent_bytes += slice.bytes.len();
    slice.bytes.len()
}

/// Whole words of geometry, or whole rows of texels. It is empty if none fits.
fn next_slice(mesh: &ChunkMesh, sent_bytes: usize, room_bytes: usize) -> Slice<'_> {
    let slice = |part: Part, whole, offset: usize, unit_bytes: usize| {
        let end = offset + room_bytes.min(LARGEST_SLICE_BYTES) / unit_bytes * unit_bytes;
        Slice { part, offset, bytes: cut(whole, offset, end) }
    };
    match sent_bytes.checked_sub(mesh.geometry().len()) {
        None => slice(Part::Geometry, mesh.geometry(), sent_bytes, size_of::<u32>()),
        Some(offset) => slice(Part::Texels, mesh.texels(), offset, TEXEL_ROW_BYTES),
    }
}

fn cut(bytes: &[u8], start: usize, end: usize) -> &[u8] {
    &bytes[start..bytes.len().min(end)]
}
