//! Wraps a user's height map as a landform, so that the pipeline can erode it.
//!
//! The map's samples are placed on a fixed LOD level, with their heights scaled so that slopes are preserved. The
//! coarser levels take mipmaps of the map. Each level adds the difference between its own mipmap and its parent's to
//! the eroded parent. So the map is eroded at four resolutions, by the same stages as any world.

use crate::endless::OVERVIEW_M;
use crate::landform::{Landform, Regions, StartArea};
use thalweg_error::Result;
use thalweg_kernels::grid::{Patch, ROOT_LEVEL, Rect, spacing_m};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::upsample;

/// The LOD level on which the map's samples lie.
pub const LEVEL: u8 = ROOT_LEVEL - 3;
/// Added to every height, to keep the whole map above the sea, where nothing erodes.
const LIFT_M: f32 = 2000.0;

#[derive(Debug)]
struct Grid {
    width: usize,
    heights: Vec<f32>,
}

impl Grid {
    /// Returns the height of a sample. Beyond an edge the slope is extrapolated, so that water runs off the map in the
    /// same way as it runs within it.
    fn at(&self, x: i64, z: i64) -> f32 {
        let clamp = |x: i64, z: i64| {
            (x.clamp(0, self.width as i64 - 1), z.clamp(0, (self.heights.len() / self.width) as i64 - 1))
        };
        let height = |(x, z): (i64, i64)| self.heights[z as usize * self.width + x as usize];
        let edge = clamp(x, z);
        if edge == (x, z) { height(edge) } else { 2.0 * height(edge) - height(clamp(2 * edge.0 - x, 2 * edge.1 - z)) }
    }

    fn downsampled(&self) -> Self {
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

    fn sample_rect(&self, rect: Rect) -> Vec<f32> {
        (0..rect.area())
            .map(|index| self.at(rect.x + (index % rect.width) as i64, rect.z + (index / rect.width) as i64))
            .collect()
    }
}

/// The mipmaps of the height map, from [`LEVEL`] up to the root LOD level.
#[derive(Debug)]
pub struct Import(Vec<Grid>);

/// Converts between the heights of the user's map and the scaled heights on [`LEVEL`].
#[derive(Debug, Clone, Copy)]
pub struct HeightScale {
    lowest_m: f32,
    factor: f32,
}

impl HeightScale {
    fn apply(self, height_m: f32) -> f32 {
        (height_m - self.lowest_m) * self.factor + LIFT_M
    }

    /// Returns the user's height `original_m` plus the change that erosion made, converted back to the user's scale.
    pub fn restore(self, original_m: f32, eroded_m: f32) -> f32 {
        original_m + (eroded_m - self.apply(original_m)) / self.factor
    }
}

impl Import {
    /// `heights` holds rows of `width` samples that are `cell_m` apart. Sample (0, 0) lies at the origin.
    pub fn new(heights: &[f32], width: usize, cell_m: f64) -> (Self, HeightScale) {
        let scale = HeightScale {
            lowest_m: heights.iter().copied().fold(f32::MAX, f32::min),
            factor: (spacing_m(LEVEL) / cell_m) as f32,
        };
        let finest = Grid { width, heights: heights.iter().map(|height| scale.apply(*height)).collect() };
        let mipmaps = std::iter::successors(Some(finest), |finer| Some(finer.downsampled()));
        (Self(mipmaps.take(usize::from(ROOT_LEVEL - LEVEL) + 1).collect()), scale)
    }
}

impl Landform for Import {
    /// Returns zeros, because `refine` adds all of the map's heights.
    fn heights(&self, _: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        Ok(vec![0.0; lattice.count()])
    }

    fn refine(&self, _: Regions, patch: &mut Patch, _: SimdLevel) -> Result<()> {
        let mipmaps = patch.rect.level.checked_sub(LEVEL).and_then(|index| self.0.get(usize::from(index)..));
        let Some([this_level, coarser @ ..]) = mipmaps else { return Ok(()) };
        let upsampled = match coarser.first() {
            Some(coarser) => upsample::heights(&coarser.sample_rect(upsample::window(patch.rect))),
            None => vec![0.0; patch.rect.area()],
        };
        for ((height, this_level), upsampled) in
            patch.heights.iter_mut().zip(this_level.sample_rect(patch.rect)).zip(upsampled)
        {
            *height = this_level + (*height - upsampled);
        }
        Ok(())
    }

    fn start_area(&self) -> StartArea {
        StartArea::anywhere(OVERVIEW_M)
    }
}
