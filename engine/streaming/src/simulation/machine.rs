//! Models a machine on which every operation takes a fixed time, so that tests can measure the effect of a setting
//! without noise.

use super::gpu::FakeGpu;
use super::run::RECIPE;
use super::work::{FakeLandform, FakeWork};
use super::workers::FakeWorkers;
use crate::lod::Viewer;
use crate::purpose::Purpose;
use crate::streamer::{Streamer, Update};
use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;
use thalweg_config::Settings;
use thalweg_kernels::rng::Rng;
use thalweg_pipeline::{Coordinator, Pipeline, Task};
use thalweg_stages::mesh::ChunkMesh;
use thalweg_stages::upload::{Gpu, Slice};

const REFRESH: Duration = Duration::from_micros(16_667);
/// The max geometry of a fake mesh, in 4-byte words, which is 400 KB.
const MESH_WORDS: usize = 100_000;

#[derive(Clone, Copy)]
pub struct Machine {
    pub cores: usize,
    pub job: Duration,
    /// The extra time that solving a region takes, unless the region is in the disk cache. All workers wait during that
    /// time.
    pub solve: Duration,
    pub upload_per_mib: Duration,
    /// The main thread's time for each chunk that it draws.
    pub draw_per_chunk: Duration,
    /// The GPU's time for a frame at a render scale of 1.
    pub gpu_time: Duration,
    /// The memory that the product of each step before the mesh takes.
    pub product_bytes: usize,
}

impl Machine {
    pub const FAST: Self = Self {
        cores: 8,
        job: Duration::from_micros(200),
        solve: Duration::ZERO,
        upload_per_mib: Duration::from_micros(200),
        draw_per_chunk: Duration::from_micros(5),
        gpu_time: Duration::from_millis(4),
        product_bytes: 1,
    };
}

/// A fake GPU that advances the clock in proportion to the bytes that are written to it.
pub struct TimedGpu<'a> {
    counts: FakeGpu,
    now: &'a Cell<Duration>,
    per_mib: Duration,
}

impl Gpu for TimedGpu<'_> {
    type Chunk = u64;

    fn allocate(&mut self, mesh: &ChunkMesh) -> u64 {
        self.counts.allocate(mesh)
    }

    fn write(&mut self, chunk: &mut u64, slice: Slice) {
        self.now.set(self.now.get() + self.per_mib * slice.bytes.len() as u32 / (1 << 20));
        self.counts.write(chunk, slice);
    }

    fn free(&mut self, chunk: u64) {
        self.counts.free(chunk);
    }
}

pub struct Game<'a> {
    pub machine: Machine,
    pub streamer: Streamer<TimedGpu<'a>>,
    pub viewer: Viewer,
    pub others: Vec<Viewer>,
    coordinator: Coordinator<FakeWork, FakeWorkers>,
    workers: FakeWorkers,
    work: FakeWork,
    /// The regions that have been solved, and whose solving time has been charged.
    solved: Vec<Task>,
    gpu: TimedGpu<'a>,
    worked_until: Duration,
}

/// Returns the default settings with `changes` applied. Those are `key=value` pairs as `--set` takes them, separated by
/// spaces.
pub fn settings(changes: &str) -> Settings {
    let mut settings = Settings::default();
    for (key, value) in changes.split_whitespace().map(|change| change.split_once('=').unwrap()) {
        settings.set(key, value).unwrap();
    }
    settings
}

impl<'a> Game<'a> {
    pub fn new(machine: Machine, settings: &Settings, now: &'a Cell<Duration>) -> Self {
        Self::for_purpose(machine, settings, Purpose::Drawing, now)
    }

    pub fn for_purpose(machine: Machine, settings: &Settings, purpose: Purpose, now: &'a Cell<Duration>) -> Self {
        let world = thalweg_world::on_landform(Arc::new(FakeLandform), &RECIPE, 1.into(), settings);
        let work = FakeWork::new(Rng(1), |_, _| {});
        work.0.lock().unwrap().mesh_words = MESH_WORDS;
        work.0.lock().unwrap().product_bytes = machine.product_bytes;
        let workers = FakeWorkers::default();
        let (pipeline, connection) = Pipeline::connect();
        pipeline.configure(settings);
        let mut streamer = Streamer::on_pipeline(&world, settings, purpose, pipeline.into());
        streamer.cores = machine.cores;
        Self {
            machine,
            streamer,
            viewer: Viewer::at([5461.0, 2.0, 5461.0]),
            others: Vec::new(),
            coordinator: Coordinator::new(connection, Arc::new(FakeLandform), true, work.clone(), workers.clone()),
            workers,
            work,
            solved: Vec::new(),
            gpu: TimedGpu { counts: FakeGpu::default(), now, per_mib: machine.upload_per_mib },
            worked_until: now.get(),
        }
    }

    fn solving_time(&mut self) -> Duration {
        let has_cache = self.streamer.settings().cache.limit_mib.bytes() > 0;
        let mut regions = std::mem::take(&mut self.work.0.lock().unwrap().regions_solved);
        regions.retain(|region| !(has_cache && self.solved.contains(region)));
        self.solved.extend(&regions);
        self.machine.solve * regions.len() as u32
    }

    /// Simulates one frame. The frame waits for vsync, but a late frame is shown at once.
    pub fn frame(&mut self) -> Update {
        let Machine { cores, job, draw_per_chunk, gpu_time, .. } = self.machine;
        let now = self.gpu.now;
        let started = now.get();
        let viewers = [&[self.viewer], &self.others[..]].concat();
        let update = self.streamer.update_all(&viewers, &mut self.gpu, || now.get());
        let streaming = now.get() - started;
        let draw = draw_per_chunk * self.streamer.stats().drawn as u32;
        let present = gpu_time.mul_f32(self.streamer.settings().graphics.render_scale.powi(2));
        let took = REFRESH.max(streaming + draw + present);
        now.set(started + took);

        while self.worked_until + job <= now.get() {
            self.worked_until += job;
            self.workers.tick(cores);
            let solving = self.solving_time();
            if !solving.is_zero() {
                // The coordinator sees the result only after the solving time has passed.
                self.worked_until += solving;
                continue;
            }
            assert!(self.coordinator.poll(self.worked_until).is_continue());
        }
        if self.streamer.started {
            self.streamer.record_frame(
                now.get(),
                took,
                [("streaming", streaming), ("draw", draw), ("present", present)],
            );
        }
        self.streamer.set_spare_time(took - streaming - draw);
        for viewer in self.others.iter_mut().chain([&mut self.viewer]) {
            viewer.position[0] += f64::from(viewer.velocity[0]) * took.as_secs_f64();
        }
        update
    }
}
