//! The one place where a recipe's `landform` key is told apart.

use crate::blocks::Blocks;
use crate::continents::Continents;
use crate::endless::Endless;
use crate::landform::Landform;
use crate::mainlands::Mainlands;
use crate::surveyed::{Missing, Surveyed};
use std::sync::Arc;
use thalweg_config::recipe::{LandformKind};
use thalweg_recipes::{Recipe, spec_of};
use thalweg_kernels::hash::Dice;

pub fn from_recipe(recipe: &Recipe, dice: Dice) -> Arc<dyn Landform> {
    let spec = spec_of(recipe);
    match spec.landform {
        LandformKind::Continents => Arc::new(Continents::new(spec, dice)),
        LandformKind::Mainlands => Arc::new(Mainlands::new(spec, dice)),
        LandformKind::Endless => Arc::new(Endless::new(spec, dice)),
        LandformKind::Map => match recipe.map() {
            Some(map) => Arc::new(Surveyed::new(spec, map, dice)),
            None => Arc::new(Missing(thalweg_recipes::lacks_map(recipe))),
        },
        LandformKind::Blocks => Arc::new(Blocks::new(spec)),
    }
}
