//! The `mainlands` landform: continents a thousand kilometres wide, solved in two tiers.
//!
//! `continent` solves a whole one on nodes 4 km apart: its ranges, its climate, and the trunk rivers with their levels.
//! Its valleys cut the land into blocks of hills, and `district` solves a few such blocks at a time on nodes 160 m
//! apart. Every border between districts runs along a valley floor, or over the pass between two, at levels that the
//! continent fixed. Both sides come down to that line, so nothing is blended, and no district waits for another.
//!
//! `trunks` lays out those valleys and their rivers, and `ground` turns districts' nodes into heights.
//! The numbers were chosen by eye on maps of `terra`, and beside surveys.

mod continent;
mod district;
mod hillslopes;
mod landform;
mod rules;
mod slopes;
#[cfg(test)]
mod tests;
mod trunks;

pub use landform::Mainlands;
pub(crate) use trunks::half_width_m;
