//! What a district keeps of its nodes. They lie on one lattice that spans the world.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, I64Vec2, Vec2};
use thalweg_kernels::rng::Rng;

/// The spacing of a whole district's nodes.
pub const FINEST_M: f32 = 160.0;
/// In place of an index into [`WAYS`](crate::nodes::WAYS).
pub const NO_WAY: u8 = 8;

/// How the node at a place on the lattice strays. `rng` are the world's.
#[inline]
pub fn jitter(rng: Rng, place: I64Vec2) -> [i8; 2] {
    let bits = rng.at(place.x, place.y).0;
    [bits as i8, (bits >> 8) as i8]
}

/// One node. Its bytes are shares from 0 to 1, but for the ways.
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Cell {
    pub height_m: f32,
    /// The ways to the node that it drains to, and to the largest that drains to it.
    pub below: u8,
    pub above: u8,
    /// The logarithm of its catchment.
    pub flow: u8,
    pub wetness: u8,
    pub soil: u8,
    /// How far the sea has cut it back into a cliff.
    pub cliff: u8,
    pub ice: u8,
    /// Whether it is this district's. The others near it have a rough height.
    pub is_own: u8,
}

/// A straight piece of a valley's floor.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Vale {
    pub ends: [Vec2; 2],
    pub floor_m: [f32; 2],
    /// Below 0 where it hardly has a floor yet.
    pub half_width_m: [f32; 2],
}

#[derive(Debug, Default, PartialEq)]
pub struct Hills {
    /// The place of the first node on the lattice.
    pub first: I64Vec2,
    pub width: usize,
    pub spacing_m: f32,
    pub cells: Vec<Cell>,
    /// The trunks' valleys, counted from the first node's place.
    pub vales: Vec<Vale>,
}

impl Hills {
    pub fn depth(&self) -> usize {
        self.cells.len() / self.width.max(1)
    }

    pub fn origin(&self) -> DVec2 {
        self.first.as_dvec2() * f64::from(self.spacing_m)
    }

    /// The cell whose grid place is nearest to `at`.
    pub fn nearest(&self, at: DVec2) -> Option<&Cell> {
        let place = (at / f64::from(self.spacing_m)).round().as_i64vec2() - self.first;
        let column = usize::try_from(place.x).ok().filter(|column| *column < self.width)?;
        self.cells.get(usize::try_from(place.y).ok()? * self.width + column)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + size_of_val(&self.vales[..])
    }
}
