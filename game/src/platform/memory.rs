//! The process's memory, as the system sees it.

/// Left alone, glibc soon serves even large blocks from its heaps, where streaming strands a tenth of the
/// game's memory in gaps.
///
/// # Safety
/// No other thread may exist yet.
pub unsafe fn return_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: these set two of the allocator's numbers, while nothing else allocates.
    unsafe {
        use nix::libc::{M_MMAP_THRESHOLD, M_TRIM_THRESHOLD, mallopt};
        // Larger than what a stage takes and frees for each chunk, which would be mapped and faulted in every time.
        mallopt(M_MMAP_THRESHOLD, 1 << 20);
        // More than the `software` profile takes and frees in a frame, or the heap would shrink and grow on each. But no
        // more, since each thread's heap keeps this much at its end, where `malloc_trim` does not reach.
        mallopt(M_TRIM_THRESHOLD, 8 << 20);
    }
}

/// glibc gives each thread a heap, hands those on to the threads of the next world, and keeps what is freed in the
/// middle of one. So every heap would in time be as large as the busiest thread ever made it. This starts a thread that
/// gives such gaps back to the system.
pub fn keep_returning_gaps() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const EVERY: std::time::Duration = std::time::Duration::from_secs(2);
        let trim = || loop {
            std::thread::sleep(EVERY);
            // SAFETY: it takes each heap's lock in turn, and touches only what is free.
            unsafe { nix::libc::malloc_trim(0) };
        };
        // Without the thread, the game only takes more memory.
        let _ = std::thread::Builder::new().name("memory".into()).spawn(trim);
    }
}

#[cfg(unix)]
pub fn peak_rss_bytes() -> Option<u64> {
    use nix::sys::resource::{UsageWho, getrusage};
    const UNIT_BYTES: u64 = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    Some(getrusage(UsageWho::RUSAGE_SELF).ok()?.max_rss() as u64 * UNIT_BYTES)
}

/// The peak working set, which is Windows' word for it.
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
