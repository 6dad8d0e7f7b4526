//! Turns the tree of stations into smooth polylines, each from a spring or a lake to the water that the river joins.

use super::stations::{Location, MAX_FILL_M, Station};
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

/// A stream with fewer stations than this gets no polyline, unless it drains a lake.
const MIN_STATIONS: usize = 6;
/// A polyline extends into a lake by this many stations, to end well inside the lake's smoothed shoreline.
const LAKE_STATIONS: usize = 3;
/// The iterations of Laplacian smoothing on a polyline, which removes the grid's staircase pattern.
const SMOOTHING_ITERATIONS: usize = 2;
/// After smoothing, a polyline's corners are cut until its points are about this far apart, but at most `MAX_CUTS`
/// times.
const STEP_M: f32 = 16.0;
const MAX_CUTS: usize = 2;
/// The wavelength, in DEM cells, of the noise that bends a river within its stations' slack.
const BEND_CELLS: f32 = 7.0;
const BEND_OCTAVES: u32 = 3;
/// Multiplies the noise, so that its typical values use all of the slack.
const BEND_GAIN: f32 = 2.5;
/// Waterfalls are added only if the DEM's cells are at least this wide. A finer DEM shows its own waterfalls.
const MIN_CELL_FOR_FALLS_M: f32 = 10.0;
/// A river's width at its spring, as a fraction of its full width.
const SPRING_WIDTH: f32 = 0.4;
/// The width of flat ground beside the water.
const BANK_M: f32 = 1.0;
/// The max height of a river's water above the DEM. Smoothing, pools and a lake's water level at its outlet can all
/// move water out over lower ground.
const MAX_ABOVE_DEM_M: f32 = MAX_FILL_M + 3.0;

pub fn add(stations: &[Station], source: &Source, mut rng: Rng, simd: SimdLevel, features: &mut Features) {
    let cell_m = source.max_cell_m();
    let bends = Fractal::perlin(rng.named("bends"), BEND_CELLS * cell_m.max(STEP_M), BEND_OCTAVES);
    let donors = main_donors(stations);
    // For each station, the position of its point after smoothing, once its river has been added.
    let mut final_positions: Vec<Option<Vec2>> = vec![None; stations.len()];
    for (last, station) in stations.iter().enumerate().filter(|(_, station)| !station.location.is_still()) {
        let Some(mouth) = station
            .receiver
            .filter(|receiver| stations[*receiver].location.is_still() || donors[*receiver] != Some(last))
        else {
            continue;
        };
        let Some(path) = path(stations, &donors, last, mouth) else { continue };
        let mut points = points(stations, &path, features, bends, simd);
        let kind = match stations[mouth].location {
            Location::Sea => Kind::RiverToSea,
            Location::Lake => Kind::RiverToLake,
            Location::Map | Location::OffMap => {
                let near = final_positions[mouth].and_then(|at| features.polylines.nearest(at, STEP_M, Kind::is_river));
                let Some((junction, _)) = near else { continue };
                join(&mut points, junction);
                Kind::RiverToRiver
            }
        };
        (0..SMOOTHING_ITERATIONS).for_each(|_| smooth(&mut points));
        let has_spring = !stations[path[0]].location.is_still();
        if !has_spring && points[0].level_m != stations[path[0]].level_m {
            continue;
        }
        points[0].half_width_m *= if has_spring { SPRING_WIDTH } else { 1.0 };
        for (station, point) in path.iter().zip(&points).filter(|(station, _)| **station != mouth) {
            final_positions[*station] = Some(point.at);
        }
        let length_m: f32 = points.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum();
        for _ in 0..MAX_CUTS {
            if length_m > STEP_M * points.len() as f32 {
                points = cut_corners(&points, false, Point::mix);
            }
        }
        if cell_m >= MIN_CELL_FOR_FALLS_M {
            points = with_falls(&points, &mut rng);
        }
        clamp_to_dem(&mut points, source, features);
        features.polylines.add(kind, 0, &points);
    }
}

/// Lowers the points that stand too far above the DEM, and any points downstream that would then lie uphill of them. A
/// point in a lake does not count as too high.
fn clamp_to_dem(points: &mut [Point], source: &Source, features: &Features) {
    let mouth_m = points[points.len() - 1].level_m;
    let mut highest_m = f32::MAX;
    for point in points {
        // On a steep slope the nearest sample and the interpolated height differ by metres, and the limit holds for both.
        let at = features.to_world(point.at);
        let dem_m = source.height_at(at).unwrap_or(f32::MAX).min(source.interpolated_height_at(at));
        if point.level_m - dem_m > MAX_ABOVE_DEM_M && features.polylines.lake_at(point.at).is_none() {
            highest_m = highest_m.min(dem_m + MAX_ABOVE_DEM_M);
        }
        point.level_m = point.level_m.min(highest_m).max(mouth_m);
    }
}

/// Returns, for each station, the donor with the largest catchment.
fn main_donors(stations: &[Station]) -> Vec<Option<usize>> {
    let mut donors = vec![None::<usize>; stations.len()];
    for (index, station) in stations.iter().enumerate() {
        let is_larger = |other: usize| station.catchment_km2 > stations[other].catchment_km2;
        if let Some(receiver) = station.receiver.filter(|receiver| donors[*receiver].is_none_or(is_larger)) {
            donors[receiver] = Some(index);
        }
    }
    donors
}

/// Returns the stations of the river that runs from `last` into `mouth`, from its source down. Returns `None` if the
/// river is too short, or comes from a lake that is no higher than its mouth.
fn path(stations: &[Station], donors: &[Option<usize>], last: usize, mouth: usize) -> Option<Vec<usize>> {
    let is_lake = |index: &usize| stations[*index].location == Location::Lake;
    let upstream_order = |first: usize| std::iter::successors(Some(first), |index| donors[*index]);
    let mut path: Vec<usize> = upstream_order(last).take_while(|index| !is_lake(index)).collect();
    match donors[path[path.len() - 1]] {
        Some(lake) if stations[lake].level_m > stations[mouth].level_m => {
            path.extend(upstream_order(lake).take_while(is_lake).take(LAKE_STATIONS));
        }
        None if path.len() >= MIN_STATIONS => {}
        _ => return None,
    }
    path.reverse();
    path.push(mouth);
    let downward = std::iter::successors(stations[mouth].receiver, |index| stations[*index].receiver);
    path.extend(downward.take_while(|index| is_lake(&mouth) && is_lake(index)).take(LAKE_STATIONS - 1));
    Some(path)
}

/// Returns one river point for each station of `path`.
fn points(stations: &[Station], path: &[usize], features: &Features, bends: Fractal, simd: SimdLevel) -> Vec<Point> {
    let positions = || path.iter().map(|index| features.to_local(stations[*index].at));
    let straight = Points::new(features.origin, positions());
    let [east, south] = [1, 2].map(|axis| Fractal { rng: bends.rng.with(axis), ..bends }.at(simd, &straight));
    let on_land = || path.iter().map(|index| &stations[*index]).filter(|station| !station.location.is_still());
    let min_km2 = on_land().next().map_or(0.0, |station| station.catchment_km2);
    let max_km2 = on_land().next_back().map_or(0.0, |station| station.catchment_km2).max(min_km2);
    let point = |(number, at): (usize, Vec2)| {
        let station = &stations[path[number]];
        let bend = (Vec2::new(east[number], south[number]) * BEND_GAIN).clamp_length_max(1.0);
        // A lake's shore lies between two stations, so the station next to a lake takes the lake's water level too.
        let nearby = path[number.saturating_sub(1)..].iter().take(3).map(|index| &stations[*index]);
        let lake = nearby.filter(|_| !station.location.is_still()).find(|other| other.location == Location::Lake);
        Point::new(
            at + bend * station.slack_m,
            lake.unwrap_or(station).level_m,
            half_width_m(station.catchment_km2.clamp(min_km2, max_km2)),
            BANK_M,
        )
    };
    positions().enumerate().map(point).collect()
}

/// Ends a tributary on the centreline of its main stream, at the main stream's water level but with its own width.
fn join(points: &mut [Point], junction: Point) {
    let last = points.len() - 1;
    points[last] = Point { at: junction.at, level_m: junction.level_m, ..points[last - 1] };
    let is_in_it = |point: &Point| point.at.distance(junction.at) < junction.half_width_m + point.half_width_m;
    points[1..].iter_mut().rev().take_while(|point| is_in_it(point)).for_each(|point| point.level_m = junction.level_m);
    points.iter_mut().for_each(|point| point.level_m = point.level_m.max(junction.level_m));
}

fn smooth(points: &mut [Point]) {
    let before = points.to_vec();
    for (point, near) in points[1..].iter_mut().zip(before.windows(3)) {
        point.at = 0.5 * point.at + 0.25 * (near[0].at + near[2].at);
    }
}
