//! Chooses the extent and the resolution of the surroundings, which are the generated land and sea around a DEM.

use super::raster::SampleRect;
use super::source::Source;
use glam::DVec2;
use std::ops::Range;

/// Valley floors beyond the map descend to the sea by one metre in this many.
pub const VALLEY_RUN: f32 = 40.0;
/// The limits of [`SurroundingsLayout::max_coast_m`].
const COAST_RANGE_M: Range<f32> = 2000.0..36_000.0;
/// The nodes extend past the farthest coast by this fraction of its distance, plus `BORDER_NODES` node spacings.
pub const OFFSHORE_FRACTION: f32 = 0.1;
const BORDER_NODES: f64 = 6.0;
/// The target number of nodes, which can be solved in about half a second.
const NODE_BUDGET: f64 = 420_000.0;
/// The mip that holds the surroundings has cells of at most this fraction of the node spacing, so that its grid does
/// not show in the terrain.
const MAX_CELL_FRACTION: f64 = 0.8;

pub struct SurroundingsLayout {
    /// The mip that holds the surroundings. `cell_m` is its cell size, and `rect` is the rectangle of its samples.
    pub mip: usize,
    pub cell_m: DVec2,
    pub rect: SampleRect,
    /// The spacing of the surroundings' nodes.
    pub node_m: f64,
    /// The max distance from the map's edge to the generated coast.
    pub max_coast_m: f32,
}

impl SurroundingsLayout {
    pub fn new(source: &Source) -> Self {
        let max_coast_m = (VALLEY_RUN * 0.5 * (source.lowest_m.max(0.0) + source.highest_m))
            .clamp(COAST_RANGE_M.start, COAST_RANGE_M.end);
        let margin_m = f64::from(max_coast_m * (1.0 + OFFSHORE_FRACTION));
        let node_m = ((source.extent_m() + 2.0 * margin_m).element_product() / NODE_BUDGET).sqrt();
        let mip = ((MAX_CELL_FRACTION * node_m / source.cell_m.max_element()) as u32).max(2).ilog2();
        let cell_m = source.cell_m * f64::from(1u32 << mip);
        let node_m = node_m.max(cell_m.max_element() / MAX_CELL_FRACTION);
        let margin = ((margin_m + BORDER_NODES * node_m) / cell_m).ceil().as_i64vec2();
        let map = (0..mip).fold(source.rect, |rect, _| rect.halved());
        Self {
            mip: mip as usize,
            cell_m,
            rect: SampleRect::new(map.low - margin, map.high + margin),
            node_m,
            max_coast_m,
        }
    }

    pub fn origin(&self) -> DVec2 {
        self.rect.low.as_dvec2() * self.cell_m
    }
}
