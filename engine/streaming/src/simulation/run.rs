//! Runs the simulation for one seed.

use super::checks;
use super::gpu::FakeGpu;
use super::other_viewers::OtherViewers;
use super::water::FakeSolver;
use super::work::{FakeLandform, FakeWork, Sabotage};
use super::workers::FakeWorkers;
use crate::inspection::ChunkState;
use crate::lod::Viewer;
use crate::purpose::Purpose;
use crate::streamer::{Streamer, Update};
use crate::upload_budget::{Budget, LOADING_BUDGET};
use glam::DVec2;
use hashbrown::HashSet;
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use thalweg_config::Settings;
use thalweg_edits::{Brush, Edits, Stroke};
use thalweg_kernels::grid::{ChunkKey, PROXY_LEVEL};
use thalweg_kernels::rng::Rng;
use thalweg_pipeline::{Coordinator, Pipeline, Plan, payload_fn};
use thalweg_recipes::Recipe;

const FARTHEST_LOADED_M: f64 = 200_000.0;
const WANDERING_FRAMES: usize = 120;
const SCULPTING_FRAMES: usize = 40;
const MAX_FRAMES_TO_COMPLETE: usize = 40_000;
/// The simulated time that passes each time the clock is read.
const TICK: Duration = Duration::from_micros(40);

pub static RECIPE: LazyLock<Recipe> = LazyLock::new(|| Recipe::from_toml("plain", "base = 'none'").unwrap());

/// The hard cases that a run has reached.
#[derive(Default)]
pub struct CasesReached {
    pub finest_level: bool,
    pub proxies: bool,
    pub memory_limit: bool,
    pub byte_cap: bool,
    pub resumed_tile: bool,
    pub sculpting_in_step: bool,
    pub rising_lake: bool,
    pub lowered_for_crowd: bool,
    pub suspended_viewer: bool,
}

pub struct Simulation {
    rng: Rng,
    now: Duration,
    streamer: Streamer<FakeGpu>,
    coordinator: Coordinator<FakeWork, FakeWorkers>,
    work: FakeWork,
    workers: FakeWorkers,
    solver: FakeSolver,
    gpu: FakeGpu,
    settings: Settings,
    edits: Edits,
    at: DVec2,
    velocity: DVec2,
    height_m: f64,
    screen_height_px: u32,
    /// The chunks that were drawn in the last frame.
    drawn: HashSet<ChunkKey>,
    other_viewers: OtherViewers,
    reached: CasesReached,
}

impl Simulation {
    pub fn new(seed: u64, sabotage: Sabotage) -> Self {
        let mut settings = Settings::default();
        settings.set("jobs.workers", "1").unwrap();
        let world = thalweg_world::on_landform(Arc::new(FakeLandform), &RECIPE, seed.into(), &settings);
        let work = FakeWork::new(Rng(seed).with(1), sabotage);
        let workers = FakeWorkers::default();
        let (pipeline, connection) = Pipeline::connect();
        pipeline.configure(&settings);
        let mut simulation = Self {
            rng: Rng(seed),
            now: Duration::ZERO,
            streamer: Streamer::on_pipeline(&world, &settings, Purpose::Drawing, pipeline.into()),
            coordinator: Coordinator::new(connection, Arc::new(FakeLandform), true, work.clone(), workers.clone()),
            work,
            workers,
            solver: FakeSolver::new(Rng(seed).with(3)),
            gpu: FakeGpu::default(),
            settings,
            edits: Edits::new(),
            at: DVec2::ZERO,
            velocity: DVec2::ZERO,
            height_m: 0.0,
            screen_height_px: 1080,
            drawn: HashSet::new(),
            other_viewers: OtherViewers::new(Rng(seed).with(2)),
            reached: CasesReached::default(),
        };
        simulation.streamer.water.start_solve = simulation.solver.starter();
        simulation.change_settings();
        simulation.change_height();
        simulation
    }

    pub fn run(mut self) -> CasesReached {
        for _ in 0..WANDERING_FRAMES {
            self.wander();
            self.frame();
        }
        self.run_until_complete();
        self.sculpt_standing();
        self.run_until_complete();

        self.other_viewers.leave();
        self.at = DVec2::splat(-9e8);
        self.height_m = 20_000.0;
        self.run_until_complete();
        assert!(
            self.streamer.scene.resident.keys().all(|key| key.distance_m(self.at) < FARTHEST_LOADED_M),
            "chunks were left behind"
        );
        self.close()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.below(choices.len())]
    }

    fn change_settings(&mut self) {
        let choices: [(&str, &[&str]); 8] = [
            ("upload.adaptive", &["true", "false"]),
            ("view.detail", &["0.5", "0.8"]),
            ("view.horizon", &["false", "true"]),
            ("view.distance_m", &["100", "3000", "9000", "30000", "80000"]),
            ("memory.limit_mib", &["32", "32", "32", "96", "256"]),
            ("upload.bytes_per_frame", &["4096", "10000", "1 MiB"]),
            ("upload.ms_per_frame", &["0.01", "1", "100"]),
            ("jobs.workers", &["1", "2", "6"]),
        ];
        for (key, values) in choices {
            let value = self.pick(values);
            self.settings.set(key, value).unwrap();
        }
        self.streamer.set_settings(&self.settings);

        // Sometimes use meshes that are far larger than the streamer expects, if the upload budget can carry them.
        let has_large_budget = self.settings.upload.bytes_per_frame.bytes() >= 1 << 20;
        let mesh_words = if has_large_budget { self.pick(&[900, 800_000]) } else { 900 };
        let product_bytes = self.pick(&[10, 10, 1 << 20]);
        let mut conditions = self.work.0.lock().unwrap();
        conditions.mesh_words = mesh_words;
        conditions.product_bytes = product_bytes;
    }

    fn change_height(&mut self) {
        self.height_m = self.pick(&[0.0, 300.0, 1500.0, 6000.0]);
    }

    /// Adds a stroke near the viewer, or undoes some.
    fn sculpt(&mut self) {
        if self.rng.below(4) == 0 {
            self.edits.truncate(self.rng.below(self.edits.len() + 1));
        } else {
            let brush = self.pick(&[Brush::Raise, Brush::Rain, Brush::Rain, Brush::Smooth]);
            let radius_m = self.pick(&[1.0, 10.0, 150.0, 2000.0]);
            let offset = DVec2::new(self.rng.roll(-3.0, 3.0).into(), self.rng.roll(-3.0, 3.0).into());
            self.edits.push(Stroke::new(brush, self.at + offset * radius_m, radius_m, 0.5).unwrap()).unwrap();
        }
        self.streamer.set_edits(&self.edits);
    }

    fn sculpt_standing(&mut self) {
        let drawn = self.drawn.clone();
        let edits_before = self.edits.clone();
        for _ in 0..SCULPTING_FRAMES {
            if self.rng.below(3) == 0 {
                self.sculpt();
            }
            assert!(!self.frame().hole, "sculpting left a hole");
            if self.drawn != drawn {
                // The memory limit has lowered the LOD, so chunks that were hidden are now drawn.
                return;
            }
            checks::strokes_in_step(&self.streamer, &self.gpu);
        }
        self.reached.sculpting_in_step = *self.streamer.drawn_edits() != edits_before;
    }

    fn wander(&mut self) {
        let direction = DVec2::from_angle(self.rng.roll(0.0, 6.3).into());
        match self.rng.below(40) {
            0 => self.at = direction * self.pick(&[300.0, 20_000.0, 5e8]),
            1 => self.change_settings(),
            // A new screen height causes every chunk to be meshed again.
            2 => self.screen_height_px = 1440 - self.screen_height_px,
            3 | 4 => self.velocity = direction * self.pick(&[0.0, 5.0, 400.0]),
            5 => self.change_height(),
            // Move back and forth over a border that chunks of every level share.
            6..=9 => {
                self.at.x = (self.at.x / 8192.0).round() * 8192.0 + direction.x;
                self.velocity = DVec2::ZERO;
            }
            10..=13 => self.sculpt(),
            _ => {}
        }
        self.at += self.velocity;
        self.other_viewers.wander(self.at);
    }

    fn frame(&mut self) -> Update {
        let frame_ms = self.pick(&[1, 16, 16, 120]);
        self.now += Duration::from_millis(frame_ms);
        let spare_ms = self.pick(&[0, 1, 12]);
        self.streamer.set_spare_time(Duration::from_millis(spare_ms));
        self.solver.advance();
        let update = self.update();
        let drawn_water = &self.streamer.edit_batches.drawn_water;
        self.reached.rising_lake |= drawn_water.lakes().any(|lake| lake.level_m < FakeSolver::LEVEL_M);
        self.drawn = checks::coverage(&self.streamer, &self.gpu, &self.drawn);
        self.reached.suspended_viewer |= self.other_viewers.drop_unserved(&self.streamer);
        self.other_viewers.check(&mut self.streamer, &self.gpu, update.complete);
        self.reached.lowered_for_crowd |= self.streamer.lod_budget.lod().is_short_range;
        self.reached.finest_level |= self.drawn.iter().any(|key| key.level == 0);
        self.reached.proxies |= self.drawn.iter().any(|key| key.level >= PROXY_LEVEL);
        self.reached.memory_limit |= self.streamer.is_over_budget();

        // The coordinator is not polled in every frame, so plans and job results reach it late, and a plan may be
        // superseded by the next one.
        let is_coordinator_awake = self.rng.below(3) > 0;
        if is_coordinator_awake {
            self.poll_coordinator();
        }
        for _ in 0..self.pick(&[0, 3, 40, 300]) {
            let has_worked = self.workers.advance(&mut self.rng);
            if is_coordinator_awake && (!has_worked || self.rng.below(4) == 0) {
                self.poll_coordinator();
            }
            if !has_worked {
                break;
            }
        }
        update
    }

    fn update(&mut self) -> Update {
        let mut viewer = Viewer::at([self.at.x, self.height_m, self.at.y]);
        viewer.velocity = [self.velocity.x as f32, 0.0, self.velocity.y as f32];
        viewer.screen_height_px = self.screen_height_px;
        let upload = &self.settings.upload;
        let normal_budget = Budget {
            bytes: upload.bytes_per_frame.bytes(),
            time: Duration::from_secs_f32(upload.ms_per_frame / 1e3),
            fraction: 1.0,
        };
        let has_started = self.streamer.started;
        let budget = if has_started { normal_budget } else { LOADING_BUDGET };
        let time_before = self.streamer.uploads.total;
        self.gpu.frame_bytes = 0;

        let clock = || {
            self.now += TICK;
            self.now
        };
        let viewers: Vec<Viewer> = [viewer].into_iter().chain(self.other_viewers.viewers()).collect();
        let update = self.streamer.update_all(&viewers, &mut self.gpu, clock);

        assert_eq!(update.failure.is_some(), self.streamer.lod_budget.served < viewers.len(), "{:?}", update.failure);
        assert!(self.gpu.frame_bytes <= budget.bytes, "over the byte cap");
        assert!(self.streamer.uploads.total - time_before <= budget.time + 3 * TICK, "over the time cap");
        assert_eq!(update.uploaded_bytes, if has_started { self.gpu.frame_bytes } else { 0 });
        let in_flight = self.streamer.wanted().filter(|wanted| matches!(wanted.state, ChunkState::At(_))).count();
        assert!(in_flight <= 2 * self.streamer.window(), "the queues are over their bound");
        self.reached.byte_cap |= self.gpu.frame_bytes * 10 > budget.bytes * 9;
        update
    }

    fn poll_coordinator(&mut self) {
        assert!(self.coordinator.poll(self.now).is_continue());
    }

    fn run_until_complete(&mut self) {
        self.velocity = DVec2::ZERO;
        let is_complete = (0..MAX_FRAMES_TO_COMPLETE).any(|_| self.frame().complete);
        assert!(is_complete, "the view never completed");
        checks::full_detail(&self.streamer, &self.gpu, &self.drawn);
    }

    fn close(mut self) -> CasesReached {
        let empty_plan = Plan {
            cache: None,
            requests: Vec::new(),
            prefetch: Vec::new(),
            edits: Edits::new(),
            water_changes: Default::default(),
            make_payload: payload_fn(|_| ()),
            keep: Box::new(|_| false),
            keep_bytes: usize::MAX,
            is_guest: false,
        };
        self.streamer.pipeline.plan(empty_plan);
        self.poll_coordinator();
        // The jobs that were still running now return their results to slots that have been evicted.
        while self.workers.advance(&mut self.rng) {}
        self.poll_coordinator();
        let status = self.streamer.pipeline.status().unwrap();
        assert_eq!((status.subjects, status.bytes), (0, 0));

        self.streamer.close(&mut self.gpu);
        assert!(self.gpu.live.is_empty(), "storage was not handed back");
        assert!(self.coordinator.poll(self.now).is_break(), "the coordinator outlives its caller");
        self.reached.resumed_tile = self.work.0.lock().unwrap().has_resumed;
        self.reached
    }
}
