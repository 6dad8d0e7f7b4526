//! What happens in the window: menus, the world in play, and the way between them.

use super::input::{Keyboard, key_of};
use super::pacing::{Pacer, Step, UNSEEN_TURN};
use crate::arguments::{Fly, Size};
use crate::background::Background;
use crate::display::{Display, Shape};
use crate::flight::Flight;
use crate::headless::{self, FRAME};
use crate::opening::{self, Opened, Request, Saving};
use crate::report::{self, Outputs, Recorder};
use crate::session::{Pilot, Session};
use crate::tuning::Tuning;
use crate::ui::{Action, Interface, Screen, Sight};
use anyhow::Result;
use glam::Vec2;
use glow::HasContext;
use std::time::{Duration, Instant, SystemTime};
use thalweg_engine::cli::Options;
use thalweg_engine::config::Style;
use thalweg_engine::config::settings::Key;
use thalweg_engine::files::{self, AtomicFile};
use thalweg_engine::profile::Zone;
use thalweg_engine::render::Renderer;
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::{KeyCode, PhysicalKey};

/// The time between frames while a menu waits for something.
const BUSY_FRAME: Duration = Duration::from_millis(40);
const HURRIED_HOURS_PER_S: f32 = 2.0;

pub struct Launch {
    pub options: Options,
    pub flight: Option<Fly>,
    pub screenshot: Option<AtomicFile>,
    pub opening: Option<Background<Opened>>,
}

pub struct Shell {
    launch: Launch,
    flight: Option<Flight>,
    tuning: Tuning,
    recorder: Recorder,
    session: Option<Session>,
    /// Saves and screenshots on their way to the disk, each with what to say when it is done.
    writing: Vec<(Option<Background<()>>, Option<String>)>,
    interface: Interface,
    keyboard: Keyboard,
    /// Kept, since asking a window that has gone would panic.
    size: Size,
    focused: bool,
    occluded: bool,
    /// The last redraw found nothing to draw in.
    hidden: bool,
    flew_unseen: bool,
    /// The world that the command line asked for is still opening, so a failure ends the program.
    first_world: bool,
    /// The shaders have been compiled, behind the loading screen.
    warmed_up: bool,
    quit: bool,
    pacer: Pacer,
    shortest_frame: Duration,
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
    ) -> Result<Self> {
        let flight = launch.flight.take().map(Flight::new);
        let shape = flight.as_ref().map_or(Shape::Play, |flight| Shape::Pixels(flight.plan.size));
        let display = Display::open(event_loop, shape)?;
        let renderer = Renderer::new(display.gl.clone())?;
        let painter = egui_glow::Painter::new(display.gl.clone(), "", None, false)
            .map_err(thalweg_engine::render::context::unusable)?;
        let interface = Interface::new(launch.options.clone(), launch.opening.is_some(), flight.is_none());
        let events = egui_winit::State::new(
            interface.egui.clone(),
            egui::ViewportId::ROOT,
            &display.window,
            None,
            None,
            Some(painter.max_texture_side()),
        );
        Ok(Self {
            tuning: Tuning::start(&launch.options, renderer.is_software(), wake)?,
            recorder: Recorder::default(),
            session: None,
            writing: Vec::new(),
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
            shortest_frame: display.shortest_frame(),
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

    /// Does what is due between frames, and returns until when to sleep.
    pub fn idle(&mut self) -> Result<Option<Instant>> {
        let now = Instant::now();
        loop {
            let flies_unseen = self.flight.is_some() && (self.hidden || self.pacer.is_starved(now));
            let has_work = self.session.is_some() || self.launch.opening.is_some() || !self.writing.is_empty();
            let turn_every = has_work.then_some(if flies_unseen { FRAME } else { UNSEEN_TURN });
            match self.pacer.step(now, turn_every) {
                Step::AskForFrame => self.display.window.request_redraw(),
                Step::TakeUnseenTurn => self.unseen_turn()?,
                Step::Sleep(until) => return Ok(until),
            }
        }
    }

    /// What goes on while nothing is drawn, behind a resting menu or in a hidden window. A player's world stands
    /// still and is saved. A flight flies on, so that it ends.
    fn unseen_turn(&mut self) -> Result<()> {
        self.collect()?;
        let Self { session: Some(session), renderer, recorder, tuning, .. } = self else { return Ok(()) };
        if let Some(flight) = &mut self.flight {
            if !std::mem::replace(&mut self.flew_unseen, true) {
                log::warn!("the window is hidden, so the flight goes on undrawn, and frame_ms and fps leave that out");
            }
            recorder.discount();
            recorder.begin(Some(session), &tuning.settings);
            session.update(renderer, &tuning.settings, flight.plan.size, Pilot::Script(flight), recorder);
            recorder.end(Some(session), renderer);
            recorder.discount();
            // No swap sends the uploads on their way.
            // SAFETY: the window's context is current on this thread.
            unsafe { self.display.gl.flush() };
        } else {
            recorder.skip();
            session.streamer.stalls.resume();
            session.autosave();
        }
        if !session.notices.is_empty() {
            session.notices.drain(..).for_each(|notice| self.interface.tell(notice));
            self.wake();
        }
        Ok(())
    }

    /// Ends a sleep. Frames that are running keep their pace.
    pub fn wake(&mut self) {
        if !self.is_playing() || self.hidden || self.pacer.next_frame.is_none() {
            self.pacer.next_frame = Some(Instant::now());
        }
    }

    fn is_playing(&self) -> bool {
        self.session.is_some() && matches!(self.interface.screen, Screen::Playing)
    }

    /// Only a window with the focus runs free. Any other may be covered, which Windows and Wayland do not say.
    fn is_paced(&self) -> bool {
        self.tuning.settings.window.vsync || !self.focused
    }

    fn is_steering(&self) -> bool {
        self.is_playing() && self.focused && self.flight.is_none()
    }

    pub fn look(&mut self, counts: Vec2) {
        let (input, steering) = (&self.tuning.settings.input, self.is_steering());
        if let Some(session) = self.session.as_mut().filter(|_| steering) {
            session.player.turn(counts * input.mouse_speed * Vec2::new(1.0, if input.invert_y { 1.0 } else { -1.0 }));
        }
    }

    pub fn hear(&mut self, event: &mut WindowEvent) {
        let playing = self.is_playing();
        match event {
            WindowEvent::Resized(size) => {
                self.size = (*size).into();
                self.display.resize();
                self.shortest_frame = self.display.shortest_frame();
            }
            WindowEvent::Moved(_) => self.shortest_frame = self.display.shortest_frame(),
            WindowEvent::ScaleFactorChanged { inner_size_writer, .. } => {
                self.shortest_frame = self.display.shortest_frame();
                // Left alone, the window keeps its size to the eye, and `Resized` follows. A flight keeps its pixels.
                if let Some(flight) = &self.flight {
                    let _ = inner_size_writer.request_inner_size(flight.plan.size.into());
                }
            }
            WindowEvent::Occluded(occluded) => self.occluded = *occluded,
            WindowEvent::Focused(focused) => {
                self.focused = *focused;
                self.keyboard.release_all();
                self.display.hold_cursor(false);
            }
            WindowEvent::KeyboardInput {
                event: KeyEvent { physical_key: PhysicalKey::Code(code), state, repeat: false, .. },
                is_synthetic: false,
                ..
            } => {
                let binding = self.interface.is_binding_key();
                self.key(*code, state.is_pressed());
                if playing || binding {
                    return self.wake();
                }
            }
            _ => {}
        }
        let for_menus = matches!(
            event,
            WindowEvent::KeyboardInput { .. } | WindowEvent::MouseInput { .. } | WindowEvent::CursorMoved { .. }
        );
        if !(for_menus && self.is_steering()) {
            let _ = self.events.on_window_event(&self.display.window, event);
            self.wake();
        }
    }

    fn key(&mut self, code: KeyCode, pressed: bool) {
        if code == KeyCode::Escape && pressed {
            self.keyboard.release_all();
            self.quit |= self.flight.is_some();
            return self.interface.go_back(self.session.as_ref());
        }
        let (Some(key), playing) = (key_of(code), self.is_playing()) else { return };
        self.keyboard.set(key, pressed && playing);
        if pressed && !self.interface.press(key, &mut self.tuning, self.session.as_ref()) && playing {
            self.command(key);
        }
    }

    /// The keys that act on the world.
    fn command(&mut self, key: Key) {
        let (keys, Some(session)) = (self.tuning.settings.keys.clone(), &mut self.session) else { return };
        match key {
            key if key == keys.fly => session.player.toggle_flying(),
            key if key == keys.camera => session.player.third_person ^= true,
            key if key == keys.wireframe => session.debugging.wireframe ^= true,
            key if key == keys.level_colours => session.debugging.level_colours ^= true,
            key if key == keys.screenshot => self.take_screenshot(),
            key if key == keys.style => {
                let next = match session.streamer.meshing().map(|meshing| meshing.style) {
                    Some(Style::Smooth) => Style::Flat,
                    Some(Style::Flat) => Style::Blocky,
                    _ => Style::Smooth,
                };
                self.tuning.settings.view.style = next;
                self.interface.tell(format!("Style: {}", next.name()));
            }
            key if key == keys.new_world && self.flight.is_none() => {
                let (recipe, seed) = (session.world.recipe().clone(), opening::random_seed());
                let saving = Saving::Fresh(format!("World {seed}"));
                self.act(Action::Open(Box::new(Request { recipe, seed, at: None, saving })));
            }
            _ => {}
        }
    }

    fn take_screenshot(&mut self) {
        let (size, folder) = (self.size, self.launch.options.folders().screenshots);
        let stamp = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
        let (path, pixels) = (folder.join(format!("thalweg-{stamp}.png")), self.renderer.read_pixels(size));
        let done = format!("Saved {}", path.display());
        let write = move || {
            files::create_folder(&folder)
                .and_then(|()| headless::write_screenshot(AtomicFile::create(&path)?, size, &pixels?))
        };
        self.writing.push((Some(Background::start(write)), Some(done)));
    }

    fn leave_world(&mut self) {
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
                self.launch.opening = Some(request.open(&self.launch.options, &self.tuning.settings));
                self.interface.screen = Screen::Loading;
            }
            Action::Travel(to) => {
                self.session.iter_mut().for_each(|session| session.player.teleport(to, 0.0));
                self.interface.screen = Screen::Loading;
            }
        }
    }

    /// Takes in what the background has finished.
    fn collect(&mut self) -> Result<()> {
        self.tuning.poll().into_iter().for_each(|notice| self.interface.tell(notice));
        for (work, done) in &mut self.writing {
            let news = Background::poll(work)
                .and_then(|outcome| outcome.map_or_else(|error| Some(not_saved(&error)), |()| done.take()));
            news.into_iter().for_each(|news| self.interface.tell(news));
        }
        self.writing.retain(|(work, _)| work.is_some());
        let Some(opened) = Background::poll(&mut self.launch.opening) else { return Ok(()) };
        match (
            opened.and_then(|opened| Session::new(opened, &self.tuning.settings)),
            std::mem::take(&mut self.first_world),
        ) {
            (Ok(mut session), _) => {
                self.flight.iter().for_each(|flight| flight.board(&mut session.player));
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

    pub fn frame(&mut self) -> Result<()> {
        let (started, size) = (Instant::now(), self.size);
        self.pacer.answered();
        self.hidden = size.contains(&0) || self.occluded || (!self.focused && self.display.is_put_away());
        if self.hidden {
            // Not every system says when it shows again, so look.
            self.pacer.next_frame = Some(started + UNSEEN_TURN);
            if self.flight.is_none() {
                self.recorder.skip();
            }
            return Ok(());
        }
        self.recorder.begin(self.session.as_mut(), &self.tuning.settings);
        self.collect()?;
        let (playing, steering) = (self.is_playing(), self.is_steering());
        let paced = self.is_paced();
        let Self { session, renderer, recorder, tuning, keyboard, flight, interface, display, .. } = self;
        display.apply(&tuning.settings.window);
        display.hold_cursor(steering);
        let draws = !matches!(interface.screen, Screen::Loading | Screen::Map(_))
            && !flight.as_ref().is_some_and(|flight| flight.plan.no_draw);
        if let Some(session) = session {
            let pilot = match flight {
                Some(flight) => Pilot::Script(flight),
                None if playing => Pilot::Person(keyboard.take_controls(&tuning.settings.keys)),
                None => Pilot::Paused,
            };
            if keyboard.is_held(tuning.settings.keys.hurry_time) {
                session.pass_hours(HURRIED_HOURS_PER_S * recorder.elapsed.as_secs_f32());
            }
            session.update(renderer, &tuning.settings, size, pilot, recorder);
            session.notices.drain(..).for_each(|notice| interface.tell(notice));
        }
        let input = self.events.take_egui_input(&display.window);
        let recent_ms = std::mem::take(&mut recorder.recent_ms);
        let (mut output, action) = recorder.phase(Zone::Interface, || {
            interface.show(input, Sight { session: session.as_ref(), tuning, recent_ms: &recent_ms })
        });
        recorder.recent_ms = recent_ms;
        self.events.handle_platform_output(&display.window, std::mem::take(&mut output.platform_output));
        let repaint = output.viewport_output.values().map(|viewport| viewport.repaint_delay).min();
        recorder.phase(Zone::Draw, || {
            match session.as_mut().filter(|_| draws || !std::mem::replace(&mut self.warmed_up, true)) {
                Some(session) => session.draw(renderer, size).map(|()| renderer.present(size))?,
                // SAFETY: the window's context is current on this thread.
                None => unsafe {
                    display.gl.bind_framebuffer(glow::FRAMEBUFFER, None);
                    self.painter.clear(size, [0.0, 0.0, 0.0, 1.0]);
                },
            }
            let shapes = interface.egui.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
            self.painter.paint_and_update_textures(size, output.pixels_per_point, &shapes, &mut output.textures_delta);
            anyhow::Ok(())
        })?;
        recorder.phase(Zone::Present, || display.swap(paced))?;
        if display.debug {
            renderer.check()?;
        }
        recorder.end(session.as_ref(), renderer);
        let acted = action.map(|action| self.act(action)).is_some();
        self.schedule(started, if acted { Some(Duration::ZERO) } else { repaint });
        self.pacer.drew(Instant::now());
        Ok(())
    }

    fn schedule(&mut self, started: Instant, repaint: Option<Duration>) {
        let streaming = self.session.as_ref().is_some_and(|session| !session.streamed.complete);
        if self.flight.is_some() {
            self.pacer.next_frame = Some((self.pacer.next_frame.unwrap_or(started) + FRAME).max(Instant::now()));
        } else if matches!(self.interface.screen, Screen::Loading) {
            // Most of the time goes to the workers, however slow the renderer is.
            self.rest(Some(Instant::now() + (3 * started.elapsed()).clamp(FRAME, 3 * BUSY_FRAME)));
        } else if self.is_playing() {
            self.pacer.next_frame = Some(started + if self.is_paced() { self.shortest_frame } else { Duration::ZERO });
        } else {
            let busy = (streaming || !self.writing.is_empty()).then_some(BUSY_FRAME);
            self.rest(repaint.into_iter().chain(busy).min().and_then(|delay| started.checked_add(delay.max(FRAME))));
        }
    }

    fn rest(&mut self, until: Option<Instant>) {
        self.pacer.next_frame = until;
        self.recorder.skip();
        self.session.iter_mut().for_each(|session| session.streamer.stalls.resume());
    }

    pub fn close(mut self, outputs: Outputs) -> Result<()> {
        let (size, mut outcome) = (self.size, Ok(()));
        if let Some((file, session)) = self.launch.screenshot.take().zip(self.session.as_mut()) {
            let pixels = session.draw(&mut self.renderer, size).and_then(|()| self.renderer.read_pixels(size));
            outcome = pixels.and_then(|pixels| headless::write_screenshot(file, size, &pixels));
        }
        self.leave_world();
        self.writing.drain(..).for_each(|(work, _)| headless::finish_saving(work));
        self.painter.destroy();
        let report = self.recorder.report(&self.renderer, &self.tuning.settings);
        outputs.finish(&report)?;
        outcome?;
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
