//! Generates the large-scale terrain, with its climate, rivers, lakes, roads and settlements.
//!
//! Each source of terrain implements [`Landform`]. No landform knows about chunks or threads.
//!
//! The tuned constants in this crate were chosen by eye on maps of the `earth` or `terra` recipe, unless their comment
//! gives a reason. Released recipes depend on every constant, and on the order of the arithmetic, so a change needs a
//! new recipe key.

pub mod base_level;
pub mod bed;
mod blocks;
pub mod caves;
pub mod climate;
pub mod continents;
mod dem;
pub mod deposits;
mod drawn;
mod endless;
pub mod features;
mod fork;
mod from_recipe;
pub mod geology;
mod height_field;
pub mod import;
mod land;
mod landform;
pub mod layers;
mod layout;
pub mod mainlands;
mod model;
pub mod nodes;
pub mod plates;
pub mod polylines;
mod resampling;
mod rock_features;
mod rock_tiles;
mod sea;
mod sites;
pub mod stored;
pub mod stream_power;
mod waters;

pub use drawn::biomes::{BiomeAreas, DrawnBiome};
pub use fork::Fork;
pub use from_recipe::from_recipe;
pub use height_field::{CustomLandform, HeightField};
pub use land::Land;
pub use landform::{Cover, Exposure, Landform, LongRiver, Region, RegionId, Regional, Regions, StartArea, Tier};
pub use model::{BRIDGE_SPAN_M, Model};
pub use sites::river_names::river_name;
