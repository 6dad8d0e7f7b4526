//! Roughens sculpted slopes that rain has fallen on, at the scales that are too fine for its droplets.

use super::canvas::Canvas;
use glam::Vec2;
use thalweg_kernels::grid::{ROOT_LEVEL, Rect, spacing_m};
use thalweg_kernels::math::Ramp;
use thalweg_kernels::resample::{self, resample, source_of};
use thalweg_kernels::rng::Rng;

/// The height of each level's bumps, in its cells for each unit of slope, up to the steepest.
const BUMPS: f32 = 0.16;
const STEEPEST: f32 = 1.1;
/// By the cells that the rain ran on, against those of the bumps.
const FINER_THAN_RAIN: Ramp = Ramp(0.75, 2.0);

/// From about −1 to 1, and four cells of `level` from crest to crest.
#[inline(always)]
fn bumps(rng: Rng, level: u8, rect: Rect) -> Vec<f32> {
    let lattice = source_of(rect, level + 1);
    let rng = rng.named("weathering").with(level.into());
    let row = |z: i64| (lattice.x..lattice.x + lattice.width as i64).map(move |x| rng.at(x, z).signed(0));
    let values: Vec<f32> = (lattice.z..lattice.z + lattice.depth as i64).flat_map(row).collect();
    resample(lattice, &values, rect, resample::cubic)
}

/// A level has the bumps of all above it, and its own. Natural slopes have theirs already, so only the slope of what
/// strokes have added counts.
#[inline(always)]
pub fn roughen(canvas: &mut Canvas, natural: &[f32], rng: Rng) {
    let Canvas { rect, heights, limits, dress: Some(dress) } = canvas else { return };
    let widest_m = dress.rain_cell_m.iter().fold(0.0, |widest: f32, cell_m| widest.max(*cell_m));
    let cell_m = |level: u8| spacing_m(level) as f32;
    let mut roughness_m = Vec::new();
    for level in (rect.level..ROOT_LEVEL).take_while(|level| widest_m > FINER_THAN_RAIN.0 * cell_m(*level)) {
        roughness_m.resize(rect.area(), 0.0);
        for ((sum, bump), rain_cell_m) in roughness_m.iter_mut().zip(bumps(rng, level, *rect)).zip(&dress.rain_cell_m) {
            *sum += bump * BUMPS * cell_m(level) * FINER_THAN_RAIN.at(rain_cell_m / cell_m(level));
        }
    }
    if roughness_m.is_empty() {
        return;
    }
    let added: Vec<f32> = heights.iter().zip(natural).map(|(height, natural)| height - natural).collect();
    let inner = |row: usize| row * rect.width + 1..(row + 1) * rect.width - 1;
    for index in (1..rect.depth - 1).flat_map(inner).filter(|index| dress.weathered[*index] > 0.0) {
        let rise = |step: usize| added[index + step] - added[index - step];
        let slope = Vec2::new(rise(1), rise(rect.width)).length() * 0.5 / rect.spacing_m();
        let rough_m = heights[index] + roughness_m[index] * slope.min(STEEPEST) * dress.weathered[index];
        heights[index] = rough_m.clamp(limits.lowest_m[index], limits.highest_m[index]);
    }
}
