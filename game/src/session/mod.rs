//! The state of one world being played. Every command's frame loop calls [`Session::update`] and [`Session::draw`].

pub mod flight;
mod footsteps;
pub mod remake;
mod subsystems;
pub mod surroundings;

use crate::arguments::Size;
use crate::environment::weather::Sky;
use crate::explore::Explorer;
use crate::life::Life;
use crate::loading::loader::OpenedWorld;
use crate::performance::frame_cost::DrawStats;
use crate::performance::lod_lag::is_presentable;
use crate::performance::recorder::{FrameSnapshot, Recorder};
use crate::platform::background::Background;
use crate::platform::clock::EPOCH;
use crate::player::dry_ground;
use crate::player::{CollisionScene, Controls, Player};
use crate::saving::{Thumbnail, Writer};
use crate::sculpt::{self, Sculptor};
use crate::session::flight::Flight;
use crate::session::remake::{Remade, Remake};
use crate::session::surroundings::Surroundings;
use crate::sound::Surface;
use glam::{DVec2, Vec3Swizzles};
use std::time::{Duration, Instant, SystemTime};
use thalweg_cli::files;
use thalweg_engine::profile::Zone;
use thalweg_engine::render::{Camera, Debugging, Frame, Renderer};
use thalweg_engine::{ChunkState, Edits, Priority, Result, Settings, Streamer, Update, Viewer, World};
use thalweg_saves::Save;

/// The longest time step for the player's physics and the surroundings. In a longer frame they run in slow motion.
const MAX_FRAME_S: f64 = 0.25;

/// An odd time that keeps the count of days clear of rounding errors, whatever round hour a world began at.
const MIDNIGHT_MARGIN_H: f64 = 0.377;

/// The longest that a loading screen waits, once there is ground, for the view to become presentable. A tiny upload
/// budget could otherwise keep it up for minutes.
const MAX_WAIT_FOR_VIEW: Duration = Duration::from_secs(10);

/// Who moves the player this frame.
pub enum InputSource<'a> {
    Person(Controls),
    Script(&'a mut Flight),
    /// Nothing moves the player, but time passes and the world is simulated.
    Nobody,
    /// The simulation is paused, and only streaming continues.
    Paused,
}

pub struct Session {
    pub streamer: Streamer<Renderer>,
    pub player: Player,
    pub sculptor: Sculptor,
    /// The state to save. Its `player` field is not kept current: [`Session::player`] replaces it at each save.
    pub state: Save,
    /// The result of the last frame's streamer update.
    pub streamed: Update,
    /// Whether the ground under the player has loaded at least once, with the renderer ready to draw it.
    pub started: bool,
    /// Whether the last [`Session::prepare_renderer`] left work to do.
    awaits_renderer: bool,
    /// When the player last got ground to stand on.
    grounded_at: Option<Instant>,
    /// Messages that are waiting to be shown to the player.
    pub notices: Vec<String>,
    pub debugging: Debugging,
    pub show_character: bool,
    pub sky: Sky,
    /// If set, overrides the world's hour without changing the save, for example for a photo.
    pub shown_hour: Option<f32>,
    pub surroundings: Surroundings,
    pub life: Life,
    pub explorer: Explorer,
    pub remake: Remake,
    pub camera: Camera,
    /// The frame size that was passed to the last update.
    size: Size,
    /// The creation times of the strokes that this frame is the first to show.
    strokes_shown: Vec<Instant>,
    /// The camera from which the brush was last aimed.
    aimed_from: Option<Camera>,
    /// The strokes that were drawn, with their water at rest, when the animals were last spawned.
    inhabited_edits: Edits,
    /// The player's footfall count at the last footstep, and the surface that it landed on.
    footfall: (u32, Surface),
    /// Whether the renderer's last image shows the world, as opposed to a loading screen.
    has_drawn_world: bool,
    /// The background search for dry ground near the destination of [`Session::travel`].
    dry_ground_search: Option<Background<DVec2>>,
    writer: Option<Writer>,
    time_s: f64,
}

impl Session {
    pub fn new(
        OpenedWorld { world, state, saved_strokes, slot, notices, watched }: OpenedWorld,
        settings: &Settings,
    ) -> Result<Self> {
        notices.iter().for_each(|notice| log::warn!("{notice}"));
        let player = Player::new(&state.player);
        Ok(Self {
            streamer: Streamer::new(&world, settings)?,
            camera: player.eye(),
            streamed: Update::default(),
            started: false,
            awaits_renderer: false,
            grounded_at: None,
            debugging: Debugging::default(),
            show_character: true,
            size: [1, 1],
            sculptor: Sculptor::new(&state.edits, saved_strokes),
            strokes_shown: Vec::new(),
            aimed_from: None,
            inhabited_edits: state.edits.clone(),
            sky: Sky::Clear,
            shown_hour: None,
            surroundings: Surroundings::new(&world),
            life: Life::new(world.seed()),
            explorer: Explorer::default(),
            remake: Remake::new(watched, slot.as_ref().map(|slot| files::folder_of(&slot.folder).into())),
            footfall: (0, Surface::Road),
            has_drawn_world: false,
            dry_ground_search: None,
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

    /// Teleports the player to `to`, and then to the nearest dry ground once a background search has found it.
    pub fn travel(&mut self, to: DVec2) {
        let world = self.world().clone();
        self.player.teleport(to, 0.0);
        self.dry_ground_search = Some(Background::start(move || dry_ground::near(&world, to)));
    }

    /// The world, with the player's strokes applied.
    pub fn world(&self) -> &World {
        self.streamer.world()
    }

    pub fn update(
        &mut self,
        renderer: &mut Renderer,
        settings: &Settings,
        size: Size,
        mut pilot: InputSource,
        recorder: &mut Recorder,
    ) {
        recorder.enter(Zone::Simulate);
        if settings != self.streamer.settings() {
            self.streamer.set_settings(settings);
        }
        self.size = size;
        if let Some(Ok(dry)) = Background::poll(&mut self.dry_ground_search) {
            self.player.move_to_bank(dry);
        }
        let is_running = self.started && !matches!(pilot, InputSource::Paused);
        let elapsed_s = if is_running { recorder.elapsed.as_secs_f64() } else { 0.0 };
        self.simulate(&mut pilot, elapsed_s);
        self.update_surroundings(elapsed_s.min(MAX_FRAME_S) as f32);
        self.explore(elapsed_s);
        if let InputSource::Script(Flight { tape: Some(tape), flown_s, .. }) = pilot {
            tape.record(self.moment(), *flown_s);
        }
        self.show_life(renderer);

        recorder.enter(Zone::Streaming);
        self.streamer.set_edits(&self.state.edits);
        let mut viewer = Viewer::at(self.player.eye().position);
        viewer.forward = self.player.eye().forward();
        viewer.velocity = self.player.velocity.into();
        // Temporal anti-aliasing restores the window's resolution, so the meshes must be fine enough for that.
        let min_height_px = if settings.graphics.antialiasing > 1 { size[1] } else { 0 };
        viewer.screen_height_px = renderer.drawn_size(size, settings)[1].max(min_height_px);
        self.streamed = self.streamer.update(&viewer, renderer, || EPOCH.elapsed());
        let snapshot = || Save { player: self.player.state(), ..self.state.clone() };
        if let Some(remade) = self.remake.update(&self.streamer, renderer, (viewer, self.camera, size), snapshot) {
            self.enter_remade_land(remade, renderer, recorder);
        }

        recorder.enter(Zone::Simulate);
        self.started |= self.streamed.has_ground && !self.awaits_renderer;
        self.strokes_shown = self.sculptor.take_shown(&self.state.edits, self.streamer.drawn_edits());

        let collision = CollisionScene::new(&self.streamer, self.player.feet);
        if self.player.waiting {
            self.player.wait_for_ground(&collision, self.streamed.has_ground && self.dry_ground_search.is_none());
        } else {
            self.player.stay_above(&collision);
        }
        self.grounded_at = (!self.player.waiting).then(|| self.grounded_at.unwrap_or_else(Instant::now));
        self.camera = self.player.camera(&collision);
        self.autosave();
        if let Some(failure) = &self.streamed.failure {
            log::warn!("{failure}");
            self.notices.push(failure.to_string());
        }
    }

    /// Moves the session onto land that has been made again. The player keeps their height above the surface, and what
    /// they have found stays in the journal. Goals and rumours belonged to the old land.
    fn enter_remade_land(
        &mut self,
        Remade { streamer, recipe, notices }: Remade,
        renderer: &mut Renderer,
        recorder: &mut Recorder,
    ) {
        let change_m = remake::ground_change_m(&self.streamer, &streamer, self.player.feet.xz().into());
        self.player.feet.y += change_m;
        recorder.add_streamer_totals(&mut self.streamer);
        remake::retire(std::mem::replace(&mut self.streamer, streamer), renderer);
        let world = self.streamer.world();
        self.state.recipe = recipe;
        self.state.map = world.recipe().map().map(thalweg_saves::map_file);
        self.writer.iter_mut().for_each(|writer| writer.map = world.recipe().map().cloned());
        self.state.journal.goals.clear();
        self.state.journal.rumours.clear();
        self.surroundings = Surroundings::new(world);
        self.life = Life::new(world.seed());
        self.explorer = Explorer::default();
        notices.iter().for_each(|notice| log::info!("{notice}"));
        self.notices.extend(notices);
    }

    /// Starts a save if one is due.
    pub fn autosave(&mut self) {
        let Some(writer) = &mut self.writer else { return };
        let every = Duration::from_secs_f32(self.streamer.settings().game.autosave_s);
        let snapshot = || Save { player: self.player.state(), ..self.state.clone() };
        self.notices.extend(writer.tick(EPOCH.elapsed(), every, snapshot));
    }

    fn simulate(&mut self, pilot: &mut InputSource, elapsed_s: f64) {
        let streamer = &self.streamer;
        match pilot {
            InputSource::Paused => return,
            InputSource::Nobody => {}
            InputSource::Script(flight) => {
                let before_s = flight.flown_s;
                flight.advance(&mut self.player, streamer, elapsed_s);
                if let Some(late_edits) = flight.late_edits.take_if(|_| self.streamed.complete) {
                    let added = late_edits.iter().try_for_each(|stroke| self.state.edits.push(stroke));
                    self.notices.extend(added.err().map(|refusal| format!("Not sculpted: {refusal}")));
                }
                if let Some(brush) = flight.plan.brush.filter(|_| self.started) {
                    let tool = (brush, flight.plan.brush_radius);
                    sculpt::drive_brush(&mut self.sculptor, tool, &self.player, streamer, [before_s, flight.flown_s]);
                }
            }
            InputSource::Person(controls) => {
                let collision = CollisionScene::new(streamer, self.player.feet);
                self.player.advance(
                    *controls,
                    &collision,
                    self.surroundings.elements(),
                    elapsed_s.min(MAX_FRAME_S) as f32,
                );
                let camera = self.player.camera(&collision);
                self.aim_brush(camera);
            }
        }
        if self.sculptor.is_on {
            self.notices.extend(self.sculptor.update(
                self.streamer.world(),
                &self.streamer,
                &mut self.state.edits,
                elapsed_s,
            ));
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

    /// Aims the brush with a raycast from the camera. During a drag, the aim stays fixed until the view moves.
    /// Otherwise the brush would creep along the ground that it raises.
    fn aim_brush(&mut self, camera: Camera) {
        let level_view = |camera: Camera| (camera.position[0], camera.position[2], camera.yaw_deg, camera.pitch_deg);
        let is_still = self.aimed_from.replace(camera).map(level_view) == Some(level_view(camera));
        if !self.sculptor.is_on {
            self.sculptor.aim = None;
        } else if !(is_still && self.sculptor.is_dragging()) {
            self.sculptor.aim = sculpt::raycast_ground(&self.streamer, &camera);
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

    /// Reads back the last frame as the save's thumbnail. This waits for the GPU, so call it only when play stops.
    pub fn take_picture(&mut self, renderer: &mut Renderer) {
        let Some(writer) = self.writer.as_mut().filter(|_| self.has_drawn_world) else { return };
        let size = Thumbnail::size_for(self.size);
        let pixels = renderer.read_pixels(size).ok();
        writer.picture = pixels.map(|pixels| Thumbnail { size: size.map(|side| side as usize), pixels });
    }

    /// Does some of the renderer's loading. Call it in place of [`Session::draw`] until the session has started, which
    /// it then does only once the renderer is ready.
    pub fn prepare_renderer(&mut self, renderer: &mut Renderer, size: Size) -> Result<()> {
        self.awaits_renderer = !renderer.prepare(self.streamer.settings(), self.streamer.view().style, size)?;
        Ok(())
    }

    /// Whether a loading screen may end.
    pub fn is_ready_to_show(&self) -> bool {
        let is_view_ready = |grounded_at: Instant| {
            grounded_at.elapsed() > MAX_WAIT_FOR_VIEW || is_presentable(&self.streamer, &self.camera, self.size)
        };
        self.started && !self.awaits_renderer && !self.player.waiting && self.grounded_at.is_some_and(is_view_ready)
    }

    /// Frees all chunks and streams them in again with `settings`, after the GPU has had no memory for some.
    pub fn restart_streaming(
        &mut self,
        renderer: &mut Renderer,
        settings: &Settings,
        recorder: &mut Recorder,
    ) -> Result<()> {
        recorder.add_streamer_totals(&mut self.streamer);
        self.remake.close(renderer);
        let fresh = Streamer::new(self.streamer.world(), settings)?;
        std::mem::replace(&mut self.streamer, fresh).close(renderer);
        self.player.waiting = true;
        Ok(())
    }

    pub fn draw(&mut self, renderer: &mut Renderer, size: Size) -> Result<DrawStats> {
        self.has_drawn_world = !self.player.waiting;
        Ok(renderer.draw(&self.streamer, &self.frame(size))?.into())
    }

    pub fn frame(&self, size: Size) -> Frame {
        let mut frame = Frame::new(self.camera, size);
        frame.hour = self.hour();
        frame.weather = self.surroundings.weather;
        frame.time_s = self.time_s;
        // The age and the hour advance together, so the first term changes only at midnight.
        let days = ((self.state.age_h - f64::from(self.state.hour) + MIDNIGHT_MARGIN_H) / 24.0).ceil();
        frame.clock_h = Some(24.0 * days + f64::from(self.hour()));
        frame.dark_adaptation = self.surroundings.darkness.adaptation;
        frame.lamp = self.surroundings.darkness.lamp;
        frame.character = self.show_character.then(|| self.player.pose(&self.camera));
        frame.debugging = self.debugging;
        frame.is_timed = true;
        frame
    }

    /// Describes the last frame for the performance recorder. Returns `None` until the ground has first loaded.
    pub fn played(&self) -> Option<FrameSnapshot<'_>> {
        self.started.then(|| FrameSnapshot {
            streamer: &self.streamer,
            update: &self.streamed,
            feet: self.player.feet.into(),
            camera: self.camera,
            size: self.size,
            strokes_shown: &self.strokes_shown,
        })
    }

    /// The loading progress: the fraction of the chunks under the player and in view that is on the GPU.
    pub fn progress(&self) -> f32 {
        let needed = || self.streamer.wanted().take_while(|wanted| wanted.priority <= Priority::Normal);
        needed().filter(|wanted| wanted.state == ChunkState::Resident).count() as f32 / needed().count().max(1) as f32
    }

    /// Ends the session. Passes the streamer's statistics to `recorder`, returns its GPU storage to `renderer`, and
    /// starts the final save.
    pub fn close(mut self, renderer: &mut Renderer, recorder: &mut Recorder) -> Option<Background<()>> {
        recorder.add_streamer_totals(&mut self.streamer);
        self.take_picture(renderer);
        renderer.set_figures(&[]);
        self.remake.close(renderer);
        self.streamer.close(renderer);
        self.writer.map(|writer| writer.finish(Save { player: self.player.state(), ..self.state }))
    }
}
