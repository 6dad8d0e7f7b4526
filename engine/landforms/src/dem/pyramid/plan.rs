//! How large the surroundings are, and how coarse.

use super::sheet::Span;
use super::source::Source;
use glam::DVec2;
use std::ops::Range;

/// Valley floors fall to the sea by one metre in this many, and the sea lies within this range of the map.
pub const RUN: f32 = 40.0;
const REACH_M: Range<f32> = 2000.0..36_000.0;
/// The nodes go on past the farthest coast, by a share of the reach and some more of them.
pub const OFFSHORE: f32 = 0.1;
const RIM: f64 = 6.0;
/// As many as are solved in about half a second.
const NODES: f64 = 420_000.0;
/// The copy that holds them has cells of this share of their spacing or less, so that its grid does not show in them.
const COARSEST_CELL: f64 = 0.8;

pub struct Plan {
    /// Of the copy that holds them.
    pub halvings: usize,
    pub cell_m: DVec2,
    pub span: Span,
    pub node_m: f64,
    pub reach_m: f32,
}

impl Plan {
    pub fn new(source: &Source) -> Self {
        let reach_m = (RUN * 0.5 * (source.lowest_m.max(0.0) + source.highest_m)).clamp(REACH_M.start, REACH_M.end);
        let margin_m = f64::from(reach_m * (1.0 + OFFSHORE));
        let node_m = ((source.extent_m() + 2.0 * margin_m).element_product() / NODES).sqrt();
        let halvings = ((COARSEST_CELL * node_m / source.cell_m.max_element()) as u32).max(2).ilog2();
        let cell_m = source.cell_m * f64::from(1u32 << halvings);
        let node_m = node_m.max(cell_m.max_element() / COARSEST_CELL);
        let margin = ((margin_m + RIM * node_m) / cell_m).ceil().as_i64vec2();
        let map = (0..halvings).fold(source.span, |span, _| span.halved());
        Self {
            halvings: halvings as usize,
            cell_m,
            span: Span::new(map.low - margin, map.high + margin),
            node_m,
            reach_m,
        }
    }

    pub fn origin(&self) -> DVec2 {
        self.span.low.as_dvec2() * self.cell_m
    }
}
