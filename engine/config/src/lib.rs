//! Declares the settings and recipe keys, and reads, validates, watches and edits the TOML files that hold them.

pub mod edit;
pub mod recipe;
pub mod recipe_check;
pub mod schema;
pub mod settings;
pub mod source;
pub mod text;
pub mod watch;

pub use recipe::Spec;
pub use settings::{Settings, Style};
pub use source::{PROFILES, SettingsSource};
