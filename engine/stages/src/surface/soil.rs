//! Makes the fine detail of the ground depend on whether it is soil or bare rock.
//!
//! Soil creeps, and so is smooth over metres and tens of metres. Where a slope is too steep to hold soil, rock crops
//! out. Rock is rough, and its beds (strata) form ledges. The constants were tuned against lidar DEMs with cells of 1 m
//! and 5 m.

use super::concavity::{HOLLOW_CELLS, refine_concavity};
use super::strata;
use thalweg_config::recipe::{Detail, Geology};
use thalweg_kernels::grid::{ALLUVIUM, CONCAVITY, PADDED, Patch, ROOT_LEVEL};
use thalweg_kernels::gullies;
use thalweg_kernels::math::{Ramp, byte, from_byte, lerp};
use thalweg_kernels::noise::Fractal;
use thalweg_landforms::Land;

/// Maps the slope to the fraction of bare rock. The slope is first varied by up to the fraction `OUTCROP_SWING`, with
/// noise of the wavelength `OUTCROPS_M` that stands for patches of soft and hard ground.
const BARE: Ramp = Ramp(0.74, 1.08);
const OUTCROPS_M: f32 = 420.0;
const OUTCROP_OCTAVES: u32 = 3;
const OUTCROP_SWING: f32 = 0.8;

/// For each level, the factor for its bumps and furrows: under soil, and in rock.
const UNDER_SOIL: [f32; 9] = [0.5, 0.5, 0.62, 0.42, 0.3, 0.32, 0.27, 0.17, 0.16];
const IN_ROCK: [f32; 9] = [1.2, 1.2, 1.25, 1.2, 1.1, 0.7, 0.34, 0.2, 0.18];
/// For each level, a further factor for the furrows under soil. Rills in soil heal, and only hollows that are tens of
/// metres apart last.
const SOIL_FURROWS: [f32; 9] = [0.0, 0.0, 0.1, 0.2, 0.5, 1.0, 1.0, 1.0, 1.0];
/// For each level, the factor for the erodibility: of soil, and of rock. Where it is zero over a whole chunk, no
/// droplets are run.
const RAIN_ON_SOIL: [f32; 9] = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.12, 0.15, 0.0];
const RAIN_ON_ROCK: [f32; 9] = [0.0, 0.0, 0.0, 0.6, 0.55, 0.5, 0.4, 0.3, 0.25];

/// For each level, the thickness of the rock beds that it adds, or 0 if it adds none.
const BEDS_M: [f32; 9] = [0.0, 5.3, 0.0, 23.0, 0.0, 97.0, 0.0, 0.0, 0.0];
/// Beds fold up and down by `FOLD` bed thicknesses, with a wavelength of `FOLD_WAVELENGTH` thicknesses.
const FOLD: f32 = 2.6;
/// Beds that dip fold less, so that they can be followed across a cliff.
const DIPPING_FOLD: f32 = 1.0;
const FOLD_WAVELENGTH: f32 = 9.0;
const FOLD_OCTAVES: u32 = 5;
/// Ledges fade in and out with noise whose wavelength is this many bed thicknesses. `LEDGE` maps that noise to their
/// strength.
const LEDGE_WAVELENGTH: f32 = 2.3;
const LEDGE: Ramp = Ramp(-0.2, 0.25);
/// Fades ledges in by the number of cells that a bed spans horizontally. Too few cells could not show a ledge's shape.
const RESOLVED: Ramp = Ramp(3.5, 7.0);
/// The part of a bed's slope that becomes its cliff.
const RISER: Ramp = Ramp(0.3, 0.7);
/// The fraction by which the hardest bed moves the ground towards that stepped shape.
const MAX_HARDNESS: f32 = 0.8;
/// The step from one bed's hardness to the next, modulo 1. It is irrational, so each bed differs from its neighbours.
const HARDNESS_STEP: f32 = 0.618_034;

/// The fraction of bare rock at each sample of a padded chunk.
pub struct Outcrops {
    level: usize,
    soil: f32,
    slopes: Vec<f32>,
    bare: Vec<f32>,
}

impl Outcrops {
    /// Returns `None` if the recipe does not distinguish soil from rock.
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
    pub fn scale_roughness(&self, patch: &Patch, roughness: &mut [f32]) {
        self.scale(patch, roughness, UNDER_SOIL[self.level], IN_ROCK[self.level]);
    }

    #[inline(always)]
    pub fn scale_erodibility(&self, patch: &Patch, erodibility: &mut [f32]) {
        self.scale(patch, erodibility, RAIN_ON_SOIL[self.level], RAIN_ON_ROCK[self.level]);
    }

    #[inline(always)]
    pub fn scale_furrows(&self, furrows: &mut [f32]) {
        let on_soil = lerp(1.0, SOIL_FURROWS[self.level], self.soil);
        furrows.iter_mut().zip(&self.bare).for_each(|(furrow, bare)| *furrow *= lerp(on_soil, 1.0, *bare));
    }

    /// Multiplies each value by a blend of `on_soil` and `on_rock`. A valley's floor counts as soil, however steep its
    /// edge is.
    #[inline(always)]
    fn scale(&self, patch: &Patch, values: &mut [f32], on_soil: f32, on_rock: f32) {
        for ((value, bare), masks) in values.iter_mut().zip(&self.bare).zip(&patch.masks) {
            let kept = lerp(lerp(on_soil, on_rock, *bare), on_soil, from_byte(masks[ALLUVIUM]));
            *value *= lerp(1.0, kept, self.soil);
        }
    }

    /// Updates the concavity mask where the erodibility is low, because the erosion stage updates it only where it
    /// erodes.
    #[inline(always)]
    pub fn update_concavity(&self, patch: &mut Patch, erodibility: &[f32]) {
        let per_cell = 1.0 / patch.rect.spacing_m();
        let rim = HOLLOW_CELLS * PADDED;
        let count = patch.heights.len() - 2 * rim;
        let heights_at = |first: usize| &patch.heights[first..][..count];
        let [north, west, here, east, south] =
            [0, rim - HOLLOW_CELLS, rim, rim + HOLLOW_CELLS, 2 * rim].map(heights_at);
        let masks = &mut patch.masks[rim..][..count];
        let erodibility = &erodibility[rim..][..count];
        for index in 0..count {
            let hollow = ((west[index] + east[index] + north[index] + south[index]) * 0.25 - here[index]) * per_cell;
            let old = from_byte(masks[index][CONCAVITY]);
            masks[index][CONCAVITY] =
                byte(lerp(old, refine_concavity(old, hollow), self.soil * (1.0 - erodibility[index])));
        }
    }

    /// Returns the wavelength of the ledges that this level adds, if it adds any.
    pub fn ledge_wavelength_m(&self) -> Option<f32> {
        Some(LEDGE_WAVELENGTH * BEDS_M[self.level]).filter(|wavelength_m| *wavelength_m > 0.0)
    }

    /// Shapes bare rock into cliffs, with gentler slopes between them on which scree and soil lie.
    #[inline(always)]
    pub fn add_ledges(&self, land: Land, strength: f32, geology: &Geology, patch: &mut Patch) {
        let bed_m = BEDS_M[self.level];
        if bed_m == 0.0 || strength == 0.0 {
            return;
        }
        let rng = land.rng.named("beds").with(self.level as u64);
        let folds = Fractal::perlin(rng, FOLD_WAVELENGTH * bed_m, FOLD_OCTAVES).on(land.simd, patch.rect);
        let ledges = Fractal::perlin(rng.with(1), LEDGE_WAVELENGTH * bed_m, 2).on(land.simd, patch.rect);
        let bed_cells = bed_m / patch.rect.spacing_m();
        let dips_m = (geology.strata > 0.0).then(|| strata::dips_m(land, geology, patch.rect));
        let count = patch.heights.len();
        let [folds, ledges, slopes, bare] = [&folds, &ledges, &self.slopes, &self.bare].map(|values| &values[..count]);
        for (index, height) in patch.heights.iter_mut().enumerate() {
            let (beds, thinning) = match &dips_m {
                Some(dips_m) => {
                    strata::uneven((*height + dips_m[index]) / bed_m + DIPPING_FOLD * folds[index], geology.strata)
                }
                None => (*height / bed_m + FOLD * folds[index], 1.0),
            };
            let visibility =
                bare[index] * LEDGE.at(ledges[index]) * RESOLVED.at(bed_cells / (slopes[index] + f32::EPSILON));
            let bed = beds.floor();
            let hash = bed * HARDNESS_STEP;
            let hardness = MAX_HARDNESS * (hash - hash.floor());
            *height +=
                (RISER.at(beds - bed) - (beds - bed)) * bed_m * hardness * strength * visibility / thinning.max(1.0);
        }
    }
}
