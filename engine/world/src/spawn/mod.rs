//! Chooses where a player starts: first the best views on the landform, then a spot there that is walkable.
//!
//! The numbers were chosen by eye. Released recipes keep their spawn points, so a
//! change needs a new recipe key.

mod lookouts;
mod point;
mod search;
mod surroundings;

pub use point::{Spawn, WALKABLE_SLOPE};
