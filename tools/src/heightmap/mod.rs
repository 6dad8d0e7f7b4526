//! Writes height maps as files.

mod format;
mod grid;
mod location;
mod range;
pub mod write;

pub use format::Format;
pub use grid::Grid;
pub use location::Location;
pub use range::Range;
