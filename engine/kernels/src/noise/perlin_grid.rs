//! A fast path for Perlin noise on a regular lattice of samples, which needs no hash per sample.
//!
//! A *band* is the sample rows between two rows of the noise's own lattice. Down one column of samples within a band,
//! an octave is `base + rise·z + fade(z)·(step + twist·z)`. The four terms are computed once per column and band.

use super::basis::{Octave, PERLIN_SCALE, STEP_X, STEP_Z, fade, gradient, hash_term};
use super::sample_points::Lattice;
use fearless_simd::prelude::*;

/// The number of SIMD vectors of columns that are processed together, and so share each row's loads.
const VECTORS: usize = 2;

/// The positions of the sample rows in one octave's lattice.
struct Rows {
    /// For each row, `z` within its band and `fade(z)`.
    offsets: Vec<[f32; 2]>,
    /// For each band, its lattice row and its number of sample rows.
    bands: Vec<(i32, usize)>,
}

#[inline(always)]
fn rows(octave: &Octave, lattice: Lattice) -> Rows {
    let mut rows = Rows { offsets: Vec::with_capacity(lattice.depth), bands: Vec::with_capacity(lattice.depth) };
    for row in 0..lattice.depth as i32 {
        let at = row as f32 * lattice.step_m * octave.frequency + octave.remainder[1];
        let cell = at as i32;
        let z = at - cell as f32;
        rows.offsets.push([z, z * z * z * (z * (z * 6.0 - 15.0) + 10.0)]);
        match rows.bands.last_mut() {
            Some((last, count)) if *last == cell => *count += 1,
            _ => rows.bands.push((cell, 1)),
        }
    }
    rows
}

/// The values that are constant down one SIMD vector of columns, in one octave.
#[derive(Clone, Copy)]
struct Columns<S: Simd> {
    west: S::u32s,
    /// The factors for the x and z components of the west gradient, and then for those of the east gradient.
    weights: [S::f32s; 4],
}

impl<S: Simd> Columns<S> {
    #[inline(always)]
    fn new(octave: &Octave, offsets_m: S::f32s) -> Self {
        let at = offsets_m * octave.frequency + octave.remainder[0];
        let x = at - at.floor();
        let scale = PERLIN_SCALE * octave.amplitude;
        let east = fade::<S>(x) * scale;
        let weights = [(-east + scale) * x, -east + scale, east * (x - 1.0), east];
        Self { west: hash_term::<S>(at.floor(), STEP_X, octave.cell[0].wrapping_add(octave.seed)), weights }
    }

    /// Returns the noise on one row of the octave's lattice, and its derivative southward.
    #[inline(always)]
    fn on_row(&self, simd: S, octave: &Octave, row: i32) -> [S::f32s; 2] {
        let z_term = S::u32s::splat(simd, (row as u32).wrapping_mul(STEP_Z).wrapping_add(octave.cell[1]));
        let west = gradient::<S>(self.west, z_term);
        let east = gradient::<S>(self.west + STEP_X, z_term);
        [west.0 * self.weights[0] + east.0 * self.weights[2], west.1 * self.weights[1] + east.1 * self.weights[3]]
    }
}

#[inline(always)]
pub(super) fn fill<S: Simd>(simd: S, octaves: &[Octave], lattice: Lattice, out: &mut [f32]) {
    let lanes = S::f32s::LEN;
    let zero = S::f32s::splat(simd, 0.0);
    let mut all_rows = Vec::with_capacity(octaves.len());
    for octave in octaves {
        all_rows.push(rows(octave, lattice));
    }
    let lane_indices = S::f32s::from_fn(simd, |lane| lane as f32);
    let mut sums = vec![[zero; VECTORS]; lattice.depth];
    for first in (0..lattice.width).step_by(VECTORS * lanes) {
        for (octave, rows) in octaves.iter().zip(&all_rows) {
            let left = Columns::<S>::new(octave, (lane_indices + first as f32) * lattice.step_m);
            let right = Columns::<S>::new(octave, (lane_indices + (first + lanes) as f32) * lattice.step_m);
            let mut south = [[zero; 2]; VECTORS];
            let mut south_row = -1;
            let mut done = 0;
            for &(row, count) in &rows.bands {
                let north = if south_row == row {
                    south
                } else {
                    [left.on_row(simd, octave, row), right.on_row(simd, octave, row)]
                };
                south_row = row + 1;
                south = [left.on_row(simd, octave, south_row), right.on_row(simd, octave, south_row)];
                let step = [south[0][0] - south[0][1] - north[0][0], south[1][0] - south[1][1] - north[1][0]];
                let twist = [south[0][1] - north[0][1], south[1][1] - north[1][1]];
                for (sums, &[z, faded]) in sums[done..][..count].iter_mut().zip(&rows.offsets[done..]) {
                    for side in 0..VECTORS {
                        sums[side] += (north[side][0] + north[side][1] * z) + (step[side] + twist[side] * z) * faded;
                    }
                }
                done += count;
            }
        }
        for (sums, row) in sums.iter_mut().zip(out.chunks_exact_mut(lattice.width)) {
            if let Some(whole) = row.get_mut(first..first + VECTORS * lanes) {
                sums[0].store_slice(&mut whole[..lanes]);
                sums[1].store_slice(&mut whole[lanes..]);
            } else {
                for (sum, part) in sums.iter().zip(row[first..].chunks_mut(lanes)) {
                    part.copy_from_slice(&sum.as_slice()[..part.len()]);
                }
            }
            *sums = [zero; VECTORS];
        }
    }
}
