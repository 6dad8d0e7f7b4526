//! Builds the distance field of water or roads: each sample's distance to the nearest edge, with the height of the
//! water or road there.

use super::distance_sample::{DistanceSample, LANES, Lanes, Samples};
use super::prepared_segment::{PreparedSegment, Run};
use super::segments::samples_between;
use super::steps;
use crate::water_changes::WaterChanges;
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_kernels::vectorised;
use thalweg_landforms::Land;
use thalweg_landforms::features::{Features, local_coordinates};
use thalweg_landforms::polylines::{Kind, Segment};

/// The reach of a polyline is how far beyond its edge it affects the ground. Pre-carving reaches a number of cells plus
/// a number of metres. The exact cut reaches a number of cells, but at least `CUT_REACH_M`.
const VALLEY_REACH_CELLS: f32 = 3.5;
const VALLEY_REACH_M: f32 = 6.0;
const ROAD_BED_REACH_CELLS: f32 = 2.5;
const ROAD_BED_REACH_M: f32 = 4.0;
const WATER_REACH_CELLS: f32 = 1.5;
const CUT_REACH_M: f32 = 6.0;
/// A river or road is ignored if the ratio of the cell width to its half width is larger than this. It is then too
/// narrow to show or to shape the ground.
const MAX_RIVER_RATIO: f32 = 64.0;
const MAX_ROAD_RATIO: f32 = 12.0;

/// Bays make a river's banks uneven. Their depth is up to `BAY_FRACTION` of the river's half width, and at most
/// `MAX_BAY_M`. They only ever widen the river.
const BAY_FRACTION: f32 = 0.45;
const MAX_BAY_M: f32 = 1.8;
/// The level whose cells are 64 m wide. On coarser levels an outfall would be far narrower than a cell, and its banks
/// would reach far from its mouth.
const COARSEST_OUTFALL_LEVEL: u8 = 8;
/// The wavelength in metres and the weight of each wave of the bays. The wavelengths have no small common multiple, and
/// the weights sum to ½.
const BAY_WAVES: [(f32, f32); 3] = [(17.3, 0.27), (7.1, 0.16), (2.9, 0.07)];

/// A river's speed, from 0 to 1, is `FLAT_SPEED` plus `SPEED_PER_SLOPE` for each unit of slope.
const FLAT_SPEED: f32 = 0.15;
const SPEED_PER_SLOPE: f32 = 2.5;
/// A lake's bed falls from the shore at least as steeply as `LAKE_SLOPE`, down to `LAKE_DEPTH_M`.
const LAKE_SLOPE: f32 = 0.15;
const LAKE_DEPTH_M: f32 = 2.0;

/// A polyline can reach full coverage if the ratio of the cell width to its half width is at most this. Narrower ones
/// are drawn fainter.
const FULL_COVERAGE_RATIO: f32 = 5.0;

/// Furrows are drawn along a crop field only on levels whose cells are no wider than this.
const FURROWED_CELL_M: f32 = 0.5;
const FURROWS_APART_M: f32 = 1.6;
const FURROW_FRACTION: f32 = 0.35;
/// The crop value that stands for bare soil.
const FALLOW: f32 = 0.01;
/// A negligible length that is still safe to divide by, and has a sign.
const EPSILON_M: f32 = 0.01;
/// If a segment spans no more columns than this, finding the part of each row that it reaches costs more than it saves.
const FEW_COLUMNS: usize = 32;

/// What a distance field is used for, which determines the polylines that it includes and their reach.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Pre-carving valleys before erosion, so that the exact cut has little left to do.
    Valleys,
    /// Pre-carving road beds before erosion.
    RoadBeds,
    /// The exact cut of rivers and lakes, after stitching.
    Water,
    /// The exact cut of roads and plots, after stitching. It also records the crops of fields.
    Roads,
    /// The height limits that roads and plots set on strokes.
    RoadLimits,
}

impl Purpose {
    fn default_reach_m(self, rect: Rect) -> f32 {
        let spacing_m = rect.spacing_m();
        match self {
            Self::Valleys => VALLEY_REACH_CELLS * spacing_m + VALLEY_REACH_M,
            Self::RoadBeds => ROAD_BED_REACH_CELLS * spacing_m + ROAD_BED_REACH_M,
            Self::Water => (WATER_REACH_CELLS * spacing_m).max(CUT_REACH_M),
            Self::Roads | Self::RoadLimits => spacing_m.max(CUT_REACH_M),
        }
    }
}

/// Returns one-dimensional noise from 0 to ½, which is nowhere constant for long.
#[inline(always)]
fn bay_noise(at_m: f32) -> f32 {
    let wave = |(length_m, weight): (f32, f32)| weight * smoothstep(0.0, 0.5, ((at_m / length_m).fract() - 0.5).abs());
    wave(BAY_WAVES[0]) + wave(BAY_WAVES[1]) + wave(BAY_WAVES[2])
}

/// The coordinates of the samples in a region's frame, with the bay noise of each column and row.
struct SampleGrid<'a> {
    xs: &'a [f32],
    zs: &'a [f32],
    /// This and `padded_column_bays` have padding at their end, for the lanes that lie beyond a row.
    padded_xs: Vec<f32>,
    padded_column_bays: Vec<f32>,
    row_bays: Vec<f32>,
}

impl<'a> SampleGrid<'a> {
    #[inline(always)]
    fn new(xs: &'a [f32], zs: &'a [f32], has_bays: bool) -> Self {
        let bays = |coordinates: &[f32]| -> Vec<f32> {
            coordinates.iter().map(|at| if has_bays { bay_noise(*at) } else { 0.0 }).collect()
        };
        let padded_xs = [xs, &[0.0; LANES]].concat();
        Self { xs, zs, padded_column_bays: bays(&padded_xs), padded_xs, row_bays: bays(zs) }
    }
}

pub struct DistanceField {
    pub(super) rect: Rect,
    pub(super) purpose: Purpose,
    /// How far beyond its edge a polyline has any effect.
    pub(super) reach_m: f32,
    samples: Samples,
}

impl DistanceField {
    /// Builds the field with the default reach for `purpose`. Returns `None` if no polyline comes near `rect`.
    pub fn new(land: Land, rect: Rect, purpose: Purpose) -> Option<Self> {
        Self::reaching(land, rect, purpose, purpose.default_reach_m(rect))
    }

    pub fn reaching(land: Land, rect: Rect, purpose: Purpose, reach_m: f32) -> Option<Self> {
        Self::build(land, rect, purpose, reach_m, WaterChanges::NONE)
    }

    /// Builds the field of the natural water that `changes` have left, and of their new courses.
    pub(super) fn of_water(land: Land, rect: Rect, changes: &WaterChanges) -> Option<Self> {
        Self::build(land, rect, Purpose::Water, Purpose::Water.default_reach_m(rect), changes)
    }

    /// Builds the field of the new courses alone.
    pub(super) fn of_courses(land: Land, rect: Rect, changes: &WaterChanges) -> Option<Self> {
        Self::of_water(Land { regions: &[], ..land }, rect, changes)
    }

    fn build(land: Land, rect: Rect, purpose: Purpose, reach_m: f32, changes: &WaterChanges) -> Option<Self> {
        vectorised!(land.simd, Self::new_inlined(land, rect, purpose, reach_m, changes))
    }

    /// Returns a field that has no water anywhere, until some is added with [`DistanceField::set`].
    pub fn dry(rect: Rect) -> Self {
        let mut dry = Self { rect, purpose: Purpose::Water, reach_m: CUT_REACH_M, samples: Samples::default() };
        dry.samples.allocate(rect.area());
        dry
    }

    /// Overwrites one sample's distance to the water's edge, water level, flow and coverage.
    pub fn set(&mut self, index: usize, near: DistanceSample) {
        let samples = &mut self.samples;
        samples.allocate_cut();
        samples.edge_m[index] = near.edge_m;
        samples.level_m[index] = near.level_m;
        [samples.flow[0][index], samples.flow[1][index]] = near.flow.into();
        samples.trace[index] = near.trace;
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> DistanceSample {
        self.samples.at(index)
    }

    pub fn edges_m(&self) -> &[f32] {
        &self.samples.edge_m
    }

    /// Yields the index and the values of each sample that is within reach of a polyline's edge, or of the flat ground
    /// beside that edge.
    pub(super) fn reached(&self) -> impl Iterator<Item = (usize, DistanceSample)> {
        let is_near = |plain_m: &f32| *plain_m < self.reach_m;
        let has_near = move |run: &Lanes| run.iter().fold(false, |any, plain_m| any | is_near(plain_m));
        let runs = self.samples.plain_m.as_chunks::<LANES>().0.iter().enumerate().filter(move |(_, run)| has_near(run));
        let indices = runs.flat_map(|(run, _)| run * LANES..(run + 1) * LANES);
        indices.filter(move |index| is_near(&self.samples.plain_m[*index])).map(|index| (index, self.at(index)))
    }

    #[inline(always)]
    fn new_inlined(land: Land, rect: Rect, purpose: Purpose, reach_m: f32, changes: &WaterChanges) -> Option<Self> {
        let water = matches!(purpose, Purpose::Valleys | Purpose::Water);
        let min_half_width_m =
            rect.spacing_m() / if water || purpose == Purpose::RoadLimits { MAX_RIVER_RATIO } else { MAX_ROAD_RATIO };
        let mut field = Self { rect, purpose, reach_m, samples: Samples::default() };
        // The courses come first, because a natural lake overwrites what has been added inside it.
        for course in changes.courses() {
            let [xs, zs] = local_coordinates(course.origin, rect);
            let grid = SampleGrid::new(&xs, &zs, true);
            for segment in course.segments().filter(|segment| segment.from.half_width_m >= min_half_width_m) {
                field.add(&segment, &grid);
            }
        }
        let mut parts = Vec::new();
        for features in land.features() {
            let polylines = &features.polylines;
            let [xs, zs] = local_coordinates(features.origin, rect);
            let low = Vec2::new(xs[0], zs[0]);
            let high = Vec2::new(xs[rect.width - 1], zs[rect.depth - 1]);
            let from = (low - reach_m - MAX_BAY_M).max(Vec2::ZERO);
            let to = (high + reach_m + MAX_BAY_M).min(features.extent_m);
            let grid = SampleGrid::new(&xs, &zs, purpose == Purpose::Water);
            let is_wanted = |kind: Kind| {
                kind.is_water() == water
                    && !(purpose == Purpose::Valleys && kind.is_cut_only())
                    && !(kind == Kind::Outfall && rect.level > COARSEST_OUTFALL_LEVEL)
            };
            let has_steps = polylines.has_beds() && purpose == Purpose::Water && rect.level <= steps::LAST_LEVEL;
            for mut segment in polylines.within(from, to, is_wanted) {
                let is_visible = segment.kind == Kind::Shore || segment.from.half_width_m >= min_half_width_m;
                if is_visible && (changes.is_empty() || !changes.has_dried(features, &segment)) {
                    if polylines.has_beds() && purpose == Purpose::Valleys {
                        [&mut segment.from, &mut segment.to]
                            .into_iter()
                            .for_each(|end| end.level_m += end.bed.incision_m());
                    }
                    parts.clear();
                    if has_steps {
                        steps::for_each_part(&segment, |part| parts.push(*part))
                    } else {
                        parts.push(segment)
                    }
                    for part in &parts {
                        field.add(part, &grid);
                    }
                }
            }
            if water {
                field.flood_lakes(features, changes, &xs, &zs);
            }
        }
        field.samples.finish();
        (!field.samples.is_empty()).then_some(field)
    }

    #[inline(always)]
    fn add(&mut self, segment: &Segment, grid: &SampleGrid) {
        let SampleGrid { xs, zs, .. } = *grid;
        let Segment { from, to, kind } = *segment;
        let spacing_m = self.rect.spacing_m();
        let is_precarve = matches!(self.purpose, Purpose::Valleys | Purpose::RoadBeds);
        let plain_m = if is_precarve { from.plain_m.max(to.plain_m) } else { 0.0 };
        let max_reach_m = from.half_width_m.max(to.half_width_m) + plain_m + self.reach_m + MAX_BAY_M;
        let low = from.at.min(to.at) - max_reach_m;
        let high = from.at.max(to.at) + max_reach_m;
        let columns = samples_between(xs, low.x, high.x);
        let rows = samples_between(zs, low.y, high.y);
        if columns.is_empty() || rows.is_empty() || (kind == Kind::Field && self.purpose != Purpose::Roads) {
            return;
        }
        self.samples.allocate(self.rect.area());
        let length_m = from.at.distance(to.at).max(EPSILON_M);
        let direction = (to.at - from.at) / length_m;

        let flow = if kind.is_river() {
            direction * (FLAT_SPEED + SPEED_PER_SLOPE * (from.level_m - to.level_m) / length_m).min(1.0)
        } else {
            Vec2::ZERO
        };
        let max_coverage = (from.half_width_m * FULL_COVERAGE_RATIO / spacing_m).min(1.0)
            * f32::from(!matches!(kind, Kind::Shore | Kind::Plot));

        let bay_m =
            if kind.is_river() && !is_precarve { (BAY_FRACTION * from.half_width_m).min(MAX_BAY_M) } else { 0.0 };
        let prepared = PreparedSegment {
            segment: *segment,
            direction,
            length_m,
            flow,
            max_coverage,
            bay_m,
            is_precarve,
            spacing_m,
            reach_m: self.reach_m,
        };
        let count = self.samples.edge_m.len();
        match kind {
            Kind::Field => self.samples.crop.resize(count, 0.0),
            Kind::Shore => self.samples.shore_m.resize(count, f32::MAX),
            _ if prepared.is_cut() => self.samples.allocate_cut(),
            _ => {}
        }
        let is_slanted = columns.len() > FEW_COLUMNS && (to.at.y - from.at.y).abs() > EPSILON_M;
        for row in rows {
            let reached = if is_slanted {
                // Only the part of the segment that comes within reach of this row matters.
                let x_at = |z: f32| lerp(from.at.x, to.at.x, ((z - from.at.y) / (to.at.y - from.at.y)).clamp(0.0, 1.0));
                let [one, other] = [x_at(zs[row] - max_reach_m), x_at(zs[row] + max_reach_m)];
                samples_between(
                    xs,
                    (one.min(other) - max_reach_m).max(low.x),
                    (one.max(other) + max_reach_m).min(high.x),
                )
            } else {
                columns.clone()
            };
            if kind == Kind::Field {
                self.rasterise_crop(&prepared, grid, row, reached);
                continue;
            }
            let mut column = reached.start;
            while column < reached.end {
                let lanes = |padded: &[f32]| -> Lanes { *padded[column..].first_chunk().unwrap_or(&[0.0; LANES]) };
                let mut bays = lanes(&grid.padded_column_bays);
                bays.iter_mut().for_each(|bay| *bay += grid.row_bays[row]);
                let (first, count) = (row * xs.len() + column, (reached.end - column) as i32);
                prepared.add_to(&mut self.samples, &Run { first, count, xs: lanes(&grid.padded_xs), z: zs[row], bays });
                column += LANES;
            }
        }
    }

    /// Writes a field's crop to the samples of one row that lie inside the field. A field's segment stores its crop in
    /// `level_m`.
    fn rasterise_crop(&mut self, prepared: &PreparedSegment, grid: &SampleGrid, row: usize, columns: Range<usize>) {
        let PreparedSegment { segment: Segment { from, .. }, direction, length_m, spacing_m, .. } = *prepared;
        for column in columns {
            let offset = Vec2::new(grid.xs[column], grid.zs[row]) - from.at;
            if (0.0..length_m).contains(&offset.dot(direction)) && offset.perp_dot(direction).abs() < from.half_width_m
            {
                let furrow = spacing_m <= FURROWED_CELL_M
                    && (offset.perp_dot(direction) / FURROWS_APART_M).rem_euclid(1.0) < FURROW_FRACTION;
                let index = row * grid.xs.len() + column;
                self.samples.crop[index] = if furrow { FALLOW } else { from.level_m };
            }
        }
    }

    /// Marks the samples inside natural lakes as water, unless `changes` have drained them.
    fn flood_lakes(&mut self, features: &Features, changes: &WaterChanges, xs: &[f32], zs: &[f32]) {
        for rings in features.polylines.lakes() {
            let shore = features.polylines.points_of(&rings[0])[0];
            if !changes.has_drained(features.to_world(shore.at), shore.level_m) {
                features.polylines.for_each_inside(rings, xs, zs, |index| {
                    self.flood(index, shore.level_m);
                });
            }
        }
    }

    fn flood(&mut self, index: usize, level_m: f32) {
        let samples = &mut self.samples;
        samples.allocate(self.rect.area());
        if samples.depth_m.is_empty() {
            samples.depth_m = vec![0.0; samples.edge_m.len()];
        }
        let shore_m = samples.shore_m.get_mut(index).map_or(f32::MAX, |shore_m| std::mem::replace(shore_m, f32::MAX));
        let inward_m = shore_m.min(self.reach_m) + EPSILON_M;
        samples.edge_m[index] = samples.edge_m[index].min(-inward_m);
        samples.plain_m[index] = samples.edge_m[index];
        samples.depth_m[index] = samples.depth_m[index].max((LAKE_SLOPE * inward_m).min(LAKE_DEPTH_M));
        samples.level_m[index] = level_m;
        samples.weight[index] = 1.0;
        let [flow_x, flow_z] = &mut samples.flow;
        for value in [flow_x, flow_z, &mut samples.trace].into_iter().filter_map(|values| values.get_mut(index)) {
            *value = 0.0;
        }
    }
}
