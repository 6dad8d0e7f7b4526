//! What the ground is made of at each sample, and its colour: from biome, slope, height, and the flow and
//! sediment that erosion left.

use super::biomes::BiomeMap;
use super::finished::{MARGIN, Stitched, Surface};
use super::tier::{IN_STAND, PLANTED, TREES_ROOT, sapling, trees};
use glam::Vec3;
use thalweg_config::recipe::{Biome, GroundLayer, Material};
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::{FLOW, SEDIMENT, SHELTER};
use thalweg_kernels::math::{Ramp, lerp, share, smoothstep, tan_deg};
use thalweg_kernels::noise::Fractal;
use thalweg_kernels::vectorised;
use thalweg_landforms::Cover;

pub const MATERIALS: usize = Material::ALL.len();
const MUD: Colour = Colour(0x5e5140);
const LITTER: Colour = Colour(0x4c4a2c);
const ROAD: Colour = Colour(0x96846a);
const CROPS: [Colour; 4] = [Colour(0x66523a), Colour(0xbba352), Colour(0x6c8f3a), Colour(0xa3a04c)];
const SAND: [Colour; 2] = [Colour(0xcdb680), Colour(0xdcc896)];

/// A wavelength in metres, octaves, and their persistence.
type Noise = (f32, u32, f32);
/// It frays every border, from a field's width down to a few metres.
const MOTTLE: Noise = (330.0, 7, 0.8);
const STANDS: Noise = (640.0, 5, 0.62);
/// Not 2, so that the octaves' lattices never line up.
const LACUNARITY: f32 = 2.3;
const MOTTLED_BRIGHTNESS: f32 = 0.3;

/// Dry patches go by the mottle, and keep out of hollows and gullies, where stands gather.
const DRY_PATCHES: Ramp = Ramp(-0.25, 0.35);
const LUSH_IN_HOLLOWS: f32 = 0.9;
const LUSH_IN_GULLIES: f32 = 0.2;
const STANDS_IN_HOLLOWS: f32 = 0.3;

/// Scree lines the gullies: by the mottled flow, and by the slope.
const GULLY: Ramp = Ramp(0.5, 0.85);
const GULLY_MOTTLE: f32 = 0.5;
const GULLY_SLOPE: Ramp = Ramp(0.22, 0.55);
const GULLY_SCREE: f32 = 0.8;
const GULLY_TINT: f32 = 1.1;

/// A bank beside a road is painted as if it had this share of its slope, out to these distances.
const VERGE_SLOPE: f32 = 0.35;
const VERGE_M: Ramp = Ramp(3.5, 6.0);

// What a recipe's layer takes the slope, the height and the cold to be.
/// Coarse cells average cliffs away, so each level above this one reads steeper by this share.
const TRUE_SLOPE_LEVEL: u8 = 3;
const STEEPER_PER_LEVEL: f32 = 0.035;
const MOTTLED_SLOPE: f32 = 0.6;
const GENTLER_ON_SEDIMENT: f32 = 0.25;
const GENTLER_IN_HOLLOWS: f32 = 0.5;
/// In the layer's own `blend_m`.
const MOTTLED_HEIGHT: f32 = 2.0;
const MOTTLED_C: f32 = 4.0;
const COLDER_IN_HOLLOWS_C: f32 = 7.0;
const FROST_C: Ramp = Ramp(0.5, -0.5);
/// A limit of slope at or beyond this is no limit.
const SHEER_DEG: f32 = 89.0;

/// By the height, and by the share of squares that have a tree.
const TREES_ABOVE_M: Ramp = Ramp(1.0, 3.0);
const CLOSED_CANOPY: Ramp = Ramp(0.02, 0.3);
const LITTER_UNDER_TREES: f32 = 0.7;
/// Crowns shade each other, so a wood is darker than its leaves.
const CANOPY_BRIGHTNESS: f32 = 0.62;
const SNOW_THROUGH_CANOPY: f32 = 0.2;

/// Mud lies between these distances from water, and wider by this for each unit of the stands' noise, down to the least.
const MUD_M: Ramp = Ramp(1.6, -0.2);
const MUD_SPREAD_M: f32 = 6.0;
const LEAST_MUD_NOISE: f32 = -0.1;
/// By the water's pace: where it runs, stones take the place of mud.
const SHINGLE: Ramp = Ramp(0.1, 0.25);
const SHINGLE_TINT: f32 = 0.9;
/// Just short of the number of crops, so that 1 is the last.
const CROP_SCALE: f32 = 3.99;
const ROAD_COVER: f32 = 0.92;
/// On wider cells a road is painted over water too, as its bridge is too small to see.
const BRIDGED_CELL_M: f32 = 4.0;
const CLEARING_M: Ramp = Ramp(2.0, 6.0);

/// One array per quantity, each over the whole surface.
pub struct Paint<'a> {
    pub biomes: BiomeMap<'a>,
    /// Red, green and blue, in linear light.
    pub colour: [Vec<f32>; 3],
    /// The share of each material; they sum to one.
    pub materials: [Vec<f32>; MATERIALS],
    pub slope: Vec<f32>,
    pub temperature_c: Vec<f32>,
    /// Above 0 where plants gather into stands.
    pub stands: Vec<f32>,
    /// How much of the sky trees hide.
    pub canopy: Vec<f32>,
}

/// The colour that a layer lays down.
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
        let overruling = land.landform.cover();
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
            let sheltered = share(masks[SHELTER]) - 0.5;
            *dryness = DRY_PATCHES.at(mottle - LUSH_IN_HOLLOWS * sheltered - LUSH_IN_GULLIES * share(masks[FLOW]));
            *stands += STANDS_IN_HOLLOWS * sheltered;
        }
        let mut colour = blend_colour(&biomes, |biome| cover(overruling, biome).1[0].linear());
        for (lush, dry) in colour.iter_mut().zip(blend_colour(&biomes, |biome| cover(overruling, biome).1[1].linear()))
        {
            lush.iter_mut()
                .zip(dry)
                .zip(&dryness)
                .for_each(|((lush, dry), dryness)| *lush = lerp(*lush, dry, *dryness));
        }
        let materials =
            std::array::from_fn(|index| biomes.blend(|biome| f32::from(cover(overruling, biome).0 as usize == index)));
        let lapse = chunk.biome_rules.climate.lapse_c_per_km / 1000.0;
        let at_sea_level: Vec<f32> =
            biomes.weather.iter().map(|at| at.temperature_c + lapse * at.height_m.max(0.0)).collect();
        let mut temperature_c = biomes.spread(&at_sea_level);
        temperature_c.iter_mut().zip(&patch.heights).for_each(|(warmth, height)| *warmth -= lapse * height.max(0.0));
        let stone = blend_colour(&biomes, |biome| biome.rock_colour.linear());
        let slope = steepness(surface);
        let mut paint =
            Self { biomes, colour, materials, slope, temperature_c, stands, canopy: vec![0.0; mottle.len()] };

        let mut amount = dryness;
        paint.woods(surface, &mut amount);
        let true_slope = paint.turf_verges(surface);
        for (((amount, masks), slope), mottle) in amount.iter_mut().zip(&patch.masks).zip(&paint.slope).zip(&mottle) {
            *amount = GULLY.at(share(masks[FLOW]) + GULLY_MOTTLE * mottle) * GULLY_SLOPE.at(*slope) * GULLY_SCREE;
        }
        paint.lay(Material::Scree, &Tint::Stone(&stone, Vec3::splat(GULLY_TINT)), &amount);
        for layer in chunk.layers {
            paint.extent(layer, surface, &mottle, &mut amount);
            let stony = matches!(layer.material, Material::Rock | Material::Scree);
            let tint = if stony { Tint::Stone(&stone, layer.tint.linear()) } else { Tint::Plain(layer.tint.linear()) };
            paint.lay(layer.material, &tint, &amount);
        }
        if let Some(slope) = true_slope {
            paint.slope = slope;
        }
        paint.polylines(surface, &stone, &mut amount);
        for channel in &mut paint.colour {
            channel.iter_mut().zip(&mottle).for_each(|(value, mottle)| *value *= 1.0 + MOTTLED_BRIGHTNESS * mottle);
        }
        paint
    }

    /// Makes the banks of roads and plots seem gentle, so that they are not painted as cliffs. Returns the
    /// slopes as they were, if there is a road.
    fn turf_verges(&mut self, surface: &Surface) -> Option<Vec<f32>> {
        surface.road(0)?;
        let true_slope = self.slope.clone();
        for (index, slope) in self.slope.iter_mut().enumerate() {
            *slope *= surface.road(index).map_or(1.0, |near| lerp(VERGE_SLOPE, 1.0, VERGE_M.at(near.edge_m)));
        }
        Some(true_slope)
    }

    /// Covers everything so far with `amount` of a material.
    #[inline(always)]
    fn lay(&mut self, material: Material, tint: &Tint, amount: &[f32]) {
        // Whether all are zero, of either sign, in a loop that vectorises.
        if amount.iter().fold(0, |any, amount| any | amount.to_bits() << 1) == 0 {
            return;
        }
        for (index, shares) in self.materials.iter_mut().enumerate() {
            let target = f32::from(index == material as usize);
            shares.iter_mut().zip(amount).for_each(|(share, amount)| *share = lerp(*share, target, *amount));
        }
        for (channel, values) in self.colour.iter_mut().enumerate() {
            let values = values.iter_mut().zip(amount);
            match tint {
                Tint::Plain(colour) => {
                    values.for_each(|(value, amount)| *value = lerp(*value, colour[channel], *amount))
                }
                Tint::Stone(stone, tint) => {
                    let tint = tint[channel];
                    values
                        .zip(&stone[channel])
                        .for_each(|((value, amount), stone)| *value = lerp(*value, stone * tint, *amount));
                }
            }
        }
    }

    #[inline(always)]
    fn extent(&self, layer: &GroundLayer, surface: &Surface, mottle: &[f32], amount: &mut [f32]) {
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
            let sheltered = share(masks[index][SHELTER]) - 0.5;
            let soft = share(masks[index][SEDIMENT]);
            let height = heights[index] + mottle[index] * MOTTLED_HEIGHT * layer.blend_m;
            let seeming =
                1.0 + MOTTLED_SLOPE * mottle[index] - GENTLER_ON_SEDIMENT * soft - GENTLER_IN_HOLLOWS * sheltered;
            let slope = slopes[index] * steepen * seeming;
            let cold = temperatures[index] + MOTTLED_C * mottle[index] - COLDER_IN_HOLLOWS_C * sheltered;
            amount[index] = smoothstep(-half, half, height - layer.start_m)
                * smoothstep(-half, half, layer.end_m - height)
                * smoothstep(from[0], from[1], slope)
                * smoothstep(to[1], to[0], slope)
                * FROST_C.at(cold - layer.below_c);
        }
    }

    #[inline(always)]
    fn woods(&mut self, surface: &Surface, amount: &mut [f32]) {
        let even = self.biomes.blend(|biome| trees(biome).map(|tree| tree.density * (1.0 - tree.clustering)).sum());
        let gathered = self.biomes.blend(|biome| trees(biome).map(|tree| tree.density * tree.clustering).sum());
        let mut densities = even;
        for ((density, gathered), stands) in densities.iter_mut().zip(gathered).zip(&self.stands) {
            *density += gathered * IN_STAND.at(*stands);
        }
        for (density, growth) in densities.iter_mut().zip(&surface.growth) {
            *density += growth * if *growth < 0.0 { *density } else { PLANTED * (1.0 - *density).max(0.0) };
        }
        for (index, (canopy, amount)) in self.canopy.iter_mut().zip(&mut *amount).enumerate() {
            let rooted = TREES_ROOT.at(self.slope[index]) * TREES_ABOVE_M.at(surface.patch.heights[index]);
            *canopy = CLOSED_CANOPY.at(densities[index] * rooted);
            *amount = LITTER_UNDER_TREES * *canopy;
        }
        self.lay(Material::ForestFloor, &Tint::Plain(LITTER.linear()), amount);
    }

    /// Banks, beds, fields and roads.
    #[inline(always)]
    fn polylines(&mut self, surface: &Surface, stone: &[Vec<f32>; 3], amount: &mut [f32]) {
        let spacing_m = surface.patch.rect.spacing_m();
        for (index, amount) in amount.iter_mut().enumerate() {
            let outer_m = || MUD_M.0 + MUD_SPREAD_M * self.stands[index].max(LEAST_MUD_NOISE);
            *amount = surface.fresh_water(index).map_or(0.0, |near| smoothstep(outer_m(), MUD_M.1, near.edge_m));
        }
        self.lay(Material::Mud, &Tint::Plain(MUD.linear()), amount);
        for (index, amount) in amount.iter_mut().enumerate().filter(|(_, amount)| **amount > 0.0) {
            *amount *= surface.fresh_water(index).map_or(0.0, |near| SHINGLE.at(near.flow.length()));
        }
        self.lay(Material::Scree, &Tint::Stone(stone, Vec3::splat(SHINGLE_TINT)), amount);
        if surface.road(0).is_none() {
            return;
        }
        for (which, colour) in CROPS.iter().enumerate() {
            for (index, amount) in amount.iter_mut().enumerate() {
                let crop = surface.road(index).map_or(0.0, |near| near.crop);
                *amount = f32::from(crop > 0.0 && (crop * CROP_SCALE) as usize == which);
                self.canopy[index] *= 1.0 - *amount;
            }
            self.lay(if which == 0 { Material::Mud } else { Material::Grass }, &Tint::Plain(colour.linear()), amount);
        }
        for (index, amount) in amount.iter_mut().enumerate() {
            let Some(near) = surface.road(index) else { continue };
            *amount =
                near.trace * f32::from(spacing_m > BRIDGED_CELL_M || surface.water_m(index).is_none()) * ROAD_COVER;
            self.canopy[index] *= CLEARING_M.at(near.edge_m);
        }
        self.lay(Material::Mud, &Tint::Plain(ROAD.linear()), amount);
    }

    pub fn colour_at(&self, index: usize) -> Vec3 {
        Vec3::new(self.colour[0][index], self.colour[1][index], self.colour[2][index])
    }

    /// Shows woods as their leaves' colour, by `strength`, for views too far to draw every tree.
    pub fn close_canopy(&mut self, strength: f32, all: &[Biome]) {
        let leaves = blend_colour(&self.biomes, |biome| {
            let total: f32 = trees(biome).map(|plant| plant.density).sum();
            if total > 0.0 {
                trees(biome).map(|plant| plant.colour.linear() * plant.density).sum::<Vec3>() / total
                    * CANOPY_BRIGHTNESS
            } else {
                sapling(biome, all, 0.0).colour.linear() * CANOPY_BRIGHTNESS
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

/// A biome's cover with its lush and dry colours, unless the landform overrules it.
fn cover(overruling: Option<Cover>, biome: &Biome) -> (Material, [Colour; 2]) {
    match overruling {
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

/// Rise over run; meaningless on the rim of the margin.
#[inline(always)]
fn steepness(surface: &Surface) -> Vec<f32> {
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
