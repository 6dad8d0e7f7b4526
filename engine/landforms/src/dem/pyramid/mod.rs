//! Turns a DEM into one smooth, unbounded surface, by means of a Laplacian pyramid with generated land around the map.

mod detail;
mod drawn_lakes;
mod layout;
mod mip_chain;
mod outer_terrain;
mod raster;
mod source;
mod spline;
mod surroundings;

pub use mip_chain::DemPyramid;
pub use raster::{Raster, SampleRect, bilinear};
pub use source::Source;
pub use surroundings::Surroundings;
