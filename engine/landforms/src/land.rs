//! What a piece of work is given of the world.

use crate::features::Features;
use crate::landform::{Landform, Regions};
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A landform, with those of its regions that the work can touch.
#[derive(Clone, Copy)]
pub struct Land<'a> {
    pub landform: &'a dyn Landform,
    pub regions: Regions<'a>,
    /// The world's seed.
    pub rng: Rng,
    /// Changes how fast results come, and never what they are.
    pub simd: SimdLevel,
}

impl<'a> Land<'a> {
    /// The largest shapes, before any detail or erosion.
    pub fn heights(self, lattice: Lattice) -> Result<Vec<f32>> {
        self.landform.heights(self.regions, lattice, self.simd)
    }

    /// The water, roads and places of each region.
    pub fn features(self) -> impl Iterator<Item = &'a Features> {
        self.regions.iter().map(|region| region.features())
    }
}
