//! The `blocks` landform: a level plain with small hills on it.

use crate::landform::{Cover, Landform, Regions, StartArea};
use crate::sea::Sea;
use thalweg_config::recipe::{BlockSurface, Layer, Spec};
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

// As multiples of `blocks.amplitude_m`.
/// The plain stands high enough that only the deeper hollows flood.
const PLAIN: f32 = 0.4;
/// Noise seldom comes near its bounds, so it is stretched to reach the height that was asked for.
const HILLS: f32 = 1.5;
const SEA_FLOOR: f32 = -2.0;

const HILL_OCTAVES: u32 = 3;
/// About eight hills across.
const OVERVIEW_M: f32 = 2000.0;

pub struct Blocks {
    plain_m: f32,
    /// They are too small for the root level, so they come as relief.
    hills: Layer,
    cover: Option<Cover>,
    sea: Sea,
}

impl Blocks {
    pub fn new(spec: &Spec) -> Self {
        let amplitude_m = spec.blocks.amplitude_m;
        let wavelength_m = 1000.0 / spec.blocks.frequency_per_km;
        let hills = Layer { amplitude_m: amplitude_m * HILLS, wavelength_m, octaves: HILL_OCTAVES, ..Layer::default() };
        let cover = match spec.blocks.surface {
            BlockSurface::Grass => None,
            BlockSurface::Sand => Some(Cover::Sand),
            BlockSurface::Stone => Some(Cover::Stone),
        };
        let mut sea = Sea::new(spec);
        sea.floor_m = SEA_FLOOR * amplitude_m;
        Self { plain_m: amplitude_m * PLAIN, hills, cover, sea }
    }
}

impl Landform for Blocks {
    fn heights(&self, _: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        let mut heights = vec![self.plain_m; lattice.count()];
        self.sea.flood(lattice, &mut heights);
        Ok(heights)
    }

    fn relief(&self) -> Option<&Layer> {
        Some(&self.hills)
    }

    fn cover(&self) -> Option<Cover> {
        self.cover
    }

    fn start_area(&self) -> StartArea {
        StartArea::anywhere(OVERVIEW_M)
    }
}
