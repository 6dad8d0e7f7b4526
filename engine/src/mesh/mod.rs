//! Turns a stitched chunk into packed vertices, textures and props.

pub mod blocky;
mod shape;
mod smooth;
pub mod texels;
mod water;

pub use shape::Shape;

use crate::config::recipe::Spec;
use crate::config::{Settings, Style};
use crate::terrain::grid::{CELLS, ChunkKey};
use crate::terrain::paint::Paint;
use crate::terrain::scatter::{self, Model, Planting, Prop};
use crate::terrain::surface::Stitched;
use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use std::sync::Arc;

/// Samples along a chunk's side.
pub const SIDE: usize = CELLS + 1;
pub const TEXEL_ROW_BYTES: usize = 4 * SIDE;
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

/// Everything that a mesh depends on besides the world.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Meshing {
    pub style: Style,
    /// How far triangles may stray from the samples, in cells.
    pub tolerance: f32,
    pub materials: bool,
    pub planting: Planting,
}

impl Meshing {
    pub fn new(settings: &Settings, spec: &Spec, screen_height_px: u32) -> Self {
        let view = &settings.view;
        let graphics = &settings.graphics;
        let style = [view.style, spec.style].into_iter().find(|style| *style != Style::Auto).unwrap_or(Style::Smooth);
        // A chunk is drawn from `detail` widths away or more, which fixes how large its cells can appear.
        let focal_px = screen_height_px.max(1) as f32 / 2.0 / (view.fov_deg.to_radians() / 2.0).tan();
        let tolerance = view.error_px * 1.4 * view.detail * CELLS as f32 / focal_px;
        // In steps, so that dragging a window's corner does not remesh the world at every pixel.
        let tolerance = ((tolerance.clamp(0.04, 8.0).log2() * 2.0).round() / 2.0).exp2();
        let planting = Planting {
            widest_m: graphics.plant_distance_m / view.detail,
            thinning_m: graphics.thinning_m,
            cover: graphics.grass,
        };
        Self { style, tolerance, materials: graphics.materials && style == Style::Smooth, planting }
    }

    /// The mean of [`ChunkMesh::memory_bytes`], measured in mountains.
    pub fn typical_bytes(&self) -> usize {
        let geometry_kib = if self.style == Style::Blocky { 300.0 } else { 30.0 / self.tolerance.max(0.1) };
        (geometry_kib as usize * 1024) + (self.layers() + 1) * SIDE * TEXEL_ROW_BYTES
    }

    fn layers(&self) -> usize {
        if self.materials { 4 } else { 2 }
    }
}

/// Triangles under construction.
#[derive(Default)]
struct Triangles {
    vertices: Vec<Vertex>,
    indices: Vec<u16>,
}

impl Triangles {
    /// The corners go anticlockwise, as seen from the front.
    fn quad(&mut self, corners: [Vertex; 4]) {
        let first = self.vertices.len() as u16;
        self.vertices.extend(corners);
        self.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    }
}

fn still_vertex(column: usize, row: usize, height: f32) -> Vertex {
    Vertex { cell: [column as u8, row as u8], skirt: 0, outward: 0, height, parent_height: height }
}

/// What a style makes of a surface.
struct Ground {
    triangles: Triangles,
    /// How many of the indices are the ground's; the rest are the water's.
    ground_indices: usize,
    /// The drawn height at each sample, or for blocks in each cell.
    heights: Vec<f32>,
    parent_heights: Vec<f32>,
}

/// Where the parts of a chunk's geometry lie.
#[derive(Debug, Clone, Copy, Default)]
pub struct Layout {
    pub vertices: usize,
    /// For each model the number of its first prop, and last the number of props.
    pub props: [usize; Model::ALL.len() + 1],
    pub ground_indices: usize,
    pub water_indices: usize,
}

impl Layout {
    pub fn prop_offset(&self, prop: usize) -> usize {
        self.vertices * size_of::<Vertex>() + prop * size_of::<Prop>()
    }

    pub fn index_offset(&self, index: usize) -> usize {
        self.prop_offset(self.props[Model::ALL.len()]) + index * size_of::<u16>()
    }
}

/// One chunk, ready for a GPU. Triangles go anticlockwise as seen from the front.
pub struct ChunkMesh {
    geometry: Vec<u32>,
    texels: Vec<[u8; 4]>,
    #[doc(hidden)]
    pub shape: Arc<Shape>,
}

impl ChunkMesh {
    /// Which chunk it is.
    pub fn key(&self) -> ChunkKey {
        self.shape.key
    }

    /// The vertices, the props, the ground's indices and the water's, in that order, as one buffer.
    pub fn geometry(&self) -> &[u8] {
        bytemuck::cast_slice(&self.geometry)
    }

    /// An RGBA8 picture 129 wide, of two or four square layers one below the other. The first layer is the
    /// ground's colour at each sample; `docs/library.md` describes the rest.
    pub fn texels(&self) -> &[u8] {
        self.texels.as_flattened()
    }

    /// The corners that both sets of indices refer to.
    pub fn vertices(&self) -> &[Vertex] {
        bytemuck::cast_slice(&self.geometry()[..self.shape.layout.prop_offset(0)])
    }

    /// Plants, rocks and buildings, sorted by model.
    pub fn props(&self) -> &[Prop] {
        bytemuck::cast_slice(&self.geometry()[self.shape.layout.prop_offset(0)..self.shape.layout.index_offset(0)])
    }

    /// Three to a triangle. From level 3 up the ground includes the water's surface.
    pub fn ground_indices(&self) -> &[u16] {
        &self.indices()[..self.shape.layout.ground_indices]
    }

    /// Three to a triangle. They may reach under the banks.
    pub fn water_indices(&self) -> &[u16] {
        &self.indices()[self.shape.layout.ground_indices..][..self.shape.layout.water_indices]
    }

    fn indices(&self) -> &[u16] {
        bytemuck::cast_slice(&self.geometry()[self.shape.layout.index_offset(0)..])
    }

    pub(crate) fn upload_bytes(&self) -> usize {
        self.geometry().len() + self.texels().len()
    }

    /// What it takes up once resident, on the GPU and for collision.
    pub(crate) fn memory_bytes(&self) -> usize {
        self.upload_bytes() + self.shape.bytes()
    }

    /// The smallest mesh that has something of every kind: ground, water and a tree. All pass through (8, 0, 8).
    #[cfg(feature = "render")]
    pub(crate) fn specimen(merged_water: bool) -> Self {
        let mut props = [1; Model::ALL.len() + 1];
        props[0] = 0;
        let key = ChunkKey::new(0, 0, 0);
        let layout = Layout { vertices: 3, props, ground_indices: 6, water_indices: 6 };
        let vertices = [still_vertex(0, 0, -8.0), still_vertex(0, CELLS, 8.0), still_vertex(CELLS, 0, 8.0)];
        let tree = Prop::new(Model::Oak, glam::Vec3::new(8.0, -1.0, 8.0), Vec2::X, glam::Vec3::ONE);
        let geometry = pack(&vertices, &[tree], [0, 1, 2, 0, 2, 1].repeat(2));
        let shape = Shape { layout, merged_water, ..Shape::empty(key) };
        Self { geometry, shape: Arc::new(shape), ..Self::blank(key, 0, 2 * SIDE) }
    }

    /// A mesh of a given size with nothing in it.
    #[cfg(any(test, feature = "render"))]
    pub(crate) fn blank(key: ChunkKey, words: usize, rows: usize) -> Self {
        Self { geometry: vec![0; words], texels: vec![[0; 4]; rows * SIDE], shape: Arc::new(Shape::empty(key)) }
    }
}

fn pack(vertices: &[Vertex], props: &[Prop], mut indices: Vec<u16>) -> Vec<u32> {
    indices.resize(indices.len().next_multiple_of(2), 0);
    let mut geometry: Vec<u32> = [bytemuck::cast_slice(vertices), bytemuck::cast_slice(props)].concat();
    geometry.extend(indices.chunks_exact(2).map(|pair| bytemuck::cast::<_, u32>([pair[0], pair[1]])));
    geometry
}

pub fn build(chunk: &Stitched, meshing: &Meshing) -> ChunkMesh {
    let key = chunk.key;
    let surface = chunk.surface();
    let mut paint = Paint::new(chunk.region, &surface);
    let mut props = scatter::scatter(chunk.region, key, &surface, &paint, meshing.planting);
    let ground = match meshing.style {
        Style::Blocky => blocky::build(key, &surface, meshing.tolerance),
        style => smooth::build(chunk, &surface, meshing.tolerance, style == Style::Flat),
    };
    let Ground { triangles: Triangles { vertices, indices }, ground_indices, heights, parent_heights } = ground;
    let layout = Layout {
        vertices: vertices.len(),
        props: std::array::from_fn(|model| props.partition_point(|prop| (prop.model() as usize) < model)),
        ground_indices,
        water_indices: indices.len() - ground_indices,
    };
    let span = |[low, high]: [f32; 2], vertex: &Vertex| {
        [low.min(vertex.height.min(vertex.parent_height)), high.max(vertex.height.max(vertex.parent_height))]
    };
    let span_m = vertices.iter().fold([f32::MAX, f32::MIN], span);
    let block_cells = blocky::block_cells(key.level, meshing.tolerance);
    let mut shape = Shape { layout, style: meshing.style, block_cells, span_m, ..Shape::empty(key) };
    for prop in props.iter_mut().filter(|prop| !prop.model().is_building()) {
        let cell = Vec2::new(prop.position[0], prop.position[2]) / key.spacing_m();
        prop.position[1] = shape.interpolate(&heights, cell);
        prop.parent_height = shape.interpolate(&parent_heights, cell);
    }
    shape.fill(heights, &surface, &props);

    let geometry = pack(&vertices, &props, indices);
    // The fewer trees a chunk shows, the more its ground must look like their crowns.
    let size_m = key.size_m() as f32;
    let crowns = if size_m > meshing.planting.widest_m {
        1.0
    } else {
        0.5 + 0.25 * (size_m / meshing.planting.thinning_m).log2()
    };
    if key.level >= 2 && crowns > 0.0 {
        paint.close_canopy(crowns.min(0.95));
    }
    let texels = texels::pack(chunk.region.land, &surface, &paint, meshing.layers());
    shape.merged_water = key.level >= MERGED_WATER_LEVEL && texels::show_water(&texels);
    ChunkMesh { geometry, texels, shape: Arc::new(shape) }
}
