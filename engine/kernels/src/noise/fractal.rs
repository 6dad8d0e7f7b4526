//! Fractal noise (fBm): sums octaves of a noise basis.

use super::basis::{self, Basis, Octave, PerlinCell};
use super::perlin_grid;
use super::sample_points::{Lattice, Points};
use crate::rng::Rng;
use crate::simd::SimdLevel;
use crate::vectorised;
use fearless_simd::prelude::*;
use glam::DVec2;

impl Points {
    /// Domain warp: moves each point along each axis by `noise` times `reach_m`.
    pub fn warp(&mut self, simd: SimdLevel, noise: Fractal, reach_m: f32) {
        let shifts = [1, 2].map(|axis| Fractal { rng: noise.rng.with(axis), ..noise }.at(simd, self));
        for (values, shifts) in [&mut self.xs, &mut self.zs].into_iter().zip(shifts) {
            values.iter_mut().zip(shifts).for_each(|(value, shift)| *value += shift * reach_m);
        }
    }
}

/// The function that is applied to every octave before it is summed (Musgrave, in "Texturing and Modeling", 1994).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    None,
    /// Sharp crests.
    Ridged,
    /// Round tops between sharp creases.
    Billow,
}

/// The approximate mean of a billowed octave, which is subtracted to keep the sum centred on 0.
const BILLOW_MEAN: f32 = 0.6;

/// The parameters of a sum of octaves. The sum ranges from about -1 to 1.
#[derive(Debug, Clone, Copy)]
pub struct Fractal {
    pub rng: Rng,
    pub basis: Basis,

    pub fold: Fold,
    pub wavelength_m: f32,
    pub octaves: u32,
    pub lacunarity: f32,
    pub persistence: f32,
}

impl Fractal {
    pub fn perlin(rng: Rng, wavelength_m: f32, octaves: u32) -> Self {
        Self { rng, basis: Basis::Perlin, fold: Fold::None, wavelength_m, octaves, lacunarity: 2.0, persistence: 0.5 }
    }

    fn folds(&self) -> bool {
        self.fold != Fold::None
    }

    /// Whether a lattice costs much less than as many arbitrary points.
    pub fn is_fast_on_lattices(&self) -> bool {
        self.basis == Basis::Perlin && !self.folds()
    }

    fn octaves_at(&self, origin: DVec2) -> Vec<Octave> {
        let total: f32 =
            std::iter::successors(Some(1.0), |last| Some(last * self.persistence)).take(self.octaves as usize).sum();
        let mut frequency = 1.0 / self.wavelength_m;
        let mut amplitude = 1.0 / total;
        let octave_at = |index: u32| {
            let rng = self.rng.with(index.into());
            // Each octave gets its own random shift. Gradient noise is zero at lattice points, so the octaves' lattices
            // must not coincide.
            let at = origin * f64::from(frequency) + DVec2::new(rng.unit(0).into(), rng.unit(1).into());
            let (cell, remainder) = basis::split_position(self.basis, at);
            let octave = Octave { cell, seed: (rng.0 >> 32) as u32, remainder, frequency, amplitude };
            frequency *= self.lacunarity;
            amplitude *= self.persistence;
            octave
        };
        (0..self.octaves).map(octave_at).collect()
    }

    pub fn at(&self, simd: SimdLevel, points: &Points) -> Vec<f32> {
        let mut out = vec![0.0; points.xs.len()];
        self.fill_points(simd, points, &mut out);
        out
    }

    pub fn on(&self, simd: SimdLevel, lattice: impl Into<Lattice>) -> Vec<f32> {
        let lattice = lattice.into();
        let mut out = vec![0.0; lattice.width * lattice.depth];
        self.fill_lattice(simd, lattice, &mut out);
        out
    }

    pub fn fill_points(&self, simd: SimdLevel, points: &Points, out: &mut [f32]) {
        let octaves = self.octaves_at(points.origin);
        vectorised!(simd, simd => sum_octaves(simd, self, &octaves, points, out));
    }

    pub fn fill_lattice(&self, simd: SimdLevel, lattice: Lattice, out: &mut [f32]) {
        if self.is_fast_on_lattices() {
            let octaves = self.octaves_at(lattice.origin);
            vectorised!(simd, simd => perlin_grid::fill(simd, &octaves, lattice, out));
        } else {
            self.fill_points(simd, &lattice.points(), out);
        }
    }
}

/// The number of points that are processed together. They are few enough to stay in the L1 cache over all octaves.
const BLOCK: usize = 512;
/// The number of lanes in the widest SIMD vector. Perlin noise reads one vector past the end of its block.
const MAX_LANES: usize = 16;

/// Scratch space for one block of points. It is aligned so that no vector straddles two cache lines.
#[repr(C, align(64))]
struct Block {
    xs: [f32; BLOCK + MAX_LANES],
    zs: [f32; BLOCK + MAX_LANES],
    sums: [f32; BLOCK],
}

#[inline(always)]
fn sum_octaves<S: Simd>(simd: S, noise: &Fractal, octaves: &[Octave], points: &Points, out: &mut [f32]) {
    let Block { xs, zs, sums: block } = &mut Block { xs: [0.0; _], zs: [0.0; _], sums: [0.0; _] };
    for ((out, from_xs), from_zs) in out.chunks_mut(BLOCK).zip(points.xs.chunks(BLOCK)).zip(points.zs.chunks(BLOCK)) {
        xs[..out.len()].copy_from_slice(from_xs);
        zs[..out.len()].copy_from_slice(from_zs);
        let sums = &mut block[..out.len().next_multiple_of(S::f32s::LEN)];
        sums.fill(0.0);
        for octave in octaves {
            let weight = Weight { fold: noise.fold, scale: 1.0, amplitude: octave.amplitude };
            let perlin = Weight { scale: basis::PERLIN_SCALE, ..weight };
            match noise.basis {
                // This arm compiles to a separate loop, without the branch on the fold.
                Basis::Perlin if !noise.folds() => {
                    add_perlin(simd, octave, [xs, zs], Weight { fold: Fold::None, ..perlin }, sums)
                }
                Basis::Perlin => add_perlin(simd, octave, [xs, zs], perlin, sums),
                basis => {
                    let inputs = xs.chunks_exact(S::f32s::LEN).zip(zs.chunks_exact(S::f32s::LEN));
                    for (sums, (xs, zs)) in sums.chunks_exact_mut(S::f32s::LEN).zip(inputs) {
                        let at = to_lattice_space(simd, octave, xs, zs);
                        let raw = if basis == Basis::Simplex {
                            basis::simplex(simd, octave, at)
                        } else {
                            basis::cellular(simd, octave, at)
                        };
                        (S::f32s::from_slice(simd, sums) + weight.apply::<S>(raw)).store_slice(sums);
                    }
                }
            }
        }
        out.copy_from_slice(&block[..out.len()]);
    }
}

#[inline(always)]
fn to_lattice_space<S: Simd>(simd: S, octave: &Octave, xs: &[f32], zs: &[f32]) -> [S::f32s; 2] {
    [
        S::f32s::from_slice(simd, xs) * octave.frequency + octave.remainder[0],
        S::f32s::from_slice(simd, zs) * octave.frequency + octave.remainder[1],
    ]
}

/// Adds one octave of Perlin noise to `sums`.
///
/// The loop is software-pipelined: each vector's lattice cell is computed one iteration before it is used. Otherwise
/// the dependency chain would be longer than the CPU's out-of-order window, and the CPU would idle.
#[inline(always)]
fn add_perlin<S: Simd>(simd: S, octave: &Octave, [xs, zs]: [&[f32]; 2], weight: Weight, sums: &mut [f32]) {
    let lanes = S::f32s::LEN;
    let mut next = PerlinCell::<S>::new(octave, to_lattice_space(simd, octave, &xs[..lanes], &zs[..lanes]));
    let inputs = xs[lanes..].chunks_exact(lanes).zip(zs[lanes..].chunks_exact(lanes));
    for (sums, (xs, zs)) in sums.chunks_exact_mut(lanes).zip(inputs) {
        let cell = std::mem::replace(&mut next, PerlinCell::new(octave, to_lattice_space(simd, octave, xs, zs)));
        (S::f32s::from_slice(simd, sums) + weight.apply::<S>(cell.perlin())).store_slice(sums);
    }
}

/// Converts one octave's raw value to its contribution to the sum.
#[derive(Clone, Copy)]
struct Weight {
    fold: Fold,
    scale: f32,
    amplitude: f32,
}

impl Weight {
    #[inline(always)]
    fn apply<S: Simd>(self, raw: S::f32s) -> S::f32s {
        match self.fold {
            Fold::Ridged => {
                let crest = (raw * self.scale).abs().min(1.0) - 1.0;
                (crest * crest * 2.0 - 1.0) * self.amplitude
            }
            Fold::Billow => ((raw * self.scale).abs() * 2.0 - BILLOW_MEAN) * self.amplitude,
            Fold::None => raw * (self.scale * self.amplitude),
        }
    }
}
