//! Reading saved worlds. Each has a folder with the save, the good copy before it, its strokes, any height map, and a lock.

mod format;
mod journal;
mod loading;
mod stroke_log;

pub use format::{Craft, PlayerState, Save};
pub use journal::{Aim, Discovery, Goal, Journal, Record};
pub use loading::{CURRENT, Loaded, PREVIOUS, find, folder_for, folder_of, is_absent, list, load, look_at};
pub use stroke_log::StrokeLog;
