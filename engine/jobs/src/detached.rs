//! Spawns detached helper threads, which are joined only on Windows, as the program exits.
//!
//! Windows ends a process by killing its other threads at whatever instruction they have reached. A thread that is in
//! the middle of its own exit may hold a lock that the process's exit needs: under Wine, that hung about one export in
//! thirty.

use crate::os_priority::yield_to_main_thread;
use parking_lot::Mutex;
use std::io;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// How long [`let_threads_end`] waits. This is longer than any one job, so a thread that is still busy afterwards is
/// not about to end.
const EXIT_TIMEOUT: Duration = Duration::from_secs(2);
const POLL_INTERVAL: Duration = Duration::from_millis(1);

/// The helper threads that may still be running. They are recorded only on Windows, and the list is empty elsewhere.
static THREADS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

/// Runs `work` on a detached thread whose OS priority is below the main thread's and above the workers'. The caller
/// does not have to join the thread.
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

/// Waits for helper threads to end before the process exits. Call it last in `main`, once every world is dropped.
///
/// On Windows it waits for up to two seconds, because a thread that ends at the same moment as the process can hang the
/// exit. On other systems it does nothing.
pub fn let_threads_end() {
    let deadline = Instant::now() + EXIT_TIMEOUT;
    let threads = std::mem::take(&mut *THREADS.lock());
    for thread in threads {
        while !thread.is_finished() && Instant::now() < deadline {
            std::thread::sleep(POLL_INTERVAL);
        }
        if thread.is_finished() {
            let _ = thread.join();
        }
    }
}
