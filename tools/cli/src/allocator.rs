//! Tunes glibc's allocator for the buffers that the stages allocate and free for every chunk.

/// Makes glibc serve large blocks with `mmap`, so that freeing them returns them to the system. By default glibc soon
/// serves even large blocks from its heaps, where streaming wastes a tenth of the game's memory on fragmentation.
///
/// # Safety
/// No other thread may exist yet.
pub unsafe fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: these calls set two of the allocator's parameters, while no other thread allocates.
    unsafe {
        use libc::{M_MMAP_THRESHOLD, M_TRIM_THRESHOLD, mallopt};
        // The threshold is above the size of the buffers that a stage allocates and frees for each chunk. Otherwise
        // those would be mapped and page-faulted in every time.
        mallopt(M_MMAP_THRESHOLD, 1 << 20);
        // The threshold is above what the `software` profile allocates and frees in a frame, or the heap would shrink
        // and grow in every frame. It is no higher, since each thread's heap keeps this much free memory at its end,
        // which `malloc_trim` does not release.
        mallopt(M_TRIM_THRESHOLD, 8 << 20);
    }
}
