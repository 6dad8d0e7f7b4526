//! The frame loop without a window: `fly --headless` and `shot`.

use crate::arguments::{Fly, Recording, Shot, Size};
use crate::display::offscreen::Offscreen;
use crate::live_settings::LiveSettings;
use crate::loading::opening::{Opened, Request, Saving};
use crate::performance::frame_cost::Draws;
use crate::performance::recorder::Recorder;
use crate::performance::report::{self, Outputs};
use crate::performance::timing::FRAME;
use crate::platform::background::Background;
use crate::platform::discrete_gpu;
use crate::player::EYE_M;
use crate::session::flight::Flight;
use crate::session::{Pilot, Session};
use anyhow::Result;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{self as cli, Options, Pixels};
use thalweg_engine::Error;
use thalweg_engine::profile::Zone;
use thalweg_engine::render::{Gait, Renderer};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C and SIGTERM end the run in good order, with its save, report and trace. A second one kills.
pub fn catch_interrupts(wake: impl Fn() + Send + 'static) {
    cli::interrupts::catch(
        move || {
            if INTERRUPTED.swap(true, Ordering::Relaxed) { cli::interrupts::end_now() } else { wake() }
        },
    );
}

pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

pub fn write_screenshot(file: AtomicFile, size: Size, pixels: &[u8]) -> thalweg_engine::Result<()> {
    cli::write_png(file, size.map(|side| side as usize), Pixels::Rgb, pixels)
}

/// Waits for a session's last save.
pub fn finish_saving(saving: Option<Background<()>>) -> thalweg_engine::Result<()> {
    saving.map_or(Ok(()), Background::wait).map_err(|cause| Error::Failed(format!("the world was not saved: {cause}")))
}

pub struct Rig {
    pub renderer: Renderer,
    pub live_settings: LiveSettings,
    pub recorder: Recorder,
    /// The time between frames.
    pub pace: Duration,
    /// Measurements of given settings are not.
    pub is_governed: bool,
    next_frame: Instant,
    context: Offscreen,
}

impl Rig {
    /// The world opens while OpenGL starts.
    pub fn start(options: &Options, saving: Saving, flight: Option<&Fly>) -> Result<(Self, Opened)> {
        let opening =
            Request::from_options(options, saving)?.open(options, &options.settings_source()?.resolve()?, flight);
        catch_interrupts(|| {});
        let context = Offscreen::open(discrete_gpu::is_chosen())?;
        let renderer = Renderer::new(context.gl())?;
        let live_settings = LiveSettings::start(options, renderer.is_software(), || {})?;
        Ok((
            Self {
                renderer,
                live_settings,
                recorder: Recorder::default(),
                pace: flight.map_or(FRAME, Fly::pace),
                is_governed: flight.is_some(),
                next_frame: Instant::now(),
                context,
            },
            opening.wait()?,
        ))
    }

    /// One frame, and then the wait for the next tick.
    pub fn frame(&mut self, session: &mut Session, pilot: Pilot, size: Size, draw: bool) -> Result<()> {
        let Self { renderer, live_settings, recorder, .. } = self;
        recorder.begin(Some(&mut session.streamer));
        live_settings.poll();
        recorder.pace = self.pace;
        let settings = if self.is_governed { live_settings.governed(recorder) } else { &live_settings.settings };
        session.update(renderer, settings, size, pilot, recorder);
        session.notices.clear();
        if draw {
            recorder.draw(|| session.draw(renderer, size))?;
        }
        recorder.phase(Zone::Present, || {
            let presented = if draw { renderer.present_off_screen(size) } else { Ok(()) };
            renderer.finish();
            presented.and_then(|()| renderer.check())
        })?;
        recorder.end(session.played(), renderer);
        self.context.answer_events();
        self.next_frame = (self.next_frame + self.pace).max(Instant::now());
        std::thread::sleep(self.next_frame.saturating_duration_since(Instant::now()));
        session.streamed.failure.take().map_or(Ok(()), |failure| Err(failure.into()))
    }

    /// Runs `flight` until `until_s`, or its end.
    pub fn fly(&mut self, session: &mut Session, flight: &mut Flight, until_s: f64) -> Result<()> {
        let size = flight.plan.size;
        let draw = !flight.plan.no_draw;
        session.board(flight);
        if draw {
            // Shaders are compiled now, while the workers are busy anyway, and not in the first frame of flight.
            self.frame(session, Pilot::Paused, size, true)?;
        }
        while !flight.is_over() && flight.flown_s < until_s && !interrupted() {
            self.frame(session, Pilot::Script(flight), size, draw && session.started)?;
        }
        Ok(())
    }

    fn screenshot(&mut self, session: &mut Session, file: AtomicFile, size: Size) -> Result<Draws> {
        let draws = self.renderer.draw_still(&session.streamer, &session.frame(size))?.into();
        let pixels = self.renderer.read_pixels(size)?;
        self.renderer.check()?;
        write_screenshot(file, size, &pixels)?;
        Ok(draws)
    }

    pub fn close(&mut self, session: Session) -> Result<()> {
        Ok(finish_saving(session.close(&mut self.renderer, &mut self.recorder))?)
    }
}

pub fn fly(options: &Options, recording: &Recording, plan: &Fly) -> Result<()> {
    let screenshot = plan.screenshot.as_deref().map(AtomicFile::for_output).transpose()?;
    let mut flight = Flight::with_tape(plan.clone())?;
    let outputs = Outputs::open(recording)?;
    let (mut rig, opened) = Rig::start(options, Saving::as_asked(options), Some(plan))?;
    let mut session = Session::new(opened, &rig.live_settings.settings)?;
    let mut outcome = Ok(());
    let mut saved = Ok(());
    for world in 1u32.. {
        outcome = rig.fly(
            &mut session,
            &mut flight,
            plan.new_world_every.map_or(f64::MAX, |every_s| every_s * f64::from(world)),
        );
        if outcome.is_err() || flight.is_over() || interrupted() {
            break;
        }
        saved = saved.and(rig.close(session));
        let request = Request {
            seed: format!("{} {world}", options.seed()).as_str().into(),
            ..Request::from_options(options, Saving::No)?
        };
        let opened = request.open(options, &rig.live_settings.settings, Some(plan)).wait()?;
        session = Session::new(opened, &rig.live_settings.settings)?;
    }
    let outcome = outcome
        .and_then(|()| Ok(flight.finish_tape()?))
        .and_then(|()| screenshot.map_or(Ok(()), |file| rig.screenshot(&mut session, file, plan.size).map(drop)));
    let saved = saved.and(rig.close(session));
    let report = report::json(&rig.recorder, &rig.renderer, &rig.live_settings.settings);
    outputs.finish(&report).and(outcome).and(saved)?;
    Ok(report::print_summary(&report)?)
}

pub fn shot(options: &Options, recording: &Recording, shot: &Shot) -> Result<()> {
    let file = AtomicFile::for_output(&shot.out)?;
    let outputs = Outputs::open(recording)?;
    let (mut rig, opened) = Rig::start(options, options.save.clone().map_or(Saving::No, Saving::Looking), None)?;
    let mut session = Session::new(opened, &rig.live_settings.settings)?;
    // A picture has no frames for a budget to protect.
    rig.live_settings.settings.set("upload.bytes_per_frame", "64 MiB")?;
    rig.live_settings.settings.set("upload.ms_per_frame", "16")?;
    let player = &mut session.player;
    let [yaw_deg, pitch_deg] = shot.look.unwrap_or([player.yaw_deg.into(), -(shot.height / 40.0).clamp(0.0, 16.0)]);
    player.yaw_deg = yaw_deg as f32;
    player.pitch_deg = pitch_deg as f32;
    player.third_person = shot.third_person;
    player.face_forward();
    player.gait = if shot.height > 2.0 * EYE_M { Gait::Flying } else { Gait::OnFoot };
    session.state.hour = shot.hour as f32;
    session.sky = shot.weather;
    session.show_character = shot.third_person;
    // Detail depends on the height over the ground, and the ground on the detail: go on until both rest.
    let mut rested = 0;
    while rested < 3 {
        session.player.waiting = true;
        session.player.landing_m = Some(shot.height - EYE_M);
        rig.frame(&mut session, Pilot::Paused, shot.size, false)?;
        rested = if session.streamed.complete { rested + 1 } else { 0 };
        if interrupted() {
            return Err(Error::Failed("interrupted".into()).into());
        }
    }
    session.settle()?;
    session.show_life(&mut rig.renderer);
    let draws = rig.screenshot(&mut session, file, shot.size)?;
    log::info!("{} triangles in {} draw calls", draws.triangles, draws.calls);
    rig.close(session)?;
    outputs.finish(&report::json(&rig.recorder, &rig.renderer, &rig.live_settings.settings))
}
