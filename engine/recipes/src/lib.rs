//! Loads a world's recipe: its keys, applied on top of a built-in base recipe, and any height map that they name.
//!
//! `thalweg-config` declares and checks the keys, and `thalweg-rasters` decodes the map.

mod map_keys;
mod recipe;

pub use map_keys::sea_level_m;
pub use recipe::{RECIPES, Recipe, blame, erosion_alone, lacks_map, spec_of};
