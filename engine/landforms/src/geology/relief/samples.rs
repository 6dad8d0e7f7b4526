//! Holds the samples that formations write, and the noise that they share.

use std::cell::OnceCell;
use thalweg_kernels::math::lerp;
use thalweg_kernels::noise::{Basis, Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A material that a formation lays over the biome's own ground.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Covering {
    Sand,
    Lava,
    Cinders,
    Moraine,
    Ice,
    DirtyIce,
    Crevasse,
}

/// What the formations do to each sample of a lattice.
pub struct Relief {
    /// The height that they add.
    pub rise_m: Vec<f32>,
    /// How far they bury the landform's own shapes, from 0 to 1, and the smooth ground that they stand on instead.
    pub burial: Vec<f32>,
    pub base_m: Vec<f32>,
    /// The strongest covering, and the fraction of the ground that it hides.
    pub coverings: Vec<(Covering, f32)>,
}

impl Relief {
    pub(super) fn new(count: usize) -> Self {
        let zeros = || vec![0.0; count];
        Self { rise_m: zeros(), burial: zeros(), base_m: zeros(), coverings: vec![(Covering::Sand, 0.0); count] }
    }

    /// The ground at a sample, where the landform alone has `height_m`.
    #[inline(always)]
    pub fn height_m(&self, index: usize, height_m: f32) -> f32 {
        lerp(height_m, self.base_m[index], self.burial[index]) + self.rise_m[index]
    }

    #[inline(always)]
    pub(super) fn raise(&mut self, index: usize, rise_m: f32, base_m: f32, burial: f32) {
        self.rise_m[index] += rise_m;
        self.base_m[index] = if burial > self.burial[index] { base_m } else { self.base_m[index] };
        self.burial[index] = self.burial[index].max(burial);
    }

    #[inline(always)]
    pub(super) fn cover(&mut self, index: usize, covering: Covering, fraction: f32) {
        if fraction > self.coverings[index].1 {
            self.coverings[index] = (covering, fraction);
        }
    }
}

/// The noises that make outlines irregular. Each has its wavelength in metres and its number of octaves.
#[derive(Clone, Copy)]
pub(super) enum Noise {
    Bays,
    Buttresses,
    /// Cellular noise, whose creases are the joints between blocks.
    Joints,
}

/// Samples each noise on one lattice, when it is first needed.
pub(super) struct Sampler {
    pub lattice: Lattice,
    rng: Rng,
    simd: SimdLevel,
    noises: [OnceCell<Vec<f32>>; 3],
}

impl Sampler {
    pub fn new(rng: Rng, simd: SimdLevel, lattice: Lattice) -> Self {
        Self { lattice, rng, simd, noises: Default::default() }
    }

    pub fn noise(&self, noise: Noise) -> &[f32] {
        self.noises[noise as usize].get_or_init(|| {
            let rng = self.rng.named("formations").with(noise as u64);
            let fractal = match noise {
                Noise::Bays => Fractal::perlin(rng, 310.0, 3),
                Noise::Buttresses => Fractal { persistence: 0.55, ..Fractal::perlin(rng, 57.0, 4) },
                Noise::Joints => Fractal { basis: Basis::Cellular, ..Fractal::perlin(rng, 13.0, 1) },
            };
            fractal.on(self.simd, self.lattice)
        })
    }
}
