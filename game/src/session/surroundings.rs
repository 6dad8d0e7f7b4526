//! The player's surroundings from frame to frame: the survey, the lie of the land, and the weather over them.

use crate::environment::terrain::Terrain;
use crate::environment::vicinity::{Relief, Surveyor};
use crate::environment::weather::{Forecast, Sky, Time};
use crate::geometry::lines::lifted;
use crate::life::Habitat;
use crate::player::Elements;
use glam::{DVec2, DVec3, FloatExt};
use thalweg_engine::render::Weather;
use thalweg_engine::{Climate, Result, World};

/// The climate and the valley's floor come in steps, and are followed over this time so that the weather shows none.
const EASING_S: f32 = 4.0;
/// A move of this far in one frame is a jump, after which nothing is eased.
const JUMP_M: f64 = 1000.0;

pub struct Surroundings {
    pub surveyor: Surveyor,
    pub relief: Relief,
    pub weather: Weather,
    forecast: Forecast,
    climate: Climate,
    valley_floor_m: f32,
    /// Under the player in the last frame.
    ground: Option<DVec3>,
}

impl Surroundings {
    pub fn new(world: &World) -> Self {
        Self {
            surveyor: Surveyor::default(),
            relief: Relief::default(),
            weather: Weather::default(),
            forecast: Forecast::of(world),
            climate: Climate::default(),
            valley_floor_m: 0.0,
            ground: None,
        }
    }

    /// `elapsed_s` is `None` while the player is still arriving, and all is taken as it is.
    pub fn follow(&mut self, world: &World, terrain: &dyn Terrain, at: DVec2, now_s: f64, elapsed_s: Option<f32>) {
        let Some(ground) = terrain.top_m(at).map(|top_m| lifted(at, top_m)) else { return };
        let has_walked = self.ground.replace(ground).is_some_and(|last| last.distance(ground) < JUMP_M);
        let elapsed_s = elapsed_s.filter(|_| has_walked);
        self.surveyor.follow(world, ground, now_s);
        match elapsed_s {
            Some(_) => self.relief.renew(terrain, at),
            None => self.relief = Relief::around(terrain, at),
        }
        let share = elapsed_s.map_or(1.0, |elapsed_s| (elapsed_s / EASING_S).min(1.0));
        let surveyed = &self.surveyor.survey.climate;
        self.climate.temperature_c = self.climate.temperature_c.lerp(surveyed.temperature_c, share);
        self.climate.rainfall_mm = self.climate.rainfall_mm.lerp(surveyed.rainfall_mm, share);
        self.valley_floor_m = self.valley_floor_m.lerp(self.relief.valley_floor_m() as f32, share);
    }

    pub fn watch_sky(&mut self, sky: Sky, at: DVec2, time: Time) {
        self.weather = self.forecast.at(sky, at, &self.climate, time);
        self.weather.mist_floor_m = self.valley_floor_m;
    }

    /// Surveys this very place, and waits for that.
    pub fn settle(&mut self, world: &World, terrain: &dyn Terrain, at: DVec2) -> Result<()> {
        self.surveyor.survey_now(world, lifted(at, terrain.top_m(at).unwrap_or(0.0)))?;
        self.follow(world, terrain, at, 0.0, None);
        Ok(())
    }

    pub fn elements(&self) -> Elements<'_> {
        Elements { wind_m_s: self.weather.wind_m_s.into(), rivers: &self.surveyor.survey.rivers }
    }

    pub fn habitat<'a>(&'a self, terrain: &'a dyn Terrain, hour: f32, visitor: DVec3) -> Habitat<'a> {
        Habitat { terrain, survey: &self.surveyor.survey, weather: &self.weather, hour, visitor }
    }
}
