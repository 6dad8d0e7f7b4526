//! Erodes a user's height map, by making it the landform of a temporary world.

use crate::area::Area;
use crate::square_grid::SquareGrid;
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

/// The max value that the recipe's keys for erosion and gullies accept.
const MAX_STRENGTH: f64 = 4.0;
/// A height map has shapes of its own, so it gets only this fraction of the recipe's gullies.
const GULLY_FRACTION: f64 = 0.6;
/// Each LOD level above the map's own is eroded with this fraction of the strength of the level below. Full strength
/// would wear away the large shapes that the map was made for.
const COARSER_STRENGTH: f64 = 0.5;

/// Cells whose sides differ by less than this fraction are eroded as if they were square.
const SQUARE_TOLERANCE: f64 = 0.01;

impl World {
    /// Erodes a height map of your own in place, with this world's seed and with its recipe's erosion multiplied by
    /// `strength`, which is from 0 to 4. `heights` holds rows of `columns` samples that are `spacing_m` apart.
    ///
    /// No sample is cut below the lowest ground that it drains to, and ground rises only in hollows and at the feet of
    /// slopes.
    ///
    /// `progress` is called with the number of samples that have been finished since its last call. On an error,
    /// `heights` is unchanged.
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
        clamp_to_limits(heights, &mut eroded, columns);
        heights.copy_from_slice(&eroded);
        Ok(())
    }

    /// Does the same as [`World::erode`] for a height map that may have gaps, and cells that are not square. Returns
    /// the eroded heights, with NaN in the gaps. Water runs into a gap as if the ground continued from the gap's edge.
    pub fn erode_map(&self, map: &HeightMap, strength: f64, mut progress: impl FnMut(usize)) -> Result<Vec<f32>> {
        check_cell_shape(map)?;
        let [columns, rows] = map.size();
        let mut heights = map.heights();
        infill::fill(&mut heights, columns);
        let [across_m, down_m] = map.spacing_m();
        if (across_m / down_m - 1.0).abs() < SQUARE_TOLERANCE || strength == 0.0 {
            self.erode(&mut heights, columns, across_m, strength, progress)?;
        } else {
            let square_grid = SquareGrid::over(map);
            let before = square_grid.resample(&heights);
            let mut after = before.clone();
            let mut done = 0;
            let to_map_samples = |done: usize| done * heights.len() / before.len();
            self.erode(&mut after, square_grid.size[0], square_grid.spacing_m, strength, |more| {
                progress(to_map_samples(done + more) - to_map_samples(done));
                done += more;
            })?;
            after.iter_mut().zip(before).for_each(|(after, before)| *after -= before);
            let moved = |(sample, height): (usize, &f32)| height + square_grid.at_sample(&after, sample);
            let mut eroded: Vec<f32> = heights.iter().enumerate().map(moved).collect();
            clamp_to_limits(&heights, &mut eroded, columns);
            heights = eroded;
        }
        let mut original_row = vec![0.0; columns];
        for (row, heights) in (0..rows).zip(heights.chunks_exact_mut(columns)) {
            copy_heights(map, row, 0, &mut original_row);
            heights
                .iter_mut()
                .zip(&original_row)
                .filter(|(_, own)| own.is_nan())
                .for_each(|(height, _)| *height = f32::NAN);
        }
        Ok(heights)
    }
}

/// Clamps each eroded height between its base level and the max height to which a deposit could raise it.
fn clamp_to_limits(before: &[f32], after: &mut [f32], columns: usize) {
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
    } else if !(0.0..=MAX_STRENGTH).contains(&strength) {
        format!("a strength of {strength} is out of range; use 0 to {MAX_STRENGTH}")
    } else {
        return Ok(());
    };
    Err(Error::Input(problem))
}

fn recipe_for_maps(recipe: &Recipe, strength: f64) -> Result<Recipe> {
    let Spec { erosion, detail, .. } = spec_of(recipe);
    let full = (f64::from(erosion.strength[erosion.strength.len() - 1]) * strength).min(MAX_STRENGTH);
    let on_level = |level: u8| full * COARSER_STRENGTH.powi(level.saturating_sub(import::LEVEL).into());
    let by_level: Vec<f64> = (0..=ROOT_LEVEL).map(on_level).collect();
    let gullies = (f64::from(detail.gullies) * GULLY_FRACTION * strength).min(MAX_STRENGTH);
    // More thermal passes than the recipe's would only bring slopes nearer to the same angle of repose.
    let slumping = (f64::from(erosion.thermal_passes) * strength.min(1.0)).round();
    let mut recipe = recipe.clone();
    recipe.set("erosion.thermal_passes", &slumping.to_string())?;
    recipe.set("erosion.strength", &format!("{by_level:?}"))?;
    recipe.set("detail.gullies", &gullies.to_string())?;
    Ok(thalweg_recipes::erosion_alone(&recipe))
}
