//! The sculpted ground that roads and houses are laid on, worked out only in the squares where one is.

use crate::mainlands::continent::Mainland;
use crate::mainlands::hillslopes::{Hills, Window, sculpt};
use glam::{IVec2, Vec2};
use hashbrown::HashMap;
use std::cell::RefCell;
use thalweg_kernels::math::lerp;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

pub struct Ground<'a> {
    mainland: &'a Mainland,
    hills: &'a Hills,
    squares: RefCell<HashMap<IVec2, Vec<f32>>>,
    simd: SimdLevel,
}

impl<'a> Ground<'a> {
    /// Samples along a square's side, and the distance between them.
    const SIDE: usize = 16;
    const STEP_M: f32 = 48.0;

    pub fn new(mainland: &'a Mainland, hills: &'a Hills, simd: SimdLevel) -> Self {
        Self { mainland, hills, squares: RefCell::default(), simd }
    }

    pub fn height_at(&self, at: Vec2) -> f32 {
        let cells = (Self::SIDE - 1) as f32;
        let at = at / Self::STEP_M;
        let square = (at / cells).floor();
        let sample = || {
            let origin = self.hills.origin() + (square * cells * Self::STEP_M).as_dvec2();
            let lattice = Lattice { origin, step_m: Self::STEP_M, width: Self::SIDE, depth: Self::SIDE };
            let otherwise = |at, rough_m: Option<f32>| {
                rough_m.filter(|rough_m| *rough_m != 0.0).unwrap_or_else(|| self.mainland.rough_height_m(at))
            };
            sculpt(&Window::new(&[self.hills], self.mainland.rules.rng, lattice, otherwise), lattice, self.simd).heights
        };
        let mut squares = self.squares.borrow_mut();
        let heights = squares.entry(square.as_ivec2()).or_insert_with(sample);
        let within = (at - square * cells).clamp(Vec2::ZERO, Vec2::splat(cells - 0.001));
        let first = within.y as usize * Self::SIDE + within.x as usize;
        let row = |west: usize| lerp(heights[west], heights[west + 1], within.x.fract());
        lerp(row(first), row(first + Self::SIDE), within.y.fract())
    }
}
