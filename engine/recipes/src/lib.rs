//! Loads a world's recipe: its keys, applied on top of a built-in base recipe, and any height map or sketch that they name.
//!
//! `thalweg-config` declares and checks the keys, `thalweg-rasters` decodes the map, and `thalweg-sketches` the sketch.

mod map_keys;
mod recipe;
mod sketch_keys;
mod source;
mod watch;

pub use map_keys::sea_level_m;
pub use recipe::{RECIPES, Recipe, blame, erosion_alone, lacks_map, spec_of};
pub use watch::RecipeWatcher;
