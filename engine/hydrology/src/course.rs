//! Turns a path of cells into the smooth centre lines of new rivers, with their widths.

use crate::natural::{Natural, Station};
use crate::ponds::Step;
use glam::DVec2;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_landforms::polylines::{Kind, Point};
use thalweg_stages::water_changes::cells::{CELL_M, bounds_of, grown, position};
use thalweg_stages::water_changes::{Course, Outflow};

pub const MIN_HALF_WIDTH_M: f32 = 0.5;
const MAX_HALF_WIDTH_M: f32 = 40.0;
/// A course reaches this many cells into a lake at either end, so that no bar is left between the two.
const INTO_LAKE_CELLS: usize = 3;
/// A position is averaged over this many cells to either side, and one more for each `SMOOTHING_PER_M` of half width.
const SMOOTHING_CELLS: usize = 3;
const SMOOTHING_PER_M: f32 = 4.0;
/// One cell in this many becomes a point.
const STRIDE: usize = 2;
/// Fast water needs less room. Maps the slope, measured over `SLOPE_POINTS` to either side, to how far the width
/// shrinks towards `STEEP_WIDTH` of itself.
const STEEP: Ramp = Ramp(0.02, 0.3);
const SLOPE_POINTS: usize = 4;
const STEEP_WIDTH: f32 = 0.6;
/// A course that seeps away narrows to nothing over this many points.
const SEEPING_POINTS: usize = 15;
/// A course is narrowed until its edge is this far from any house plot, which is the reach of its banks.
const HOUSE_CLEARANCE_M: f64 = 6.0;
/// The half width changes by at most this much for each metre of length.
const MAX_FLARE: f32 = 0.3;

/// The half width of a river with a flow in cubic metres a second. Widths grow with the square root of the flow
/// (Leopold and Maddock, 1953).
pub fn half_width_m(flow_m3_s: f64) -> f32 {
    (2.0 * flow_m3_s.sqrt() as f32).max(MIN_HALF_WIDTH_M)
}

/// A course before its widths are fitted.
pub struct Line {
    pub stations: Vec<Station>,
    pub outflow: Outflow,
}

/// Returns a line for each stretch of `path` that lies outside its ponds. `lead` is put before the path, unless a pond
/// has risen over it. `outflow` is what the path ends in.
pub fn lines(lead: &[Station], path: &[Step], half_width_m: f32, outflow: Outflow) -> Vec<Line> {
    let half_width_m = half_width_m.clamp(MIN_HALF_WIDTH_M, MAX_HALF_WIDTH_M);
    let is_near_land = |index: usize| {
        let around = index.saturating_sub(INTO_LAKE_CELLS)..(index + INTO_LAKE_CELLS + 1).min(path.len());
        path[around].iter().any(|step| !step.is_in_pond)
    };
    let lead = if lead.first().is_some_and(|first| first.level_m > path[0].level_m || !path[0].is_in_pond) {
        lead
    } else {
        &[]
    };
    let is_drawn = |index: &usize| is_near_land(*index) || (!lead.is_empty() && *index < INTO_LAKE_CELLS);
    let drawn: Vec<usize> = (0..path.len()).filter(is_drawn).collect();
    let line = |indices: &[usize]| {
        let (first, last) = (indices[0], indices[indices.len() - 1]);
        let mut stations = if first == 0 { lead.to_vec() } else { Vec::new() };
        stations.iter_mut().for_each(|station| station.half_width_m = half_width_m);
        // Water that drops into a trench cuts back into its own bed, and so falls before it reaches the trench's side.
        stations.iter_mut().skip(1).for_each(|station| station.level_m = path[0].level_m);
        stations.extend(smoothed(&path[first..=last], half_width_m));
        for index in (1..stations.len()).rev() {
            stations[index - 1].level_m = stations[index - 1].level_m.max(stations[index].level_m);
        }
        Line { stations, outflow: if path[last].is_in_pond { Outflow::Lake } else { outflow } }
    };
    drawn.chunk_by(|one, next| one + 1 == *next).map(line).collect()
}

fn smoothed(steps: &[Step], half_width_m: f32) -> impl Iterator<Item = Station> {
    let last = steps.len() - 1;
    let radius = SMOOTHING_CELLS + (half_width_m / SMOOTHING_PER_M) as usize;
    (0..last).step_by(STRIDE).chain([last]).map(move |index| {
        let radius = radius.min(index).min(last - index);
        let weight = |other: usize| (radius + 1 - other.abs_diff(index)) as f64;
        let offset = |other: usize| (steps[other].cell - steps[index].cell).as_dvec2() * weight(other);
        let mean = (index - radius..=index + radius).map(offset).sum::<DVec2>() / ((radius + 1) * (radius + 1)) as f64;
        Station { at: position(steps[index].cell) + mean * CELL_M, level_m: steps[index].level_m, half_width_m }
    })
}

impl Line {
    /// Adds a last station at the position and the level of `to`, unless that would be a step up.
    pub fn extend_to(&mut self, to: Station) {
        let last = self.stations[self.stations.len() - 1];
        self.stations.push(Station { at: to.at, level_m: to.level_m.min(last.level_m), ..last });
    }

    /// Lets the line begin at the least width. [`Line::fit_widths`] then widens it gradually.
    pub fn narrow_source(&mut self) {
        self.stations[0].half_width_m = MIN_HALF_WIDTH_M;
    }

    /// Narrows the line where it is steep, where it passes houses, and where it seeps away.
    pub fn fit_widths(&mut self, natural: &mut Natural) {
        let stations = &mut self.stations;
        let last = stations.len() - 1;
        for index in 0..=last {
            let [above, below] =
                [index.saturating_sub(SLOPE_POINTS), last.min(index + SLOPE_POINTS)].map(|at| stations[at]);
            let slope = (above.level_m - below.level_m) / (above.at.distance(below.at) as f32).max(1.0);
            let station = &mut stations[index];
            let mut half_width_m = station.half_width_m * lerp(1.0, STEEP_WIDTH, STEEP.at(slope));
            if self.outflow == Outflow::Ground {
                half_width_m *= ((last - index) as f32 / SEEPING_POINTS as f32).min(1.0);
            }
            let around = grown([station.at; 2], f64::from(half_width_m) + HOUSE_CLEARANCE_M);
            for plot in natural.segments(around, |kind| kind == Kind::Plot) {
                let room_m = plot.distance_m(station.at) - f64::from(plot.half_width_m()) - HOUSE_CLEARANCE_M;
                half_width_m = half_width_m.min(room_m as f32);
            }
            station.half_width_m = half_width_m.max(MIN_HALF_WIDTH_M);
        }
        let pairs = (1..=last).map(|index| (index - 1, index));
        for (from, to) in pairs.clone().chain(pairs.rev().map(|(from, to)| (to, from))) {
            let widest_m = stations[from].half_width_m + MAX_FLARE * stations[from].at.distance(stations[to].at) as f32;
            stations[to].half_width_m = stations[to].half_width_m.min(widest_m);
        }
    }

    /// Returns `None` if the line has no length. `source` is where its route begins.
    pub fn into_course(mut self, source: DVec2) -> Option<Course> {
        self.stations.dedup_by(|next, previous| next.at == previous.at && next.level_m == previous.level_m);
        let margin_m = 2.0 * f64::from(MAX_HALF_WIDTH_M);
        let origin = (bounds_of(self.stations.iter().map(|station| station.at))[0] - margin_m).floor();
        let point =
            |station: &Station| Point::new((station.at - origin).as_vec2(), station.level_m, station.half_width_m, 0.0);
        (self.stations.len() > 1).then(|| Course {
            origin,
            source,
            points: self.stations.iter().map(point).collect(),
            outflow: self.outflow,
        })
    }
}
