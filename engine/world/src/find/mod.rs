//! Searches seeds for the places that fit a description.

mod description;
mod search;
mod survey;

pub use search::Search;
pub use survey::{Found, Neighbour};
