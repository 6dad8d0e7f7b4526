//! The shell's frames, and the turns that it takes while there are none.

use super::Shell;
use crate::environment::weather::Sky;
use crate::performance::frame_cost::Draws;
use crate::performance::timing::FRAME;
use crate::session::{Pilot, Session};
use crate::sound::Moment;
use crate::ui::key_labels::HURRY_TIME;
use crate::ui::{GameState, Screen};
use crate::window::menu_scenery::MenuScenery;
use crate::window::pacing::{Step, UNSEEN_TURN};
use anyhow::Result;
use egui::epaint::{ClippedPrimitive, Primitive};
use glow::HasContext;
use std::borrow::Cow;
use std::time::{Duration, Instant};
use thalweg_engine::profile::Zone;

/// The time between frames while a menu waits for something.
const BUSY_FRAME: Duration = Duration::from_millis(40);
/// And while its landscape moves: on a GPU, and with a software renderer, whose frames cost the whole machine.
const SCENIC_FRAME: [Duration; 2] = [FRAME, Duration::from_millis(100)];
const HURRIED_HOURS_PER_S: f32 = 2.0;

/// The painter makes one call for each mesh.
fn interface_draws(shapes: &[ClippedPrimitive]) -> Draws {
    let mut draws = Draws::default();
    for shape in shapes {
        if let Primitive::Mesh(mesh) = &shape.primitive {
            draws += Draws { calls: 1, triangles: mesh.indices.len() / 3, gpu_time: None };
        }
    }
    draws
}

impl Shell {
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
        let Self { session: Some(session), renderer, recorder, live_settings, .. } = self else { return Ok(()) };
        if let Some(flight) = &mut self.flight {
            if !std::mem::replace(&mut self.flew_unseen, true) {
                log::warn!("the window is hidden, so the flight goes on undrawn, and frame_ms and fps leave that out");
            }
            recorder.discount();
            recorder.begin(Some(&mut session.streamer));
            session.update(
                renderer,
                live_settings.governed(recorder),
                flight.plan.size,
                Pilot::Script(flight),
                recorder,
            );
            recorder.end(session.played(), renderer);
            recorder.discount();
            // No swap sends the uploads on their way.
            // SAFETY: the window's context is current on this thread.
            unsafe { self.display.glow.flush() };
        } else {
            recorder.skip();
            session.streamer.pause();
            session.autosave();
        }
        if !session.notices.is_empty() {
            session.notices.drain(..).for_each(|notice| self.interface.tell(notice));
            self.wake();
        }
        Ok(())
    }

    pub fn frame(&mut self) -> Result<()> {
        let started = Instant::now();
        let size = self.size;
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
        self.recorder.begin(self.session.as_mut().map(|session| &mut session.streamer));
        self.collect()?;
        let playing = self.is_playing();
        let steering = self.is_steering();
        let paced = self.is_paced();
        self.recorder.may_wait_for_display = paced;
        self.recorder.pace = self.pace();
        self.display.apply(&self.live_settings.settings.window);
        self.display.hold_cursor(steering);
        self.advance_session();
        self.advance_scenery()?;
        self.sound();
        if self.focused && !playing {
            self.interface.remote.follow(&self.pad, self.interface.screen.sticks_in_use());
        } else {
            self.interface.remote = Default::default();
        }
        let Self { session, scenery, renderer, recorder, live_settings, flight, interface, display, .. } = self;
        let scenery_shown = scenery.as_ref().map_or(0.0, |scenery| scenery.shown);
        let draws = !matches!(interface.screen, Screen::Loading | Screen::Map(_))
            && !flight.as_ref().is_some_and(|flight| flight.plan.no_draw);
        let input = self.events.take_egui_input(&display.window);
        let recent = std::mem::take(&mut recorder.recent);
        let (mut output, action) = recorder.phase(Zone::Interface, || {
            interface
                .show(input, GameState { session: session.as_ref(), live_settings, recent: &recent, scenery_shown })
        });
        recorder.recent = recent;
        self.events.handle_platform_output(&display.window, std::mem::take(&mut output.platform_output));
        let repaint = output.viewport_output.values().map(|viewport| viewport.repaint_delay).min();
        recorder.draw(|| {
            let mut total = Draws::default();
            match session
                .as_mut()
                .or(scenery.as_mut().and_then(MenuScenery::session))
                .filter(|_| draws || !std::mem::replace(&mut self.warmed_up, true))
            {
                Some(session) => {
                    total += session.draw(renderer, size)?;
                    renderer.present(size);
                }
                // SAFETY: the window's context is current on this thread.
                None => unsafe {
                    display.glow.bind_framebuffer(glow::FRAMEBUFFER, None);
                    self.painter.clear(size, [0.0, 0.0, 0.0, 1.0]);
                },
            }
            let shapes = interface.egui.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
            self.painter.paint_and_update_textures(size, output.pixels_per_point, &shapes, &mut output.textures_delta);
            total += interface_draws(&shapes);
            Ok(total)
        })?;
        recorder.phase(Zone::Present, || display.swap(paced))?;
        if display.debug {
            renderer.check()?;
        }
        recorder.end(session.as_ref().and_then(Session::played), renderer);
        let acted = action.map(|action| self.timed(|shell| shell.act(action))).is_some();
        self.schedule(started, if acted { Some(Duration::ZERO) } else { repaint });
        self.pacer.drew(Instant::now());
        Ok(())
    }

    fn advance_session(&mut self) {
        let playing = self.is_playing();
        let steering = self.is_steering();
        if steering {
            self.steer_by_stick();
            self.teach();
        }
        let Self {
            session: Some(session), renderer, recorder, live_settings, keyboard, pad, flight, interface, ..
        } = self
        else {
            return;
        };
        if !steering && flight.is_none() {
            // The button's release will not be heard.
            session.sculptor.let_go();
        }
        let photo = match &interface.screen {
            Screen::Photo(photo) => Some(photo.setup),
            _ => None,
        };
        if flight.is_none() {
            let own_sky = if live_settings.settings.game.weather { Sky::Natural } else { Sky::Clear };
            session.sky = photo.map_or(own_sky, |setup| setup.sky);
            session.shown_hour = photo.map(|setup| setup.hour);
        }
        let stick = if steering { pad.left_stick() } else { glam::Vec2::ZERO };
        let pilot = match flight {
            Some(flight) => Pilot::Script(flight),
            None if playing => Pilot::Person(keyboard.take_controls(&live_settings.settings.keys, stick)),
            None => Pilot::Paused,
        };
        let is_hurried_by_pad = steering && !session.sculptor.is_on && pad.is_held(HURRY_TIME);
        if playing && (keyboard.is_held(live_settings.settings.keys.hurry_time) || is_hurried_by_pad) {
            session.pass_hours(HURRIED_HOURS_PER_S * recorder.elapsed.as_secs_f32());
        }
        let mut settings = Cow::Borrowed(live_settings.governed(recorder));
        if let Some(Err(error)) = photo.map(|setup| settings.to_mut().set("view.fov_deg", &setup.fov_deg.to_string())) {
            log::warn!("{error}");
        }
        session.update(renderer, &settings, self.size, pilot, recorder);
        session.notices.drain(..).for_each(|notice| interface.tell(notice));
    }

    fn advance_scenery(&mut self) -> Result<()> {
        let settings = &self.live_settings.settings;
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

    /// The world is heard in play, and behind the menus while it moves. A flight that is taped is not.
    fn sound(&mut self) {
        let is_taped = self.flight.as_ref().is_some_and(|flight| flight.tape.is_some());
        let is_playing = self.is_playing() && !is_taped;
        let scenery = self.scenery.as_mut().filter(|scenery| scenery.is_moving()).and_then(MenuScenery::session);
        let heard =
            self.session.as_mut().filter(|_| is_playing).or(scenery).filter(|_| self.focused || self.flight.is_some());
        self.playback.play(
            heard.map(|session| Moment { volumes: self.live_settings.settings.sound.clone(), ..session.moment() }),
        );
    }

    fn schedule(&mut self, started: Instant, repaint: Option<Duration>) {
        let streaming = self.session.as_ref().is_some_and(|session| !session.streamed.complete);
        if let Some(flight) = &self.flight {
            self.pacer.next_frame =
                Some((self.pacer.next_frame.unwrap_or(started) + flight.plan.pace()).max(Instant::now()));
        } else if matches!(self.interface.screen, Screen::Loading) {
            // Most of the time goes to the workers, however slow the renderer is.
            self.rest(Some(Instant::now() + (3 * started.elapsed()).clamp(FRAME, 3 * BUSY_FRAME)));
        } else if self.is_playing() {
            self.pacer.next_frame = Some(
                started + if self.is_paced() { self.display.shortest_frame(self.refresh) } else { Duration::ZERO },
            );
        } else {
            let is_loading = self.scenery.as_ref().is_some_and(MenuScenery::is_loading);
            let busy = (streaming || is_loading || !self.writing.is_empty()).then_some(BUSY_FRAME);
            let is_scenic = self.focused && self.scenery.as_ref().is_some_and(MenuScenery::is_moving);
            let scenic = is_scenic.then_some(SCENIC_FRAME[usize::from(self.renderer.is_software())]);
            self.rest(
                repaint
                    .into_iter()
                    .chain(busy)
                    .chain(scenic)
                    .min()
                    .and_then(|delay| started.checked_add(delay.max(FRAME))),
            );
        }
    }

    fn rest(&mut self, until: Option<Instant>) {
        self.pacer.next_frame = until;
        self.recorder.skip();
        self.session.iter_mut().for_each(|session| session.streamer.pause());
    }

    /// The least time that frames can take, however fast the machine is.
    fn pace(&self) -> Duration {
        let of_display = if self.is_paced() { self.refresh } else { Duration::ZERO };
        self.flight.as_ref().map_or(of_display, |flight| flight.plan.pace().max(of_display))
    }

    /// Only a window with the focus runs free. Any other may be covered, which Windows and Wayland do not say.
    fn is_paced(&self) -> bool {
        self.live_settings.settings.window.vsync || !self.focused
    }
}
