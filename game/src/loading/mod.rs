//! Opens a world for play, and chooses where and when the player starts.

mod first_view;
mod inland;
pub mod loader;
