//! Computes the materials and the colour of the ground at each sample, from the biome, the slope, the height and the
//! erosion masks.

mod geology;
mod waysides;

use super::biomes::BiomeMap;
use super::finished::{MARGIN, Stitched, Surface};
use super::plant_class::{IN_STAND, PLANTED_DENSITY, TREES_BY_SLOPE, planted_tree, trees};
use glam::Vec3;
use thalweg_config::recipe::{Biome, GroundLayer, Material};
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::{CONCAVITY, FLOW, SEDIMENT};
use thalweg_kernels::math::{Ramp, from_byte, lerp, smoothstep, tan_deg};
use thalweg_kernels::noise::Fractal;
use thalweg_kernels::vectorised;
use thalweg_landforms::Cover;
use thalweg_landforms::geology::relief::Wanted;

pub const MATERIALS: usize = Material::ALL.len();
const LITTER: Colour = Colour(0x4c4a2c);
const SAND: [Colour; 2] = [Colour(0xcdb680), Colour(0xdcc896)];

/// The parameters of a fractal noise: its wavelength in metres, its number of octaves, and their persistence.
type Noise = (f32, u32, f32);
/// The mottle noise makes the borders between materials irregular, at sizes from a field's width down to a few metres.
const MOTTLE: Noise = (330.0, 7, 0.8);
/// The stand noise determines where plants cluster into stands.
const STANDS: Noise = (640.0, 5, 0.62);
/// The lacunarity is not 2, so that the octaves' lattices never line up.
const LACUNARITY: f32 = 2.3;
const MOTTLED_BRIGHTNESS: f32 = 0.3;

/// Maps the mottle noise to dryness. The next three constants make hollows and gullies less dry, and make stands more
/// likely in hollows.
const DRY_PATCHES: Ramp = Ramp(-0.25, 0.35);
const LUSH_IN_HOLLOWS: f32 = 0.9;
const LUSH_IN_GULLIES: f32 = 0.2;
const STANDS_IN_HOLLOWS: f32 = 0.3;

/// Scree lines the gullies. `GULLY` maps the flow mask plus some mottle noise to the amount of scree, and `GULLY_SLOPE`
/// scales that amount by the slope.
const GULLY: Ramp = Ramp(0.5, 0.85);
const GULLY_MOTTLE: f32 = 0.5;
const GULLY_SLOPE: Ramp = Ramp(0.22, 0.55);
const GULLY_SCREE: f32 = 0.8;
const GULLY_TINT: f32 = 1.1;

/// An embankment beside a road is painted as if it had the fraction `VERGE_SLOPE` of its slope. The effect fades out
/// over the distances in `VERGE_M`.
const VERGE_SLOPE: f32 = 0.35;
const VERGE_M: Ramp = Ramp(3.5, 6.0);

// These constants perturb the slope, height and temperature against which a recipe's ground layers are tested.
/// Coarse cells average cliffs away, so for each level above `TRUE_SLOPE_LEVEL` the slope is increased by the fraction
/// `STEEPER_PER_LEVEL`.
const TRUE_SLOPE_LEVEL: u8 = 3;
const STEEPER_PER_LEVEL: f32 = 0.035;
const MOTTLED_SLOPE: f32 = 0.6;
const GENTLER_ON_SEDIMENT: f32 = 0.25;
const GENTLER_IN_HOLLOWS: f32 = 0.5;
/// How far the mottle noise shifts the height, in units of the layer's `blend_m`.
const MOTTLED_HEIGHT: f32 = 2.0;
const MOTTLED_C: f32 = 4.0;
const COLDER_IN_HOLLOWS_C: f32 = 7.0;
const FROST_C: Ramp = Ramp(0.5, -0.5);
/// A layer's slope limit at or beyond this angle counts as no limit.
const SHEER_DEG: f32 = 89.0;

/// Fades the canopy in by the height above sea level.
const TREES_ABOVE_M: Ramp = Ramp(1.0, 3.0);
/// Maps the fraction of the squares that have a tree to the fraction of the sky that the canopy hides.
const CLOSED_CANOPY: Ramp = Ramp(0.02, 0.3);
const LITTER_UNDER_TREES: f32 = 0.7;
/// Tree crowns shade each other, so a forest is darker than its leaves.
const CANOPY_BRIGHTNESS: f32 = 0.62;
const SNOW_THROUGH_CANOPY: f32 = 0.2;

/// The materials and the colour of a surface, with the values that they were derived from. Each array has one entry per
/// sample.
pub struct Paint<'a> {
    pub biomes: BiomeMap<'a>,
    /// Red, green and blue, in linear light.
    pub colour: [Vec<f32>; 3],
    /// The fraction of each material. The fractions at a sample sum to one.
    pub materials: [Vec<f32>; MATERIALS],
    pub slope: Vec<f32>,
    pub temperature_c: Vec<f32>,
    /// The stand noise, which is above 0 where plants cluster into stands.
    pub stands: Vec<f32>,
    /// The fraction of the sky that trees hide.
    pub canopy: Vec<f32>,
    /// The colour of the bedrock, whether it shows or not.
    stone: [Vec<f32>; 3],
    /// The fraction of the ground that dunes, lava or ice cover. It is empty where there are no rock formations.
    covered: Vec<f32>,
}

/// The colour of a painted material: either a constant, or the biomes' rock colour at each sample times a constant.
enum Tint<'a> {
    Plain(Vec3),
    Stone(&'a [Vec<f32>; 3], Vec3),
}

impl<'a> Paint<'a> {
    pub fn new(chunk: &Stitched<'a>, surface: &Surface) -> Self {
        vectorised!(chunk.land.simd, Self::new_inlined(chunk, surface))
    }

    #[inline(always)]
    fn new_inlined(chunk: &Stitched<'a>, surface: &Surface) -> Self {
        let land = chunk.land;
        let cover_override = land.landform.cover();
        let patch = &surface.patch;
        let biomes = BiomeMap::new(land, chunk.biome_rules, patch, MARGIN);
        let noise = |name: &str, (wavelength_m, octaves, persistence): Noise| {
            Fractal {
                persistence,
                lacunarity: LACUNARITY,
                ..Fractal::perlin(land.rng.named(name), wavelength_m, octaves)
            }
            .on(land.simd, patch.rect)
        };
        let mottle = noise("mottle", MOTTLE);
        let mut stands = noise("stands", STANDS);
        let mut dryness = vec![0.0; mottle.len()];
        for (((dryness, stands), mottle), masks) in dryness.iter_mut().zip(&mut stands).zip(&mottle).zip(&patch.masks) {
            let concavity = from_byte(masks[CONCAVITY]) - 0.5;
            *dryness = DRY_PATCHES.at(mottle - LUSH_IN_HOLLOWS * concavity - LUSH_IN_GULLIES * from_byte(masks[FLOW]));
            *stands += STANDS_IN_HOLLOWS * concavity;
        }
        let mut colour = blend_colour(&biomes, |biome| cover(cover_override, biome).1[0].linear());
        for (lush, dry) in
            colour.iter_mut().zip(blend_colour(&biomes, |biome| cover(cover_override, biome).1[1].linear()))
        {
            lush.iter_mut()
                .zip(dry)
                .zip(&dryness)
                .for_each(|((lush, dry), dryness)| *lush = lerp(*lush, dry, *dryness));
        }
        let materials = std::array::from_fn(|index| {
            biomes.blend(|biome| f32::from(cover(cover_override, biome).0 as usize == index))
        });
        let lapse = chunk.biome_rules.climate.lapse_c_per_km / 1000.0;
        let at_sea_level: Vec<f32> =
            biomes.climate.iter().map(|at| at.temperature_c + lapse * at.height_m.max(0.0)).collect();
        let mut temperature_c = biomes.spread(&at_sea_level);
        temperature_c
            .iter_mut()
            .zip(&patch.heights)
            .for_each(|(temperature, height)| *temperature -= lapse * height.max(0.0));
        let slope = slope_magnitudes(surface);
        let mut paint = Self {
            biomes,
            colour,
            materials,
            slope,
            temperature_c,
            stands,
            canopy: vec![0.0; mottle.len()],
            stone: Default::default(),
            covered: Vec::new(),
        };

        let stone = paint.bedrock(chunk, surface, blend_colour(&paint.biomes, |biome| biome.rock_colour.linear()));
        let mut amount = dryness;
        paint.paint_forest(surface, &mut amount);
        let true_slope = paint.flatten_verge_slopes(surface);
        for (((amount, masks), slope), mottle) in amount.iter_mut().zip(&patch.masks).zip(&paint.slope).zip(&mottle) {
            *amount = GULLY.at(from_byte(masks[FLOW]) + GULLY_MOTTLE * mottle) * GULLY_SLOPE.at(*slope) * GULLY_SCREE;
        }
        paint.blend_material(Material::Scree, &Tint::Stone(&stone, Vec3::splat(GULLY_TINT)), &amount);
        let formations = land.rock_relief(patch.rect.into(), Wanted::Coverings);
        formations.iter().for_each(|relief| paint.paint_coverings(relief, false, &mut amount));
        for layer in chunk.layers {
            paint.layer_coverage(layer, surface, &mottle, &mut amount);
            let stony = matches!(layer.material, Material::Rock | Material::Scree);
            let tint = if stony { Tint::Stone(&stone, layer.tint.linear()) } else { Tint::Plain(layer.tint.linear()) };
            paint.blend_material(layer.material, &tint, &amount);
        }
        formations.iter().for_each(|relief| paint.paint_coverings(relief, true, &mut amount));
        paint.paint_aprons(chunk, surface, &stone, &mut amount);
        if let Some(slope) = true_slope {
            paint.slope = slope;
        }
        paint.paint_water_and_roads(surface, &stone, &mut amount);
        for channel in &mut paint.colour {
            channel.iter_mut().zip(&mottle).for_each(|(value, mottle)| *value *= 1.0 + MOTTLED_BRIGHTNESS * mottle);
        }
        paint.stone = stone;
        paint.covered = formations.iter().flat_map(|relief| &relief.coverings).map(|(_, fraction)| *fraction).collect();
        paint
    }

    /// Reduces the stored slope of the embankments of roads and plots, so that they are not painted as cliffs. Returns
    /// the original slopes, or `None` if there is no road.
    fn flatten_verge_slopes(&mut self, surface: &Surface) -> Option<Vec<f32>> {
        surface.road(0)?;
        let true_slope = self.slope.clone();
        for (index, slope) in self.slope.iter_mut().enumerate() {
            *slope *= surface.road(index).map_or(1.0, |near| lerp(VERGE_SLOPE, 1.0, VERGE_M.at(near.edge_m)));
        }
        Some(true_slope)
    }

    /// Blends a material over the existing materials and colours, with the opacity `amount` at each sample.
    #[inline(always)]
    fn blend_material(&mut self, material: Material, tint: &Tint, amount: &[f32]) {
        // Most materials cover little of a chunk, so runs of samples whose amounts are all zero, of either sign, are
        // skipped. The test uses bit operations so that it vectorises.
        const RUN: usize = 64;
        let mut start = 0;
        for first in (0..amount.len() + RUN).step_by(RUN).map(|first| first.min(amount.len())) {
            let end = (first + RUN).min(amount.len());
            if amount[first..end].iter().fold(0, |any, amount| any | amount.to_bits() << 1) == 0 {
                self.blend_span(material, tint, start, &amount[start..first]);
                start = end;
            }
        }
    }

    /// Does the same for the samples from `start` on.
    #[inline(always)]
    fn blend_span(&mut self, material: Material, tint: &Tint, start: usize, amount: &[f32]) {
        if amount.is_empty() {
            return;
        }
        for (index, fractions) in self.materials.iter_mut().enumerate() {
            let target = f32::from(index == material as usize);
            fractions[start..]
                .iter_mut()
                .zip(amount)
                .for_each(|(fraction, amount)| *fraction = lerp(*fraction, target, *amount));
        }
        for (channel, values) in self.colour.iter_mut().enumerate() {
            let values = values[start..].iter_mut().zip(amount);
            match tint {
                Tint::Plain(colour) => {
                    values.for_each(|(value, amount)| *value = lerp(*value, colour[channel], *amount))
                }
                Tint::Stone(stone, tint) => {
                    let tint = tint[channel];
                    values
                        .zip(&stone[channel][start..])
                        .for_each(|((value, amount), stone)| *value = lerp(*value, stone * tint, *amount));
                }
            }
        }
    }

    /// Writes into `amount` how much of each sample a ground layer covers, given its limits of height, slope and
    /// temperature.
    #[inline(always)]
    fn layer_coverage(&self, layer: &GroundLayer, surface: &Surface, mottle: &[f32], amount: &mut [f32]) {
        let edge = |degrees: f32| [-0.5, 0.5].map(|side| tan_deg(degrees + side * layer.blend_deg));
        let from = if layer.slope_deg[0] > 0.0 {
            edge(layer.slope_deg[0].min(SHEER_DEG - layer.blend_deg / 2.0))
        } else {
            [-2e6, -1e6]
        };
        let to =
            if layer.slope_deg[1] < SHEER_DEG - layer.blend_deg / 2.0 { edge(layer.slope_deg[1]) } else { [1e6, 2e6] };

        let steepen = 1.0 + STEEPER_PER_LEVEL * f32::from(surface.patch.rect.level.saturating_sub(TRUE_SLOPE_LEVEL));
        let count = amount.len();
        let heights = &surface.patch.heights[..count];
        let masks = &surface.patch.masks[..count];
        let mottle = &mottle[..count];
        let slopes = &self.slope[..count];
        let temperatures = &self.temperature_c[..count];
        let half = 0.5 * layer.blend_m;
        for index in 0..count {
            let concavity = from_byte(masks[index][CONCAVITY]) - 0.5;
            let sediment = from_byte(masks[index][SEDIMENT]);
            let height = heights[index] + mottle[index] * MOTTLED_HEIGHT * layer.blend_m;
            let slope_factor =
                1.0 + MOTTLED_SLOPE * mottle[index] - GENTLER_ON_SEDIMENT * sediment - GENTLER_IN_HOLLOWS * concavity;
            let slope = slopes[index] * steepen * slope_factor;
            let apparent_c = temperatures[index] + MOTTLED_C * mottle[index] - COLDER_IN_HOLLOWS_C * concavity;
            amount[index] = smoothstep(-half, half, height - layer.start_m)
                * smoothstep(-half, half, layer.end_m - height)
                * smoothstep(from[0], from[1], slope)
                * smoothstep(to[1], to[0], slope)
                * FROST_C.at(apparent_c - layer.below_c);
        }
    }

    #[inline(always)]
    fn paint_forest(&mut self, surface: &Surface, amount: &mut [f32]) {
        let even = self.biomes.blend(|biome| trees(biome).map(|tree| tree.density * (1.0 - tree.clustering)).sum());
        let clustered = self.biomes.blend(|biome| trees(biome).map(|tree| tree.density * tree.clustering).sum());
        let mut densities = even;
        for ((density, clustered), stands) in densities.iter_mut().zip(clustered).zip(&self.stands) {
            *density += clustered * IN_STAND.at(*stands);
        }
        for (density, vegetation) in densities.iter_mut().zip(&surface.vegetation) {
            *density +=
                vegetation * if *vegetation < 0.0 { *density } else { PLANTED_DENSITY * (1.0 - *density).max(0.0) };
        }
        for (index, (canopy, amount)) in self.canopy.iter_mut().zip(&mut *amount).enumerate() {
            let suitability = TREES_BY_SLOPE.at(self.slope[index]) * TREES_ABOVE_M.at(surface.patch.heights[index]);
            *canopy = CLOSED_CANOPY.at(densities[index] * suitability);
            *amount = LITTER_UNDER_TREES * *canopy;
        }
        self.blend_material(Material::ForestFloor, &Tint::Plain(LITTER.linear()), amount);
    }

    /// The fraction of the usual plants that grow at a sample.
    pub fn fertility(&self, index: usize) -> f32 {
        self.covered.get(index).map_or(1.0, |covered| 1.0 - covered)
    }

    pub fn stone_at(&self, index: usize) -> Vec3 {
        Vec3::from(self.stone.each_ref().map(|channel| channel[index]))
    }

    pub fn colour_at(&self, index: usize) -> Vec3 {
        Vec3::new(self.colour[0][index], self.colour[1][index], self.colour[2][index])
    }

    /// Blends the colour of forested ground towards that of the leaves by `strength`, for views that are too distant to
    /// draw every tree.
    pub fn close_canopy(&mut self, strength: f32, all: &[Biome]) {
        let leaves = blend_colour(&self.biomes, |biome| {
            let total: f32 = trees(biome).map(|plant| plant.density).sum();
            if total > 0.0 {
                trees(biome).map(|plant| plant.colour.linear() * plant.density).sum::<Vec3>() / total
                    * CANOPY_BRIGHTNESS
            } else {
                planted_tree(biome, all, 0.0).colour.linear() * CANOPY_BRIGHTNESS
            }
        });
        let rock = &self.materials[Material::Rock as usize];
        let snow = &self.materials[Material::Snow as usize];
        for (values, leaves) in self.colour.iter_mut().zip(leaves) {
            for ((((value, leaves), canopy), rock), snow) in
                values.iter_mut().zip(leaves).zip(&self.canopy).zip(rock).zip(snow)
            {
                *value = lerp(*value, leaves, canopy * strength * (1.0 - rock) * (1.0 - SNOW_THROUGH_CANOPY * snow));
            }
        }
    }
}

/// Returns a biome's ground cover with its lush and dry colours, unless the landform overrides them.
fn cover(cover_override: Option<Cover>, biome: &Biome) -> (Material, [Colour; 2]) {
    match cover_override {
        Some(Cover::Sand) => (Material::Sand, SAND),
        Some(Cover::Stone) => (Material::Rock, [biome.rock_colour; 2]),
        None => (biome.cover, [biome.colour, biome.patch_colour]),
    }
}

#[inline(always)]
fn blend_colour(biomes: &BiomeMap, colour: impl Fn(&Biome) -> Vec3) -> [Vec<f32>; 3] {
    [
        biomes.blend(|biome| colour(biome).x),
        biomes.blend(|biome| colour(biome).y),
        biomes.blend(|biome| colour(biome).z),
    ]
}

/// Returns the slope at each sample, as rise over run. The values on the outermost samples of the margin are
/// meaningless.
#[inline(always)]
fn slope_magnitudes(surface: &Surface) -> Vec<f32> {
    let heights = &surface.patch.heights;
    let width = surface.patch.rect.width;
    let scale = 0.5 / surface.patch.rect.spacing_m();
    let mut slopes = vec![0.0; heights.len()];
    let across = heights[width - 1..].iter().zip(&heights[width + 1..]);
    for ((slope, (west, east)), (north, south)) in
        slopes[width..].iter_mut().zip(across).zip(heights.iter().zip(&heights[2 * width..]))
    {
        *slope = ((east - west) * (east - west) + (south - north) * (south - north)).sqrt() * scale;
    }
    slopes
}
