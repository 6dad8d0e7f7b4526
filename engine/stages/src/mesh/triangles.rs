//! Vertices, and the triangles that a style makes of them.

use bytemuck::{Pod, Zeroable};
use thalweg_kernels::grid::CELLS;

/// Samples along a chunk's side.
pub const SIDE: usize = CELLS + 1;
/// From this level up, water is part of the ground's own surface. There it can neither fight the ground
/// for depth nor sink into coarse triangles; nearer, it is a surface of its own that one can see through.
pub const MERGED_WATER_LEVEL: u8 = 3;

/// A corner of the ground's or the water's triangles.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[non_exhaustive]
pub struct Vertex {
    /// Cells east and south of the chunk's corner, from 0 to 128.
    pub cell: [u8; 2],
    /// 1 on the lower edge of the skirt around the chunk. Draw these a few cells lower to close cracks.
    pub skirt: u8,
    /// For blocks, the way out of this corner's face: two bits each for x, y and z, with 1 up the axis and 2 down it.
    pub(crate) outward: u8,
    /// In metres.
    pub height: f32,
    /// The parent level's height here. Blend towards it with distance, so that levels change unseen.
    pub parent_height: f32,
}

/// Triangles under construction.
#[derive(Default)]
pub(super) struct Triangles {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u16>,
}

impl Triangles {
    /// The corners go anticlockwise, as seen from the front.
    pub fn quad(&mut self, corners: [Vertex; 4]) {
        let first = self.vertices.len() as u16;
        self.vertices.extend(corners);
        self.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    }
}

pub(super) fn still_vertex(column: usize, row: usize, height: f32) -> Vertex {
    Vertex { cell: [column as u8, row as u8], skirt: 0, outward: 0, height, parent_height: height }
}

/// What a style makes of a surface.
pub(super) struct Tessellation {
    pub triangles: Triangles,
    /// How many of the indices are the ground's; the rest are the water's.
    pub ground_indices: usize,
    /// The drawn height at each sample, or for blocks in each cell.
    pub heights: Vec<f32>,
    pub parent_heights: Vec<f32>,
}
