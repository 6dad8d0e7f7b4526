//! Erodes a user's height map, as a world of its own.

use crate::area::Area;
use crate::world::{World, on_landform};
use std::sync::Arc;
use thalweg_config::{Recipe, Spec};
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{self, ROOT_LEVEL};
use thalweg_landforms::import::{self, Import};

/// The most that the recipe's keys for erosion and gullies take.
const STRONGEST: f64 = 4.0;
/// A map has shapes of its own, so it gets this share of the recipe's gullies.
const GULLIES: f64 = 0.6;
/// Each level above the map's own erodes this much as hard, or it would wear away what the map was made for.
const COARSER_STRENGTH: f64 = 0.5;

impl World {
    /// Erodes a height map of your own in place, with this world's seed and its recipe's erosion times `strength`, from
    /// 0 to 4. `heights` are rows of `columns` samples that are `spacing_m` apart.
    ///
    /// `progress` is called with how many more samples are done. On an error the map is unchanged.
    pub fn erode(
        &self,
        heights: &mut [f32],
        columns: usize,
        spacing_m: f64,
        strength: f64,
        progress: impl FnMut(usize),
    ) -> Result<()> {
        check(heights, columns, spacing_m, strength)?;
        let (import, scale) = Import::new(heights, columns, spacing_m);
        let recipe = recipe_for_maps(self.recipe(), strength)?;
        let world = on_landform(Arc::new(import), &recipe, self.seed().clone(), &self.0.settings);
        let area = Area::new([0.0; 2], grid::spacing_m(import::LEVEL), columns, heights.len() / columns);
        let eroded = world.read(&area, |spot| spot.height_m(), progress)?;
        for (height, eroded) in heights.iter_mut().zip(eroded) {
            *height = scale.restore(*height, eroded);
        }
        Ok(())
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
    let Spec { erosion, detail, .. } = Spec::of(recipe);
    let full = (f64::from(erosion.strength[erosion.strength.len() - 1]) * strength).min(STRONGEST);
    let on_level = |level: u8| full * COARSER_STRENGTH.powi(level.saturating_sub(import::LEVEL).into());
    let by_level: Vec<f64> = (0..=ROOT_LEVEL).map(on_level).collect();
    let gullies = (f64::from(detail.gullies) * GULLIES * strength).min(STRONGEST);
    let mut recipe = recipe.clone();
    recipe.set("erosion.strength", &format!("{by_level:?}"))?;
    recipe.set("detail.gullies", &gullies.to_string())?;
    Ok(thalweg_config::erosion_alone(&recipe))
}
