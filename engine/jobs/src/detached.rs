//! Threads that nobody waits for, except a Windows program as it exits.
//!
//! Windows ends a process by killing its other threads wherever they stand. One that is just then ending by itself
//! may hold a lock that the exit needs: under Wine, that hung about one export in thirty.

use crate::os_priority::yield_to_main_thread;
use parking_lot::Mutex;
use std::io;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Longer than any one job. A thread that is still busy after this is not about to end.
const PATIENCE: Duration = Duration::from_secs(2);
const POLL: Duration = Duration::from_millis(1);

/// Empty on other systems.
static THREADS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

/// Runs `work` on a thread that gives way to the main thread, and not to the workers. Nobody has to wait for it.
pub fn spawn_helper(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let work = || {
        yield_to_main_thread();
        work();
    };
    let thread = std::thread::Builder::new().name(name.into()).spawn(work)?;
    if cfg!(windows) {
        let mut threads = THREADS.lock();
        threads.retain(|thread| !thread.is_finished());
        threads.push(thread);
    }
    Ok(())
}

/// Call it last in `main`, once every world is dropped. On Windows it gives helper threads up to two seconds to end,
/// since one that ends together with the process can hang the exit. Elsewhere it does nothing.
pub fn let_threads_end() {
    let deadline = Instant::now() + PATIENCE;
    let threads = std::mem::take(&mut *THREADS.lock());
    for thread in threads {
        while !thread.is_finished() && Instant::now() < deadline {
            std::thread::sleep(POLL);
        }
        if thread.is_finished() {
            let _ = thread.join();
        }
    }
}
