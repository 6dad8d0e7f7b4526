//! Threads that nobody waits for, except a Windows program as it exits.
//!
//! Windows ends a process by killing its other threads wherever they stand. One that is just then ending by itself
//! may hold a lock that the exit needs: under Wine, that hung about one export in thirty.

use parking_lot::Mutex;
use std::io;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Longer than any one job. A thread that is still busy after this is not about to end.
const PATIENCE: Duration = Duration::from_secs(2);
const POLL: Duration = Duration::from_millis(1);

/// Empty on other systems.
static THREADS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let thread = std::thread::Builder::new().name(name.into()).spawn(work)?;
    if cfg!(windows) {
        let mut threads = THREADS.lock();
        threads.retain(|thread| !thread.is_finished());
        threads.push(thread);
    }
    Ok(())
}

/// The last thing that a program does, once it has dropped its worlds.
pub fn let_all_end() {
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
