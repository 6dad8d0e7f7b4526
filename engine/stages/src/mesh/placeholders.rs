//! Placeholder meshes, which stand in for generated ones where their content does not matter.

use super::chunk_mesh::{ChunkMesh, Layout};
use super::compact_texels;
use super::drawn_ground::DrawnGround;
use std::sync::Arc;
use thalweg_config::Style;
use thalweg_kernels::grid::ChunkKey;

/// Returns a mesh whose ground is at sea level, with `words` 32-bit words of geometry and `rows` rows of compact
/// texels, all zero. A simulation can tag the mesh with a `label`, and read it back with [`label_of`].
pub fn blank(key: ChunkKey, words: usize, rows: usize, label: f32) -> ChunkMesh {
    let ground = Arc::new(DrawnGround::new(key, Style::Smooth, Vec::new()));
    ChunkMesh {
        geometry: vec![0; words],
        texels: vec![[0; 4]; rows * compact_texels::WIDTH],
        layout: Layout { span_m: [label; 2], has_compact_texels: true, ..Layout::default() },
        ground,
        finished: None,
    }
}

pub fn label_of(mesh: &ChunkMesh) -> f32 {
    mesh.layout.span_m[0]
}
