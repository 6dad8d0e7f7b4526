//! Provides a fake GPU that stores no data, and only tracks allocations and byte counts.

use hashbrown::HashMap;
use thalweg_stages::mesh::{ChunkMesh, placeholders};
use thalweg_stages::upload::{Gpu, Slice};

#[derive(Default)]
pub struct FakeGpu {
    /// For each allocation, the number of bytes that have still to be written.
    pub live: HashMap<u64, usize>,
    /// For each allocation, a digest of the strokes that its mesh was made with.
    pub strokes: HashMap<u64, f32>,
    allocations: u64,
    pub frame_bytes: usize,
}

impl Gpu for FakeGpu {
    type Chunk = u64;

    fn allocate(&mut self, mesh: &ChunkMesh) -> u64 {
        self.allocations += 1;
        self.live.insert(self.allocations, mesh.geometry().len() + mesh.texels().len());
        self.strokes.insert(self.allocations, placeholders::label_of(mesh));
        self.allocations
    }

    fn write(&mut self, chunk: &mut u64, slice: Slice) {
        let missing = self.live.get_mut(chunk).expect("a write to freed storage");
        *missing = missing.checked_sub(slice.bytes.len()).expect("a write past the end");
        self.frame_bytes += slice.bytes.len();
    }

    fn free(&mut self, chunk: u64) {
        self.live.remove(&chunk).expect("freed twice");
        self.strokes.remove(&chunk);
    }
}
