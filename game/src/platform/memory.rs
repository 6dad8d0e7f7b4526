//! Makes glibc's allocator return freed memory to the system, and measures the process's peak memory use.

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
