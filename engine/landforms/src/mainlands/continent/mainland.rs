//! Defines [`Mainland`], the data of a solved continent, and the triangles and edges between its nodes.

use super::coast;
use super::fields::Fields;
use crate::features::Features;
use crate::mainlands::params::{Params, tile_at};
use crate::nodes::Nodes;
use glam::{DVec2, IVec2, Vec2};
use thalweg_kernels::math::lerp;
use thalweg_kernels::rng::Rng;

/// The entry of [`Mainland::tiles`] for a triangle in the open sea, which belongs to no district.
pub const NO_TILE: [u8; 2] = [u8::MAX; 2];
/// The mean height of the land, as a fraction of the relief from the valley floors to the hilltops.
const MEAN_HEIGHT_FRACTION: f32 = 0.5;

/// A solved continent. The positions of its nodes, fields and features are relative to `features.origin`.
pub struct Mainland {
    pub params: Params,
    pub rng: Rng,
    pub centre: DVec2,

    pub fields: Fields,
    /// Every land node lies on a trunk, and the node's height is the trunk's water level.
    pub nodes: Nodes,
    /// For each node, the node that it drains to. A sea node is its own receiver.
    pub receivers: Vec<u32>,
    /// For each node, its main donor: the node with the most runoff among those that drain to it. A node without donors
    /// has its own index.
    pub donors: Vec<u32>,
    /// For each node, its catchment area weighted by [`FieldSample::runoff`](super::fields::FieldSample::runoff).
    pub runoff_km2: Vec<f32>,
    /// For each node, a combination of [`IN_LAKE`], [`ENDS_AT_SEA`], [`IN_DELTA`] and [`FORKS`].
    pub flags: Vec<u8>,
    /// For each of the two triangles south-east of each node, the tile of the district that owns it. Tiles are relative
    /// to the tile that contains `features.origin`.
    pub tiles: Vec<[[u8; 2]; 2]>,
    /// The shorelines and names of the large lakes.
    pub features: Features,
}

// The bits of `Mainland::flags`.
pub const IN_LAKE: u8 = 1;
/// The node's river reaches the sea before it reaches the receiver, which may be on land again across a bay.
pub const ENDS_AT_SEA: u8 = 2;
pub const IN_DELTA: u8 = 4;
/// The node starts a distributary: its main donor drains to another node, and only sends this one a branch.
pub const FORKS: u8 = 8;

/// A triangle's index: twice the index of the north-west node of its grid square, plus 0 for the triangle on the
/// square's north side or 1 for the one on its south side.
pub type Triangle = usize;

/// An edge of the triangulation, with the nodes at its ends and the triangles on its sides.
#[derive(Debug, Clone, Copy)]
pub struct Edge {
    pub ends: [usize; 2],
    pub sides: [Triangle; 2],
}

/// Returns the north side, the west side and the diagonal of the grid square south-east of `node`. The node must not be
/// on the grid's border.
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

pub fn vertices(nodes: &Nodes, triangle: Triangle) -> [usize; 3] {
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
        self.flags[node] & IN_LAKE != 0
    }

    pub fn is_in_delta(&self, node: usize) -> bool {
        self.flags[node] & IN_DELTA != 0
    }

    /// If `node` starts a distributary, returns the node whose river it branches from.
    pub fn forks_from(&self, node: usize) -> Option<usize> {
        self.main_donor(node).filter(|_| self.flags[node] & FORKS != 0)
    }

    /// Whether the node is really under a lake's water. A lake's shoreline may leave the node at the tip of an arm dry,
    /// although that node has the flag [`IN_LAKE`].
    pub fn is_flooded(&self, node: usize) -> bool {
        self.is_in_lake(node) && self.features.polylines.lake_at(self.nodes.position(node)).is_some()
    }

    /// Whether the node's river reaches the sea on the edge to its receiver.
    pub fn is_mouth(&self, node: usize) -> bool {
        self.flags[node] & ENDS_AT_SEA != 0 || !self.is_land(self.receiver(node))
    }

    /// Whether a river flows from the node. A land node with too little runoff has only a dry valley.
    pub fn has_river(&self, node: usize) -> bool {
        self.is_land(node) && self.runoff_km2[node] >= self.params.shape.river_km2
    }

    pub fn level_m(&self, node: usize) -> f32 {
        self.nodes.heights[node].max(0.0)
    }

    pub fn world_position(&self, node: usize) -> DVec2 {
        self.features.to_world(self.nodes.position(node))
    }

    /// Returns the end of an edge that drains to the other end, or `None` if the edge crosses a ridge.
    pub fn upper_end(&self, Edge { ends: [one, other], .. }: Edge) -> Option<usize> {
        [(one, other), (other, one)].into_iter().find(|(from, to)| self.receiver(*from) == *to).map(|(from, _)| from)
    }

    pub fn tile_of(&self, triangle: Triangle) -> Option<IVec2> {
        let tile = Some(self.tiles[triangle / 2][triangle % 2]).filter(|tile| *tile != NO_TILE)?;
        Some(tile_at(self.features.origin) + IVec2::from(tile.map(i32::from)))
    }

    /// Returns all the nodes in a box of world positions, and possibly some around it, but none on the grid's border.
    pub fn nodes_in(&self, [low, high]: [DVec2; 2]) -> impl Iterator<Item = usize> + use<> {
        let Nodes { width, depth, spacing_m, .. } = self.nodes;
        let low = (self.features.to_local(low) / spacing_m - 1.0).max(Vec2::ONE).as_usizevec2();
        let high = (self.features.to_local(high) / spacing_m + 2.0).as_usizevec2();
        let columns = low.x..high.x.min(width - 1);
        (low.y..high.y.min(depth - 1)).flat_map(move |row| columns.clone().map(move |column| row * width + column))
    }

    /// Returns the approximate height at a world position, without individual hills and coves. It is exact in the open
    /// sea.
    pub fn rough_height_m(&self, at: DVec2) -> f32 {
        let at = self.features.to_local(at);
        let sample = self.fields.at(at);
        if sample.inland_m <= 0.0 {
            return coast::sea_floor_m(sample.inland_m);
        }
        lerp(self.nodes.height_at(at).max(0.0), sample.hilltops_m, MEAN_HEIGHT_FRACTION)
    }

    pub fn bytes(&self) -> usize {
        const BYTES_PER_NODE: usize = 24;
        self.nodes.heights.len() * BYTES_PER_NODE + size_of_val(&self.fields.cells[..]) + self.features.bytes()
    }
}
