//! How much of each biome there is at a place, worked out on a coarse lattice and blended between.

use super::climate::{self, Weather};
use super::grid::{Patch, Rect};
use super::land::Region;
use super::math::lerp;
use super::noise::Lattice;
use crate::config::recipe::{Biome, Spec};

/// A biome's share below which its landform is left out, so that most chunks can skip most layers.
const NEGLIGIBLE: f32 = 0.03;

/// Writes each biome's share at `weather` into `shares`. They sum to one.
pub fn shares(spec: &Spec, weather: &Weather, shares: &mut [f32]) {
    // How far outside a range, along each axis, halves a biome's claim.
    let tolerances = [1.2, 25.0 + 0.05 * weather.rainfall_mm, 0.7 + 0.04 * weather.height_m.abs(), 0.05, 0.06, 0.06];
    let axes = weather.axes();
    let scales = tolerances.map(|tolerance| spec.climate.biome_sharpness / tolerance);
    let mut best = f32::MAX;
    for (miss, biome) in shares.iter_mut().zip(&spec.biomes) {
        let outside =
            |(([low, high], value), scale): (([f32; 2], f32), f32)| (low - value).max(value - high).max(0.0) * scale;
        *miss = biome.ranges().into_iter().zip(axes).zip(scales).map(outside).map(|miss| miss * miss).sum();
        best = best.min(*miss);
    }
    let mut total = 0.0;
    for (share, biome) in shares.iter_mut().zip(&spec.biomes) {
        let root = 1.0 / (1.0 + (*share - best) * 0.1);
        let fourth = (root * root) * (root * root);
        *share = biome.weight.max(1e-6) * if root < 0.25 { 0.0 } else { fourth * fourth };
        total += *share;
    }
    shares.iter_mut().for_each(|share| *share /= total);
}

pub struct BiomeMap<'a> {
    biomes: &'a [Biome],
    rect: Rect,
    stride: usize,
    pub lattice: Lattice,
    pub weather: Vec<Weather>,
    /// For each lattice point, the share of each biome.
    shares: Vec<f32>,
    /// The biomes that have any share anywhere.
    present: Vec<usize>,
}

impl<'a> BiomeMap<'a> {
    /// The patch must start on a multiple of `stride`, so that neighbours share lattice points.
    pub fn new(region: Region<'a>, patch: &Patch, stride: usize) -> Self {
        let rect = patch.rect;
        let spec = region.land.spec();
        let [width, depth] = [rect.width, rect.depth].map(|samples| (samples - 1) / stride + 2);
        let lattice = Lattice { origin: rect.position(0, 0), step_m: rect.spacing_m() * stride as f32, width, depth };
        let height_at = |column: usize, row: usize| {
            patch.heights[(row * stride).min(rect.depth - 1) * rect.width + (column * stride).min(rect.width - 1)]
        };
        let weather = climate::weather(region, lattice, height_at);
        let mut all = vec![0.0; weather.len() * spec.biomes.len()];
        for (weather, out) in weather.iter().zip(all.chunks_exact_mut(spec.biomes.len())) {
            shares(spec, weather, out);
        }
        let count = spec.biomes.len();
        let present =
            (0..count).filter(|biome| all[*biome..].iter().step_by(count).any(|share| *share > 0.0)).collect();
        Self { biomes: &spec.biomes, rect, stride, lattice, weather, shares: all, present }
    }

    /// The biomes' shares at each lattice point.
    pub fn points(&self) -> impl Iterator<Item = &[f32]> {
        self.shares.chunks_exact(self.biomes.len())
    }

    /// The weather and the biomes' shares at the lattice point nearest to a sample.
    pub fn nearest(&self, column: usize, row: usize) -> (&Weather, &[f32]) {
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
