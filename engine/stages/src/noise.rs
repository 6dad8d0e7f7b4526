//! The noise stage: upsamples the parent LOD level, and adds this level's own detail.

use crate::formations;
use crate::surface::biomes::{BiomeMap, BiomeRules};
use crate::surface::detail_mask::DetailMask;
use crate::surface::soil::Outcrops;
use crate::surface::{self, DistanceField, Purpose};
use glam::Vec2;
use std::ops::RangeInclusive;
use thalweg_config::recipe::{Detail, Geology, Layer};
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, PADDED, Patch, Pyramid, ROOT_LEVEL, Rect, SEDIMENT};
use thalweg_kernels::math::{Ramp, from_byte, lerp, smoothstep};
use thalweg_kernels::noise::Fractal;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::{gullies, upsample, vectorised};
use thalweg_landforms::{Land, climate, layers};

/// A relief layer is first added on the coarsest level that can show it, its home level. On this many finer levels, its
/// creases and small octaves are still filled in.
const REFINING_LEVELS: u8 = 3;
/// The levels on which valleys and road beds are pre-carved. On finer levels, only the exact cut after stitching
/// remains.
const PRECARVE_LEVELS: RangeInclusive<u8> = 2..=ROOT_LEVEL;
/// The distance, in samples, between the points at which the biomes are evaluated.
const BIOME_STRIDE: usize = 8;

const TERRACE_LEVELS: RangeInclusive<u8> = 4..=6;
/// The fraction by which each of the `TERRACE_LEVELS` moves the ground towards the terraced shape.
const TERRACING: f32 = 0.6;
/// A terrace is about this many times as wide as it is high.
const TERRACE_RUN: f32 = 4.0;
/// Fades terracing in by the height above the sea, counted in terraces, so that shores stay smooth.
const FIRST_TERRACE: Ramp = Ramp(0.5, 1.0);

/// A biome's relief is removed within `VILLAGE_CLEAR_RADII` radii of a village, and has its full strength from
/// `VILLAGE_FADE_FACTOR` times that distance.
const VILLAGE_CLEAR_RADII: f32 = 1.6;
const VILLAGE_FADE_FACTOR: f32 = 3.0;

/// Erosion fades in between these two heights. Each of them is moved outward by `DRY_LAND_CELLS` of a cell's width.
const DRY_LAND_M: Ramp = Ramp(-1.0, 0.5);
const DRY_LAND_CELLS: f32 = 0.1;

/// The depth of the furrows on each level, in cells per unit of slope.
const FURROWS: [f32; 9] = [0.05, 0.07, 0.1, 0.14, 0.19, 0.25, 0.31, 0.36, 0.36];
const FURROWS_ABOVE_M: Ramp = Ramp(-3.0, 2.0);
/// The wavelength of the bumps, in cells. Neither it nor `PATCHINESS_CELLS` divides a chunk, so that the noise's
/// lattice never lines up with the samples.
const BUMP_CELLS: f32 = 4.3;
/// The wavelength, in cells, at which the detail mask is read for bumps, furrows and gullies together.
const DETAIL_CELLS: f32 = 5.0;
/// The wavelength, in cells, of the noise that varies the strength of bumps and furrows.
const PATCHINESS_CELLS: f32 = 23.0;
// The height of the bumps in cells: on flat ground, per unit of slope, and on crags.
const LEVEL_BUMPS: f32 = 0.05;
/// The bumps on flat ground are divided by 1 plus this much for each metre of a cell's width.
const LEVEL_BUMPS_DECAY: f32 = 0.12;
const SLOPE_BUMPS: f32 = 0.16;
const CRAG_BUMPS: f32 = 0.3;
/// Maps the slope to the strength of the crag bumps. Ground that is steeper than the upper edge gets no further detail.
const CRAGS: Ramp = Ramp(0.6, 1.1);
/// The fraction of the detail that deep sediment buries.
const SEDIMENT_BURIAL: f32 = 0.75;

pub struct Inputs<'a> {
    pub key: ChunkKey,
    /// The parent level's stitched patches that cover the chunk, in the order for [`Patch::assemble`]. Empty on the
    /// root level and above.
    pub parent: &'a [&'a Patch],
    pub land: Land<'a>,
    pub biome_rules: BiomeRules<'a>,
    /// The relief layers that are added in every biome.
    pub relief: &'a [Layer],
    pub detail: &'a Detail,
    pub geology: &'a Geology,
}

/// A padded chunk that is ready for erosion.
pub struct NoiseOutput {
    pub patch: Patch,
    /// For each sample, the fraction of erosion's height change that is applied to it.
    pub erodibility: Vec<f32>,
}

impl NoiseOutput {
    pub fn bytes(&self) -> usize {
        self.patch.bytes() + size_of_val(&self.erodibility[..])
    }
}

/// Runs the stage. Fails if the landform fails, or if its heights are too large to erode.
pub fn run(inputs: Inputs) -> Result<NoiseOutput> {
    assert_eq!(inputs.parent.is_empty(), inputs.key.level >= ROOT_LEVEL, "only chunks below the root have a parent");
    vectorised!(inputs.land.simd, run_inlined(&inputs))
}

#[inline(always)]
fn run_inlined(inputs: &Inputs) -> Result<NoiseOutput> {
    let Inputs { key, land, biome_rules, .. } = *inputs;
    let rect = key.padded();
    let mut patch = if key.level >= ROOT_LEVEL {
        Patch { heights: land.heights(rect.into())?, ..Patch::flat(rect) }
    } else {
        upsample::patch(&Patch::assemble(upsample::window(rect), inputs.parent.iter().copied()), rect)
    };
    let formations = formations::refine(land, &mut patch)?;
    if !patch.has_valid_heights() {
        return Err(Error::Input(format!("the heights in {key} are too large to erode; scale them down")));
    }

    let biomes = BiomeMap::new(land, biome_rules, &patch, BIOME_STRIDE);
    add_relief(inputs, &biomes, &mut patch);
    let mut roughness = biomes.blend(|biome| biome.roughness);
    let mut erodibility = biomes.blend(|biome| biome.erodibility);
    formations.iter().for_each(|relief| formations::smooth_coverings(relief, &mut roughness, &mut erodibility));
    let outcrops = Outcrops::new(land, inputs.detail, &patch);
    let detail_mask = DetailMask::new(land, rect, DETAIL_CELLS * rect.spacing_m());
    detail_mask.scale_weakened(
        &mut roughness,
        #[inline(always)]
        |roughness| {
            if let Some(rock) = &outcrops {
                rock.scale_roughness(&patch, roughness)
            }
        },
    );
    detail_mask.scale_weakened(
        &mut erodibility,
        #[inline(always)]
        |fractions| {
            if let Some(rock) = &outcrops {
                rock.scale_erodibility(&patch, fractions)
            }
        },
    );
    if let Some(outcrops) = &outcrops
        && let Some(wavelength_m) = outcrops.ledge_wavelength_m()
    {
        let detail_mask = DetailMask::new(land, rect, wavelength_m);
        detail_mask.blend_change(
            &mut patch,
            #[inline(always)]
            |patch| outcrops.add_ledges(land, inputs.detail.ledges, inputs.geology, patch),
        );
    }
    add_detail(land, inputs.detail, &mut patch, &roughness, outcrops.as_ref());

    let margin_m = DRY_LAND_CELLS * rect.spacing_m();
    for (erodibility, height) in erodibility.iter_mut().zip(&patch.heights) {
        *erodibility *= smoothstep(DRY_LAND_M.0 - margin_m, DRY_LAND_M.1 + margin_m, *height);
    }
    if PRECARVE_LEVELS.contains(&key.level) {
        for purpose in [Purpose::Valleys, Purpose::RoadBeds] {
            if let Some(field) = DistanceField::new(land, rect, purpose) {
                detail_mask
                    .blend_change(&mut patch, |patch| surface::precarve(&field, &mut patch.heights, &mut erodibility));
            }
        }
    }
    if let Some(outcrops) = &outcrops {
        outcrops.update_concavity(&mut patch, &erodibility);
    }
    Ok(NoiseOutput { patch, erodibility })
}

/// Adds the relief layers that apply everywhere, and then each biome's own layers and terraces.
#[inline(always)]
fn add_relief(inputs: &Inputs, biomes: &BiomeMap, patch: &mut Patch) {
    let Inputs { land, biome_rules, .. } = *inputs;
    let rect = patch.rect;
    let wind = climate::wind(biome_rules.climate);
    for (index, layer) in inputs.relief.iter().chain(land.landform.relief()).enumerate() {
        let rng = land.rng.named("relief").with(index as u64);
        add_layer(land, patch, layer, rng, wind, || Some(vec![1.0; rect.area()]));
    }
    let presence =
        |biome_index: usize| biomes.presence(biome_index).map(|fractions| fade_near_villages(land, rect, fractions));
    for (biome_index, biome) in biome_rules.biomes.iter().enumerate() {
        for (index, layer) in biome.relief.iter().enumerate() {
            add_layer(land, patch, layer, land.rng.named(&biome.name).with(index as u64), wind, || {
                presence(biome_index)
            });
        }
        if biome.terrace_m > 0.0
            && TERRACE_LEVELS.contains(&rect.level)
            && let Some(mut presence) = presence(biome_index)
        {
            DetailMask::new(land, rect, TERRACE_RUN * biome.terrace_m).scale(&mut presence);
            for (height, presence) in patch.heights.iter_mut().zip(presence) {
                let steps = *height / biome.terrace_m;
                let stepped = layers::terrace(steps) * biome.terrace_m;
                *height = lerp(*height, stepped, TERRACING * presence * FIRST_TERRACE.at(steps));
            }
        }
    }
}

/// Fades a biome's `fractions` to zero around villages, because villages were placed on the land without the biome's
/// relief.
fn fade_near_villages(land: Land, rect: Rect, mut fractions: Vec<f32>) -> Vec<f32> {
    let [low, high] = rect.bounds();
    for features in land.features() {
        for place in features.places.iter().filter(|place| place.kind().is_settled()) {
            let centre = features.to_world(place.at);
            let inner_m = VILLAGE_CLEAR_RADII * place.radius_m;
            let outer_m = VILLAGE_FADE_FACTOR * inner_m;
            if centre.distance(centre.clamp(low, high)) >= f64::from(outer_m) {
                continue;
            }
            // Visit only the samples within the outer radius plus one cell. Beyond that, the factor is exactly 1.
            let cell_m = f64::from(rect.spacing_m());
            let around = |centre_m: f64, low_m: f64| {
                let [first, last] =
                    [-1.0, 1.0].map(|side| (centre_m + side * (f64::from(outer_m) + cell_m) - low_m) / cell_m);
                first as usize..(last as usize + 1).min(PADDED)
            };
            for row in around(centre.y, low.y) {
                for column in around(centre.x, low.x) {
                    let distance_m = rect.position(column, row).distance(centre) as f32;
                    fractions[row * PADDED + column] *= smoothstep(inner_m, outer_m, distance_m);
                }
            }
        }
    }
    fractions
}

/// Adds a relief layer on its home level. On the next few finer levels, it adds the part of the layer that upsampling
/// missed, which keeps dune crests and cliff edges sharp.
#[inline(always)]
fn add_layer(
    land: Land,
    patch: &mut Patch,
    layer: &Layer,
    rng: Rng,
    wind: Vec2,
    weights: impl FnOnce() -> Option<Vec<f32>>,
) {
    let home = layers::home_level(layer);
    let level = patch.rect.level.min(ROOT_LEVEL);
    if level > home || level + REFINING_LEVELS < home {
        return;
    }
    let Some(mut weights) = weights() else { return };
    DetailMask::new(land, patch.rect, layer.wavelength_m).scale(&mut weights);
    // A biome often covers only a corner of a chunk, and the noise is needed only there.
    let is_weighted = |column: usize, row: usize| weights[row * PADDED + column] != 0.0;
    let mut values = layers::sample_where(land.simd, layer, rng, wind, patch.rect.into(), is_weighted);
    if level < home {
        let is_read = upsample::samples_read(&weights);
        let is_read = |column: usize, row: usize| is_read[row * upsample::WINDOW + column];
        let coarse = layers::sample_where(land.simd, layer, rng, wind, upsample::window(patch.rect).into(), is_read);
        let upsampled = upsample::heights(&coarse);
        values.iter_mut().zip(upsampled).for_each(|(value, upsampled)| *value -= upsampled);
    }
    for ((height, value), weight) in patch.heights.iter_mut().zip(values).zip(weights) {
        *height += value * weight;
    }
}

/// Adds bumps and furrows that are a few cells wide.
#[inline(always)]
fn add_detail(land: Land, detail: &Detail, patch: &mut Patch, roughness: &[f32], outcrops: Option<&Outcrops>) {
    let rect = patch.rect;
    let spacing_m = rect.spacing_m();
    let rng = land.rng.named("detail").with(rect.level.into());
    let slopes = gullies::slopes(&patch.heights, spacing_m);
    let mut furrows = gullies::furrows(rng.with(1), rect, &slopes);
    if let Some(outcrops) = outcrops {
        outcrops.scale_furrows(&mut furrows);
    }
    let bumps = Fractal::perlin(rng, spacing_m * BUMP_CELLS, 1).on(land.simd, rect);
    let patchiness = Fractal::perlin(rng.with(2), spacing_m * PATCHINESS_CELLS, 1).on(land.simd, rect);
    let furrow_cells = FURROWS[usize::from(rect.level.min(ROOT_LEVEL))] * detail.gullies;
    let level_bumps = LEVEL_BUMPS / (1.0 + spacing_m * LEVEL_BUMPS_DECAY);

    // Slices of one known length let the loop drop its bounds checks, and vectorise.
    const COUNT: usize = PADDED * PADDED;
    let heights = &mut patch.heights[..COUNT];
    let masks = &patch.masks[..COUNT];
    let east = &slopes[0][..COUNT];
    let south = &slopes[1][..COUNT];
    let furrows = &furrows[..COUNT];
    let bumps = &bumps[..COUNT];
    let patchiness = &patchiness[..COUNT];
    let roughness = &roughness[..COUNT];
    for index in 0..COUNT {
        let slope = (east[index] * east[index] + south[index] * south[index]).sqrt().min(CRAGS.1);
        let bare = 1.0 - SEDIMENT_BURIAL * from_byte(masks[index][SEDIMENT]);
        let bump = bumps[index] * detail.roughness * (level_bumps + SLOPE_BUMPS * slope + CRAG_BUMPS * CRAGS.at(slope));
        let furrow = furrows[index] * furrow_cells * slope * FURROWS_ABOVE_M.at(heights[index]);
        heights[index] += (bump + furrow) * (1.0 + patchiness[index]) * bare * roughness[index] * spacing_m;
    }
}
