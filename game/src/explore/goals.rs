//! Goals that come from the land around the player. There is at most one open of each aim.

use super::atlas::{Atlas, River};
use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use crate::geometry::lines::lifted;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::{Place, PlaceKind};
use thalweg_saves::{Aim, Discovery, Goal};

pub const AIMS: [Aim; 6] = [Aim::Town, Aim::Peak, Aim::Source, Aim::Fall, Aim::Mouth, Aim::Lake];
/// At one time, besides a town and a peak.
pub const MOST_OF_WATER: usize = 2;
/// Nothing nearer than the first is offered, or farther than the second. One that is left twice as far behind is dropped.
pub const RANGE_M: [f64; 2] = [300.0, 25_000.0];
const RIVER_END_M: f32 = 60.0;
/// A summit is looked for this far over the height at which its place stands, which erosion has changed.
pub const SUMMIT_MARGIN_M: f64 = 40.0;
/// Land with no named peaks is searched along so many rays, in steps that grow by this, for ground this far above the eye.
const RAYS: u8 = 24;
const STEP_GROWTH: f64 = 1.15;
const FARTHEST_HILL_M: f64 = 6000.0;
const LEAST_CLIMB_M: f64 = 20.0;
const HILLTOP_M: f32 = 80.0;
const NAMELESS: &str = "the highest ground in sight";

pub fn is_of_water(aim: Aim) -> bool {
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
    atlas: &Atlas,
    terrain: &dyn Terrain,
    eye: DVec3,
    is_new: impl Fn([f64; 3]) -> bool,
) -> Option<Goal> {
    let distance_m = |position: [f64; 3]| DVec3::from(position).xz().distance(eye.xz());
    let is_fit = |position: [f64; 3]| (RANGE_M[0]..RANGE_M[1]).contains(&distance_m(position)) && is_new(position);
    let goal = |name: &str, position: [f64; 3], radius_m: f32| Goal {
        aim,
        name: name.into(),
        position,
        radius_m,
        is_done: false,
    };
    let of_place = |place: &Place| goal(&place.name, place.position, place.radius_m);
    let places = |wanted: fn(PlaceKind) -> bool| {
        atlas.places.iter().filter(move |place| wanted(place.kind) && is_fit(place.position))
    };
    let nearest = |wanted: fn(PlaceKind) -> bool| {
        places(wanted).min_by_key(|place| distance_m(place.position) as u64).map(of_place)
    };
    let river_end = |end: fn(&River) -> Option<DVec3>| {
        let ends =
            atlas.rivers.iter().filter_map(|river| Some((river, river.nearest(eye.xz())?, end(river)?.to_array())));
        let nearest = ends.filter(|(.., end)| is_fit(*end)).min_by_key(|(_, bank, _)| bank.distance(eye) as u64);
        nearest.map(|(river, _, end)| goal(&river.name, end, RIVER_END_M))
    };
    match aim {
        Aim::Town => nearest(PlaceKind::is_settled),
        Aim::Fall => nearest(|kind| kind == PlaceKind::Fall),
        Aim::Lake => nearest(|kind| kind == PlaceKind::Lake),
        Aim::Source => river_end(|river| (river.is_long && river.has_spring).then_some(river.source)),
        Aim::Mouth => river_end(|river| river.is_long.then_some(river.mouth)),
        Aim::Peak if atlas.places.is_empty() => highest_in_sight(terrain, eye)
            .map(Into::into)
            .filter(|top| is_fit(*top))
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
    for way in (0..RAYS).map(|ray| bearing(360.0 * f32::from(ray) / f32::from(RAYS)).as_dvec2()) {
        let mut horizon = f64::MIN;
        let distances_m = std::iter::successors(Some(RANGE_M[0] / 3.0), |last_m| Some(last_m * STEP_GROWTH));
        for distance_m in distances_m.take_while(|distance_m| *distance_m < FARTHEST_HILL_M) {
            let at = eye.xz() + way * distance_m;
            let Some(top_m) = terrain.top_m(at) else { break };
            let rise = (top_m - eye.y) / distance_m;
            if rise > horizon && top_m > highest.map_or(eye.y + LEAST_CLIMB_M, |point| point.y) {
                highest = Some(lifted(at, top_m));
            }
            horizon = horizon.max(rise);
        }
    }
    highest.map(DVec3::round)
}
