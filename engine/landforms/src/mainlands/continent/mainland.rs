//! What is kept of a solved continent.

use super::coast;
use super::fields::Fields;
use crate::features::Features;
use crate::mainlands::rules::{Rules, tile_at};
use crate::nodes::Nodes;
use glam::{DVec2, IVec2, Vec2};
use thalweg_kernels::math::lerp;
use thalweg_kernels::rng::Rng;

/// In place of a tile, for a triangle in the open sea.
pub const NO_TILE: [u8; 2] = [u8::MAX; 2];
/// From the valley floors to the hilltops, where the land lies on average.
const MEAN_HEIGHT: f32 = 0.5;

/// Positions in it count from `features.origin`.
pub struct Mainland {
    pub rules: Rules,
    pub rng: Rng,
    pub centre: DVec2,

    pub fields: Fields,
    /// Every land node lies on a trunk, and has its water's level.
    pub nodes: Nodes,
    /// The node that each drains to; a sea node has itself.
    pub receivers: Vec<u32>,
    /// The largest of those that drain to each; itself if none does.
    pub donors: Vec<u32>,
    /// The catchment, weighted by how much of its rain runs off.
    pub runoff_km2: Vec<f32>,
    /// The flags below.
    pub waters: Vec<u8>,
    /// For the two triangles south-east of each node, the tile of their district, counted from the origin's.
    pub tiles: Vec<[[u8; 2]; 2]>,
    /// The large lakes.
    pub features: Features,
}

// The flags of a node.
pub const IN_LAKE: u8 = 1;
/// Its river meets the sea before its receiver, which is on land again.
pub const ENDS_AT_SEA: u8 = 2;
pub const IN_DELTA: u8 = 4;
/// Its main donor drains elsewhere, and only sends it a branch.
pub const FORKS: u8 = 8;

/// Names a triangle: twice its square's node, plus 0 for the one on the north side and 1 for that on the south.
pub type Triangle = usize;

#[derive(Debug, Clone, Copy)]
pub struct Edge {
    pub ends: [usize; 2],
    pub sides: [Triangle; 2],
}

/// The north and west sides of a node's square, and its diagonal. The node must not be on the rim.
pub fn edges(nodes: &Nodes, node: usize) -> [Edge; 3] {
    let south = node + nodes.width;
    let western = |square: usize| 2 * square + usize::from(nodes.splits_south_east(square));
    let eastern = |square: usize| western(square) ^ 1;
    let diagonal = if nodes.splits_south_east(node) { [node, south + 1] } else { [node + 1, south] };
    [
        Edge { ends: [node, node + 1], sides: [2 * node, 2 * (node - nodes.width) + 1] },
        Edge { ends: [node, south], sides: [western(node), eastern(node - 1)] },
        Edge { ends: diagonal, sides: [2 * node, 2 * node + 1] },
    ]
}

pub fn corners(nodes: &Nodes, triangle: Triangle) -> [usize; 3] {
    let node = triangle / 2;
    let south = node + nodes.width;
    match (triangle % 2, nodes.splits_south_east(node)) {
        (0, true) => [node, node + 1, south + 1],
        (0, false) => [node, node + 1, south],
        (_, true) => [node, south, south + 1],
        (_, false) => [node + 1, south, south + 1],
    }
}

impl Mainland {
    pub fn receiver(&self, node: usize) -> usize {
        self.receivers[node] as usize
    }

    pub fn main_donor(&self, node: usize) -> Option<usize> {
        Some(self.donors[node] as usize).filter(|donor| *donor != node)
    }

    pub fn is_land(&self, node: usize) -> bool {
        self.nodes.heights[node] >= 0.0
    }

    pub fn is_in_lake(&self, node: usize) -> bool {
        self.waters[node] & IN_LAKE != 0
    }

    pub fn is_in_delta(&self, node: usize) -> bool {
        self.waters[node] & IN_DELTA != 0
    }

    /// The node whose river sends this one a branch.
    pub fn forks_from(&self, node: usize) -> Option<usize> {
        self.main_donor(node).filter(|_| self.waters[node] & FORKS != 0)
    }

    /// A lake's shore may leave the tip of an arm dry.
    pub fn is_flooded(&self, node: usize) -> bool {
        self.is_in_lake(node) && self.features.polylines.lake_at(self.nodes.position(node)).is_some()
    }

    /// Whether its river goes no farther than the edge to its receiver.
    pub fn is_mouth(&self, node: usize) -> bool {
        self.waters[node] & ENDS_AT_SEA != 0 || !self.is_land(self.receiver(node))
    }

    /// Whether a river flows from it, and not just a dry valley.
    pub fn is_wet(&self, node: usize) -> bool {
        self.is_land(node) && self.runoff_km2[node] >= self.rules.shape.river_km2
    }

    pub fn level_m(&self, node: usize) -> f32 {
        self.nodes.heights[node].max(0.0)
    }

    pub fn place(&self, node: usize) -> DVec2 {
        self.features.to_world(self.nodes.position(node))
    }

    /// The end of an edge that drains to the other, unless the edge crosses a ridge.
    pub fn upper_end(&self, Edge { ends: [one, other], .. }: Edge) -> Option<usize> {
        [(one, other), (other, one)].into_iter().find(|(from, to)| self.receiver(*from) == *to).map(|(from, _)| from)
    }

    pub fn tile_of(&self, triangle: Triangle) -> Option<IVec2> {
        let tile = Some(self.tiles[triangle / 2][triangle % 2]).filter(|tile| *tile != NO_TILE)?;
        Some(tile_at(self.features.origin) + IVec2::from(tile.map(i32::from)))
    }

    /// At least the nodes in a box, but none on the rim.
    pub fn nodes_in(&self, [low, high]: [DVec2; 2]) -> impl Iterator<Item = usize> + use<> {
        let Nodes { width, depth, spacing_m, .. } = self.nodes;
        let low = (self.features.to_frame(low) / spacing_m - 1.0).max(Vec2::ONE).as_usizevec2();
        let high = (self.features.to_frame(high) / spacing_m + 2.0).as_usizevec2();
        let columns = low.x..high.x.min(width - 1);
        (low.y..high.y.min(depth - 1)).flat_map(move |row| columns.clone().map(move |column| row * width + column))
    }

    /// The land without its hills and coves. In the open sea it is exact.
    pub fn rough_height_m(&self, at: DVec2) -> f32 {
        let at = self.features.to_frame(at);
        let country = self.fields.at(at);
        if country.inland_m <= 0.0 {
            return coast::sea_floor_m(country.inland_m);
        }
        lerp(self.nodes.height_at(at).max(0.0), country.tops_m, MEAN_HEIGHT)
    }

    pub fn bytes(&self) -> usize {
        const BYTES_PER_NODE: usize = 24;
        self.nodes.heights.len() * BYTES_PER_NODE + size_of_val(&self.fields.cells[..]) + self.features.bytes()
    }
}
