//! Where water goes on a set of nodes, and the lakes and rivers that come of it.

pub mod bottoms;
mod bucket_queue;
pub mod drainage;
pub mod lakes;
pub mod meanders;
pub mod outfalls;
pub mod priority_flood;
pub mod rivers;
