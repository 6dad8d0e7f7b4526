//! Runs jobs on a work-stealing thread pool with four priorities.
//!
//! Each priority has one shared queue and one deque per worker. After every job, a worker searches the priorities from
//! the highest down, so an urgent job starts as soon as any worker ends its current job.

use crate::os_priority::yield_to_helpers;
use crate::sleep::Sleep;
use crossbeam::deque::{Injector, Steal, Stealer, Worker};
use parking_lot::Mutex;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::thread::JoinHandle;
use thalweg_error::{Error, Result};

/// How soon a job should run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Priority {
    /// Runs before all other jobs. The streamer uses it for the ground under a viewer.
    Urgent,
    /// Runs after urgent jobs. The streamer uses it for the coarse chunks that cover the view.
    High,
    /// The ordinary priority. The streamer uses it for detail that is in view or in the direction of travel.
    Normal,
    /// Runs only when no job of a higher priority is waiting.
    Low,
}

const PRIORITIES: usize = 4;
/// The max number of jobs that a worker takes from a shared queue at once. It is small, so that jobs start nearly in
/// the order in which they were spawned.
const STEAL_BATCH: usize = 4;
const MAX_PANICS: usize = 64;

const WAITING: u8 = 0;
const STARTED: u8 = 1;
const CANCELLED: u8 = 2;

/// A handle to a job that was spawned on a [`JobPool`]. Dropping the handle does not cancel the job.
#[derive(Debug, Clone)]
pub struct JobHandle(Arc<AtomicU8>);

impl JobHandle {
    /// Prevents the job from running. Returns false if the job had already started or been cancelled.
    pub fn cancel(&self) -> bool {
        self.leave_waiting(CANCELLED)
    }

    fn leave_waiting(&self, next: u8) -> bool {
        self.0.compare_exchange(WAITING, next, Ordering::AcqRel, Ordering::Acquire).is_ok()
    }
}

struct Job {
    handle: JobHandle,
    run: Box<dyn FnOnce() + Send>,
}

struct Shared {
    queues: [Injector<Job>; PRIORITIES],
    stealers: Vec<[Stealer<Job>; PRIORITIES]>,
    sleep: Sleep,
    panics: Mutex<Vec<String>>,
}

/// A pool of worker threads, which run below the caller's OS priority and sleep when idle.
///
/// Dropping the pool waits for running jobs and discards waiting ones.
pub struct JobPool {
    shared: Arc<Shared>,
    threads: Vec<JoinHandle<()>>,
}

impl JobPool {
    /// Starts a pool with `workers` threads, or with one thread if `workers` is 0.
    pub fn new(workers: usize) -> Result<Self> {
        let deques: Vec<[Worker<Job>; PRIORITIES]> =
            (0..workers.max(1)).map(|_| std::array::from_fn(|_| Worker::new_fifo())).collect();
        let stealers = deques.iter().map(|own| own.each_ref().map(Worker::stealer)).collect();
        let shared = Shared { queues: Default::default(), stealers, sleep: Sleep::default(), panics: Mutex::default() };
        let mut pool = Self { shared: Arc::new(shared), threads: Vec::new() };
        for (index, own) in deques.into_iter().enumerate() {
            let shared = pool.shared.clone();
            let thread = std::thread::Builder::new().name(format!("worker {index}")).spawn(move || shared.work(&own));
            let failed = |cause| Error::Failed(format!("cannot start worker {index}: {cause}; lower `jobs.workers`"));
            pool.threads.push(thread.map_err(failed)?);
        }
        Ok(pool)
    }

    /// Queues `job` for a worker. The job never runs inline, within this call.
    pub fn spawn(&self, priority: Priority, job: impl FnOnce() + Send + 'static) -> JobHandle {
        let handle = JobHandle(Arc::new(AtomicU8::new(WAITING)));
        self.shared.queues[priority as usize].push(Job { handle: handle.clone(), run: Box::new(job) });
        self.shared.sleep.post();
        handle
    }

    /// The number of worker threads.
    pub fn workers(&self) -> usize {
        self.threads.len()
    }

    /// Returns the messages of the jobs that have panicked since the last call. A panic does not end the worker.
    pub fn take_panics(&self) -> Vec<String> {
        std::mem::take(&mut self.shared.panics.lock())
    }
}

impl Drop for JobPool {
    fn drop(&mut self) {
        self.shared.sleep.close();
        let current_thread = std::thread::current().id();
        for thread in self.threads.drain(..).filter(|thread| thread.thread().id() != current_thread) {
            let _ = thread.join();
        }
    }
}

impl Shared {
    fn work(&self, own: &[Worker<Job>; PRIORITIES]) {
        yield_to_helpers();
        while self.sleep.claim() {
            let job = self.find(own);
            if job.handle.leave_waiting(STARTED)
                && let Err(message) = catch(job.run)
            {
                let mut panics = self.panics.lock();
                if panics.len() < MAX_PANICS {
                    panics.push(message);
                }
            }
        }
    }

    /// Takes a job of the highest priority that has one. The caller holds a permit from [`Sleep`], so a job exists.
    /// That job can be missed only while another worker is moving a batch to its deque, and then the search is
    /// repeated.
    fn find(&self, own: &[Worker<Job>; PRIORITIES]) -> Job {
        loop {
            for (priority_index, deque) in own.iter().enumerate() {
                let steal = || {
                    let others =
                        || self.stealers.iter().map(|other| &other[priority_index]).filter(|other| !other.is_empty());
                    let shared = self.queues[priority_index].steal_batch_with_limit_and_pop(deque, STEAL_BATCH);
                    shared.or_else(|| others().map(Stealer::steal).collect())
                };
                let stolen = || std::iter::repeat_with(steal).find(|found| !found.is_retry()).and_then(Steal::success);
                if let Some(job) = deque.pop().or_else(stolen) {
                    return job;
                }
            }
            std::thread::yield_now();
        }
    }
}

/// Runs `work`, and returns the panic message as an error if it panics.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        text.unwrap_or("a panic without a message").to_owned()
    })
}
