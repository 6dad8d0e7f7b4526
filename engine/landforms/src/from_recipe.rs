//! Creates the landform that a recipe asks for. No other code in this crate branches on the recipe's `landform` key.

use crate::blocks::Blocks;
use crate::continents::{Continents, SketchedContinent};
use crate::dem::{DemLandform, MissingDem};
use crate::endless::Endless;
use crate::landform::Landform;
use crate::mainlands::Mainlands;
use crate::rock_tiles::RockTiles;
use std::sync::Arc;
use thalweg_config::recipe::LandformKind;
use thalweg_kernels::rng::Rng;
use thalweg_recipes::{Recipe, spec_of};

pub fn from_recipe(recipe: &Recipe, rng: Rng) -> Arc<dyn Landform> {
    let spec = spec_of(recipe);
    match spec.landform {
        LandformKind::Continents => match recipe.sketch() {
            Some(sketch) => Arc::new(SketchedContinent::new(sketch, spec, rng)),
            None => Arc::new(Continents::new(spec, rng)),
        },
        LandformKind::Mainlands => Arc::new(Mainlands::new(spec, rng)),
        LandformKind::Endless => Arc::new(RockTiles { landform: Endless::new(spec, rng), spec: spec.clone(), rng }),
        LandformKind::Map => match recipe.map() {
            Some(map) => Arc::new(DemLandform::new(spec, map, recipe.sketch(), rng)),
            None => Arc::new(MissingDem(thalweg_recipes::lacks_map(recipe))),
        },
        LandformKind::Blocks => Arc::new(RockTiles { landform: Blocks::new(spec), spec: spec.clone(), rng }),
    }
}
