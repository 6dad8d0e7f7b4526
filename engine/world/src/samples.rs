//! Samples the ground, water and climate at scattered points.

use crate::area::level_for;
use crate::caller::sort_in_morton_order;
use crate::chunks::for_parts_of_chunks;
use crate::position::check_position;
use crate::spot::{CellPoint, ChunkSampler};
use crate::world::World;
use glam::DVec2;
use hashbrown::HashMap;
use thalweg_error::Result;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::Sides;
use thalweg_stages::surface::finished::Stitched;

/// The ground, water and climate at one position.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The height of the ground.
    pub height_m: f32,
    /// The water level of the sea, lake or river over the ground, or `None` on dry land.
    pub water_m: Option<f32>,
    /// The name of the strongest biome.
    pub biome: String,
    /// The mean annual temperature.
    pub temperature_c: f32,
    /// The annual rainfall.
    pub rainfall_mm: f32,
    /// The index of the strongest biome in the recipe's `biome_names`. It distinguishes biomes that share a name.
    pub biome_index: usize,
}

impl World {
    /// Returns the ground, water and climate at each x and z, read from the LOD level that has the spacing `spacing_m`.
    /// The finest spacing is 0.25 m.
    pub fn samples(&self, points: &[[f64; 2]], spacing_m: f64) -> Result<Vec<Sample>> {
        let level = level_for(spacing_m)?;
        let mut by_chunk = HashMap::<ChunkKey, Vec<(usize, DVec2)>>::new();
        for (index, &at) in points.iter().enumerate() {
            check_position(at)?;
            by_chunk.entry(ChunkKey::containing(level, at)).or_default().push((index, at.into()));
        }
        let mut keys: Vec<ChunkKey> = by_chunk.keys().copied().collect();
        sort_in_morton_order(&mut keys);
        let bounds = |points: &[(usize, DVec2)]| {
            points.iter().fold([DVec2::MAX, DVec2::MIN], |[low, high], (_, at)| [low.min(*at), high.max(*at)])
        };
        let parts = Vec::from_iter(keys.into_iter().map(|key| (key, Sides::affecting(key, bounds(&by_chunk[&key])))));
        let read = move |chunk: &Stitched| {
            let sampler = ChunkSampler::new(chunk, spacing_m);
            let sample = |at: DVec2| {
                let spot = sampler.at(CellPoint::new(chunk.key, at));
                let biome_index = spot.biome();
                Sample {
                    height_m: spot.height_m(),
                    water_m: spot.water_m(),
                    biome: chunk.biome_rules.biomes[biome_index].name.clone(),
                    temperature_c: spot.temperature_c(),
                    rainfall_mm: spot.rainfall_mm(),
                    biome_index,
                }
            };
            by_chunk[&chunk.key].iter().map(|&(index, at)| (index, sample(at))).collect::<Vec<_>>()
        };
        let mut samples = vec![Sample::default(); points.len()];
        for_parts_of_chunks(self, parts.into_iter(), read, |_, found| {
            for (index, sample) in found {
                samples[index] = sample;
            }
        })?;
        Ok(samples)
    }
}
