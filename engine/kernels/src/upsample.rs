//! Upsamples a parent LOD level's samples to twice their resolution.

use crate::grid::{ErosionMasks, PADDED, Patch, Rect};

/// The number of parent samples along a side: those that the padded chunk covers, and one before and two after them for
/// the cubic.
pub const WINDOW: usize = PADDED / 2 + 3;

/// Returns the parent level's samples that `padded` is interpolated from.
pub fn window(padded: Rect) -> Rect {
    Rect { level: padded.level + 1, x: padded.x / 2 - 1, z: padded.z / 2 - 1, width: WINDOW, depth: WINDOW }
}

/// Returns, for each sample of a [`window`], whether a sample of the padded chunk with a weight other than 0 may be
/// interpolated from it.
pub fn samples_read(weights: &[f32]) -> Vec<bool> {
    let mut is_read = vec![false; WINDOW * WINDOW];
    for (row, pair) in weights.chunks_exact(2 * PADDED).enumerate() {
        let mut of_row = [false; WINDOW];
        for column in 0..PADDED / 2 {
            if [0, 1, PADDED, PADDED + 1].iter().fold(false, |any, step| any | (pair[2 * column + step] != 0.0)) {
                of_row[column..column + 4].fill(true);
            }
        }
        for is_read in is_read[row * WINDOW..][..4 * WINDOW].chunks_exact_mut(WINDOW) {
            is_read.iter_mut().zip(of_row).for_each(|(is_read, of_row)| *is_read |= of_row);
        }
    }
    is_read
}

/// The four-point subdivision scheme of Dyn, Levin and Gregory (1987): returns the midpoint of the cubic through four
/// samples.
#[inline(always)]
pub fn between(before: f32, from: f32, to: f32, after: f32) -> f32 {
    (from + to) * 0.5 + ((from - before) + (to - after)) * (1.0 / 16.0)
}

#[inline(always)]
fn double<T: Copy + Default>(coarse: &[T], between: impl Fn(T, T, T, T) -> T) -> Vec<T> {
    let mut wide = [T::default(); PADDED * WINDOW];
    for (out, row) in wide.chunks_exact_mut(PADDED).zip(coarse.chunks_exact(WINDOW)) {
        for column in 0..PADDED / 2 {
            out[2 * column] = row[column + 1];
            out[2 * column + 1] = between(row[column], row[column + 1], row[column + 2], row[column + 3]);
        }
    }
    let mut fine = vec![T::default(); PADDED * PADDED];
    for (row, pair) in fine.chunks_exact_mut(2 * PADDED).enumerate() {
        let rows = &wide[row * PADDED..][..4 * PADDED];
        pair[..PADDED].copy_from_slice(&rows[PADDED..2 * PADDED]);
        for column in 0..PADDED {
            let [a, b, c, d] =
                [rows[column], rows[PADDED + column], rows[2 * PADDED + column], rows[3 * PADDED + column]];
            pair[PADDED + column] = between(a, b, c, d);
        }
    }
    fine
}

/// Cubic interpolation of a [`window`] of heights.
#[inline(always)]
pub fn heights(coarse: &[f32]) -> Vec<f32> {
    double(coarse, between)
}

#[inline(always)]
pub fn patch(parent: &Patch, padded: Rect) -> Patch {
    // Averages all four masks at once, in one 32-bit word.
    let mean = |_, from: ErosionMasks, to: ErosionMasks, _| {
        let from = u32::from_ne_bytes(from);
        let to = u32::from_ne_bytes(to);
        ((from & to) + (((from ^ to) & 0xfefe_fefe) >> 1)).to_ne_bytes()
    };
    Patch { rect: padded, heights: heights(&parent.heights), masks: double(&parent.masks, mean) }
}
