//! Computes the concavity mask, which distinguishes hollows from crests.

/// A sample's height is compared with the heights of the samples that are this many cells away.
pub const HOLLOW_CELLS: usize = 2;
/// Each level keeps the fraction `KEPT` of its parent's concavity, and adds `GAIN` for each cell width by which a
/// sample lies below the mean of those neighbours.
const KEPT: f32 = 0.8;
const GAIN: f32 = 0.33;

#[inline(always)]
pub fn refine_concavity(parent_concavity: f32, hollow_cells: f32) -> f32 {
    0.5 + (parent_concavity - 0.5) * KEPT + hollow_cells * GAIN
}
