//! Exploration: discovering places, sighting and hearing of them, goals, and the player's travel statistics.

mod directions;
mod explorer;
mod gazetteer;
mod goals;
mod odometer;
#[cfg(test)]
mod tests;

pub use explorer::{Explorer, Observer};
pub use gazetteer::RIVER;
pub use goals::{goal_text, waypoint_of};
