//! Reports the available memory, which limits how large an array can be.

use pyo3::prelude::*;
use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// The memory that could be had now, within a container's limit. `None` on a system that does not tell.
#[pyfunction]
pub fn available_bytes() -> Option<u64> {
    let memory = RefreshKind::nothing().with_memory(MemoryRefreshKind::everything());
    let system = System::new_with_specifics(memory).ok()?;
    // A container's reported free memory excludes its file cache, which the kernel would reclaim. So the resident size
    // is subtracted from the limit instead.
    let in_container = system.cgroup_limits().map(|limits| limits.total_memory.saturating_sub(limits.rss));
    Some(system.available_memory().min(in_container.unwrap_or(u64::MAX)))
}
