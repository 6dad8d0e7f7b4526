//! Defines [`Land`], the view of the world that a stage or a query is given.

use crate::features::Features;
use crate::geology::relief::{self, Relief, Wanted};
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
    /// Returns the height of the landform and its rock formations at each point of `lattice`, before any detail or erosion.
    pub fn heights(self, lattice: Lattice) -> Result<Vec<f32>> {
        let mut heights = self.landform.heights(self.regions, lattice, self.simd)?;
        if let Some(relief) = self.rock_relief(lattice, Wanted::Heights) {
            heights.iter_mut().enumerate().for_each(|(index, height_m)| *height_m = relief.height_m(index, *height_m));
        }
        Ok(heights)
    }

    /// Evaluates the rock formations, if any touches `lattice`.
    pub fn rock_relief(self, lattice: Lattice, wanted: Wanted) -> Option<Relief> {
        relief::on(self.features(), self.rng, self.simd, lattice, wanted)
    }

    /// Returns the water, roads and places of each region.
    pub fn features(self) -> impl Iterator<Item = &'a Features> {
        self.regions.iter().map(|region| region.features())
    }
}
