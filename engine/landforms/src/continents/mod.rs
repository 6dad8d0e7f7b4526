//! The `continents` landform. A river needs its whole basin, so land comes as finite continents, each solved whole.

mod continent;
mod drainage;
mod exposure;
mod lakes;
mod landform;
mod layout;
mod meanders;
mod nodes;
pub mod plates;
mod relief;
mod rivers;
mod rules;
mod sites;
mod store;
mod uplift;

pub use continent::Continent;
pub use landform::Continents;
