//! The noise stage: the parent level made finer, with this level's own detail added.

use super::biomes::BiomeMap;
use super::courses::{Nearness, Purpose};
use super::grid::{ChunkKey, PADDED, Patch, ROOT_LEVEL, Rect, SEDIMENT};
use super::hash::Dice;
use super::land::{Land, Region};
use super::math::{lerp, share, smoothstep};
use super::noise::{Fractal, Lattice};
use super::simd::vectorised;
use super::{gullies, layers, upsample};
use crate::config::recipe::Layer;
use std::ops::RangeInclusive;

/// Levels below its home on which a layer's creases and small octaves are still filled in.
const REFINING_LEVELS: u8 = 3;
const TERRACE_LEVELS: RangeInclusive<u8> = 4..=6;
/// Levels on which valleys and road beds are shaped; below them only the final cut is left to make.
const SETTLING_LEVELS: RangeInclusive<u8> = 2..=ROOT_LEVEL;
/// Depth of the furrows on each level, in cells per unit of slope. Tuned by eye on shaded maps.
const FURROWS: [f32; 9] = [0.05, 0.07, 0.1, 0.14, 0.19, 0.25, 0.31, 0.36, 0.36];
/// Samples between the points at which biomes are worked out.
const BIOME_STRIDE: usize = 8;

/// A padded chunk that is ready for erosion.
pub struct Rough {
    pub patch: Patch,
    /// The share of erosion that each sample takes.
    pub erodibility: Vec<f32>,
}

impl Rough {
    pub fn bytes(&self) -> usize {
        self.patch.bytes() + size_of_val(&self.erodibility[..])
    }
}

/// `parent` are the stitched pieces under the chunk, in pasting order; none on the root level and above.
pub fn roughen(region: Region, key: ChunkKey, parent: &[&Patch]) -> Rough {
    vectorised!(region.land.simd, roughen_inlined(region, key, parent))
}

#[inline(always)]
fn roughen_inlined(region: Region, key: ChunkKey, parent: &[&Patch]) -> Rough {
    let land = region.land;
    let rect = key.padded();
    let mut patch = if key.level >= ROOT_LEVEL {
        Patch { heights: region.landform(rect.into()), ..Patch::flat(rect) }
    } else {
        upsample::patch(&Patch::assemble(upsample::window(rect), parent.iter().copied()), rect)
    };
    if let Some(import) = &land.import {
        import.add_to(&mut patch);
    }
    let biomes = BiomeMap::new(region, &patch, BIOME_STRIDE);
    for (index, layer) in land.relief().iter().enumerate() {
        add_layer(land, &mut patch, layer, land.dice.named("relief").with(index as u64), || {
            Some(vec![1.0; rect.area()])
        });
    }
    let presence = |which: usize| biomes.presence(which).map(|shares| spare_villages(region, rect, shares));
    for (which, biome) in land.spec().biomes.iter().enumerate() {
        for (index, layer) in biome.relief.iter().enumerate() {
            add_layer(land, &mut patch, layer, land.dice.named(&biome.name).with(index as u64), || presence(which));
        }
        if biome.terrace_m > 0.0
            && TERRACE_LEVELS.contains(&key.level)
            && let Some(presence) = presence(which)
        {
            for (height, presence) in patch.heights.iter_mut().zip(presence) {
                let stepped = layers::terrace(*height / biome.terrace_m) * biome.terrace_m;
                *height = lerp(*height, stepped, 0.6 * presence * smoothstep(0.5, 1.0, *height / biome.terrace_m));
            }
        }
    }
    add_detail(land, &mut patch, &biomes.blend(|biome| biome.roughness));

    let mut erodibility = biomes.blend(|biome| biome.erodibility);
    let spacing_m = rect.spacing_m();
    for (erodibility, height) in erodibility.iter_mut().zip(&patch.heights) {
        *erodibility *= smoothstep(-1.0 - 0.1 * spacing_m, 0.5 + 0.1 * spacing_m, *height);
    }
    if SETTLING_LEVELS.contains(&key.level) {
        for purpose in [Purpose::Valleys, Purpose::RoadBeds] {
            if let Some(near) = Nearness::new(region, rect, purpose) {
                near.settle(&mut patch.heights, &mut erodibility);
            }
        }
    }
    Rough { patch, erodibility }
}

/// Fades a biome's landform out around villages, which were sited on the land without it.
fn spare_villages(region: Region, rect: Rect, mut shares: Vec<f32>) -> Vec<f32> {
    let [low, high] = rect.bounds();
    for continent in region.continents {
        for place in continent.sites.places.iter().filter(|place| place.kind().is_settled()) {
            let centre = continent.to_world(place.at);
            let inner_m = 1.6 * place.radius_m;
            if centre.distance(centre.clamp(low, high)) < f64::from(3.0 * inner_m) {
                for (index, share) in shares.iter_mut().enumerate() {
                    *share *= smoothstep(
                        inner_m,
                        3.0 * inner_m,
                        rect.position(index % PADDED, index / PADDED).distance(centre) as f32,
                    );
                }
            }
        }
    }
    shares
}

/// Adds the layer on its home level. On the next few it adds what upsampling missed of it, which keeps
/// dune crests and cliff edges sharp.
#[inline(always)]
fn add_layer(land: &Land, patch: &mut Patch, layer: &Layer, dice: Dice, weights: impl FnOnce() -> Option<Vec<f32>>) {
    let home = layers::home_level(layer);
    let level = patch.rect.level.min(ROOT_LEVEL);
    if level > home || level + REFINING_LEVELS < home {
        return;
    }
    let Some(weights) = weights() else { return };
    let sample = |lattice: Lattice| layers::sample(land.simd, layer, dice, land.wind(), lattice);
    let mut values = sample(patch.rect.into());
    if level < home {
        let known = upsample::heights(&sample(upsample::window(patch.rect).into()));
        values.iter_mut().zip(known).for_each(|(value, known)| *value -= known);
    }
    for ((height, value), weight) in patch.heights.iter_mut().zip(values).zip(weights) {
        *height += value * weight;
    }
}

#[inline(always)]
fn add_detail(land: &Land, patch: &mut Patch, roughness: &[f32]) {
    let rect = patch.rect;
    let detail = &land.spec().detail;
    let dice = land.dice.named("detail").with(rect.level.into());
    let spacing_m = rect.spacing_m();
    let slopes = gullies::slopes(&patch.heights, spacing_m);
    let furrows = gullies::furrows(dice.with(1), rect, &slopes);
    // Wavelengths that do not divide a chunk, so that the noise's lattice and the samples' never agree.
    let bumps = Fractal::perlin(dice, spacing_m * 4.3, 1).on(land.simd, rect);
    let patchiness = Fractal::perlin(dice.with(2), spacing_m * 23.0, 1).on(land.simd, rect);
    let furrow_cells = FURROWS[usize::from(rect.level.min(ROOT_LEVEL))] * detail.gullies;
    let level_ground = 0.05 / (1.0 + spacing_m * 0.12);
    const COUNT: usize = PADDED * PADDED;
    let heights = &mut patch.heights[..COUNT];
    let marks = &patch.marks[..COUNT];
    let east = &slopes[0][..COUNT];
    let south = &slopes[1][..COUNT];
    let furrows = &furrows[..COUNT];
    let bumps = &bumps[..COUNT];
    let patchiness = &patchiness[..COUNT];
    let roughness = &roughness[..COUNT];
    for index in 0..COUNT {
        let slope = (east[index] * east[index] + south[index] * south[index]).sqrt().min(1.1);
        let bare = 1.0 - 0.75 * share(marks[index][SEDIMENT]);
        let craggy = smoothstep(0.6, 1.1, slope);
        let bump = bumps[index] * detail.roughness * (level_ground + 0.16 * slope + 0.3 * craggy);
        let furrow = furrows[index] * furrow_cells * slope * smoothstep(-3.0, 2.0, heights[index]);
        heights[index] += (bump + furrow) * (1.0 + patchiness[index]) * bare * roughness[index] * spacing_m;
    }
}
