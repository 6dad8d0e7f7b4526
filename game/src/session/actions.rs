//! What the player can do besides moving. An action that is not possible now says why in a notice.

use super::Session;
use crate::environment::terrain::Terrain;
use crate::expedition::camps::{self, MAX_WAIT_H};
use crate::expedition::commissions;
use crate::expedition::pack::{self, BLUEPRINTS};
use crate::geometry::lines::flat;
use crate::life::is_inside;
use crate::photo::judge::describe;
use crate::player::CollisionScene;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::render::Gait;
use thalweg_engine::{Gpu, Model};
use thalweg_saves::expedition::{Condition, Item};

const INN_CEILING_M: f64 = 3.2;

impl<G: Gpu> Session<G> {
    fn refuse(&mut self, reason: &str) {
        self.notices.push(reason.into());
    }

    pub fn toggle_flying(&mut self) {
        match self.guide {
            None => self.player.toggle_flying(),
            Some(_) => self.refuse("There is no free flight on an expedition"),
        }
    }

    pub fn toggle_glider(&mut self) {
        let collision = CollisionScene::new(&self.streamer, self.player.feet);
        match () {
            () if self.guide.is_none() || self.player.gait == Gait::Gliding => self.player.toggle_glider(&collision),
            () if !self.has(Item::Glider) => self.refuse("You have no glider yet. Your pack shows how to make one"),
            () if self.player.can_take_off(&collision) => self.player.take_off(&collision),
            () => self.refuse("The glider needs a slope: face downhill, clear of trees"),
        }
    }

    pub fn toggle_boat(&mut self) {
        let collision = CollisionScene::new(&self.streamer, self.player.feet);
        match () {
            () if !self.has(Item::Boat) => self.refuse("You have no boat yet. Your pack shows how to make one"),
            () if self.player.bailing_s > 0.0 => self.refuse("The boat is still being bailed out"),
            () if self.player.toggle_boat(&collision, self.surroundings.elements()) => {}
            () => self.refuse("There is no water here for the boat"),
        }
    }

    /// What [`Session::interact`] would do.
    pub fn prompt(&self) -> Option<String> {
        let reach = || self.guide.as_ref()?.prompt(self.state.expedition.as_ref()?, self.player.feet);
        reach().or_else(|| self.person_within_earshot().map(|person| format!("talk to {}", person.title())))
    }

    /// Searches, gathers or talks.
    pub fn interact(&mut self) {
        let taken = self.guide.as_ref().zip(self.state.expedition.as_mut());
        match taken.and_then(|(guide, expedition)| guide.take(expedition, self.player.feet, self.state.age_h)) {
            Some(Ok(haul)) => {
                self.speech = Some(haul.story).filter(|story| !story.is_empty());
                self.notices.extend(haul.notices);
                haul.heard_of.into_iter().for_each(|place| crate::explore::add_rumour(&mut self.state, place));
            }
            Some(Err(reason)) => self.refuse(reason),
            None if self.talk() => {}
            None => self.refuse("There is no one near enough to talk to, and nothing to take"),
        }
    }

    pub fn make(&mut self, tool: Item) {
        let blueprint = BLUEPRINTS.iter().find(|blueprint| blueprint.tool == tool);
        if blueprint
            .zip(self.state.expedition.as_mut())
            .is_some_and(|(blueprint, expedition)| blueprint.make(&mut expedition.pack))
        {
            self.notices.push(format!("You have made a {}", pack::name(tool)));
        }
    }

    pub fn is_in_inn(&self, point: DVec3) -> bool {
        let mut inns =
            self.surroundings.nearby_loader.nearby.buildings.iter().filter(|house| house.model == Model::Inn);
        inns.any(|inn| is_inside(inn, point.xz(), 0.0) && point.y < inn.position[1] + INN_CEILING_M)
    }

    /// Pitches a camp here, unless there is one or the player is in an inn. Returns whether there is shelter now.
    pub fn make_camp(&mut self) -> bool {
        let feet = self.player.feet;
        if self.is_in_inn(feet) {
            return true;
        }
        let Some(expedition) = &mut self.state.expedition else { return false };
        let pitched = camps::pitch(&mut expedition.camps, &self.streamer as &dyn Terrain, feet, self.player.yaw_deg);
        pitched.inspect_err(|reason| self.refuse(reason)).is_ok()
    }

    /// Makes camp, and lets the time pass until `condition` next holds.
    pub fn wait_for(&mut self, condition: Condition) {
        if !self.make_camp() {
            return;
        }
        let must_be_clear = self
            .state
            .expedition
            .as_ref()
            .is_some_and(|it| commissions::needs_clear_air(&it.journey, self.player.feet, condition));
        let place = (self.player.feet.xz(), &self.surroundings.climate);
        match camps::hours_until(
            &self.surroundings.weather_model,
            place,
            self.time(),
            (condition, must_be_clear),
            MAX_WAIT_H,
        ) {
            Some(hours) => {
                self.pass_hours(hours as f32);
                let days = if hours < 36.0 { String::new() } else { format!(", {:.0} days later", hours / 24.0) };
                self.notices.push(format!("You set out again {}{days}", describe(condition)));
            }
            None => self.refuse("That weather does not come here"),
        }
    }

    /// Travels to a camp, after making one here to come back to.
    pub fn travel_to_camp(&mut self, camp: DVec2) {
        if self.state.expedition.as_ref().is_some_and(|expedition| expedition.camps.iter().any(|it| flat(*it) == camp))
            && self.make_camp()
        {
            self.travel(camp + DVec2::new(0.0, 3.0));
        }
    }
}
