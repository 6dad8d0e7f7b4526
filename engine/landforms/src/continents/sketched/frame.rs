//! Chooses the bounds and the resolutions at which a sketch is solved.
//!
//! Every grid is aligned with the world, and every random number is hashed from a world position. So an edit that moves
//! the bounds does not change the land far from it.

use crate::drawn::canvas::Canvas;
use crate::nodes::Nodes;
use crate::stream_power::Resolution;
use glam::{DVec2, Vec2};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_sketches::{ShapeKind, Sketch, shapes_of};

/// The spacing of the finest nodes, for a sketch up to each width. A preview keeps to the first few rows' node counts.
const SPACINGS_M: [(f64, f32); 5] =
    [(6000.0, 20.0), (20_000.0, 40.0), (40_000.0, 80.0), (160_000.0, 160.0), (f64::MAX, 320.0)];
const MAX_PREVIEW_NODES: f64 = 260.0;
/// The iterations at each resolution, from coarse to fine. Each has half the spacing of the one before.
const ITERATIONS: [usize; 4] = [12, 8, 6, 4];
/// A sketch with more nodes than this along a side gets half of the iterations at the finest resolution.
const MANY_NODES: f32 = 700.0;
const MAX_CANVAS_CELLS: f32 = 1000.0;
/// The width of the sea around the land, in spacings of the coarsest nodes.
const SEA_MARGIN: f64 = 7.0;
/// A sketch without land gets a coast this far outside its shapes, as a fraction of its width, but at least
/// `MIN_SURROUND_M`.
const SURROUND: f64 = 0.15;
const MIN_SURROUND_M: f64 = 1500.0;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The world position of the north-west corner, and the origin of the local coordinates.
    pub origin: DVec2,
    pub extent_m: Vec2,
    /// The spacing of the finest nodes.
    pub spacing_m: f32,
    /// The world's RNG.
    pub rng: Rng,
    pub simd: SimdLevel,
}

/// How far outside its shapes the coast of a sketch without land lies. It is `None` if the sketch has land.
pub(super) fn surround_m(sketch: &Sketch) -> Option<f64> {
    let [low, high] = thalweg_sketches::bounds(sketch);
    let has_land = shapes_of(sketch, ShapeKind::Land).next().is_some();
    (!has_land).then(|| (SURROUND * (high - low).max_element()).max(MIN_SURROUND_M))
}

/// The corners of the box around all land.
pub(super) fn land_bounds(sketch: &Sketch) -> [DVec2; 2] {
    let [low, high] = thalweg_sketches::bounds(sketch);
    let margin_m = 1.5 * surround_m(sketch).unwrap_or(0.0);
    [low - margin_m, high + margin_m]
}

impl Frame {
    pub fn new(sketch: &Sketch, is_preview: bool, rng: Rng, simd: SimdLevel) -> Self {
        let [low, high] = land_bounds(sketch);
        let width_m = (high - low).max_element();
        let mut spacing_m = SPACINGS_M.iter().find(|(max_m, _)| width_m <= *max_m).map_or(0.0, |row| row.1);
        while is_preview && width_m > 2.0 * MAX_PREVIEW_NODES * f64::from(spacing_m) {
            spacing_m *= 2.0;
        }
        let coarsest_m = f64::from(spacing_m) * f64::from(1 << (ITERATIONS.len() - 1));
        let origin = (low / coarsest_m - SEA_MARGIN).floor() * coarsest_m;
        let extent_m = ((high / coarsest_m + SEA_MARGIN).ceil() * coarsest_m - origin).as_vec2();
        Self { origin, extent_m, spacing_m, rng, simd }
    }

    pub fn resolutions(&self) -> impl Iterator<Item = Resolution> {
        let is_large = self.extent_m.max_element() > MANY_NODES * self.spacing_m;
        ITERATIONS.into_iter().zip((0..ITERATIONS.len()).rev()).map(move |(iterations, doublings)| Resolution {
            spacing_m: self.spacing_m * (1 << doublings) as f32,
            iterations: if is_large && doublings == 0 { iterations / 2 } else { iterations },
        })
    }

    pub fn canvas(&self) -> Canvas {
        let mut cell_m = self.spacing_m;
        while self.extent_m.max_element() > MAX_CANVAS_CELLS * cell_m {
            cell_m *= 2.0;
        }
        Canvas::covering([Vec2::ZERO, self.extent_m], cell_m)
    }

    /// Creates nodes that cover the frame, all at the depth of the open sea.
    pub fn nodes(&self, spacing_m: f32) -> Nodes {
        let size = (self.extent_m / spacing_m).as_usizevec2() + 1;
        let first = (self.origin / f64::from(spacing_m)).round().as_i64vec2();
        let rng = self.rng.named("nodes").with(spacing_m as u64);
        let rng_of = |node: usize| rng.at(first.x + (node % size.x) as i64, first.y + (node / size.x) as i64);
        Nodes::with_jitter(rng_of, size.x, size.y, spacing_m)
    }

    /// An RNG for the node at a local position, among nodes `spacing_m` apart. It is the same however the frame lies.
    pub fn rng_at(&self, at: Vec2, spacing_m: f32) -> Rng {
        let at = ((self.origin + at.as_dvec2()) / f64::from(spacing_m)).round();
        self.rng.with(spacing_m as u64).at(at.x as i64, at.y as i64)
    }

    /// Samples the noise of this name at local positions.
    pub fn noise(&self, name: &str, wavelength_m: f32, octaves: u32, at: impl Iterator<Item = Vec2>) -> Vec<f32> {
        Fractal::perlin(self.rng.named(name), wavelength_m, octaves).at(self.simd, &Points::new(self.origin, at))
    }

    /// The distance from a local position to the frame's edge.
    pub fn inset_m(&self, at: Vec2) -> f32 {
        at.min(self.extent_m - at).min_element()
    }
}
