//! Implements the `continents` landform.
//!
//! A river depends on its whole catchment, so the land is divided into finite continents, each solved as one region.

mod continent;
pub(crate) mod exposure;
mod landform;
mod params;
mod relief;
mod sketched;
mod store;
mod streams;
mod uplift;

pub use continent::Continent;
pub use landform::Continents;
pub use sketched::SketchedContinent;
