//! Predicts how a large query scales to more workers than this machine has cores.
//!
//! The real coordinator schedules the query on simulated workers, under a virtual clock. Each job lasts as long as it did
//! in one real run, and the coordinator is charged the time that it really takes. Nothing is charged for what cores share:
//! memory bandwidth, caches, the allocator and the power budget.

use crate::table::{Table, Target, seconds};
use anyhow::{Result, ensure};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use thalweg_engine::{ChunkKey, Priority, Recipe, Settings, World};
use thalweg_pipeline::{
    Coordinator, JobInput, Outcome, Output, Pipeline, Plan, Request, RequestId, StageWork, Task, Work, Workers,
    payload_fn,
};

/// The level whose cells are 1 m wide, and the number of its chunks along a side of 8192 samples.
const LEVEL: u8 = 2;
const CHUNKS: i32 = 64;

/// For each task, its time in seconds and the size of its product. A mesh has no product.
type Measurements = Arc<Mutex<HashMap<Task, (f64, Option<usize>)>>>;

#[derive(Clone)]
struct Measuring(StageWork, Measurements);

impl Work for Measuring {
    type Product = <StageWork as Work>::Product;

    fn run(&self, input: JobInput<Self::Product>) -> Outcome<Self::Product> {
        let task = input.task;
        let outcome = self.0.run(input);
        let bytes = if let Ok(Output::Kept { bytes, .. }) = outcome.output { Some(bytes) } else { None };
        self.1.lock().expect("no job panics").entry(task).or_insert((outcome.took.as_secs_f64(), bytes));
        outcome
    }
}

#[derive(Clone)]
struct Replaying(Measurements);

impl Work for Replaying {
    type Product = ();

    fn run(&self, input: JobInput<()>) -> Outcome<()> {
        let (_, bytes) = self.0.lock().expect("no job panics")[&input.task];
        let output = bytes.map_or(Output::Delivered(Box::new(())), |bytes| Output::Kept { product: (), bytes });
        Outcome { output: Ok(output), took: Duration::ZERO }
    }
}

struct Job {
    id: u64,
    task: Task,
    run: Box<dyn FnOnce()>,
}

#[derive(Default)]
struct Queue {
    workers: usize,
    spawned: u64,
    /// All jobs of one query have the same priority, so they start in this order.
    waiting: Vec<Job>,
    /// Each running job, with the time at which it ends.
    running: Vec<(f64, Job)>,
}

impl Queue {
    fn start_jobs(&mut self, now_s: f64, measured: &Measurements) {
        let count = (self.workers - self.running.len()).min(self.waiting.len());
        let measured = measured.lock().expect("no job panics");
        let end_s = |job: &Job| now_s + measured.get(&job.task).map_or(0.0, |(took_s, _)| *took_s);
        self.running.extend(self.waiting.drain(..count).map(|job| (end_s(&job), job)));
        self.running.sort_by(|one, other| other.0.total_cmp(&one.0));
    }
}

#[derive(Clone, Default)]
struct SimulatedWorkers(Rc<RefCell<Queue>>);

impl Workers for SimulatedWorkers {
    type Handle = u64;

    fn count(&self) -> usize {
        self.0.borrow().workers
    }

    fn spawn(&mut self, task: Task, _: Priority, job: impl FnOnce() + Send + 'static) -> u64 {
        let queue = &mut *self.0.borrow_mut();
        queue.spawned += 1;
        queue.waiting.push(Job { id: queue.spawned, task, run: Box::new(job) });
        queue.spawned
    }

    fn cancel(&mut self, handle: &u64) -> bool {
        self.0.borrow_mut().waiting.extract_if(.., |job| job.id == *handle).count() > 0
    }

    fn resize(&mut self, count: usize) -> thalweg_engine::Result<()> {
        self.0.borrow_mut().workers = count;
        Ok(())
    }
}

/// Requests the chunks a window at a time, as a blocking query does. Returns the simulated seconds until the last has
/// arrived, and how many of them the coordinator was busy for.
fn simulate(world: &World, work: impl Work, workers: usize, measured: &Measurements) -> Result<[f64; 2]> {
    let generator = thalweg_world::generator(world);
    let (pipeline, connection) = Pipeline::connect();
    let queue = Rc::new(RefCell::new(Queue { workers, ..Queue::default() }));
    let (landform, has_caves) = (generator.landform.clone(), generator.spec().has_caves());
    let mut coordinator = Coordinator::new(connection, landform, has_caves, work, SimulatedWorkers(queue.clone()));

    let [x, _, z] = world.spawn()?.position;
    let middle = ChunkKey::containing(LEVEL, [x, z]);
    let key = |index: i32| {
        ChunkKey::new(LEVEL, middle.x + index % CHUNKS - CHUNKS / 2, middle.z + index / CHUNKS - CHUNKS / 2)
    };
    let mut keys: Vec<ChunkKey> = (0..CHUNKS * CHUNKS).map(key).collect();
    thalweg_world::sort_in_morton_order(&mut keys);
    let mut requests = keys.into_iter().map(|key| Request::mesh(key, RequestId::unique(), Priority::Normal));
    let (size, mut window) = (thalweg_world::window_size(workers), Vec::new());
    let [mut now_s, mut busy_s] = [0.0; 2];
    loop {
        if window.len() <= size / 2 && requests.len() > 0 {
            window.extend(requests.by_ref().take(size - window.len()));
            pipeline.plan(Plan {
                requests: window.clone(),
                prefetch: Vec::new(),
                edits: Default::default(),
                water_changes: Default::default(),
                make_payload: payload_fn(|chunk| drop(std::hint::black_box(chunk.surface()))),
                cache: None,
                keep: Box::new(|_| true),
                keep_bytes: Settings::default().memory.limit_mib.bytes(),
                is_guest: false,
            });
        } else if window.is_empty() {
            return Ok([now_s, busy_s]);
        } else {
            let next_end_s = queue.borrow().running.last().map(|(end_s, _)| *end_s);
            ensure!(next_end_s.is_some(), "the simulation has stalled");
            now_s = next_end_s.map_or(now_s, |end_s| end_s.max(now_s));
        }
        // Jobs that ended while the coordinator was busy freed their workers at once.
        while let Some((end_s, job)) = { queue.borrow_mut().running.pop_if(|(end_s, _)| *end_s <= now_s) } {
            (job.run)();
            queue.borrow_mut().start_jobs(end_s, measured);
        }
        let polling_s = seconds(|| _ = coordinator.poll(Duration::from_secs_f64(now_s)));
        [now_s, busy_s] = [now_s + polling_s, busy_s + polling_s];
        queue.borrow_mut().start_jobs(now_s, measured);
        while let Some(delivery) = pipeline.try_receive::<()>()? {
            window.retain(|request| request.request_id != delivery.request_id);
        }
    }
}

pub fn predict(table: &mut Table) -> Result<()> {
    for name in ["earth", "wilds"] {
        let open = || Ok::<_, anyhow::Error>(World::open(&Recipe::load(name)?, 101));
        let (world, cold, measured) = (open()?, open()?, Measurements::default());
        simulate(
            &world,
            Measuring(StageWork(thalweg_world::generator(&cold).clone()), measured.clone()),
            1,
            &measured,
        )?;
        let [one_s, _] = simulate(&world, Replaying(measured.clone()), 1, &measured)?;
        for (workers, target) in [(2, 1.8), (8, 6.0), (16, 12.0)] {
            let [many_s, busy_s] = simulate(&world, Replaying(measured.clone()), workers, &measured)?;
            let label = format!("`{name}`, 8192² at 1 m: {workers} workers against 1, predicted");
            let details = format!("{many_s:.2} s; 1 worker {one_s:.1} s; the coordinator is busy for {busy_s:.2} s");
            table.row(&label, &details, one_s / many_s, "×", Target::AtLeast(target));
        }
    }
    Ok(())
}
