//! Levels the lakes of a sketch into a DEM. Each becomes what a survey shows of a real lake, a flat surface between
//! banks, and so gets its shore, its bed and its rivers as those do.

use super::raster::{Raster, SampleRect};
use crate::drawn::canvas::{Canvas, paths_of};
use glam::{DVec2, I64Vec2, Vec2};
use thalweg_kernels::math::{bounding_box, quantile};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_sketches::{Shape, geometry};

/// A lake with no level of its own lies at this quantile of the heights along its outline.
const LEVEL_QUANTILE: f32 = 0.15;
const MIN_LEVEL_M: f32 = 1.0;
/// A bank is at least this high, and this many of the DEM's quantisation steps. Its top is this many cells wide.
const BANK_M: f32 = 1.0;
const BANK_STEPS: f32 = 2.0;
const BANK_CELLS: f32 = 3.0;
const MIN_BANK_WIDTH_M: f32 = 24.0;
/// The slopes of a cutting above the shore, and of an embankment below it.
const CUT_SLOPE: f32 = 0.6;
const FILL_SLOPE: f32 = 0.4;
/// No ground changes farther than this from the shore.
const MAX_REACH_M: f32 = 600.0;
/// The outline is warped by this fraction of the lake's area divided by its perimeter, at this many times that length.
const WARP_REACH: f32 = 0.35;
const WARP_WAVELENGTH: f32 = 2.0;
const MAX_CANVAS_CELLS: f32 = 1000.0;

pub struct DrawnLake {
    /// The world position of the canvas's origin.
    origin: DVec2,
    canvas: Canvas,
    insets_m: Vec<f32>,
    /// The samples of the DEM that may change.
    rect: SampleRect,
    level_m: f32,
    bank_m: f32,
    bank_width_m: f32,
}

impl DrawnLake {
    /// `height_at` gives the DEM's heights relative to `sea_level_m`, which the shape's own level is not.
    pub fn new(
        shape: &Shape,
        cell_m: DVec2,
        [sea_level_m, quantisation_m]: [f32; 2],
        rng: Rng,
        height_at: impl Fn(DVec2) -> Option<f32>,
    ) -> Self {
        let origin = DVec2::from(shape.points[0]);
        let [area_m2, perimeter_m] = geometry::area_and_perimeter(shape);
        let size_m = (area_m2 / perimeter_m) as f32;
        let warp = |ring: Vec<Vec2>| {
            let mut points = Points::new(origin, ring.into_iter());
            points.warp(
                SimdLevel::baseline(),
                Fractal::perlin(rng.named("lake"), WARP_WAVELENGTH * size_m, 4),
                WARP_REACH * size_m,
            );
            points.xs.into_iter().zip(points.zs).map(Vec2::from).collect::<Vec<_>>()
        };
        let rings: Vec<Vec<Vec2>> =
            paths_of(shape, origin, cell_m.min_element() as f32).into_iter().map(warp).collect();
        let natural_m = || quantile(rings[0].iter().filter_map(|at| height_at(origin + at.as_dvec2())), LEVEL_QUANTILE);
        let level_m = shape.height_m.map_or_else(natural_m, |level_m| level_m - sea_level_m).max(MIN_LEVEL_M);
        let bank_width_m = (BANK_CELLS * cell_m.max_element() as f32).max(MIN_BANK_WIDTH_M);
        let [low, high] = bounding_box(rings[0].iter().copied());
        let bounds = [low - MAX_REACH_M - bank_width_m, high + MAX_REACH_M + bank_width_m];
        let canvas_cell_m =
            (cell_m.min_element() as f32 / 2.0).max((bounds[1] - bounds[0]).max_element() / MAX_CANVAS_CELLS);
        let canvas = Canvas::covering(bounds, canvas_cell_m);
        let [first, last] = bounds.map(|corner| ((origin + corner.as_dvec2()) / cell_m).round().as_i64vec2());
        Self {
            origin,
            canvas,
            insets_m: canvas.polygon_insets([&rings]),
            rect: SampleRect::new(first, last + I64Vec2::ONE),
            level_m,
            bank_m: BANK_M.max(BANK_STEPS * quantisation_m),
            bank_width_m,
        }
    }

    /// Changes the heights of the samples in `raster`, which are `cell_m` apart.
    pub fn level(&self, raster: &mut Raster, cell_m: DVec2) {
        let shared = self.rect.intersection(raster.rect);
        for coords in shared.all_coords() {
            let height_m = &mut raster.values[raster.rect.index(coords)];
            let outside_m = -self.canvas.sample(&self.insets_m, (coords.as_dvec2() * cell_m - self.origin).as_vec2());
            let top_m = self.level_m + self.bank_m;
            if outside_m < 0.0 {
                *height_m = self.level_m;
            } else if outside_m < MAX_REACH_M + self.bank_width_m && !height_m.is_nan() {
                // Both slopes steepen without bound towards the end of the reach.
                let steepened = |run_m: f32| run_m / (1.0 - outside_m / (MAX_REACH_M + self.bank_width_m)).sqrt();
                let lowest_m = top_m - FILL_SLOPE * steepened((outside_m - self.bank_width_m).max(0.0));
                *height_m = height_m.min(top_m + CUT_SLOPE * steepened(outside_m)).max(lowest_m);
            }
        }
    }
}
