//! A priority work-stealing pool.
//!
//! Each priority has one shared queue and one deque per worker. After every job a worker looks at the
//! priorities from the top, so an urgent job starts as soon as any worker ends its current one.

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
    /// Before all else: the ground under the player.
    Urgent,
    /// Coarse cover.
    High,
    /// Detail in view and ahead.
    Normal,
    /// When nothing else waits.
    Low,
}

const BANDS: usize = 4;
/// Jobs moved to a worker's own deque at a time. Few, so that jobs start nearly in order.
const BATCH: usize = 4;
const KEPT_PANICS: usize = 64;

const WAITING: u8 = 0;
const STARTED: u8 = 1;
const CANCELLED: u8 = 2;

/// A job that was handed to the pool. Dropping the handle does not cancel the job.
#[derive(Debug, Clone)]
pub struct JobHandle(Arc<AtomicU8>);

impl JobHandle {
    /// Stops the job from running. Returns false if it had already started or been cancelled.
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
    queues: [Injector<Job>; BANDS],
    stealers: Vec<[Stealer<Job>; BANDS]>,
    sleep: Sleep,
    panics: Mutex<Vec<String>>,
}

/// Worker threads that run below the caller's OS priority and park when idle.
///
/// Dropping the pool waits for running jobs and discards waiting ones.
pub struct JobPool {
    shared: Arc<Shared>,
    threads: Vec<JoinHandle<()>>,
}

impl JobPool {
    /// Starts `workers` threads, and at least one.
    pub fn new(workers: usize) -> Result<Self> {
        let deques: Vec<[Worker<Job>; BANDS]> =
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

    /// Queues `job`. It never runs on the calling thread.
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

    /// The messages of the jobs that have panicked since the last call. Their workers carry on.
    pub fn take_panics(&self) -> Vec<String> {
        std::mem::take(&mut self.shared.panics.lock())
    }
}

impl Drop for JobPool {
    fn drop(&mut self) {
        self.shared.sleep.close();
        let me = std::thread::current().id();
        for thread in self.threads.drain(..).filter(|thread| thread.thread().id() != me) {
            let _ = thread.join();
        }
    }
}

impl Shared {
    fn work(&self, own: &[Worker<Job>; BANDS]) {
        yield_to_helpers();
        while self.sleep.claim() {
            let job = self.find(own);
            if job.handle.leave_waiting(STARTED)
                && let Err(message) = catch(job.run)
            {
                let mut panics = self.panics.lock();
                if panics.len() < KEPT_PANICS {
                    panics.push(message);
                }
            }
        }
    }

    /// The caller holds a ticket, so a job exists; it is out of sight only while a batch is in transit.
    fn find(&self, own: &[Worker<Job>; BANDS]) -> Job {
        loop {
            for (band, deque) in own.iter().enumerate() {
                let steal = || {
                    let others = || self.stealers.iter().map(|other| &other[band]).filter(|other| !other.is_empty());
                    let shared = self.queues[band].steal_batch_with_limit_and_pop(deque, BATCH);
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

/// Runs `work`, and turns a panic into its message.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        text.unwrap_or("a panic without a message").to_owned()
    })
}
