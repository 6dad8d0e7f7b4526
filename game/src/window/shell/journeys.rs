//! The keys of the glider, the boat and the villagers, and the lessons that go with play.

use super::Shell;
use crate::environment::terrain::Terrain;
use crate::player::Footing;
use crate::ui::hints::{Lesson, Situation};
use glam::Vec3Swizzles;
use thalweg_engine::settings::Key;

/// The tutor looks this often.
const WATCH_S: f32 = 0.5;
/// A glider is worth opening this far above the valley's floor.
const VALLEY_M: f64 = 40.0;

impl Shell {
    pub(super) fn journey_key(&mut self, key: Key) {
        let keys = &self.live_settings.settings.keys;
        let Some(session) = &mut self.session else { return };
        let footing = Footing::new(&session.streamer, session.player.feet.xz());
        match key {
            key if key == keys.glider => session.player.toggle_glider(&footing),
            key if key == keys.boat => match session.player.toggle_boat(&footing, session.surroundings.elements()) {
                true => {}
                false => self.interface.tell("There is no water here for the boat".into()),
            },
            key if key == keys.ask => match session.life.within_earshot(session.player.feet) {
                Some((villager, home)) => {
                    self.interface.quote(session.explorer.ask(&mut session.state, home, villager.variety))
                }
                None => self.interface.tell("There is no one near enough to ask".into()),
            },
            key if key == keys.photo => self.interface.begin_photo(session),
            _ => {}
        }
    }

    /// What the player has just done need not be taught.
    pub(super) fn learn_from(&mut self, key: Key) {
        let keys = &self.live_settings.settings.keys;
        let lessons = [
            (keys.journal, Lesson::Journal),
            (keys.map, Lesson::Map),
            (keys.glider, Lesson::Glider),
            (keys.boat, Lesson::Boat),
            (keys.hurry_time, Lesson::Night),
            (keys.help, Lesson::Help),
            (keys.fly, Lesson::Fly),
            (keys.photo, Lesson::Photo),
            (keys.sculpt, Lesson::Sculpt),
        ];
        if let Some(((_, lesson), session)) =
            lessons.into_iter().find(|(bound, _)| *bound == key).zip(self.session.as_mut())
        {
            self.interface.tutor.learn(lesson, &mut session.state.journal.taught);
        }
    }

    pub(super) fn teach(&mut self) {
        self.unwatched_s += self.recorder.elapsed.as_secs_f32();
        let Some(session) = self.session.as_mut().filter(|_| self.unwatched_s > WATCH_S) else { return };
        let player = &session.player;
        let footing = Footing::new(&session.streamer, player.feet.xz());
        let ground_m = session.streamer.top_m(player.feet.xz()).unwrap_or(player.feet.y);
        let journal = &mut session.state.journal;
        let record = &journal.record;
        let situation = Situation {
            gait: player.gait,
            travelled_m: record.walked_m + record.swum_m + record.boated_m + record.glided_m + record.flown_m,
            played_s: session.state.played_s,
            hour: session.state.hour,
            is_by_water: player.water_within_reach(&footing, session.surroundings.elements()).is_some(),
            is_over_a_valley: ground_m > session.surroundings.relief.valley_floor_m() + VALLEY_M,
            has_goals: journal.goals.iter().any(|goal| !goal.is_done),
            knows_places: !journal.rumours.is_empty(),
        };
        self.interface.tutor.watch(&situation, &mut journal.taught, std::mem::take(&mut self.unwatched_s));
    }
}
