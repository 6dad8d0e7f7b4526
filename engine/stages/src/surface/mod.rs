//! The ground as the stages and the queries read it: biomes, the fit to water and roads, paint and plants.

pub mod biomes;
pub(crate) mod detail_mask;
mod distance_field;
pub mod finished;
mod fit;
mod near;
pub mod paint;
pub mod prop;
pub mod scatter;
pub(crate) mod shelter;
pub(crate) mod soil;
mod stretch;
pub mod tier;

pub(crate) use distance_field::{DistanceField, Purpose};
pub(crate) use fit::settle;
pub use near::Near;
