//! Defines the coordinator's two injected dependencies: [`Work`], which is what a job does, and [`Workers`], which run
//! the jobs.

use crate::messages::{Payload, PayloadCache, PayloadFn};
use crate::task::Task;
use std::sync::Arc;
use std::time::Duration;
use thalweg_edits::Edits;
use thalweg_error::Result;
use thalweg_jobs::{JobHandle, JobPool, Priority};
use thalweg_kernels::simd::SimdLevel;
use thalweg_stages::water_changes::WaterChanges;

pub trait Work: Clone + Send + 'static {
    /// The result of a step, which later steps read. Clones share the same data.
    type Product: Clone + Send + 'static;

    fn run(&self, input: JobInput<Self::Product>) -> Outcome<Self::Product>;
}

pub struct JobInput<P> {
    pub task: Task,
    /// The products of the task's prerequisites, in the gate table's order.
    pub prerequisites: Vec<P>,
    /// The product of the same task from older inputs, if there is one.
    pub previous: Option<P>,
    pub edits: Edits,
    /// The water changes and the payload function of the caller whose request a mesh job serves. Other jobs have none.
    pub for_mesh: Option<(WaterChanges, PayloadFn)>,
    /// The cache of the caller whose request a load job serves.
    pub cache: Option<Arc<dyn PayloadCache>>,
    pub simd: SimdLevel,
    /// How many threads the job may use: its own, and its share of the workers that have nothing to do.
    pub threads: usize,
}

pub struct Outcome<P> {
    pub output: Result<Output<P>>,
    pub took: Duration,
}

pub enum Output<P> {
    Kept {
        product: P,
        bytes: usize,
    },
    Delivered(Payload),
    /// A load job has found its entry missing or damaged.
    NotCached,
}

pub trait Workers {
    type Handle;

    fn count(&self) -> usize;

    /// Queues the `job` that runs `task`.
    fn spawn(&mut self, task: Task, priority: Priority, job: impl FnOnce() + Send + 'static) -> Self::Handle;

    /// Cancels a waiting job. Returns false if the job has already started.
    fn cancel(&mut self, handle: &Self::Handle) -> bool;

    /// Changes the number of workers. No job may be waiting when this is called. Running jobs run to their end.
    fn resize(&mut self, count: usize) -> Result<()>;
}

/// The [`Workers`] that are real threads.
pub(crate) struct Pool(pub JobPool);

impl Workers for Pool {
    type Handle = JobHandle;

    fn count(&self) -> usize {
        self.0.workers()
    }

    fn spawn(&mut self, _: Task, priority: Priority, job: impl FnOnce() + Send + 'static) -> JobHandle {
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
