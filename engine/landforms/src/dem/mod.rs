//! The `map` landform: a user's height map as a world, with its own rivers and lakes, and made-up land around it.

mod country;
mod landform;
mod pyramid;
mod settlements;
mod waters;

pub use landform::{DemLandform, Missing};
