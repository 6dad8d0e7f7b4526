//! Sculpting strokes, the ordered list of them, and that list's file format.
//!
//! This crate knows where a stroke lies, but not how the stroke changes the ground.

mod file;
mod json;
mod list;
mod stroke;

pub use list::{Edits, differences, overlaps, strokes_in};
pub use stroke::{Brush, Stroke, bounds, rng_of};
