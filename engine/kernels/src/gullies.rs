//! Generates furrows that run straight down the slope, which droplets then deepen into gullies.
//!
//! Isotropic noise would make pits. The furrows are instead stripes along the fall line, and each small patch of
//! stripes has its own random phase. The next finer level's stripes run down the sides of this level's, which makes the
//! gullies branch.

use crate::grid::{PADDED, Rect};
use crate::math::smoothstep;
use crate::rng::Rng;

/// The distance between the centres of patches, in cells.
const PATCH: usize = 8;
const PATCHES: usize = PADDED / PATCH + 1;
/// The distance from one furrow to the next, in cells. It is wide enough for a droplet's brush, and divides neither a
/// patch nor a chunk.
const WAVELENGTH: f32 = 6.3;

/// Returns the eastward and southward slope at each sample of a padded chunk, as rise over run. Both are 0 on the
/// outermost samples.
#[inline(always)]
pub fn slopes(heights: &[f32], spacing_m: f32) -> [Vec<f32>; 2] {
    let scale = 0.5 / spacing_m;
    let mut east = vec![0.0; heights.len()];
    let mut south = vec![0.0; heights.len()];
    for row in 1..PADDED - 1 {
        let rows = &heights[(row - 1) * PADDED..][..3 * PADDED];
        let east = &mut east[row * PADDED..][..PADDED];
        let south = &mut south[row * PADDED..][..PADDED];
        for column in 1..PADDED - 1 {
            east[column] = (rows[PADDED + column + 1] - rows[PADDED + column - 1]) * scale;
            south[column] = (rows[2 * PADDED + column] - rows[column]) * scale;
        }
    }
    [east, south]
}

/// A cosine-like wave with period 1.
#[inline(always)]
fn wave(phase: f32) -> f32 {
    let fold = 1.0 - 4.0 * (phase - phase.floor() - 0.5).abs();
    fold * (1.5 - 0.5 * fold * fold)
}

/// Returns the furrow pattern over a padded chunk, from about -1 to 1.
#[inline(always)]
pub fn furrows(rng: Rng, rect: Rect, [east, south]: &[Vec<f32>; 2]) -> Vec<f32> {
    let first_x = rect.x / PATCH as i64;
    let first_z = rect.z / PATCH as i64;
    // For each row of patches, this holds the phases of the patches to the west and to the east of every column.
    let mut phases = vec![[[0.0; PADDED]; 2]; PATCHES];
    for (row, phases) in phases.iter_mut().enumerate() {
        let of_patch: [f32; PATCHES] =
            std::array::from_fn(|x| rng.at(first_x + x as i64, first_z + row as i64).unit(0));
        *phases = [0, 1].map(|side| std::array::from_fn(|column| of_patch[column / PATCH + side]));
    }
    let offsets: [f32; PADDED] = std::array::from_fn(|column| (column % PATCH) as f32);
    let weights = offsets.map(|offset| smoothstep(0.0, PATCH as f32, offset));
    // Different phases cancel where patches meet. The gains restore the amplitude there, so that the grid of patches
    // does not show.
    let gains = weights.map(|weight| 1.0 / (weight * weight + (1.0 - weight) * (1.0 - weight)).sqrt());
    let mut out = vec![0.0; PADDED * PADDED];
    for (row, out) in out.chunks_exact_mut(PADDED).enumerate() {
        let east = &east[row * PADDED..][..PADDED];
        let south = &south[row * PADDED..][..PADDED];
        let above = &phases[row / PATCH];
        let below = &phases[row / PATCH + 1];
        for column in 0..PADDED {
            let scale =
                1.0 / (WAVELENGTH * (east[column] * east[column] + south[column] * south[column] + 1e-5).sqrt());
            let per_x = south[column] * scale;
            let per_z = -east[column] * scale;
            let phase = offsets[column] * per_x + offsets[row] * per_z;
            let next_x = per_x * PATCH as f32;
            let next_z = per_z * PATCH as f32;
            let north_west = wave(phase + above[0][column]);
            let north_east = wave(phase - next_x + above[1][column]);
            let south_west = wave(phase - next_z + below[0][column]);
            let south_east = wave(phase - next_z - next_x + below[1][column]);
            let top = north_west + (north_east - north_west) * weights[column];
            let bottom = south_west + (south_east - south_west) * weights[column];
            out[column] = (top + (bottom - top) * weights[row]) * gains[column] * gains[row];
        }
    }
    out
}
