//! The corner stitch stage: blends the four chunks that meet at a chunk's north-east corner.
//!
//! Each of the two north strips that meet there is already a blend of two chunks, so a cross-fade between the strips
//! blends all four.

use thalweg_kernels::cross_fade::{FadeDirection, cross_fade};
use thalweg_kernels::grid::Patch;

pub struct Inputs<'a> {
    /// The chunk's own north strip.
    pub west_strip: &'a Patch,
    /// The north strip of the chunk's east neighbour.
    pub east_strip: &'a Patch,
}

pub fn run(Inputs { west_strip, east_strip }: Inputs) -> Patch {
    assert!(west_strip.rect.x < east_strip.rect.x, "the strips are swapped");
    let corner = cross_fade(west_strip, east_strip, FadeDirection::East);
    assert_eq!(corner.rect.width, corner.rect.depth, "the strips are not on one border");
    corner
}
