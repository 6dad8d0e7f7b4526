//! How workers go to sleep and are woken.
//!
//! The race to prevent: a worker finds the queues empty, a job is pushed, its notification finds no
//! sleeper, and then the worker sleeps on a full queue. So sleep is decided on a count, not on the
//! queues. `post` adds a ticket *after* the job is pushed, and a worker takes a ticket *before* it
//! looks for a job, both under one lock. A worker with a ticket therefore always has a job to find,
//! and a worker sleeps only while it holds the lock and sees no ticket. `close` sets its flag under
//! the same lock, so it cannot slip in between that check and the wait either.
//!
//! The locks are the standard library's. parking_lot lists its sleepers in one table for the whole process, which a
//! forked child inherits without their threads: a new pool there would lose wake-ups, or crash.
//!
//! The including module supplies the locks, which lets `tests/sleep_model.rs` run this very file under loom.

use super::{Condvar, Mutex, MutexGuard};
use std::sync::PoisonError;

#[derive(Default)]
struct State {
    tickets: usize,
    sleepers: usize,
    closed: bool,
}

#[derive(Default)]
pub(super) struct Sleep {
    state: Mutex<State>,
    wake: Condvar,
}

impl Sleep {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Announces one job that is already in a queue.
    pub(super) fn post(&self) {
        let mut state = self.state();
        state.tickets += 1;
        let someone_sleeps = state.sleepers > 0;
        drop(state);
        if someone_sleeps {
            self.wake.notify_one();
        }
    }

    /// Waits for the right to take one job. False means that the pool is closing.
    pub(super) fn claim(&self) -> bool {
        let mut state = self.state();
        while state.tickets == 0 && !state.closed {
            state.sleepers += 1;
            state = self.wake.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        state.tickets = state.tickets.saturating_sub(1);
        !state.closed
    }

    pub(super) fn close(&self) {
        self.state().closed = true;
        self.wake.notify_all();
    }
}
