//! The vertex format, and the triangle lists that the meshing styles build.

use super::cave_mesh::CaveMesh;
use crate::caves::Hollow;
use bytemuck::{Pod, Zeroable};
use thalweg_kernels::grid::CELLS;

/// The number of samples along a chunk's side.
pub const SIDE: usize = CELLS + 1;
/// From this LOD level up, water is merged into the ground's own surface, where it can neither z-fight with the ground
/// nor sink into coarse triangles. On finer levels, water is a separate, transparent surface.
pub const MERGED_WATER_LEVEL: u8 = 3;

/// A vertex of the ground's or the water's triangles.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[non_exhaustive]
pub struct Vertex {
    /// The position in cells east and south of the chunk's north-west corner, each from 0 to 128.
    pub cell: [u8; 2],
    /// 1 for a vertex on the lower edge of the skirt around the chunk, and otherwise 0. Draw skirt vertices a few cells
    /// lower, to close the cracks between chunks.
    pub skirt: u8,
    /// In the blocky style, the direction from the middle of the vertex's face towards the vertex. It has two bits for
    /// each of x, y and z: 1 means positive, and 2 negative. In the other styles it is the height of the sea's swell at
    /// a vertex of the water, from 0 to 255.
    pub(crate) outward: u8,
    /// The height in metres.
    pub height: f32,
    /// The parent level's height at this position. Blend towards it with distance (geomorphing), so that LOD
    /// transitions are not visible.
    pub parent_height: f32,
}

/// An indexed triangle list that is being built.
#[derive(Default)]
pub(super) struct Triangles {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u16>,
}

impl Triangles {
    /// Adds a quad as two triangles. Its vertices must be wound anticlockwise, as seen from the front.
    pub fn quad(&mut self, corners: [Vertex; 4]) {
        let first = self.vertices.len() as u16;
        self.vertices.extend(corners);
        self.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    }
}

pub(super) fn unmorphed_vertex(column: usize, row: usize, height: f32) -> Vertex {
    Vertex { cell: [column as u8, row as u8], skirt: 0, outward: 0, height, parent_height: height }
}

/// The result of triangulating a surface in one of the styles.
pub(super) struct Tessellation {
    pub triangles: Triangles,
    /// The number of leading indices that belong to the ground. The rest belong to the water.
    pub ground_indices: usize,
    /// The drawn height at each sample or, in the blocky style, in each cell.
    pub heights: Vec<f32>,
    pub parent_heights: Vec<f32>,
    /// The mesh of any caves, and their hollow at each sample as it is drawn.
    pub caves: Option<(CaveMesh, Vec<Hollow>)>,
}

/// The texture coordinates of the centre of a sample's texel.
pub(super) fn uv_of(cell: [f32; 2]) -> [f32; 2] {
    cell.map(|cell| (cell + 0.5) / SIDE as f32)
}
