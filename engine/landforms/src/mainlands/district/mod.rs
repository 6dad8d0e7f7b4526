//! The second tier: the blocks of hills whose middles lie in one tile, on nodes 160 m apart.

mod building_ground;
mod cells;
mod crossings;
mod plot;
mod relief;
mod solve;
mod store;
mod tie_channels;
mod valleys;
mod waters;

pub use solve::solve;
pub use store::District;
