//! Routes water over a grid of nodes, and builds lakes and rivers from the resulting drainage.

mod bucket_queue;
pub mod drainage;
pub mod lakes;
pub mod meanders;
pub mod outfalls;
pub mod priority_flood;
pub mod rivers;
pub mod wetness;
