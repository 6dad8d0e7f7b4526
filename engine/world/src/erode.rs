//! Erodes a user's height map, as a world of its own.

use crate::area::Area;
use crate::square::Square;
use crate::world::{World, on_landform};
use std::sync::Arc;
use thalweg_config::Spec;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{self, ROOT_LEVEL};
use thalweg_kernels::infill;
use thalweg_landforms::base_level::BaseLevels;
use thalweg_landforms::deposits;
use thalweg_landforms::import::{self, Import};
use thalweg_rasters::{HeightMap, check_cell_shape, copy_heights};
use thalweg_recipes::{Recipe, spec_of};

/// The most that the recipe's keys for erosion and gullies take.
const STRONGEST: f64 = 4.0;
/// A map has shapes of its own, so it gets this share of the recipe's gullies.
const GULLIES: f64 = 0.6;
/// Each level above the map's own erodes this much as hard, or it would wear away what the map was made for.
const COARSER_STRENGTH: f64 = 0.5;

/// Cells whose sides differ by less than this share are eroded as they are.
const NEARLY_SQUARE: f64 = 0.01;

impl World {
    /// Erodes a height map of your own in place, with this world's seed and its recipe's erosion times `strength`, from
    /// 0 to 4. `heights` are rows of `columns` samples that are `spacing_m` apart.
    ///
    /// Nothing is cut below the lowest ground that it drains to, and ground rises only in hollows and at the feet of slopes.
    ///
    /// `progress` is called with how many more samples are done. On an error the map is unchanged.
    pub fn erode(
        &self,
        heights: &mut [f32],
        columns: usize,
        spacing_m: f64,
        strength: f64,
        mut progress: impl FnMut(usize),
    ) -> Result<()> {
        check(heights, columns, spacing_m, strength)?;
        if strength == 0.0 {
            progress(heights.len());
            return Ok(());
        }
        let (import, scale) = Import::new(heights, columns, spacing_m);
        let recipe = recipe_for_maps(self.recipe(), strength)?;
        let mut world = on_landform(Arc::new(import), &recipe, self.seed().clone(), &self.0.settings);
        world.2.clone_from(&self.2);
        let area = Area::new([0.0; 2], grid::spacing_m(import::LEVEL), columns, heights.len() / columns);
        let mut eroded = world.read(&area, |spot| spot.height_m(), progress)?;
        eroded.iter_mut().zip(&*heights).for_each(|(eroded, height)| *eroded = scale.restore(*height, *eroded));
        hold_to_limits(heights, &mut eroded, columns);
        heights.copy_from_slice(&eroded);
        Ok(())
    }

    /// [`World::erode`] for a map that may have gaps, and cells that are not square. Returns its heights, with NaN in
    /// the gaps. Water runs into a gap as it would over ground that went on from its edge.
    pub fn erode_map(&self, map: &HeightMap, strength: f64, mut progress: impl FnMut(usize)) -> Result<Vec<f32>> {
        check_cell_shape(map)?;
        let [columns, rows] = map.size();
        let mut heights = map.heights();
        infill::fill(&mut heights, columns);
        let [across_m, down_m] = map.spacing_m();
        if (across_m / down_m - 1.0).abs() < NEARLY_SQUARE || strength == 0.0 {
            self.erode(&mut heights, columns, across_m, strength, progress)?;
        } else {
            let square = Square::over(map);
            let before = square.resample(&heights);
            let mut after = before.clone();
            let mut done = 0;
            let as_own = |done: usize| done * heights.len() / before.len();
            self.erode(&mut after, square.size[0], square.spacing_m, strength, |more| {
                progress(as_own(done + more) - as_own(done));
                done += more;
            })?;
            after.iter_mut().zip(before).for_each(|(after, before)| *after -= before);
            let moved = |(sample, height): (usize, &f32)| height + square.at_sample(&after, sample);
            let mut eroded: Vec<f32> = heights.iter().enumerate().map(moved).collect();
            hold_to_limits(&heights, &mut eroded, columns);
            heights = eroded;
        }
        let mut surveyed = vec![0.0; columns];
        for (row, heights) in (0..rows).zip(heights.chunks_exact_mut(columns)) {
            copy_heights(map, row, 0, &mut surveyed);
            heights
                .iter_mut()
                .zip(&surveyed)
                .filter(|(_, own)| own.is_nan())
                .for_each(|(height, _)| *height = f32::NAN);
        }
        Ok(heights)
    }
}

/// Keeps each eroded height between its base level and the highest that a deposit could bring it.
fn hold_to_limits(before: &[f32], after: &mut [f32], columns: usize) {
    deposits::limit(before, after, columns);
    let base = BaseLevels::new(before, columns);
    for (sample, (before, after)) in before.iter().zip(after).enumerate() {
        *after = base.hold(sample, *before, *after);
    }
}

fn check(heights: &[f32], columns: usize, spacing_m: f64, strength: f64) -> Result<()> {
    let problem = if heights.is_empty() || !heights.len().is_multiple_of(columns) {
        format!("{} heights are no whole rows of {columns}; give one row or more", heights.len())
    } else if let Some(index) = heights.iter().position(|height| !height.is_finite()) {
        format!("the height in column {}, row {} is {}; fill the gap", index % columns, index / columns, heights[index])
    } else if !(0.001..=100_000.0).contains(&spacing_m) {
        format!("a spacing of {spacing_m} m is out of range; use 0.001 to 100000")
    } else if !(0.0..=STRONGEST).contains(&strength) {
        format!("a strength of {strength} is out of range; use 0 to {STRONGEST}")
    } else {
        return Ok(());
    };
    Err(Error::Input(problem))
}

fn recipe_for_maps(recipe: &Recipe, strength: f64) -> Result<Recipe> {
    let Spec { erosion, detail, .. } = spec_of(recipe);
    let full = (f64::from(erosion.strength[erosion.strength.len() - 1]) * strength).min(STRONGEST);
    let on_level = |level: u8| full * COARSER_STRENGTH.powi(level.saturating_sub(import::LEVEL).into());
    let by_level: Vec<f64> = (0..=ROOT_LEVEL).map(on_level).collect();
    let gullies = (f64::from(detail.gullies) * GULLIES * strength).min(STRONGEST);
    // More rounds than the recipe's would only bring slopes nearer to the same angle of rest.
    let slumping = (f64::from(erosion.thermal_passes) * strength.min(1.0)).round();
    let mut recipe = recipe.clone();
    recipe.set("erosion.thermal_passes", &slumping.to_string())?;
    recipe.set("erosion.strength", &format!("{by_level:?}"))?;
    recipe.set("detail.gullies", &gullies.to_string())?;
    Ok(thalweg_recipes::erosion_alone(&recipe))
}
