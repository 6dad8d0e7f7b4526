//! Solves a continent whose coast, uplift and main rivers come from a sketch, and not from noise and plates.
//!
//! The steps are those of any continent. The sketch enters them as constraints: `outlines` hides its straight edges,
//! `fields` turns it into a target surface, `channels` into drainage edges that routing may not change, and `relief`
//! erodes the target surface by the stream power law.

mod basins;
mod channels;
mod fields;
mod frame;
mod landform;
mod outlines;
mod relief;
mod solve;
mod summits;

pub use landform::SketchedContinent;
