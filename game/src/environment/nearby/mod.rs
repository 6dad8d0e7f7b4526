//! Cached data about the player's surroundings, shared by the weather, the sound, the boat, villagers and animals.

mod features;
pub mod rapids;
mod terrain_probe;

pub use features::{NearbyFeatures, NearbyLoader, ends_of};
pub use terrain_probe::TerrainProbe;
