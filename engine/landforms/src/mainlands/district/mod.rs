//! Solves the second tier of mainlands: a district, on nodes 160 m apart. A district consists of the blocks of hills
//! whose centres lie in one tile.

mod cells;
mod crossings;
mod domain;
mod height_cache;
mod relief;
mod solve;
mod store;
mod tie_channels;
mod valleys;
mod waters;

pub use solve::solve;
pub use store::District;
