//! Handles the keys for the glider, the boat, asking villagers and photo mode, and keeps the tutorial hints up to date.

use super::GameWindow;
use crate::environment::terrain::Terrain;
use crate::expedition::pack::BLUEPRINTS;
use crate::player::CollisionScene;
use crate::ui::hints::{Hint, HintContext};
use glam::Vec3Swizzles;
use thalweg_engine::settings::Key;
use thalweg_saves::expedition::Item;

/// The time between updates of the hints.
const HINT_INTERVAL_S: f32 = 0.5;
/// The height above the valley floor from which the glider is worth opening.
const MIN_GLIDE_HEIGHT_M: f64 = 40.0;

impl GameWindow {
    pub(super) fn exploration_key(&mut self, key: Key) {
        let keys = &self.live_settings.settings.keys;
        let Some(session) = &mut self.session else { return };
        match key {
            key if key == keys.glider => session.toggle_glider(),
            key if key == keys.boat => session.toggle_boat(),
            key if key == keys.ask => session.interact(),
            key if key == keys.photo => self.interface.begin_photo(session),
            key if key == keys.pack && session.guide.is_some() => self.interface.open_pack(),

            _ => {}
        }
    }

    /// Marks the hint that teaches `key` as completed, since the player has just used that key.
    pub(super) fn complete_hint_for(&mut self, key: Key) {
        let keys = &self.live_settings.settings.keys;
        let key_hints = [
            (keys.journal, Hint::Journal),
            (keys.map, Hint::Map),
            (keys.glider, Hint::Glider),
            (keys.boat, Hint::Boat),
            (keys.hurry_time, Hint::Night),
            (keys.help, Hint::Help),
            (keys.fly, Hint::Fly),
            (keys.photo, Hint::Photo),
            (keys.sculpt, Hint::Sculpt),
            (keys.pack, Hint::Pack),
        ];
        if let Some(((_, hint), session)) =
            key_hints.into_iter().find(|(bound, _)| *bound == key).zip(self.session.as_mut())
        {
            self.interface.hints.complete(hint, &mut session.state.journal.taught);
        }
    }

    pub(super) fn update_hints(&mut self) {
        self.since_hint_update_s += self.recorder.elapsed.as_secs_f32();
        let Some(session) = self.session.as_mut().filter(|_| self.since_hint_update_s > HINT_INTERVAL_S) else {
            return;
        };
        let player = &session.player;
        let footing = CollisionScene::new(&session.streamer, player.feet);
        let ground_m = session.streamer.top_m(player.feet.xz()).unwrap_or(player.feet.y);
        let [has_boat, has_glider, has_spade] = [Item::Boat, Item::Glider, Item::Spade].map(|tool| session.has(tool));
        let expedition = session.state.expedition.as_ref();
        let journal = &mut session.state.journal;
        let record = &journal.record;
        let context = HintContext {
            gait: player.gait,
            travelled_m: record.walked_m + record.swum_m + record.boated_m + record.glided_m + record.flown_m,
            played_s: session.state.played_s,
            hour: session.state.hour,
            is_expedition: expedition.is_some(),
            has_glider: has_glider && (expedition.is_none() || player.can_take_off(&footing)),
            has_spade,
            can_make: expedition.is_some_and(|it| BLUEPRINTS.iter().any(|blueprint| blueprint.can_be_made(&it.pack))),
            has_commission: expedition.is_some_and(|it| it.journey.open_commissions().next().is_some()),
            is_by_water: has_boat && player.water_within_reach(&footing, session.surroundings.elements()).is_some(),
            is_over_a_valley: ground_m > session.surroundings.relief.valley_floor_m() + MIN_GLIDE_HEIGHT_M,
            has_goals: expedition.is_some() || journal.goals.iter().any(|goal| !goal.is_done),
            knows_places: !journal.rumours.is_empty(),
        };
        self.interface.hints.update(&context, &mut journal.taught, std::mem::take(&mut self.since_hint_update_s));
    }
}
