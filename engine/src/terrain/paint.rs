//! What the ground is made of at each sample, and its colour: from biome, slope, height, and the flow and
//! sediment that erosion left.

use super::biomes::BiomeMap;
use super::grid::{FLOW, SEDIMENT, SHELTER};
use super::land::{Land, Region};
use super::math::{lerp, share, smoothstep, tan_deg};
use super::noise::Fractal;
use super::scatter::{self, Tier};
use super::simd::vectorised;
use super::surface::{MARGIN, Surface};
use crate::config::recipe::{Biome, BlockSurface, GroundLayer, Landform, Material};
use crate::config::schema::Colour;
use glam::Vec3;

pub const MATERIALS: usize = Material::ALL.len();
const MUD: Colour = Colour(0x5e5140);
const LITTER: Colour = Colour(0x4c4a2c);
const ROAD: Colour = Colour(0x96846a);
const CROPS: [Colour; 4] = [Colour(0x66523a), Colour(0xbba352), Colour(0x6c8f3a), Colour(0xa3a04c)];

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
    pub fn new(region: Region<'a>, surface: &Surface) -> Self {
        vectorised!(region.land.simd, Self::new_inlined(region, surface))
    }

    #[inline(always)]
    fn new_inlined(region: Region<'a>, surface: &Surface) -> Self {
        let land = region.land;
        let patch = &surface.patch;
        let biomes = BiomeMap::new(region, patch, MARGIN);
        let noise = |name: &str, wavelength_m: f32, octaves: u32, persistence: f32| {
            Fractal { persistence, lacunarity: 2.3, ..Fractal::perlin(land.dice.named(name), wavelength_m, octaves) }
                .on(land.simd, patch.rect)
        };
        let mottle = noise("mottle", 330.0, 7, 0.8);
        let mut stands = noise("stands", 640.0, 5, 0.62);
        let mut dryness = vec![0.0; mottle.len()];
        for (((dryness, stands), mottle), marks) in dryness.iter_mut().zip(&mut stands).zip(&mottle).zip(&patch.marks) {
            let sheltered = share(marks[SHELTER]) - 0.5;
            *dryness = smoothstep(-0.25, 0.35, mottle - 0.9 * sheltered - 0.2 * share(marks[FLOW]));
            *stands += 0.3 * sheltered;
        }
        let mut colour = blend_colour(&biomes, |biome| cover(land, biome).1[0].linear());
        for (lush, dry) in colour.iter_mut().zip(blend_colour(&biomes, |biome| cover(land, biome).1[1].linear())) {
            lush.iter_mut()
                .zip(dry)
                .zip(&dryness)
                .for_each(|((lush, dry), dryness)| *lush = lerp(*lush, dry, *dryness));
        }
        let materials =
            std::array::from_fn(|index| biomes.blend(|biome| f32::from(cover(land, biome).0 as usize == index)));
        let lapse = land.spec().climate.lapse_c_per_km / 1000.0;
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
        for (((amount, marks), slope), mottle) in amount.iter_mut().zip(&patch.marks).zip(&paint.slope).zip(&mottle) {
            *amount = smoothstep(0.5, 0.85, share(marks[FLOW]) + 0.5 * mottle) * smoothstep(0.22, 0.55, *slope) * 0.8;
        }
        paint.lay(Material::Scree, &Tint::Stone(&stone, Vec3::splat(1.1)), &amount);
        for layer in &land.spec().ground {
            paint.extent(layer, surface, &mottle, &mut amount);
            let stony = matches!(layer.material, Material::Rock | Material::Scree);
            let tint = if stony { Tint::Stone(&stone, layer.tint.linear()) } else { Tint::Plain(layer.tint.linear()) };
            paint.lay(layer.material, &tint, &amount);
        }
        if let Some(slope) = true_slope {
            paint.slope = slope;
        }
        paint.courses(surface, &stone, &mut amount);
        for channel in &mut paint.colour {
            channel.iter_mut().zip(&mottle).for_each(|(value, mottle)| *value *= 1.0 + 0.3 * mottle);
        }
        paint
    }

    /// Makes the banks of roads and plots seem gentle, so that they are not painted as cliffs. Returns the
    /// slopes as they were, if there is a road.
    fn turf_verges(&mut self, surface: &Surface) -> Option<Vec<f32>> {
        surface.road(0)?;
        let true_slope = self.slope.clone();
        for (index, slope) in self.slope.iter_mut().enumerate() {
            *slope *=
                surface.road(index).map_or(1.0, |near| lerp(0.35, 1.0, smoothstep(3.5, 6.0, near.edge_m.min(9.0))));
        }
        Some(true_slope)
    }

    /// Covers everything so far with `amount` of a material.
    #[inline(always)]
    fn lay(&mut self, material: Material, tint: &Tint, amount: &[f32]) {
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
            edge(layer.slope_deg[0].min(89.0 - layer.blend_deg / 2.0))
        } else {
            [-2e6, -1e6]
        };
        let to = if layer.slope_deg[1] < 89.0 - layer.blend_deg / 2.0 { edge(layer.slope_deg[1]) } else { [1e6, 2e6] };
        // Coarse cells average cliffs away, and their slopes read gentler than the ground's.
        let steepen = 1.0 + 0.035 * f32::from(surface.patch.rect.level.saturating_sub(3));
        let count = amount.len();
        let heights = &surface.patch.heights[..count];
        let marks = &surface.patch.marks[..count];
        let mottle = &mottle[..count];
        let slopes = &self.slope[..count];
        let temperatures = &self.temperature_c[..count];
        let half = 0.5 * layer.blend_m;
        for index in 0..count {
            let sheltered = share(marks[index][SHELTER]) - 0.5;
            let soft = share(marks[index][SEDIMENT]);
            let height = heights[index] + mottle[index] * 2.0 * layer.blend_m;
            let slope = slopes[index] * steepen * (1.0 + 0.6 * mottle[index] - 0.25 * soft - 0.5 * sheltered);
            let cold = temperatures[index] + 4.0 * mottle[index] - 7.0 * sheltered;
            amount[index] = smoothstep(-half, half, height - layer.start_m)
                * smoothstep(-half, half, layer.end_m - height)
                * smoothstep(from[0], from[1], slope)
                * smoothstep(to[1], to[0], slope)
                * smoothstep(0.5, -0.5, cold - layer.below_c);
        }
    }

    #[inline(always)]
    fn woods(&mut self, surface: &Surface, amount: &mut [f32]) {
        let trees = |biome: &Biome, weigh: fn(f32) -> f32| {
            biome
                .plants
                .iter()
                .filter(|plant| Tier::of(plant.kind) == Tier::Tree)
                .map(|plant| plant.density * weigh(plant.clustering))
                .sum()
        };
        let even = self.biomes.blend(|biome| trees(biome, |clustering| 1.0 - clustering));
        let gathered = self.biomes.blend(|biome| trees(biome, |clustering| clustering));
        for (index, (canopy, amount)) in self.canopy.iter_mut().zip(&mut *amount).enumerate() {
            let density = even[index] + gathered[index] * scatter::in_stand(self.stands[index]);
            let rooted = smoothstep(0.95, 0.7, self.slope[index]) * smoothstep(1.0, 3.0, surface.patch.heights[index]);
            *canopy = smoothstep(0.02, 0.3, density * rooted);
            *amount = 0.7 * *canopy;
        }
        self.lay(Material::ForestFloor, &Tint::Plain(LITTER.linear()), amount);
    }

    /// Banks, beds, fields and roads.
    #[inline(always)]
    fn courses(&mut self, surface: &Surface, stone: &[Vec<f32>; 3], amount: &mut [f32]) {
        let spacing_m = surface.patch.rect.spacing_m();
        for (index, amount) in amount.iter_mut().enumerate() {
            *amount = surface
                .fresh_water(index)
                .map_or(0.0, |near| smoothstep(1.6 + 6.0 * self.stands[index].max(-0.1), -0.2, near.edge_m));
        }
        self.lay(Material::Mud, &Tint::Plain(MUD.linear()), amount);
        for (index, amount) in amount.iter_mut().enumerate().filter(|(_, amount)| **amount > 0.0) {
            *amount *= surface.fresh_water(index).map_or(0.0, |near| smoothstep(0.1, 0.25, near.flow.length()));
        }
        self.lay(Material::Scree, &Tint::Stone(stone, Vec3::splat(0.9)), amount);
        if surface.road(0).is_none() {
            return;
        }
        for (which, colour) in CROPS.iter().enumerate() {
            for (index, amount) in amount.iter_mut().enumerate() {
                let crop = surface.road(index).map_or(0.0, |near| near.crop);
                *amount = f32::from(crop > 0.0 && (crop * 3.99) as usize == which);
                self.canopy[index] *= 1.0 - *amount;
            }
            self.lay(if which == 0 { Material::Mud } else { Material::Grass }, &Tint::Plain(colour.linear()), amount);
        }
        for (index, amount) in amount.iter_mut().enumerate() {
            let Some(near) = surface.road(index) else { continue };
            *amount = near.trace * f32::from(spacing_m > 4.0 || surface.water_m(index).is_none()) * 0.92;
            self.canopy[index] *= smoothstep(2.0, 6.0, near.edge_m.min(9.0));
        }
        self.lay(Material::Mud, &Tint::Plain(ROAD.linear()), amount);
    }

    pub fn colour_at(&self, index: usize) -> Vec3 {
        Vec3::new(self.colour[0][index], self.colour[1][index], self.colour[2][index])
    }

    /// Shows woods as their leaves' colour, by `strength`, for views too far to draw every tree.
    pub fn close_canopy(&mut self, strength: f32) {
        let leaves = blend_colour(&self.biomes, |biome| {
            let trees = || biome.plants.iter().filter(|plant| Tier::of(plant.kind) == Tier::Tree);
            let total: f32 = trees().map(|plant| plant.density).sum();
            if total > 0.0 {
                trees().map(|plant| plant.colour.linear() * plant.density).sum::<Vec3>() / total * 0.62
            } else {
                LITTER.linear()
            }
        });
        let rock = &self.materials[Material::Rock as usize];
        let snow = &self.materials[Material::Snow as usize];
        for (values, leaves) in self.colour.iter_mut().zip(leaves) {
            for ((((value, leaves), canopy), rock), snow) in
                values.iter_mut().zip(leaves).zip(&self.canopy).zip(rock).zip(snow)
            {
                *value = lerp(*value, leaves, canopy * strength * (1.0 - rock) * (1.0 - 0.2 * snow));
            }
        }
    }
}

/// A biome's cover with its lush and dry colours, unless a `blocks` world overrules it.
fn cover(land: &Land, biome: &Biome) -> (Material, [Colour; 2]) {
    match (land.spec().landform, land.spec().blocks.surface) {
        (Landform::Blocks, BlockSurface::Sand) => (Material::Sand, [Colour(0xcdb680), Colour(0xdcc896)]),
        (Landform::Blocks, BlockSurface::Stone) => (Material::Rock, [biome.rock_colour; 2]),
        _ => (biome.cover, [biome.colour, biome.patch_colour]),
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
