//! Fills the cells of a grid that have no value from those that have one, and computes distance transforms.

use crate::math::lerp;
use std::f32::consts::SQRT_2;

/// Replaces each NaN with a blend of the values around it, in which nearer values weigh more. At least one value must
/// not be NaN.
///
/// This is pull-push (Gortler and others, "The Lumigraph", 1996).
pub fn fill(values: &mut [f32], width: usize) {
    if values.len() == 1 || !values.iter().any(|value| value.is_nan()) {
        return;
    }
    let depth = values.len() / width;
    let [coarse_width, coarse_depth] = [width, depth].map(|side| side.div_ceil(2));
    let mean = |cell: usize| {
        let under = |first: usize, side: usize| 2 * first..side.min(2 * first + 2);
        let rows =
            under(cell / coarse_width, depth).map(|row| &values[row * width..][under(cell % coarse_width, width)]);
        let known = rows.flatten().filter(|value| !value.is_nan());
        known.clone().sum::<f32>() / known.count() as f32
    };
    let mut coarse: Vec<f32> = (0..coarse_width * coarse_depth).map(mean).collect();
    fill(&mut coarse, coarse_width);

    // A fine sample lies a quarter of the distance from the centre of its own coarse cell to that of the nearest other
    // one.
    let over = |at: usize, side: usize| [at / 2, ((at + 2 * (at % 2)).saturating_sub(1) / 2).min(side - 1)];
    for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
        let [own, next] = over(index % width, coarse_width);
        let along = |row: usize| lerp(coarse[row * coarse_width + own], coarse[row * coarse_width + next], 0.25);
        let [own, next] = over(index / width, coarse_depth).map(along);
        *value = lerp(own, next, 0.25);
    }
}

/// How many cells away from a NaN [`dilate`] reads.
pub const WIDENING_REACH: usize = 2;

/// Gives a value to each NaN that is adjacent to a number, by continuing the slope of its neighbours. The cells within
/// [`DILATION_RADIUS`] of the grid's border are left unchanged.
pub fn widen(values: &mut [f32], width: usize) {
    // Only a part of the slope is continued, or rough ground would grow spikes.
    const SLOPE_KEPT: f32 = 0.75;
    let before = values.to_vec();
    let rows = WIDENING_REACH..(values.len() / width).saturating_sub(WIDENING_REACH);
    let columns = WIDENING_REACH..width.saturating_sub(WIDENING_REACH);
    let inner = rows.flat_map(|row| columns.clone().map(move |column| row * width + column));
    for index in inner.filter(|index| before[*index].is_nan()) {
        let both_directions = |step: usize| [[index - step, index - 2 * step], [index + step, index + 2 * step]];
        let continue_slope = |[near, far]: [usize; 2]| {
            let rise = before[near] - before[far];
            before[near] + if rise.is_nan() { 0.0 } else { SLOPE_KEPT * rise }
        };
        let estimates = [1, width - 1, width, width + 1].map(|step| both_directions(step).map(continue_slope));
        let known = estimates.as_flattened().iter().filter(|estimate| !estimate.is_nan());
        values[index] = known.clone().sum::<f32>() / known.count() as f32;
    }
}

/// The chamfer transform (Borgefors, 1986): lowers each value to the minimum, over all cells, of that cell's value plus
/// `step` times its distance in cells. If the input is zeros among huge values, the output is the distance to the
/// nearest zero, within 8%.
pub fn lower_to_cones(values: &mut [f32], width: usize, step: f32) {
    for _ in 0..2 {
        for index in 0..values.len() {
            let has_west = index % width > 0;
            let has_east = index % width + 1 < width;
            let has_north = index >= width;
            let from = |is_there: bool, back: usize, cells: f32| {
                if is_there { values[index - back] + step * cells } else { f32::MAX }
            };
            let orthogonal = from(has_west, 1, 1.0).min(from(has_north, width, 1.0));
            let diagonal =
                from(has_north && has_west, width + 1, SQRT_2).min(from(has_north && has_east, width - 1, SQRT_2));
            values[index] = values[index].min(orthogonal).min(diagonal);
        }
        values.reverse();
    }
}

/// Returns each cell's distance, in cells, to the nearest cell for which `targets` yields true.
pub fn distances(targets: impl Iterator<Item = bool>, width: usize) -> Vec<f32> {
    let mut cells: Vec<f32> = targets.map(|is_target| if is_target { 0.0 } else { f32::MAX }).collect();
    lower_to_cones(&mut cells, width, 1.0);
    cells
}
