//! Sorts a chunk's triangles and props into 4 × 4 tiles, so that a renderer can leave out what is not in sight.

use super::triangles::Vertex;
use crate::surface::prop::Prop;
use thalweg_kernels::grid::{CELLS, ChunkKey};
use thalweg_landforms::Model;

pub const TILES_ACROSS: usize = 4;
pub const TILES: usize = TILES_ACROSS * TILES_ACROSS;
pub const TILE_CELLS: usize = CELLS / TILES_ACROSS;
/// After the tiles' triangles come those that lie in several. Only blocks have any.
pub const SPANNING: usize = TILES;

/// Tiles are numbered in rows from the north-west. This is the first cell of one.
#[inline]
pub fn first_cell(tile: usize) -> [usize; 2] {
    [tile % TILES_ACROSS * TILE_CELLS, tile / TILES_ACROSS * TILE_CELLS]
}

fn tile_along(cell: usize) -> usize {
    (cell / TILE_CELLS).min(TILES_ACROSS - 1)
}

#[derive(Debug, Clone, Copy, Default)]
pub struct GroundTiles {
    /// The first index of each tile and of [`SPANNING`], and last the number of indices.
    pub starts: [u32; TILES + 2],
    /// The lowest and highest ground in each, at any stage of morphing. Skirts hang lower.
    pub spans_m: [[f32; 2]; TILES],
}

/// The first and last tile that a triangle lies in, along one axis. One on a border lies in the tile after it.
fn reach(corners: &[&Vertex; 3], axis: usize) -> [usize; 2] {
    let [a, b, c] = corners.map(|corner| usize::from(corner.cell[axis]));
    let first = tile_along(a.min(b).min(c));
    let last = tile_along(a.max(b).max(c).saturating_sub(1));
    [first, last.max(first)]
}

/// A counting sort, which keeps the order within a tile, and so the use of the GPU's vertex cache.
pub(super) fn sort_ground(vertices: &[Vertex], indices: &mut [u16]) -> GroundTiles {
    let mut tiles = GroundTiles { starts: [0; TILES + 2], spans_m: [[f32::MAX, f32::MIN]; TILES] };
    let triangles: Vec<[u16; 3]> = indices.as_chunks().0.to_vec();
    let mut homes: Vec<u8> = Vec::with_capacity(triangles.len());
    for triangle in &triangles {
        let corners = triangle.map(|index| &vertices[usize::from(index)]);
        let [west, east] = reach(&corners, 0);
        let [north, south] = reach(&corners, 1);
        for row in north..south + 1 {
            for span_m in &mut tiles.spans_m[row * TILES_ACROSS..][west..east + 1] {
                corners.iter().for_each(|corner| widen(span_m, corner));
            }
        }
        let home = if west == east && north == south { north * TILES_ACROSS + west } else { SPANNING };
        tiles.starts[home + 1] += 3;
        homes.push(home as u8);
    }
    for tile in 0..=SPANNING {
        tiles.starts[tile + 1] += tiles.starts[tile];
    }
    let mut next = tiles.starts;
    for (triangle, home) in triangles.iter().zip(homes) {
        let at = &mut next[usize::from(home)];
        indices[*at as usize..][..3].copy_from_slice(triangle);
        *at += 3;
    }
    tiles
}

#[inline(always)]
fn widen([low_m, high_m]: &mut [f32; 2], corner: &Vertex) {
    for height_m in [corner.height, corner.parent_height] {
        *low_m = if height_m < *low_m { height_m } else { *low_m };
        *high_m = if height_m > *high_m { height_m } else { *high_m };
    }
}

/// Both are by model.
#[derive(Debug, Clone, Copy, Default)]
pub struct PropTiles {
    /// The number of each tile's first prop, and last that of the next model's.
    pub starts: [[u32; TILES + 1]; Model::ALL.len()],
    /// The most that any is scaled by, in any direction; 0 if there is none.
    pub largest: [f32; Model::ALL.len()],
}

/// By model, and then by tile.
pub(super) fn sort_props(key: ChunkKey, props: &mut [Prop]) -> PropTiles {
    let along = |offset_m: f32| tile_along((offset_m / key.spacing_m()) as usize);
    let rank =
        |prop: &Prop| prop.model() as usize * TILES + along(prop.position[2]) * TILES_ACROSS + along(prop.position[0]);
    props.sort_by_cached_key(rank);
    let start = |model: usize, tile: usize| props.partition_point(|prop| rank(prop) < model * TILES + tile) as u32;
    let starts = std::array::from_fn(|model| std::array::from_fn(|tile| start(model, tile)));
    let mut largest = [0.0_f32; Model::ALL.len()];
    for prop in props {
        let known = &mut largest[prop.model() as usize];
        *known = known.max(glam::Vec2::from(prop.axis).length() * (1.0 + prop.skew.abs()));
    }
    PropTiles { starts, largest }
}
