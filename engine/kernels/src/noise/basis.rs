//! Evaluates one octave of Perlin, simplex or cellular noise, for one SIMD vector of points at a time.

use fearless_simd::prelude::*;
use glam::DVec2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// Perlin, "Improving noise" (2002).
    Perlin,
    /// Perlin (2001), as Gustavson explains it in "Simplex noise demystified" (2005).
    Simplex,
    /// Worley, "A cellular texture basis function" (1996).
    Cellular,
}

/// The parameters of one octave, relative to the origin of the points that are sampled.
#[derive(Clone, Copy)]
pub(super) struct Octave {
    /// The hash terms of the origin's lattice cell.
    pub cell: [u32; 2],
    pub seed: u32,
    pub remainder: [f32; 2],
    pub frequency: f32,
    pub amplitude: f32,
}

/// The hash multipliers of the lattice's x and z. They are odd and unrelated, so that no two lattice points near each
/// other hash alike.
pub(super) const STEP_X: u32 = 0x3c6e_f373;
pub(super) const STEP_Z: u32 = 0x6a09_e667;
const SCRAMBLE: u32 = 0x2c1b_3c6d;
/// Scales a hash, read as an i32, to -1..1.
const FROM_BITS: f32 = 1.0 / 2_147_483_648.0;
/// Scales Perlin noise, whose gradients are left as raw hashes, to about -1..1.
pub(super) const PERLIN_SCALE: f32 = 1.6 * FROM_BITS;
/// Scales simplex noise to about -1..1.
const SIMPLEX_SCALE: f32 = 75.0 * FROM_BITS;
/// (√3 − 1) / 2 and (3 − √3) / 6, the factors that convert between a lattice of squares and one of equilateral
/// triangles.
const SKEW: f64 = 0.366_025_403_784_438_6;
const UNSKEW: f64 = 0.211_324_865_405_187_1;

/// Returns the hash terms of the lattice cell that contains `at`, and the offset of `at` from that cell's corner.
pub(super) fn split_position(kind: Basis, at: DVec2) -> ([u32; 2], [f32; 2]) {
    let skew = if kind == Basis::Simplex { SKEW } else { 0.0 };
    let unskew = if kind == Basis::Simplex { UNSKEW } else { 0.0 };
    let skewed = at + (at.x + at.y) * skew;
    let cell = skewed.floor();
    let remainder = skewed - cell;
    let terms = [(cell.x as i64 as u32).wrapping_mul(STEP_X), (cell.y as i64 as u32).wrapping_mul(STEP_Z)];
    (terms, (remainder - (remainder.x + remainder.y) * unskew).as_vec2().into())
}

#[inline(always)]
pub(super) fn hash_term<S: Simd>(cell: S::f32s, step: u32, base: u32) -> S::u32s {
    cell.to_int::<S::i32s>().cast_unsigned() * step + base
}

/// Returns a lattice point's gradient, as two random numbers over the whole range of an i32.
#[inline(always)]
pub(super) fn gradient<S: Simd>(x_term: S::u32s, z_term: S::u32s) -> (S::f32s, S::f32s) {
    let hash = (x_term ^ z_term) * SCRAMBLE;
    (hash.cast_signed().to_float(), (hash << 7u32).cast_signed().to_float())
}

#[inline(always)]
fn gradient_dot<S: Simd>(x_term: S::u32s, z_term: S::u32s, x: S::f32s, z: S::f32s) -> S::f32s {
    let (east, south) = gradient::<S>(x_term, z_term);
    east * x + south * z
}

#[inline(always)]
pub(super) fn fade<S: Simd>(t: S::f32s) -> S::f32s {
    let squared = t * t;
    (squared * t) * (squared * 6.0 + (t * -15.0 + 10.0))
}

/// For a vector of points, the hash terms of their cells in Perlin noise's lattice, and their offsets in those cells.
pub(super) struct PerlinCell<S: Simd> {
    offset: [S::f32s; 2],
    west: S::u32s,
    north: S::u32s,
}

impl<S: Simd> PerlinCell<S> {
    #[inline(always)]
    pub fn new(octave: &Octave, [x, z]: [S::f32s; 2]) -> Self {
        let cell_x = x.floor();
        let cell_z = z.floor();
        let x = x - cell_x;
        let z = z - cell_z;
        let west = hash_term::<S>(cell_x, STEP_X, octave.cell[0].wrapping_add(octave.seed));
        let north = hash_term::<S>(cell_z, STEP_Z, octave.cell[1]);
        Self { offset: [x, z], west, north }
    }

    /// Returns the Perlin noise at the points. The caller must multiply it by [`PERLIN_SCALE`].
    #[inline(always)]
    pub fn perlin(self) -> S::f32s {
        let Self { offset: [x, z], west, north } = self;
        let east = west + STEP_X;
        let south = north + STEP_Z;
        let across = fade::<S>(x);
        let north_west = gradient_dot::<S>(west, north, x, z);
        let south_west = gradient_dot::<S>(west, south, x, z - 1.0);
        let top = north_west + (gradient_dot::<S>(east, north, x - 1.0, z) - north_west) * across;
        let bottom = south_west + (gradient_dot::<S>(east, south, x - 1.0, z - 1.0) - south_west) * across;
        top + (bottom - top) * fade::<S>(z)
    }
}

#[inline(always)]
fn simplex_corner<S: Simd>(x_term: S::u32s, z_term: S::u32s, x: S::f32s, z: S::f32s) -> S::f32s {
    let falloff = (x * x + z * z - 0.5).min(0.0);
    (falloff * falloff) * (falloff * falloff) * gradient_dot::<S>(x_term, z_term, x, z)
}

#[inline(always)]
pub(super) fn simplex<S: Simd>(simd: S, octave: &Octave, [x, z]: [S::f32s; 2]) -> S::f32s {
    let skew = (x + z) * SKEW as f32;
    let unskew = UNSKEW as f32;
    let cell_x = (x + skew).floor();
    let cell_z = (z + skew).floor();
    let back = (cell_x + cell_z) * unskew;
    let x = x - cell_x + back;
    let z = z - cell_z + back;
    let west = hash_term::<S>(cell_x, STEP_X, octave.cell[0].wrapping_add(octave.seed));
    let north = hash_term::<S>(cell_z, STEP_Z, octave.cell[1]);
    let east_first = x.simd_gt(z).select(S::f32s::splat(simd, 1.0), S::f32s::splat(simd, 0.0));
    let south_first = -east_first + 1.0;
    let middle = (west + hash_term::<S>(east_first, STEP_X, 0), north + hash_term::<S>(south_first, STEP_Z, 0));
    let sum = simplex_corner::<S>(west, north, x, z)
        + simplex_corner::<S>(middle.0, middle.1, x - east_first + unskew, z - south_first + unskew)
        + simplex_corner::<S>(west + STEP_X, north + STEP_Z, x + (2.0 * unskew - 1.0), z + (2.0 * unskew - 1.0));
    sum * SIMPLEX_SCALE
}

/// Returns cellular noise, which is highest at scattered feature points and falls with the distance to the nearest one.
#[inline(always)]
pub(super) fn cellular<S: Simd>(simd: S, octave: &Octave, [x, z]: [S::f32s; 2]) -> S::f32s {
    let cell_x = x.floor();
    let cell_z = z.floor();
    let mut nearest = S::f32s::splat(simd, 1.0);
    for step_z in [-1.0, 0.0, 1.0] {
        let z_term = hash_term::<S>(cell_z + step_z, STEP_Z, octave.cell[1]);
        for step_x in [-1.0, 0.0, 1.0] {
            let x_term = hash_term::<S>(cell_x + step_x, STEP_X, octave.cell[0].wrapping_add(octave.seed));
            let (east, south) = gradient::<S>(x_term, z_term);
            let to_x = cell_x - x + (step_x + 0.5) + east * (0.5 * FROM_BITS);
            let to_z = cell_z - z + (step_z + 0.5) + south * (0.5 * FROM_BITS);
            nearest = nearest.min(to_x * to_x + to_z * to_z);
        }
    }
    nearest.sqrt() * -2.0 + 1.0
}
