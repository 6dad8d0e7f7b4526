//! Strokes, the ordered list of them, and its file. It knows where a stroke lies, and nothing of what it does there.

mod file;
mod json;
mod list;
mod stroke;

pub use list::{Edits, differences, strokes_in};
pub use stroke::{Brush, Stroke, bounds, rng_of};
