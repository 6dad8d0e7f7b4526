//! The finished mesh of a chunk, and the layout of its geometry buffer.

use super::cave_mesh::{CaveMesh, CaveVertex};
use super::compact_texels;
use super::drawn_ground::DrawnGround;
use super::finished::{self, FinishedMesh};
use super::texels::TEXEL_ROW_BYTES;
use super::tiles::{GroundTiles, PropTiles, TILES, TILES_ACROSS, tile_along};
use super::triangles::Vertex;
use crate::surface::prop::Prop;
use bytemuck::{Pod, Zeroable};
use std::sync::Arc;
use thalweg_kernels::grid::ChunkKey;

/// The layout of a chunk's geometry buffer, and the other data that the renderer needs to draw the chunk.
#[derive(Debug, Clone, Copy, Default)]
pub struct Layout {
    pub vertices: usize,
    pub props: usize,
    pub ground_indices: usize,
    pub water_indices: usize,
    pub ground_tiles: GroundTiles,
    pub prop_tiles: PropTiles,
    /// The minimum and maximum height of the vertices, including their morph targets.
    pub span_m: [f32; 2],
    /// The side of a block in cells, in the blocky style.
    pub block_cells: usize,
    /// For each tile, whether some of its ground triangles show water that is merged into the ground.
    pub is_wet: [bool; TILES],
    pub cave: CaveLayout,
    /// Whether the texels are in the form of [`compact_texels`].
    pub has_compact_texels: bool,
}

/// Where a chunk's caves are in its geometry buffer: their vertices, then the indices of their rock and of their water.
#[derive(Debug, Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct CaveLayout {
    pub vertex_offset: usize,
    pub index_offset: usize,
    pub rock_indices: usize,
    pub water_indices: usize,
}

impl Layout {
    pub fn of(mesh: &ChunkMesh) -> Self {
        mesh.layout
    }

    pub fn texel_row_bytes(&self) -> usize {
        if self.has_compact_texels { 4 * compact_texels::WIDTH } else { TEXEL_ROW_BYTES }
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

/// The mesh of one chunk, ready to upload to a GPU. Triangles are wound anticlockwise as seen from the front.
pub struct ChunkMesh {
    pub(super) geometry: Vec<u32>,
    pub(super) texels: Vec<[u8; 4]>,
    pub(super) layout: Layout,
    pub(super) ground: Arc<DrawnGround>,
    pub(super) finished: Option<Arc<FinishedMesh>>,
}

impl ChunkMesh {
    pub(super) fn of_finished(finished: FinishedMesh, ground: DrawnGround) -> Self {
        let finished = Some(Arc::new(finished));
        Self { geometry: Vec::new(), texels: Vec::new(), layout: Layout::default(), ground: Arc::new(ground), finished }
    }

    /// The chunk as plain meshes, if it comes from `Streamer::for_host`. Such a chunk has no packed geometry or texels.
    pub fn finished(&self) -> Option<&Arc<FinishedMesh>> {
        self.finished.as_ref()
    }

    /// The key of the mesh's chunk.
    pub fn key(&self) -> ChunkKey {
        self.ground.key()
    }

    /// The exact surface that the mesh's triangles form, for collision.
    pub fn ground(&self) -> &Arc<DrawnGround> {
        &self.ground
    }

    /// One buffer that holds the vertices, the props, the ground's indices and the water's indices, in that order. Any
    /// caves follow, in a form that only Thalweg's renderer reads: a [finished](ChunkMesh::finished) mesh has them.
    pub fn geometry(&self) -> &[u8] {
        bytemuck::cast_slice(&self.geometry)
    }

    /// An RGBA8 image that is 129 texels wide, made of two or four square layers stacked vertically. The first layer is
    /// the ground's colour at each sample, and `docs/library.md` describes the others. The image is empty in a mesh
    /// that was made for collision.
    pub fn texels(&self) -> &[u8] {
        self.texels.as_flattened()
    }

    /// The vertices, to which both the ground's and the water's indices refer.
    pub fn vertices(&self) -> &[Vertex] {
        bytemuck::cast_slice(&self.geometry()[..self.layout.prop_offset(0)])
    }

    /// The chunk's plants, rocks and buildings, sorted by model.
    pub fn props(&self) -> &[Prop] {
        bytemuck::cast_slice(&self.geometry()[self.layout.prop_offset(0)..self.layout.index_offset(0)])
    }

    /// The vertex indices of the ground, three per triangle. From level 3 up, the ground includes the water's surface.
    pub fn ground_indices(&self) -> &[u16] {
        &self.indices()[..self.layout.ground_indices]
    }

    /// The vertex indices of the water's surface, three per triangle. The triangles may extend under the banks.
    pub fn water_indices(&self) -> &[u16] {
        &self.indices()[self.layout.ground_indices..][..self.layout.water_indices]
    }

    fn indices(&self) -> &[u16] {
        bytemuck::cast_slice(&self.geometry()[self.layout.index_offset(0)..])
    }

    pub(crate) fn upload_bytes(&self) -> usize {
        self.geometry().len() + self.texels().len() + self.finished.as_deref().map_or(0, finished::bytes)
    }
}

/// Returns the bytes that a resident mesh takes: its GPU storage plus its collision data.
pub fn memory_bytes(mesh: &ChunkMesh) -> usize {
    mesh.upload_bytes() + mesh.ground.bytes()
}

pub(super) fn pack(vertices: &[Vertex], props: &[Prop], mut indices: Vec<u16>) -> Vec<u32> {
    indices.resize(indices.len().next_multiple_of(2), 0);
    let mut geometry: Vec<u32> = [bytemuck::cast_slice(vertices), bytemuck::cast_slice(props)].concat();
    geometry.extend(indices.chunks_exact(2).map(|pair| bytemuck::cast::<_, u32>([pair[0], pair[1]])));
    geometry
}

/// Appends caves to a chunk's geometry, and widens the chunk's bounds to them. A tile whose bounds reach down to a hollow's
/// floor hides nothing that can be seen through the hollow.
pub(super) fn append_cave(cave: &CaveMesh, geometry: &mut Vec<u32>, layout: &mut Layout) {
    // A renderer aligns the props, so whole vertices are counted from there.
    let after_props = size_of_val(&geometry[..]) - layout.prop_offset(0);
    let vertex_offset = layout.prop_offset(0) + after_props.next_multiple_of(size_of::<CaveVertex>());
    geometry.resize(vertex_offset / size_of::<u32>(), 0);
    geometry.extend_from_slice(bytemuck::cast_slice(&cave.vertices));
    layout.cave = CaveLayout {
        vertex_offset,
        index_offset: size_of_val(&geometry[..]),
        rock_indices: cave.rock.len() + cave.skirts.len(),
        water_indices: cave.water.len(),
    };
    geometry.extend(pack(&[], &[], [&cave.rock[..], &cave.skirts, &cave.water].concat()));
    for vertex in &cave.vertices {
        let [column, row] = vertex.cell().map(|cell| tile_along(cell as usize));
        for span_m in [&mut layout.span_m, &mut layout.ground_tiles.spans_m[row * TILES_ACROSS + column]] {
            *span_m = [span_m[0].min(vertex.height), span_m[1].max(vertex.height)];
        }
    }
}
