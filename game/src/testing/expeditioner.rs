//! Plays a whole expedition, with only the actions that a player has: every site, every commission and every tool.

use super::rambler::Rambler;
use crate::expedition::pack::BLUEPRINTS;
use crate::geometry::lines::flat;
use crate::photo::judge::{CREATURE, is_light_enough};
use crate::photo::viewfinder::Setup;
use crate::picture::Picture;
use crate::rivers::Course;
use glam::{DVec2, Vec3, Vec3Swizzles};
use std::path::PathBuf;
use thalweg_engine::render::{FigureKind, Gait};
use thalweg_saves::expedition::{Commission, CommissionState, Condition, Item, SiteKind, Stage};

/// The agent rows as hard as the planner takes a person to: half of the time on a river.
const RIVER_EFFORT: f32 = 0.5;
const LEAD_M: f64 = 14.0;
/// A stop that is nearer than this along the river is walked to.
const WALK_M: f64 = 250.0;

enum Stop {
    Site(usize),
    Village(usize),
    Picture(usize),
}

pub struct Expeditioner {
    pub rambler: Rambler,
    pub screenshots: PathBuf,
    /// The minutes of play at which each leg ended.
    pub leg_ends_min: Vec<f64>,
}

impl Expeditioner {
    fn course(&self) -> &Course {
        &self.rambler.session.guide.as_ref().unwrap().course
    }

    fn commission(&self, index: usize) -> Commission {
        self.rambler.expedition().journey.commissions[index].clone()
    }

    fn make_tools(&mut self) {
        BLUEPRINTS.iter().for_each(|blueprint| self.rambler.session.make(blueprint.tool));
        let leg = crate::expedition::wording::current_leg(&self.rambler.expedition().journey);
        self.leg_ends_min.resize(leg.max(self.leg_ends_min.len()), self.rambler.session.state.played_s / 60.0);
    }

    pub fn find_spring(&mut self) {
        for along_m in (0..=11).rev().map(|step| 20.0 * f64::from(step)) {
            let target = self.course().at(along_m).xz();
            self.rambler.walk_to(target, 8.0);
        }
        self.rambler.stand(4);
        assert_eq!(self.rambler.expedition().journey.stage, Stage::Downstream);
    }

    pub fn play(&mut self) {
        self.find_spring();
        let journey = self.rambler.expedition().journey.clone();
        let along_m = |position: [f64; 3]| self.course().locate(flat(position)).0;
        let mut stops: Vec<(f64, Stop)> =
            journey.sites.iter().enumerate().map(|(index, site)| (site.along_m, Stop::Site(index))).collect();
        for (index, commission) in journey.commissions.iter().enumerate() {
            let village_m = along_m(commission.village.position);
            stops.extend([
                (village_m, Stop::Village(index)),
                (along_m(commission.viewpoint).max(village_m + 1.0), Stop::Picture(index)),
            ]);
        }
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (along_m, stop) in stops {
            if along_m > self.course().locate(self.rambler.at()).0 + WALK_M {
                self.follow_river(along_m);
            }
            match stop {
                Stop::Site(index) => self.search(index),
                Stop::Village(index) => self.get_commission(index),
                Stop::Picture(index) => self.take_picture(index),
            }
            self.make_tools();
        }
        self.follow_river(self.course().length_m());
        let mouth = self.course().at(f64::MAX).xz();
        self.rambler.walk_until(mouth, &|it| it.session.has_arrived());
        self.rambler.stand(4);
        self.make_tools();
    }

    fn follow_river(&mut self, to_m: f64) {
        let mut along_m = self.course().locate(self.rambler.at()).0;
        let mut idle = 0;
        while along_m < to_m - LEAD_M {
            let target = self.course().at(along_m + LEAD_M).xz();
            let session = &mut self.rambler.session;
            if session.player.gait != Gait::Boating || idle > 40 {
                // It carries the boat on for a few steps, and tries the water again.
                along_m += LEAD_M;
                self.rambler.walk_to(target, 4.0);
                let session = &mut self.rambler.session;
                if session.has(Item::Boat) && session.player.bailing_s == 0.0 && session.player.gait != Gait::Boating {
                    session.toggle_boat();
                }
                idle = 0;
                continue;
            }
            let is_slack = crate::player::current_m_s(session.surroundings.elements().rivers, session.player.feet.xz())
                == DVec2::ZERO;
            self.rambler.push_towards(target, if is_slack { 1.0 } else { RIVER_EFFORT }, false);
            let passed =
                |ahead_m: &f64| self.course().at(along_m + ahead_m).xz().distance(self.rambler.at()) < 1.5 * LEAD_M;
            let gained_m = [30.0, 15.0, 8.0, 4.0].into_iter().find(passed);
            along_m += gained_m.unwrap_or(0.0);
            idle = if gained_m.is_some() { 0 } else { idle + 1 };
            self.make_tools();
        }
    }

    pub fn search(&mut self, index: usize) {
        let site = self.rambler.expedition().journey.sites[index].clone();
        assert!(site.is_known, "no clue led to {}", site.name);
        if site.kind == SiteKind::Cave {
            // It comes to the entrance from outside, and not over the roof.
            let [entrance, cache] = [site.entrance, site.position].map(flat);
            self.rambler.walk_to(entrance.move_towards(cache, 1.0), 2.0);
            self.rambler.stand(30);
        }
        let prompt = Some(format!("search {}", site.name));
        self.rambler.walk_until(flat(site.position), &|it| it.session.prompt() == prompt);
        self.rambler.session.interact();
        assert!(self.rambler.expedition().journey.sites[index].is_searched, "{:?}", self.rambler.session.notices);
        if site.kind == SiteKind::Cave {
            self.rambler.walk_to(flat(site.entrance), 2.0);
        }
        self.glide_towards(self.course().at(site.along_m + 100.0).xz());
    }

    fn glide_towards(&mut self, target: DVec2) {
        self.rambler.push_towards(target, 0.0, false);
        if self.rambler.session.has(Item::Glider) && !self.rambler.session.player.is_in_craft() {
            self.rambler.session.toggle_glider();
        }
        while self.rambler.session.player.gait == Gait::Gliding {
            self.rambler.push_towards(target, 0.0, false);
            if self.rambler.at().distance(target) < 40.0 {
                self.rambler.session.toggle_glider();
            }
        }
    }

    fn wait_for(&mut self, condition: Condition) {
        let before_h = self.rambler.session.state.age_h;
        for step in 0..12 {
            self.rambler.session.wait_for(condition);
            if self.rambler.session.state.age_h > before_h + 0.2 {
                return self.rambler.stand(3);
            }
            let aside = self.rambler.at() + DVec2::from_angle(f64::from(step)) * 25.0;
            self.rambler.walk_to(aside, 5.0);
        }
        panic!("no camp for {condition:?}: {:?}", self.rambler.heard.last());
    }

    fn nearest_figure(&self, kind: &str) -> Option<DVec2> {
        let figures = self.rambler.session.figures.iter().filter(|figure| figure.kind.name() == kind);
        figures.map(|figure| flat(figure.position)).min_by_key(|at| at.distance(self.rambler.at()) as u32)
    }

    pub fn get_commission(&mut self, index: usize) {
        let village = self.commission(index).village;
        if self.commission(index).state == CommissionState::Unasked {
            self.rambler.walk_to(flat(village.position), 12.0);
        }
        for attempt in 0..400 {
            if self.commission(index).state != CommissionState::Unasked {
                return;
            }
            if !(6.0..17.0).contains(&self.rambler.session.state.hour) {
                self.wait_for(Condition::Noon);
            }
            let can_talk = |it: &Rambler| it.session.prompt().is_some_and(|prompt| prompt.starts_with("talk"));
            match self.nearest_figure(FigureKind::Villager.name()) {
                _ if can_talk(&self.rambler) => self.rambler.session.interact(),
                Some(villager) if attempt % 8 != 7 => {
                    _ = self.rambler.try_walk(villager, &|it| can_talk(it) || it.at().distance(villager) < 1.5)
                }
                _ => self.rambler.walk_to(flat(village.position), 6.0),
            }
            std::thread::sleep(std::time::Duration::from_millis(2));
            self.rambler.stand(3);
        }
        panic!(
            "nobody in {village:?} asks for a picture; the nearest villager is at {:?}",
            self.nearest_figure("villager")
        );
    }

    /// Tries the camera at several places within its reach, and takes the first picture that will do. Otherwise
    /// returns what the last one lacked.
    fn try_pictures(&mut self, index: usize) -> Result<(), Vec<String>> {
        let Commission { subject, size_m: [width_m, height_m], .. } = self.commission(index);
        let target = if subject.kind == CREATURE { self.nearest_figure(&subject.name) } else { None }
            .unwrap_or(flat(subject.position));
        let distance_m = target.distance(self.rambler.at());
        let setup = Setup { focal_mm: (6.0 * distance_m as f32 / width_m).max(24.0), ..Setup::default() };
        let screenshots = self.screenshots.clone();
        self.rambler.with_view(1.2 * distance_m + 200.0, |rambler| {
            let mut lacking = Vec::new();
            for push in [
                Vec3::ZERO,
                Vec3::Y * 2.0,
                Vec3::Y * 5.0,
                Vec3::new(3.0, 4.0, 0.0),
                Vec3::new(-3.0, 4.0, 0.0),
                Vec3::new(0.0, 4.0, 3.0),
            ] {
                rambler.session.set_photo(Some(setup), Vec3::ZERO, 0.0);
                rambler.aim_camera(target, 0.0);
                rambler.session.set_photo(Some(setup), push, 1.0);
                rambler.aim_camera(target, 0.6 * f64::from(height_m));
                rambler.session.set_photo(Some(Setup { focus_m: Some(distance_m as f32), ..setup }), Vec3::ZERO, 0.0);
                lacking =
                    rambler.session.review([3, 2]).into_iter().find(|(reviewed, _)| *reviewed == index).unwrap().1;
                if lacking.is_empty() {
                    let filing = rambler
                        .session
                        .file_photo(Picture { size: [3, 2], pixels: vec![128; 18] }, screenshots.clone());
                    rambler.session.add_to_album(filing.unwrap().wait().unwrap().0);
                }
                rambler.session.set_photo(None, Vec3::ZERO, 0.0);
                if lacking.is_empty() {
                    return Ok(());
                }
            }
            Err(lacking)
        })
    }

    pub fn take_picture(&mut self, index: usize) {
        let commission = self.commission(index);
        self.rambler.walk_to(flat(commission.viewpoint), if commission.subject.kind == CREATURE { 25.0 } else { 5.0 });
        let mut lacking = Vec::new();
        for _ in 0..5 {
            if self.commission(index).state >= CommissionState::Taken {
                return;
            }
            match self.try_pictures(index) {
                Ok(()) => return,
                Err(faults) => lacking = faults,
            }
            let is_dark = !is_light_enough(commission.condition, self.rambler.session.state.hour);
            if is_dark || lacking.iter().any(|fault| fault.contains("wait")) {
                self.wait_for(commission.condition.unwrap_or(Condition::Noon));
            } else {
                let subject = flat(commission.subject.position);
                let nearer =
                    self.rambler.at().move_towards(subject, (0.3 * self.rambler.at().distance(subject)).min(60.0));
                self.rambler.walk_to(nearer, 3.0);
                self.rambler.stand(10);
            }
        }
        panic!("no picture of {:?} from {}: {lacking:?}", commission.subject, self.rambler.session.player.feet);
    }
}
