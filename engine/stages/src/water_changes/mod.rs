//! Describes how strokes have changed a world's water: its new lakes and courses, and the beds that have fallen dry.
//!
//! The `thalweg-hydrology` crate solves the changes, and the `water` module fits a chunk's surface to them.

pub mod cells;
mod change;
mod list;
mod outline;

pub use change::{Change, Course, Lake, Outflow, WaterChange, WaterLimit};
pub use list::WaterChanges;
pub use outline::Outline;
