//! A buffer for what is sent anew in each frame.

use crate::calls::{failed, write_unsynchronised};
use glow::HasContext;
use std::cell::Cell;
use thalweg_error::Result;

/// The largest alignment that drivers ask of a uniform block.
pub const ALIGNMENT: usize = 256;
const LEAST_BYTES: usize = 1 << 20;

/// It is filled from start to end, and then given new storage, so no write touches what the GPU may still be reading.
pub struct Stream {
    pub buffer: glow::Buffer,
    kind: u32,
    used: Cell<usize>,
    capacity: Cell<usize>,
}

impl Stream {
    pub fn new(gl: &glow::Context, kind: u32) -> Result<Self> {
        // SAFETY: see the note in `lib.rs`.
        let buffer = unsafe { gl.create_buffer() }.map_err(failed)?;
        Ok(Self { buffer, kind, used: Cell::new(0), capacity: Cell::new(0) })
    }

    /// Returns where the bytes lie, until the next call. It leaves the buffer bound.
    pub fn append(&self, gl: &glow::Context, bytes: &[u8]) -> usize {
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_buffer(self.kind, Some(self.buffer)) };
        if self.used.get() + bytes.len() > self.capacity.get() {
            self.used.set(0);
            self.capacity.set(LEAST_BYTES.max(bytes.len()));
            // SAFETY: as above.
            unsafe { gl.buffer_data_size(self.kind, self.capacity.get() as i32, glow::STREAM_DRAW) };
        }
        let offset = self.used.get();
        self.used.set((offset + bytes.len()).next_multiple_of(ALIGNMENT));
        write_unsynchronised(gl, self.kind, offset, &[bytes]);
        offset
    }
}
