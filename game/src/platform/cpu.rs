//! Reads the CPU's model name, and the CPU time that the current thread has used.

use std::time::Duration;

#[cfg(target_arch = "x86_64")]
pub fn name() -> Option<String> {
    raw_cpuid::CpuId::new().get_processor_brand_string().map(|brand| brand.as_str().trim().into())
}

/// Other architectures have no CPUID brand string, but on macOS `sysctl` reports the name.
#[cfg(not(target_arch = "x86_64"))]
pub fn name() -> Option<String> {
    let answer = std::process::Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]).output().ok()?;
    answer.status.success().then(|| String::from_utf8_lossy(&answer.stdout).trim().into())
}

#[cfg(unix)]
pub fn thread_time() -> Duration {
    use nix::time::{ClockId, clock_gettime};
    clock_gettime(ClockId::CLOCK_THREAD_CPUTIME_ID).map_or(Duration::ZERO, Duration::from)
}

/// On Windows this time advances in ticks of 15.6 ms, so only a sum over many frames is meaningful.
#[cfg(windows)]
pub fn thread_time() -> Duration {
    use windows_sys::Win32::Foundation::FILETIME;
    use windows_sys::Win32::System::Threading::{GetCurrentThread, GetThreadTimes};
    const UNIT_NS: u64 = 100;
    let [mut created, mut ended, mut kernel, mut user] = [FILETIME::default(); 4];
    // SAFETY: the handle is this thread's own, and all four output pointers are writable.
    unsafe { GetThreadTimes(GetCurrentThread(), &mut created, &mut ended, &mut kernel, &mut user) };
    let units = |time: FILETIME| u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime);
    Duration::from_nanos((units(kernel) + units(user)) * UNIT_NS)
}
