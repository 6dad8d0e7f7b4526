//! The ground as the stages and the queries read it: biomes, the fit to water and roads, paint and plants.

pub mod biomes;
mod fit;
pub(crate) mod freedom;
mod near;
mod nearness;
pub mod paint;
pub mod prop;
pub mod scatter;
pub(crate) mod shelter;
pub(crate) mod soil;
mod stretch;
pub mod surface;
pub mod tier;

pub(crate) use fit::settle;
pub use near::Near;
pub(crate) use nearness::{Nearness, Purpose};
