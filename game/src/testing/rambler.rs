//! A scripted player who moves through a whole session with a person's controls: it walks, climbs, swims and rows.

use crate::arguments::Arguments;
use crate::environment::terrain::Terrain;
use crate::environment::weather::Sky;
use crate::geometry::compass::{bearing, degrees_of};
use crate::geometry::lines::{flat, lifted};
use crate::life::is_inside;
use crate::loading::loader::{Request, SaveMode};
use crate::player::Controls;
use crate::session::{InputSource, Session};
use crate::testing::null_gpu::NullGpu;
use clap::Parser;
use glam::{DVec2, Vec2, Vec3Swizzles};
use std::path::Path;
use std::time::Duration;
use thalweg_cli::Rng;
use thalweg_engine::render::Gait;
use thalweg_engine::{ChunkState, Model, PlacedProp, Settings};
use thalweg_saves::expedition::Expedition;

pub const FRAME_S: f64 = 0.1;
/// The view is this short except for a picture, which keeps a journey quick to generate.
const VIEW_M: &str = "100";
const REFETCH_M: f64 = 150.0;
/// The player is stuck if it has come no nearer by `PROGRESS_M` for this many frames.
const STUCK_FRAMES: u32 = 25;
const PROGRESS_M: f64 = 0.7;
const MAX_DETOURS: u32 = 150;

pub struct Rambler {
    pub session: Session<NullGpu>,
    pub settings: Settings,
    /// Everything that the game has said.
    pub heard: Vec<String>,
    rng: Rng,
}

impl Rambler {
    /// Opens a world as the command line with these `arguments` would, with `folder` as the data folder.
    pub fn open(folder: &Path, arguments: &str) -> Self {
        let words = ["thalweg", "--data-dir", folder.to_str().unwrap()].into_iter().chain(arguments.split_whitespace());
        let Arguments { mut options, mode, .. } = Arguments::parse_from(words);
        options.mode = mode.chosen().unwrap();
        let mut settings = Settings::load("software").unwrap();
        for (key, value) in [
            ("view.distance_m", VIEW_M),
            ("view.detail", "0.5"),
            ("upload.bytes_per_frame", "64 MiB"),
            ("upload.ms_per_frame", "16"),
        ] {
            settings.set(key, value).unwrap();
        }
        let request = Request::from_options(&options, SaveMode::as_asked(&options)).unwrap();
        let mut session = Session::new(request.open(&options, &settings, None).wait().unwrap(), &settings).unwrap();
        session.sky = Sky::Natural;
        let mut rambler = Self { session, settings, heard: Vec::new(), rng: Rng(0) };
        rambler.stand(5);
        rambler
    }

    pub fn expedition(&self) -> &Expedition {
        self.session.state.expedition.as_ref().unwrap()
    }

    pub fn at(&self) -> DVec2 {
        self.session.player.feet.xz()
    }

    pub fn step(&mut self, controls: Controls) {
        let session = &mut self.session;
        session.advance(&self.settings, InputSource::Person(controls), FRAME_S);
        // Game time runs far faster here than in play, so each frame waits for what a player would have had in time.
        loop {
            session.stream(&mut NullGpu, 360);
            session.finish_frame();
            assert_eq!(session.streamed.failure, None);
            let mut missing = session.streamer.wanted().filter(|wanted| wanted.state != ChunkState::Resident);
            if session.streamed.has_ground
                && missing.all(|wanted| wanted.key.distance_m(session.player.feet.xz()) > 3.0)
            {
                break;
            }
            std::thread::sleep(Duration::from_micros(500));
        }
        if session.surroundings.nearby_loader.nearby.centre.xz().distance(session.player.feet.xz()) > REFETCH_M {
            session.surroundings.nearby_loader.fetch_now(session.streamer.world(), session.player.feet).unwrap();
        }
        self.heard.extend(session.notices.drain(..).chain(session.speech.take()));
    }

    pub fn stand(&mut self, frames: u32) {
        (0..frames).for_each(|_| self.step(Controls::default()));
    }

    /// Runs `work` with the view loaded out to `distance_m`.
    pub fn with_view<T>(&mut self, distance_m: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        self.settings.set("view.distance_m", &distance_m.max(100.0).to_string()).unwrap();
        self.step(Controls::default());
        while !self.session.streamed.complete {
            self.session.stream(&mut NullGpu, 360);
            std::thread::sleep(Duration::from_micros(500));
        }
        let outcome = work(self);
        self.settings.set("view.distance_m", VIEW_M).unwrap();
        outcome
    }

    pub fn push_towards(&mut self, target: DVec2, effort: f32, rise: bool) {
        self.session.player.yaw_deg = degrees_of(target - self.at());
        self.session.player.pitch_deg = 0.0;
        self.step(Controls { push: Vec2::Y * effort, rise, ..Controls::default() });
    }

    /// Walks straight on, and climbs what is in the way. Returns `false` if it gets stuck before `has_arrived`.
    pub fn try_walk(&mut self, target: DVec2, has_arrived: &dyn Fn(&Self) -> bool) -> bool {
        let (mut nearest_m, mut highest_m, mut idle) = (f64::MAX, f64::MIN, 0);
        while !has_arrived(self) {
            let (left_m, height_m) = (self.at().distance(target), self.session.player.feet.y);
            if left_m < nearest_m - PROGRESS_M {
                (nearest_m, highest_m, idle) = (left_m, height_m, 0);
            } else if height_m > highest_m + 2.0 * PROGRESS_M {
                (highest_m, idle) = (height_m, idle.min(STUCK_FRAMES / 3));
            }
            idle += 1;
            if idle > STUCK_FRAMES {
                return false;
            }
            let ahead = self.at().move_towards(target, 0.6);
            let is_steep = self.session.streamer.ground_m(ahead).is_some_and(|ground_m| ground_m > height_m + 0.55);
            let is_swimming = self.session.player.gait == Gait::Swimming;
            self.push_towards(target, 1.0, idle > STUCK_FRAMES / 4 || is_steep || is_swimming);
        }
        true
    }

    fn leave_inn(&mut self) {
        let nearby = self.session.surroundings.nearby_loader.nearby.clone();
        let is_here = |house: &&PlacedProp| house.model == Model::Inn && is_inside(house, self.at(), 0.0);
        let Some(inn) = nearby.buildings.iter().find(is_here) else { return };
        for out_m in [0.0, 2.0, 6.0] {
            let step = flat(inn.position) + bearing(inn.yaw_deg + 90.0).as_dvec2() * out_m;
            self.try_walk(step, &|it| it.at().distance(step) < 0.5);
        }
    }

    /// Walks until `has_arrived`, with detours round whatever cannot be climbed.
    #[track_caller]
    pub fn walk_until(&mut self, target: DVec2, has_arrived: &dyn Fn(&Self) -> bool) {
        if self.session.player.is_in_craft() && !has_arrived(self) {
            self.session.toggle_boat();
        }
        let (mut detours, mut nearest_m) = (0, f64::MAX);
        while !self.try_walk(target, has_arrived) {
            self.leave_inn();
            let left_m = self.at().distance(target);
            (detours, nearest_m) = if left_m < nearest_m - 10.0 { (0, left_m) } else { (detours + 1, nearest_m) };
            assert!(
                detours < MAX_DETOURS,
                "stuck at {} ({:?}) on the way to {target}",
                self.session.player.feet,
                self.session.player.gait
            );
            let turn = f64::from(self.rng.roll(0.9, 2.2)) * if self.rng.below(2) == 0 { 1.0 } else { -1.0 };
            let aside = self.at()
                + DVec2::from_angle(turn).rotate((target - self.at()).normalize_or(DVec2::X))
                    * f64::from(self.rng.roll(4.0, 9.0 + 2.0 * detours as f32));
            self.try_walk(aside, &|it| it.at().distance(aside) < 1.0 || has_arrived(it));
        }
    }

    #[track_caller]
    pub fn walk_to(&mut self, target: DVec2, within_m: f64) {
        self.walk_until(target, &|it| it.at().distance(target) < within_m);
    }

    /// Points the camera of photo mode at a position on the ground, or this far above it.
    pub fn aim_camera(&mut self, target: DVec2, up_m: f64) {
        let target = lifted(target, self.session.streamer.top_m(target).unwrap() + up_m);
        let (viewfinder, _) = self.session.photo.as_mut().unwrap();
        let offset = target - glam::DVec3::from(viewfinder.camera.position);
        let wanted = Vec2::new(degrees_of(offset.xz()), offset.y.atan2(offset.xz().length()).to_degrees() as f32);
        viewfinder.turn(wanted - Vec2::new(viewfinder.camera.yaw_deg, viewfinder.camera.pitch_deg));
    }
}
