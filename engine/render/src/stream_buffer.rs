//! A streaming buffer, for data that is uploaded again in each frame.

use crate::driver::{BufferWrites, Driver};
use crate::gl_util::gl_error;
use glow::HasContext;
use std::cell::Cell;
use thalweg_error::Result;

/// Every offset is a multiple of at least this, so that it holds a whole number of instances or of figures' parts.
const MIN_ALIGNMENT: usize = 64;
/// Every driver, softpipe included, can read a buffer texture of this size.
const MIN_BYTES: usize = 1 << 19;

/// A buffer that is filled from start to end and then orphaned, which gives it new storage. No write therefore touches
/// data that the GPU may still be reading.
pub struct StreamBuffer {
    pub buffer: glow::Buffer,
    /// What every offset is a multiple of. It suits uniform blocks.
    pub alignment: usize,
    target: u32,
    writes: BufferWrites,
    used: Cell<usize>,
    capacity: Cell<usize>,
}

impl StreamBuffer {
    pub fn new(gl: &glow::Context, driver: &Driver, target: u32) -> Result<Self> {
        // SAFETY: see the note in `lib.rs`.
        let buffer = unsafe { gl.create_buffer() }.map_err(gl_error)?;
        let alignment = driver.limits.uniform_alignment.next_multiple_of(MIN_ALIGNMENT);
        Ok(Self { buffer, alignment, target, writes: driver.buffer_writes, used: Cell::new(0), capacity: Cell::new(0) })
    }

    /// Appends `bytes` and returns their offset, which is valid until the next call. The buffer is left bound.
    pub fn append(&self, gl: &glow::Context, bytes: &[u8]) -> usize {
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_buffer(self.target, Some(self.buffer)) };
        if self.used.get() + bytes.len() > self.capacity.get() {
            self.used.set(0);
            self.capacity.set(MIN_BYTES.max(bytes.len()));
            // SAFETY: as above.
            unsafe { gl.buffer_data_size(self.target, self.capacity.get() as i32, glow::STREAM_DRAW) };
        }
        let offset = self.used.get();
        self.used.set((offset + bytes.len()).next_multiple_of(self.alignment));
        self.writes.write(gl, self.target, offset, &[bytes]);
        offset
    }
}
