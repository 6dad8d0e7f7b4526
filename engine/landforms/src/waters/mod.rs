//! Routes water over a grid of nodes, and builds lakes and rivers from the resulting drainage.

pub mod beds;
mod bucket_queue;
pub mod drainage;
mod high_falls;
mod lake_deltas;
pub mod lakes;
pub mod meanders;
pub mod outfalls;
pub mod priority_flood;
pub mod reshaping;
pub mod rivers;
mod steepest_descent;
pub mod wetness;
