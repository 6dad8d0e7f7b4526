//! One seed's run.

use super::checks;
use super::company::Company;
use super::gpu::FakeGpu;
use super::work::{FakeWork, Sabotage, Squares};
use super::workers::FakeWorkers;
use crate::allowance::{Budget, LOADING_BUDGET};
use crate::detail::Viewer;
use crate::inspection::ChunkState;
use crate::purpose::Purpose;
use crate::streamer::{Streamer, Update};
use glam::DVec2;
use hashbrown::HashSet;
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use thalweg_config::Settings;
use thalweg_edits::{Brush, Edits, Stroke};
use thalweg_kernels::grid::{ChunkKey, PROXY_LEVEL};
use thalweg_kernels::rng::Rng;
use thalweg_pipeline::{Coordinator, Pipeline, Plan, finisher};
use thalweg_recipes::Recipe;

const FARTHEST_LOADED_M: f64 = 200_000.0;
const WANDERING_FRAMES: usize = 120;
const SCULPTING_FRAMES: usize = 40;
const MOST_SETTLING_FRAMES: usize = 40_000;
/// What passes each time that the clock is read.
const TICK: Duration = Duration::from_micros(40);

pub static RECIPE: LazyLock<Recipe> = LazyLock::new(|| Recipe::from_toml("plain", "base = 'none'").unwrap());

/// The hard cases that a run has been through.
#[derive(Default)]
pub struct Reached {
    pub finest_level: bool,
    pub sketches: bool,
    pub memory_limit: bool,
    pub byte_cap: bool,
    pub resumed_tile: bool,
    pub sculpting_in_step: bool,
    pub thinned_crowd: bool,
    pub turned_away: bool,
}

pub struct Simulation {
    rng: Rng,
    now: Duration,
    streamer: Streamer<FakeGpu>,
    coordinator: Coordinator<FakeWork, FakeWorkers>,
    work: FakeWork,
    workers: FakeWorkers,
    gpu: FakeGpu,
    settings: Settings,
    edits: Edits,
    at: DVec2,
    velocity: DVec2,
    height_m: f64,
    screen_height_px: u32,
    /// In the last frame.
    drawn: HashSet<ChunkKey>,
    company: Company,
    reached: Reached,
}

impl Simulation {
    pub fn new(seed: u64, sabotage: Sabotage) -> Self {
        let mut settings = Settings::default();
        settings.set("jobs.workers", "1").unwrap();
        let world = thalweg_world::on_landform(Arc::new(Squares), &RECIPE, seed.into(), &settings);
        let work = FakeWork::new(Rng(seed).with(1), sabotage);
        let workers = FakeWorkers::default();
        let (pipeline, connection) = Pipeline::connect();
        pipeline.configure(&settings);
        let mut simulation = Self {
            rng: Rng(seed),
            now: Duration::ZERO,
            streamer: Streamer::on_pipeline(&world, &settings, Purpose::Drawing, pipeline),
            coordinator: Coordinator::new(connection, Arc::new(Squares), work.clone(), workers.clone()),
            work,
            workers,
            gpu: FakeGpu::default(),
            settings,
            edits: Edits::new(),
            at: DVec2::ZERO,
            velocity: DVec2::ZERO,
            height_m: 0.0,
            screen_height_px: 1080,
            drawn: HashSet::new(),
            company: Company::new(Rng(seed).with(2)),
            reached: Reached::default(),
        };
        simulation.change_settings();
        simulation.change_height();
        simulation
    }

    pub fn run(mut self) -> Reached {
        for _ in 0..WANDERING_FRAMES {
            self.wander();
            self.frame();
        }
        self.settle();
        self.sculpt_standing();
        self.settle();

        self.company.leave();
        self.at = DVec2::splat(-9e8);
        self.height_m = 20_000.0;
        self.settle();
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

        // Meshes far larger than the streamer expects, where the budget can carry them.
        let is_roomy = self.settings.upload.bytes_per_frame.bytes() >= 1 << 20;
        let mesh_words = if is_roomy { self.pick(&[900, 800_000]) } else { 900 };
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
        let shown = self.edits.clone();
        for _ in 0..SCULPTING_FRAMES {
            if self.rng.below(3) == 0 {
                self.sculpt();
            }
            assert!(!self.frame().hole, "sculpting left a hole");
            if self.drawn != drawn {
                // The memory limit has lowered the detail, and hidden chunks have come into the picture.
                return;
            }
            checks::strokes_in_step(&self.streamer, &self.gpu);
        }
        self.reached.sculpting_in_step = *self.streamer.drawn_edits() != shown;
    }

    fn wander(&mut self) {
        let way = DVec2::from_angle(self.rng.roll(0.0, 6.3).into());
        match self.rng.below(40) {
            0 => self.at = way * self.pick(&[300.0, 20_000.0, 5e8]),
            1 => self.change_settings(),
            // Every chunk is meshed again.
            2 => self.screen_height_px = 1440 - self.screen_height_px,
            3 | 4 => self.velocity = way * self.pick(&[0.0, 5.0, 400.0]),
            5 => self.change_height(),
            // To and fro over a border that chunks of every level share.
            6..=9 => {
                self.at.x = (self.at.x / 8192.0).round() * 8192.0 + way.x;
                self.velocity = DVec2::ZERO;
            }
            10..=13 => self.sculpt(),
            _ => {}
        }
        self.at += self.velocity;
        self.company.wander(self.at);
    }

    fn frame(&mut self) -> Update {
        let frame_ms = self.pick(&[1, 16, 16, 120]);
        self.now += Duration::from_millis(frame_ms);
        let spare_ms = self.pick(&[0, 1, 12]);
        self.streamer.set_spare_time(Duration::from_millis(spare_ms));
        let update = self.update();
        self.drawn = checks::cover(&self.streamer, &self.gpu, &self.drawn);
        self.reached.turned_away |= self.company.drop_unserved(&self.streamer);
        self.company.check(&mut self.streamer, &self.gpu, update.complete);
        self.reached.thinned_crowd |= self.streamer.fitting.detail().is_shallow;
        self.reached.finest_level |= self.drawn.iter().any(|key| key.level == 0);
        self.reached.sketches |= self.drawn.iter().any(|key| key.level >= PROXY_LEVEL);
        self.reached.memory_limit |= self.streamer.is_over_budget();

        // Plans reach the coordinator late, or are overtaken by the next, and so do the workers' results.
        let is_coordinator_awake = self.rng.below(3) > 0;
        if is_coordinator_awake {
            self.turn();
        }
        for _ in 0..self.pick(&[0, 3, 40, 300]) {
            let has_worked = self.workers.advance(&mut self.rng);
            if is_coordinator_awake && (!has_worked || self.rng.below(4) == 0) {
                self.turn();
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
        let in_play = Budget {
            bytes: upload.bytes_per_frame.bytes(),
            time: Duration::from_secs_f32(upload.ms_per_frame / 1e3),
            share: 1.0,
        };
        let has_started = self.streamer.started;
        let budget = if has_started { in_play } else { LOADING_BUDGET };
        let time_before = self.streamer.uploads.total;
        self.gpu.frame_bytes = 0;

        let clock = || {
            self.now += TICK;
            self.now
        };
        let viewers: Vec<Viewer> = [viewer].into_iter().chain(self.company.viewers()).collect();
        let update = self.streamer.update_all(&viewers, &mut self.gpu, clock);

        assert_eq!(update.failure.is_some(), self.streamer.fitting.served < viewers.len(), "{:?}", update.failure);
        assert!(self.gpu.frame_bytes <= budget.bytes, "over the byte cap");
        assert!(self.streamer.uploads.total - time_before <= budget.time + 3 * TICK, "over the time cap");
        assert_eq!(update.uploaded_bytes, if has_started { self.gpu.frame_bytes } else { 0 });
        let in_hand = self.streamer.wanted().filter(|wanted| matches!(wanted.state, ChunkState::At(_))).count();
        assert!(in_hand <= 2 * self.streamer.window(), "the queues are over their bound");
        self.reached.byte_cap |= self.gpu.frame_bytes * 10 > budget.bytes * 9;
        update
    }

    fn turn(&mut self) {
        assert!(self.coordinator.turn(self.now).is_continue());
    }

    fn settle(&mut self) {
        self.velocity = DVec2::ZERO;
        let is_complete = (0..MOST_SETTLING_FRAMES).any(|_| self.frame().complete);
        assert!(is_complete, "the view never completed");
        checks::full_detail(&self.streamer, &self.gpu, &self.drawn);
    }

    fn close(mut self) -> Reached {
        let nothing = Plan {
            requests: Vec::new(),
            ahead: Vec::new(),
            edits: Edits::new(),
            finish: finisher(|_| ()),
            keep: Box::new(|_| false),
            keep_bytes: usize::MAX,
        };
        self.streamer.pipeline.plan(nothing);
        self.turn();
        // What was still running now comes back to slots that are gone.
        while self.workers.advance(&mut self.rng) {}
        self.turn();
        let status = self.streamer.pipeline.status().unwrap();
        assert_eq!((status.subjects, status.bytes), (0, 0));

        self.streamer.close(&mut self.gpu);
        assert!(self.gpu.live.is_empty(), "storage was not handed back");
        assert!(self.coordinator.turn(self.now).is_break(), "the coordinator outlives its caller");
        self.reached.resumed_tile = self.work.0.lock().unwrap().has_resumed;
        self.reached
    }
}
