//! Runs the coordinator, which owns the chunk table and dispatches each job to the workers as soon as its gate opens,
//! without waiting for a frame.

use crate::callers::Callers;
use crate::inputs::WorldInputs;
use crate::messages::{CallerId, Command, Connection, Delivery, StageTiming, Status};
use crate::stage::Stage;
use crate::table::{Job, JobId, Table};
use crate::task::Step;
use crate::work::{JobInput, Outcome, Output, Work, Workers};
use crossbeam::channel::{Receiver, Select, Sender, TryRecvError, unbounded};
use hashbrown::HashMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};
use thalweg_edits::Edits;
use thalweg_kernels::simd::SimdLevel;
use thalweg_landforms::Landform;
use thalweg_profiling::Zone;

/// The max number of dispatched jobs per worker. It is large enough to keep the workers busy between two polls of the
/// coordinator, and small enough that jobs run nearly in priority order.
const JOBS_PER_WORKER: usize = 6;
/// How often a [`Status`] is published while jobs are running: a little more often than once a frame.
const STATUS_INTERVAL: Duration = Duration::from_millis(12);
/// Each eviction aims this far below the memory limit, and the next one waits until the table has grown by this much.
const EVICTION_STEP_BYTES: usize = 4 << 20;

type JobResult<P> = (JobId, Outcome<P>);

pub struct Coordinator<S: Work, W: Workers> {
    connection: Connection,
    table: Table<S::Product, WorldInputs>,
    work: S,
    workers: W,
    simd: SimdLevel,
    /// The jobs that have been dispatched to the workers, and whose results have not come back.
    dispatched: HashMap<JobId, W::Handle>,
    result_sender: Sender<JobResult<S::Product>>,
    results: Receiver<JobResult<S::Product>>,
    callers: Callers,
    /// Whether the callers' requests have changed since the table was last given a plan.
    needs_plan: bool,
    /// The size of the table after the last eviction.
    bytes_kept: usize,
    timings: [StageTiming; Stage::ALL.len()],
    status_sent: Duration,
}

impl<S: Work, W: Workers> Coordinator<S, W> {
    pub fn new(connection: Connection, landform: Arc<dyn Landform>, has_caves: bool, work: S, workers: W) -> Self {
        let (result_sender, results) = unbounded();
        Self {
            connection,
            table: Table::new(WorldInputs { landform, has_caves, edits: Edits::new() }),
            work,
            workers,
            simd: SimdLevel::new(),
            dispatched: HashMap::new(),
            result_sender,
            results,
            callers: Callers::default(),
            needs_plan: false,
            bytes_kept: 0,
            timings: Default::default(),
            status_sent: Duration::ZERO,
        }
    }

    /// The coordinator thread's main loop: polls whenever a command or a job result arrives, until the last caller has
    /// gone.
    pub(crate) fn serve(mut self) {
        let clock = Instant::now();
        let commands = self.connection.commands.clone();
        let results = self.results.clone();
        let mut events = Select::new();
        events.recv(&commands);
        events.recv(&results);
        while self.poll(clock.elapsed()).is_continue() {
            events.ready();
        }
    }

    /// Handles the job results and commands that have arrived, and dispatches the jobs that are ready. It never blocks.
    /// Returns `Break` once the last caller has gone.
    pub fn poll(&mut self, now: Duration) -> ControlFlow<()> {
        while let Ok((id, outcome)) = self.results.try_recv() {
            self.handle_result(id, outcome);
        }
        self.handle_commands()?;
        if std::mem::take(&mut self.needs_plan) {
            self.plan();
        } else if self.table.bytes() > self.callers.keep_bytes().max(self.bytes_kept + EVICTION_STEP_BYTES) {
            self.evict();
        }
        self.dispatch();
        if self.dispatched.is_empty() || now > self.status_sent + STATUS_INTERVAL {
            self.status_sent = now;
            self.connection.status.force_push(self.status());
        }
        ControlFlow::Continue(())
    }

    fn handle_commands(&mut self) -> ControlFlow<()> {
        loop {
            match self.connection.commands.try_recv() {
                Ok(Command::Join(id, outbox)) => self.callers.join(id, outbox),
                Ok(Command::Leave(id)) => self.remove_caller(id),
                Ok(Command::Plan(id, plan)) => {
                    self.callers.set_plan(id, plan);
                    self.needs_plan = true;
                }
                Ok(Command::Configure { workers, simd }) => self.configure(workers, simd),
                Ok(Command::ForgetTimings) => self.timings = Default::default(),
                Ok(Command::Discard(garbage)) => drop(garbage),
                Err(TryRecvError::Empty) => return ControlFlow::Continue(()),
                Err(TryRecvError::Disconnected) => return ControlFlow::Break(()),
            }
        }
    }

    /// Removes a caller. One that leaves with undelivered requests may have done so because a job was given up, so the
    /// failure counts are reset, and the next caller retries that job.
    fn remove_caller(&mut self, id: CallerId) {
        let has_left_early = self.callers.leave(id);
        if has_left_early {
            self.table.forget_failures();
            self.needs_plan = true;
        }
    }

    fn plan(&mut self) {
        let _zone = thalweg_profiling::zone(Zone::Plan);
        self.cancel_waiting();
        let requests = self.callers.merge(|request| self.table.is_satisfied(request));
        let mut inputs = self.table.inputs().clone();
        if let Some(edits) = self.callers.edits() {
            inputs.edits = edits.clone();
        }
        self.table.plan(requests, inputs);
        self.evict();
    }

    fn evict(&mut self) {
        let budget_bytes = self.callers.keep_bytes().saturating_sub(EVICTION_STEP_BYTES);
        self.table.evict(&|subject| self.callers.keeps(subject), budget_bytes);
        self.bytes_kept = self.table.bytes();
    }

    /// Cancels the jobs that have not started. Those that are still needed are dispatched again, at their new priority.
    fn cancel_waiting(&mut self) {
        for (id, _) in self.dispatched.extract_if(|_, handle| self.workers.cancel(handle)) {
            self.table.requeue(id);
        }
    }

    fn configure(&mut self, workers: usize, simd: SimdLevel) {
        self.simd = simd;
        if workers != self.workers.count() {
            self.cancel_waiting();
            if let Err(error) = self.workers.resize(workers) {
                self.callers.report_to_all(&error);
            }
        }
    }

    fn handle_result(&mut self, id: JobId, Outcome { output, took }: Outcome<S::Product>) {
        let was_dispatched = self.dispatched.remove(&id).is_some();
        assert!(was_dispatched, "{:?} came back twice, or after it was cancelled", id.task);
        self.timings[id.task.stage() as usize].add(1, took);
        match output {
            Ok(Output::Kept { product, bytes }) => self.table.finish(id, product, bytes),
            Ok(Output::Delivered(payload)) => {
                self.table.deliver(id);
                let key = id.task.subject.chunk().expect("only a chunk is meshed");
                let is_cached = id.task.step == Step::Load;
                let delivery = Delivery { key, request_id: id.request_id, payload, is_cached };
                self.needs_plan |= self.callers.deliver(id.task, delivery);
            }
            Ok(Output::NotCached) => {
                self.table.deliver(id);
                self.callers.bypass_cache(id.request_id);
                self.needs_plan = true;
            }
            Err(error) => self.callers.report(&error, &self.table.fail(id)),
        }
    }

    fn dispatch(&mut self) {
        let room = (self.workers.count() * JOBS_PER_WORKER).saturating_sub(self.dispatched.len());
        let jobs: Vec<Job<S::Product>> = std::iter::from_fn(|| self.table.next_job()).take(room).collect();
        let threads = (self.workers.count() / (self.dispatched.len() + jobs.len()).max(1)).max(1);
        for job in jobs {
            let Job { prerequisites, previous, .. } = job;
            let edits = self.table.inputs().edits.clone();
            let plan = self.callers.plan_of(job.id.request_id).filter(|_| job.id.task.step.is_delivered());
            let for_mesh = plan.map(|plan| (plan.water_changes.clone(), plan.make_payload.clone()));
            let cache = plan.and_then(|plan| plan.cache.clone());
            let input = JobInput {
                task: job.id.task,
                prerequisites,
                previous,
                edits,
                for_mesh,
                cache,
                simd: self.simd,
                threads,
            };
            let work = self.work.clone();
            let result_sender = self.result_sender.clone();
            let run = move || {
                let _ = result_sender.send((job.id, work.run(input)));
            };
            self.dispatched.insert(job.id, self.workers.spawn(job.id.task, job.priority, run));
        }
    }

    fn status(&self) -> Status {
        Status {
            timings: self.timings,
            pending: self.table.pending(),
            waits: self.table.waits(),
            bytes: self.table.bytes(),
            subjects: self.table.subjects(),
        }
    }
}
