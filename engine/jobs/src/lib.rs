//! Threads: a priority work-stealing pool, and helpers that nobody waits for. It knows nothing of terrain.

mod detached;
mod os_priority;
mod pool;
mod sleep;

pub use detached::{let_threads_end, spawn_helper};
pub use os_priority::yield_to_main_thread;
pub use pool::{JobHandle, JobPool, Priority, catch};

// For `sleep`, which a test gives other locks.
use std::sync::{Condvar, Mutex, MutexGuard};
