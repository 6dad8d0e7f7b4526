//! Follows water downstream, from river to river and across lakes, to the sea.

mod course;
mod lake_crossing;
mod network;
mod sea_distance;

pub use course::Course;
pub use network::{Network, Route};
pub use sea_distance::SeaDistance;
