//! Chooses where a player starts: first finds the viewpoints with the best views on the landform, and then a walkable
//! position near one of them.
//!
//! The constants were chosen by eye. Released recipes keep their spawn points, so a change needs a new recipe key.

mod local_terrain;
mod point;
mod search;
mod viewpoints;

pub use point::{Spawn, WALKABLE_SLOPE};
