//! Visits the samples around each segment of water that has a shaped bed.

use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{at_least, lerp};
use thalweg_landforms::Land;
use thalweg_landforms::features::local_coordinates;
use thalweg_landforms::polylines::{Kind, Segment};

/// The x of each column and the z of each row, in a region's frame.
pub(super) type Axes = [Vec<f32>; 2];

/// Where a sample lies relative to a segment.
#[derive(Clone, Copy)]
pub(super) struct Offset {
    /// The fraction along the segment of its nearest point, and the segment's half width there.
    pub fraction: f32,
    pub half_width_m: f32,
    pub distance_m: f32,
    /// 1 on the right of the segment, and −1 on its left.
    pub side: f32,
    /// The distance downstream from the segment's start, and how far that lies beyond either end.
    pub along_m: f32,
    pub overshoot_m: f32,
}

impl Offset {
    #[inline(always)]
    pub fn is_within(self, reach_m: f32) -> bool {
        self.distance_m < self.half_width_m + reach_m
    }

    #[inline(always)]
    pub fn edge_m(self) -> f32 {
        self.distance_m - self.half_width_m
    }
}

/// The columns or rows whose evenly ascending `coordinates` lie from `low` to `high`.
#[inline(always)]
pub(crate) fn samples_between(coordinates: &[f32], low: f32, high: f32) -> Range<usize> {
    count_below(coordinates, low, |at| at < low)..count_below(coordinates, high, |at| at <= high)
}

/// Gives the same result as a binary search, by correcting a guess that rounding may have put off.
#[inline(always)]
fn count_below(coordinates: &[f32], bound: f32, is_below: impl Fn(f32) -> bool) -> usize {
    let [first, .., last] = *coordinates else { return coordinates.partition_point(|at| is_below(*at)) };
    let guess = (bound - first) * ((coordinates.len() - 1) as i32 as f32 / (last - first)) + 1.0;
    let mut count = ((guess as i32).max(0) as usize).min(coordinates.len());
    while count > 0 && !is_below(coordinates[count - 1]) {
        count -= 1;
    }
    while count < coordinates.len() && is_below(coordinates[count]) {
        count += 1;
    }
    count
}

/// Calls `visit` for each segment within `reach_m` of `rect` whose bed is not plain.
pub(super) fn shaped_segments(land: Land, rect: Rect, reach_m: f32, mut visit: impl FnMut(&Segment, &Axes)) {
    for features in land.features().filter(|features| features.polylines.has_beds()) {
        let [low, high] = rect.bounds().map(|at| features.to_local(at));
        let mut axes = None;
        for segment in features.polylines.within(
            (low - reach_m).max(Vec2::ZERO),
            (high + reach_m).min(features.extent_m),
            Kind::is_water,
        ) {
            if !(segment.from.bed.is_plain() && segment.to.bed.is_plain()) {
                visit(&segment, axes.get_or_insert_with(|| local_coordinates(features.origin, rect)));
            }
        }
    }
}

/// The samples around one segment.
pub(super) struct Surroundings<'a> {
    segment: Segment,
    axes: &'a Axes,
    length_m: f32,
    direction: Vec2,
    /// The box of the samples that may be within reach of the segment's edge.
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl<'a> Surroundings<'a> {
    #[inline(always)]
    pub fn new(segment: &Segment, axes: &'a Axes, reach_m: f32) -> Self {
        let Segment { from, to, .. } = segment;
        let margin_m = from.half_width_m.max(to.half_width_m) + reach_m;
        let [low, high] = [from.at.min(to.at) - margin_m, from.at.max(to.at) + margin_m];
        let columns = samples_between(&axes[0], low.x, high.x);
        let rows = if columns.is_empty() { 0..0 } else { samples_between(&axes[1], low.y, high.y) };
        let length_m = from.at.distance(to.at).max(0.01);
        Self { segment: *segment, axes, length_m, direction: (to.at - from.at) / length_m, columns, rows }
    }

    #[inline(always)]
    pub fn index(&self, column: usize, row: usize) -> usize {
        row * self.axes[0].len() + column
    }

    #[inline(always)]
    pub fn offset(&self, at: Vec2) -> Offset {
        let Self { segment: Segment { from, to, .. }, length_m, direction, .. } = *self;
        let offset = at - from.at;
        let [along_m, across_m] = [offset.dot(direction), direction.perp_dot(offset)];
        let overshoot_m = at_least(at_least(-along_m, along_m - length_m), 0.0);
        let fraction = (along_m / length_m).clamp(0.0, 1.0);
        let half_width_m = lerp(from.half_width_m, to.half_width_m, fraction);
        let distance_m = (across_m * across_m + overshoot_m * overshoot_m).sqrt();
        Offset { fraction, half_width_m, distance_m, side: 1f32.copysign(across_m), along_m, overshoot_m }
    }
}

/// Calls `visit` with the index of each sample within `reach_m` of a segment's edge.
#[inline(always)]
pub(super) fn for_each_sample(segment: &Segment, axes: &Axes, reach_m: f32, mut visit: impl FnMut(usize, Offset)) {
    let around = Surroundings::new(segment, axes, reach_m);
    for row in around.rows.clone() {
        for column in around.columns.clone() {
            let offset = around.offset(Vec2::new(axes[0][column], axes[1][row]));
            if offset.is_within(reach_m) {
                visit(around.index(column, row), offset);
            }
        }
    }
}
