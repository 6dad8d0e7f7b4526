//! Chooses the spring whose way to the sea has the right length and the most to offer.

use super::valley::VILLAGE_M;
use super::{coasts, obstacles, pace};
use crate::geometry::lines::flat;
use crate::rivers::{Network, Route};
use glam::{DVec2, Vec3Swizzles};
use thalweg_engine::{Place, PlaceKind, Result, World};
use thalweg_saves::expedition::Length;

/// A river that reaches the sea is looked for within each of these distances of the origin in turn, among the widest
/// `MAX_TRIALS`.
const ORIGIN_RADII_M: [f64; 3] = [6000.0, 20_000.0, 50_000.0];
const MAX_TRIALS: usize = 12;
/// The springs are looked for within this many metres for each minute of travel that is wanted, plus `MIN_RADIUS_M`.
const RADIUS_M_PER_MIN: f64 = 150.0;
const MIN_RADIUS_M: f64 = 9000.0;
/// A route is good if its travel time is within this fraction of the target, and it passes a village and an obstacle.
const TOLERANCE: f64 = 0.2;
const MIN_LENGTH_M: f64 = 1500.0;
/// Only this many routes, those nearest to the target, are scored for what they pass.
const FINALISTS: usize = 24;
const SAME_PLACE_M: f64 = 300.0;

// The terms of a route's score.
const MISS_PENALTY: f64 = 9.0;
const FIRST_VILLAGE_SCORE: f64 = 2.0;
const FIRST_OBSTACLE_SCORE: f64 = 1.5;
const SIGHT_SCORE: f64 = 0.35;
/// This much white water counts as one sight, and no more than `MAX_SIGHTS` of a kind count.
const RAPIDS_M: f64 = 600.0;
const MAX_SIGHTS: f64 = 4.0;
const SAME_MOUTH_PENALTY: f64 = 1.5;
/// The penalty for a route that is all lake.
const LAKE_PENALTY: f64 = 5.0;

struct Candidate {
    river: usize,
    route: Route,
    /// By what fraction the travel time misses the target.
    miss: f64,
}

pub fn choose(
    world: &World,
    network: &mut Network,
    length: Length,
    origin: DVec2,
    earlier: &[[[f64; 3]; 2]],
) -> Result<Option<Route>> {
    let Some(way_down) = way_to_sea(world, network, origin)? else { return Ok(None) };
    let target_min = pace::travel_target_min(length);
    let radius_m = MIN_RADIUS_M + RADIUS_M_PER_MIN * target_min;
    let mut best: Option<((f64, bool), usize)> = None;
    for centre in coasts::rugged_near(world, &way_down.course, radius_m)? {
        network.load(world, centre, radius_m)?;
        let places = world.places(centre.into(), radius_m)?;
        let mut candidates = Vec::new();
        for river in 0..network.rivers.len() {
            let spring = network.rivers[river].course.points[0].xz();
            let is_new = earlier.iter().all(|[used, _]| flat(*used).distance(spring) > SAME_PLACE_M);
            if spring.distance(centre) < radius_m
                && is_new
                && network.has_spring(river)
                && let Some(route) =
                    network.route(None, (river, 0))?.filter(|route| route.course.length_m() > MIN_LENGTH_M)
            {
                let miss = (pace::travel_min(&route).pop().unwrap_or(0.0) / target_min - 1.0).abs();
                candidates.push(Candidate { river, route, miss });
                candidates.sort_by(|a, b| a.miss.total_cmp(&b.miss));
                candidates.truncate(FINALISTS);
            }
        }
        let scored = candidates.iter().map(|candidate| (score(candidate, &places, earlier), candidate.river));
        best = scored.chain(best).max_by(|a, b| a.0.0.total_cmp(&b.0.0));
        if best.is_some_and(|((_, is_good), _)| is_good) {
            break;
        }
    }
    best.map_or(Ok(None), |(_, river)| network.route(Some(world), (river, 0)))
}

fn way_to_sea(world: &World, network: &mut Network, origin: DVec2) -> Result<Option<Route>> {
    for radius_m in ORIGIN_RADII_M {
        let known = network.rivers.len();
        network.load(world, origin, radius_m)?;
        let mut rivers: Vec<usize> = (known..network.rivers.len()).collect();
        rivers.sort_by(|a, b| network.rivers[*b].width_m.total_cmp(&network.rivers[*a].width_m));
        for river in rivers.into_iter().take(MAX_TRIALS) {
            if let Some(route) = network.route(Some(world), (river, 0))? {
                return Ok(Some(route));
            }
        }
    }
    Ok(None)
}

/// Returns the score of a route, and whether it is good enough to end the search.
fn score(Candidate { route, miss, .. }: &Candidate, places: &[Place], earlier: &[[[f64; 3]; 2]]) -> (f64, bool) {
    let course = &route.course;
    let passed = |is_kind: fn(PlaceKind) -> bool, within_m: f64| {
        places.iter().filter(|place| is_kind(place.kind) && course.locate(flat(place.position)).1 < within_m).count()
            as f64
    };
    let villages = passed(PlaceKind::is_settled, VILLAGE_M);
    let falls = passed(|kind| kind == PlaceKind::Fall, 30.0);
    let rapids = obstacles::rapids_m(course) / RAPIDS_M;
    let lakes = route.pieces.iter().filter(|piece| piece.is_lake).count() as f64;
    let sights =
        [villages, falls, rapids, passed(|kind| matches!(kind, PlaceKind::Cave | PlaceKind::Arch), VILLAGE_M), lakes];
    let lake_m: f64 = course
        .along_m
        .array_windows()
        .zip(&route.widths_m)
        .filter(|(_, width_m)| **width_m == 0.0)
        .map(|([from_m, to_m], _)| to_m - from_m)
        .sum();
    let is_same_mouth = earlier.iter().any(|[_, mouth]| flat(*mouth).distance(course.at(f64::MAX).xz()) < SAME_PLACE_M);
    let challenge = (falls + rapids + lakes).min(1.0);
    let score = FIRST_VILLAGE_SCORE * villages.min(1.0)
        + FIRST_OBSTACLE_SCORE * challenge
        + SIGHT_SCORE * sights.map(|count| 2.0 * count.min(MAX_SIGHTS).sqrt()).iter().sum::<f64>()
        - MISS_PENALTY * miss * (1.0 + miss / TOLERANCE) / 2.0
        - LAKE_PENALTY * lake_m / course.length_m()
        - SAME_MOUTH_PENALTY * f64::from(is_same_mouth);
    (score, *miss < TOLERANCE && villages > 0.0 && challenge == 1.0)
}
