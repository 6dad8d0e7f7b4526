//! Runs long engine calls with the GIL released, in a way that Ctrl-C can interrupt.

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use thalweg_engine::{Error, Result};

const SIGNAL_POLL_INTERVAL: Duration = Duration::from_millis(50);

pub fn to_py_error(error: Error) -> PyErr {
    match error {
        Error::Input(message) => PyValueError::new_err(message),
        other => PyRuntimeError::new_err(other.to_string()),
    }
}

/// A flag that tells a background call that its caller has stopped waiting for the result.
#[derive(Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Runs `work` on its own thread and waits for it, checking for Python signals meanwhile. A signal therefore takes
/// effect at once, even during a step that cannot be interrupted, such as reading a map.
pub fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Cancellation) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let cancellation = Cancellation::default();
    let worker_flag = cancellation.clone();
    let (sender, mut receiver) = mpsc::channel();
    std::thread::Builder::new().name("thalweg".into()).spawn(move || drop(sender.send(work(worker_flag))))?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(SIGNAL_POLL_INTERVAL)) {
            Ok(outcome) => return outcome.map_err(to_py_error),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the engine has failed; see the message on standard error"));
            }
        }
        py.check_signals().inspect_err(|_| cancellation.0.store(true, Ordering::Relaxed))?;
    }
}
