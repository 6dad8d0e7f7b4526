//! The mark that tells hollows from crests.

/// A sample is compared with those that are this far away.
pub const HOLLOW_CELLS: usize = 2;
/// Each level keeps this share of its parent's mark, and adds this for each cell by which a sample lies lower.
const KEPT: f32 = 0.8;
const GAIN: f32 = 0.33;

#[inline(always)]
pub fn sheltered(parents: f32, hollow_cells: f32) -> f32 {
    0.5 + (parents - 0.5) * KEPT + hollow_cells * GAIN
}
