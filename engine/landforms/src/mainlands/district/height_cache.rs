//! Caches the heights of a district's surface for placing roads and houses. A square of samples is evaluated only when
//! it is first read.

use crate::mainlands::continent::Mainland;
use crate::mainlands::hillslopes::{NodeGrid, Window, evaluate};
use glam::{IVec2, Vec2};
use hashbrown::HashMap;
use std::cell::RefCell;
use thalweg_kernels::math::lerp;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

pub struct HeightCache<'a> {
    mainland: &'a Mainland,
    grid: &'a NodeGrid,
    squares: RefCell<HashMap<IVec2, Vec<f32>>>,
    simd: SimdLevel,
}

impl<'a> HeightCache<'a> {
    /// The number of samples along each side of a square.
    const SIDE: usize = 16;
    /// The distance between samples.
    const STEP_M: f32 = 48.0;

    pub fn new(mainland: &'a Mainland, grid: &'a NodeGrid, simd: SimdLevel) -> Self {
        Self { mainland, grid, squares: RefCell::default(), simd }
    }

    pub fn height_at(&self, at: Vec2) -> f32 {
        let cells = (Self::SIDE - 1) as f32;
        let at = at / Self::STEP_M;
        let square = (at / cells).floor();
        let sample = || {
            let origin = self.grid.origin() + (square * cells * Self::STEP_M).as_dvec2();
            let lattice = Lattice { origin, step_m: Self::STEP_M, width: Self::SIDE, depth: Self::SIDE };
            let fallback = |at, rough_m: Option<f32>| {
                rough_m.filter(|rough_m| *rough_m != 0.0).unwrap_or_else(|| self.mainland.rough_height_m(at))
            };
            evaluate(&Window::new(&[self.grid], self.mainland.params.rng, lattice, fallback), lattice, self.simd)
                .heights
        };
        let mut squares = self.squares.borrow_mut();
        let heights = squares.entry(square.as_ivec2()).or_insert_with(sample);
        let within = (at - square * cells).clamp(Vec2::ZERO, Vec2::splat(cells - 0.001));
        let first = within.y as usize * Self::SIDE + within.x as usize;
        let row = |west: usize| lerp(heights[west], heights[west + 1], within.x.fract());
        lerp(row(first), row(first + Self::SIDE), within.y.fract())
    }
}
