//! Ties an expedition into the session: runs its guide, and moves on from one river to the next.

use super::Session;
use crate::expedition::{Guide, Traveller, commissions, planning, wording};
use crate::geometry::lines::flat;
use crate::photo::judge::CREATURE;
use crate::platform::background::Background;
use crate::player::Limits;
use glam::Vec3Swizzles;
use thalweg_engine::Gpu;
use thalweg_engine::render::FigureKind;
use thalweg_saves::expedition::{CommissionState, Item, Journey, Length, Stage};

/// Nearer than this to the journey's course, the distance to the sea is measured along it.
const ON_COURSE_M: f64 = 150.0;
/// A journey is introduced this long after it has begun.
const BRIEFING_S: f64 = 1.0;

impl<G: Gpu> Session<G> {
    /// Whether the player has a tool. In a free world they have all of them.
    pub fn has(&self, tool: Item) -> bool {
        self.state.expedition.as_ref().is_none_or(|expedition| expedition.has(tool))
    }

    pub(super) fn metres_to_sea_on_course(&self) -> Option<f64> {
        let guide = self.guide.as_ref().filter(|guide| guide.position_m.1 < ON_COURSE_M)?;
        Some(guide.course.length_m() - guide.position_m.0)
    }

    pub fn metres_to_sea(&self) -> Option<f64> {
        self.metres_to_sea_on_course().or(self.sea_distance.metres)
    }

    fn traveller(&self) -> Traveller {
        let (age_h, played_s) = (self.state.age_h, self.state.played_s);
        Traveller {
            eye: self.player.eye().position.into(),
            gait: self.player.gait,
            sight_m: self.sight_m(),
            age_h,
            played_s,
        }
    }

    pub(super) fn follow_journey(&mut self, elapsed_s: f64) {
        let (traveller, hour, feet) = (self.traveller(), self.hour(), self.player.feet);
        let Some((guide, expedition)) = self.guide.as_mut().zip(self.state.expedition.as_mut()) else { return };
        if (0.0..elapsed_s).contains(&(traveller.played_s - expedition.journey.played_s[0] - BRIEFING_S)) {
            self.speech = Some(wording::briefing(&expedition.journey, &guide.course));
        }
        let habitat = self.surroundings.habitat(&self.streamer, hour, feet);
        self.notices.extend(guide.update(expedition, habitat, traveller, elapsed_s));
        self.player.limits = Limits { has_rope: expedition.has(Item::Rope), swamps: true };
        let asked = expedition
            .journey
            .commissions
            .iter()
            .filter(|it| it.state >= CommissionState::Open && it.subject.kind == CREATURE);
        let herd = asked.map(|it| &it.subject).min_by_key(|herd| flat(herd.position).distance(feet.xz()) as u64);
        let kind = |name: &str| FigureKind::ALL.iter().copied().find(|kind| kind.name() == name);
        self.life.keep_herd(habitat, herd.and_then(|herd| Some((kind(&herd.name)?, flat(herd.position)))));
    }

    /// Charts all that is in view, for the map that is about to be shown.
    pub fn look_around(&mut self) {
        let traveller = self.traveller();
        if let Some((guide, expedition)) = self.guide.as_mut().zip(self.state.expedition.as_mut()) {
            guide.look_around(expedition, &self.streamer, traveller);
        }
    }

    pub fn has_arrived(&self) -> bool {
        self.state.expedition.as_ref().is_some_and(|expedition| expedition.journey.stage == Stage::AtSea)
    }

    pub fn is_planning(&self) -> bool {
        self.next_journey.is_some()
    }

    /// Starts planning a journey on another river nearby. The player is taken to its start once that is done.
    pub fn plan_another_river(&mut self, length: Length) {
        let Some(expedition) = &self.state.expedition else { return };
        let earlier: Vec<_> = expedition.earlier.iter().copied().chain([ends_of(&expedition.journey)]).collect();
        let (world, origin) = (self.world().clone(), self.player.feet.xz());
        self.next_journey = Some(Background::start(move || planning::plan(&world, length, origin, &earlier)));
    }

    /// Takes in a journey that has been planned, and the album once it has been read.
    pub(super) fn follow_plans(&mut self) {
        if let Some(Ok(cards)) = Background::poll(&mut self.album_loading) {
            for viewpoint in cards.iter().flat_map(|card| &card.fulfils) {
                self.state.expedition.as_mut().map(|expedition| commissions::credit(expedition, *viewpoint));
            }
            let newer = std::mem::replace(&mut self.album, cards);
            let unlisted: Vec<_> = newer.into_iter().filter(|card| !self.album.contains(card)).collect();
            self.album.extend(unlisted);
        }
        match Background::poll(&mut self.next_journey).zip(self.state.expedition.as_mut()) {
            Some((Ok(journey), expedition)) => {
                expedition.earlier.push(ends_of(&expedition.journey));
                self.player.teleport(flat(journey.start), 0.0);
                self.player.yaw_deg = planning::first_heading_deg(&journey);
                self.guide = Some(Guide::new(&journey, self.streamer.world().seed()));
                self.state.journal.waypoint = None;
                expedition.journey = Journey { played_s: [self.state.played_s; 2], ..journey };
            }
            Some((Err(error), _)) => self.notices.push(format!("No new journey: {error}")),
            None => {}
        }
    }
}

fn ends_of(journey: &Journey) -> [[f64; 3]; 2] {
    [journey.course[0], journey.course[journey.course.len() - 1]]
}
