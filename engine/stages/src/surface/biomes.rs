//! Computes the fraction of each biome at each position. The fractions are evaluated on a coarse lattice, and
//! interpolated between its points.

use thalweg_config::recipe::{Biome, Climate};
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::{at_least, at_most, lerp};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::vectorised;
use thalweg_landforms::Land;
use thalweg_landforms::climate::{self, ClimateSample};

/// Where a biome's fraction is below this, its relief is left out, so that most chunks can skip most relief layers.
const MIN_PRESENCE: f32 = 0.03;

// For each climate axis, the distance outside a biome's range at which the biome's weight loses about a third. The
// tolerances of rainfall and height also grow in proportion to the value.
const TOLERANCE_C: f32 = 1.2;
const TOLERANCE_MM: f32 = 25.0;
const RAINFALL_TOLERANCE: f32 = 0.05;
const TOLERANCE_M: f32 = 0.7;
const HEIGHT_TOLERANCE: f32 = 0.04;
const WETNESS_TOLERANCE: f32 = 0.05;
const SOIL_TOLERANCE: f32 = 0.06;
const SALINITY_TOLERANCE: f32 = 0.06;
/// A biome's weight falls as `(1 + FALL_OFF × error)⁻⁸`, a bell curve that needs no `exp`. The weight is cut to zero
/// where its eighth root is below `MIN_ROOT`.
const FALL_OFF: f32 = 0.1;
const MIN_ROOT: f32 = 0.25;

/// The part of a recipe that determines which biome lies where.
#[derive(Clone, Copy)]
pub struct BiomeRules<'a> {
    pub climate: &'a Climate,
    pub biomes: &'a [Biome],
}

impl BiomeRules<'_> {
    /// The index of the biome with the largest fraction in a climate.
    pub fn strongest(self, climate: &ClimateSample) -> usize {
        let mut fractions = vec![0.0; self.biomes.len()];
        self.shares(climate, &mut fractions);
        (0..fractions.len()).max_by(|a, b| fractions[*a].total_cmp(&fractions[*b])).unwrap_or(0)
    }

    /// Writes each biome's fraction in the climate `climate` into `fractions`. The fractions sum to one.
    pub fn shares(self, climate: &ClimateSample, fractions: &mut [f32]) {
        self.shares_in_lanes(&[*climate], fractions.as_chunks_mut().0);
    }

    /// Does the same for `N` climates at once, one in each SIMD lane.
    #[inline(always)]
    fn shares_in_lanes<const N: usize>(self, climates: &[ClimateSample; N], fractions: &mut [[f32; N]]) {
        let [mut values, mut scales] = [[[0.0; N]; 6]; 2];
        for (lane, climate) in climates.iter().enumerate() {
            let tolerances = [
                TOLERANCE_C,
                TOLERANCE_MM + RAINFALL_TOLERANCE * climate.rainfall_mm,
                TOLERANCE_M + HEIGHT_TOLERANCE * climate.height_m.abs(),
                WETNESS_TOLERANCE,
                SOIL_TOLERANCE,
                SALINITY_TOLERANCE,
            ];
            for (axis, (value, tolerance)) in climate.axes().into_iter().zip(tolerances).enumerate() {
                values[axis][lane] = value;
                scales[axis][lane] = self.climate.biome_sharpness / tolerance;
            }
        }
        let mut best = [f32::MAX; N];
        for (out, biome) in fractions.iter_mut().zip(self.biomes) {
            let mut errors = [0.0; N];
            for (([low, high], values), scales) in biome.ranges().into_iter().zip(&values).zip(&scales) {
                for lane in 0..N {
                    let outside = at_least(at_least(low - values[lane], values[lane] - high), 0.0) * scales[lane];
                    errors[lane] += outside * outside;
                }
            }
            best.iter_mut().zip(errors).for_each(|(best, error)| *best = at_most(error, *best));
            *out = errors;
        }
        let mut totals = [0.0; N];
        for (fractions, biome) in fractions.iter_mut().zip(self.biomes) {
            let weight = biome.weight.max(1e-6);
            for lane in 0..N {
                let root = 1.0 / (1.0 + (fractions[lane] - best[lane]) * FALL_OFF);
                let fourth = (root * root) * (root * root);
                fractions[lane] = weight * if root < MIN_ROOT { 0.0 } else { fourth * fourth };
                totals[lane] += fractions[lane];
            }
        }
        for fractions in &mut *fractions {
            fractions.iter_mut().zip(totals).for_each(|(fraction, total)| *fraction /= total);
        }
        for (lane, climate) in climates.iter().enumerate().filter(|(_, climate)| climate.drawn.share > 0.0) {
            fractions.iter_mut().for_each(|fractions| fractions[lane] *= 1.0 - climate.drawn.share);
            fractions[usize::from(climate.drawn.index)][lane] += climate.drawn.share;
        }
    }

    /// Returns, for each of `climates` in turn, the fraction of each biome.
    #[inline(always)]
    fn all_shares(self, climates: &[ClimateSample]) -> Vec<f32> {
        const LANES: usize = 8;
        let count = self.biomes.len();
        let mut all = vec![0.0; climates.len() * count];
        let mut in_lanes = vec![[0.0; LANES]; count];
        for (climates, out) in climates.chunks(LANES).zip(all.chunks_mut(LANES * count)) {
            let mut padded = [climates[0]; LANES];
            padded[..climates.len()].copy_from_slice(climates);
            self.shares_in_lanes(&padded, &mut in_lanes);
            for (lane, out) in out.chunks_exact_mut(count).enumerate() {
                out.iter_mut().zip(&in_lanes).for_each(|(out, fractions)| *out = fractions[lane % LANES]);
            }
        }
        all
    }
}

/// The climate and the biome fractions over a patch, on a lattice with one point every `stride` samples.
pub struct BiomeMap<'a> {
    biomes: &'a [Biome],
    rect: Rect,
    stride: usize,
    pub lattice: Lattice,
    pub climate: Vec<ClimateSample>,
    /// For each lattice point, the fraction of each biome.
    fractions: Vec<f32>,
    /// The indices of the biomes whose fraction is above zero at any lattice point.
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
        let climate = climate::sample(land, biome_rules.climate, lattice, height_at);
        let all = vectorised!(land.simd, biome_rules.all_shares(&climate));
        let count = biome_rules.biomes.len();
        let present =
            (0..count).filter(|biome| all[*biome..].iter().step_by(count).any(|fraction| *fraction > 0.0)).collect();
        Self { biomes: biome_rules.biomes, rect, stride, lattice, climate, fractions: all, present }
    }

    /// Yields the biomes that have a fraction anywhere.
    pub fn present(&self) -> impl Iterator<Item = &'a Biome> {
        self.present.iter().map(|biome| &self.biomes[*biome])
    }

    /// Yields the biomes' fractions at each lattice point.
    pub fn points(&self) -> impl Iterator<Item = &[f32]> {
        self.fractions.chunks_exact(self.biomes.len())
    }

    /// Returns the climate and the biomes' fractions at the lattice point that is nearest to a sample.
    #[inline]
    pub fn nearest(&self, column: usize, row: usize) -> (&ClimateSample, &[f32]) {
        let point =
            (row + self.stride / 2) / self.stride * self.lattice.width + (column + self.stride / 2) / self.stride;
        (&self.climate[point], &self.fractions[point * self.biomes.len()..][..self.biomes.len()])
    }

    /// Returns the index of the biome with the largest fraction at the lattice point that is nearest to a sample.
    pub fn strongest(&self, column: usize, row: usize) -> usize {
        let fractions = self.nearest(column, row).1;
        (0..fractions.len()).max_by(|a, b| fractions[*a].total_cmp(&fractions[*b])).unwrap_or(0)
    }

    /// Returns a property of the biomes at every sample, as the mean that is weighted by their fractions.
    #[inline(always)]
    pub fn blend(&self, property: impl Fn(&Biome) -> f32) -> Vec<f32> {
        let values: Vec<(usize, f32)> =
            self.present.iter().map(|biome| (*biome, property(&self.biomes[*biome]))).collect();
        if values.iter().all(|(_, value)| *value == values[0].1) {
            return vec![values[0].1; self.rect.area()];
        }
        let mut coarse = vec![0.0; self.climate.len()];
        for (biome, value) in values {
            coarse.iter_mut().zip(self.points()).for_each(|(sum, fractions)| *sum += fractions[biome] * value);
        }
        self.spread(&coarse)
    }

    /// Returns one biome's fraction at every sample, rescaled to start from `MIN_PRESENCE`. Returns `None` if the
    /// fraction never exceeds that.
    #[inline(always)]
    pub fn presence(&self, biome: usize) -> Option<Vec<f32>> {
        let coarse: Vec<f32> =
            self.points().map(|fractions| (fractions[biome] - MIN_PRESENCE).max(0.0) / (1.0 - MIN_PRESENCE)).collect();
        coarse.iter().any(|fraction| *fraction > 0.0).then(|| self.spread(&coarse))
    }

    /// Bilinearly interpolates values at the lattice points to every sample.
    #[inline(always)]
    pub fn spread(&self, coarse: &[f32]) -> Vec<f32> {
        let width = self.rect.width;
        let per_sample = 1.0 / self.stride as f32;
        // Each group of four samples is one SIMD vector. The strides in use are 4 and 8.
        let quads = self.stride / 4;
        let padded = (self.lattice.width - 1) * self.stride;
        let mut wide = vec![0.0; padded * self.lattice.depth];
        for (out, row) in wide.chunks_exact_mut(padded).zip(coarse.chunks_exact(self.lattice.width)) {
            for quad in 0..quads {
                let fractions = [0, 1, 2, 3].map(|step| (4 * quad + step) as f32 * per_sample);
                for (out, ends) in out.as_chunks_mut::<4>().0[quad..].iter_mut().step_by(quads).zip(row.windows(2)) {
                    *out = fractions.map(|fraction| lerp(ends[0], ends[1], fraction));
                }
            }
        }
        let mut fine = Vec::with_capacity(self.rect.area());
        for row in 0..self.rect.depth {
            let (north, south) = wide[row / self.stride * padded..][..2 * padded].split_at(padded);
            let fraction = (row % self.stride) as f32 * per_sample;
            fine.extend(north[..width].iter().zip(south).map(|(north, south)| lerp(*north, *south, fraction)));
        }
        fine
    }
}
