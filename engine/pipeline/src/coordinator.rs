//! Owns the chunk table, and hands the workers each job as soon as its gate opens, without waiting for a frame.

use crate::messages::{Connection, Delivery, Effort, Finisher, Order, Parcel, Plan, Status};
use crate::stage::Stage;
use crate::table::{Job, JobId, Table};
use crate::task::{Task, Ticket, Want};
use crate::work::{Assignment, Outcome, Output, Work, Workers};
use crossbeam::channel::{Receiver, Select, Sender, TryRecvError, unbounded};
use hashbrown::HashMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};
use thalweg_error::Result;
use thalweg_jobs::Priority;
use thalweg_kernels::simd::Level;
use thalweg_landforms::Landform;
use thalweg_profiling::Zone;

/// Jobs in the pool per worker: enough to bridge the coordinator's turn, few enough to stay in order.
const JOBS_PER_WORKER: usize = 6;
/// A little under a frame.
const STATUS_EVERY: Duration = Duration::from_millis(12);

type Ran<P> = (JobId, Outcome<P>);

pub struct Coordinator<S: Work, W: Workers> {
    connection: Connection,
    table: Table<S::Product>,
    work: S,
    workers: W,
    simd: Level,
    /// The jobs that are with the workers.
    out: HashMap<JobId, W::Handle>,
    report_to: Sender<Ran<S::Product>>,
    reports: Receiver<Ran<S::Product>>,
    /// `None` until the first plan.
    finish: Option<Finisher>,
    efforts: [Effort; Stage::ALL.len()],
    status_sent: Duration,
}

impl<S: Work, W: Workers> Coordinator<S, W> {
    pub fn new(connection: Connection, landform: Arc<dyn Landform>, work: S, workers: W) -> Self {
        let (report_to, reports) = unbounded();
        Self {
            connection,
            table: Table::new(landform),
            work,
            workers,
            simd: Level::new(),
            out: HashMap::new(),
            report_to,
            reports,
            finish: None,
            efforts: Default::default(),
            status_sent: Duration::ZERO,
        }
    }

    /// Takes a turn whenever there is news, until the caller has gone.
    pub(crate) fn serve(mut self) {
        let clock = Instant::now();
        let orders = self.connection.orders.clone();
        let reports = self.reports.clone();
        let mut news = Select::new();
        news.recv(&orders);
        news.recv(&reports);
        while self.turn(clock.elapsed()).is_continue() {
            news.ready();
        }
    }

    /// Takes in what has come, and starts what it can. It never waits, and breaks once the caller has gone.
    pub fn turn(&mut self, now: Duration) -> ControlFlow<()> {
        while let Ok((id, outcome)) = self.reports.try_recv() {
            self.collect(id, outcome);
        }
        if let Some(plan) = self.obey_orders()? {
            self.adopt(plan);
        }
        self.dispatch();
        if self.out.is_empty() || now > self.status_sent + STATUS_EVERY {
            self.status_sent = now;
            self.connection.status.force_push(self.status());
        }
        ControlFlow::Continue(())
    }

    /// Returns the newest plan, which makes the others moot.
    fn obey_orders(&mut self) -> ControlFlow<(), Option<Plan>> {
        let mut newest = None;
        loop {
            match self.connection.orders.try_recv() {
                Ok(Order::Plan(plan)) => newest = Some(plan),
                Ok(Order::Configure { workers, simd }) => self.configure(workers, simd),
                Ok(Order::ForgetEfforts) => self.efforts = Default::default(),
                Ok(Order::Discard(garbage)) => drop(garbage),
                Err(TryRecvError::Empty) => return ControlFlow::Continue(newest),
                Err(TryRecvError::Disconnected) => return ControlFlow::Break(()),
            }
        }
    }

    fn adopt(&mut self, Plan { mut wants, ahead, edits, finish, keep, keep_bytes }: Plan) {
        let _zone = thalweg_profiling::zone(Zone::Plan);
        self.recall_waiting();
        if let Some(task) = ahead.into_iter().map(Task::region).find(|task| !self.table.is_done(*task)) {
            wants.push(Want { task, ticket: Ticket::unique(), priority: Priority::Low });
        }
        self.table.plan(wants, edits);
        self.table.evict(&keep, keep_bytes);
        self.finish = Some(finish);
    }

    /// Cancels the jobs that have not started. Those still wanted are queued again, at their new priority.
    fn recall_waiting(&mut self) {
        for (id, _) in self.out.extract_if(|_, handle| self.workers.cancel(handle)) {
            self.table.recall(id);
        }
    }

    fn configure(&mut self, workers: usize, simd: Level) {
        self.simd = simd;
        if workers != self.workers.count() {
            self.recall_waiting();
            if let Err(error) = self.workers.resize(workers) {
                self.deliver(Err(error));
            }
        }
    }

    fn collect(&mut self, id: JobId, Outcome { output, took }: Outcome<S::Product>) {
        let was_out = self.out.remove(&id).is_some();
        assert!(was_out, "{:?} came back twice, or after it was cancelled", id.task);
        self.efforts[id.task.step.stage() as usize].add(1, took);
        match output {
            Ok(Output::Kept { product, bytes }) => self.table.finish(id, product, bytes),
            Ok(Output::Delivered(item)) => {
                self.table.deliver(id);
                self.deliver(Ok(Delivery { key: id.task.subject.label(), ticket: id.ticket, item }));
            }
            Err(error) => {
                let is_given_up = self.table.fail(id);
                if is_given_up {
                    self.deliver(Err(error));
                }
            }
        }
    }

    fn deliver(&self, delivery: Result<Delivery<Parcel>>) {
        // A caller who has gone is noticed by the closed `orders` channel.
        let _ = self.connection.deliveries.send(delivery);
    }

    fn dispatch(&mut self) {
        let Some(finish) = &self.finish else { return };
        while self.out.len() < self.workers.count() * JOBS_PER_WORKER
            && let Some(job) = self.table.next_job()
        {
            let Job { inputs, earlier, edits, .. } = job;
            let assignment =
                Assignment { task: job.id.task, inputs, earlier, edits, finish: finish.clone(), simd: self.simd };
            let work = self.work.clone();
            let report_to = self.report_to.clone();
            let run = move || {
                let _ = report_to.send((job.id, work.run(assignment)));
            };
            self.out.insert(job.id, self.workers.spawn(job.priority, run));
        }
    }

    fn status(&self) -> Status {
        Status {
            efforts: self.efforts,
            pending: self.table.pending(),
            waits: self.table.waits(),
            bytes: self.table.bytes(),
            subjects: self.table.subjects(),
        }
    }
}
