//! Seeded fractal noise at any distance from the origin.
//!
//! Each octave splits its f64 origin into a 64-bit lattice cell and a remainder; only offsets from
//! that cell are f32. The hash takes the cell's low 32 bits, so the pattern repeats, without a seam,
//! after 2³² wavelengths.

mod basis;
mod fractal;
mod perlin_grid;
mod places;

pub use basis::Basis;
pub use fractal::{Fold, Fractal};
pub use places::{Lattice, Points};
