//! A [`Gpu`] that discards every upload, for tests that stream without GL.

use thalweg_engine::{ChunkMesh, Gpu, Slice};

pub struct NullGpu;

impl Gpu for NullGpu {
    type Chunk = ();
    fn allocate(&mut self, _: &ChunkMesh) {}
    fn write(&mut self, (): &mut (), _: Slice) {}
    fn free(&mut self, (): ()) {}
}
