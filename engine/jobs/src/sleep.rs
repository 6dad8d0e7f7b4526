//! Puts idle workers to sleep and wakes them, with a counting semaphore.
//!
//! The race to prevent: a worker finds the queues empty, a job is pushed, its notification finds no sleeper, and then
//! the worker sleeps on a full queue. So sleep is decided on a count of permits, not on the queues. `post` adds a
//! permit *after* the job is pushed, and a worker takes a permit *before* it looks for a job, both under one lock. A
//! worker with a permit therefore always has a job to find, and a worker sleeps only while it holds the lock and sees
//! no permit. `close` sets its flag under the same lock, so it cannot slip in between that check and the wait either.
//!
//! The locks are the standard library's. parking_lot lists its sleepers in one table for the whole process, which a
//! forked child inherits without their threads: a new pool there would lose wake-ups, or crash.
//!
//! The including module supplies the locks, which lets `tests/sleep_model.rs` run this same file under loom.

use super::{Condvar, Mutex, MutexGuard};
use std::sync::PoisonError;

#[derive(Default)]
struct State {
    permits: usize,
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

    /// Adds a permit for one job, which must already be in a queue, and wakes a sleeping worker.
    pub(super) fn post(&self) {
        let mut state = self.state();
        state.permits += 1;
        let someone_sleeps = state.sleepers > 0;
        drop(state);
        if someone_sleeps {
            self.wake.notify_one();
        }
    }

    /// Waits for a permit to take one job. Returns false if the pool is closing.
    pub(super) fn claim(&self) -> bool {
        let mut state = self.state();
        while state.permits == 0 && !state.closed {
            state.sleepers += 1;
            state = self.wake.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        state.permits = state.permits.saturating_sub(1);
        !state.closed
    }

    pub(super) fn close(&self) {
        self.state().closed = true;
        self.wake.notify_all();
    }
}
