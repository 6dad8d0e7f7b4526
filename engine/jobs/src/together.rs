//! Runs the parts of one long job on several threads, while other workers have nothing to do.

use crate::os_priority::yield_to_helpers;
use parking_lot::Mutex;

/// Runs `parts` on the calling thread and on up to `threads - 1` more, which have a worker's OS priority. Returns once all
/// parts have ended. The threads are scoped, so the parts may borrow from the caller, which a job of the pool may not.
pub fn run_together(threads: usize, parts: Vec<Box<dyn FnOnce() + Send + '_>>) {
    let helpers = threads.min(parts.len()).saturating_sub(1);
    let parts = Mutex::new(parts.into_iter());
    let work = || std::iter::from_fn(|| parts.lock().next()).for_each(|part| part());
    std::thread::scope(|scope| {
        for _ in 0..helpers {
            // If a thread cannot start, the others take its parts.
            let _ = std::thread::Builder::new().name("worker's helper".into()).spawn_scoped(scope, || {
                yield_to_helpers();
                work();
            });
        }
        work();
    });
}
