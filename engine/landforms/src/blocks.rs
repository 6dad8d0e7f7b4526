//! Implements the `blocks` landform: a flat plain with small hills on it.

use crate::landform::{Cover, Landform, Regions, StartArea};
use crate::sea::Sea;
use thalweg_config::recipe::{BlockSurface, Layer, Spec};
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

// These three constants are multiples of `blocks.amplitude_m`.
/// The plain stands high enough that only the deeper hollows flood.
const PLAIN_HEIGHT: f32 = 0.4;
/// Noise seldom comes near its bounds, so it is scaled up to reach the height that the recipe asks for.
const HILL_AMPLITUDE: f32 = 1.5;
const SEA_FLOOR_HEIGHT: f32 = -2.0;

const HILL_OCTAVES: u32 = 3;
/// The width of the overview image, which shows about eight hills across.
const OVERVIEW_M: f32 = 2000.0;

pub struct Blocks {
    plain_m: f32,
    /// The hills are too small for the cells of the root LOD level, so they are added through [`Landform::relief`].
    hills: Layer,
    cover: Option<Cover>,
    sea: Sea,
}

impl Blocks {
    pub fn new(spec: &Spec) -> Self {
        let amplitude_m = spec.blocks.amplitude_m;
        let wavelength_m = 1000.0 / spec.blocks.frequency_per_km;
        let hills = Layer {
            amplitude_m: amplitude_m * HILL_AMPLITUDE,
            wavelength_m,
            octaves: HILL_OCTAVES,
            ..Layer::default()
        };
        let cover = match spec.blocks.surface {
            BlockSurface::Grass => None,
            BlockSurface::Sand => Some(Cover::Sand),
            BlockSurface::Stone => Some(Cover::Stone),
        };
        let mut sea = Sea::new(spec);
        sea.floor_m = SEA_FLOOR_HEIGHT * amplitude_m;
        Self { plain_m: amplitude_m * PLAIN_HEIGHT, hills, cover, sea }
    }
}

impl Landform for Blocks {
    fn heights(&self, _: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        let mut heights = vec![self.plain_m; lattice.count()];
        self.sea.apply(lattice, &mut heights);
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
