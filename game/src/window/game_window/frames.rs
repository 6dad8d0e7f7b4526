//! Updates and draws each frame of the window, schedules the next, and runs the idle ticks that replace frames while
//! nothing is drawn.

use super::GameWindow;
use crate::environment::weather::Sky;
use crate::performance::timing::FRAME;
use crate::session::{InputSource, Session};
use crate::sound::AudioState;
use crate::ui::key_labels::HURRY_TIME;
use crate::ui::{GameState, Screen};
use crate::window::menu_scenery::MenuScenery;
use crate::window::pacing::{IDLE_TICK, Step};
use anyhow::Result;
use glow::HasContext;
use std::borrow::Cow;
use std::time::{Duration, Instant};
use thalweg_engine::profile::Zone;

/// The time between frames while a menu waits for background work.
const BUSY_INTERVAL: Duration = Duration::from_millis(40);
/// The time between frames while the menu's landscape moves: first on a GPU, then on a software renderer, whose frames
/// load the whole machine.
const SCENERY_INTERVAL: [Duration; 2] = [FRAME, Duration::from_millis(100)];
const HURRIED_HOURS_PER_S: f32 = 2.0;

impl GameWindow {
    /// Requests a redraw or runs an idle tick if either is due. Returns the time until which the event loop may sleep,
    /// or `None` to sleep until an event arrives.
    pub fn idle(&mut self) -> Result<Option<Instant>> {
        let now = Instant::now();
        loop {
            let is_hidden_flight = self.flight.is_some() && (self.hidden || self.pacer.is_starved(now));
            let has_work = self.session.is_some() || self.launch.opening.is_some() || self.is_writing();
            let tick_interval = has_work.then_some(if is_hidden_flight { FRAME } else { IDLE_TICK });
            match self.pacer.step(now, tick_interval) {
                Step::RequestRedraw => self.display.window.request_redraw(),
                Step::RunIdleTick => self.idle_tick()?,
                Step::Sleep(until) => return Ok(until),
            }
        }
    }

    /// Does the work that must continue while nothing is drawn, behind a static menu or in a hidden window. A player's
    /// world stays paused and is autosaved. A scripted flight keeps flying, so that it comes to its end.
    fn idle_tick(&mut self) -> Result<()> {
        self.poll_background()?;
        let Self { session: Some(session), renderer, recorder, live_settings, .. } = self else { return Ok(()) };
        if let Some(flight) = &mut self.flight {
            if !std::mem::replace(&mut self.warned_of_hidden_flight, true) {
                log::warn!("the window is hidden, so the flight goes on undrawn, and frame_ms and fps leave that out");
            }
            recorder.exclude_frame();
            recorder.begin(Some(&mut session.streamer));
            session.update(
                renderer,
                live_settings.governed(recorder),
                flight.plan.size,
                InputSource::Script(flight),
                recorder,
            );
            recorder.end(session.played(), renderer);
            recorder.exclude_frame();
            // There is no buffer swap to submit the uploads, so flush them.
            // SAFETY: the window's context is current on this thread.
            unsafe { self.display.glow.flush() };
        } else {
            recorder.mark_pause();
            session.streamer.pause();
            session.autosave();
        }
        if session.remake.poll_files() || !session.notices.is_empty() {
            session.notices.drain(..).for_each(|notice| self.interface.notify(notice));
            self.wake();
        }
        Ok(())
    }

    pub fn frame(&mut self) -> Result<()> {
        let started = Instant::now();
        let size = self.size;
        self.pacer.on_redraw();
        self.hidden = size.contains(&0) || self.occluded || (!self.focused && self.display.is_minimised_or_unmapped());
        if self.hidden {
            // Not every window system reports that the window is visible again, so poll for that.
            self.pacer.next_frame = Some(started + IDLE_TICK);
            if self.flight.is_none() {
                self.recorder.mark_pause();
            }
            return Ok(());
        }
        self.recorder.begin(self.session.as_mut().map(|session| &mut session.streamer));
        self.poll_background()?;
        let playing = self.is_playing();
        let has_control = self.player_has_control();
        let paced = self.is_paced();
        self.recorder.may_wait_for_display = paced;
        self.recorder.min_interval = self.min_interval();
        self.display.apply(&self.live_settings.settings.window);
        self.display.grab_cursor(has_control);
        self.advance_session();
        self.recorder.enter(Zone::Simulate);
        self.advance_scenery()?;
        self.recorder.enter(Zone::Sound);
        self.update_sound();
        self.recorder.enter(Zone::Interface);
        if self.focused && !playing {
            self.interface.navigation.update(&self.pad, self.interface.screen.sticks_in_use());
        } else {
            self.interface.navigation = Default::default();
        }
        let Self { session, scenery, recorder, live_settings, interface, display, .. } = self;
        let scenery_opacity = scenery.as_ref().map_or(0.0, |scenery| scenery.opacity);
        let input = self.egui_input.take_egui_input(&display.window);
        let screen_shown = interface.screen.name();
        let recent = std::mem::take(&mut recorder.recent);
        let (mut output, action) = interface
            .show(input, GameState { session: session.as_ref(), live_settings, recent: &recent, scenery_opacity });
        recorder.recent = recent;
        let controls = output.platform_output.accesskit_update.take();
        self.egui_input.handle_platform_output(&display.window, std::mem::take(&mut output.platform_output));
        let repaint = output.viewport_output.values().map(|viewport| viewport.repaint_delay).min();

        self.recorder.enter(Zone::Draw);
        let draws = self.draw(&mut output)?;
        self.recorder.add_draws(draws);
        self.recorder.enter(Zone::Present);
        self.display.swap(paced)?;
        if self.display.debug {
            self.renderer.check()?;
        }
        self.recorder.end(self.session.as_ref().and_then(Session::played), &self.renderer);

        self.timed(|game_window| {
            let acted = action.map(|action| game_window.apply_action(action)).is_some();
            let repaint = if acted { Some(Duration::ZERO) } else { repaint };
            if let Some((state_log, controls)) = game_window.state_log.as_mut().zip(controls) {
                state_log.record(screen_shown, repaint != Some(Duration::ZERO), &controls, output.pixels_per_point);
            }
            // The menu's landscape moves in every frame that is drawn, so its picture would never converge.
            let is_converging = (draws.is_converging && game_window.scenery.is_none())
                || game_window.camera_push() != glam::Vec3::ZERO
                || game_window.interface.developed_frames.is_some();
            game_window.schedule_next_frame(started, if is_converging { Some(Duration::ZERO) } else { repaint });
        });
        self.pacer.on_frame_drawn(Instant::now());
        Ok(())
    }

    fn advance_session(&mut self) {
        let playing = self.is_playing();
        let has_control = self.player_has_control();
        if has_control {
            self.turn_with_stick();
            self.update_hints();
        }
        let photo = self.update_photo();
        let Self {
            session: Some(session), renderer, recorder, live_settings, keyboard, pad, flight, interface, ..
        } = self
        else {
            return;
        };
        if !has_control && flight.is_none() {
            // The sculptor will not receive the button's release, so end its stroke now.
            session.sculptor.let_go();
        }

        if flight.is_none() {
            let default_sky = if live_settings.settings.game.weather { Sky::Natural } else { Sky::Clear };
            // On an expedition a picture has the light and the weather that there are.
            let staged = photo.filter(|_| session.guide.is_none());
            session.sky = staged.map_or(default_sky, |setup| setup.sky);
            session.shown_hour = staged.map(|setup| setup.hour);
        }
        let stick = if has_control { pad.left_stick() } else { glam::Vec2::ZERO };
        let pilot = match flight {
            Some(flight) => InputSource::Script(flight),
            None if playing => InputSource::Person(keyboard.take_controls(&live_settings.settings.keys, stick)),
            None => InputSource::Paused,
        };
        let is_hurried_by_pad = has_control && !session.sculptor.is_on && pad.is_held(HURRY_TIME);
        if playing
            && session.guide.is_none()
            && (keyboard.is_held(live_settings.settings.keys.hurry_time) || is_hurried_by_pad)
        {
            session.pass_hours(HURRIED_HOURS_PER_S * recorder.elapsed.as_secs_f32());
        }
        let (mut settings, size) = match &self.developing {
            Some(developing) => (Cow::Borrowed(&developing.settings), developing.size),
            None => (Cow::Borrowed(live_settings.governed(recorder)), self.size),
        };
        if let Some(Err(error)) =
            photo.map(|setup| settings.to_mut().set("view.fov_deg", &setup.fov_deg(size).to_string()))
        {
            log::warn!("{error}");
        }
        session.update(renderer, &settings, size, pilot, recorder);
        interface.developed_frames = self.developing.as_ref().map(|developing| developing.frames);
        session.speech.take().into_iter().for_each(|speech| interface.show_dialogue(speech));
        session.notices.drain(..).for_each(|notice| interface.notify(notice));
    }

    fn advance_scenery(&mut self) -> Result<()> {
        let settings = self.live_settings.governed_settings();
        let is_wanted =
            settings.interface.scenery && self.session.is_none() && !matches!(self.interface.screen, Screen::Loading);
        if let Some(scenery) = self.scenery.take_if(|_| !is_wanted) {
            scenery.close(&mut self.renderer);
        }
        if is_wanted && self.scenery.is_none() {
            self.scenery = Some(MenuScenery::open(&self.launch.options, settings, self.renderer.is_software())?);
        }
        self.scenery.iter_mut().for_each(|scenery| scenery.update(&mut self.renderer, settings, self.size));
        Ok(())
    }

    /// Sends this frame's state to the audio playback. The world is audible during play, and so is the menu's landscape
    /// while it moves. A flight that records its audio to a file is not played.
    fn update_sound(&mut self) {
        let records_audio = self.flight.as_ref().is_some_and(|flight| flight.tape.is_some());
        let is_playing = self.is_playing() && !records_audio;
        let scenery = self.scenery.as_mut().filter(|scenery| scenery.is_moving()).and_then(MenuScenery::session);
        let audible =
            self.session.as_mut().filter(|_| is_playing).or(scenery).filter(|_| self.focused || self.flight.is_some());
        self.playback.play(
            audible
                .map(|session| AudioState { volumes: self.live_settings.settings.sound.clone(), ..session.moment() }),
        );
    }

    /// Sets when the next frame is due. `started` is when this frame began, and `repaint` is the delay that egui asks
    /// for.
    fn schedule_next_frame(&mut self, started: Instant, repaint: Option<Duration>) {
        let streaming =
            self.session.as_ref().is_some_and(|session| !session.streamed.complete || session.remake.is_busy());
        if let Some(flight) = &self.flight {
            self.pacer.next_frame =
                Some((self.pacer.next_frame.unwrap_or(started) + flight.plan.min_interval()).max(Instant::now()));
        } else if matches!(self.interface.screen, Screen::Loading) {
            // Leave most of the CPU time to the workers, however slow the renderer is.
            self.pause_until(Some(Instant::now() + (2 * started.elapsed()).clamp(FRAME, BUSY_INTERVAL)));
        } else if self.is_playing() {
            self.pacer.next_frame = Some(
                started
                    + if self.is_paced() {
                        self.display.min_frame_interval(self.refresh_interval)
                    } else {
                        Duration::ZERO
                    },
            );
        } else {
            let is_loading = self.scenery.as_ref().is_some_and(MenuScenery::is_loading);
            let busy_interval = (streaming || is_loading || self.is_writing()).then_some(BUSY_INTERVAL);
            let animates_scenery = self.focused && self.scenery.as_ref().is_some_and(MenuScenery::is_moving);
            let scenery_interval =
                animates_scenery.then_some(SCENERY_INTERVAL[usize::from(self.renderer.is_software())]);
            self.pause_until(
                repaint
                    .into_iter()
                    .chain(busy_interval)
                    .chain(scenery_interval)
                    .min()
                    .and_then(|delay| started.checked_add(delay.max(FRAME))),
            );
        }
    }

    /// Schedules the next frame, if any, and keeps the wait for it out of the frame times and the stalls.
    fn pause_until(&mut self, until: Option<Instant>) {
        self.pacer.next_frame = until;
        self.recorder.mark_pause();
        self.session.iter_mut().for_each(|session| session.streamer.pause());
    }

    /// The minimum time between frames, which vsync or a flight's frame rate imposes however fast the machine is.
    fn min_interval(&self) -> Duration {
        let display_interval = if self.is_paced() { self.refresh_interval } else { Duration::ZERO };
        self.flight.as_ref().map_or(display_interval, |flight| flight.plan.min_interval().max(display_interval))
    }

    /// Whether frames are limited to the display's refresh rate. Even with vsync off, only a focused window runs
    /// unlimited: any other may be covered, which Windows and Wayland do not report.
    fn is_paced(&self) -> bool {
        self.live_settings.settings.window.vsync || !self.focused
    }
}
