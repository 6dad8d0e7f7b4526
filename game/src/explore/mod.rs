//! Exploring: being at places, seeing and hearing of others, goals, and the record of it all.

mod atlas;
mod directions;
mod explorer;
mod goals;
mod record;
#[cfg(test)]
mod tests;

pub use atlas::RIVER;
pub use explorer::{Explorer, Traveller};
pub use goals::{goal_text, waypoint_of};
