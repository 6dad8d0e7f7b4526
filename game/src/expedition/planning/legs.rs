//! Divides a journey into legs of ten to twenty minutes, which end at something worth naming if they can.

use super::valley::{Valley, Waymark};
use super::{detours, pace};
use crate::expedition::guide::STREAM_M;
use crate::expedition::wording::obstacle_name;
use crate::geometry::compass::distance;
use crate::geometry::lines::flat;
use glam::DVec3;
use thalweg_saves::expedition::{Commission, Leg, Obstacle, ObstacleKind, Site};

const LEG_MIN: std::ops::RangeInclusive<f64> = 10.0..=20.0;
const BEST_MIN: f64 = 15.0;
/// A leg may end at a plain mark on the river, of which there is one at this interval.
const MARK_M: f64 = 200.0;
/// The cost of a leg is the square of its minutes from the best, plus one of these for where it ends, plus
/// `OUT_OF_RANGE_COST` if it is too long or too short.
const VILLAGE_COST: f64 = 0.0;
const NAMED_COST: f64 = 8.0;
const MARK_COST: f64 = 60.0;
const OUT_OF_RANGE_COST: f64 = 1000.0;

/// Time that is spent at one point of the course.
struct Stop {
    along_m: f64,
    minutes: f64,
}

struct End {
    name: String,
    along_m: f64,
    cost: f64,
}

fn village_stops<'a>(valley: &'a Valley, commissions: &'a [Commission]) -> impl Iterator<Item = Stop> {
    let course = &valley.route.course;
    let stop = |position: [f64; 3], minutes: f64| {
        let (along_m, _) = course.locate(flat(position));
        Stop { along_m, minutes: minutes + pace::there_and_back_min(course.at(along_m), position.into()) }
    };
    let asks = |village: &&Waymark| commissions.iter().any(|it| it.village.position == village.place.position);
    let villages = valley.villages().filter(asks).map(move |village| stop(village.place.position, pace::VILLAGE_MIN));
    villages.chain(commissions.iter().map(move |commission| stop(commission.viewpoint, pace::PICTURE_MIN)))
}

/// The minutes that go on finding the spring, on the hut below it, and on the villages and their pictures.
pub(super) fn fixed_min(valley: &Valley, commissions: &[Commission]) -> f64 {
    *LEG_MIN.start() + 2.0 * pace::SEARCH_MIN + village_stops(valley, commissions).map(|stop| stop.minutes).sum::<f64>()
}

fn ends(valley: &Valley, obstacles: &[Obstacle], sites: &[Site]) -> Vec<End> {
    let course = &valley.route.course;
    let end = |name: String, along_m: f64, cost: f64| End { name, along_m, cost };
    let mut ends = vec![end(String::new(), 0.0, 0.0)];
    ends.extend(valley.villages().map(|it| end(it.place.name.clone(), it.along_m, VILLAGE_COST)));
    ends.extend(sites.iter().skip(1).map(|site| end(site.name.clone(), site.along_m, 2.0 * NAMED_COST)));
    for obstacle in obstacles {
        let name = obstacle
            .name
            .clone()
            .unwrap_or_else(|| format!("the {}", obstacle_name(obstacle).trim_start_matches("A ").to_lowercase()));
        let part = if obstacle.kind == ObstacleKind::Fall { "foot" } else { "end" };
        ends.push(end(format!("the {part} of {name}"), obstacle.along_m[1], NAMED_COST));
    }
    for [before, piece] in valley.route.pieces.array_windows() {
        if let Some(name) = piece.name.as_ref().filter(|_| !before.is_lake && before.name != piece.name) {
            ends.push(end(name.clone(), course.along_m[piece.first], NAMED_COST));
        }
    }
    let marks_m = (1..(course.length_m() / MARK_M) as u32).map(|mark| MARK_M * f64::from(mark));
    ends.extend(
        marks_m.map(|left_m| end(format!("the {} mark", distance(left_m)), course.length_m() - left_m, MARK_COST)),
    );
    ends.retain(|end| end.along_m < course.length_m() - MARK_M);
    ends.sort_by(|a, b| a.along_m.total_cmp(&b.along_m));
    ends.push(end("the sea".into(), course.length_m(), 0.0));
    ends
}

pub(super) fn divide(
    valley: &Valley,
    start: DVec3,
    obstacles: &[Obstacle],
    sites: &[Site],
    commissions: &[Commission],
) -> Vec<Leg> {
    let course = &valley.route.course;
    let mut stops: Vec<Stop> = village_stops(valley, commissions).collect();
    stops.extend(
        sites.iter().skip(1).map(|site| Stop { along_m: site.along_m, minutes: detours::detour_min(valley, site) }),
    );
    let falls = obstacles.iter().filter(|it| it.kind == ObstacleKind::Fall);
    stops.extend(falls.map(|fall| Stop { along_m: fall.along_m[0], minutes: pace::FALL_MIN }));
    let travel_min = pace::travel_min(&valley.route);
    let ends = ends(valley, obstacles, sites);
    let minutes_at = |end: &End| {
        let stopped = stops.iter().filter(|stop| stop.along_m <= end.along_m && end.along_m > 0.0);
        travel_min[course.segment_at(end.along_m)] + stopped.map(|stop| stop.minutes).sum::<f64>()
    };
    let minutes: Vec<f64> = ends.iter().map(minutes_at).collect();

    let next_ends = |from: &usize| {
        let (from, minutes, ends) = (*from, &minutes, &ends);
        (from + 1..ends.len()).map(move |to| {
            let leg_min = minutes[to] - minutes[from];
            let cost = (leg_min - BEST_MIN).powi(2)
                + ends[to].cost
                + OUT_OF_RANGE_COST * f64::from(!LEG_MIN.contains(&leg_min));
            (to, cost as u64)
        })
    };
    let (path, _) = pathfinding::prelude::dijkstra(&0, next_ends, |end| *end == ends.len() - 1).unwrap_or_default();
    let stream = course.at(STREAM_M);
    let first_min =
        pace::walk_min(start, stream) + pace::walk_min(stream, course.points[0]) + pace::SPRING_MIN + pace::SEARCH_MIN;
    let first = Leg { to: "the spring".into(), along_m: 0.0, minutes: first_min as f32 };
    let leg = |[from, to]: &[usize; 2]| Leg {
        to: ends[*to].name.clone(),
        along_m: ends[*to].along_m,
        minutes: (minutes[*to] - minutes[*from]) as f32,
    };
    [first].into_iter().chain(path.array_windows().map(leg)).collect()
}
