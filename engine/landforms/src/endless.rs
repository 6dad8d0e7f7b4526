//! Implements the `endless` landform: a sum of noise layers, remapped by a height curve.

use crate::landform::{Landform, Regions, StartArea};
use crate::sea::Sea;
use crate::{climate, layers};
use glam::Vec2;
use thalweg_config::recipe::{Layer, Spec};
use thalweg_error::Result;
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The shortest wavelength that the root LOD level can represent, which is two of its cells.
const MIN_WAVELENGTH_M: f32 = 128.0;
/// The width of the overview image, which spans a few of the widest shapes of the built-in recipe.
pub(crate) const OVERVIEW_M: f32 = 32_000.0;

pub struct Endless {
    layers: Vec<Layer>,
    curve: Vec<[f32; 2]>,
    wind: Vec2,
    rng: Rng,
    sea: Sea,
}

impl Endless {
    pub fn new(spec: &Spec, rng: Rng) -> Self {
        Self {
            layers: spec.endless.layers.iter().map(without_fine_octaves).collect(),
            curve: spec.endless.curve.clone(),
            wind: climate::wind(&spec.climate),
            rng: rng.named("endless"),
            sea: Sea::new(spec),
        }
    }
}

impl Landform for Endless {
    fn heights(&self, _: Regions, lattice: Lattice, simd: SimdLevel) -> Result<Vec<f32>> {
        let mut heights = vec![0.0; lattice.count()];
        for (index, layer) in self.layers.iter().enumerate() {
            let values = layers::sample(simd, layer, self.rng.with(index as u64), self.wind, lattice);
            for (height, value) in heights.iter_mut().zip(values) {
                *height += if layer.mask_m > 0.0 { value * smoothstep(0.0, layer.mask_m, *height) } else { value };
            }
        }
        for height in &mut heights {
            *height = curve(&self.curve, *height);
        }
        self.sea.apply(lattice, &mut heights);
        Ok(heights)
    }

    fn start_area(&self) -> StartArea {
        StartArea::anywhere(OVERVIEW_M)
    }
}

/// Returns `layer` without the octaves that are shorter than [`MIN_WAVELENGTH_M`]. At least one octave is kept.
fn without_fine_octaves(layer: &Layer) -> Layer {
    let wavelengths = std::iter::successors(Some(layer.wavelength_m), |last| Some(last / layer.lacunarity));
    let long_enough = wavelengths.take(layer.octaves as usize).filter(|wavelength| *wavelength >= MIN_WAVELENGTH_M);
    Layer { octaves: long_enough.count().max(1) as u32, ..layer.clone() }
}

/// Evaluates the height curve, which is linear between its points and constant beyond its ends.
fn curve(points: &[[f32; 2]], value: f32) -> f32 {
    let after = points.partition_point(|point| point[0] < value);
    match (after.checked_sub(1).map(|before| points[before]), points.get(after)) {
        (Some(low), Some(high)) => lerp(low[1], high[1], (value - low[0]) / (high[0] - low[0])),
        (Some(end), None) | (None, Some(&end)) => end[1],
        (None, None) => value,
    }
}
