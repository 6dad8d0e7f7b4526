//! The upload stage: copies a mesh to a GPU in slices. It is the one stage that runs on the main thread.

use crate::mesh::{ChunkMesh, Layout};

/// The maximum size of a slice. The clock is read between slices, so this bounds how far a frame can overshoot its time
/// budget.
const MAX_SLICE_BYTES: usize = 192 << 10;

/// Which of a mesh's two buffers a [`Slice`] belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// [`ChunkMesh::geometry`].
    Geometry,
    /// [`ChunkMesh::texels`]. Its slices hold whole rows of texels.
    Texels,
}

/// A piece of a mesh that fits into this frame's budget.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Slice<'a> {
    /// The buffer that the slice comes from.
    pub part: Part,
    /// The slice's offset in that buffer, in bytes.
    pub offset: usize,
    /// The bytes to copy.
    pub bytes: &'a [u8],
}

/// Storage for meshes. The time spent in these calls counts against the upload budget.
pub trait Gpu {
    /// The storage of one chunk.
    type Chunk;

    /// Allocates storage for `mesh`, without copying its data. A [finished](ChunkMesh::finished) mesh has no slices:
    /// this is called once the upload budget has paid for the whole mesh, and should copy all of it.
    fn allocate(&mut self, mesh: &ChunkMesh) -> Self::Chunk;

    /// Copies one slice into a chunk's storage. A chunk is not drawn until all its slices have been written.
    fn write(&mut self, chunk: &mut Self::Chunk, slice: Slice);

    /// Frees the storage of a chunk that is no longer drawn.
    fn free(&mut self, chunk: Self::Chunk);

    /// Whether this is Thalweg's own renderer, which takes its texels in a form that is not public.
    // Hidden, because only the renderer, in another crate, may override it.
    #[doc(hidden)]
    fn takes_compact_texels() -> bool
    where
        Self: Sized,
    {
        false
    }
}

/// A `Gpu` that stores nothing, for a server that only queries its streamer about the ground.
impl Gpu for () {
    type Chunk = ();

    fn allocate(&mut self, _: &ChunkMesh) {}

    fn write(&mut self, (): &mut (), _: Slice) {}

    fn free(&mut self, (): ()) {}
}

/// A mesh whose upload to the GPU is in progress.
pub struct Transfer<C> {
    pub mesh: ChunkMesh,
    /// The mesh's GPU storage, which is `None` until the first slice is copied.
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

    pub fn has_begun(&self) -> bool {
        self.sent_bytes > 0
    }

    /// Whether any further slice of the mesh fits into the given number of bytes.
    pub fn fits(&self, room_bytes: usize) -> bool {
        if self.mesh.finished().is_some() {
            return room_bytes > 0;
        }
        !next_slice(&self.mesh, self.sent_bytes, room_bytes).bytes.is_empty()
    }
}

pub struct Inputs<'a, G: Gpu> {
    pub transfer: &'a mut Transfer<G::Chunk>,
    pub gpu: &'a mut G,
    /// The bytes that are left of the frame's upload budget. A slice must fit, which [`Transfer::fits`] checks.
    pub room_bytes: usize,
}

/// Copies one slice, or pays an instalment of a finished mesh. Returns the bytes that this takes from the budget.
pub fn run<G: Gpu>(Inputs { transfer, gpu, room_bytes }: Inputs<G>) -> usize {
    if transfer.mesh.finished().is_some() {
        let paid_bytes = transfer.bytes_left().min(room_bytes);
        transfer.sent_bytes += paid_bytes;
        transfer.storage = (transfer.bytes_left() == 0).then(|| gpu.allocate(&transfer.mesh));
        return paid_bytes;
    }
    let slice = next_slice(&transfer.mesh, transfer.sent_bytes, room_bytes);
    assert!((1..=room_bytes).contains(&slice.bytes.len()), "no slice fits into {room_bytes} bytes");
    let storage = transfer.storage.get_or_insert_with(|| gpu.allocate(&transfer.mesh));
    gpu.write(storage, slice);
    transfer.sent_bytes += slice.bytes.len();
    slice.bytes.len()
}

/// Returns the next slice to copy: whole 32-bit words of geometry, or whole rows of texels. The slice is empty if not
/// even one word or row fits.
fn next_slice(mesh: &ChunkMesh, sent_bytes: usize, room_bytes: usize) -> Slice<'_> {
    let slice = |part: Part, whole, offset: usize, unit_bytes: usize| {
        let end = offset + room_bytes.min(MAX_SLICE_BYTES) / unit_bytes * unit_bytes;
        Slice { part, offset, bytes: subslice(whole, offset, end) }
    };
    match sent_bytes.checked_sub(mesh.geometry().len()) {
        None => slice(Part::Geometry, mesh.geometry(), sent_bytes, size_of::<u32>()),
        Some(offset) => slice(Part::Texels, mesh.texels(), offset, Layout::of(mesh).texel_row_bytes()),
    }
}

fn subslice(bytes: &[u8], start: usize, end: usize) -> &[u8] {
    &bytes[start..bytes.len().min(end)]
}
