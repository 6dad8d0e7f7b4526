//! Computes the stamp of a smoothing stroke: a Gaussian blur of the ground under it.

use crate::strokes::buffer::StrokeBuffer;
use crate::strokes::footprint::Footprint;
use crate::strokes::stamp::StampData;
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::convolve;

/// The blur's standard deviation, in stroke radii.
const SIGMA_RADII: f32 = 0.25;
/// The radius of the blur kernel, in standard deviations.
const KERNEL_SIGMAS: f32 = 2.5;
/// A Gaussian whose variance, in square cells, is no larger than this falls between the samples. A three-tap kernel of
/// the same variance replaces it.
const MIN_VARIANCE: f32 = 0.5;

fn gaussian_kernel(deviation_cells: f32) -> Vec<f32> {
    let variance = deviation_cells * deviation_cells;
    if variance <= MIN_VARIANCE {
        return vec![0.5 * variance, 1.0 - variance, 0.5 * variance];
    }
    let reach = (KERNEL_SIGMAS * deviation_cells).ceil() as i32;
    let weights: Vec<f32> = (-reach..=reach).map(|step| libm::expf(-0.5 * (step * step) as f32 / variance)).collect();
    let total: f32 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// Returns the value at `index` in a row or column of `count` values. Beyond either end, the values are reflected
/// through the end point, which continues the slope there.
#[inline(always)]
fn extrapolated(index: i64, count: usize, value: impl Fn(usize) -> f32) -> f32 {
    let end = index.clamp(0, count as i64 - 1);
    if end == index { value(end as usize) } else { 2.0 * value(end as usize) - value((2 * end - index) as usize) }
}

#[inline(always)]
pub fn smooth(buffer: &StrokeBuffer, footprint: &Footprint, rect: Rect) -> StampData {
    let weights = gaussian_kernel(SIGMA_RADII * footprint.radius_cells());
    let read = rect.grown(weights.len() / 2);
    let whole = buffer.rect;
    let height = |x: i64, z: i64| {
        let in_row =
            |row: usize| extrapolated(x - whole.x, whole.width, |column| buffer.heights[row * whole.width + column]);
        extrapolated(z - whole.z, whole.depth, in_row)
    };
    let mut heights = Vec::with_capacity(read.area());
    if read.overlap(whole) == read {
        whole.rows_of(read).for_each(|samples| heights.extend_from_slice(&buffer.heights[samples]));
    } else {
        let row = |z: i64| (read.x..read.x + read.width as i64).map(move |x| height(x, z));
        heights.extend((read.z..read.z + read.depth as i64).flat_map(row));
    }
    let blurred = convolve(&convolve(&heights, &weights, read.width), &weights, 1);
    let rows: Vec<&[f32]> = blurred.chunks(read.width).map(|row| &row[..rect.width]).collect();
    StampData { heights: rows.concat(), streams: Vec::new() }
}
