//! Settings and world recipes: parse, check, watch.

pub mod edit;
pub mod recipe;
mod recipe_load;
pub mod schema;
pub mod settings;
pub mod source;
mod text;
pub mod watch;

pub use recipe::Recipe;
pub use recipe_load::RECIPES;
pub use settings::{Settings, Style};
pub use source::{PROFILES, SettingsSource};
