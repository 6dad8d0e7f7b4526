//! The one pipeline behind the game, the exporter and the library: a thread that owns the chunk table and
//! hands the workers each job as soon as its gate opens, without waiting for a frame.

use super::stage::{STAGES, Stage, Task};
use super::table::{JobId, Table, Wait, Want};
use super::work::{self, Output, Product};
use crate::config::Settings;
use crate::jobs::{self, JobHandle, JobPool, Priority};
use crate::profile::{self, Zone};
use crate::terrain::grid::ChunkKey;
use crate::terrain::land::Land;
use crate::terrain::simd;
use crate::terrain::surface::Stitched;
use crate::world::Atlas;
use crate::{Error, Result};
use crossbeam::channel::{Receiver, Sender, unbounded};
use crossbeam::queue::ArrayQueue;
use hashbrown::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Jobs in the pool per worker: enough to bridge the coordinator's turn, few enough to stay in order.
const JOBS_PER_WORKER: usize = 6;
const STATUS_EVERY: Duration = Duration::from_millis(12);

/// The last stage: turns a stitched chunk into what the caller is after.
pub type Finisher<T> = Arc<dyn Fn(&Stitched) -> T + Send + Sync>;

pub struct Plan<T> {
    /// Most urgent first. Their number bounds every queue of the pipeline.
    pub wants: Vec<Want>,
    /// Done one at a time, after the wants, so that long jobs never take every worker.
    pub ahead: Vec<Task>,
    pub finish: Finisher<T>,
    /// Which chunks are worth keeping although no want needs them.
    pub keep: Box<dyn Fn(ChunkKey) -> bool + Send>,
    pub keep_bytes: usize,
}

pub struct Delivery<T> {
    pub key: ChunkKey,
    pub ticket: u64,
    pub item: T,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Effort {
    pub count: u64,
    pub total: Duration,
}

impl Effort {
    pub fn add(&mut self, other: Self) {
        self.count += other.count;
        self.total += other.total;
    }
}

#[derive(Debug, Clone, Default)]
pub struct Status {
    pub efforts: [Effort; STAGES],
    pub pending: [usize; STAGES],
    pub waits: Vec<Wait>,
    pub bytes: usize,
    pub chunks: usize,
}

enum Message<T> {
    Plan(Plan<T>),
    Workers(usize, simd::Level),
    /// Something to be freed off the main thread.
    Discard(Box<dyn Send>),
    Ran(JobId, Result<Output<T>, String>, Duration),
    /// With somewhere to send the table, if another pipeline is to have it.
    Stop(Option<Sender<Table<Product>>>),
}

/// The chunks of a pipeline that has stopped.
pub(crate) struct Bequest(Receiver<Table<Product>>);

/// Dropping it stops the threads without waiting for them.
pub struct Pipeline<T> {
    messages: Sender<Message<T>>,
    pub deliveries: Receiver<Result<Delivery<T>>>,
    status: Arc<ArrayQueue<Status>>,
}

impl<T: Send + 'static> Pipeline<T> {
    pub(crate) fn start(land: &Land, atlas: Arc<Atlas>, settings: &Settings, bequest: Option<Bequest>) -> Result<Self> {
        let (messages, inbox) = unbounded();
        let (outbox, deliveries) = unbounded();
        let land = Arc::new(Land { simd: simd::level(settings.jobs.simd), ..land.clone() });
        let status = Arc::new(ArrayQueue::new(1));
        let for_gates = land.clone();
        let coordinator = Coordinator {
            table: Table::new(move |key| for_gates.continents_in(key.rect(2 * crate::terrain::grid::APRON).bounds())),
            pool: JobPool::new(settings.worker_count())?,
            out: HashMap::new(),
            finish: None,
            efforts: Default::default(),
            results: messages.clone(),
            status: status.clone(),
            land,
            atlas,
            outbox,
        };
        let thread = crate::jobs::detached::spawn("coordinator", move || coordinator.serve(&inbox, bequest));
        thread.map_err(|cause| Error::Failed(format!("cannot start a thread: {cause}")))?;
        Ok(Self { messages, deliveries, status })
    }
}

impl<T> Pipeline<T> {
    fn send(&self, message: Message<T>) {
        // If the coordinator is gone, the closed `deliveries` channel says so.
        let _ = self.messages.send(message);
    }

    pub fn plan(&self, plan: Plan<T>) {
        self.send(Message::Plan(plan));
    }

    pub fn set_workers(&self, settings: &Settings) {
        self.send(Message::Workers(settings.worker_count(), simd::level(settings.jobs.simd)));
    }

    pub fn discard(&self, garbage: impl Send + 'static) {
        self.send(Message::Discard(Box::new(garbage)));
    }

    /// Stops a pipeline that has delivered all that was wanted of it.
    pub(crate) fn bequeath(self) -> Bequest {
        let (sender, receiver) = unbounded();
        self.send(Message::Stop(Some(sender)));
        Bequest(receiver)
    }

    /// The newest status, if there has been one since the last call.
    pub fn status(&self) -> Option<Status> {
        self.status.pop()
    }
}

impl<T> Drop for Pipeline<T> {
    fn drop(&mut self) {
        self.send(Message::Stop(None));
    }
}

pub(crate) fn stopped() -> Error {
    Error::Failed("the terrain pipeline has stopped; see the panic message above".into())
}

struct Coordinator<T> {
    land: Arc<Land>,
    atlas: Arc<Atlas>,
    table: Table<Product>,
    pool: JobPool,
    /// The jobs that are with the pool.
    out: HashMap<JobId, JobHandle>,
    finish: Option<Finisher<T>>,
    efforts: [Effort; STAGES],
    results: Sender<Message<T>>,
    outbox: Sender<Result<Delivery<T>>>,
    status: Arc<ArrayQueue<Status>>,
}

impl<T: Send + 'static> Coordinator<T> {
    fn serve(mut self, inbox: &Receiver<Message<T>>, bequest: Option<Bequest>) {
        jobs::yield_to_main_thread();
        if let Some(table) = bequest.and_then(|bequest| bequest.0.recv().ok()) {
            self.table = table;
            self.table.forget_deliveries();
        }
        let mut reported = Instant::now();
        while let Ok(first) = inbox.recv() {
            let mut newest = None;
            for message in std::iter::once(first).chain(inbox.try_iter()) {
                match message {
                    Message::Plan(plan) => newest = Some(plan),
                    Message::Workers(count, simd) => self.replace_pool(count, simd),
                    Message::Discard(garbage) => drop(garbage),
                    Message::Ran(id, outcome, took) => self.collect(id, outcome, took),
                    Message::Stop(Some(heir)) if self.out.is_empty() => {
                        return heir.send(self.table).unwrap_or_default();
                    }
                    Message::Stop(_) => return,
                }
            }
            if let Some(mut plan) = newest {
                let _zone = profile::zone(Zone::Plan, None);
                self.recall_waiting();
                let next = plan.ahead.into_iter().find(|task| !self.table.is_done(*task));
                plan.wants.extend(next.map(|task| Want { task, ticket: 0, priority: Priority::Low }));
                self.table.plan(plan.wants);
                self.table.evict(&plan.keep, plan.keep_bytes);
                self.finish = Some(plan.finish);
            }
            self.dispatch();
            if self.out.is_empty() || reported.elapsed() > STATUS_EVERY {
                reported = Instant::now();
                let table = &self.table;
                let efforts = self.efforts;
                let bytes = table.bytes();
                let chunks = table.chunks();
                self.status.force_push(Status {
                    efforts,
                    pending: table.pending(),
                    waits: table.waits(),
                    bytes,
                    chunks,
                });
            }
        }
    }

    /// Cancels the jobs that have not started. Those still wanted are queued again, at their new priority.
    fn recall_waiting(&mut self) {
        for (id, _) in self.out.extract_if(|_, handle| handle.cancel()) {
            self.table.recall(id);
        }
    }

    fn replace_pool(&mut self, workers: usize, simd: simd::Level) {
        self.land = Arc::new(Land { simd, ..Land::clone(&self.land) });
        self.recall_waiting();
        match JobPool::new(workers) {
            Ok(pool) => self.pool = pool,
            Err(error) => drop(self.outbox.send(Err(error))),
        }
    }

    fn collect(&mut self, id: JobId, outcome: Result<Output<T>, String>, took: Duration) {
        self.out.remove(&id);
        self.efforts[id.task.stage as usize].add(Effort { count: 1, total: took });
        match outcome {
            Ok(Output::Kept(product)) => {
                let bytes = product.bytes();
                self.table.finish(id, product, bytes);
            }
            Ok(Output::Finished(item)) => {
                self.table.deliver(id);
                let _ = self.outbox.send(Ok(Delivery { key: id.task.key, ticket: id.ticket, item }));
            }
            Err(panic) if self.table.fail(id) => {
                let message = format!("the {:?} stage of {} failed: {panic}", id.task.stage, id.task.key);
                let _ = self.outbox.send(Err(Error::Failed(message)));
            }
            Err(_) => {}
        }
    }

    fn dispatch(&mut self) {
        while self.out.len() < self.pool.workers() * JOBS_PER_WORKER
            && let Some(finish) = self.finish.clone()
            && let Some(job) = self.table.next_job()
        {
            let land = self.land.clone();
            let atlas = self.atlas.clone();
            let results = self.results.clone();
            let id = job.id;
            let run = move || {
                let zone = profile::zone(zone_of(id.task.stage), Some(id.task.key));
                let started = Instant::now();
                let outcome = jobs::catch(|| work::run(&land, &atlas, id.task, &job.inputs, &finish));
                drop((job.inputs, zone));
                let _ = results.send(Message::Ran(id, outcome, started.elapsed()));
            };
            self.out.insert(id, self.pool.spawn(job.priority, run));
        }
    }
}

fn zone_of(stage: Stage) -> Zone {
    match stage {
        Stage::Noise => Zone::Noise,
        Stage::Erosion => Zone::Erosion,
        Stage::NorthEdge | Stage::EastEdge => Zone::EdgeStitch,
        Stage::Corner => Zone::CornerStitch,
        Stage::Mesh => Zone::Mesh,
        Stage::Upload => Zone::Upload,
        Stage::Continent => Zone::Continent,
    }
}
