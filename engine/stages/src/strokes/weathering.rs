//! Roughens sculpted slopes that rain strokes have fallen on, at the wavelengths that are too fine for the rain's
//! droplets.

use super::buffer::StrokeBuffer;
use glam::Vec2;
use thalweg_kernels::grid::{ROOT_LEVEL, Rect, spacing_m};
use thalweg_kernels::math::Ramp;
use thalweg_kernels::resample::{self, resample, source_rect};
use thalweg_kernels::rng::Rng;

/// The height of each level's bumps, in that level's cells per unit of slope. Slopes are capped at `MAX_SLOPE`.
const BUMPS: f32 = 0.16;
const MAX_SLOPE: f32 = 1.1;
/// Fades a level's bumps in by the ratio of the cell width that the rain ran on to that level's cell width.
const FINER_THAN_RAIN: Ramp = Ramp(0.75, 2.0);

/// Returns value noise over `rect`, from about −1 to 1, with a wavelength of about four cells of `level`.
#[inline(always)]
fn bumps(rng: Rng, level: u8, rect: Rect) -> Vec<f32> {
    let lattice = source_rect(rect, level + 1);
    let rng = rng.named("weathering").with(level.into());
    let row = |z: i64| (lattice.x..lattice.x + lattice.width as i64).map(move |x| rng.at(x, z).signed(0));
    let values: Vec<f32> = (lattice.z..lattice.z + lattice.depth as i64).flat_map(row).collect();
    resample(lattice, &values, rect, resample::cubic)
}

/// Adds bumps to the weathered samples of `buffer`. Each level gets its own bumps and those of the coarser levels.
/// Natural slopes have their bumps already, so only the slope of the height that strokes have added counts.
#[inline(always)]
pub fn roughen(buffer: &mut StrokeBuffer, natural: &[f32], rng: Rng) {
    let StrokeBuffer { rect, heights, limits, channels: Some(channels) } = buffer else { return };
    let max_cell_m = channels.rain_cell_m.iter().fold(0.0, |max_m: f32, cell_m| max_m.max(*cell_m));
    let cell_m = |level: u8| spacing_m(level) as f32;
    let mut roughness_m = Vec::new();
    for level in (rect.level..ROOT_LEVEL).take_while(|level| max_cell_m > FINER_THAN_RAIN.0 * cell_m(*level)) {
        roughness_m.resize(rect.area(), 0.0);
        for ((sum, bump), rain_cell_m) in
            roughness_m.iter_mut().zip(bumps(rng, level, *rect)).zip(&channels.rain_cell_m)
        {
            *sum += bump * BUMPS * cell_m(level) * FINER_THAN_RAIN.at(rain_cell_m / cell_m(level));
        }
    }
    if roughness_m.is_empty() {
        return;
    }
    let added: Vec<f32> = heights.iter().zip(natural).map(|(height, natural)| height - natural).collect();
    let inner = |row: usize| row * rect.width + 1..(row + 1) * rect.width - 1;
    for index in (1..rect.depth - 1).flat_map(inner).filter(|index| channels.weathered[*index] > 0.0) {
        let rise = |step: usize| added[index + step] - added[index - step];
        let slope = Vec2::new(rise(1), rise(rect.width)).length() * 0.5 / rect.spacing_m();
        let rough_m = heights[index] + roughness_m[index] * slope.min(MAX_SLOPE) * channels.weathered[index];
        heights[index] = rough_m.clamp(limits.min_m[index], limits.max_m[index]);
    }
}
