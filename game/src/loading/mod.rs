//! Opens a world for play, and chooses where and when the player starts.

pub mod opening;
mod first_view;
mod inland;
