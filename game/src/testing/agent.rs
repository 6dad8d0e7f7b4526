//! A scripted player for tests, which moves on terrain from a real streamer and needs no GL.

use crate::environment::nearby::NearbyFeatures;
use crate::geometry::compass::degrees_of;
use crate::player::{CollisionScene, Controls, Currents, Player};
use crate::testing::null_gpu::NullGpu;
use glam::{DVec2, Vec2, Vec3Swizzles};
use std::sync::Arc;
use std::time::Duration;
use thalweg_engine::{ChunkState, Recipe, Settings, Streamer, Viewer, World};
use thalweg_saves::PlayerState;

pub const FRAME_S: f32 = 1.0 / 30.0;
pub const AHEAD: Controls = Controls { push: Vec2::Y, rise: false, descend: false, sprint: false };
/// A village with a bridge, on `earth` with seed 1.
pub const VILLAGE: DVec2 = DVec2::new(-6442.0, -9660.0);
/// The foot of a waterfall, on `earth` with seed 1.
pub const FALL: DVec2 = DVec2::new(16_197.0, -17_357.0);
const REFETCH_M: f64 = 120.0;

pub struct Agent {
    pub world: World,
    pub streamer: Streamer<NullGpu>,
    pub player: Player,
    pub wind_m_s: Vec2,
    pub nearby: Arc<NearbyFeatures>,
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
            nearby: Arc::default(),
            now: Duration::ZERO,
            world,
        }
    }

    /// Updates the streamer once. Returns whether the ground under the player, and a step ahead, is at full detail.
    pub fn stream(&mut self) -> bool {
        self.now += Duration::from_secs_f32(FRAME_S);
        let update = self.streamer.update(&Viewer::at(self.player.eye().position), &mut NullGpu, || self.now);
        assert_eq!(update.failure, None);
        if self.player.waiting {
            self.player.wait_for_ground(&CollisionScene::new(&self.streamer, self.player.feet), update.has_ground);
        }
        let mut missing = self.streamer.wanted().filter(|wanted| wanted.state != ChunkState::Resident);
        update.has_ground && missing.all(|wanted| wanted.key.distance_m(self.player.feet.xz()) > 3.0)
    }

    pub fn collision(&self) -> CollisionScene<'_> {
        CollisionScene::new(&self.streamer, self.player.feet)
    }

    pub fn step(&mut self, controls: Controls) {
        while !self.stream() {
            std::thread::sleep(Duration::from_micros(500));
        }
        if self.nearby.centre.distance(self.player.feet) > REFETCH_M {
            self.nearby = Arc::new(NearbyFeatures::of(&self.world, self.player.feet).unwrap());
        }
        self.step_without_streaming(controls);
    }

    /// Streams until the view is complete, with its water at rest.
    pub fn await_water(&mut self) {
        while !self.streamer.update(&Viewer::at(self.player.eye().position), &mut NullGpu, || self.now).complete {
            self.now += Duration::from_secs_f32(FRAME_S);
            std::thread::sleep(Duration::from_micros(500));
        }
    }

    /// Sets the view distance, and streams until every chunk in view has loaded.
    pub fn load_view(&mut self, distance_m: u32) {
        let mut settings = self.streamer.settings().clone();
        settings.set("view.distance_m", &distance_m.to_string()).unwrap();
        self.streamer.set_settings(&settings);
        while !self.stream() || self.streamer.stats().missing > 0 {
            std::thread::sleep(Duration::from_micros(500));
        }
    }

    pub fn step_without_streaming(&mut self, controls: Controls) {
        let collision = CollisionScene::new(&self.streamer, self.player.feet);
        self.player.advance(
            controls,
            &collision,
            Currents { wind_m_s: self.wind_m_s, rivers: &self.nearby.rivers, rocks: &self.nearby.rocks },
            FRAME_S,
        );
        let feet = self.player.feet;
        assert!(
            self.player.waiting || feet.y >= collision.ground_m(feet.xz()).unwrap() - 1e-6,
            "fell through at {feet}"
        );
    }

    pub fn go_to(&mut self, at: DVec2) {
        self.player.teleport(at, 0.0);
        (0..20).for_each(|_| self.step(Controls::default()));
    }

    pub fn face(&mut self, target: DVec2) -> f64 {
        let offset = target - self.player.feet.xz();
        self.player.yaw_deg = degrees_of(offset);
        offset.length()
    }

    /// Holds `controls` until the speed is steady, and returns the horizontal speed in metres per second.
    pub fn measure_speed(&mut self, controls: Controls) -> f64 {
        (0..45).for_each(|_| self.step(controls));
        let from = self.player.feet.xz();
        self.step(controls);
        from.distance(self.player.feet.xz()) / f64::from(FRAME_S)
    }
}
