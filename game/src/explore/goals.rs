//! Generates goals from the places and terrain around the player. At most one goal of each [`Aim`] is open at a time.

use super::gazetteer::{Gazetteer, River};
use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use crate::geometry::lines::lifted;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::{Place, PlaceKind};
use thalweg_saves::{Aim, Discovery, Goal};

pub const AIMS: [Aim; 6] = [Aim::Town, Aim::Peak, Aim::Source, Aim::Fall, Aim::Mouth, Aim::Lake];
/// The maximum number of open goals about water. A town goal and a peak goal may be open as well.
pub const MAX_WATER_GOALS: usize = 2;
/// The minimum and maximum distance at which a goal is offered. An open goal is dropped once the player is twice the
/// maximum away from it.
pub const RANGE_M: [f64; 2] = [300.0, 25_000.0];
const RIVER_END_M: f32 = 60.0;
/// A line-of-sight test aims this far above a peak's listed height, because erosion changes the actual height.
pub const SUMMIT_MARGIN_M: f64 = 40.0;
/// Where there are no named places, the highest visible ground is searched for along this many rays.
const RAYS: u8 = 24;
/// Each sample along a ray is this many times as far away as the previous one.
const STEP_GROWTH: f64 = 1.15;
const MAX_HILL_DISTANCE_M: f64 = 6000.0;
/// Unnamed high ground must be this far above the eye to become a goal.
const MIN_CLIMB_M: f64 = 20.0;
const HILLTOP_M: f32 = 80.0;
const NAMELESS: &str = "the highest ground in sight";

pub fn is_water_aim(aim: Aim) -> bool {
    !matches!(aim, Aim::Town | Aim::Peak)
}

pub fn goal_text(goal: &Goal) -> String {
    let name = &goal.name;
    match goal.aim {
        Aim::Town => format!("Reach {name}"),
        Aim::Peak if name == NAMELESS => format!("Climb {name}, {:.0} m", goal.position[1]),
        Aim::Peak => format!("Climb {name}, the highest peak in sight"),
        Aim::Source => format!("Find the spring of {name}"),
        Aim::Mouth => format!("Follow {name} to its mouth"),
        Aim::Fall => format!("Stand at {name}"),
        Aim::Lake => format!("Reach the shore of {name}"),
    }
}

pub fn waypoint_of(goal: &Goal) -> Discovery {
    let name = match goal.aim {
        Aim::Source => format!("Spring of {}", goal.name),
        Aim::Mouth => format!("Mouth of {}", goal.name),
        _ if goal.name == NAMELESS => "High ground".into(),
        _ => goal.name.clone(),
    };
    Discovery { name, kind: "goal".into(), position: goal.position }
}

/// The best new goal of one aim. `is_new` says whether a position has not been reached yet.
pub fn offer(
    aim: Aim,
    gazetteer: &Gazetteer,
    terrain: &dyn Terrain,
    eye: DVec3,
    is_new: impl Fn([f64; 3]) -> bool,
) -> Option<Goal> {
    let distance_m = |position: [f64; 3]| DVec3::from(position).xz().distance(eye.xz());
    let is_eligible = |position: [f64; 3]| (RANGE_M[0]..RANGE_M[1]).contains(&distance_m(position)) && is_new(position);
    let goal = |name: &str, position: [f64; 3], radius_m: f32| Goal {
        aim,
        name: name.into(),
        position,
        radius_m,
        is_done: false,
    };
    let of_place = |place: &Place| goal(&place.name, place.position, place.radius_m);
    let places = |matches_kind: fn(PlaceKind) -> bool| {
        gazetteer.places.iter().filter(move |place| matches_kind(place.kind) && is_eligible(place.position))
    };
    let nearest = |matches_kind: fn(PlaceKind) -> bool| {
        places(matches_kind).min_by_key(|place| distance_m(place.position) as u64).map(of_place)
    };
    let river_end = |end: fn(&River) -> Option<DVec3>| {
        let ends =
            gazetteer.rivers.iter().filter_map(|river| Some((river, river.nearest(eye.xz())?, end(river)?.to_array())));
        let nearest = ends.filter(|(.., end)| is_eligible(*end)).min_by_key(|(_, bank, _)| bank.distance(eye) as u64);
        nearest.map(|(river, _, end)| goal(&river.name, end, RIVER_END_M))
    };
    match aim {
        Aim::Town => nearest(PlaceKind::is_settled),
        Aim::Fall => nearest(|kind| kind == PlaceKind::Fall),
        Aim::Lake => nearest(|kind| kind == PlaceKind::Lake),
        Aim::Source => river_end(|river| (river.is_long && river.has_spring).then_some(river.source)),
        Aim::Mouth => river_end(|river| river.is_long.then_some(river.mouth)),
        Aim::Peak if gazetteer.places.is_empty() => highest_in_sight(terrain, eye)
            .map(Into::into)
            .filter(|top| is_eligible(*top))
            .map(|top| goal(NAMELESS, top, HILLTOP_M)),
        Aim::Peak => {
            let mut peaks: Vec<&Place> = places(|kind| kind == PlaceKind::Peak).collect();
            peaks.sort_by(|a, b| b.position[1].total_cmp(&a.position[1]));
            let is_seen =
                |peak: &&Place| terrain.is_in_sight(eye, DVec3::from(peak.position) + DVec3::Y * SUMMIT_MARGIN_M);
            peaks.into_iter().find(is_seen).map(of_place)
        }
    }
}

fn highest_in_sight(terrain: &dyn Terrain, eye: DVec3) -> Option<DVec3> {
    let mut highest: Option<DVec3> = None;
    for direction in (0..RAYS).map(|ray| bearing(360.0 * f32::from(ray) / f32::from(RAYS)).as_dvec2()) {
        let mut horizon = f64::MIN;
        let distances_m = std::iter::successors(Some(RANGE_M[0] / 3.0), |last_m| Some(last_m * STEP_GROWTH));
        for distance_m in distances_m.take_while(|distance_m| *distance_m < MAX_HILL_DISTANCE_M) {
            let at = eye.xz() + direction * distance_m;
            let Some(top_m) = terrain.top_m(at) else { break };
            let rise = (top_m - eye.y) / distance_m;
            if rise > horizon && top_m > highest.map_or(eye.y + MIN_CLIMB_M, |point| point.y) {
                highest = Some(lifted(at, top_m));
            }
            horizon = horizon.max(rise);
        }
    }
    highest.map(DVec3::round)
}
