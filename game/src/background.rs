//! Work that the main thread starts and later asks about, but never waits for.

use std::sync::mpsc::{Receiver, TryRecvError, channel};
use thalweg_engine::{Error, Result, spawn_helper};

pub struct Background<T>(Receiver<Result<T>>);

impl<T: Send + 'static> Background<T> {
    pub fn start(work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        // If the thread cannot start, the closed channel reports it.
        let _ = spawn_helper("background", move || {
            let _ = sender.send(work());
        });
        Self(receiver)
    }

    /// Takes the result out of `slot` once it is there.
    pub fn poll(slot: &mut Option<Self>) -> Option<Result<T>> {
        let outcome = match slot.as_ref()?.0.try_recv() {
            Err(TryRecvError::Empty) => return None,
            outcome => outcome.unwrap_or_else(|_| Err(died())),
        };
        *slot = None;
        Some(outcome)
    }

    /// For commands that have no frames to keep up.
    pub fn wait(self) -> Result<T> {
        self.0.recv().unwrap_or_else(|_| Err(died()))
    }
}

fn died() -> Error {
    Error::Failed("a background task failed; see the panic message above".into())
}
