//! Reads, writes and manages the game's saved worlds.
//!
//! Each save is a folder that holds `save.json`, the previous good copy of it, a stroke log, any height map, the
//! album, and a lock
//! file. `docs/playing.md` describes the format. This crate's API may change in any release.

mod chart;
pub mod expedition;
mod format;
mod journal;
mod loading;
pub mod manage;
mod slot;
mod stroke_log;
#[cfg(test)]
mod tests;

pub use chart::Chart;
pub use format::{Craft, PlayerState, Save};
pub use journal::{Aim, Discovery, Goal, Journal, Record};
pub use loading::{CURRENT, Loaded, folder_for, list, look_at};
pub use slot::{LONGEST_NAME, Slot, map_file, unused_name};
pub use stroke_log::StrokeLog;
