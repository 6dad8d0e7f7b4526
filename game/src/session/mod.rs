//! One world in play. Its [`Session::update`] and [`Session::draw`] are the frame loop of every command.

pub mod flight;
mod footsteps;
mod senses;
pub mod surroundings;

use crate::arguments::Size;
use crate::environment::weather::Sky;
use crate::explore::Explorer;
use crate::life::Life;
use crate::loading::opening::Opened;
use crate::performance::frame_cost::Draws;
use crate::performance::recorder::{Played, Recorder};
use crate::platform::background::Background;
use crate::platform::clock::EPOCH;
use crate::player::landfall;
use crate::player::{Controls, Footing, Player};
use crate::saving::{Picture, Writer};
use crate::sculpt::{self, Sculptor};
use crate::session::flight::Flight;
use crate::session::surroundings::Surroundings;
use crate::sound::Tread;
use glam::{DVec2, Vec3Swizzles};
use std::time::{Duration, Instant, SystemTime};
use thalweg_engine::profile::Zone;
use thalweg_engine::render::{Camera, Debugging, Frame, Renderer};
use thalweg_engine::{ChunkState, Priority, Result, Settings, Streamer, Update, Viewer, World};
use thalweg_saves::Save;

/// A slower frame slows the world down.
const LONGEST_FRAME_S: f64 = 0.25;

/// Who moves the player this frame.
pub enum Pilot<'a> {
    Person(Controls),
    Script(&'a mut Flight),
    /// Nobody does, and the world goes on.
    Nobody,
    /// Time stands still, and only streaming goes on.
    Paused,
}

pub struct Session {
    pub streamer: Streamer<Renderer>,
    pub player: Player,
    pub sculptor: Sculptor,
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
    pub sky: Sky,
    /// For a picture: it stands in for the world's own hour.
    pub shown_hour: Option<f32>,
    pub surroundings: Surroundings,
    pub life: Life,
    pub explorer: Explorer,
    pub camera: Camera,
    /// The picture that the last update was for.
    size: Size,
    /// When the strokes were made that this frame is the first to show.
    strokes_shown: Vec<Instant>,
    /// The view for which the brush was last aimed.
    aimed_from: Option<Camera>,
    /// The last footfall, and what it was on.
    footfall: (u32, Tread),
    /// The world, and not a loading screen, is in the renderer's picture.
    is_pictured: bool,
    /// The search for dry ground at the end of a journey across the map.
    landfall: Option<Background<DVec2>>,
    writer: Option<Writer>,
    time_s: f64,
}

impl Session {
    pub fn new(Opened { world, state, saved_strokes, slot, notices }: Opened, settings: &Settings) -> Result<Self> {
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
            sculptor: Sculptor::new(&state.edits, saved_strokes),
            strokes_shown: Vec::new(),
            aimed_from: None,
            sky: Sky::Clear,
            shown_hour: None,
            surroundings: Surroundings::new(&world),
            life: Life::new(world.seed()),
            explorer: Explorer::default(),
            footfall: (0, Tread::Road),
            is_pictured: false,
            landfall: None,
            writer: slot.map(Writer::new),
            time_s: 0.0,
            player,
            state,
            notices,
        })
    }

    pub fn board(&mut self, flight: &Flight) {
        flight.board(&mut self.player);
        self.sky = flight.plan.weather;
        if let Some(hour) = flight.plan.hour.filter(|_| !self.started) {
            self.state.hour = hour as f32 % 24.0;
        }
    }

    /// Carries the player across the map, to the dry ground that is nearest to `to`.
    pub fn travel(&mut self, to: DVec2) {
        let world = self.world().clone();
        self.player.teleport(to, 0.0);
        self.landfall = Some(Background::start(move || landfall::near(&world, to)));
    }

    /// With its strokes.
    pub fn world(&self) -> &World {
        self.streamer.world()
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
        if let Some(Ok(dry)) = Background::poll(&mut self.landfall) {
            self.player.step_ashore(dry);
        }
        let elapsed_s = if self.started { recorder.elapsed.as_secs_f64() } else { 0.0 };
        recorder.phase(Zone::Simulate, || {
            let mut pilot = pilot;
            let elapsed_s = if matches!(pilot, Pilot::Paused) { 0.0 } else { elapsed_s };
            self.simulate(&mut pilot, elapsed_s);
            self.follow_surroundings(elapsed_s.min(LONGEST_FRAME_S) as f32);
            self.explore(elapsed_s);
            if let Pilot::Script(Flight { tape: Some(tape), flown_s, .. }) = pilot {
                tape.record(self.moment(), *flown_s);
            }
            self.show_life(renderer);
        });
        self.streamer.set_edits(&self.state.edits);
        let mut viewer = Viewer::at(self.player.eye().position);
        viewer.forward = self.player.eye().forward();
        viewer.velocity = self.player.velocity.into();
        viewer.screen_height_px = renderer.drawn_size(size, settings)[1];
        self.streamed = recorder.streaming(|| self.streamer.update(&viewer, renderer, || EPOCH.elapsed()));
        self.started |= self.streamed.has_ground;
        self.strokes_shown = self.sculptor.take_shown(&self.state.edits, self.streamer.drawn_edits());

        let footing = Footing::new(&self.streamer, self.player.feet.xz());
        if self.player.waiting {
            self.player.wait(&footing, self.streamed.has_ground && self.landfall.is_none());
        } else {
            self.player.stay_above(&footing);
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

    fn simulate(&mut self, pilot: &mut Pilot, elapsed_s: f64) {
        let streamer = &self.streamer;
        match pilot {
            Pilot::Paused => return,
            Pilot::Nobody => {}
            Pilot::Script(flight) => {
                let before_s = flight.flown_s;
                flight.advance(&mut self.player, streamer, elapsed_s);
                if let Some(brush) = flight.plan.brush.filter(|_| self.started) {
                    let tool = (brush, flight.plan.brush_radius);
                    sculpt::wield(&mut self.sculptor, tool, &self.player, streamer, [before_s, flight.flown_s]);
                }
            }
            Pilot::Person(controls) => {
                let footing = Footing::new(streamer, self.player.feet.xz());
                self.player.advance(
                    *controls,
                    &footing,
                    self.surroundings.elements(),
                    elapsed_s.min(LONGEST_FRAME_S) as f32,
                );
                let camera = self.player.camera(&footing);
                self.aim_brush(camera);
            }
        }
        if self.sculptor.is_on
            && let Err(refusal) = self.sculptor.work(self.streamer.world(), &mut self.state.edits, elapsed_s)
        {
            self.notices.push(format!("Not sculpted: {refusal}"));
        }
        self.player.keep_within(self.streamer.world());
        self.time_s += elapsed_s;
        self.state.played_s += elapsed_s;
        self.state.played_at = SystemTime::UNIX_EPOCH.elapsed().ok().map(|since| since.as_secs() as i64);
        let day_minutes = self.streamer.settings().game.day_minutes;
        if day_minutes > 0.0 {
            self.pass_hours(elapsed_s as f32 * 24.0 / 60.0 / day_minutes.max(0.01));
        }
    }

    /// A held brush keeps its place while the view does, or it would creep along the ground that it raises.
    fn aim_brush(&mut self, camera: Camera) {
        let level_view = |camera: Camera| (camera.position[0], camera.position[2], camera.yaw_deg, camera.pitch_deg);
        let is_still = self.aimed_from.replace(camera).map(level_view) == Some(level_view(camera));
        if !self.sculptor.is_on {
            self.sculptor.aim = None;
        } else if !(is_still && self.sculptor.is_dragging()) {
            self.sculptor.aim = sculpt::ground_in_sight(&self.streamer, &camera);
        }
    }

    pub fn pass_hours(&mut self, hours: f32) {
        self.state.hour = (self.state.hour + hours).rem_euclid(24.0);
        self.state.age_h += f64::from(hours);
    }

    pub fn show_life(&self, renderer: &mut Renderer) {
        renderer.set_figures(if self.streamer.settings().game.life { &self.life.figures } else { &[] });
    }

    pub fn hour(&self) -> f32 {
        self.shown_hour.unwrap_or(self.state.hour)
    }

    /// Keeps the last picture with the save. It waits for the GPU, so it is for when play stops.
    pub fn take_picture(&mut self, renderer: &mut Renderer) {
        let Some(writer) = self.writer.as_mut().filter(|_| self.is_pictured) else { return };
        let size = Picture::size_for(self.size);
        let pixels = renderer.read_pixels(size).ok();
        writer.picture = pixels.map(|pixels| Picture { size: size.map(|side| side as usize), pixels });
    }

    pub fn draw(&mut self, renderer: &mut Renderer, size: Size) -> Result<Draws> {
        self.is_pictured = !self.player.waiting;
        Ok(renderer.draw(&self.streamer, &self.frame(size))?.into())
    }

    pub fn frame(&self, size: Size) -> Frame {
        let mut frame = Frame::new(self.camera, size);
        frame.hour = self.hour();
        frame.weather = self.surroundings.weather;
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
            strokes_shown: &self.strokes_shown,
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
        self.take_picture(renderer);
        renderer.set_figures(&[]);
        self.streamer.close(renderer);
        self.writer.map(|writer| writer.finish(Save { player: self.player.state(), ..self.state }))
    }
}
