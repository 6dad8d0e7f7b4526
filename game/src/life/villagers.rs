//! The state machine of one villager, who walks to a destination, stays a while, and walks home again.
//!
//! At dusk every villager returns home, and stays indoors until morning.

use super::habitat::Habitat;
use super::streets::{Household, Trip, TripKind};
use crate::geometry::compass::{degrees_of, turn_deg};
use crate::geometry::lines::lifted;
use crate::player::CollisionScene;
use glam::{DVec3, Vec3Swizzles};
use std::f32::consts::TAU;
use std::ops::Range;
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind};

const SPEED_M_S: Range<f32> = 1.1..1.5;
/// The factor on walking speed after dusk and in rain.
const HURRY: f32 = 1.5;
const RADIANS_PER_M: f32 = 4.2;
const HOE_RADIANS_PER_S: f32 = 3.0;
const INDOORS_S: Range<f32> = 5.0..40.0;
const AT_WORK_S: Range<f32> = 50.0..140.0;
const LINGERING_S: Range<f32> = 10.0..45.0;
/// A villager stops and faces the player who is nearer than this.
const GREETING_M: f64 = 3.5;
/// The rate of exponential smoothing for a villager's heading and pose.
const SMOOTHING_PER_S: f32 = 6.0;
/// Villagers farther than this from the player keep walking, but are not drawn.
const DRAW_DISTANCE_M: f64 = 230.0;
/// A bridge's deck is at most this far above the height of its road.
const DECK_M: f64 = 0.7;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Activity {
    Indoors { left_s: f32 },
    Outbound,
    AtDestination { left_s: f32 },
    Returning,
}

pub struct Villager {
    trips: Vec<Trip>,
    trip: usize,
    activity: Activity,
    /// The segment of the route that the villager is on, counted from home.
    segment_index: usize,
    /// The distance along that segment, from the end that is nearer to home.
    along_m: f64,
    speed_m_s: f32,
    rng: Rng,
    figure: Figure,
    is_visible: bool,
}

impl Villager {
    /// Creates a villager, who starts part of the way through a trip by day, and indoors at night.
    pub fn new(Household { variety, trips }: Household, is_day: bool) -> Self {
        let mut rng = Rng(variety).with(1);
        let mut figure = Figure::new(FigureKind::Villager, trips[0].route[0]);
        figure.variety = variety;
        let last = trips[0].route.len() - 2;
        let (activity, segment_index) = match rng.below(5) {
            _ if !is_day => (Activity::Indoors { left_s: rng.within(INDOORS_S) }, 0),
            0 => (Activity::Outbound, last),
            1 | 2 => (Activity::Outbound, rng.below(last + 1)),
            _ => (Activity::Returning, rng.below(last + 1)),
        };
        let speed_m_s = rng.within(SPEED_M_S);
        Self { trips, trip: 0, activity, segment_index, along_m: 0.0, speed_m_s, rng, figure, is_visible: false }
    }

    /// The figure to draw, or `None` if the villager is indoors or far from the player.
    pub fn figure(&self) -> Option<&Figure> {
        self.is_visible.then_some(&self.figure)
    }

    pub fn update(&mut self, habitat: Habitat, elapsed_s: f32) {
        let to_player = habitat.player_feet - DVec3::from(self.figure.position);
        let is_greeting = self.is_visible && to_player.length() < GREETING_M;
        let hurry = if habitat.is_day() && habitat.weather.rain == 0.0 { 1.0 } else { HURRY };
        let step_m = if is_greeting { 0.0 } else { self.speed_m_s * hurry * elapsed_s };
        self.advance_activity(habitat.is_day(), step_m.into(), elapsed_s);

        let [from, to] = self.segment();
        let on_route = from.move_towards(to, self.along_m);
        let is_out = !matches!(self.activity, Activity::Indoors { .. });
        self.is_visible =
            is_out && on_route.distance(habitat.player_feet) < DRAW_DISTANCE_M && self.snap_to_floor(habitat, on_route);

        let is_walking = !is_greeting && matches!(self.activity, Activity::Outbound | Activity::Returning);
        let is_hoeing = !is_greeting && !is_walking && self.trips[self.trip].trip_kind == TripKind::Field;
        let facing = match self.activity {
            _ if is_greeting => to_player,
            Activity::Returning => from - to,
            _ => to - from,
        };
        let blend = (SMOOTHING_PER_S * elapsed_s).min(1.0);
        let figure = &mut self.figure;
        figure.yaw_deg += turn_deg(figure.yaw_deg, degrees_of(facing.xz())) * if elapsed_s > 0.0 { blend } else { 1.0 };
        figure.effort += (f32::from(is_walking) - figure.effort) * if elapsed_s > 0.0 { blend } else { 1.0 };
        figure.stoop += (f32::from(is_hoeing) - figure.stoop) * blend;
        let phase_step = if is_hoeing { HOE_RADIANS_PER_S * elapsed_s } else { RADIANS_PER_M * step_m };
        figure.stride = (figure.stride + phase_step) % TAU;
    }

    fn segment(&self) -> [DVec3; 2] {
        let route = &self.trips[self.trip].route;
        [route[self.segment_index], route[self.segment_index + 1]]
    }

    fn segment_m(&self) -> f64 {
        self.segment()[0].distance(self.segment()[1])
    }

    fn advance_activity(&mut self, is_day: bool, step_m: f64, elapsed_s: f32) {
        self.activity = match self.activity {
            Activity::Indoors { .. } if !is_day => self.activity,
            Activity::Indoors { left_s } if left_s > 0.0 => Activity::Indoors { left_s: left_s - elapsed_s },
            Activity::Indoors { .. } => {
                self.trip = (self.trip + 1) % self.trips.len();
                Activity::Outbound
            }
            Activity::Outbound | Activity::AtDestination { .. } if !is_day => Activity::Returning,
            Activity::Outbound => self.walk_out(step_m),
            Activity::AtDestination { left_s } if left_s > 0.0 => {
                Activity::AtDestination { left_s: left_s - elapsed_s }
            }
            Activity::AtDestination { .. } => Activity::Returning,
            Activity::Returning => self.walk_home(step_m),
        };
    }

    fn walk_out(&mut self, step_m: f64) -> Activity {
        self.along_m += step_m;
        while self.along_m > self.segment_m() {
            let trip = &self.trips[self.trip];
            if self.segment_index + 2 == trip.route.len() {
                let stay_s = if trip.trip_kind == TripKind::Field { AT_WORK_S } else { LINGERING_S };
                self.along_m = self.segment_m();
                return Activity::AtDestination { left_s: self.rng.within(stay_s) };
            }
            self.along_m -= self.segment_m();
            self.segment_index += 1;
        }
        Activity::Outbound
    }

    fn walk_home(&mut self, step_m: f64) -> Activity {
        self.along_m -= step_m;
        while self.along_m < 0.0 {
            if self.segment_index == 0 {
                self.along_m = 0.0;
                return Activity::Indoors { left_s: self.rng.within(INDOORS_S) };
            }
            self.segment_index -= 1;
            self.along_m += self.segment_m();
        }
        Activity::Returning
    }

    /// Puts the figure on the ground or on a bridge deck, clear of tree trunks, and returns whether that succeeded. If
    /// the position is under water that the route planner did not know of, the villager turns back.
    fn snap_to_floor(&mut self, habitat: Habitat, on_route: DVec3) -> bool {
        let collision = CollisionScene::new(habitat.terrain, on_route);
        let at = collision.push_out(on_route.xz(), f64::MIN);
        let Some(floor_m) = collision.floor_m(at, on_route.y + DECK_M) else { return false };
        // Distant chunks have no bridge decks, and their ground includes the water surface, so use the route's height.
        let floor_m =
            if collision.material(at).is_none() && self.segment_index > 0 { floor_m.max(on_route.y) } else { floor_m };
        if collision.water_m(at).is_some_and(|water_m| water_m > floor_m) {
            self.activity = Activity::Returning;
            return false;
        }
        self.figure.position = lifted(at, floor_m).into();
        true
    }
}
