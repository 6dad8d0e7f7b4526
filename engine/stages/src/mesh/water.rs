//! Meshes the water's surface on the fine LOD levels, with large quads where it is flat and small ones where it slopes.
//!
//! The quads extend under the banks, and the water depth in the chunk's texture determines the waterline.

use super::triangles::{Triangles, unmorphed_vertex};
use crate::surface::finished::Surface;
use thalweg_kernels::grid::CELLS;
use thalweg_kernels::math::extremes;

/// The side, in cells, of the smallest quad, which is used for sloping water.
const MIN_QUAD_CELLS: usize = 4;

pub(super) fn add(surface: &Surface, out: &mut Triangles) {
    add_square(surface, [0, 0], CELLS, out);
}

fn add_square(surface: &Surface, [west, north]: [usize; 2], side: usize, out: &mut Triangles) {
    let samples = (north..=north + side).flat_map(|row| surface.index(west, row)..=surface.index(west + side, row));
    let [low, high] = extremes(samples.filter_map(|index| surface.water_m(index)));
    if low > high {
        return;
    }
    let is_flat = high - low < 1e-3;
    if side > MIN_QUAD_CELLS && (!is_flat || side > CELLS / 4) {
        let half = side / 2;
        return [[0, 0], [half, 0], [0, half], [half, half]]
            .into_iter()
            .for_each(|[x, z]| add_square(surface, [west + x, north + z], half, out));
    }
    let vertex = |[x, z]: [usize; 2]| {
        let index = surface.index(west + x, north + z);
        let running = !is_flat || side == MIN_QUAD_CELLS;
        let known = running && (surface.fresh_water(index).is_some() || surface.water_m(index).is_some());
        unmorphed_vertex(west + x, north + z, if known { surface.water_table_m(index) } else { low })
    };
    out.quad([[0, 0], [0, side], [side, side], [side, 0]].map(vertex));
}
