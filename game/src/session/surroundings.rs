//! Keeps the nearby features, the terrain probe and the weather up to date as the player moves.

use crate::environment::darkness::Darkness;
use crate::environment::nearby::{NearbyLoader, TerrainProbe};
use crate::environment::terrain::Terrain;
use crate::environment::weather::{Sky, Time, WeatherModel};
use crate::geometry::lines::lifted;
use crate::life::Habitat;
use crate::player::Currents;
use glam::{DVec2, DVec3, FloatExt};
use thalweg_engine::render::Weather;
use thalweg_engine::{Climate, Result, World};

/// The climate and the valley floor's height change in steps. They are smoothed with this time constant, so that the
/// weather does not jump.
const EASING_S: f32 = 4.0;
/// A move of this distance in one frame counts as a teleport, after which values are set without smoothing.
const JUMP_M: f64 = 1000.0;

pub struct Surroundings {
    pub nearby_loader: NearbyLoader,
    pub relief: TerrainProbe,
    pub weather: Weather,
    pub darkness: Darkness,
    pub weather_model: WeatherModel,
    pub climate: Climate,
    valley_floor_m: f32,
    /// The point on the surface under the player in the last frame.
    ground: Option<DVec3>,
}

impl Surroundings {
    pub fn new(world: &World) -> Self {
        Self {
            nearby_loader: NearbyLoader::default(),
            relief: TerrainProbe::default(),
            weather: Weather::default(),
            darkness: Darkness::default(),
            weather_model: WeatherModel::of(world),
            climate: Climate::default(),
            valley_floor_m: 0.0,
            ground: None,
        }
    }

    /// Updates the surroundings for a player at `at`. `elapsed_s` is `None` while the player is waiting for the ground
    /// to load, and values are then set without smoothing.
    pub fn update(&mut self, world: &World, terrain: &dyn Terrain, at: DVec2, now_s: f64, elapsed_s: Option<f32>) {
        let Some(ground) = terrain.top_m(at).map(|top_m| lifted(at, top_m)) else { return };
        let has_walked = self.ground.replace(ground).is_some_and(|last| last.distance(ground) < JUMP_M);
        let elapsed_s = elapsed_s.filter(|_| has_walked);
        self.nearby_loader.update(world, ground, now_s);
        match elapsed_s {
            Some(_) => self.relief.update_next_ray(terrain, at),
            None => self.relief = TerrainProbe::around(terrain, at),
        }
        let blend = elapsed_s.map_or(1.0, |elapsed_s| (elapsed_s / EASING_S).min(1.0));
        let fetched = &self.nearby_loader.nearby.climate;
        self.climate.temperature_c = self.climate.temperature_c.lerp(fetched.temperature_c, blend);
        self.climate.rainfall_mm = self.climate.rainfall_mm.lerp(fetched.rainfall_mm, blend);
        self.valley_floor_m = self.valley_floor_m.lerp(self.relief.valley_floor_m() as f32, blend);
    }

    pub fn update_weather(&mut self, sky: Sky, at: DVec2, time: Time) {
        self.weather = self.weather_model.at(sky, at, &self.climate, time);
        self.weather.mist_floor_m = self.valley_floor_m;
    }

    /// Fetches the features around exactly `at`, which blocks, and then updates everything without smoothing.
    pub fn refresh_blocking(&mut self, world: &World, terrain: &dyn Terrain, at: DVec2) -> Result<()> {
        self.nearby_loader.fetch_now(world, lifted(at, terrain.top_m(at).unwrap_or(0.0)))?;
        self.update(world, terrain, at, 0.0, None);
        Ok(())
    }

    pub fn elements(&self) -> Currents<'_> {
        let nearby = &self.nearby_loader.nearby;
        Currents { wind_m_s: self.weather.wind_m_s.into(), rivers: &nearby.rivers, rocks: &nearby.rocks }
    }

    pub fn habitat<'a>(&'a self, terrain: &'a dyn Terrain, hour: f32, player_feet: DVec3) -> Habitat<'a> {
        Habitat { terrain, nearby: &self.nearby_loader.nearby, weather: &self.weather, hour, player_feet }
    }
}
