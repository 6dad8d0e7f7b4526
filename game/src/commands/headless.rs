//! Runs the frame loop without a window, and implements the commands `fly --headless` and `shot`.

use crate::arguments::{Fly, ProfilingArgs, Shot, Size};
use crate::display::offscreen::Offscreen;
use crate::live_settings::LiveSettings;
use crate::loading::loader::{OpenedWorld, Request, SaveMode};
use crate::performance::frame_cost::DrawStats;
use crate::performance::recorder::Recorder;
use crate::performance::report::{self, Outputs};
use crate::performance::timing::FRAME;
use crate::platform::background::Background;
use crate::platform::discrete_gpu;
use crate::player::EYE_M;
use crate::session::flight::Flight;
use crate::session::{InputSource, Session};
use anyhow::Result;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{self as cli, Options, PixelFormat};
use thalweg_engine::profile::Zone;
use thalweg_engine::render::{Gait, Renderer};
use thalweg_engine::{Error, Style};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C and SIGTERM end the run cleanly, so that its save, report and trace are written. A second signal ends
/// the process immediately.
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
    cli::write_png(file, size.map(|side| side as usize), PixelFormat::Rgb, pixels)
}

/// Waits until a session's final save has been written.
pub fn finish_saving(saving: Option<Background<()>>) -> thalweg_engine::Result<()> {
    saving.map_or(Ok(()), Background::wait).map_err(|cause| Error::Failed(format!("the world was not saved: {cause}")))
}

/// What a frame asks of the renderer.
#[derive(Clone, Copy, PartialEq)]
pub enum Drawing {
    Nothing,
    /// The renderer gets ready for frames that will be drawn later.
    Preparation,
    /// The frame is drawn, once the session has started.
    Everything,
}

/// Runs the frames of a [`Session`] on an offscreen OpenGL context.
pub struct HeadlessRunner {
    pub renderer: Renderer,
    pub live_settings: LiveSettings,
    pub recorder: Recorder,
    /// The minimum time between frames.
    pub min_interval: Duration,
    /// Whether the governor may lower the quality. It is off for commands that measure or draw with given settings.
    pub is_governed: bool,
    next_frame: Instant,
    context: Offscreen,
}

impl HeadlessRunner {
    /// Creates the renderer and opens the world. The world opens in the background while OpenGL starts. `drawn_size` is
    /// the size of the frames to come, if any will be drawn.
    pub fn start(
        options: &Options,
        saving: SaveMode,
        flight: Option<&Fly>,
        drawn_size: Option<Size>,
    ) -> Result<(Self, OpenedWorld)> {
        let opening =
            Request::from_options(options, saving)?.open(options, &options.settings_source()?.resolve()?, flight);
        catch_interrupts(|| {});
        let context = Offscreen::open(discrete_gpu::is_chosen())?;
        let mut renderer = Renderer::new(context.gl())?;
        let live_settings = LiveSettings::start(options, &renderer, || {})?;
        if let Some(size) = drawn_size {
            // This sets the compiler thread to work while the world opens.
            renderer.prepare(&live_settings.settings, Style::Auto, size)?;
        }
        Ok((
            Self {
                renderer,
                live_settings,
                recorder: Recorder::default(),
                min_interval: flight.map_or(FRAME, Fly::min_interval),
                is_governed: flight.is_some(),
                next_frame: Instant::now(),
                context,
            },
            opening.wait()?,
        ))
    }

    /// Runs one frame, and then sleeps until the next one is due.
    pub fn frame(&mut self, session: &mut Session, pilot: InputSource, size: Size, drawing: Drawing) -> Result<()> {
        let Self { renderer, live_settings, recorder, .. } = self;
        recorder.begin(Some(&mut session.streamer));
        live_settings.poll();
        recorder.min_interval = self.min_interval;
        let settings = if self.is_governed { live_settings.governed(recorder) } else { &live_settings.settings };
        session.update(renderer, settings, size, pilot, recorder);
        session.notices.clear();
        let draws = drawing == Drawing::Everything && session.started;
        if drawing != Drawing::Nothing {
            recorder.enter(Zone::Draw);
            if draws {
                recorder.add_draws(session.draw(renderer, size)?)
            } else {
                session.prepare_renderer(renderer, size)?
            }
        }
        recorder.enter(Zone::Present);
        if draws {
            renderer.present_off_screen(size)?;
        }
        renderer.finish();
        renderer.check()?;
        recorder.end(session.played(), renderer);
        self.context.pump_events();
        self.next_frame = (self.next_frame + self.min_interval).max(Instant::now());
        std::thread::sleep(self.next_frame.saturating_duration_since(Instant::now()));
        session.streamed.failure.take().map_or(Ok(()), |failure| Err(failure.into()))
    }

    /// Runs `flight` until it has flown for `until_s` seconds, has ended or is interrupted.
    pub fn fly(&mut self, session: &mut Session, flight: &mut Flight, until_s: f64) -> Result<()> {
        let size = flight.plan.size;
        let drawing = if flight.plan.no_draw { Drawing::Nothing } else { Drawing::Everything };
        session.board(flight);
        while !flight.is_over() && flight.flown_s < until_s && !interrupted() {
            self.frame(session, InputSource::Script(flight), size, drawing)?;
            super::underground::check(session)?;
        }
        Ok(())
    }

    fn screenshot(&mut self, session: &mut Session, file: AtomicFile, size: Size) -> Result<DrawStats> {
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

pub fn fly(options: &Options, profiling: &ProfilingArgs, plan: &Fly) -> Result<()> {
    let screenshot = plan.screenshot.as_deref().map(AtomicFile::for_output).transpose()?;
    let mut flight = Flight::with_files(plan.clone())?;
    let outputs = Outputs::open(profiling)?;
    let (mut runner, opened) =
        HeadlessRunner::start(options, SaveMode::as_asked(options), Some(plan), (!plan.no_draw).then_some(plan.size))?;
    let mut session = Session::new(opened, &runner.live_settings.settings)?;
    let mut outcome = Ok(());
    let mut saved = Ok(());
    for world in 1u32.. {
        outcome = runner.fly(
            &mut session,
            &mut flight,
            plan.new_world_every.map_or(f64::MAX, |every_s| every_s * f64::from(world)),
        );
        if outcome.is_err() || flight.is_over() || interrupted() {
            break;
        }
        saved = saved.and(runner.close(session));
        let request = Request {
            seed: format!("{} {world}", options.seed()).as_str().into(),
            ..Request::from_options(options, SaveMode::No)?
        };
        let opened = request.open(options, &runner.live_settings.settings, Some(plan)).wait()?;
        session = Session::new(opened, &runner.live_settings.settings)?;
    }
    let outcome = outcome
        .and_then(|()| Ok(flight.finish_tape()?))
        .and_then(|()| screenshot.map_or(Ok(()), |file| runner.screenshot(&mut session, file, plan.size).map(drop)));
    let saved = saved.and(runner.close(session));
    let report = report::json(&runner.recorder, &runner.renderer, &runner.live_settings.settings);
    outputs.finish(&report).and(outcome).and(saved)?;
    Ok(report::print_summary(&report)?)
}

pub fn shot(options: &Options, profiling: &ProfilingArgs, shot: &Shot) -> Result<()> {
    let file = AtomicFile::for_output(&shot.out)?;
    let outputs = Outputs::open(profiling)?;
    let (mut runner, opened) = HeadlessRunner::start(
        options,
        options.save.clone().map_or(SaveMode::No, SaveMode::Looking),
        None,
        Some(shot.size),
    )?;
    let mut session = Session::new(opened, &runner.live_settings.settings)?;
    // A still image has no frame rate to protect, so use a large upload budget.
    runner.live_settings.settings.set("upload.bytes_per_frame", "64 MiB")?;
    runner.live_settings.settings.set("upload.ms_per_frame", "16")?;
    if let Some(fov_deg) = shot.fov {
        runner.live_settings.settings.set("view.fov_deg", &fov_deg.to_string())?;
    }
    let player = &mut session.player;
    let [yaw_deg, pitch_deg] = shot.look.unwrap_or([player.yaw_deg.into(), -(shot.height / 40.0).clamp(0.0, 16.0)]);
    player.yaw_deg = yaw_deg as f32;
    player.pitch_deg = pitch_deg as f32;
    player.third_person = shot.third_person;
    player.lands_underground = shot.underground;
    player.face_forward();
    player.gait = if shot.height > 2.0 * EYE_M { Gait::Flying } else { Gait::OnFoot };
    session.state.hour = shot.hour as f32;
    session.sky = shot.weather;
    session.show_character = shot.third_person;
    // The LOD depends on the camera's height above the ground, and the ground's height depends on the LOD. Iterate
    // until the view has been complete for three frames in a row.
    let mut complete_frames = 0;
    while complete_frames < 3 {
        session.player.waiting = true;
        session.player.landing_m = Some(shot.height - EYE_M);
        runner.frame(&mut session, InputSource::Paused, shot.size, Drawing::Preparation)?;
        complete_frames = if session.started && session.streamed.complete { complete_frames + 1 } else { 0 };
        if interrupted() {
            return Err(Error::Failed("interrupted".into()).into());
        }
    }
    super::underground::check(&session)?;
    session.refresh_blocking()?;
    runner.renderer.set_figures(&session.figures);
    let draws = runner.screenshot(&mut session, file, shot.size)?;
    let view_km = session.streamer.view().distance_m / 1000.0;
    log::info!("{} triangles in {} draw calls; the settings show {view_km:.0} km", draws.triangles, draws.calls);
    runner.close(session)?;
    outputs.finish(&report::json(&runner.recorder, &runner.renderer, &runner.live_settings.settings))
}
