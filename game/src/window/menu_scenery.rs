//! Runs the landscape behind the main menu: a real world with no player, in which the camera circles a village.

use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use crate::geometry::lines::lifted;
use crate::loading::loader::{OpenedWorld, Request, SaveMode};
use crate::performance::recorder::Recorder;
use crate::platform::background::Background;
use crate::session::{InputSource, Session};
use glam::{DVec2, FloatExt};
use std::time::{Duration, Instant};
use thalweg_cli::Options;
use thalweg_engine::render::{Gait, Renderer};
use thalweg_engine::{Recipe, Result, Settings, Style};

/// The terrain of a released recipe never changes, so this recipe and seed will always have a village at `VILLAGE`.
const RECIPE: &str = "earth";
const SEED: u32 = 1;
const VILLAGE: DVec2 = DVec2::new(-6442.0, -9760.0);
const HOUR: f32 = 7.3;
const RADIUS_M: f64 = 150.0;
const HEIGHT_M: f64 = 34.0;
const FIRST_YAW_DEG: f32 = 25.0;
const TURN_DEG_S: f32 = 0.9;
/// The camera looks this far to the side of the village, so that the village appears to the right of the menu.
const YAW_OFFSET_DEG: f32 = -12.0;
const PITCH_DEG: f32 = -6.0;
/// The time constant with which the camera's height follows the ground.
const HEIGHT_SMOOTHING_S: f64 = 4.0;
const FADE_S: f32 = 1.2;
/// The camera stops after this long without input, so that an unattended menu draws no frames.
const IDLE_TIMEOUT: Duration = Duration::from_secs(30);

pub struct MenuScenery {
    opening: Option<Background<OpenedWorld>>,
    session: Option<Session>,
    /// A recorder of its own, so that the menu's frames stay out of the run's report.
    recorder: Recorder,
    /// The `software` profile, which replaces the user's settings on a software renderer. An expensive profile would
    /// make the menu too slow for the user to pick a cheaper one.
    software_settings: Option<Settings>,
    yaw_deg: f32,
    /// How far the landscape has faded in, from 0 to 1.
    pub opacity: f32,
    last_input: Instant,
}

impl MenuScenery {
    pub fn open(options: &Options, settings: &Settings, is_software: bool) -> Result<Self> {
        let recipe = Some(Recipe::load(RECIPE)?);
        let at = Some(viewpoint(FIRST_YAW_DEG));
        let request = Request { at, ..Request::new(recipe, SEED.into(), SaveMode::No) };
        Ok(Self {
            opening: Some(request.open(options, settings, None)),
            session: None,
            recorder: Recorder::default(),
            software_settings: is_software.then(|| Settings::load("software")).transpose()?,
            yaw_deg: FIRST_YAW_DEG,
            opacity: 0.0,
            last_input: Instant::now(),
        })
    }

    pub fn note_input(&mut self) {
        self.last_input = Instant::now();
    }

    pub fn is_loading(&self) -> bool {
        self.opening.is_some() || (self.session.is_some() && self.opacity == 0.0)
    }

    pub fn is_moving(&self) -> bool {
        self.opacity > 0.0 && (self.opacity < 1.0 || self.last_input.elapsed() < IDLE_TIMEOUT)
    }

    /// Returns the landscape's session, once enough has loaded for it to be shown.
    pub fn session(&mut self) -> Option<&mut Session> {
        self.session.as_mut().filter(|_| self.opacity > 0.0)
    }

    pub fn update(&mut self, renderer: &mut Renderer, settings: &Settings, size: [u32; 2]) {
        let settings = self.software_settings.as_ref().unwrap_or(settings);
        match Background::poll(&mut self.opening).map(|opened| Session::new(opened?, settings)) {
            Some(Ok(session)) => self.session = Some(session),
            Some(Err(error)) => log::warn!("the menu has no landscape: {error}"),
            None => {}
        }
        let Some(session) = &mut self.session else { return };
        self.recorder.begin(None);
        /// Caps the time step, so that after a pause the camera continues from where it stopped.
        const MAX_FRAME_TIME: Duration = Duration::from_millis(200);
        self.recorder.elapsed = self.recorder.elapsed.min(MAX_FRAME_TIME);
        let elapsed_s = self.recorder.elapsed.as_secs_f32();
        let has_loaded = self.opacity > 0.0 || (session.streamed.complete && session.is_ready_to_show());
        if has_loaded {
            self.opacity = (self.opacity + elapsed_s / FADE_S).min(1.0);
            self.yaw_deg += TURN_DEG_S * elapsed_s;
        }
        let at = viewpoint(self.yaw_deg);
        let player = &mut session.player;
        let target_m = session.streamer.top_m(at).map_or(player.feet.y, |top_m| top_m + HEIGHT_M);
        player.feet = lifted(
            at,
            player.feet.y.lerp(target_m, if has_loaded { f64::from(elapsed_s) / HEIGHT_SMOOTHING_S } else { 1.0 }),
        );
        player.landing_m = player.landing_m.map(|_| HEIGHT_M);
        player.gait = Gait::Flying;
        player.yaw_deg = self.yaw_deg + YAW_OFFSET_DEG;
        player.pitch_deg = PITCH_DEG;
        session.show_character = false;
        session.shown_hour = Some(HOUR);
        session.update(renderer, settings, size, InputSource::Nobody, &mut self.recorder);
        session.notices.clear();
        self.recorder.leave();
    }

    /// Does some of the renderer's loading, while the landscape is not shown yet.
    pub fn prepare_renderer(&mut self, renderer: &mut Renderer, settings: &Settings, size: [u32; 2]) -> Result<()> {
        match &mut self.session {
            Some(session) => session.prepare_renderer(renderer, size),
            None => renderer.prepare(self.software_settings.as_ref().unwrap_or(settings), Style::Auto, size).map(drop),
        }
    }

    pub fn close(mut self, renderer: &mut Renderer) {
        self.session.take().map(|session| session.close(renderer, &mut self.recorder));
    }
}

fn viewpoint(yaw_deg: f32) -> DVec2 {
    VILLAGE - bearing(yaw_deg).as_dvec2() * RADIUS_M
}
