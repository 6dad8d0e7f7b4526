//! What the game knows of the world around the player: the drawn terrain, nearby features and the weather.

pub mod darkness;
pub mod nearby;
pub mod terrain;
pub mod weather;
