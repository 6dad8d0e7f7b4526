//! Makes glibc's allocator return freed memory to the system, and measures the process's peak memory use.

/// Makes glibc serve large blocks with `mmap`, so that freeing them returns them to the system. By default glibc soon
/// serves even large blocks from its heaps, where streaming wastes a tenth of the game's memory on fragmentation.
///
/// # Safety
/// No other thread may exist yet.
pub unsafe fn tune_allocator() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: these calls set two of the allocator's parameters, while no other thread allocates.
    unsafe {
        use nix::libc::{M_MMAP_THRESHOLD, M_TRIM_THRESHOLD, mallopt};
        // The threshold is above the size of the buffers that a stage allocates and frees for each chunk. Otherwise
        // those would be mapped and page-faulted in every time.
        mallopt(M_MMAP_THRESHOLD, 1 << 20);
        // The threshold is above what the `software` profile allocates and frees in a frame, or the heap would shrink
        // and grow in every frame. It is no higher, since each thread's heap keeps this much free memory at its end,
        // which `malloc_trim` does not release.
        mallopt(M_TRIM_THRESHOLD, 8 << 20);
    }
}

/// Starts a thread that regularly returns the free gaps in glibc's heaps to the system.
///
/// glibc gives each thread a heap, reuses those heaps for the threads of the next world, and keeps memory that is freed
/// in the middle of a heap. Without trimming, every heap would in time be as large as the busiest thread ever made it.
pub fn start_heap_trimmer() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const TRIM_INTERVAL: std::time::Duration = std::time::Duration::from_secs(2);
        let trim = || loop {
            std::thread::sleep(TRIM_INTERVAL);
            // SAFETY: `malloc_trim` takes each heap's lock in turn, and touches only free memory.
            unsafe { nix::libc::malloc_trim(0) };
        };
        // If the thread cannot start, the game merely uses more memory.
        let _ = std::thread::Builder::new().name("memory".into()).spawn(trim);
    }
}

#[cfg(unix)]
pub fn peak_rss_bytes() -> Option<u64> {
    use nix::sys::resource::{UsageWho, getrusage};
    const UNIT_BYTES: u64 = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    Some(getrusage(UsageWho::RUSAGE_SELF).ok()?.max_rss() as u64 * UNIT_BYTES)
}

/// Returns the peak working set, which is Windows' term for the peak resident set size.
#[cfg(windows)]
pub fn peak_rss_bytes() -> Option<u64> {
    use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
    use windows_sys::Win32::System::Threading::GetCurrentProcess;
    let size = size_of::<PROCESS_MEMORY_COUNTERS>() as u32;
    let mut counters = PROCESS_MEMORY_COUNTERS { cb: size, ..Default::default() };
    // SAFETY: the handle is this process's own, and `counters` is as large as stated.
    let filled = unsafe { K32GetProcessMemoryInfo(GetCurrentProcess(), &mut counters, size) } != 0;
    filled.then_some(counters.PeakWorkingSetSize as u64)
}
