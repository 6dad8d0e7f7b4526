//! Long work without the GIL, which Ctrl-C can end.

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use thalweg_engine::{Error, Result};

const SIGNALS_EVERY: Duration = Duration::from_millis(50);

pub fn raise(error: Error) -> PyErr {
    match error {
        Error::Input(message) => PyValueError::new_err(message),
        other => PyRuntimeError::new_err(other.to_string()),
    }
}

/// Tells work that no one waits for it any more.
#[derive(Clone, Default)]
pub struct Abandonment(Arc<AtomicBool>);

impl Abandonment {
    pub fn has_happened(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Waits for `work`, which has a thread of its own. So a signal is obeyed at once, even during a step that cannot
/// be cut short, such as reading a map.
pub fn run<T: Send + 'static>(py: Python, work: impl FnOnce(Abandonment) -> Result<T> + Send + 'static) -> PyResult<T> {
    let abandonment = Abandonment::default();
    let told = abandonment.clone();
    let (sender, mut receiver) = mpsc::channel();
    std::thread::Builder::new().name("thalweg".into()).spawn(move || drop(sender.send(work(told))))?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(SIGNALS_EVERY)) {
            Ok(outcome) => return outcome.map_err(raise),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the engine has failed; see the message on standard error"));
            }
        }
        py.check_signals().inspect_err(|_| abandonment.0.store(true, Ordering::Relaxed))?;
    }
}
