//! Simulates the villagers, animals, birds and chimney smoke near the player.
//!
//! None of this state is saved. Each village, herd and flock is derived from the seed and its position, and is spawned
//! when the player comes near.

mod flocks;
mod habitat;
mod herds;
mod population;
mod streets;
#[cfg(test)]
mod tests;
mod villagers;

pub use habitat::{Habitat, NotLoaded, SpawnGrid};
pub use population::{Life, Speaker};
pub use streets::is_inside;
