//! The water's surface near the viewer: large squares where it is level, small ones where it runs.
//! They reach under the banks, and the chunk's depth texture gives the waterline.

use super::triangles::{Triangles, still_vertex};
use crate::surface::finished::Surface;
use thalweg_kernels::grid::CELLS;
use thalweg_kernels::math::extremes;

/// Cells along a square of running water.
const SMALLEST: usize = 4;

pub(super) fn add(surface: &Surface, out: &mut Triangles) {
    square(surface, [0, 0], CELLS, out);
}

fn square(surface: &Surface, [west, north]: [usize; 2], side: usize, out: &mut Triangles) {
    let samples = (north..=north + side).flat_map(|row| surface.index(west, row)..=surface.index(west + side, row));
    let [low, high] = extremes(samples.filter_map(|index| surface.water_m(index)));
    if low > high {
        return;
    }
    let level = high - low < 1e-3;
    if side > SMALLEST && (!level || side > CELLS / 4) {
        let half = side / 2;
        return [[0, 0], [half, 0], [0, half], [half, half]]
            .into_iter()
            .for_each(|[x, z]| square(surface, [west + x, north + z], half, out));
    }
    let corner = |[x, z]: [usize; 2]| {
        let index = surface.index(west + x, north + z);
        let running = !level || side == SMALLEST;
        let known = running && (surface.fresh_water(index).is_some() || surface.water_m(index).is_some());
        still_vertex(west + x, north + z, if known { surface.water_table_m(index) } else { low })
    };
    out.quad([[0, 0], [0, side], [side, side], [side, 0]].map(corner));
}
