//! Generates the `mainlands` landform: continents a thousand kilometres wide, solved in two tiers.
//!
//! `continent` solves a whole continent on nodes 4 km apart: its mountain ranges, its climate, and its trunk rivers
//! with their water levels. The trunk valleys cut the land into blocks of hills, and `district` solves a few such
//! blocks at a time on nodes 160 m apart. Every border between districts runs along a valley floor, or over the pass
//! between two valleys, at heights that the continent has fixed. The hills on both sides come down to that line, so
//! nothing is blended, and no district waits for another.
//!
//! `trunks` computes the geometry of those valleys and their rivers, and `hillslopes` turns the districts' nodes into a
//! continuous surface. The tuned constants were chosen by eye on maps of `terra`, and by comparison with real DEMs.

mod continent;
mod district;
mod hillslopes;
mod landform;
mod params;
mod slopes;
#[cfg(test)]
mod tests;
mod trunks;

pub use landform::Mainlands;
pub(crate) use trunks::half_width_m;
