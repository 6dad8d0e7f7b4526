//! Resamples between a height map with non-square cells and a grid of square cells, because droplet erosion works only
//! on square cells.

use glam::DVec2;
use thalweg_kernels::math::lerp;
use thalweg_rasters::HeightMap;

/// The square cells are as small as the shorter side of the map's cells, unless that would give more samples than this.
const MAX_SAMPLES: f64 = (1 << 28) as f64;

pub(crate) struct SquareGrid {
    pub size: [usize; 2],
    pub spacing_m: f64,
    map_size: [usize; 2],
    /// The number of square cells per cell of the map, along each axis.
    per_cell: DVec2,
}

impl SquareGrid {
    pub fn over(map: &HeightMap) -> Self {
        let cell_m = DVec2::from(map.spacing_m());
        let extent_m = DVec2::from(map.size().map(|samples| (samples - 1) as f64)) * cell_m;
        let spacing_m = cell_m.min_element().max((extent_m.element_product() / MAX_SAMPLES).sqrt());
        let size = (extent_m / spacing_m).ceil().to_array().map(|cells| cells as usize + 1);
        Self { size, spacing_m, map_size: map.size(), per_cell: cell_m / spacing_m }
    }

    /// Resamples `heights` from the map's grid to the square grid.
    pub fn resample(&self, heights: &[f32]) -> Vec<f32> {
        let height = |sample: usize| bilinear(heights, self.map_size, grid_position(sample, self.size) / self.per_cell);
        (0..self.size[0] * self.size[1]).map(height).collect()
    }

    /// Interpolates `values`, which are on the square grid, at the map's sample with the index `sample`.
    pub fn at_sample(&self, values: &[f32], sample: usize) -> f32 {
        bilinear(values, self.size, grid_position(sample, self.map_size) * self.per_cell)
    }
}

fn grid_position(sample: usize, [width, _]: [usize; 2]) -> DVec2 {
    DVec2::new((sample % width) as f64, (sample / width) as f64)
}

/// Interpolates bilinearly. Beyond the last cell, it extrapolates that cell's slope.
fn bilinear(values: &[f32], [width, depth]: [usize; 2], at: DVec2) -> f32 {
    let column = (at.x as usize).min(width - 2);
    let row = (at.y as usize).min(depth - 2);
    let along = |row: usize| {
        lerp(values[row * width + column], values[row * width + column + 1], (at.x - column as f64) as f32)
    };
    lerp(along(row), along(row + 1), (at.y - row as f64) as f32)
}
