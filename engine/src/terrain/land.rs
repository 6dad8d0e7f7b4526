//! What every stage is given: the recipe and seed, and the continents around its chunk.

use super::continent::{Continent, ContinentId, DEEP_SEA_M, layout};
use super::hash::Dice;
use super::import::Import;
use super::layers;
use super::math::{bearing, lerp, smoothstep};
use super::noise::Lattice;
use super::simd::Level;
use crate::config::Recipe;
use crate::config::recipe::{Landform, Layer, Spec};
use glam::{DVec2, Vec2};
use std::sync::Arc;

/// The finest octave of the `endless` landform: two root cells.
const SHORTEST_LANDFORM_M: f32 = 128.0;

#[derive(Debug, Clone)]
pub struct Land {
    pub recipe: Recipe,
    pub dice: Dice,
    /// Changes how fast results come, and never what they are.
    pub simd: Level,
    /// A height map that stands in for the landform.
    pub import: Option<Arc<Import>>,
}

impl Land {
    pub fn spec(&self) -> &Spec {
        self.recipe.spec()
    }

    /// The way the wind blows.
    pub fn wind(&self) -> Vec2 {
        -bearing(self.spec().climate.wind_deg)
    }

    /// The continents that may reach into the box between two corners.
    pub fn continents_in(&self, bounds: [DVec2; 2]) -> Vec<ContinentId> {
        if self.spec().landform == Landform::Continents { layout::touching(self, bounds) } else { Vec::new() }
    }

    /// How far `at` lies inside a bounded world's rim, a square with round corners.
    pub fn inside_rim_m(&self, at: DVec2) -> f32 {
        match self.spec().size_m {
            0.0 => f32::MAX,
            size_m => size_m / 2.0 - (at * at).length().sqrt() as f32,
        }
    }

    /// The recipe's `relief`, or the hills of a `blocks` world.
    pub(super) fn relief(&self) -> Vec<Layer> {
        let spec = self.spec();
        let mut layers = self.spec().relief.clone();
        if spec.landform == Landform::Blocks {
            let amplitude_m = spec.blocks.amplitude_m * 1.5;
            let wavelength_m = 1000.0 / spec.blocks.frequency_per_km;
            layers.push(Layer { amplitude_m, wavelength_m, octaves: 3, ..Layer::default() });
        }
        layers
    }
}

/// The land, with those of its continents that one piece of work can touch.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    pub land: &'a Land,
    pub continents: &'a [Arc<Continent>],
}

impl Region<'_> {
    /// The continent whose share of the world holds `at`, and `at` in that continent's frame.
    pub fn continent_at(&self, at: DVec2) -> Option<(&Continent, Vec2)> {
        let by_distance = |a: &&Arc<Continent>, b: &&Arc<Continent>| {
            a.header.centre.distance_squared(at).total_cmp(&b.header.centre.distance_squared(at))
        };
        let continent = self.continents.iter().min_by(by_distance)?;
        Some((continent, (at - continent.header.origin).as_vec2()))
    }

    /// The largest shapes, before any detail or erosion.
    pub fn landform(&self, lattice: Lattice) -> Vec<f32> {
        let land = self.land;
        let spec = self.land.spec();
        let position = |index: usize| {
            lattice.origin
                + DVec2::new((index % lattice.width) as f64, (index / lattice.width) as f64) * f64::from(lattice.step_m)
        };
        let mut heights = vec![0.0; lattice.width * lattice.depth];
        match spec.landform {
            Landform::Continents => {
                let height =
                    |at| self.continent_at(at).map_or(DEEP_SEA_M, |(continent, at)| continent.nodes.height_at(at));
                return (0..heights.len()).map(|index| height(position(index))).collect();
            }
            Landform::Blocks => heights.fill(spec.blocks.amplitude_m * 0.4),
            Landform::Endless => {
                for (index, layer) in spec.endless.layers.iter().enumerate() {
                    let layer = Layer { octaves: layers::octaves_down_to(layer, SHORTEST_LANDFORM_M), ..layer.clone() };
                    let values = layers::sample(
                        land.simd,
                        &layer,
                        land.dice.named("endless").with(index as u64),
                        land.wind(),
                        lattice,
                    );
                    for (height, value) in heights.iter_mut().zip(values) {
                        *height +=
                            if layer.mask_m > 0.0 { value * smoothstep(0.0, layer.mask_m, *height) } else { value };
                    }
                }
                heights.iter_mut().for_each(|height| *height = layers::curve(&spec.endless.curve, *height));
            }
        }
        let sea_floor_m = if spec.landform == Landform::Blocks { -2.0 * spec.blocks.amplitude_m } else { DEEP_SEA_M };
        for (index, height) in heights.iter_mut().enumerate() {
            *height -= spec.water_level_m;
            if spec.size_m > 0.0 {
                let inland = smoothstep(0.0, (spec.size_m * 0.2).min(6000.0), land.inside_rim_m(position(index)));
                *height = lerp(sea_floor_m, *height, inland);
            }
        }
        heights
    }
}
