//! Provides fake workers without threads, so that the simulation decides when each job starts and ends.

use std::cell::RefCell;
use std::rc::Rc;
use thalweg_error::Result;
use thalweg_jobs::Priority;
use thalweg_kernels::rng::Rng;
use thalweg_pipeline::{Task, Workers};

type Job = Box<dyn FnOnce()>;

#[derive(Default)]
struct Queue {
    workers: usize,
    spawned: u64,
    waiting: Vec<(u64, Priority, Job)>,
    running: Vec<Job>,
}

#[derive(Clone, Default)]
pub struct FakeWorkers(Rc<RefCell<Queue>>);

impl FakeWorkers {
    /// Gives each idle worker a random waiting job, whatever its priority, and ends one random running job. Returns
    /// false if there is no job to end.
    pub fn advance(&self, rng: &mut Rng) -> bool {
        let queue = &mut *self.0.borrow_mut();
        while queue.running.len() < queue.workers && !queue.waiting.is_empty() {
            let (.., job) = queue.waiting.swap_remove(rng.below(queue.waiting.len()));
            queue.running.push(job);
        }
        if queue.running.is_empty() {
            return false;
        }
        queue.running.swap_remove(rng.below(queue.running.len()))();
        true
    }

    /// Simulates the duration of one job on `cores` cores: the running jobs end, and the most urgent waiting jobs
    /// start.
    pub fn tick(&self, cores: usize) {
        let queue = &mut *self.0.borrow_mut();
        queue.running.drain(..).for_each(|job| job());
        queue.waiting.sort_by_key(|(id, priority, _)| (*priority, *id));
        let started = queue.workers.min(cores).min(queue.waiting.len());
        queue.running.extend(queue.waiting.drain(..started).map(|(.., job)| job));
    }
}

impl Workers for FakeWorkers {
    type Handle = u64;

    fn count(&self) -> usize {
        self.0.borrow().workers
    }

    fn spawn(&mut self, _: Task, priority: Priority, job: impl FnOnce() + Send + 'static) -> u64 {
        let queue = &mut *self.0.borrow_mut();
        queue.spawned += 1;
        queue.waiting.push((queue.spawned, priority, Box::new(job)));
        queue.spawned
    }

    fn cancel(&mut self, handle: &u64) -> bool {
        let waiting = &mut self.0.borrow_mut().waiting;
        waiting.iter().position(|(id, ..)| id == handle).map(|index| waiting.remove(index)).is_some()
    }

    fn resize(&mut self, count: usize) -> Result<()> {
        let queue = &mut *self.0.borrow_mut();
        assert!(queue.waiting.is_empty(), "waiting jobs are lost with the old pool");
        queue.workers = count;
        Ok(())
    }
}
