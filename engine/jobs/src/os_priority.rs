//! Sets OS thread priorities, so that the main thread ranks highest, then helper threads, then workers.
//!
//! The graphics driver's threads keep their priority. Stopping Mesa's thread from pre-empting the main thread shortens
//! the slowest frames, but only by delaying the GPU's work. Longer scheduler slices make no difference.

/// The priorities of workers and helpers, on a scale of 0 to 99. On Linux they are nice 10 and nice 5. The lowest
/// possible priority would starve the workers under a software renderer.
const WORKER_OS_PRIORITY: u8 = 22;
const HELPER_OS_PRIORITY: u8 = 35;

pub(crate) fn yield_to_helpers() {
    set_os_priority(WORKER_OS_PRIORITY);
}

/// Lowers the calling thread's OS priority to that of a helper: below the main thread, and above the workers.
pub fn yield_to_main_thread() {
    set_os_priority(HELPER_OS_PRIORITY);
}

/// Sets the calling thread's priority, from 0 to 99. If the OS refuses, the thread keeps its priority and competes with
/// the main thread as an equal.
fn set_os_priority(os_priority: u8) {
    if let Ok(value) = os_priority.try_into() {
        let _ = thread_priority::set_current_thread_priority(thread_priority::ThreadPriority::Crossplatform(value));
    }
}
