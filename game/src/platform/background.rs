//! Work that the main thread starts and later asks about, but never waits for.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use thalweg_engine::{Error, Result, spawn_helper};

pub struct Background<T> {
    outcome: Receiver<Result<T>>,
    /// The bits of an f32, which is NaN until the work says how far it has come.
    share: Arc<AtomicU32>,
}

impl<T: Send + 'static> Background<T> {
    pub fn start(work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        Self::start_measured(|_| work())
    }

    /// The work is given a function to call with the share that it has done.
    pub fn start_measured(work: impl FnOnce(&dyn Fn(f32)) -> Result<T> + Send + 'static) -> Self {
        let (sender, outcome) = channel();
        let share = Arc::new(AtomicU32::new(f32::NAN.to_bits()));
        let told = share.clone();
        // If the thread cannot start, the closed channel reports it.
        let _ = spawn_helper("background", move || {
            let _ = sender.send(work(&|share| told.store(share.to_bits(), Ordering::Relaxed)));
        });
        Self { outcome, share }
    }

    pub fn share(&self) -> Option<f32> {
        Some(f32::from_bits(self.share.load(Ordering::Relaxed))).filter(|share| !share.is_nan())
    }

    /// Takes the result out of `slot` once it is there.
    pub fn poll(slot: &mut Option<Self>) -> Option<Result<T>> {
        let outcome = match slot.as_ref()?.outcome.try_recv() {
            Err(TryRecvError::Empty) => return None,
            outcome => outcome.unwrap_or_else(|_| Err(died())),
        };
        *slot = None;
        Some(outcome)
    }

    /// For commands that have no frames to keep up.
    pub fn wait(self) -> Result<T> {
        self.outcome.recv().unwrap_or_else(|_| Err(died()))
    }
}

fn died() -> Error {
    Error::Failed("a background task failed; see the panic message above".into())
}
