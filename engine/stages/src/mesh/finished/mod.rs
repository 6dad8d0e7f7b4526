//! Expands a chunk's packed vertices into plain meshes, which another engine can draw without decoding anything.

mod images;
mod water;

use super::cave_mesh::{CaveMesh, CaveVertex};
use super::options::MeshOptions;
use super::triangles::{Tessellation, Vertex, uv_of};
use crate::surface::finished::{Stitched, Surface};
use crate::surface::prop::Prop;
use glam::Vec3;
use thalweg_config::Style;
use thalweg_kernels::colour;
use thalweg_kernels::grid::{ChunkKey, TOP_LEVEL};
use thalweg_kernels::math::from_byte;
use thalweg_kernels::triangle_mesh::{self, TriangleMesh};

/// Skirts are deep enough for a neighbour that is this many LOD levels coarser, as one may be while a view loads.
const SKIRT_LEVELS: u8 = 3;

/// One chunk as plain meshes and images, for an engine with a renderer of its own. Positions are in metres east of the
/// chunk's north-west corner, above sea level, and south of that corner. The texture coordinates fit the chunk's
/// images, which are 129 texels square.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FinishedMesh {
    /// The chunk's LOD level and coordinates.
    pub key: ChunkKey,
    /// The style in which the chunk was meshed. It is never `Auto`.
    pub style: Style,
    /// The ground, which includes the bed under any water. These are also the triangles to collide with.
    pub ground: TriangleMesh,
    /// The indices of more triangles on the vertices of `ground`. They hang from the chunk's border, and close the
    /// cracks between chunks.
    pub skirts: Vec<u32>,
    /// The parent level's height at each vertex of `ground`. Blend towards it with distance to hide LOD transitions.
    pub parent_heights: Vec<f32>,
    /// The surface of the sea, lakes and rivers. It reaches a little way under the banks.
    pub water: TriangleMesh,
    /// The floors and ceilings of caves and arches, with the rims of the holes that they leave in `ground`. Together the two
    /// meshes are closed. Collide with both.
    pub cave: TriangleMesh,
    /// The sRGB colour at each vertex of `cave`. Alpha is the square root of the fraction of the daylight that reaches it.
    pub cave_colours: Vec<[u8; 4]>,
    /// The indices of more triangles on the vertices of `cave`, which close its cracks between chunks.
    pub cave_skirts: Vec<u32>,
    /// The surface of the water in caves. No image covers it.
    pub cave_water: TriangleMesh,
    /// The plants, rocks and buildings, sorted by model.
    pub props: Vec<Prop>,
    /// The image with two or four layers that `docs/library.md` describes, for a shader of your own.
    pub texels: Vec<[u8; 4]>,
    /// The sRGB colours of shallow water and of deep water.
    pub water_colours: [[u8; 3]; 2],
}

pub(super) fn bytes(mesh: &FinishedMesh) -> usize {
    triangle_mesh::bytes(&mesh.ground)
        + triangle_mesh::bytes(&mesh.water)
        + triangle_mesh::bytes(&mesh.cave)
        + triangle_mesh::bytes(&mesh.cave_water)
        + size_of_val(&mesh.cave_colours[..])
        + size_of_val(&mesh.cave_skirts[..])
        + size_of_val(&mesh.skirts[..])
        + size_of_val(&mesh.parent_heights[..])
        + size_of_val(&mesh.props[..])
        + size_of_val(&mesh.texels[..])
}

pub(super) fn build(
    chunk: &Stitched,
    surface: &Surface,
    meshing: &MeshOptions,
    tessellation: &Tessellation,
    mut props: Vec<Prop>,
    texels: Vec<[u8; 4]>,
) -> FinishedMesh {
    let key = chunk.key;
    let style = meshing.style;
    props.sort_by_key(Prop::model);
    for prop in &mut props {
        if style == Style::Smooth {
            prop.colour = colour::to_bytes(colour::mute_greens(colour::from_bytes(prop.colour)));
        } else if style == Style::Blocky && !prop.model().is_building() {
            prop.axis = [glam::Vec2::from(prop.axis).length(), 0.0];
        }
    }
    let mut mesh = FinishedMesh {
        key,
        style,
        ground: TriangleMesh::default(),
        skirts: Vec::new(),
        parent_heights: Vec::new(),
        water: TriangleMesh::default(),
        cave: TriangleMesh::default(),
        cave_colours: Vec::new(),
        cave_skirts: Vec::new(),
        cave_water: TriangleMesh::default(),
        props,
        texels,
        water_colours: [chunk.water.shallow, chunk.water.deep].map(|water| colour::to_bytes(water.linear())),
    };
    let skirt_m = meshing.skirt_m(style, ChunkKey::new((key.level + SKIRT_LEVELS).min(TOP_LEVEL), 0, 0));
    let vertices = &tessellation.triangles.vertices;
    let (ground, water) = tessellation.triangles.indices.split_at(tessellation.ground_indices);
    let corners = |triangle: &[u16; 3]| triangle.map(|index| vertices[usize::from(index)]);

    if style == Style::Smooth {
        for vertex in vertices {
            let slope = surface.gradient(surface.index(vertex.cell[0].into(), vertex.cell[1].into()));
            mesh.add_ground_vertex(vertex, skirt_m, Vec3::new(-slope.x, 1.0, -slope.y).normalize());
        }
        for triangle in ground.as_chunks().0 {
            let indices = if is_skirt(&corners(triangle)) { &mut mesh.skirts } else { &mut mesh.ground.indices };
            indices.extend(triangle.map(u32::from));
        }
    } else {
        ground.as_chunks().0.iter().for_each(|triangle| mesh.add_facet(&corners(triangle), skirt_m));
    }

    if style == Style::Blocky {
        for triangle in water.as_chunks().0.iter().map(corners) {
            let normal = face_normal(key, &triangle, 0.0).unwrap_or(Vec3::Y);
            for vertex in &triangle {
                let uv = uv_of(vertex.cell.map(f32::from));
                let index = mesh.water.push_vertex(position_of(key, vertex, 0.0).into(), normal.into(), uv);
                mesh.water.indices.push(index);
            }
        }
    } else {
        mesh.water = water::build(surface, &tessellation.heights);
    }
    tessellation.caves.iter().for_each(|(cave, _)| mesh.add_cave(cave));
    mesh
}

fn is_skirt(triangle: &[Vertex; 3]) -> bool {
    triangle.iter().any(|vertex| vertex.skirt == 1)
}

fn position_of(key: ChunkKey, vertex: &Vertex, skirt_m: f32) -> Vec3 {
    let [x, z] = vertex.cell.map(|cell| f32::from(cell) * key.spacing_m());
    Vec3::new(x, vertex.height - f32::from(vertex.skirt) * skirt_m, z)
}

/// Returns `None` for a triangle that has no area.
fn face_normal(key: ChunkKey, triangle: &[Vertex; 3], skirt_m: f32) -> Option<Vec3> {
    let [a, b, c] = triangle.each_ref().map(|vertex| position_of(key, vertex, skirt_m));
    (b - a).cross(c - a).try_normalize()
}

impl FinishedMesh {
    fn add_cave(&mut self, cave: &CaveMesh) {
        let spacing_m = self.key.spacing_m();
        let push = |mesh: &mut TriangleMesh, vertex: &CaveVertex| {
            let [x, z] = vertex.cell().map(|cell| cell * spacing_m);
            let normal = Vec3::from([0, 1, 2].map(|axis| 2.0 * from_byte(vertex.normal[axis]) - 1.0));
            mesh.push_vertex([x, vertex.height, z], normal.normalize_or(Vec3::Y).into(), uv_of(vertex.cell()))
        };
        let mut moved = vec![None; cave.vertices.len()];
        for (indices, is_skirt) in [(&cave.rock, false), (&cave.skirts, true)] {
            for index in indices.iter().map(|index| usize::from(*index)) {
                let vertex = &cave.vertices[index];
                let new = *moved[index].get_or_insert_with(|| {
                    self.cave_colours.push([vertex.colour[0], vertex.colour[1], vertex.colour[2], vertex.normal[3]]);
                    push(&mut self.cave, vertex)
                });
                if is_skirt { &mut self.cave_skirts } else { &mut self.cave.indices }.push(new);
            }
        }
        for index in cave.water.iter().map(|index| usize::from(*index)) {
            let new = *moved[index].get_or_insert_with(|| push(&mut self.cave_water, &cave.vertices[index]));
            self.cave_water.indices.push(new);
        }
    }

    fn add_ground_vertex(&mut self, vertex: &Vertex, skirt_m: f32, normal: Vec3) -> u32 {
        self.parent_heights.push(vertex.parent_height - f32::from(vertex.skirt) * skirt_m);
        let uv = uv_of(vertex.cell.map(f32::from));
        self.ground.push_vertex(position_of(self.key, vertex, skirt_m).into(), normal.into(), uv)
    }

    /// Adds a flat-shaded triangle. In the blocky style, the top of a skirt is the real wall of a block, so that part
    /// is added to the ground too.
    fn add_facet(&mut self, triangle: &[Vertex; 3], skirt_m: f32) {
        if let Some(normal) = face_normal(self.key, triangle, 0.0) {
            let indices = triangle.each_ref().map(|vertex| self.add_ground_vertex(vertex, 0.0, normal));
            self.ground.indices.extend(indices);
        }
        if let Some(normal) = face_normal(self.key, triangle, skirt_m).filter(|_| is_skirt(triangle)) {
            let indices = triangle.each_ref().map(|vertex| self.add_ground_vertex(vertex, skirt_m, normal));
            self.skirts.extend(indices);
        }
    }
}
