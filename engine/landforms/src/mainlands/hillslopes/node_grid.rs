//! Defines the compact form in which a district keeps its solved nodes. The nodes of all districts lie on one lattice
//! that spans the world.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, I64Vec2, Vec2};
use thalweg_kernels::rng::Rng;

/// The node spacing of a district at full resolution.
pub const FINEST_M: f32 = 160.0;
/// The direction index of a node that has no receiver or no donor. It is one past the last of the eight directions.
pub const NO_DIRECTION: u8 = 8;

/// Returns the jitter of the node at `coords` on the world-wide lattice. `rng` must be the world's RNG.
#[inline]
pub fn jitter(rng: Rng, coords: I64Vec2) -> [i8; 2] {
    let bits = rng.at(coords.x, coords.y).0;
    [bits as i8, (bits >> 8) as i8]
}

/// One packed node. Except for the two directions and `is_own`, its bytes encode fractions from 0 to 1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Cell {
    pub height_m: f32,
    /// The index of the direction to the node that this one drains to, or [`NO_DIRECTION`].
    pub receiver_direction: u8,
    /// The index of the direction to the donor with the largest catchment, or [`NO_DIRECTION`].
    pub donor_direction: u8,
    /// The logarithm of the node's catchment, as `flow_byte` encodes it.
    pub flow: u8,
    pub wetness: u8,
    pub soil: u8,
    /// How strongly the sea cuts the node back into a cliff.
    pub cliff: u8,
    pub ice: u8,
    /// 1 if the node belongs to this district, and 0 if not. Foreign nodes near the border have an approximate height.
    pub is_own: u8,
}

/// A straight segment of a valley floor, with the floor's height and half width at each end.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct FloorSegment {
    pub ends: [Vec2; 2],
    pub floor_m: [f32; 2],
    /// A negative half width fades the floor out, near the head of a valley.
    pub half_width_m: [f32; 2],
}

/// The rectangle of nodes that covers one district, and the district's trunk valleys.
#[derive(Debug, Default, PartialEq)]
pub struct NodeGrid {
    /// The coordinates of the first node on the world-wide lattice.
    pub first: I64Vec2,
    pub width: usize,
    pub spacing_m: f32,
    pub cells: Vec<Cell>,
    /// The floors of the trunk valleys, relative to [`Self::origin`].
    pub floor_segments: Vec<FloorSegment>,
}

impl NodeGrid {
    pub fn depth(&self) -> usize {
        self.cells.len() / self.width.max(1)
    }

    pub fn origin(&self) -> DVec2 {
        self.first.as_dvec2() * f64::from(self.spacing_m)
    }

    /// Returns the cell whose unjittered position is nearest to the world position `at`.
    pub fn nearest(&self, at: DVec2) -> Option<&Cell> {
        let coords = (at / f64::from(self.spacing_m)).round().as_i64vec2() - self.first;
        let column = usize::try_from(coords.x).ok().filter(|column| *column < self.width)?;
        self.cells.get(usize::try_from(coords.y).ok()? * self.width + column)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + size_of_val(&self.floor_segments[..])
    }
}
