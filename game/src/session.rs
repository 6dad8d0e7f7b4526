//! One world in play. Its [`Session::update`] and [`Session::draw`] are the frame loop of every command.

use crate::arguments::Size;
use crate::background::Background;
use crate::clock::EPOCH;
use crate::cost::Draws;
use crate::explorer::Explorer;
use crate::flight::Flight;
use crate::opening::Opened;
use crate::player::{Controls, Footing, Player};
use crate::recorder::{Played, Recorder};
use crate::save::{Save, Writer};
use glam::{DVec3, Vec3Swizzles};
use std::time::Duration;
use thalweg_engine::profile::Zone;
use thalweg_engine::render::{Camera, Debugging, Frame, Renderer};
use thalweg_engine::{ChunkState, Priority, Result, Settings, Streamer, Update, Viewer, World};

/// The player stays within the range of positions, and under a ceiling.
const FARTHEST_M: f64 = 1e9;
const CEILING_M: f64 = 50_000.0;
/// How far beyond a bounded world's rim one can go.
const OFFSHORE_M: f64 = 200.0;

/// Who moves the player this frame.
pub enum Pilot<'a> {
    Person(Controls),
    Script(&'a mut Flight),
    /// Time stands still, and only streaming goes on.
    Paused,
}

pub struct Session {
    pub world: World,
    pub streamer: Streamer<Renderer>,
    pub player: Player,
    /// All of the save but the player.
    pub state: Save,
    /// What the last frame's streaming did.
    pub streamed: Update,
    /// There has been ground to stand on.
    pub started: bool,
    /// News for the player.
    pub notices: Vec<String>,
    pub debugging: Debugging,
    pub show_character: bool,

    pub camera: Camera,
    /// The picture that the last update was for.
    size: Size,
    explorer: Explorer,
    writer: Option<Writer>,
    time_s: f64,
}

impl Session {
    pub fn new(Opened { world, state, slot, notices }: Opened, settings: &Settings) -> Result<Self> {
        notices.iter().for_each(|notice| log::warn!("{notice}"));
        let player = Player::new(&state.player);
        Ok(Self {
            streamer: Streamer::new(&world, settings)?,
            camera: player.eye(),
            streamed: Update::default(),
            started: false,
            debugging: Debugging::default(),
            show_character: true,
            size: [1, 1],
            explorer: Explorer::default(),
            writer: slot.map(Writer::new),
            time_s: 0.0,
            world,
            player,
            state,
            notices,
        })
    }

    pub fn update(
        &mut self,
        renderer: &mut Renderer,
        settings: &Settings,
        size: Size,
        pilot: Pilot,
        recorder: &mut Recorder,
    ) {
        if settings != self.streamer.settings() {
            self.streamer.set_settings(settings);
        }
        self.size = size;
        let elapsed_s = if self.started { recorder.elapsed.as_secs_f64() } else { 0.0 };
        recorder.phase(Zone::Simulate, || self.simulate(pilot, elapsed_s));
        let mut viewer = Viewer::at(self.player.eye().position);
        viewer.forward = self.player.eye().forward();
        viewer.velocity = self.player.velocity.into();
        viewer.screen_height_px = renderer.drawn_size(size, settings)[1];
        self.streamed = recorder.streaming(|| self.streamer.update(&viewer, renderer, || EPOCH.elapsed()));
        self.started |= self.streamed.has_ground;

        let footing = Footing::new(&self.streamer, self.player.feet.xz());
        if self.player.waiting {
            self.player.wait(&footing, self.streamed.has_ground);
        }
        self.camera = self.player.camera(&footing);
        self.autosave();
        if let Some(failure) = &self.streamed.failure {
            log::warn!("{failure}");
            self.notices.push(failure.to_string());
        }
    }

    /// Starts a save if one is due.
    pub fn autosave(&mut self) {
        let Some(writer) = &mut self.writer else { return };
        let every = Duration::from_secs_f32(self.streamer.settings().game.autosave_s);
        let snapshot = || Save { player: self.player.state(), ..self.state.clone() };
        self.notices.extend(writer.tick(EPOCH.elapsed(), every, snapshot));
    }

    fn simulate(&mut self, pilot: Pilot, elapsed_s: f64) {
        let streamer = &self.streamer;
        match pilot {
            Pilot::Paused => return,
            Pilot::Script(flight) => flight.advance(&mut self.player, streamer, elapsed_s),
            Pilot::Person(controls) => self.player.advance(
                controls,
                &Footing::new(streamer, self.player.feet.xz()),
                elapsed_s.min(0.25) as f32,
            ),
        }
        let reach_m = self.world.recipe().size_m().map_or(FARTHEST_M, |size_m| f64::from(size_m) / 2.0 + OFFSHORE_M);
        let bounds = DVec3::new(reach_m, CEILING_M, reach_m);
        self.player.feet = self.player.feet.clamp(-bounds, bounds);
        self.time_s += elapsed_s;
        let day_minutes = self.streamer.settings().game.day_minutes;
        if day_minutes > 0.0 {
            self.pass_hours(elapsed_s as f32 * 24.0 / 60.0 / day_minutes.max(0.01));
        }
        if !self.player.waiting
            && let Some(found) = self.explorer.visit(&self.world, self.player.feet, &self.state.discoveries)
        {
            self.notices.push(format!("Discovered {} ({})", found.name, found.kind));
            self.state.discoveries.push(found);
        }
    }

    pub fn pass_hours(&mut self, hours: f32) {
        self.state.hour = (self.state.hour + hours).rem_euclid(24.0);
    }

    pub fn draw(&self, renderer: &mut Renderer, size: Size) -> Result<Draws> {
        Ok(renderer.draw(&self.streamer, &self.frame(size))?.into())
    }

    pub fn frame(&self, size: Size) -> Frame {
        let mut frame = Frame::new(self.camera, size);
        frame.hour = self.state.hour;
        frame.time_s = self.time_s;
        frame.character = self.show_character.then(|| self.player.pose(&self.camera));
        frame.debugging = self.debugging;
        frame.is_timed = true;
        frame
    }

    /// The last frame, once there has been ground to stand on.
    pub fn played(&self) -> Option<Played<'_>> {
        self.started.then(|| Played {
            streamer: &self.streamer,
            update: &self.streamed,
            feet: self.player.feet.into(),
            camera: self.camera,
            size: self.size,
        })
    }

    /// The share of the ground underfoot and of the coarse cover that is on the GPU.
    pub fn progress(&self) -> f32 {
        let needed = || self.streamer.wanted().take_while(|wanted| wanted.priority <= Priority::High);
        needed().filter(|wanted| wanted.state == ChunkState::Resident).count() as f32 / needed().count().max(1) as f32
    }

    /// Hands its figures to `recorder` and its storage to `renderer`, and starts the last save.
    pub fn close(mut self, renderer: &mut Renderer, recorder: &mut Recorder) -> Option<Background<()>> {
        recorder.absorb(&mut self.streamer);
        self.streamer.close(renderer);
        self.writer.map(|writer| writer.finish(Save { player: self.player.state(), ..self.state }))
    }
}
