//! Talks with the villager who is within earshot.

use super::Session;
use crate::environment::weather::{Sky, Time};
use crate::expedition::commissions;
use crate::explore::conversation::{Person, Topic, forecast};
use glam::Vec3Swizzles;
use thalweg_engine::Gpu;

const FORECAST_H: u8 = 48;

impl<G: Gpu> Session<G> {
    pub(super) fn person_within_earshot(&self) -> Option<Person> {
        let speaker = self.life.within_earshot(self.player.feet)?;
        Some(Person::new(&speaker, &self.surroundings.nearby_loader.nearby))
    }

    /// Returns `false` if there is no one to talk to.
    pub(super) fn talk(&mut self) -> bool {
        let Some((person, speaker)) = self.person_within_earshot().zip(self.life.within_earshot(self.player.feet))
        else {
            return false;
        };
        let (id, home) = (speaker.figure.variety, speaker.home.clone());
        let words = self.business(&person, home.position).unwrap_or_else(|| {
            let turn = if self.conversation.0 == id { self.conversation.1 + 1 } else { 0 };
            self.conversation = (id, turn);
            match person.topic(turn, &home.name, &self.surroundings.nearby_loader.nearby) {
                Topic::Words(words) => words,
                Topic::Weather => self.forecast(),
                Topic::Directions => self.explorer.ask(&mut self.state, &home, id).trim_matches(['“', '”']).into(),
            }
        });
        self.speech = Some(format!("{}: “{words}”", person.title()));
        true
    }

    /// Gives thanks for pictures, or else asks for one.
    fn business(&mut self, person: &Person, village: [f64; 3]) -> Option<String> {
        let expedition = self.state.expedition.as_mut()?;
        let thanks = commissions::thank(expedition);
        if !thanks.is_empty() {
            self.notices.extend(thanks);
            return Some("Let me see. Yes, that is just how it is! This is for your trouble.".into());
        }
        let (words, viewpoint) = commissions::ask(expedition, village, &person.name)?;
        let is_viewpoint = |at: [f64; 3]| expedition.journey.open_commissions().any(|it| it.viewpoint == at);
        let waypoint = &mut self.state.journal.waypoint;
        *waypoint = waypoint.take().filter(|old| is_viewpoint(old.position)).or(Some(viewpoint));
        Some(words)
    }

    fn forecast(&self) -> String {
        let now = self.time();
        let weather_in = |hours: u8| {
            let time = Time { age_h: now.age_h + f64::from(hours), hour: (now.hour + f32::from(hours)) % 24.0, ..now };
            (
                hours,
                self.surroundings.weather_model.at(self.sky, self.player.feet.xz(), &self.surroundings.climate, time),
            )
        };
        let next = (0..if self.sky == Sky::Natural { FORECAST_H } else { 1 })
            .map(weather_in)
            .find(|(_, it)| it.rain + it.snow > 0.1);
        forecast(next.map(|(hours, _)| hours.into()), next.is_some_and(|(_, it)| it.snow > it.rain))
    }
}
