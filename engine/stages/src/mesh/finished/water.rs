//! Meshes the water of a finished chunk, on any LOD level. The mesh covers the cells that have a wet corner and little
//! else, so it also looks right in an engine that knows nothing of the waterline.

use crate::mesh::texels::shown_depth_m;
use crate::mesh::triangles::{MERGED_WATER_LEVEL, SIDE, uv_of};
use crate::surface::finished::Surface;
use glam::Vec3;
use thalweg_kernels::grid::CELLS;
use thalweg_kernels::math::lerp;
use thalweg_kernels::triangle_mesh::TriangleMesh;

/// A quad is split no further once it is this wide, or one cell wide.
const MIN_QUAD_M: f32 = 1.0;
const MAX_QUAD_CELLS: usize = 32;
/// The furthest that the water may lie from a quad that stands for it.
const TOLERANCE_M: f32 = 0.003;
/// On coarse levels, a river is narrower than the cells that would hold its bed. It is then draped over the ground, at
/// this height in cells.
const DRAPE_CELLS: f32 = 0.02;

struct Builder {
    spacing_m: f32,
    /// For each sample, whether it is under water, the level of any water at it or beside it, and its vertex.
    is_wet: Vec<bool>,
    levels_m: Vec<Option<f32>>,
    vertices: Vec<Option<u32>>,
    mesh: TriangleMesh,
}

/// `ground_m` is the height of the ground's triangles at each sample.
pub(super) fn build(surface: &Surface, ground_m: &[f32]) -> TriangleMesh {
    let rect = surface.patch.rect;
    let index_of = |sample: usize| surface.index(sample % SIDE, sample / SIDE);
    let is_wet: Vec<bool> = (0..SIDE * SIDE).map(|sample| shown_depth_m(surface, index_of(sample)) > 0.0).collect();
    if !is_wet.contains(&true) {
        return TriangleMesh::default();
    }
    let level_m = |sample: usize| {
        let level_m = surface.water_table_m(index_of(sample));
        match surface.fresh_water(index_of(sample)) {
            Some(near) if rect.level >= MERGED_WATER_LEVEL && near.trace > 0.0 && level_m != 0.0 => {
                Some(level_m.max(ground_m[sample] + DRAPE_CELLS * rect.spacing_m()))
            }
            near => (near.is_some() || is_wet[sample]).then_some(level_m),
        }
    };
    let mut builder = Builder {
        spacing_m: rect.spacing_m(),
        levels_m: (0..SIDE * SIDE).map(level_m).collect(),
        is_wet,
        vertices: vec![None; SIDE * SIDE],
        mesh: TriangleMesh::default(),
    };
    builder.add_square(0, CELLS);
    builder.finish()
}

impl Builder {
    fn add_square(&mut self, first: usize, side: usize) {
        let offsets = || (0..=side).flat_map(|row| (0..=side).map(move |column| [column, row]));
        let sample = |[column, row]: [usize; 2]| first + row * SIDE + column;
        let Some(wet) = offsets().map(sample).find(|sample| self.is_wet[*sample]) else { return };
        let corners = [[0, 0], [0, side], [side, side], [side, 0]].map(sample);
        let corners_m = corners.map(|corner| self.levels_m[corner].or(self.levels_m[wet]).unwrap_or_default());
        let is_on_quad = |offset: [usize; 2]| {
            let [east, south] = offset.map(|cells| cells as f32 / side as f32);
            let on_quad_m = lerp(lerp(corners_m[0], corners_m[3], east), lerp(corners_m[1], corners_m[2], east), south);
            let level_m = self.levels_m[sample(offset)].filter(|_| self.is_wet[sample(offset)]);
            level_m.is_some_and(|level_m| (level_m - on_quad_m).abs() <= TOLERANCE_M)
        };
        let is_smallest = side == 1 || side as f32 * self.spacing_m <= MIN_QUAD_M;
        if is_smallest || (side <= MAX_QUAD_CELLS && offsets().all(is_on_quad)) {
            let [a, b, c, d] = [0, 1, 2, 3].map(|corner| self.vertex(corners[corner], corners_m[corner]));
            self.mesh.indices.extend([a, b, c, a, c, d]);
        } else {
            let half = side / 2;
            for offset in [[0, 0], [half, 0], [0, half], [half, half]] {
                self.add_square(sample(offset), half);
            }
        }
    }

    fn vertex(&mut self, sample: usize, level_m: f32) -> u32 {
        let cell = [sample % SIDE, sample / SIDE].map(|cells| cells as f32);
        let position = [cell[0] * self.spacing_m, level_m, cell[1] * self.spacing_m];
        *self.vertices[sample].get_or_insert_with(|| self.mesh.push_vertex(position, [0.0; 3], uv_of(cell)))
    }

    /// Gives each vertex the mean normal of its triangles.
    fn finish(self) -> TriangleMesh {
        let mut mesh = self.mesh;
        let mut sums = vec![Vec3::ZERO; mesh.positions.len()];
        for triangle in mesh.indices.as_chunks::<3>().0 {
            let [a, b, c] = triangle.map(|index| Vec3::from(mesh.positions[index as usize]));
            triangle.iter().for_each(|index| sums[*index as usize] += (b - a).cross(c - a));
        }
        mesh.normals = sums.into_iter().map(|sum| sum.normalize_or(Vec3::Y).into()).collect();
        mesh
    }
}
