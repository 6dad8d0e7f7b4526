//! Runs a session's per-frame subsystems (weather, life and exploration), and collects the state for the sound.

use super::Session;
use crate::environment::terrain::{AtHeight, Terrain};
use crate::environment::weather::Time;
use crate::explore::Observer;
use crate::life::Life;
use crate::platform::clock::EPOCH;
use crate::player::CollisionScene;
use crate::session::footsteps;
use crate::session::surroundings::Surroundings;
use crate::sound::AudioState;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::Result;

/// Visibility is low when rain, snow and mist add up to this or more, and also outside `DAYLIGHT_H`.
const LOW_VISIBILITY_WEATHER: f32 = 0.3;
const DAYLIGHT_H: std::ops::Range<f32> = 4.5..19.5;
/// In low visibility, places can be sighted only within this distance.
const LOW_VISIBILITY_M: f64 = 1000.0;

impl<G: thalweg_engine::Gpu> Session<G> {
    pub(super) fn time(&self) -> Time {
        Time { age_h: self.state.age_h, hour: self.hour(), played_s: self.time_s }
    }

    /// An expedition needs its villagers and animals, whatever the settings say.
    fn has_life(&self) -> bool {
        self.streamer.settings().game.life || self.guide.is_some()
    }

    /// The distance up to which places can be recognised in the current weather and light.
    pub(super) fn sight_m(&self) -> f64 {
        let weather = &self.surroundings.weather;
        let is_clear = weather.rain + weather.snow + weather.mist < LOW_VISIBILITY_WEATHER
            && DAYLIGHT_H.contains(&self.state.hour);
        if is_clear { self.streamer.view().distance_m } else { LOW_VISIBILITY_M }
    }

    pub(super) fn list_figures(&mut self) {
        self.figures.clear();
        if self.has_life() {
            self.figures.extend(&self.life.figures);
        }
        if let Some((guide, expedition)) = self.guide.as_ref().zip(self.state.expedition.as_ref()) {
            guide.add_figures(expedition, &self.streamer, self.player.feet, &mut self.figures);
        }
        self.white_water.add_figures(&self.streamer, &self.player, self.surroundings.elements(), &mut self.figures);
    }

    fn update_weather(&mut self) {
        let time = self.time();
        self.surroundings.update_weather(self.sky, self.player.feet.xz(), time);
    }

    fn update_darkness(&mut self, elapsed_s: Option<f32>) {
        let feet = self.player.feet;
        let daylight = AtHeight { terrain: &self.streamer, height_m: feet.y }.daylight(feet.xz());
        self.surroundings.darkness.update(daylight, elapsed_s);
    }

    pub(super) fn update_surroundings(&mut self, elapsed_s: f32) {
        let feet = self.player.feet;
        let eased_s = (!self.player.waiting).then_some(elapsed_s);
        self.surroundings.update(
            self.streamer.world(),
            &self.streamer,
            feet.xz(),
            EPOCH.elapsed().as_secs_f64(),
            eased_s,
        );
        self.update_weather();
        self.update_darkness(eased_s);
        if self.streamed.complete && self.inhabited_edits != *self.streamer.drawn_edits() {
            self.inhabited_edits = self.streamer.drawn_edits().clone();
            self.life.follow_water(&self.streamer);
        }
        self.white_water.update(&self.player, self.surroundings.elements(), elapsed_s);
        if self.has_life() && self.started {
            let habitat = self.surroundings.habitat(&self.streamer, self.hour(), feet);
            self.life.update(habitat, elapsed_s);
        }
        if self.player.footfalls != self.footfall.0 {
            let Surroundings { nearby_loader, weather, .. } = &self.surroundings;
            let surface = footsteps::surface_under(
                &CollisionScene::new(&self.streamer, feet),
                &nearby_loader.nearby,
                weather,
                feet,
            );
            self.footfall = (self.player.footfalls, surface);
        }
    }

    pub(super) fn explore(&mut self, elapsed_s: f64) {
        let sight_m = self.sight_m();
        let Self { streamer, player, state, explorer, .. } = self;
        if player.waiting {
            return explorer.reset_position();
        }
        if elapsed_s == 0.0 {
            return;
        }
        let view_m = streamer.view().distance_m;
        explorer.refresh_gazetteer(streamer.world(), player.feet, view_m, player.velocity.length());

        let observer = Observer {
            feet: player.feet,
            eye: player.eye().position.into(),
            yaw_deg: player.yaw_deg,
            gait: player.gait,
            sight_m,
        };
        self.notices.extend(explorer.update(state, streamer, observer, elapsed_s));
        self.follow_journey(elapsed_s);
        if self.player.gait == thalweg_engine::render::Gait::Boating && self.metres_to_sea_on_course().is_none() {
            self.sea_distance.update(self.streamer.world(), self.player.feet.xz());
        }
    }

    /// Recomputes the weather and respawns all life, so that a screenshot does not depend on the order in which chunks
    /// loaded. Call it once all chunks have loaded. This call blocks.
    pub fn refresh_blocking(&mut self) -> Result<()> {
        let feet = self.player.feet;
        self.surroundings.refresh_blocking(self.streamer.world(), &self.streamer, feet.xz())?;
        self.update_weather();
        self.update_darkness(None);
        self.life = Life::new(self.world().seed());
        let habitat = self.surroundings.habitat(&self.streamer, self.hour(), feet);
        self.life.spawn_all(habitat)?;
        self.list_figures();
        Ok(())
    }

    pub fn moment(&self) -> AudioState {
        let Surroundings { nearby_loader, relief, weather, .. } = &self.surroundings;
        let listener = DVec3::from(self.camera.position);
        let terrain = AtHeight { terrain: &self.streamer, height_m: listener.y };
        AudioState {
            enclosure: self.surroundings.darkness.enclosure,
            listener,
            yaw_deg: self.camera.yaw_deg,
            altitude_m: (listener.y - terrain.top_m(listener.xz()).unwrap_or(listener.y)) as f32,
            speed_m_s: self.player.velocity.length(),
            is_submerged: terrain.water_m(listener.xz()).is_some_and(|water_m| water_m > listener.y),
            hour: self.hour(),
            weather: *weather,
            relief: *relief,
            nearby: nearby_loader.nearby.clone(),
            footfalls: self.footfall.0,
            surface: self.footfall.1,
            volumes: self.streamer.settings().sound.clone(),
        }
    }
}
