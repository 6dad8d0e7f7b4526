//! Exploration: discovering places, sighting and hearing of them, goals, and the player's travel statistics.

pub mod conversation;
mod directions;
mod explorer;
mod gazetteer;
mod goals;
mod odometer;
#[cfg(test)]
mod tests;

pub use explorer::{Explorer, Observer, add_rumour};
pub use gazetteer::{RIVER, discovery_for};
pub use goals::{goal_text, waypoint_of};
