//! Sorts a chunk's triangles and props into 4 × 4 tiles, so that a renderer can cull the tiles that are not visible.

use super::triangles::Vertex;
use crate::surface::prop::Prop;
use thalweg_kernels::grid::{CELLS, ChunkKey};
use thalweg_landforms::Model;

pub const TILES_ACROSS: usize = 4;
pub const TILES: usize = TILES_ACROSS * TILES_ACROSS;
pub const TILE_CELLS: usize = CELLS / TILES_ACROSS;
/// The index of an extra group, after the tiles, for triangles that span several tiles. Only the blocky style has such
/// triangles.
pub const SPANNING: usize = TILES;

/// Returns the north-west cell of a tile. Tiles are numbered row by row from the north-west.
#[inline]
pub fn first_cell(tile: usize) -> [usize; 2] {
    [tile % TILES_ACROSS * TILE_CELLS, tile / TILES_ACROSS * TILE_CELLS]
}

pub(super) fn tile_along(cell: usize) -> usize {
    (cell / TILE_CELLS).min(TILES_ACROSS - 1)
}

#[derive(Debug, Clone, Copy, Default)]
pub struct GroundTiles {
    /// The offset in the index buffer of each tile and of [`SPANNING`], followed by the total number of indices.
    pub starts: [u32; TILES + 2],
    /// The minimum and maximum height of the ground in each tile, at any stage of morphing. Skirts hang lower than
    /// that.
    pub spans_m: [[f32; 2]; TILES],
}

/// Returns the first and last tile that a triangle overlaps along one axis. A triangle that lies exactly on a border
/// belongs to the tile after the border.
fn tile_range(triangle_vertices: &[&Vertex; 3], axis: usize) -> [usize; 2] {
    let [a, b, c] = triangle_vertices.map(|vertex| usize::from(vertex.cell[axis]));
    let first = tile_along(a.min(b).min(c));
    let last = tile_along(a.max(b).max(c).saturating_sub(1));
    [first, last.max(first)]
}

/// Sorts the ground's triangles by tile. The counting sort is stable, so the order within a tile still makes good use
/// of the GPU's vertex cache.
pub(super) fn sort_ground(vertices: &[Vertex], indices: &mut [u16]) -> GroundTiles {
    let mut tiles = GroundTiles { starts: [0; TILES + 2], spans_m: [[f32::MAX, f32::MIN]; TILES] };
    let triangles: Vec<[u16; 3]> = indices.as_chunks().0.to_vec();
    let mut buckets: Vec<u8> = Vec::with_capacity(triangles.len());
    for triangle in &triangles {
        let triangle_vertices = triangle.map(|index| &vertices[usize::from(index)]);
        let [west, east] = tile_range(&triangle_vertices, 0);
        let [north, south] = tile_range(&triangle_vertices, 1);
        for row in north..south + 1 {
            for span_m in &mut tiles.spans_m[row * TILES_ACROSS..][west..east + 1] {
                triangle_vertices.iter().for_each(|vertex| extend_span(span_m, vertex));
            }
        }
        let bucket = if west == east && north == south { north * TILES_ACROSS + west } else { SPANNING };
        tiles.starts[bucket + 1] += 3;
        buckets.push(bucket as u8);
    }
    for tile in 0..=SPANNING {
        tiles.starts[tile + 1] += tiles.starts[tile];
    }
    let mut next = tiles.starts;
    for (triangle, bucket) in triangles.iter().zip(buckets) {
        let at = &mut next[usize::from(bucket)];
        indices[*at as usize..][..3].copy_from_slice(triangle);
        *at += 3;
    }
    tiles
}

#[inline(always)]
fn extend_span([low_m, high_m]: &mut [f32; 2], vertex: &Vertex) {
    for height_m in [vertex.height, vertex.parent_height] {
        *low_m = if height_m < *low_m { height_m } else { *low_m };
        *high_m = if height_m > *high_m { height_m } else { *high_m };
    }
}

/// The ranges and sizes of a chunk's props. Both arrays are indexed by model.
#[derive(Debug, Clone, Copy, Default)]
pub struct PropTiles {
    /// The index of each tile's first prop of the model, followed by the index of the next model's first prop.
    pub starts: [[u32; TILES + 1]; Model::ALL.len()],
    /// The maximum scale of any prop of the model, in any direction. It is 0 if the chunk has no such prop.
    pub largest: [f32; Model::ALL.len()],
}

/// Sorts the props by model, and then by tile.
pub(super) fn sort_props(key: ChunkKey, props: &mut [Prop]) -> PropTiles {
    let along = |offset_m: f32| tile_along((offset_m / key.spacing_m()) as usize);
    let sort_key =
        |prop: &Prop| prop.model() as usize * TILES + along(prop.position[2]) * TILES_ACROSS + along(prop.position[0]);
    let unsorted: Vec<(usize, Prop)> = props.iter().map(|prop| (sort_key(prop), *prop)).collect();
    // This is a counting sort, so each group's start comes out of it.
    let mut next = [0; Model::ALL.len() * TILES + 1];
    unsorted.iter().for_each(|(group, _)| next[group + 1] += 1);
    (1..next.len()).for_each(|group| next[group] += next[group - 1]);
    let starts = std::array::from_fn(|model| std::array::from_fn(|tile| next[model * TILES + tile]));
    for (group, prop) in unsorted {
        props[next[group] as usize] = prop;
        next[group] += 1;
    }
    let mut largest = [0.0_f32; Model::ALL.len()];
    for prop in props {
        let max_so_far = &mut largest[prop.model() as usize];
        *max_so_far = max_so_far.max(glam::Vec2::from(prop.axis).length() * (1.0 + prop.skew.abs()));
    }
    PropTiles { starts, largest }
}
