//! A finished mesh, and where its parts lie.

use super::drawn_ground::DrawnGround;
use super::tiles::{GroundTiles, PropTiles, TILES};
use super::triangles::Vertex;
use crate::surface::prop::Prop;
use std::sync::Arc;
use thalweg_kernels::grid::ChunkKey;

/// Where the parts of a chunk's geometry lie, and what else the renderer must know to draw them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Layout {
    pub vertices: usize,
    pub props: usize,
    pub ground_indices: usize,
    pub water_indices: usize,
    pub ground_tiles: GroundTiles,
    pub prop_tiles: PropTiles,
    /// The lowest and highest vertex.
    pub span_m: [f32; 2],
    /// Cells along a block, in the blocky style.
    pub block_cells: usize,
    /// For each tile, whether some of its ground triangles are water.
    pub is_wet: [bool; TILES],
}

impl Layout {
    pub fn of(mesh: &ChunkMesh) -> Self {
        mesh.layout
    }

    #[inline]
    pub fn prop_offset(&self, prop: usize) -> usize {
        self.vertices * size_of::<Vertex>() + prop * size_of::<Prop>()
    }

    #[inline]
    pub fn index_offset(&self, index: usize) -> usize {
        self.prop_offset(self.props) + index * size_of::<u16>()
    }
}

/// One chunk, ready for a GPU. Triangles go anticlockwise as seen from the front.
pub struct ChunkMesh {
    pub(super) geometry: Vec<u32>,
    pub(super) texels: Vec<[u8; 4]>,
    pub(super) layout: Layout,
    pub(super) ground: Arc<DrawnGround>,
}

impl ChunkMesh {
    /// Which chunk it is.
    pub fn key(&self) -> ChunkKey {
        self.ground.key()
    }

    /// The very surface that its triangles make, to collide with.
    pub fn ground(&self) -> &Arc<DrawnGround> {
        &self.ground
    }

    /// The vertices, the props, the ground's indices and the water's, in that order, as one buffer.
    pub fn geometry(&self) -> &[u8] {
        bytemuck::cast_slice(&self.geometry)
    }

    /// An RGBA8 picture 129 wide, of two or four square layers one below the other. The first layer is the
    /// ground's colour at each sample; `docs/library.md` describes the rest. A mesh for collision has none.
    pub fn texels(&self) -> &[u8] {
        self.texels.as_flattened()
    }

    /// The corners that both sets of indices refer to.
    pub fn vertices(&self) -> &[Vertex] {
        bytemuck::cast_slice(&self.geometry()[..self.layout.prop_offset(0)])
    }

    /// Plants, rocks and buildings, sorted by model.
    pub fn props(&self) -> &[Prop] {
        bytemuck::cast_slice(&self.geometry()[self.layout.prop_offset(0)..self.layout.index_offset(0)])
    }

    /// Three to a triangle. From level 3 up the ground includes the water's surface.
    pub fn ground_indices(&self) -> &[u16] {
        &self.indices()[..self.layout.ground_indices]
    }

    /// Three to a triangle. They may reach under the banks.
    pub fn water_indices(&self) -> &[u16] {
        &self.indices()[self.layout.ground_indices..][..self.layout.water_indices]
    }

    fn indices(&self) -> &[u16] {
        bytemuck::cast_slice(&self.geometry()[self.layout.index_offset(0)..])
    }

    pub(crate) fn upload_bytes(&self) -> usize {
        self.geometry().len() + self.texels().len()
    }
}

/// What a mesh takes up once resident, on the GPU and for collision.
pub fn memory_bytes(mesh: &ChunkMesh) -> usize {
    mesh.upload_bytes() + mesh.ground.bytes()
}

pub(super) fn pack(vertices: &[Vertex], props: &[Prop], mut indices: Vec<u16>) -> Vec<u32> {
    indices.resize(indices.len().next_multiple_of(2), 0);
    let mut geometry: Vec<u32> = [bytemuck::cast_slice(vertices), bytemuck::cast_slice(props)].concat();
    geometry.extend(indices.chunks_exact(2).map(|pair| bytemuck::cast::<_, u32>([pair[0], pair[1]])));
    geometry
}
