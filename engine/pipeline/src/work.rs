//! The two things that the coordinator is handed: what a job does, and who runs it.

use crate::messages::{Finisher, Payload};
use crate::task::Task;
use std::time::Duration;
use thalweg_edits::Edits;
use thalweg_error::Result;
use thalweg_jobs::{JobHandle, JobPool, Priority};
use thalweg_kernels::simd::SimdLevel;

pub trait Work: Clone + Send + 'static {
    /// What a step leaves for later ones. Clones share it.
    type Product: Clone + Send + 'static;

    fn run(&self, input: JobInput<Self::Product>) -> Outcome<Self::Product>;
}

pub struct JobInput<P> {
    pub task: Task,
    /// The products of its prerequisites, in the gate table's order.
    pub prerequisites: Vec<P>,
    /// What the same task produced from older inputs.
    pub previous: Option<P>,
    pub edits: Edits,
    /// That of the caller whom it serves. A mesh always has one.
    pub finish: Option<Finisher>,
    pub simd: SimdLevel,
}

pub struct Outcome<P> {
    pub output: Result<Output<P>>,
    pub took: Duration,
}

pub enum Output<P> {
    Kept { product: P, bytes: usize },
    Delivered(Payload),
}

pub trait Workers {
    type Handle;

    fn count(&self) -> usize;

    fn spawn(&mut self, priority: Priority, job: impl FnOnce() + Send + 'static) -> Self::Handle;

    /// False if the job has started.
    fn cancel(&mut self, handle: &Self::Handle) -> bool;

    /// No job may be waiting. Those that run are finished.
    fn resize(&mut self, count: usize) -> Result<()>;
}

/// Real threads.
pub(crate) struct Pool(pub JobPool);

impl Workers for Pool {
    type Handle = JobHandle;

    fn count(&self) -> usize {
        self.0.workers()
    }

    fn spawn(&mut self, priority: Priority, job: impl FnOnce() + Send + 'static) -> JobHandle {
        self.0.spawn(priority, job)
    }

    fn cancel(&mut self, handle: &JobHandle) -> bool {
        handle.cancel()
    }

    fn resize(&mut self, count: usize) -> Result<()> {
        self.0 = JobPool::new(count)?;
        Ok(())
    }
}
