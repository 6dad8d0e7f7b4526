//! Ranks threads in the system's scheduler: the main thread, then helpers, then workers.

/// On Linux these are nice 10 and 5. The very lowest would starve the workers under a software renderer.
const WORKER_OS_PRIORITY: u8 = 22;
const HELPER_OS_PRIORITY: u8 = 35;

pub(crate) fn yield_to_helpers() {
    set_os_priority(WORKER_OS_PRIORITY);
}

/// Puts the calling thread between the main thread and the workers in the OS's favour.
pub fn yield_to_main_thread() {
    set_os_priority(HELPER_OS_PRIORITY);
}

/// Where the system refuses, the thread merely competes with the main thread as an equal.
fn set_os_priority(of_99: u8) {
    if let Ok(value) = of_99.try_into() {
        let _ = thread_priority::set_current_thread_priority(thread_priority::ThreadPriority::Crossplatform(value));
    }
}
