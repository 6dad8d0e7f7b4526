//! Provides the engine's threads: a priority work-stealing pool, and detached helper threads. This crate knows nothing
//! about terrain.

mod detached;
mod os_priority;
mod pin;
mod pool;
mod sleep;
mod together;

pub use detached::{let_threads_end, spawn_helper};
pub use os_priority::yield_to_main_thread;
pub use pin::stay_loaded;
pub use pool::{JobHandle, JobPool, Priority, catch};
pub use together::run_together;

// The `sleep` module imports its locks from here, so that the loom test can compile it with loom's locks instead.
use std::sync::{Condvar, Mutex, MutexGuard};
