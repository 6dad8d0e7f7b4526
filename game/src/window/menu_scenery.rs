//! The landscape behind the main menu: a real world that no one plays, with the camera circling a village.

use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use crate::geometry::lines::lifted;
use crate::loading::opening::{Opened, Request, Saving};
use crate::performance::recorder::Recorder;
use crate::platform::background::Background;
use crate::session::{Pilot, Session};
use glam::{DVec2, FloatExt};
use std::time::{Duration, Instant};
use thalweg_cli::Options;
use thalweg_engine::render::{Gait, Renderer};
use thalweg_engine::{Recipe, Result, Settings};

/// A released recipe keeps its land, so the village will always be there.
const RECIPE: &str = "earth";
const SEED: u32 = 1;
const VILLAGE: DVec2 = DVec2::new(-6442.0, -9760.0);
const HOUR: f32 = 7.3;
const RADIUS_M: f64 = 150.0;
const HEIGHT_M: f64 = 34.0;
const FIRST_YAW_DEG: f32 = 25.0;
const TURN_DEG_S: f32 = 0.9;
/// The village stands to the right of the menu.
const ASIDE_DEG: f32 = -12.0;
const PITCH_DEG: f32 = -6.0;
const CLIMBING_S: f64 = 4.0;
const FADE_S: f32 = 1.2;
/// With no key or move of the mouse for this long it stands still, so that a menu which is left costs nothing.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct MenuScenery {
    opening: Option<Background<Opened>>,
    session: Option<Session>,
    /// Its frames are no part of the report.
    recorder: Recorder,
    /// For a software renderer, with which a dear profile would leave the menu too slow to pick another.
    cheap: Option<Settings>,
    yaw_deg: f32,
    /// How far it has faded in.
    pub shown: f32,
    touched: Instant,
}

impl MenuScenery {
    pub fn open(options: &Options, settings: &Settings, is_software: bool) -> Result<Self> {
        let recipe = Some(Recipe::load(RECIPE)?);
        let at = Some(viewpoint(FIRST_YAW_DEG));
        let request = Request { at, ..Request::new(recipe, SEED.into(), Saving::No) };
        Ok(Self {
            opening: Some(request.open(options, settings, None)),
            session: None,
            recorder: Recorder::default(),
            cheap: is_software.then(|| Settings::load("software")).transpose()?,
            yaw_deg: FIRST_YAW_DEG,
            shown: 0.0,
            touched: Instant::now(),
        })
    }

    pub fn touch(&mut self) {
        self.touched = Instant::now();
    }

    pub fn is_loading(&self) -> bool {
        self.opening.is_some() || (self.session.is_some() && self.shown == 0.0)
    }

    pub fn is_moving(&self) -> bool {
        self.shown > 0.0 && (self.shown < 1.0 || self.touched.elapsed() < PATIENCE)
    }

    /// Once it is fit to be seen.
    pub fn session(&mut self) -> Option<&mut Session> {
        self.session.as_mut().filter(|_| self.shown > 0.0)
    }

    pub fn update(&mut self, renderer: &mut Renderer, settings: &Settings, size: [u32; 2]) {
        let settings = self.cheap.as_ref().unwrap_or(settings);
        match Background::poll(&mut self.opening).map(|opened| Session::new(opened?, settings)) {
            Some(Ok(session)) => self.session = Some(session),
            Some(Err(error)) => log::warn!("the menu has no landscape: {error}"),
            None => {}
        }
        let Some(session) = &mut self.session else { return };
        self.recorder.begin(None);
        /// After a rest it goes on from where it was.
        const LONGEST_FRAME: Duration = Duration::from_millis(200);
        self.recorder.elapsed = self.recorder.elapsed.min(LONGEST_FRAME);
        let elapsed_s = self.recorder.elapsed.as_secs_f32();
        let has_loaded = self.shown > 0.0 || (session.streamed.complete && !session.player.waiting);
        if has_loaded {
            self.shown = (self.shown + elapsed_s / FADE_S).min(1.0);
            self.yaw_deg += TURN_DEG_S * elapsed_s;
        }
        let at = viewpoint(self.yaw_deg);
        let player = &mut session.player;
        let wanted_m = session.streamer.top_m(at).map_or(player.feet.y, |top_m| top_m + HEIGHT_M);
        player.feet =
            lifted(at, player.feet.y.lerp(wanted_m, if has_loaded { f64::from(elapsed_s) / CLIMBING_S } else { 1.0 }));
        player.landing_m = player.landing_m.map(|_| HEIGHT_M);
        player.gait = Gait::Flying;
        player.yaw_deg = self.yaw_deg + ASIDE_DEG;
        player.pitch_deg = PITCH_DEG;
        session.show_character = false;
        session.shown_hour = Some(HOUR);
        session.update(renderer, settings, size, Pilot::Nobody, &mut self.recorder);
        session.notices.clear();
    }

    pub fn close(mut self, renderer: &mut Renderer) {
        self.session.take().map(|session| session.close(renderer, &mut self.recorder));
    }
}

fn viewpoint(yaw_deg: f32) -> DVec2 {
    VILLAGE - bearing(yaw_deg).as_dvec2() * RADIUS_M
}
