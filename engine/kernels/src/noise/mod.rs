//! Seeded fractal noise that keeps its precision at any distance from the origin.
//!
//! Each octave splits its f64 origin into a 64-bit lattice cell and a remainder. Only offsets from that cell are f32.
//! The hash takes the cell's low 32 bits, so the pattern repeats, without a seam, after 2³² wavelengths.

mod basis;
mod fractal;
mod perlin_grid;
mod sample_points;

pub use basis::Basis;
pub use fractal::{Fold, Fractal};
pub use sample_points::{Lattice, Points};
