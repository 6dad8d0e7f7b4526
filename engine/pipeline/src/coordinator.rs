//! Owns the chunk table, and hands the workers each job as soon as its gate opens, without waiting for a frame.

use crate::callers::Callers;
use crate::inputs::WorldInputs;
use crate::messages::{CallerId, Command, Connection, Delivery, StageTiming, Status};
use crate::stage::Stage;
use crate::table::{Job, JobId, Table};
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

/// Jobs in the pool per worker: enough to bridge the coordinator's turn, few enough to stay in order.
const JOBS_PER_WORKER: usize = 6;
/// A little under a frame.
const STATUS_EVERY: Duration = Duration::from_millis(12);
/// Each eviction makes this much room, and the next comes once that is used up.
const EVICT_EVERY_BYTES: usize = 4 << 20;

type Ran<P> = (JobId, Outcome<P>);

pub struct Coordinator<S: Work, W: Workers> {
    connection: Connection,
    table: Table<S::Product, WorldInputs>,
    work: S,
    workers: W,
    simd: SimdLevel,
    /// The jobs that are with the workers.
    out: HashMap<JobId, W::Handle>,
    report_to: Sender<Ran<S::Product>>,
    reports: Receiver<Ran<S::Product>>,
    callers: Callers,
    /// What the callers want is no longer what the table has been told.
    needs_plan: bool,
    /// What the table held after the last eviction.
    bytes_kept: usize,
    timings: [StageTiming; Stage::ALL.len()],
    status_sent: Duration,
}

impl<S: Work, W: Workers> Coordinator<S, W> {
    pub fn new(connection: Connection, landform: Arc<dyn Landform>, work: S, workers: W) -> Self {
        let (report_to, reports) = unbounded();
        Self {
            connection,
            table: Table::new(WorldInputs { landform, edits: Edits::new() }),
            work,
            workers,
            simd: SimdLevel::new(),
            out: HashMap::new(),
            report_to,
            reports,
            callers: Callers::default(),
            needs_plan: false,
            bytes_kept: 0,
            timings: Default::default(),
            status_sent: Duration::ZERO,
        }
    }

    /// Takes a turn whenever there is news, until the last caller has gone.
    pub(crate) fn serve(mut self) {
        let clock = Instant::now();
        let commands = self.connection.commands.clone();
        let reports = self.reports.clone();
        let mut news = Select::new();
        news.recv(&commands);
        news.recv(&reports);
        while self.turn(clock.elapsed()).is_continue() {
            news.ready();
        }
    }

    /// Takes in what has come, and starts what it can. It never waits, and breaks once the last caller has gone.
    pub fn turn(&mut self, now: Duration) -> ControlFlow<()> {
        while let Ok((id, outcome)) = self.reports.try_recv() {
            self.collect(id, outcome);
        }
        self.obey_commands()?;
        if std::mem::take(&mut self.needs_plan) {
            self.plan();
        } else if self.table.bytes() > self.callers.keep_bytes().max(self.bytes_kept + EVICT_EVERY_BYTES) {
            self.evict();
        }
        self.dispatch();
        if self.out.is_empty() || now > self.status_sent + STATUS_EVERY {
            self.status_sent = now;
            self.connection.status.force_push(self.status());
        }
        ControlFlow::Continue(())
    }

    fn obey_commands(&mut self) -> ControlFlow<()> {
        loop {
            match self.connection.commands.try_recv() {
                Ok(Command::Join(id, outbox)) => self.callers.join(id, outbox),
                Ok(Command::Leave(id)) => self.dismiss(id),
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

    /// A caller who leaves early may have met a job that was given up. The next one tries it afresh.
    fn dismiss(&mut self, id: CallerId) {
        let has_left_early = self.callers.leave(id);
        if has_left_early {
            self.table.forget_failures();
            self.needs_plan = true;
        }
    }

    fn plan(&mut self) {
        let _zone = thalweg_profiling::zone(Zone::Plan);
        self.recall_waiting();
        let requests = self.callers.merge(|request| self.table.has_met(request));
        let mut inputs = self.table.inputs().clone();
        if let Some(edits) = self.callers.edits() {
            inputs.edits = edits.clone();
        }
        self.table.plan(requests, inputs);
        self.evict();
    }

    fn evict(&mut self) {
        let budget_bytes = self.callers.keep_bytes().saturating_sub(EVICT_EVERY_BYTES);
        self.table.evict(&|subject| self.callers.keeps(subject), budget_bytes);
        self.bytes_kept = self.table.bytes();
    }

    /// Cancels the jobs that have not started. Those still wanted are queued again, at their new priority.
    fn recall_waiting(&mut self) {
        for (id, _) in self.out.extract_if(|_, handle| self.workers.cancel(handle)) {
            self.table.recall(id);
        }
    }

    fn configure(&mut self, workers: usize, simd: SimdLevel) {
        self.simd = simd;
        if workers != self.workers.count() {
            self.recall_waiting();
            if let Err(error) = self.workers.resize(workers) {
                self.callers.report_to_all(&error);
            }
        }
    }

    fn collect(&mut self, id: JobId, Outcome { output, took }: Outcome<S::Product>) {
        let was_out = self.out.remove(&id).is_some();
        assert!(was_out, "{:?} came back twice, or after it was cancelled", id.task);
        self.timings[id.task.stage() as usize].add(1, took);
        match output {
            Ok(Output::Kept { product, bytes }) => self.table.finish(id, product, bytes),
            Ok(Output::Delivered(item)) => {
                self.table.deliver(id);
                let key = id.task.subject.chunk().expect("only a chunk is meshed");
                let delivery = Delivery { key, request_id: id.request_id, item };
                self.needs_plan |= self.callers.deliver(id.task, delivery);
            }
            Err(error) => self.callers.report(&error, &self.table.fail(id)),
        }
    }

    fn dispatch(&mut self) {
        while self.out.len() < self.workers.count() * JOBS_PER_WORKER
            && let Some(job) = self.table.next_job()
        {
            let Job { prerequisites, previous, .. } = job;
            let edits = self.table.inputs().edits.clone();
            let finish = self.callers.finisher(job.id.request_id);
            let input = JobInput { task: job.id.task, prerequisites, previous, edits, finish, simd: self.simd };
            let work = self.work.clone();
            let report_to = self.report_to.clone();
            let run = move || {
                let _ = report_to.send((job.id, work.run(input)));
            };
            self.out.insert(job.id, self.workers.spawn(job.priority, run));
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
