//! The map as one smooth surface without an edge.

mod copies;
mod detail;
mod hills;
mod plan;
mod sheet;
mod source;
mod spline;
mod surroundings;

pub use copies::Ground;
pub use sheet::{Sheet, Span, bilinear};
pub use source::Source;
pub use surroundings::Surroundings;
