//! Solves how strokes change a world's water: which lakes they hold back, where rivers run instead, and which beds fall
//! dry.
//!
//! Nothing is simulated. The result is the steady state, as a pure function of the land and the strokes:
//!
//! 1. `sea` floods the dug ground that is joined to the sea.
//! 2. `disturbances` finds where strokes obstruct a river, or breach a bank.
//! 3. `solver` takes those places and the springs from the highest down. From each it runs a `flood` until that meets
//!    water which flows away, and turns the flood into a `route` of lakes and courses.
//!
//! [`Hydrology`] caches the solutions, and the ground that they were solved on.

mod course;
mod descent;
mod disturbances;
mod flood;
mod groups;
mod hydrology;
mod natural;
mod network;
mod ponds;
mod reach;
mod sea;
mod shores;
mod solver;
mod source;
mod terrain;
mod tile;
mod waters;

pub use hydrology::Hydrology;
pub use reach::distance_to_segment_m;
pub use source::Source;
