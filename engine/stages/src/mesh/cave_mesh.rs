//! The vertex format and the triangle lists of a chunk's caves.

use bytemuck::{Pod, Zeroable};

/// A vertex of a cave's rock or water, as the GPU reads it.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct CaveVertex {
    /// The position east and south of the chunk's corner, in [`CaveVertex::STEPS_PER_CELL`]ths of a cell.
    pub steps: [u16; 2],
    pub height: f32,
    /// The normal's x, y and z, from 0 for −1 to 255 for 1, and the square root of the daylight.
    pub normal: [u8; 4],
    /// The sRGB colour. Alpha is the fraction of loose stones on rock, and the depth of water.
    pub colour: [u8; 4],
}

impl CaveVertex {
    pub const STEPS_PER_CELL: f32 = 256.0;

    pub fn cell(&self) -> [f32; 2] {
        self.steps.map(|steps| f32::from(steps) / Self::STEPS_PER_CELL)
    }
}

#[derive(Default)]
pub struct CaveMesh {
    pub vertices: Vec<CaveVertex>,
    /// The floors and the ceilings, and the rest of each triangle of the ground that a hollow cuts.
    pub rock: Vec<u16>,
    /// The walls along the chunk's border, which close the cracks between LOD levels.
    pub skirts: Vec<u16>,
    pub water: Vec<u16>,
}
