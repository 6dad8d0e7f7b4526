//! One villager's day: out on an errand, a while there, and home again. At dusk all turn for home, and stay in.

use super::habitat::Habitat;
use super::streets::{Errand, Household, Outing};
use crate::geometry::compass::{degrees_of, turn_deg};
use crate::geometry::lines::lifted;
use crate::player::Footing;
use glam::{DVec3, Vec3Swizzles};
use std::f32::consts::TAU;
use std::ops::Range;
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind};

const PACE_M_S: Range<f32> = 1.1..1.5;
/// They hurry home, and through rain.
const HURRY: f32 = 1.5;
const RADIANS_PER_M: f32 = 4.2;
const HOE_RADIANS_PER_S: f32 = 3.0;
const INDOORS_S: Range<f32> = 5.0..40.0;
const AT_WORK_S: Range<f32> = 50.0..140.0;
const LINGERING_S: Range<f32> = 10.0..45.0;
/// They stop for someone who stands this near.
const GREETING_M: f64 = 3.5;
/// The share of the way to a new bearing or bend that they go in a second.
const NIMBLENESS: f32 = 6.0;
/// Farther than this from the player they keep walking, but are not drawn.
const SEEN_M: f64 = 230.0;
/// A bridge's deck lies within this of its road's level.
const DECK_M: f64 = 0.7;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Doing {
    Indoors { left_s: f32 },
    Going,
    Staying { left_s: f32 },
    Returning,
}

pub struct Villager {
    outings: Vec<Outing>,
    outing: usize,
    doing: Doing,
    /// The last point of the way that is nearer to home, and how far it has come from there.
    passed: usize,
    beyond_m: f64,
    pace_m_s: f32,
    rng: Rng,
    figure: Figure,
    is_seen: bool,
}

impl Villager {
    /// By day it is found somewhere along an errand.
    pub fn new(Household { variety, outings }: Household, is_day: bool) -> Self {
        let mut rng = Rng(variety).with(1);
        let mut figure = Figure::new(FigureKind::Villager, outings[0].way[0]);
        figure.variety = variety;
        let last = outings[0].way.len() - 2;
        let (doing, passed) = match rng.below(5) {
            _ if !is_day => (Doing::Indoors { left_s: rng.within(INDOORS_S) }, 0),
            0 => (Doing::Going, last),
            1 | 2 => (Doing::Going, rng.below(last + 1)),
            _ => (Doing::Returning, rng.below(last + 1)),
        };
        let pace_m_s = rng.within(PACE_M_S);
        Self { outings, outing: 0, doing, passed, beyond_m: 0.0, pace_m_s, rng, figure, is_seen: false }
    }

    /// `None` indoors, and far from the player.
    pub fn figure(&self) -> Option<&Figure> {
        self.is_seen.then_some(&self.figure)
    }

    pub fn live(&mut self, habitat: Habitat, elapsed_s: f32) {
        let to_visitor = habitat.visitor - DVec3::from(self.figure.position);
        let is_greeting = self.is_seen && to_visitor.length() < GREETING_M;
        let hurry = if habitat.is_day() && habitat.weather.rain == 0.0 { 1.0 } else { HURRY };
        let step_m = if is_greeting { 0.0 } else { self.pace_m_s * hurry * elapsed_s };
        self.decide(habitat.is_day(), step_m.into(), elapsed_s);

        let [from, to] = self.leg();
        let on_way = from.move_towards(to, self.beyond_m);
        let is_out = !matches!(self.doing, Doing::Indoors { .. });
        self.is_seen = is_out && on_way.distance(habitat.visitor) < SEEN_M && self.stand(habitat, on_way);

        let is_walking = !is_greeting && matches!(self.doing, Doing::Going | Doing::Returning);
        let is_hoeing = !is_greeting && !is_walking && self.outings[self.outing].errand == Errand::Field;
        let way = match self.doing {
            _ if is_greeting => to_visitor,
            Doing::Returning => from - to,
            _ => to - from,
        };
        let share = (NIMBLENESS * elapsed_s).min(1.0);
        let figure = &mut self.figure;
        figure.yaw_deg += turn_deg(figure.yaw_deg, degrees_of(way.xz())) * if elapsed_s > 0.0 { share } else { 1.0 };
        figure.effort += (f32::from(is_walking) - figure.effort) * if elapsed_s > 0.0 { share } else { 1.0 };
        figure.stoop += (f32::from(is_hoeing) - figure.stoop) * share;
        let swung = if is_hoeing { HOE_RADIANS_PER_S * elapsed_s } else { RADIANS_PER_M * step_m };
        figure.stride = (figure.stride + swung) % TAU;
    }

    fn leg(&self) -> [DVec3; 2] {
        let way = &self.outings[self.outing].way;
        [way[self.passed], way[self.passed + 1]]
    }

    fn leg_m(&self) -> f64 {
        self.leg()[0].distance(self.leg()[1])
    }

    fn decide(&mut self, is_day: bool, step_m: f64, elapsed_s: f32) {
        self.doing = match self.doing {
            Doing::Indoors { .. } if !is_day => self.doing,
            Doing::Indoors { left_s } if left_s > 0.0 => Doing::Indoors { left_s: left_s - elapsed_s },
            Doing::Indoors { .. } => {
                self.outing = (self.outing + 1) % self.outings.len();
                Doing::Going
            }
            Doing::Going | Doing::Staying { .. } if !is_day => Doing::Returning,
            Doing::Going => self.walk_out(step_m),
            Doing::Staying { left_s } if left_s > 0.0 => Doing::Staying { left_s: left_s - elapsed_s },
            Doing::Staying { .. } => Doing::Returning,
            Doing::Returning => self.walk_home(step_m),
        };
    }

    fn walk_out(&mut self, step_m: f64) -> Doing {
        self.beyond_m += step_m;
        while self.beyond_m > self.leg_m() {
            let outing = &self.outings[self.outing];
            if self.passed + 2 == outing.way.len() {
                let stay_s = if outing.errand == Errand::Field { AT_WORK_S } else { LINGERING_S };
                self.beyond_m = self.leg_m();
                return Doing::Staying { left_s: self.rng.within(stay_s) };
            }
            self.beyond_m -= self.leg_m();
            self.passed += 1;
        }
        Doing::Going
    }

    fn walk_home(&mut self, step_m: f64) -> Doing {
        self.beyond_m -= step_m;
        while self.beyond_m < 0.0 {
            if self.passed == 0 {
                self.beyond_m = 0.0;
                return Doing::Indoors { left_s: self.rng.within(INDOORS_S) };
            }
            self.passed -= 1;
            self.beyond_m += self.leg_m();
        }
        Doing::Returning
    }

    /// Puts it on the ground or a deck, clear of trunks. Water that the plan did not know of turns it back.
    fn stand(&mut self, habitat: Habitat, on_way: DVec3) -> bool {
        let footing = Footing::new(habitat.terrain, on_way.xz());
        let at = footing.push_out(on_way.xz(), f64::MIN);
        let Some(floor_m) = footing.floor_m(at, on_way.y + DECK_M) else { return false };
        // Far ground knows of no decks, and has the water as part of it.
        let floor_m = if footing.material(at).is_none() && self.passed > 0 { floor_m.max(on_way.y) } else { floor_m };
        if footing.water_m(at).is_some_and(|water_m| water_m > floor_m) {
            self.doing = Doing::Returning;
            return false;
        }
        self.figure.position = lifted(at, floor_m).into();
        true
    }
}
