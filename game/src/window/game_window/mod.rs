//! The state of the game's window: the menus, the world in play, and the transitions between them.

mod drawing;
mod events;
mod exploration;
mod frames;
mod gamepad;
mod photography;
mod sculpting;

use super::input::Keyboard;
use super::pacing::Pacer;
use super::state_log::StateLog;
use crate::arguments::Size;
use crate::commands::headless;
use crate::display::{Display, WindowSize};
use crate::live_settings::LiveSettings;
use crate::loading::loader::{self, OpenedWorld, Request, SaveMode};
use crate::pad::{Gamepad, MAPPINGS_FILE};
use crate::performance::recorder::Recorder;
use crate::performance::report::{self, Outputs};
use crate::platform::background::Background;
use crate::session::Session;
use crate::session::flight::Flight;
use crate::sound::Playback;
use crate::ui::{Action, Interface, Screen};
use crate::window::menu_scenery::MenuScenery;
use anyhow::Result;
use std::time::{Duration, Instant};
use thalweg_cli::Options;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::profile::Zone;
use thalweg_engine::render::Renderer;
use thalweg_saves::expedition::Mode;
use winit::event_loop::ActiveEventLoop;

/// What the command line asked for, as prepared before the window exists.
pub struct Launch {
    pub options: Options,
    pub flight: Option<Flight>,
    pub screenshot: Option<AtomicFile>,
    /// The world that is being opened in the background, if any.
    pub opening: Option<Background<OpenedWorld>>,
}

pub struct GameWindow {
    launch: Launch,
    flight: Option<Flight>,
    live_settings: LiveSettings,
    recorder: Recorder,
    session: Option<Session>,
    /// The landscape behind the menus, while there is no session.
    scenery: Option<MenuScenery>,
    playback: Playback,
    pad: Gamepad,
    /// Seconds of play since the hints were last updated.
    since_hint_update_s: f32,
    /// The saves and screenshots that are being written, each with the notice to show if it succeeds.
    pending_writes: Vec<(Option<Background<()>>, Option<String>)>,
    /// The world to open once `pending_writes` is empty. It has to wait, as it may be the world that was just left.
    next_world: Option<Box<Request>>,
    developing: Option<crate::photo::developing::Developing>,
    /// When the camera of photo mode was last moved, while it is moving.
    camera_moved_at: Option<Instant>,
    /// The photos that are being written.
    filing: Vec<Option<crate::session::photography::Filing>>,
    interface: Interface,
    state_log: Option<StateLog>,
    keyboard: Keyboard,
    /// The window's size in pixels. It is cached because querying a destroyed window would panic.
    size: Size,
    focused: bool,
    occluded: bool,
    /// Whether the window was empty, occluded or minimised at the last redraw, so that nothing was drawn.
    hidden: bool,
    /// Whether the user has been warned that a flight is continuing undrawn in a hidden window.
    warned_of_hidden_flight: bool,
    /// Whether the world that the command line named is still opening. If that world fails to open, the program ends.
    first_world: bool,
    quit: bool,
    pacer: Pacer,
    refresh_interval: Duration,
    egui_input: egui_winit::State,
    painter: egui_glow::Painter,
    renderer: Renderer,
    display: Display,
}

impl GameWindow {
    pub fn open(
        event_loop: &ActiveEventLoop,
        mut launch: Launch,
        wake: impl Fn() + Clone + Send + 'static,
        wake_for_pad: impl Fn() + Clone + Send + 'static,
    ) -> Result<Self> {
        let mappings = launch.options.folders().settings_file.with_file_name(MAPPINGS_FILE);
        let flight = launch.flight.take();
        let window_size = flight.as_ref().map_or(WindowSize::Play, |flight| WindowSize::Pixels(flight.plan.size));
        let mut display = Display::open(event_loop, window_size)?;
        let renderer = Renderer::new(&display.gl)?;
        display.waits_after_swap = !renderer.is_software();
        let painter = egui_glow::Painter::new(display.glow.clone(), "", None, false)
            .map_err(thalweg_engine::render::no_opengl)?;
        let mut interface =
            Interface::new(launch.options.clone(), launch.opening.is_some(), flight.is_none(), wake.clone());
        interface.labels.read_layout();
        let egui_input = egui_winit::State::new(
            interface.egui.clone(),
            egui::ViewportId::ROOT,
            &display.window,
            None,
            None,
            Some(painter.max_texture_side()),
        );
        Ok(Self {
            pad: if flight.is_none() { Gamepad::watch(mappings, wake_for_pad) } else { Gamepad::default() },
            scenery: None,
            playback: Playback::default(),
            since_hint_update_s: 0.0,
            live_settings: LiveSettings::start(&launch.options, &renderer, wake)?,
            recorder: Recorder::default(),
            session: None,
            pending_writes: Vec::new(),
            next_world: None,
            developing: None,
            camera_moved_at: None,
            filing: Vec::new(),
            state_log: StateLog::open(&interface.egui)?,
            keyboard: Keyboard::default(),
            size: display.window.inner_size().into(),
            focused: display.window.has_focus(),
            occluded: false,
            hidden: false,
            warned_of_hidden_flight: false,
            first_world: launch.opening.is_some(),
            quit: false,
            pacer: Pacer::new(Instant::now()),
            refresh_interval: display.refresh_interval(),
            launch,
            flight,
            interface,
            egui_input,
            painter,
            renderer,
            display,
        })
    }

    pub fn is_done(&self) -> bool {
        self.quit || self.flight.as_ref().is_some_and(Flight::is_over)
    }

    /// Schedules a frame immediately, unless frames of play are already running at their own rate.
    pub fn wake(&mut self) {
        if !self.is_playing() || self.hidden || self.pacer.next_frame.is_none() {
            self.pacer.next_frame = Some(Instant::now());
        }
    }

    /// Records user input, which keeps the menu's landscape moving.
    fn note_input(&mut self) {
        self.scenery.iter_mut().for_each(MenuScenery::note_input);
    }

    /// Runs `work` between two frames, and adds its duration to the main-thread time of the earlier frame.
    pub fn timed(&mut self, work: impl FnOnce(&mut Self)) {
        self.recorder.enter(Zone::Events);
        work(self);
        self.recorder.end_work_between_frames();
    }

    fn is_writing(&self) -> bool {
        !self.pending_writes.is_empty() || !self.filing.is_empty()
    }

    fn is_playing(&self) -> bool {
        self.session.is_some() && matches!(self.interface.screen, Screen::Playing)
    }

    /// Whether input moves the player: a world is in play, the window has the focus, and no flight script is running.
    fn player_has_control(&self) -> bool {
        self.is_playing() && self.focused && self.flight.is_none()
    }

    fn leave_world(&mut self) {
        let filed = self.filing.drain(..).flatten().map(|filing| Background::start(move || filing.wait().map(drop)));
        self.pending_writes.extend(filed.map(|work| (Some(work), None)));
        self.scenery.take().into_iter().for_each(|scenery| scenery.close(&mut self.renderer));
        let saving = self.session.take().and_then(|session| session.close(&mut self.renderer, &mut self.recorder));
        self.pending_writes.push((saving, None));
    }

    fn apply_action(&mut self, action: Action) {
        match action {
            Action::Quit => self.quit = true,
            Action::Leave => {
                self.leave_world();
                self.interface.screen = Screen::Main;
            }
            Action::Open(request) => {
                self.leave_world();
                self.next_world = Some(request);
                self.interface.screen = Screen::Loading;
            }
            Action::OpenAnother => {
                let recipe = self.session.as_ref().map(|session| session.world().recipe().clone());
                let seed = loader::random_seed();
                let saving = SaveMode::Fresh(format!("World {seed}"));
                let expedition = self.session.as_ref().and_then(|session| session.state.expedition.as_ref());
                let mode = expedition.map_or(Mode::Free, |expedition| Mode::Expedition(expedition.journey.length));
                self.apply_action(Action::Open(Box::new(Request { mode, ..Request::new(recipe, seed, saving) })));
            }
            Action::SetWaypoint(waypoint) => {
                self.session.iter_mut().for_each(|session| session.state.journal.waypoint = waypoint.clone());
            }
            Action::Turn(by_deg) => {
                let photo = self
                    .session
                    .as_mut()
                    .and_then(|session| session.photo.as_mut())
                    .filter(|_| self.developing.is_none());
                photo.into_iter().for_each(|(viewfinder, _)| viewfinder.turn(by_deg));
            }
            Action::Make(tool) => self.session.iter_mut().for_each(|session| session.make(tool)),
            Action::Camp(until) => {
                match (&mut self.session, until) {
                    (Some(session), Some(condition)) => session.wait_for(condition),
                    (Some(session), None) => {
                        if session.make_camp() {
                            self.interface
                                .notify("You have a camp here, which you can travel back to by the map".into())
                        }
                    }
                    (None, _) => {}
                }
                self.interface.screen = Screen::Playing;
            }
            Action::AnotherRiver(length) => {
                self.session.iter_mut().for_each(|session| session.plan_another_river(length));
                self.interface.screen = Screen::Loading;
            }
            Action::SavePicture(picture, title) => {
                let folder = self.launch.options.folders().screenshots;
                let notice = format!("Saved in {}", folder.display());
                self.pending_writes.push((
                    Some(Background::start(move || crate::photo::album::save(&picture, &folder, &title).map(drop))),
                    Some(notice),
                ));
            }
            Action::Remake(consent) => {
                self.session.iter_mut().for_each(|session| session.remake.answer(consent));
                self.interface.screen = Screen::Playing;
            }
            Action::Shutter => self.release_shutter(),
            Action::Travel(to) => {
                self.session.iter_mut().for_each(|session| {
                    if session.guide.is_some() { session.travel_to_camp(to) } else { session.travel(to) }
                });
                self.interface.screen = Screen::Loading;
            }
        }
    }

    /// Handles finished background work: settings reloads, file writes, and the opening of a world.
    fn poll_background(&mut self) -> Result<()> {
        self.live_settings.poll().into_iter().for_each(|notice| self.interface.notify(notice));
        for (work, success_notice) in &mut self.pending_writes {
            let notice = Background::poll(work)
                .and_then(|outcome| outcome.map_or_else(|error| Some(not_saved(&error)), |()| success_notice.take()));
            notice.into_iter().for_each(|notice| self.interface.notify(notice));
        }
        self.poll_photos();
        self.pending_writes.retain(|(work, _)| work.is_some());
        if let Some(request) = self.next_world.take_if(|_| self.pending_writes.is_empty()) {
            self.launch.opening = Some(request.open(&self.launch.options, &self.live_settings.settings, None));
        }
        self.interface.height_map_progress = self.launch.opening.as_ref().and_then(Background::progress);
        let Some(opened) = Background::poll(&mut self.launch.opening) else { return Ok(()) };
        match (
            opened.and_then(|opened| Session::new(opened, &self.live_settings.settings)),
            std::mem::take(&mut self.first_world),
        ) {
            (Ok(mut session), _) => {
                self.flight.iter().for_each(|flight| session.board(flight));
                self.interface.enter_world(&session);
                self.session = Some(session);
            }
            (Err(error), true) => return Err(error.into()),
            (Err(error), false) => {
                log::warn!("{error}");
                self.interface.screen = Screen::OpenFailed(error.to_string());
            }
        }
        Ok(())
    }

    /// Writes a flight's screenshot and audio, saves the world, and writes the report and the trace.
    pub fn close(mut self, outputs: Outputs) -> Result<()> {
        let size = self.size;
        let mut outcome = Ok(());
        if let Some((file, session)) = self.launch.screenshot.take().zip(self.session.as_mut()) {
            let pixels = session.draw(&mut self.renderer, size).and_then(|_| self.renderer.read_pixels(size));
            outcome = pixels.and_then(|pixels| headless::write_screenshot(file, size, &pixels));
        }
        let outcome = outcome.and(self.flight.as_mut().map_or(Ok(()), Flight::finish_tape));
        self.leave_world();
        let saved = self.pending_writes.drain(..).map(|(work, _)| headless::finish_saving(work)).collect::<Vec<_>>();
        self.painter.destroy();
        let report = report::json(&self.recorder, &self.renderer, &self.live_settings.settings);
        outputs.finish(&report)?;
        saved.into_iter().fold(outcome, Result::and)?;
        if self.flight.is_some() {
            report::print_summary(&report)?;
        }
        Ok(())
    }
}

fn not_saved(error: &thalweg_engine::Error) -> String {
    log::warn!("not saved: {error}");
    format!("Not saved: {error}")
}
