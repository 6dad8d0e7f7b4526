//! The noise stage: the parent level made finer, with this level's own detail added.

use crate::surface::biomes::{BiomeMap, BiomeRules};
use crate::surface::detail_mask::DetailMask;
use crate::surface::soil::Outcrops;
use crate::surface::{self, DistanceField, Purpose};
use glam::Vec2;
use std::ops::RangeInclusive;
use thalweg_config::recipe::{Detail, Layer};
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, PADDED, Patch, Pyramid, ROOT_LEVEL, Rect, SEDIMENT};
use thalweg_kernels::math::{Ramp, lerp, share, smoothstep};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::{gullies, upsample, vectorised};
use thalweg_landforms::{Land, climate, layers};

/// Levels below its home on which a layer's creases and small octaves are still filled in.
const REFINING_LEVELS: u8 = 3;
/// Levels on which valleys and road beds are shaped; below them only the final cut is left to make.
const SETTLING_LEVELS: RangeInclusive<u8> = 2..=ROOT_LEVEL;
/// Samples between the points at which biomes are worked out.
const BIOME_STRIDE: usize = 8;

const TERRACE_LEVELS: RangeInclusive<u8> = 4..=6;
/// How far each of those levels draws the ground towards its steps.
const TERRACING: f32 = 0.6;
/// A step is about this many times as wide as it is high.
const TERRACE_RUN: f32 = 4.0;
/// By the height in steps, so that shores stay smooth.
const FIRST_TERRACE: Ramp = Ramp(0.5, 1.0);

/// A biome's landform is gone within this many radii of a village, and whole at this many times that.
const SPARED_RADII: f32 = 1.6;
const SPARED_FADE: f32 = 3.0;

/// Erosion sets in between these heights, each moved out by a share of a cell.
const DRY_LAND_M: Ramp = Ramp(-1.0, 0.5);
const DRY_LAND_CELLS: f32 = 0.1;

/// Depth of the furrows on each level, in cells per unit of slope.
const FURROWS: [f32; 9] = [0.05, 0.07, 0.1, 0.14, 0.19, 0.25, 0.31, 0.36, 0.36];
const FURROWS_ABOVE_M: Ramp = Ramp(-3.0, 2.0);
/// Wavelengths in cells. They do not divide a chunk, so that the noise's lattice and the samples' never agree.
const BUMP_CELLS: f32 = 4.3;
/// That of bumps, furrows and gullies together.
const DETAIL_CELLS: f32 = 5.0;
const PATCH_CELLS: f32 = 23.0;
// The height of bumps, in cells.
const LEVEL_BUMPS: f32 = 0.05;
/// For each metre of a cell's width, those of level ground shrink as if divided by this much more.
const LEVEL_BUMPS_DECAY: f32 = 0.12;
const SLOPE_BUMPS: f32 = 0.16;
const CRAG_BUMPS: f32 = 0.3;
/// By the slope. Steeper ground gets no more detail than this.
const CRAGS: Ramp = Ramp(0.6, 1.1);
/// How much of the detail deep sediment buries.
const BURIED: f32 = 0.75;

pub struct Inputs<'a> {
    pub key: ChunkKey,
    /// The stitched pieces under the chunk, in pasting order; none on the root level and above.
    pub parent: &'a [&'a Patch],
    pub land: Land<'a>,
    pub biome_rules: BiomeRules<'a>,
    /// The layers that are added everywhere.
    pub relief: &'a [Layer],
    pub detail: &'a Detail,
}

/// A padded chunk that is ready for erosion.
pub struct NoiseOutput {
    pub patch: Patch,
    /// The share of erosion that each sample takes.
    pub erodibility: Vec<f32>,
}

impl NoiseOutput {
    pub fn bytes(&self) -> usize {
        self.patch.bytes() + size_of_val(&self.erodibility[..])
    }
}

/// Fails if the landform does.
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
    land.landform.refine(land.regions, &mut patch, land.simd)?;
    if !patch.is_sound() {
        return Err(Error::Input(format!("the heights in {key} are too large to erode; scale them down")));
    }

    let biomes = BiomeMap::new(land, biome_rules, &patch, BIOME_STRIDE);
    add_relief(inputs, &biomes, &mut patch);
    let mut roughness = biomes.blend(|biome| biome.roughness);
    let mut erodibility = biomes.blend(|biome| biome.erodibility);
    let outcrops = Outcrops::new(land, inputs.detail, &patch);
    let detail_mask = DetailMask::new(land, rect, DETAIL_CELLS * rect.spacing_m());
    detail_mask.scale_weakened(
        &mut roughness,
        #[inline(always)]
        |roughness| {
            if let Some(rock) = &outcrops {
                rock.soften(&patch, roughness)
            }
        },
    );
    detail_mask.scale_weakened(
        &mut erodibility,
        #[inline(always)]
        |shares| {
            if let Some(rock) = &outcrops {
                rock.shield(&patch, shares)
            }
        },
    );
    if let Some(outcrops) = &outcrops
        && let Some(wavelength_m) = outcrops.ledge_wavelength_m()
    {
        let detail_mask = DetailMask::new(land, rect, wavelength_m);
        detail_mask.change(
            &mut patch,
            #[inline(always)]
            |patch| outcrops.add_ledges(land, inputs.detail.ledges, patch),
        );
    }
    add_detail(land, inputs.detail, &mut patch, &roughness, outcrops.as_ref());

    let leeway_m = DRY_LAND_CELLS * rect.spacing_m();
    for (erodibility, height) in erodibility.iter_mut().zip(&patch.heights) {
        *erodibility *= smoothstep(DRY_LAND_M.0 - leeway_m, DRY_LAND_M.1 + leeway_m, *height);
    }
    if SETTLING_LEVELS.contains(&key.level) {
        for purpose in [Purpose::Valleys, Purpose::RoadBeds] {
            if let Some(near) = DistanceField::new(land, rect, purpose) {
                detail_mask.change(&mut patch, |patch| surface::settle(&near, &mut patch.heights, &mut erodibility));
            }
        }
    }
    if let Some(outcrops) = &outcrops {
        outcrops.mark_hollows(&mut patch, &erodibility);
    }
    Ok(NoiseOutput { patch, erodibility })
}

/// The layers that lie everywhere, and then each biome's own layers and terraces.
#[inline(always)]
fn add_relief(inputs: &Inputs, biomes: &BiomeMap, patch: &mut Patch) {
    let Inputs { land, biome_rules, .. } = *inputs;
    let rect = patch.rect;
    let wind = climate::wind(biome_rules.climate);
    for (index, layer) in inputs.relief.iter().chain(land.landform.relief()).enumerate() {
        let rng = land.rng.named("relief").with(index as u64);
        add_layer(land, patch, layer, rng, wind, || Some(vec![1.0; rect.area()]));
    }
    let presence = |which: usize| biomes.presence(which).map(|shares| spare_villages(land, rect, shares));
    for (which, biome) in biome_rules.biomes.iter().enumerate() {
        for (index, layer) in biome.relief.iter().enumerate() {
            add_layer(land, patch, layer, land.rng.named(&biome.name).with(index as u64), wind, || presence(which));
        }
        if biome.terrace_m > 0.0
            && TERRACE_LEVELS.contains(&rect.level)
            && let Some(mut presence) = presence(which)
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

/// Fades a biome's landform out around villages, which were sited on the land without it.
fn spare_villages(land: Land, rect: Rect, mut shares: Vec<f32>) -> Vec<f32> {
    let [low, high] = rect.bounds();
    for features in land.features() {
        for place in features.places.iter().filter(|place| place.kind().is_settled()) {
            let centre = features.to_world(place.at);
            let inner_m = SPARED_RADII * place.radius_m;
            let outer_m = SPARED_FADE * inner_m;
            if centre.distance(centre.clamp(low, high)) >= f64::from(outer_m) {
                continue;
            }
            // With a cell to spare, beyond which the factor is exactly 1.
            let cell_m = f64::from(rect.spacing_m());
            let around = |centre_m: f64, low_m: f64| {
                let [first, last] =
                    [-1.0, 1.0].map(|side| (centre_m + side * (f64::from(outer_m) + cell_m) - low_m) / cell_m);
                first as usize..(last as usize + 1).min(PADDED)
            };
            for row in around(centre.y, low.y) {
                for column in around(centre.x, low.x) {
                    let distance_m = rect.position(column, row).distance(centre) as f32;
                    shares[row * PADDED + column] *= smoothstep(inner_m, outer_m, distance_m);
                }
            }
        }
    }
    shares
}

/// Adds the layer on its home level. On the next few it adds what upsampling missed of it, which keeps
/// dune crests and cliff edges sharp.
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
    let sample = |lattice: Lattice| layers::sample(land.simd, layer, rng, wind, lattice);
    let mut values = sample(patch.rect.into());
    if level < home {
        let known = upsample::heights(&sample(upsample::window(patch.rect).into()));
        values.iter_mut().zip(known).for_each(|(value, known)| *value -= known);
    }
    for ((height, value), weight) in patch.heights.iter_mut().zip(values).zip(weights) {
        *height += value * weight;
    }
}

/// Bumps and furrows, a few cells wide.
#[inline(always)]
fn add_detail(land: Land, detail: &Detail, patch: &mut Patch, roughness: &[f32], outcrops: Option<&Outcrops>) {
    let rect = patch.rect;
    let spacing_m = rect.spacing_m();
    let rng = land.rng.named("detail").with(rect.level.into());
    let slopes = gullies::slopes(&patch.heights, spacing_m);
    let mut furrows = gullies::furrows(rng.with(1), rect, &slopes);
    if let Some(outcrops) = outcrops {
        outcrops.heal(&mut furrows);
    }
    let bumps = Fractal::perlin(rng, spacing_m * BUMP_CELLS, 1).on(land.simd, rect);
    let patchiness = Fractal::perlin(rng.with(2), spacing_m * PATCH_CELLS, 1).on(land.simd, rect);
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
        let bare = 1.0 - BURIED * share(masks[index][SEDIMENT]);
        let bump = bumps[index] * detail.roughness * (level_bumps + SLOPE_BUMPS * slope + CRAG_BUMPS * CRAGS.at(slope));
        let furrow = furrows[index] * furrow_cells * slope * FURROWS_ABOVE_M.at(heights[index]);
        heights[index] += (bump + furrow) * (1.0 + patchiness[index]) * bare * roughness[index] * spacing_m;
    }
}
