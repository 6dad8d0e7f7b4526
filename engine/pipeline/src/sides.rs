//! Defines [`Sides`], with which a request leaves out the stitching that its caller would not read.
//!
//! Each stitched side costs the erosion of a neighbour. Around a small query, or a whole view, those neighbours and the
//! regions under them are a large part of the work.

use glam::DVec2;
use thalweg_kernels::grid::{ChunkKey, FADE, Pyramid};

/// No value at a sample depends on heights that are more than this many cells away. The farthest are those of the
/// biomes' lattice.
const READ_CELLS: usize = 10;

/// A set of a chunk's sides.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sides {
    west: bool,
    north: bool,
    east: bool,
    south: bool,
}

impl Sides {
    pub const ALL: Self = Self { west: true, north: true, east: true, south: true };
    pub const NONE: Self = Self { west: false, north: false, east: false, south: false };

    /// Returns the sides whose stitching affects any value inside a box of world positions.
    pub fn affecting(key: ChunkKey, [low, high]: [DVec2; 2]) -> Self {
        let reach_m = (FADE + READ_CELLS) as f64 * f64::from(key.spacing_m());
        let [west, north] = (low - reach_m).cmple(key.corner()).into();
        let [east, south] = (high + reach_m).cmpge(key.corner() + key.size_m()).into();
        Self { west, north, east, south }
    }

    /// Whether the strip that runs north to south, and the one that runs west to east, are among these sides. A chunk
    /// owns its north and east strips and the corner between them, and its neighbours own the others.
    pub(crate) fn strips_of(self, key: ChunkKey, owner: ChunkKey) -> [bool; 2] {
        [if owner.x < key.x { self.west } else { self.east }, if owner.z > key.z { self.south } else { self.north }]
    }
}
