//! How much of each biome there is at a place, worked out on a coarse lattice and blended between.

use thalweg_config::recipe::{Biome, Climate};
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::lerp;
use thalweg_kernels::noise::Lattice;
use thalweg_landforms::Land;
use thalweg_landforms::climate::{self, ClimateSample};

/// A biome's share below which its landform is left out, so that most chunks can skip most layers.
const NEGLIGIBLE: f32 = 0.03;

// How far outside its range, along each axis, a biome's claim loses about a third. Rain and height count in proportion.
const TOLERANCE_C: f32 = 1.2;
const TOLERANCE_MM: f32 = 25.0;
const RAINFALL_TOLERANCE: f32 = 0.05;
const TOLERANCE_M: f32 = 0.7;
const HEIGHT_TOLERANCE: f32 = 0.04;
const WETNESS_TOLERANCE: f32 = 0.05;
const SOIL_TOLERANCE: f32 = 0.06;
const SALINITY_TOLERANCE: f32 = 0.06;
/// A claim falls as `(1 + FALL_OFF × miss)⁻⁸`, a bell that needs no `exp`, and ends where that root is below the least.
const FALL_OFF: f32 = 0.1;
const LEAST_ROOT: f32 = 0.25;

/// The part of a recipe that decides what kind of country lies where.
#[derive(Clone, Copy)]
pub struct BiomeRules<'a> {
    pub climate: &'a Climate,
    pub biomes: &'a [Biome],
}

impl BiomeRules<'_> {
    /// Writes each biome's share at `weather` into `shares`. They sum to one.
    pub fn shares(self, weather: &ClimateSample, shares: &mut [f32]) {
        let tolerances = [
            TOLERANCE_C,
            TOLERANCE_MM + RAINFALL_TOLERANCE * weather.rainfall_mm,
            TOLERANCE_M + HEIGHT_TOLERANCE * weather.height_m.abs(),
            WETNESS_TOLERANCE,
            SOIL_TOLERANCE,
            SALINITY_TOLERANCE,
        ];
        let axes = weather.axes();
        let scales = tolerances.map(|tolerance| self.climate.biome_sharpness / tolerance);
        let outside =
            |(([low, high], value), scale): (([f32; 2], f32), f32)| (low - value).max(value - high).max(0.0) * scale;
        let mut best = f32::MAX;
        for (miss, biome) in shares.iter_mut().zip(self.biomes) {
            *miss = biome.ranges().into_iter().zip(axes).zip(scales).map(outside).map(|miss| miss * miss).sum();
            best = best.min(*miss);
        }
        let mut total = 0.0;
        for (share, biome) in shares.iter_mut().zip(self.biomes) {
            let root = 1.0 / (1.0 + (*share - best) * FALL_OFF);
            let fourth = (root * root) * (root * root);
            *share = biome.weight.max(1e-6) * if root < LEAST_ROOT { 0.0 } else { fourth * fourth };
            total += *share;
        }
        shares.iter_mut().for_each(|share| *share /= total);
    }
}

pub struct BiomeMap<'a> {
    biomes: &'a [Biome],
    rect: Rect,
    stride: usize,
    pub lattice: Lattice,
    pub weather: Vec<ClimateSample>,
    /// For each lattice point, the share of each biome.
    shares: Vec<f32>,
    /// The biomes that have any share anywhere.
    present: Vec<usize>,
}

impl<'a> BiomeMap<'a> {
    /// The patch must start on a multiple of `stride`, so that neighbours share lattice points.
    pub fn new(land: Land, biome_rules: BiomeRules<'a>, patch: &Patch, stride: usize) -> Self {
        let rect = patch.rect;
        assert!(rect.x % stride as i64 == 0 && rect.z % stride as i64 == 0, "the patch is off the lattice");
        let [width, depth] = [rect.width, rect.depth].map(|samples| (samples - 1) / stride + 2);
        let lattice = Lattice { origin: rect.position(0, 0), step_m: rect.spacing_m() * stride as f32, width, depth };
        let height_at = |column: usize, row: usize| {
            patch.heights[(row * stride).min(rect.depth - 1) * rect.width + (column * stride).min(rect.width - 1)]
        };
        let weather = climate::weather(land, biome_rules.climate, lattice, height_at);
        let mut all = vec![0.0; weather.len() * biome_rules.biomes.len()];
        for (weather, out) in weather.iter().zip(all.chunks_exact_mut(biome_rules.biomes.len())) {
            biome_rules.shares(weather, out);
        }
        let count = biome_rules.biomes.len();
        let present =
            (0..count).filter(|biome| all[*biome..].iter().step_by(count).any(|share| *share > 0.0)).collect();
        Self { biomes: biome_rules.biomes, rect, stride, lattice, weather, shares: all, present }
    }

    /// The biomes' shares at each lattice point.
    pub fn points(&self) -> impl Iterator<Item = &[f32]> {
        self.shares.chunks_exact(self.biomes.len())
    }

    /// The weather and the biomes' shares at the lattice point nearest to a sample.
    #[inline]
    pub fn nearest(&self, column: usize, row: usize) -> (&ClimateSample, &[f32]) {
        let point =
            (row + self.stride / 2) / self.stride * self.lattice.width + (column + self.stride / 2) / self.stride;
        (&self.weather[point], &self.shares[point * self.biomes.len()..][..self.biomes.len()])
    }

    /// The index of the biome with the largest share near a sample.
    pub fn strongest(&self, column: usize, row: usize) -> usize {
        let shares = self.nearest(column, row).1;
        (0..shares.len()).max_by(|a, b| shares[*a].total_cmp(&shares[*b])).unwrap_or(0)
    }

    /// A property of the biomes, blended at every sample.
    #[inline(always)]
    pub fn blend(&self, property: impl Fn(&Biome) -> f32) -> Vec<f32> {
        let values: Vec<(usize, f32)> =
            self.present.iter().map(|biome| (*biome, property(&self.biomes[*biome]))).collect();
        if values.iter().all(|(_, value)| *value == values[0].1) {
            return vec![values[0].1; self.rect.area()];
        }
        let mut coarse = vec![0.0; self.weather.len()];
        for (biome, value) in values {
            coarse.iter_mut().zip(self.points()).for_each(|(sum, shares)| *sum += shares[biome] * value);
        }
        self.spread(&coarse)
    }

    /// One biome's share at every sample, or `None` if it is nowhere.
    #[inline(always)]
    pub fn presence(&self, biome: usize) -> Option<Vec<f32>> {
        let coarse: Vec<f32> =
            self.points().map(|shares| (shares[biome] - NEGLIGIBLE).max(0.0) / (1.0 - NEGLIGIBLE)).collect();
        coarse.iter().any(|share| *share > 0.0).then(|| self.spread(&coarse))
    }

    /// Interpolates a value per lattice point to every sample.
    #[inline(always)]
    pub fn spread(&self, coarse: &[f32]) -> Vec<f32> {
        let width = self.rect.width;
        let per_sample = 1.0 / self.stride as f32;
        // Each step of four samples is one vector. The strides in use are 4 and 8.
        let quads = self.stride / 4;
        let padded = (self.lattice.width - 1) * self.stride;
        let mut wide = vec![0.0; padded * self.lattice.depth];
        for (out, row) in wide.chunks_exact_mut(padded).zip(coarse.chunks_exact(self.lattice.width)) {
            for quad in 0..quads {
                let shares = [0, 1, 2, 3].map(|step| (4 * quad + step) as f32 * per_sample);
                for (out, ends) in out.as_chunks_mut::<4>().0[quad..].iter_mut().step_by(quads).zip(row.windows(2)) {
                    *out = shares.map(|share| lerp(ends[0], ends[1], share));
                }
            }
        }
        let mut fine = Vec::with_capacity(self.rect.area());
        for row in 0..self.rect.depth {
            let (north, south) = wide[row / self.stride * padded..][..2 * padded].split_at(padded);
            let share = (row % self.stride) as f32 * per_sample;
            fine.extend(north[..width].iter().zip(south).map(|(north, south)| lerp(*north, *south, share)));
        }
        fine
    }
}
