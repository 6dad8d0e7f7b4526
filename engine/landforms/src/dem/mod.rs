//! Generates the `map` landform: a user's height map (a DEM) as a world, with rivers and lakes derived from it, and
//! generated land around it.

mod landform;
mod pyramid;
mod settlements;
mod waters;
mod whole_map;

pub use landform::{DemLandform, MissingDem};
