//! The smooth ground under a stroke: a Gaussian blur.

use crate::strokes::canvas::Canvas;
use crate::strokes::footprint::Footprint;
use crate::strokes::stamp::Print;
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::convolve;

/// The blur's standard deviation, in radii.
const SPREAD: f32 = 0.25;
/// In standard deviations.
const REACH: f32 = 2.5;
/// A bell that is narrower than this, in square cells, falls between the samples. Three weights stand in for it.
const LEAST_VARIANCE: f32 = 0.5;

fn bell(deviation_cells: f32) -> Vec<f32> {
    let variance = deviation_cells * deviation_cells;
    if variance <= LEAST_VARIANCE {
        return vec![0.5 * variance, 1.0 - variance, 0.5 * variance];
    }
    let reach = (REACH * deviation_cells).ceil() as i32;
    let weights: Vec<f32> = (-reach..=reach).map(|step| libm::expf(-0.5 * (step * step) as f32 / variance)).collect();
    let total: f32 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// One of a line of `count` values. Beyond its ends the line goes on at the slope that it has there.
#[inline(always)]
fn extended(index: i64, count: usize, value: impl Fn(usize) -> f32) -> f32 {
    let end = index.clamp(0, count as i64 - 1);
    if end == index { value(end as usize) } else { 2.0 * value(end as usize) - value((2 * end - index) as usize) }
}

#[inline(always)]
pub fn smooth(canvas: &Canvas, footprint: &Footprint, rect: Rect) -> Print {
    let weights = bell(SPREAD * footprint.radius_cells());
    let read = rect.grown(weights.len() / 2);
    let whole = canvas.rect;
    let height = |x: i64, z: i64| {
        let in_row =
            |row: usize| extended(x - whole.x, whole.width, |column| canvas.heights[row * whole.width + column]);
        extended(z - whole.z, whole.depth, in_row)
    };
    let mut heights = Vec::with_capacity(read.area());
    if read.overlap(whole) == read {
        whole.rows_of(read).for_each(|samples| heights.extend_from_slice(&canvas.heights[samples]));
    } else {
        let row = |z: i64| (read.x..read.x + read.width as i64).map(move |x| height(x, z));
        heights.extend((read.z..read.z + read.depth as i64).flat_map(row));
    }
    let blurred = convolve(&convolve(&heights, &weights, read.width), &weights, 1);
    let rows: Vec<&[f32]> = blurred.chunks(read.width).map(|row| &row[..rect.width]).collect();
    Print { heights: rows.concat(), streams: Vec::new() }
}
