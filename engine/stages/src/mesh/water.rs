//! Meshes the water's surface on the fine LOD levels, with large quads where it is flat and small ones where it slopes.
//!
//! The quads extend under the banks, and the water depth in the chunk's texture determines the waterline.

use super::triangles::{Triangles, Vertex, unmorphed_vertex};
use crate::surface::finished::Surface;
use thalweg_kernels::grid::CELLS;
use thalweg_kernels::math::{Ramp, byte, extremes};

/// The side, in cells, of the smallest quad, which is used for sloping water.
const MIN_QUAD_CELLS: usize = 4;

/// The side of the sea's quads if it has swell. It is the same on every level, so that they fit together while they move.
const SWELL_QUAD_M: f32 = 4.0;
/// The swell fades out in shallow water, and in the cold before the sea freezes.
const SWELL_BY_DEPTH_M: Ramp = Ramp(0.6, 3.5);
const SWELL_BY_WARMTH_C: Ramp = Ramp(1.0, 3.0);

/// How far the water at each sample is above its freezing point, if the sea is to have swell.
type Warmth<'a> = Option<&'a dyn Fn(usize) -> f32>;

pub(super) fn add(surface: &Surface, warmth_c: Warmth, out: &mut Triangles) {
    add_square(surface, warmth_c, [0, 0], CELLS, out);
}

fn add_square(surface: &Surface, warmth_c: Warmth, [west, north]: [usize; 2], side: usize, out: &mut Triangles) {
    let samples = (north..=north + side).flat_map(|row| surface.index(west, row)..=surface.index(west + side, row));
    let [low, high] = extremes(samples.filter_map(|index| surface.water_m(index)));
    if low > high {
        return;
    }
    let is_flat = high - low < 1e-3;
    let warmth_c = warmth_c.filter(|_| low <= 0.0 && high >= 0.0);
    let is_too_wide = warmth_c.is_some() && side as f32 * surface.patch.rect.spacing_m() > SWELL_QUAD_M;
    if side > MIN_QUAD_CELLS && (!is_flat || is_too_wide || side > CELLS / 4) {
        let half = side / 2;
        return [[0, 0], [half, 0], [0, half], [half, half]]
            .into_iter()
            .for_each(|[x, z]| add_square(surface, warmth_c, [west + x, north + z], half, out));
    }
    let vertex = |[x, z]: [usize; 2]| {
        let index = surface.index(west + x, north + z);
        let running = !is_flat || side == MIN_QUAD_CELLS;
        let known = running && (surface.fresh_water(index).is_some() || surface.water_m(index).is_some());
        let level_m = if known { surface.water_table_m(index) } else { low };
        let swell = warmth_c.filter(|_| surface.fresh_water(index).is_none()).map_or(0.0, |warmth_c| {
            SWELL_BY_DEPTH_M.at(-surface.patch.heights[index]) * SWELL_BY_WARMTH_C.at(warmth_c(index))
        });
        Vertex { outward: byte(swell), ..unmorphed_vertex(west + x, north + z, level_m) }
    };
    out.quad([[0, 0], [0, side], [side, side], [side, 0]].map(vertex));
}
