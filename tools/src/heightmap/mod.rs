//! Writes height maps as files.

mod format;
mod grid;
mod place;
mod range;
pub mod write;

pub use format::Format;
pub use grid::Grid;
pub use place::Place;
pub use range::Range;
