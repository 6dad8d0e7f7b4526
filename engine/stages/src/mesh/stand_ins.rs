//! Meshes that no chunk made.

use super::chunk_mesh::{ChunkMesh, Layout, pack};
use super::drawn_ground::DrawnGround;
use super::triangles::{SIDE, still_vertex};
use crate::ground::prop::Prop;
use glam::{Vec2, Vec3};
use std::sync::Arc;
use thalweg_config::Style;
use thalweg_kernels::grid::{CELLS, ChunkKey};
use thalweg_landforms::Model;

/// The smallest mesh that has something of every kind, to warm a driver up: ground, water and a tree. All pass through
/// (8, 0, 8).
pub fn specimen(merged_water: bool) -> ChunkMesh {
    let mut props = [1; Model::ALL.len() + 1];
    props[0] = 0;
    let layout = Layout {
        vertices: 3,
        props,
        ground_indices: 6,
        water_indices: 6,
        block_cells: 1,
        merged_water,
        ..Layout::default()
    };
    let vertices = [still_vertex(0, 0, -8.0), still_vertex(0, CELLS, 8.0), still_vertex(CELLS, 0, 8.0)];
    let tree = Prop::new(Model::Oak, Vec3::new(8.0, -1.0, 8.0), Vec2::X, Vec3::ONE);
    let geometry = pack(&vertices, &[tree], [0, 1, 2, 0, 2, 1].repeat(2));
    ChunkMesh { geometry, layout, ..blank(ChunkKey::new(0, 0, 0), 0, 2 * SIDE) }
}

/// Ground at sea level, with so many words of geometry and rows of texels, all zero. It serves simulations.
pub fn blank(key: ChunkKey, words: usize, rows: usize) -> ChunkMesh {
    let ground = Arc::new(DrawnGround::new(key, Style::Smooth, Vec::new()));
    ChunkMesh { geometry: vec![0; words], texels: vec![[0; 4]; rows * SIDE], layout: Layout::default(), ground }
}
