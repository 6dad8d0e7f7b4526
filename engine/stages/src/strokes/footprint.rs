//! A stroke's footprint on one LOD level: which samples it affects, how strongly, and which level's stamp it reads.

use glam::{DVec2, Vec2};
use thalweg_edits::{Brush, Edits, Stroke, bounds, strokes_in};
use thalweg_kernels::grid::{PADDED, ROOT_LEVEL, Rect, spacing_m};
use thalweg_kernels::math::{Ramp, along_segment, at_least};

/// The falloff of rain, by the distance in radii. It reaches past the radius, because the fans of sediment lie there.
const RAIN_FADE: Ramp = Ramp(4.0 / 3.0, 0.9);
/// The falloff of every brush but raise and rain, by the distance in radii. The brush has its full strength within the
/// second value.
const PLATEAU: Ramp = Ramp(1.0, 0.6);
/// A stroke whose radius is smaller than this many cells would have under a thousandth of its effect, and is skipped.
const MIN_RADIUS_CELLS: f64 = 1.0 / 32.0;
/// The number of samples that a stamp extends beyond its stroke, for the cubic spline that resamples it.
const STAMP_MARGIN: usize = 3;

// The ranges of stroke radius, in cells, for which a level makes a stamp of its own. A finer level reads the finest
// stamp that exists.
/// The minimum, the maximum, and the maximum for wide strokes. The cost of rain grows with the square of the maximum.
/// Strokes of `WIDE_RAIN_M` or more are rare, so they can afford the larger one.
const RAIN_CELLS: [f64; 3] = [2.0, 48.0, 64.0];
const WIDE_RAIN_M: f64 = 128.0;
const SMOOTHING_CELLS: [f64; 2] = [1.0, 8.0];

/// A stroke together with the LOD level on which it is applied.
#[derive(Clone, Copy)]
pub struct Footprint<'a> {
    pub stroke: &'a Stroke,
    level: u8,
    /// The stroke's radius, but at least one cell. A smaller stroke would show as a spike or not at all.
    radius_m: f64,
}

pub fn is_visible_on(stroke: &Stroke, level: u8) -> bool {
    stroke.brush() != Brush::Spring && stroke.radius_m() >= MIN_RADIUS_CELLS * spacing_m(level)
}

/// Yields the strokes that affect `rect` or whose stamps reach into it, in order, each with its index in the list.
pub fn footprints(edits: &Edits, rect: Rect) -> impl Iterator<Item = (usize, Footprint<'_>)> {
    let near = strokes_in(edits, rect.grown(STAMP_MARGIN + 1).bounds());
    let all = near.filter(move |(_, stroke)| is_visible_on(stroke, rect.level));
    all.map(move |(stroke_index, stroke)| (stroke_index, Footprint::new(stroke, rect.level)))
}

impl<'a> Footprint<'a> {
    #[inline]
    pub fn new(stroke: &'a Stroke, level: u8) -> Self {
        Self { stroke, level, radius_m: stroke.radius_m().max(spacing_m(level)) }
    }

    pub fn radius_cells(&self) -> f32 {
        (self.stroke.radius_m() / spacing_m(self.level)) as f32
    }

    /// The samples that the stroke may change.
    #[inline]
    pub fn rect(&self) -> Rect {
        let radii = if self.stroke.brush() == Brush::Rain { f64::from(RAIN_FADE.0) } else { 1.0 };
        let [low, high] = bounds(self.stroke, radii * self.radius_m).map(|corner| corner / spacing_m(self.level));
        let first = low.ceil().as_i64vec2();
        let count = high.floor().as_i64vec2() - first + 1;
        Rect { level: self.level, x: first.x, z: first.y, width: count.x as usize, depth: count.y as usize }
    }

    pub fn stamp_rect(&self) -> Rect {
        self.rect().grown(STAMP_MARGIN)
    }

    /// The level whose stamp the stroke reads on this level. `None` if its brush uses no stamps, if its amount is 0, or
    /// if it is too small to show on this level.
    #[inline]
    pub fn stamp_level(&self) -> Option<u8> {
        let radius_m = self.stroke.radius_m();
        let [min_cells, max_cells] = match self.stroke.brush() {
            Brush::Rain if radius_m >= WIDE_RAIN_M => [RAIN_CELLS[0], RAIN_CELLS[2]],
            Brush::Rain => [RAIN_CELLS[0], RAIN_CELLS[1]],
            Brush::Smooth => SMOOTHING_CELLS,
            _ => return None,
        };
        let is_visible = radius_m > min_cells * spacing_m(self.level) && self.stroke.amount() > 0.0;
        let is_coarse_enough = |level: &u8| radius_m <= max_cells * spacing_m(*level);
        is_visible.then(|| (self.level..ROOT_LEVEL).find(is_coarse_enough).unwrap_or(ROOT_LEVEL))
    }

    pub fn finest_stamp_cell_m(&self) -> f32 {
        Self::new(self.stroke, 0).stamp_level().map_or(0.0, |level| spacing_m(level) as f32)
    }

    /// Yields each sample's offset from the stroke's centre along one axis, in radii.
    #[inline(always)]
    fn offsets(&self, axis: usize, first: i64, count: usize) -> impl Iterator<Item = f32> {
        let centre_m = self.stroke.at()[axis];
        let cell_m = spacing_m(self.level);
        let per_radius = 1.0 / self.radius_m;
        (first..first + count as i64).map(move |index| ((index as f64 * cell_m - centre_m) * per_radius) as f32)
    }

    /// Calls `value` with the offset, in radii, of each sample of `part` from the stroke's centre, and collects the
    /// results.
    #[inline(always)]
    fn map_offsets(&self, part: Rect, value: impl Fn(Vec2) -> f32) -> Vec<f32> {
        let mut easts = [0.0; PADDED];
        easts[..part.width].iter_mut().zip(self.offsets(0, part.x, part.width)).for_each(|(out, east)| *out = east);
        let mut values = vec![0.0; part.area()];
        for (row, south) in values.chunks_exact_mut(part.width).zip(self.offsets(1, part.z, part.depth)) {
            row.iter_mut().zip(&easts).for_each(|(out, east)| *out = value(Vec2::new(*east, south)));
        }
        values
    }

    /// The vector from a ramp's start to its end, in radii. It is zero for other brushes.
    fn span(&self) -> Vec2 {
        let start = DVec2::from(self.stroke.at());
        self.stroke.end().map_or(Vec2::ZERO, |[x, _, z]| ((DVec2::new(x, z) - start) / self.radius_m).as_vec2())
    }

    /// Returns how strongly the stroke affects each sample of `part`, from 0 to 1.
    #[inline(always)]
    pub fn weights(&self, part: Rect) -> Vec<f32> {
        // A stroke that was widened to one cell gets a lower peak, so that it moves the same volume.
        let radius_ratio = (self.stroke.radius_m() / self.radius_m) as f32;
        let peak = radius_ratio * radius_ratio;
        match self.stroke.brush() {
            Brush::Raise => self.map_offsets(part, |offset| {
                let inside = at_least(1.0 - offset.length_squared(), 0.0);
                peak * inside * inside
            }),
            Brush::Rain => self.map_offsets(part, |offset| RAIN_FADE.at(offset.length())),
            Brush::Ramp => {
                let span = self.span();
                let peak = radius_ratio * (radius_ratio + span.length()).min(1.0);
                self.map_offsets(part, |offset| {
                    peak * PLATEAU.at(offset.distance(span * along_segment(offset, Vec2::ZERO, span)))
                })
            }
            _ => self.map_offsets(part, |offset| peak * PLATEAU.at(offset.length())),
        }
    }

    /// For each sample of `part`, returns the height of the nearest point on a ramp's centre line.
    #[inline(always)]
    pub fn ramp_heights(&self, part: Rect) -> Vec<f32> {
        let span = self.span();
        let start_m = self.stroke.amount() as f32;
        let rise_m = self.stroke.end().map_or(0.0, |[_, end_m, _]| end_m as f32 - start_m);
        self.map_offsets(part, |offset| start_m + rise_m * along_segment(offset, Vec2::ZERO, span))
    }
}
