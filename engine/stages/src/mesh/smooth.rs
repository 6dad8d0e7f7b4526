//! Triangulates a chunk in the smooth and flat styles, with as few right triangles as stay within the error tolerance.
//!
//! This is a right-triangulated irregular network (RTIN; Evans, Kirkpatrick and Townsend, 2001). Two triangles cover
//! the chunk, and a triangle splits at the midpoint of its hypotenuse. A sample becomes a vertex if leaving it out
//! would exceed the tolerance, or if a finer sample that is a vertex depends on it. That rule leaves no cracks inside a
//! chunk, and at full resolution it gives alternating diagonals.

use super::caves::CaveBuilder;
use super::options::{MeshOptions, MeshUse};
use super::triangles::{MERGED_WATER_LEVEL, SIDE, Tessellation, Triangles, Vertex};
use super::water;
use crate::strokes::prerequisites::PARENT_MARGIN;
use crate::surface::finished::{Stitched, Surface};
use crate::surface::paint::Paint;
use std::hint::select_unpredictable;
use thalweg_config::Style;
use thalweg_kernels::grid::{CELLS, ChunkKey};

/// The tolerance on LOD 0 is multiplied by this. That level has no finer one to replace it, so it is seen from much
/// nearer.
const FINEST_TOLERANCE: f32 = 0.3;
/// The maximum tolerance, in cells, where an error would be most visible: within `EDGE_M` plus one cell of the edge of
/// water or a road, and within `SEASHORE_M` of sea level.
const EDGE_TOLERANCE: f32 = 0.3;
const EDGE_M: f32 = 1.0;
const SEASHORE_M: f32 = 0.5;
/// The maximum tolerance of the floor and the ceiling of a cave, in cells.
const CAVE_TOLERANCE: f32 = 0.45;
/// The minimum tolerance of the flat style. Below it, facets would be too small to be recognised as a style.
const FACET_TOLERANCE: f32 = 0.7;
// Bounds on half the length of a triangle's hypotenuse, in cells. Facets stay within a narrow range of sizes, while
// smooth ground only needs enough vertices to morph.
const MIN_FACET_STEP: usize = 2;
const MAX_FACET_STEP: usize = 8;
const MAX_SMOOTH_STEP: usize = 32;

/// Calls `visit(sample, [ends], [finer])` for each sample that is `step` cells from the ends of the hypotenuse that it
/// splits. `finer` are the samples of the next finer split that depend on it. With `diagonal` the samples are the
/// centres of squares, and otherwise they are the midpoints of the squares' sides.
#[inline(always)]
fn for_each_split(step: usize, diagonal: bool, mut visit: impl FnMut(usize, [usize; 2], [usize; 4])) {
    for row in (0..SIDE).step_by(step) {
        let odd_row = row & step != 0;
        if diagonal && !odd_row {
            continue;
        }
        for column in (if diagonal || !odd_row { step } else { 0 }..SIDE).step_by(2 * step) {
            let sample = row * SIDE + column;
            let down = step * SIDE;
            let half = step / 2;
            if diagonal {
                let reach = if ((row ^ column) & (2 * step)) == 0 { down + step } else { down - step };
                visit(
                    sample,
                    [sample - reach, sample + reach],
                    [sample - step, sample + step, sample - down, sample + down],
                );
            } else {
                let reach = if odd_row { down } else { step };
                // On the chunk's border, the finer samples that would lie outside are mirrored to the inside.
                let west = column.abs_diff(half);
                let east = CELLS - (column + half).abs_diff(CELLS);
                let north = row.abs_diff(half) * SIDE;
                let south = (CELLS - (row + half).abs_diff(CELLS)) * SIDE;
                visit(
                    sample,
                    [sample - reach, sample + reach],
                    [north + west, north + east, south + west, south + east],
                );
            }
        }
    }
}

fn steps() -> impl DoubleEndedIterator<Item = usize> {
    (0..CELLS.ilog2()).map(|power| 1 << power)
}

#[inline(always)]
fn drawn_height(surface: &Surface, index: usize, merged: bool) -> f32 {
    if merged && let Some(level_m) = surface.water_m(index) { level_m } else { surface.patch.heights[index] }
}

fn drawn_heights(surface: &Surface, merged: bool) -> Vec<f32> {
    let mut heights = Vec::with_capacity(SIDE * SIDE);
    for row in 0..SIDE {
        let indices = surface.index(0, row)..surface.index(SIDE, row);
        if merged {
            heights.extend(indices.map(|index| drawn_height(surface, index, true)));
        } else {
            heights.extend_from_slice(&surface.patch.heights[indices]);
        }
    }
    heights
}

/// Returns the tolerance at each sample: `usual_m`, or less along shores and verges.
fn tolerances_m(key: ChunkKey, surface: &Surface, usual_m: f32, merged: bool) -> Vec<f32> {
    let mut tolerances = vec![usual_m; SIDE * SIDE];
    let strict_m = usual_m.min(EDGE_TOLERANCE * key.spacing_m());
    let edge_m = EDGE_M + key.spacing_m();
    let zones = [
        surface.water_edges_m().filter(|_| !merged).map(|distances_m| (distances_m, edge_m)),
        (!merged).then_some((&surface.patch.heights[..], SEASHORE_M)),
        surface.road_edges_m().filter(|_| key.level <= MERGED_WATER_LEVEL).map(|distances_m| (distances_m, edge_m)),
    ];
    for (distances_m, within_m) in zones.into_iter().flatten() {
        for (row, tolerances) in tolerances.chunks_exact_mut(SIDE).enumerate() {
            for (tolerance, distance_m) in tolerances.iter_mut().zip(&distances_m[surface.index(0, row)..]) {
                *tolerance = if distance_m.abs() < within_m { strict_m } else { *tolerance };
            }
        }
    }
    tolerances
}

/// Returns the height of the parent level's surface at each of this chunk's samples. These are the morph targets.
fn parent_heights(chunk: &Stitched, heights: &[f32], merged: bool) -> Vec<f32> {
    let mut parent = heights.to_vec();
    if let Some(surface) = chunk.parent_surface() {
        let rect = surface.patch.rect;
        let index =
            |sample: usize| (sample / SIDE / 2 + PARENT_MARGIN) * rect.width + sample % SIDE / 2 + PARENT_MARGIN;
        for sample in (0..SIDE).step_by(2).flat_map(|row| (row * SIDE..(row + 1) * SIDE).step_by(2)) {
            parent[sample] = drawn_height(&surface, index(sample), merged);
        }
    }
    for diagonal in [true, false] {
        for_each_split(1, diagonal, |sample, [a, b], _| parent[sample] = 0.5 * (parent[a] + parent[b]));
    }
    parent
}

pub(super) fn build(chunk: &Stitched, surface: &Surface, paint: &Paint, meshing: &MeshOptions) -> Tessellation {
    let key = chunk.key;
    let tolerance = meshing.tolerance;
    let faceted = meshing.style == Style::Flat;
    let merged = meshing.merges_water(key);
    let mut heights = drawn_heights(surface, merged);
    let mut parent_heights = parent_heights(chunk, &heights, merged);

    let tolerance_m = key.spacing_m()
        * if faceted {
            tolerance.max(FACET_TOLERANCE)
        } else if key.level == 0 {
            FINEST_TOLERANCE * tolerance
        } else {
            tolerance
        };
    let mut tolerances = tolerances_m(key, surface, tolerance_m, merged);
    if meshing.usage == MeshUse::Scene {
        let border = (0..SIDE).flat_map(|along| [along, CELLS * SIDE + along, along * SIDE, along * SIDE + CELLS]);
        border.for_each(|sample| tolerances[sample] = f32::MIN);
    }
    let finest = if faceted { MIN_FACET_STEP } else { 1 };
    let coarsest = match faceted {
        true if tolerance > FACET_TOLERANCE => 2 * MAX_FACET_STEP,
        true => MAX_FACET_STEP,
        false => MAX_SMOOTH_STEP,
    };

    let mut caves = chunk.hollows.map(|hollows| CaveBuilder::new(hollows, surface, paint));
    let mut used = vec![false; SIDE * SIDE];
    for step in steps().filter(|step| *step >= finest) {
        for diagonal in [false, true] {
            for_each_split(
                step,
                diagonal,
                #[inline(always)]
                |sample, [a, b], finer| {
                    let exceeds_tolerance =
                        (heights[sample] - 0.5 * (heights[a] + heights[b])).abs() > tolerances[sample];
                    used[sample] = exceeds_tolerance
                        | caves.as_ref().is_some_and(|caves| {
                            caves.needs(
                                [sample, a, b],
                                heights[sample],
                                tolerance_m.min(CAVE_TOLERANCE * key.spacing_m()),
                            )
                        })
                        | (step >= coarsest)
                        | used[finer[0]]
                        | used[finer[1]]
                        | used[finer[2]]
                        | used[finer[3]];
                },
            );
        }
    }
    // Caves do not morph, so the ground around them must not either.
    if let Some(caves) = &caves {
        (0..SIDE * SIDE)
            .filter(|sample| caves.is_near(*sample))
            .for_each(|sample| parent_heights[sample] = heights[sample]);
    }
    for step in steps().rev() {
        for diagonal in [true, false] {
            for_each_split(
                step,
                diagonal,
                #[inline(always)]
                |sample, [a, b], _| {
                    for values in [&mut heights[..SIDE * SIDE], &mut parent_heights[..SIDE * SIDE]] {
                        values[sample] =
                            select_unpredictable(used[sample], values[sample], 0.5 * (values[a] + values[b]));
                    }
                    if let Some(caves) = caves.as_mut().filter(|_| !used[sample]) {
                        caves.interpolate([sample, a, b]);
                    }
                },
            );
        }
    }

    let vertex_indices = vec![[u16::MAX; 2]; SIDE * SIDE];
    let mut builder = MeshBuilder {
        used: &used,
        heights: &heights,
        parent_heights: &parent_heights,
        vertex_indices,
        out: Triangles::default(),
        caves,
    };
    let last = CELLS as u8;
    builder.triangle([0, 0], [last, last], [last, 0]);
    builder.triangle([last, last], [0, 0], [0, last]);
    let ground_indices = builder.out.indices.len();
    let (mut triangles, caves) = (builder.out, builder.caves.map(|caves| (caves.mesh, caves.samples)));
    if !merged && !meshing.is_finished() {
        let warmth_c = |index: usize| paint.temperature_c[index] - chunk.water.freezes_c;
        water::add(surface, meshing.materials.then_some(&warmth_c), &mut triangles);
    }
    Tessellation { triangles, ground_indices, heights, parent_heights, caves }
}

struct MeshBuilder<'a> {
    used: &'a [bool],
    heights: &'a [f32],
    parent_heights: &'a [f32],
    /// For each sample, the index of its vertex and of its skirt vertex, or `u16::MAX` if that vertex does not exist
    /// yet.
    vertex_indices: Vec<[u16; 2]>,
    out: Triangles,
    caves: Option<CaveBuilder<'a>>,
}

fn sample(cell: [u8; 2]) -> usize {
    usize::from(cell[1]) * SIDE + usize::from(cell[0])
}

impl MeshBuilder<'_> {
    fn push_vertex(&mut self, cell: [u8; 2], skirt: u8) {
        let sample = sample(cell);
        let vertices = &mut self.out.vertices;
        let vertex_index = &mut self.vertex_indices[sample][usize::from(skirt)];
        if *vertex_index == u16::MAX {
            *vertex_index = vertices.len() as u16;
            vertices.push(Vertex {
                cell,
                skirt,
                outward: 0,
                height: self.heights[sample],
                parent_height: self.parent_heights[sample],
            });
        }
        self.out.indices.push(*vertex_index);
    }

    /// Emits a triangle, or its two halves if the midpoint of its hypotenuse is used. Edges on the chunk's border get a
    /// skirt. The hypotenuse runs from `a` to `b`.
    fn triangle(&mut self, a: [u8; 2], b: [u8; 2], c: [u8; 2]) {
        let middle = [a[0].midpoint(b[0]), a[1].midpoint(b[1])];
        if a[0].abs_diff(c[0]) + a[1].abs_diff(c[1]) > 1 && self.used[sample(middle)] {
            self.triangle(c, a, middle);
            return self.triangle(b, c, middle);
        }
        if !self.caves.as_mut().is_some_and(|caves| caves.add([a, b, c].map(sample), self.heights)) {
            [a, b, c].into_iter().for_each(|cell| self.push_vertex(cell, 0));
        }
        for (from, to) in [(a, b), (b, c), (c, a)] {
            if (0..2).any(|axis| from[axis] == to[axis] && usize::from(from[axis]) % CELLS == 0) {
                let ends = [from, to].map(sample);
                if let Some(caves) = self.caves.as_mut().filter(|caves| ends.iter().any(|end| caves.is_near(*end))) {
                    caves.add_skirt(ends, self.heights);
                    continue;
                }
                [(to, 0), (from, 0), (from, 1), (to, 0), (from, 1), (to, 1)]
                    .into_iter()
                    .for_each(|(cell, skirt)| self.push_vertex(cell, skirt));
            }
        }
    }
}
