//! Ground that is not alike at every scale. Soil creeps, and so is smooth over metres and tens of metres. Where a slope
//! is too steep to hold it, rock crops out: rough, and stepped by its beds. Tuned beside laser surveys at 1 m and 5 m.

use super::shelter::{HOLLOW_CELLS, sheltered};
use thalweg_config::recipe::Detail;
use thalweg_kernels::grid::{ALLUVIUM, PADDED, Patch, ROOT_LEVEL, SHELTER};
use thalweg_kernels::gullies;
use thalweg_kernels::math::{Ramp, byte, lerp, share};
use thalweg_kernels::noise::Fractal;
use thalweg_landforms::Land;

/// By the slope, which soft and hard patches of this width make seem gentler or steeper by up to this share.
const BARE: Ramp = Ramp(0.74, 1.08);
const OUTCROPS_M: f32 = 420.0;
const OUTCROP_OCTAVES: u32 = 3;
const OUTCROP_SWING: f32 = 0.8;

/// The share of each level's bumps and furrows that shows: under soil, and in rock.
const UNDER_SOIL: [f32; 9] = [0.5, 0.5, 0.62, 0.42, 0.3, 0.32, 0.27, 0.17, 0.16];
const IN_ROCK: [f32; 9] = [1.2, 1.2, 1.25, 1.2, 1.1, 0.7, 0.34, 0.2, 0.18];
/// Of that, what is left of the furrows under soil. Rills heal, and only hollows tens of metres apart last.
const SOIL_FURROWS: [f32; 9] = [0.0, 0.0, 0.1, 0.2, 0.5, 1.0, 1.0, 1.0, 1.0];
/// The same of its rain. Where a whole chunk takes none, no droplet is run.
const RAIN_ON_SOIL: [f32; 9] = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.12, 0.15, 0.0];
const RAIN_ON_ROCK: [f32; 9] = [0.0, 0.0, 0.0, 0.6, 0.55, 0.5, 0.4, 0.3, 0.25];

/// The thickness of the beds that each level adds, if any.
const BEDS_M: [f32; 9] = [0.0, 5.3, 0.0, 23.0, 0.0, 97.0, 0.0, 0.0, 0.0];
/// Beds fold up and down by this many thicknesses, over this many.
const FOLD: f32 = 2.6;
const FOLD_WAVELENGTH: f32 = 9.0;
const FOLD_OCTAVES: u32 = 5;
/// A ledge comes and goes within this many thicknesses, by this much of that noise.
const LEDGE_WAVELENGTH: f32 = 2.3;
const LEDGE: Ramp = Ramp(-0.2, 0.25);
/// By the cells that a bed spans. Fewer could not show its shape.
const RESOLVED: Ramp = Ramp(3.5, 7.0);
/// The part of a bed's slope that its cliff takes, and how far the hardest draws the ground into that shape.
const RISER: Ramp = Ramp(0.3, 0.7);
const HARDEST: f32 = 0.8;
/// An irrational step, by which each bed's hardness is unlike its neighbours'.
const HARDNESS_STEP: f32 = 0.618_034;

/// How much of each sample is bare rock.
pub struct Outcrops {
    level: usize,
    soil: f32,
    slopes: Vec<f32>,
    bare: Vec<f32>,
}

impl Outcrops {
    /// `None` if the recipe tells no soil from rock.
    #[inline(always)]
    pub fn new(land: Land, detail: &Detail, patch: &Patch) -> Option<Self> {
        if detail.soil == 0.0 && detail.ledges == 0.0 {
            return None;
        }
        let rect = patch.rect;
        let [east, south] = gullies::slopes(&patch.heights, rect.spacing_m());
        let mut bare = Fractal::perlin(land.rng.named("outcrops"), OUTCROPS_M, OUTCROP_OCTAVES).on(land.simd, rect);
        let slopes: Vec<f32> =
            east.iter().zip(south).map(|(east, south)| (east * east + south * south).sqrt()).collect();
        for (bare, slope) in bare.iter_mut().zip(&slopes) {
            *bare = BARE.at(slope * (1.0 + OUTCROP_SWING * *bare));
        }
        Some(Self { level: rect.level.min(ROOT_LEVEL).into(), soil: detail.soil, slopes, bare })
    }

    #[inline(always)]
    pub fn soften(&self, patch: &Patch, roughness: &mut [f32]) {
        self.scale(patch, roughness, UNDER_SOIL[self.level], IN_ROCK[self.level]);
    }

    #[inline(always)]
    pub fn shield(&self, patch: &Patch, erodibility: &mut [f32]) {
        self.scale(patch, erodibility, RAIN_ON_SOIL[self.level], RAIN_ON_ROCK[self.level]);
    }

    #[inline(always)]
    pub fn heal(&self, furrows: &mut [f32]) {
        let on_soil = lerp(1.0, SOIL_FURROWS[self.level], self.soil);
        furrows.iter_mut().zip(&self.bare).for_each(|(furrow, bare)| *furrow *= lerp(on_soil, 1.0, *bare));
    }

    /// A valley's floor is soil, however steep its edge.
    #[inline(always)]
    fn scale(&self, patch: &Patch, values: &mut [f32], on_soil: f32, on_rock: f32) {
        for ((value, bare), masks) in values.iter_mut().zip(&self.bare).zip(&patch.masks) {
            let kept = lerp(lerp(on_soil, on_rock, *bare), on_soil, share(masks[ALLUVIUM]));
            *value *= lerp(1.0, kept, self.soil);
        }
    }

    /// Marks the hollows and the crests, as the erosion stage does only where it rains.
    #[inline(always)]
    pub fn mark_hollows(&self, patch: &mut Patch, erodibility: &[f32]) {
        let per_cell = 1.0 / patch.rect.spacing_m();
        let rim = HOLLOW_CELLS * PADDED;
        let count = patch.heights.len() - 2 * rim;
        let near = |first: usize| &patch.heights[first..][..count];
        let [north, west, here, east, south] = [0, rim - HOLLOW_CELLS, rim, rim + HOLLOW_CELLS, 2 * rim].map(near);
        let masks = &mut patch.masks[rim..][..count];
        let erodibility = &erodibility[rim..][..count];
        for index in 0..count {
            let hollow = ((west[index] + east[index] + north[index] + south[index]) * 0.25 - here[index]) * per_cell;
            let old = share(masks[index][SHELTER]);
            masks[index][SHELTER] = byte(lerp(old, sheltered(old, hollow), self.soil * (1.0 - erodibility[index])));
        }
    }

    /// Of those that this level adds, if any.
    pub fn ledge_wavelength_m(&self) -> Option<f32> {
        Some(LEDGE_WAVELENGTH * BEDS_M[self.level]).filter(|wavelength_m| *wavelength_m > 0.0)
    }

    /// Draws bare rock into cliffs, with gentler slopes between them on which scree and soil lie.
    #[inline(always)]
    pub fn add_ledges(&self, land: Land, strength: f32, patch: &mut Patch) {
        let bed_m = BEDS_M[self.level];
        if bed_m == 0.0 || strength == 0.0 {
            return;
        }
        let rng = land.rng.named("beds").with(self.level as u64);
        let folds = Fractal::perlin(rng, FOLD_WAVELENGTH * bed_m, FOLD_OCTAVES).on(land.simd, patch.rect);
        let ledges = Fractal::perlin(rng.with(1), LEDGE_WAVELENGTH * bed_m, 2).on(land.simd, patch.rect);
        let bed_cells = bed_m / patch.rect.spacing_m();
        let count = patch.heights.len();
        let [folds, ledges, slopes, bare] = [&folds, &ledges, &self.slopes, &self.bare].map(|values| &values[..count]);
        for (index, height) in patch.heights.iter_mut().enumerate() {
            let beds = *height / bed_m + FOLD * folds[index];
            let shown = bare[index] * LEDGE.at(ledges[index]) * RESOLVED.at(bed_cells / (slopes[index] + f32::EPSILON));
            let bed = beds.floor();
            let luck = bed * HARDNESS_STEP;
            let hardness = HARDEST * (luck - luck.floor());
            *height += (RISER.at(beds - bed) - (beds - bed)) * bed_m * hardness * strength * shown;
        }
    }
}
