//! Filters the result of a rain stroke's droplets: keeps only the gullies of their scour, spreads their deposits into
//! fans, and slumps slopes that are too steep.
//!
//! Heights are in units of cells. The filters treat the rows as one flat array, so they wrap around at the sides, where
//! the brush's weight is zero.

use glam::Vec2;
use thalweg_kernels::math::{Ramp, at_least, at_most, convolve, lerp};

const BLUR_KERNEL: [f32; 5] = [0.12, 0.24, 0.28, 0.24, 0.12];
/// The distance in cells between the taps of the wide blur, which gives the mean scour over a gully and its sides.
const GULLY_STRIDE: usize = 2;
/// This fraction of the mean scour is added back, or the brush would scoop out the whole slope.
const SCOUR_RESTORED: f32 = 0.85;
const DEPOSITS_KEPT: f32 = 0.6;

/// Slopes are measured over this many cells.
const SLOPE_CELLS: usize = 3;
/// Maps the slope to how much the scour is blurred. On gentle ground water runs as a sheet, and single droplets would
/// leave pits and lumps.
const SHEET_WASH: Ramp = Ramp(0.32, 0.1);
/// Ground that is steeper than this counts as rock, and erodes no faster than ground of this slope.
const MAX_EROSION_SLOPE: f32 = 0.9;

/// The angle of repose of firm ground, as rise over run.
const TALUS: f32 = 0.8;
/// Maps the deposit, per unit of the stroke's amount, to looseness. Fully loose ground has an angle of repose of zero.
const LOOSE: Ramp = Ramp(0.0, 0.15);
/// The fraction of the excess height that slides to each neighbour at an amount of 1, and the largest fraction that is
/// stable.
const SLUMPING: f32 = 0.4;
const MAX_SLUMPING: f32 = 0.2;

/// Filters `after`, the heights that the droplets left, given the heights `before` them. `amount` is the stroke's
/// amount, and `strength` is the rain's strength on this level.
#[inline(always)]
pub fn filter_rain(before: &[f32], after: &mut [f32], width: usize, amount: f32, strength: f32) {
    let count = after.len();
    let deposits = &blur(&excess(after, before), width, 1)[..count];
    let scour = &excess(before, after)[..count];
    let sheet_scour = &blur(scour, width, 1)[..count];
    let mean_scour = &blur(sheet_scour, width, GULLY_STRIDE)[..count];
    let slopes = &slopes(before, width)[..count];
    let before = &before[..count];
    let per_amount = 1.0 / amount.max(1e-6);
    let mut looseness = vec![0.0; count];
    for (index, loose) in looseness.iter_mut().enumerate() {
        let sheet = SHEET_WASH.at(slopes[index]);
        let cut = at_least(lerp(scour[index], sheet_scour[index], sheet) - SCOUR_RESTORED * mean_scour[index], 0.0);
        let softness = MAX_EROSION_SLOPE / at_least(slopes[index], MAX_EROSION_SLOPE);
        after[index] = before[index] + softness * (DEPOSITS_KEPT * deposits[index] - cut);
        *loose = at_least(sheet, LOOSE.at(deposits[index] * per_amount));
    }
    slump(after, &looseness, width, (SLUMPING * amount).min(MAX_SLUMPING) * strength);
}

/// Returns how far each value of `upper` lies above that of `lower`, or 0 where it does not.
#[inline(always)]
fn excess(upper: &[f32], lower: &[f32]) -> Vec<f32> {
    upper.iter().zip(lower).map(|(upper, lower)| at_least(upper - lower, 0.0)).collect()
}

#[inline(always)]
fn blur(values: &[f32], width: usize, stride: usize) -> Vec<f32> {
    let padding = vec![0.0; BLUR_KERNEL.len() / 2 * stride * (width + 1)];
    let padded = [&padding, values, &padding].concat();
    convolve(&convolve(&padded, &BLUR_KERNEL, stride * width), &BLUR_KERNEL, stride)
}

#[inline(always)]
fn slopes(heights: &[f32], width: usize) -> Vec<f32> {
    let mut slopes = vec![0.0; heights.len()];
    let rows = SLOPE_CELLS * width;
    let count = heights.len().saturating_sub(2 * rows);
    let line = |first: usize| &heights[first.min(heights.len())..][..count];
    let [here, west, east, north, south] = [rows, rows - SLOPE_CELLS, rows + SLOPE_CELLS, 0, 2 * rows].map(line);
    for (index, slope) in slopes[rows.min(heights.len())..][..count].iter_mut().enumerate() {
        // The slope is measured to each side separately, because a central difference would make a crest look flat.
        let rise = |side: &[f32]| (side[index] - here[index]).abs();
        let steepest = Vec2::new(at_least(rise(west), rise(east)), at_least(rise(north), rise(south)));
        *slope = steepest.length() * (1.0 / SLOPE_CELLS as f32);
    }
    slopes
}

/// Runs one pass of thermal erosion, in which looser ground has a lower angle of repose.
#[inline(always)]
fn slump(heights: &mut [f32], looseness: &[f32], width: usize, rate: f32) {
    let old = heights.to_vec();
    for first in (width..old.len() - width).step_by(width).map(|row| row + 1) {
        let line = |from: usize| &old[from..][..width - 2];
        let [here, west, east, north, south] = [first, first - 1, first + 1, first - width, first + width].map(line);
        let looseness = &looseness[first..][..width - 2];
        for (x, height) in heights[first..][..width - 2].iter_mut().enumerate() {
            let talus = TALUS * (1.0 - looseness[x]);
            let sliding = |other: f32| other - here[x] - at_most(at_least(other - here[x], -talus), talus);
            *height += rate * ((sliding(west[x]) + sliding(east[x])) + (sliding(north[x]) + sliding(south[x])));
        }
    }
}
