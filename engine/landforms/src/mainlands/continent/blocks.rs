//! Partitions a continent into blocks of hills, and assigns each block to a district.
//!
//! Trunks run along the edges of the nodes' triangles, and every edge without a trunk crosses a ridge. Triangles are
//! merged across such ridge edges until a block would grow too wide. The few ridge edges that remain between blocks
//! become passes. The blocks are the "hills" of Maxwell's "On Hills and Dales" (1870), which are bounded by
//! watercourses that run through passes.

use super::coast::COVES_WITHIN_M;
use super::fields::Fields;
use super::mainland::{Edge, NO_TILE, Triangle, edges, vertices};
use crate::mainlands::params::{MAX_BLOCK_M, tile_at};
use crate::nodes::Nodes;
use crate::waters::drainage::Drainage;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::bounding_box;

/// A triangle whose vertices all lie farther out to sea than this belongs to no district.
const OFFSHORE_M: f32 = COVES_WITHIN_M + 1500.0;
/// Ridge edges are sorted into this many buckets, by the base-2 logarithm of the catchments at their ends.
const RANKS: usize = 8;
const NONE: u32 = u32::MAX;

/// A union-find structure over the triangles. Each root has the bounding box of its block.
struct Blocks {
    parents: Vec<u32>,
    boxes: Vec<[Vec2; 2]>,
}

impl Blocks {
    fn root(&mut self, mut block: u32) -> u32 {
        while self.parents[block as usize] != block {
            let parent = self.parents[block as usize];
            self.parents[block as usize] = self.parents[parent as usize];
            block = parent;
        }
        block
    }

    fn join_if_narrow(&mut self, blocks: [u32; 2]) {
        let [one, other] = blocks.map(|block| self.root(block) as usize);
        let low = self.boxes[one][0].min(self.boxes[other][0]);
        let high = self.boxes[one][1].max(self.boxes[other][1]);
        if (high - low).max_element() <= MAX_BLOCK_M {
            self.parents[other] = one as u32;
            self.boxes[one] = [low, high];
        }
    }
}

/// Returns the district tile of each triangle, in the form of [`Mainland::tiles`](super::Mainland::tiles).
pub fn assign_tiles(nodes: &Nodes, drainage: &Drainage, fields: &Fields, origin: DVec2) -> Vec<[[u8; 2]; 2]> {
    let count = nodes.heights.len();
    let is_inshore: Vec<bool> = (0..count)
        .map(|node| nodes.heights[node] >= 0.0 || fields.at(nodes.position(node)).inland_m > -OFFSHORE_M)
        .collect();
    let squares = || (2..nodes.depth - 3).flat_map(|row| row * nodes.width + 2..(row + 1) * nodes.width - 3);
    let mut block_ids = vec![NONE; 2 * count];
    let mut boxes = Vec::new();
    for triangle in squares().flat_map(|node| [2 * node, 2 * node + 1]) {
        let vertices = vertices(nodes, triangle);
        if vertices.iter().any(|vertex| is_inshore[*vertex]) {
            block_ids[triangle] = boxes.len() as u32;
            boxes.push(bounding_box(vertices.map(|vertex| nodes.position(vertex))));
        }
    }

    // Merge across the ridge edges beside large rivers first, so that the passes end up between the heads of valleys.
    let cell_km2 = nodes.spacing_m * nodes.spacing_m / 1e6;
    let mut ridges: [Vec<[u32; 2]>; RANKS] = Default::default();
    for Edge { ends: [one, other], sides } in squares().flat_map(|node| edges(nodes, node)) {
        let sides = sides.map(|side: Triangle| block_ids[side]);
        if !sides.contains(&NONE) && drainage.receiver(one) != other && drainage.receiver(other) != one {
            let cells = ((drainage.areas_km2[one] + drainage.areas_km2[other]) / cell_km2).round() as u32;
            ridges[(cells.saturating_sub(1).max(1).ilog2() as usize).min(RANKS - 1)].push(sides);
        }
    }
    let mut blocks = Blocks { parents: (0..boxes.len() as u32).collect(), boxes };
    ridges.into_iter().rev().flatten().for_each(|sides| blocks.join_if_narrow(sides));

    let mut tile = |block_id: u32| {
        let root = blocks.root(block_id);
        let [low, high] = blocks.boxes[root as usize];
        (tile_at(origin + (0.5 * (low + high)).as_dvec2()) - tile_at(origin)).to_array().map(|steps| steps as u8)
    };
    let pairs = block_ids.as_chunks::<2>().0.iter();
    pairs.map(|pair| pair.map(|block_id| if block_id == NONE { NO_TILE } else { tile(block_id) })).collect()
}
