//! What happens in the window: menus, the world in play, and the way between them.

mod events;
mod frames;
mod gamepad;
mod journeys;
mod sculpting;

use super::input::Keyboard;
use super::pacing::Pacer;
use crate::arguments::Size;
use crate::commands::headless;
use crate::display::{Display, Shape};
use crate::live_settings::LiveSettings;
use crate::loading::opening::{self, Opened, Request, Saving};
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
use thalweg_engine::render::Renderer;
use winit::event_loop::ActiveEventLoop;

pub struct Launch {
    pub options: Options,
    pub flight: Option<Flight>,
    pub screenshot: Option<AtomicFile>,
    pub opening: Option<Background<Opened>>,
}

pub struct Shell {
    launch: Launch,
    flight: Option<Flight>,
    live_settings: LiveSettings,
    recorder: Recorder,
    session: Option<Session>,
    /// Behind the menus, while there is no session.
    scenery: Option<MenuScenery>,
    playback: Playback,
    pad: Gamepad,
    /// Since the tutor last looked.
    unwatched_s: f32,
    /// Saves and screenshots on their way to the disk, each with what to say when it is done.
    writing: Vec<(Option<Background<()>>, Option<String>)>,
    /// The world that is opened once those are written. It may be the one that was just left.
    next_world: Option<Box<Request>>,
    interface: Interface,
    keyboard: Keyboard,
    /// Kept, since asking a window that has gone would panic.
    size: Size,
    focused: bool,
    occluded: bool,
    /// The last redraw found nothing to draw in.
    hidden: bool,
    /// The user has been told that the flight is not drawn.
    flew_unseen: bool,
    /// The world that the command line asked for is still opening, so a failure ends the program.
    first_world: bool,
    /// The shaders have been compiled, behind the loading screen.
    warmed_up: bool,
    quit: bool,
    pacer: Pacer,
    refresh: Duration,
    events: egui_winit::State,
    painter: egui_glow::Painter,
    renderer: Renderer,
    display: Display,
}

impl Shell {
    pub fn open(
        event_loop: &ActiveEventLoop,
        mut launch: Launch,
        wake: impl Fn() + Clone + Send + 'static,
        wake_for_pad: impl Fn() + Clone + Send + 'static,
    ) -> Result<Self> {
        let mappings = launch.options.folders().settings_file.with_file_name(MAPPINGS_FILE);
        let flight = launch.flight.take();
        let shape = flight.as_ref().map_or(Shape::Play, |flight| Shape::Pixels(flight.plan.size));
        let display = Display::open(event_loop, shape)?;
        let renderer = Renderer::new(&display.gl)?;
        let painter = egui_glow::Painter::new(display.glow.clone(), "", None, false)
            .map_err(thalweg_engine::render::no_opengl)?;
        let mut interface =
            Interface::new(launch.options.clone(), launch.opening.is_some(), flight.is_none(), wake.clone());
        interface.labels.read_layout();
        let events = egui_winit::State::new(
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
            unwatched_s: 0.0,
            live_settings: LiveSettings::start(&launch.options, renderer.is_software(), wake)?,
            recorder: Recorder::default(),
            session: None,
            writing: Vec::new(),
            next_world: None,
            keyboard: Keyboard::default(),
            size: display.window.inner_size().into(),
            focused: display.window.has_focus(),
            occluded: false,
            hidden: false,
            flew_unseen: false,
            first_world: launch.opening.is_some(),
            warmed_up: false,
            quit: false,
            pacer: Pacer::new(Instant::now()),
            refresh: display.refresh(),
            launch,
            flight,
            interface,
            events,
            painter,
            renderer,
            display,
        })
    }

    pub fn is_done(&self) -> bool {
        self.quit || self.flight.as_ref().is_some_and(Flight::is_over)
    }

    /// Ends a sleep. Frames that are running keep their pace.
    pub fn wake(&mut self) {
        if !self.is_playing() || self.hidden || self.pacer.next_frame.is_none() {
            self.pacer.next_frame = Some(Instant::now());
        }
    }

    /// Someone is at the controls.
    fn touch(&mut self) {
        self.scenery.iter_mut().for_each(MenuScenery::touch);
    }

    /// Does work between two frames, and charges it to the first.
    pub fn timed(&mut self, work: impl FnOnce(&mut Self)) {
        let started = Instant::now();
        work(self);
        self.recorder.charge(started.elapsed());
    }

    fn is_playing(&self) -> bool {
        self.session.is_some() && matches!(self.interface.screen, Screen::Playing)
    }

    fn is_steering(&self) -> bool {
        self.is_playing() && self.focused && self.flight.is_none()
    }

    fn leave_world(&mut self) {
        self.scenery.take().into_iter().for_each(|scenery| scenery.close(&mut self.renderer));
        let saving = self.session.take().and_then(|session| session.close(&mut self.renderer, &mut self.recorder));
        self.writing.push((saving, None));
    }

    fn act(&mut self, action: Action) {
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
                let seed = opening::random_seed();
                let saving = Saving::Fresh(format!("World {seed}"));
                self.act(Action::Open(Box::new(Request::new(recipe, seed, saving))));
            }
            Action::SetWaypoint(waypoint) => {
                self.session.iter_mut().for_each(|session| session.state.journal.waypoint = waypoint.clone());
            }
            Action::Turn(by_deg) => self.session.iter_mut().for_each(|session| session.player.turn(by_deg)),
            Action::Screenshot => self.take_screenshot(),
            Action::Travel(to) => {
                self.session.iter_mut().for_each(|session| session.travel(to));
                self.interface.screen = Screen::Loading;
            }
        }
    }

    /// Takes in what the background has finished.
    fn collect(&mut self) -> Result<()> {
        self.live_settings.poll().into_iter().for_each(|notice| self.interface.tell(notice));
        for (work, done) in &mut self.writing {
            let news = Background::poll(work)
                .and_then(|outcome| outcome.map_or_else(|error| Some(not_saved(&error)), |()| done.take()));
            news.into_iter().for_each(|news| self.interface.tell(news));
        }
        self.writing.retain(|(work, _)| work.is_some());
        if let Some(request) = self.next_world.take_if(|_| self.writing.is_empty()) {
            self.launch.opening = Some(request.open(&self.launch.options, &self.live_settings.settings, None));
        }
        self.interface.map_share = self.launch.opening.as_ref().and_then(Background::share);
        let Some(opened) = Background::poll(&mut self.launch.opening) else { return Ok(()) };
        match (
            opened.and_then(|opened| Session::new(opened, &self.live_settings.settings)),
            std::mem::take(&mut self.first_world),
        ) {
            (Ok(mut session), _) => {
                self.flight.iter().for_each(|flight| session.board(flight));
                self.interface.enter_world();
                self.session = Some(session);
            }
            (Err(error), true) => return Err(error.into()),
            (Err(error), false) => {
                log::warn!("{error}");
                self.interface.screen = Screen::Trouble(error.to_string());
            }
        }
        Ok(())
    }

    pub fn close(mut self, outputs: Outputs) -> Result<()> {
        let size = self.size;
        let mut outcome = Ok(());
        if let Some((file, session)) = self.launch.screenshot.take().zip(self.session.as_mut()) {
            let pixels = session.draw(&mut self.renderer, size).and_then(|_| self.renderer.read_pixels(size));
            outcome = pixels.and_then(|pixels| headless::write_screenshot(file, size, &pixels));
        }
        let outcome = outcome.and(self.flight.as_mut().map_or(Ok(()), Flight::finish_tape));
        self.leave_world();
        let saved = self.writing.drain(..).map(|(work, _)| headless::finish_saving(work)).collect::<Vec<_>>();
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
