//! Turns the tree of stations into smooth lines, each from a spring or a lake to the water that it joins.

use super::stations::{MOST_FILL_M, Site, Station};
use crate::dem::pyramid::Source;
use crate::features::Features;
use crate::mainlands::half_width_m;
use crate::polylines::{Kind, Point};
use crate::waters::meanders::with_falls;
use glam::Vec2;
use thalweg_kernels::math::cut_corners;
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Shorter streams are not drawn, unless they drain a lake.
const FEWEST_STATIONS: usize = 6;
/// A line reaches into a lake by this many stations, to be well inside its rounded shore.
const INTO_LAKES: usize = 3;
/// Rounds in which each point is drawn towards its neighbours, which takes the grid's steps out of the line.
const EASING_ROUNDS: usize = 2;
/// Its corners are then cut until its points are about this near, but no more often than this.
const STEP_M: f32 = 16.0;
const MOST_CUTS: usize = 2;
/// The bends that it may take within its slack: their length in cells, and their octaves.
const BEND_CELLS: f32 = 7.0;
const BEND_OCTAVES: u32 = 3;
/// Makes the noise's usual values fill the slack.
const BEND_GAIN: f32 = 2.5;
/// A finer map than this shows its own falls.
const FALLS_FROM_M: f32 = 10.0;
const SPRING_WIDTH: f32 = 0.4;
/// The ground is held level this far beside the water.
const BANK_M: f32 = 1.0;
/// Smoothing, pools and a lake's level at its outlet all move water out over lower ground. It stays within this of the survey.
const HIGHEST_OVER_SURVEY_M: f32 = MOST_FILL_M + 3.0;

pub fn lay(stations: &[Station], source: &Source, mut rng: Rng, simd: SimdLevel, features: &mut Features) {
    let cell_m = source.coarsest_m();
    let bends = Fractal::perlin(rng.named("bends"), BEND_CELLS * cell_m.max(STEP_M), BEND_OCTAVES);
    let donors = main_donors(stations);
    // Where the river through each station has come to lie.
    let mut laid: Vec<Option<Vec2>> = vec![None; stations.len()];
    for (last, station) in stations.iter().enumerate().filter(|(_, station)| !station.site.is_still()) {
        let Some(mouth) =
            station.below.filter(|below| stations[*below].site.is_still() || donors[*below] != Some(last))
        else {
            continue;
        };
        let Some(path) = path(stations, &donors, last, mouth) else { continue };
        let mut points = points(stations, &path, features, bends, simd);
        let kind = match stations[mouth].site {
            Site::Sea => Kind::RiverToSea,
            Site::Lake => Kind::RiverToLake,
            Site::Map | Site::Beyond => {
                let near = laid[mouth].and_then(|at| features.polylines.nearest(at, STEP_M, Kind::is_river));
                let Some((junction, _)) = near else { continue };
                join(&mut points, junction);
                Kind::RiverToRiver
            }
        };
        (0..EASING_ROUNDS).for_each(|_| ease(&mut points));
        let has_spring = !stations[path[0]].site.is_still();
        if !has_spring && points[0].level_m != stations[path[0]].level_m {
            continue;
        }
        points[0].half_width_m *= if has_spring { SPRING_WIDTH } else { 1.0 };
        for (station, point) in path.iter().zip(&points).filter(|(station, _)| **station != mouth) {
            laid[*station] = Some(point.at);
        }
        let length_m: f32 = points.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum();
        for _ in 0..MOST_CUTS {
            if length_m > STEP_M * points.len() as f32 {
                points = cut_corners(&points, false, Point::mix);
            }
        }
        if cell_m >= FALLS_FROM_M {
            points = with_falls(&points, &mut rng);
        }
        keep_to_survey(&mut points, source, features);
        features.polylines.add(kind, 0, &points);
    }
}

/// Lowers the points that stand too high, and those below them that would then lie uphill. Those in lakes keep their level.
fn keep_to_survey(points: &mut [Point], source: &Source, features: &Features) {
    let mouth_m = points[points.len() - 1].level_m;
    let mut highest_m = f32::MAX;
    for point in points {
        let surveyed_m = source.height_at(features.to_world(point.at)).unwrap_or(f32::MAX);
        if point.level_m - surveyed_m > HIGHEST_OVER_SURVEY_M && features.polylines.lake_at(point.at).is_none() {
            highest_m = highest_m.min(surveyed_m + HIGHEST_OVER_SURVEY_M);
        }
        point.level_m = point.level_m.min(highest_m).max(mouth_m);
    }
}

/// For each station, the largest that runs into it.
fn main_donors(stations: &[Station]) -> Vec<Option<usize>> {
    let mut donors = vec![None::<usize>; stations.len()];
    for (index, station) in stations.iter().enumerate() {
        let is_larger = |other: usize| station.catchment_km2 > stations[other].catchment_km2;
        if let Some(below) = station.below.filter(|below| donors[*below].is_none_or(is_larger)) {
            donors[below] = Some(index);
        }
    }
    donors
}

/// The stations of the river that runs from `last` into `mouth`, from its source down, unless it is not worth a line.
fn path(stations: &[Station], donors: &[Option<usize>], last: usize, mouth: usize) -> Option<Vec<usize>> {
    let is_lake = |index: &usize| stations[*index].site == Site::Lake;
    let upward = |first: usize| std::iter::successors(Some(first), |index| donors[*index]);
    let mut path: Vec<usize> = upward(last).take_while(|index| !is_lake(index)).collect();
    match donors[path[path.len() - 1]] {
        Some(lake) if stations[lake].level_m > stations[mouth].level_m => {
            path.extend(upward(lake).take_while(is_lake).take(INTO_LAKES));
        }
        None if path.len() >= FEWEST_STATIONS => {}
        _ => return None,
    }
    path.reverse();
    path.push(mouth);
    let downward = std::iter::successors(stations[mouth].below, |index| stations[*index].below);
    path.extend(downward.take_while(|index| is_lake(&mouth) && is_lake(index)).take(INTO_LAKES - 1));
    Some(path)
}

/// One for each station.
fn points(stations: &[Station], path: &[usize], features: &Features, bends: Fractal, simd: SimdLevel) -> Vec<Point> {
    let places = || path.iter().map(|index| features.to_frame(stations[*index].at));
    let straight = Points::new(features.origin, places());
    let [east, south] = [1, 2].map(|axis| Fractal { rng: bends.rng.with(axis), ..bends }.at(simd, &straight));
    let on_land = || path.iter().map(|index| &stations[*index]).filter(|station| !station.site.is_still());
    let least_km2 = on_land().next().map_or(0.0, |station| station.catchment_km2);
    let most_km2 = on_land().next_back().map_or(0.0, |station| station.catchment_km2).max(least_km2);
    let point = |(number, at): (usize, Vec2)| {
        let station = &stations[path[number]];
        let bend = (Vec2::new(east[number], south[number]) * BEND_GAIN).clamp_length_max(1.0);
        // A lake is level right to its shore, which lies between two stations.
        let beside = path[number.saturating_sub(1)..].iter().take(3).map(|index| &stations[*index]);
        let lake = beside.filter(|_| !station.site.is_still()).find(|other| other.site == Site::Lake);
        Point {
            at: at + bend * station.slack_m,
            level_m: lake.unwrap_or(station).level_m,
            half_width_m: half_width_m(station.catchment_km2.clamp(least_km2, most_km2)),
            plain_m: BANK_M,
        }
    };
    places().enumerate().map(point).collect()
}

/// Ends a tributary on the middle of its main stream, at that one's level, and with its own width.
fn join(points: &mut [Point], junction: Point) {
    let last = points.len() - 1;
    points[last] = Point { at: junction.at, level_m: junction.level_m, ..points[last - 1] };
    let is_in_it = |point: &Point| point.at.distance(junction.at) < junction.half_width_m + point.half_width_m;
    points[1..].iter_mut().rev().take_while(|point| is_in_it(point)).for_each(|point| point.level_m = junction.level_m);
    points.iter_mut().for_each(|point| point.level_m = point.level_m.max(junction.level_m));
}

fn ease(points: &mut [Point]) {
    let before = points.to_vec();
    for (point, near) in points[1..].iter_mut().zip(before.windows(3)) {
        point.at = 0.5 * point.at + 0.25 * (near[0].at + near[2].at);
    }
}
