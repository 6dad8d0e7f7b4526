//! Frustum, distance and occlusion culling, which decide what a pass need not draw.

mod bounds;
mod cave;
mod frustum;
mod horizon;
mod tiles;

pub use bounds::{Aabb, Margin};
pub use cave::sight_in_cave_m;
pub use frustum::{Frustum, frustum_planes, shadow_caster_planes};
pub use horizon::OcclusionHorizon;
pub use tiles::{TileBoxes, TileSet};

/// The culling tests of one pass.
pub struct Culler<'a> {
    pub frustum: Frustum,
    pub horizon: Option<&'a OcclusionHorizon>,
    /// The horizontal distance beyond which the haze hides everything.
    pub max_distance_m: f32,
    /// A chunk that is farther away than this has nothing in the frustum.
    pub reach_m: f32,
}

impl Culler<'_> {
    /// The tiles that may be at least partly visible in this pass.
    pub fn tiles(&self, boxes: &TileBoxes) -> TileSet {
        let tiles = self.frustum.tiles(boxes)
            & TileSet::below(&boxes.horizontal_distances_m2(), self.max_distance_m * self.max_distance_m);
        self.horizon.map_or(tiles, |horizon| horizon.visible_tiles(boxes, tiles))
    }
}
