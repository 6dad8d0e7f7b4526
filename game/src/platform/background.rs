//! Runs a task on its own thread, so that the main thread can poll for the result without blocking.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use thalweg_engine::{Error, Result, spawn_helper};

pub struct Background<T> {
    outcome: Receiver<Result<T>>,
    /// The fraction of the task that is done, as the bits of an `f32`. It is NaN until the task first reports progress.
    progress: Arc<AtomicU32>,
}

impl<T: Send + 'static> Background<T> {
    pub fn start(work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        Self::start_with_progress(|_| work())
    }

    /// Starts `work`, and passes it a callback with which to report the fraction that it has done.
    pub fn start_with_progress(work: impl FnOnce(&dyn Fn(f32)) -> Result<T> + Send + 'static) -> Self {
        let (sender, outcome) = channel();
        let progress = Arc::new(AtomicU32::new(f32::NAN.to_bits()));
        let reported = progress.clone();
        // If the thread cannot start, the closed channel reports it.
        let _ = spawn_helper("background", move || {
            let _ = sender.send(work(&|progress| reported.store(progress.to_bits(), Ordering::Relaxed)));
        });
        Self { outcome, progress }
    }

    /// The fraction of the task that is done, or `None` if the task has not reported any progress.
    pub fn progress(&self) -> Option<f32> {
        Some(f32::from_bits(self.progress.load(Ordering::Relaxed))).filter(|progress| !progress.is_nan())
    }

    /// If the task in `slot` has finished, empties `slot` and returns the task's result.
    pub fn poll(slot: &mut Option<Self>) -> Option<Result<T>> {
        let outcome = match slot.as_ref()?.outcome.try_recv() {
            Err(TryRecvError::Empty) => return None,
            outcome => outcome.unwrap_or_else(|_| Err(thread_died())),
        };
        *slot = None;
        Some(outcome)
    }

    /// Blocks until the task has finished. It is for callers that have no frame rate to keep up.
    pub fn wait(self) -> Result<T> {
        self.outcome.recv().unwrap_or_else(|_| Err(thread_died()))
    }
}

fn thread_died() -> Error {
    Error::Failed("a background task failed; see the panic message above".into())
}
