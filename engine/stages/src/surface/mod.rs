//! The parts of the ground's surface that the stages and the queries share: biomes, the carving of rivers and roads,
//! materials and colours, and plants.

pub(crate) mod basins;
mod bed_section;
mod bed_sums;
mod beds;
pub mod biomes;
mod carve;
pub(crate) mod concavity;
pub(crate) mod detail_mask;
mod distance_field;
mod distance_sample;
pub mod finished;
mod fit_water;
mod gorges;
mod ground;
pub mod paint;
pub mod plant_class;
mod prepared_segment;
pub mod prop;
pub mod scatter;
pub(crate) mod segments;
pub(crate) mod soil;
mod standing_water;
mod steps;
pub(crate) mod strata;

pub(crate) use carve::precarve;
pub(crate) use distance_field::{DistanceField, Purpose};
pub use distance_sample::DistanceSample;
