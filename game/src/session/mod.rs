//! The state of one world being played. Every command's frame loop calls [`Session::update`] and [`Session::draw`].

mod actions;
mod drawing;
pub mod flight;
mod footsteps;
mod journeys;
pub mod photography;
pub mod remake;
mod subsystems;
pub mod surroundings;
mod talk;
#[cfg(test)]
mod tests;
mod white_water;

use crate::arguments::Size;
use crate::environment::weather::Sky;
use crate::expedition::Guide;
use crate::explore::Explorer;
use crate::life::Life;
use crate::loading::loader::OpenedWorld;
use crate::photo::album::{self, Card};
use crate::photo::viewfinder::{Setup, Viewfinder};
use crate::platform::background::Background;
use crate::platform::clock::EPOCH;
use crate::player::{CollisionScene, Controls, Player, dry_ground};
use crate::rivers::SeaDistance;
use crate::saving::Writer;
use crate::sculpt::{self, Sculptor};
use crate::session::flight::Flight;
use crate::session::remake::Remake;
use crate::session::surroundings::Surroundings;
use crate::session::white_water::WhiteWater;
use crate::sound::Surface;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};
use thalweg_cli::files;
use thalweg_engine::render::{Camera, Debugging, Figure, Gait, Renderer};
use thalweg_engine::{Edits, Gpu, Result, Settings, Streamer, Update, Viewer, World};
use thalweg_saves::Save;
use thalweg_saves::expedition::Journey;

/// The longest time step for the player's physics and the surroundings. In a longer frame they run in slow motion.
const MAX_FRAME_S: f64 = 0.25;
pub const SUN_UP_H: std::ops::Range<f32> = 5.0..19.0;
/// On an expedition the sun crosses the sky at this fraction of its usual speed, so that a short one fits in a day.
const EXPEDITION_DAY_PACE: f32 = 0.35;

/// Who moves the player this frame.
pub enum InputSource<'a> {
    Person(Controls),
    Script(&'a mut Flight),
    /// Nothing moves the player, but time passes and the world is simulated.
    Nobody,
    /// The simulation is paused, and only streaming continues.
    Paused,
}

/// Tests play with a `G` that draws nothing.
pub struct Session<G: Gpu = Renderer> {
    pub streamer: Streamer<G>,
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
    /// `None` in a free world.
    pub guide: Option<Guide>,
    pub sea_distance: SeaDistance,
    /// The camera of photo mode, and how it is set.
    pub photo: Option<(Viewfinder, Setup)>,
    pub album: Vec<Card>,
    /// Everything that the renderer draws besides the terrain and the player.
    pub figures: Vec<Figure>,
    /// What a villager has just said or a clue has just told, until the interface takes it.
    pub speech: Option<String>,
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
    /// The villager who was last talked to, and how many times.
    conversation: (u64, usize),
    white_water: WhiteWater,
    next_journey: Option<Background<Journey>>,
    album_loading: Option<Background<Vec<Card>>>,
    /// The save's folder, if the world has one.
    folder: Option<PathBuf>,
    writer: Option<Writer>,
    time_s: f64,
}

impl<G: Gpu> Session<G> {
    pub fn new(
        OpenedWorld { world, state, saved_strokes, slot, notices, watched }: OpenedWorld,
        settings: &Settings,
    ) -> Result<Self> {
        notices.iter().for_each(|notice| log::warn!("{notice}"));
        let player = Player::new(&state.player);
        let folder = slot.as_ref().map(|slot| slot.folder.clone());
        let mut sculptor = Sculptor::new(&state.edits, saved_strokes);
        sculptor.is_spade = state.expedition.is_some();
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
            sculptor,
            guide: state.expedition.as_ref().map(|expedition| Guide::new(&expedition.journey, world.seed())),
            sea_distance: SeaDistance::default(),
            photo: None,
            album: Vec::new(),
            figures: Vec::new(),
            speech: None,
            conversation: (0, 0),
            white_water: WhiteWater::default(),
            next_journey: None,
            album_loading: folder.clone().map(|folder| Background::start(move || Ok(album::list(&folder)))),
            folder,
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
                let collision =
                    CollisionScene::new(streamer, self.player.feet).with_figures(&self.figures, self.player.feet.xz());
                self.player.advance(
                    *controls,
                    &collision,
                    self.surroundings.elements(),
                    elapsed_s.min(MAX_FRAME_S) as f32,
                );
                let camera = self.player.camera(&collision);
                self.notices.extend(self.player.mishap.take().map(Into::into));
                // A scripted flight may have left an expedition's player in the air.
                if self.player.gait == Gait::Flying && self.guide.is_some() {
                    self.player.toggle_flying();
                }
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
            let pace =
                if self.guide.is_some() && SUN_UP_H.contains(&self.state.hour) { EXPEDITION_DAY_PACE } else { 1.0 };
            self.pass_hours(pace * elapsed_s as f32 * 24.0 / 60.0 / day_minutes.max(0.01));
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
            let is_in_reach =
                |aim: &DVec3| !self.sculptor.is_spade || aim.distance(self.player.feet) < sculpt::spade::REACH_M;
            self.sculptor.aim = sculpt::raycast_ground(&self.streamer, &camera).filter(is_in_reach);
        }
    }

    pub fn pass_hours(&mut self, hours: f32) {
        self.state.hour = (self.state.hour + hours).rem_euclid(24.0);
        self.state.age_h += f64::from(hours);
    }

    pub fn hour(&self) -> f32 {
        self.shown_hour.unwrap_or(self.state.hour)
    }

    /// The first part of a frame, which moves everything.
    pub fn advance(&mut self, settings: &Settings, mut pilot: InputSource, frame_s: f64) {
        if settings != self.streamer.settings() {
            self.streamer.set_settings(settings);
        }
        if let Some(Ok(dry)) = Background::poll(&mut self.dry_ground_search) {
            self.player.move_to_bank(dry);
        }
        let is_running = self.started && !matches!(pilot, InputSource::Paused);
        let elapsed_s = if is_running { frame_s } else { 0.0 };
        self.follow_plans();
        self.simulate(&mut pilot, elapsed_s);
        self.update_surroundings(elapsed_s.min(MAX_FRAME_S) as f32);
        self.explore(elapsed_s);
        if let InputSource::Script(Flight { tape: Some(tape), flown_s, .. }) = pilot {
            tape.record(self.moment(), *flown_s);
        }
        self.list_figures();
    }

    /// The second part of a frame. Returns the viewer that the terrain was streamed for.
    pub fn stream(&mut self, gpu: &mut G, height_px: u32) -> Viewer {
        self.streamer.set_edits(&self.state.edits);
        let eye = self.photo.as_ref().map_or(self.player.eye(), |(viewfinder, _)| viewfinder.camera);
        let mut viewer = Viewer::at(eye.position);
        viewer.forward = eye.forward();
        viewer.velocity = if self.photo.is_some() { [0.0; 3] } else { self.player.velocity.into() };
        viewer.screen_height_px = height_px;
        self.streamed = self.streamer.update(&viewer, gpu, || EPOCH.elapsed());
        viewer
    }

    /// The last part of a frame, which fits the player and the camera to the terrain that is now drawn.
    pub fn finish_frame(&mut self) {
        self.started |= self.streamed.has_ground && !self.awaits_renderer;
        self.strokes_shown = self.sculptor.take_shown(&self.state.edits, self.streamer.drawn_edits());
        let collision =
            CollisionScene::new(&self.streamer, self.player.feet).with_figures(&self.figures, self.player.feet.xz());
        if self.player.waiting {
            self.player.wait_for_ground(&collision, self.streamed.has_ground && self.dry_ground_search.is_none());
        } else if self.photo.is_none() {
            self.player.stay_above(&collision);
        }
        self.grounded_at = (!self.player.waiting).then(|| self.grounded_at.unwrap_or_else(Instant::now));
        self.camera =
            self.photo.as_ref().map_or_else(|| self.player.camera(&collision), |(viewfinder, _)| viewfinder.camera);
        self.autosave();
        if let Some(failure) = &self.streamed.failure {
            log::warn!("{failure}");
            self.notices.push(failure.to_string());
        }
    }
}
