//! Solves the first tier of mainlands: a whole continent, on nodes 4 km apart.

mod blocks;
pub mod coast;
mod crust;
mod deltas;
pub mod fields;
mod great_lakes;
mod levels;
mod mainland;
mod rain;
mod solve;
pub mod start;
pub mod store;

pub use mainland::{Edge, Mainland, edges, vertices};
pub use solve::solve;
