//! A user's height map as a landform.
//!
//! The map is filed on a fixed level, with its heights scaled to keep its slopes. The levels above take
//! ever smoother copies of it, and each level adds to its eroded parent what its own copy has more.
//! So the map is eroded at four scales, by the same stages as any world.

use crate::endless::OVERVIEW_M;
use crate::landform::{Landform, Regions, StartArea};
use thalweg_error::Result;
use thalweg_kernels::grid::{Patch, ROOT_LEVEL, Rect, spacing_m};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::upsample;

/// The level on which the map's samples lie.
pub const LEVEL: u8 = ROOT_LEVEL - 3;
/// Keeps the whole map clear of the sea, where nothing erodes.
const LIFT_M: f32 = 2000.0;

#[derive(Debug)]
struct Grid {
    width: usize,
    heights: Vec<f32>,
}

impl Grid {
    /// Beyond an edge the slope carries on, so that water runs off the map as it runs within it.
    fn at(&self, x: i64, z: i64) -> f32 {
        let clamp = |x: i64, z: i64| {
            (x.clamp(0, self.width as i64 - 1), z.clamp(0, (self.heights.len() / self.width) as i64 - 1))
        };
        let height = |(x, z): (i64, i64)| self.heights[z as usize * self.width + x as usize];
        let edge = clamp(x, z);
        if edge == (x, z) { height(edge) } else { 2.0 * height(edge) - height(clamp(2 * edge.0 - x, 2 * edge.1 - z)) }
    }

    fn halved(&self) -> Self {
        let width = self.width / 2 + 1;
        let depth = self.heights.len() / self.width / 2 + 1;
        let blur = |value: &dyn Fn(i64) -> f32| 0.5 * value(0) + 0.25 * (value(-1) + value(1));
        let height = |index: usize| {
            blur(&|down| {
                blur(&|across| self.at(2 * (index % width) as i64 + across, 2 * (index / width) as i64 + down))
            })
        };
        Self { width, heights: (0..width * depth).map(height).collect() }
    }

    fn over(&self, rect: Rect) -> Vec<f32> {
        (0..rect.area())
            .map(|index| self.at(rect.x + (index % rect.width) as i64, rect.z + (index / rect.width) as i64))
            .collect()
    }
}

#[derive(Debug)]
pub struct Import(Vec<Grid>);

/// Converts between the user's metres and those of [`LEVEL`].
#[derive(Debug, Clone, Copy)]
pub struct Scale {
    lowest_m: f32,
    factor: f32,
}

impl Scale {
    fn apply(self, height_m: f32) -> f32 {
        (height_m - self.lowest_m) * self.factor + LIFT_M
    }

    /// The user's height, changed by as much as erosion changed it.
    pub fn restore(self, original_m: f32, eroded_m: f32) -> f32 {
        original_m + (eroded_m - self.apply(original_m)) / self.factor
    }
}

impl Import {
    /// `heights` are rows of `width` samples that are `cell_m` apart. Sample (0, 0) lies at the origin.
    pub fn new(heights: &[f32], width: usize, cell_m: f64) -> (Self, Scale) {
        let scale = Scale {
            lowest_m: heights.iter().copied().fold(f32::MAX, f32::min),
            factor: (spacing_m(LEVEL) / cell_m) as f32,
        };
        let finest = Grid { width, heights: heights.iter().map(|height| scale.apply(*height)).collect() };
        let copies = std::iter::successors(Some(finest), |finer| Some(finer.halved()));
        (Self(copies.take(usize::from(ROOT_LEVEL - LEVEL) + 1).collect()), scale)
    }
}

impl Landform for Import {
    /// All of the map comes by way of `refine`.
    fn heights(&self, _: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        Ok(vec![0.0; lattice.count()])
    }

    fn refine(&self, _: Regions, patch: &mut Patch, _: SimdLevel) -> Result<()> {
        let copies = patch.rect.level.checked_sub(LEVEL).and_then(|index| self.0.get(usize::from(index)..));
        let Some([own, coarser @ ..]) = copies else { return Ok(()) };
        let known = match coarser.first() {
            Some(coarser) => upsample::heights(&coarser.over(upsample::window(patch.rect))),
            None => vec![0.0; patch.rect.area()],
        };
        for ((height, own), known) in patch.heights.iter_mut().zip(own.over(patch.rect)).zip(known) {
            *height = own + (*height - known);
        }
        Ok(())
    }

    fn start_area(&self) -> StartArea {
        StartArea::anywhere(OVERVIEW_M)
    }
}
