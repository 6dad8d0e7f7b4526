//! Defines [`Land`], the view of the world that a stage or a query is given.

use crate::features::Features;
use crate::landform::{Landform, Regions};
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A landform, together with the solved regions that overlap the area being worked on.
#[derive(Clone, Copy)]
pub struct Land<'a> {
    pub landform: &'a dyn Landform,
    pub regions: Regions<'a>,
    /// The world's RNG, made from its seed.
    pub rng: Rng,
    /// The instruction set to use. It affects only the speed, and never the results.
    pub simd: SimdLevel,
}

impl<'a> Land<'a> {
    /// Returns the landform's height at each point of `lattice`, before any detail or erosion.
    pub fn heights(self, lattice: Lattice) -> Result<Vec<f32>> {
        self.landform.heights(self.regions, lattice, self.simd)
    }

    /// Returns the water, roads and places of each region.
    pub fn features(self) -> impl Iterator<Item = &'a Features> {
        self.regions.iter().map(|region| region.features())
    }
}
