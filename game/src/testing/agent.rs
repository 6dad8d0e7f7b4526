//! A player for tests, on really streamed terrain and with no GL.

use crate::environment::vicinity::Survey;
use crate::geometry::compass::degrees_of;
use crate::player::{Controls, Elements, Footing, Player};
use crate::testing::null_gpu::NullGpu;
use glam::{DVec2, Vec2, Vec3Swizzles};
use std::sync::Arc;
use std::time::Duration;
use thalweg_engine::{ChunkState, Recipe, Settings, Streamer, Viewer, World};
use thalweg_saves::PlayerState;

pub const FRAME_S: f32 = 1.0 / 30.0;
pub const AHEAD: Controls = Controls { push: Vec2::Y, rise: false, descend: false, sprint: false };
/// On `earth` with seed 1: a village with a bridge, and the foot of a fall.
pub const VILLAGE: DVec2 = DVec2::new(-6442.0, -9660.0);
pub const FALL: DVec2 = DVec2::new(16_197.0, -17_357.0);
const SURVEY_M: f64 = 120.0;

pub struct Agent {
    pub world: World,
    pub streamer: Streamer<NullGpu>,
    pub player: Player,
    pub wind_m_s: Vec2,
    pub survey: Arc<Survey>,
    now: Duration,
}

impl Agent {
    pub fn new(recipe: &str, seed: u32) -> Self {
        let world = World::open(&Recipe::load(recipe).unwrap(), seed);
        let mut settings = Settings::load("software").unwrap();
        settings.set("view.distance_m", "100").unwrap();
        Self {
            streamer: Streamer::new(&world, &settings).unwrap(),
            player: Player::new(&PlayerState::default()),
            wind_m_s: Vec2::ZERO,
            survey: Arc::default(),
            now: Duration::ZERO,
            world,
        }
    }

    /// Streams once, and returns whether the ground underfoot and a step ahead is at full detail.
    pub fn stream(&mut self) -> bool {
        self.now += Duration::from_secs_f32(FRAME_S);
        let update = self.streamer.update(&Viewer::at(self.player.eye().position), &mut NullGpu, || self.now);
        assert_eq!(update.failure, None);
        if self.player.waiting {
            self.player.wait(&Footing::new(&self.streamer, self.player.feet.xz()), update.has_ground);
        }
        let mut missing = self.streamer.wanted().filter(|wanted| wanted.state != ChunkState::Resident);
        update.has_ground && missing.all(|wanted| wanted.key.distance_m(self.player.feet.xz()) > 3.0)
    }

    pub fn footing(&self) -> Footing<'_> {
        Footing::new(&self.streamer, self.player.feet.xz())
    }

    pub fn step(&mut self, controls: Controls) {
        while !self.stream() {
            std::thread::sleep(Duration::from_micros(500));
        }
        if self.survey.centre.distance(self.player.feet) > SURVEY_M {
            self.survey = Arc::new(Survey::of(&self.world, self.player.feet).unwrap());
        }
        self.step_blindly(controls);
    }

    /// Loads all that is in view.
    pub fn see(&mut self, distance_m: u32) {
        let mut settings = self.streamer.settings().clone();
        settings.set("view.distance_m", &distance_m.to_string()).unwrap();
        self.streamer.set_settings(&settings);
        while !self.stream() || self.streamer.stats().missing > 0 {
            std::thread::sleep(Duration::from_micros(500));
        }
    }

    pub fn step_blindly(&mut self, controls: Controls) {
        let footing = Footing::new(&self.streamer, self.player.feet.xz());
        self.player.advance(
            controls,
            &footing,
            Elements { wind_m_s: self.wind_m_s, rivers: &self.survey.rivers },
            FRAME_S,
        );
        let feet = self.player.feet;
        assert!(self.player.waiting || feet.y >= footing.ground_m(feet.xz()).unwrap() - 1e-6, "fell through at {feet}");
    }

    pub fn go_to(&mut self, at: DVec2) {
        self.player.teleport(at, 0.0);
        (0..20).for_each(|_| self.step(Controls::default()));
    }

    pub fn face(&mut self, target: DVec2) -> f64 {
        let way = target - self.player.feet.xz();
        self.player.yaw_deg = degrees_of(way);
        way.length()
    }

    /// Metres a second along the ground.
    pub fn pace(&mut self, controls: Controls) -> f64 {
        (0..45).for_each(|_| self.step(controls));
        let from = self.player.feet.xz();
        self.step(controls);
        from.distance(self.player.feet.xz()) / f64::from(FRAME_S)
    }
}
