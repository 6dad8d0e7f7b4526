//! What the player meets in each frame: the weather, all that lives, places, and what there is to hear.

use super::Session;
use crate::environment::terrain::Terrain;
use crate::environment::weather::Time;
use crate::explore::Traveller;
use crate::life::Life;
use crate::platform::clock::EPOCH;
use crate::player::Footing;
use crate::session::footsteps;
use crate::session::surroundings::Surroundings;
use crate::sound::Moment;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::Result;

/// In more rain, snow and mist than this, and by night, places are made out only this far.
const MURKY: f32 = 0.3;
const DAYLIGHT_H: std::ops::Range<f32> = 4.5..19.5;
const MURK_M: f64 = 1000.0;

impl Session {
    fn watch_sky(&mut self) {
        let time = Time { age_h: self.state.age_h, hour: self.hour() };
        self.surroundings.watch_sky(self.sky, self.player.feet.xz(), time);
    }

    pub(super) fn follow_surroundings(&mut self, elapsed_s: f32) {
        let feet = self.player.feet;
        let eased_s = (!self.player.waiting).then_some(elapsed_s);
        self.surroundings.follow(
            self.streamer.world(),
            &self.streamer,
            feet.xz(),
            EPOCH.elapsed().as_secs_f64(),
            eased_s,
        );
        self.watch_sky();
        if self.streamer.settings().game.life && self.started {
            let habitat = self.surroundings.habitat(&self.streamer, self.hour(), feet);
            self.life.live(habitat, elapsed_s);
        }
        if self.player.footfalls != self.footfall.0 {
            let Surroundings { surveyor, weather, .. } = &self.surroundings;
            let tread = footsteps::tread(&Footing::new(&self.streamer, feet.xz()), &surveyor.survey, weather, feet);
            self.footfall = (self.player.footfalls, tread);
        }
    }

    pub(super) fn explore(&mut self, elapsed_s: f64) {
        let Self { streamer, player, state, explorer, .. } = self;
        if player.waiting {
            return explorer.lift();
        }
        if elapsed_s == 0.0 {
            return;
        }
        let view_m = streamer.view().distance_m;
        explorer.consult(streamer.world(), player.feet, view_m, player.velocity.length());
        let weather = &self.surroundings.weather;
        let is_clear = weather.rain + weather.snow + weather.mist < MURKY && DAYLIGHT_H.contains(&state.hour);
        let traveller = Traveller {
            feet: player.feet,
            eye: player.eye().position.into(),
            yaw_deg: player.yaw_deg,
            gait: player.gait,
            sight_m: if is_clear { view_m } else { MURK_M },
        };
        self.notices.extend(explorer.travel(state, streamer, traveller, elapsed_s));
    }

    /// For a picture, once all ground has loaded: finds the weather and all that lives afresh, so that nothing depends on
    /// the order in which the ground came. It blocks.
    pub fn settle(&mut self) -> Result<()> {
        let feet = self.player.feet;
        self.surroundings.settle(self.streamer.world(), &self.streamer, feet.xz())?;
        self.watch_sky();
        self.life = Life::new(self.world().seed());
        let habitat = self.surroundings.habitat(&self.streamer, self.hour(), feet);
        self.life.gather(habitat)
    }

    pub fn moment(&self) -> Moment {
        let Surroundings { surveyor, relief, weather, .. } = &self.surroundings;
        let ears = DVec3::from(self.camera.position);
        Moment {
            ears,
            yaw_deg: self.camera.yaw_deg,
            altitude_m: (ears.y - self.streamer.top_m(ears.xz()).unwrap_or(ears.y)) as f32,
            speed_m_s: self.player.velocity.length(),
            is_submerged: self.streamer.water_m(ears.xz()).is_some_and(|water_m| water_m > ears.y),
            hour: self.hour(),
            weather: *weather,
            relief: *relief,
            survey: surveyor.survey.clone(),
            footfalls: self.footfall.0,
            tread: self.footfall.1,
            volumes: self.streamer.settings().sound.clone(),
        }
    }
}
