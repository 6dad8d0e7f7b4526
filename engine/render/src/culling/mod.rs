//! Decides what a pass can leave out.

mod bounds;
mod frustum;
mod horizon;
mod tiles;

pub use bounds::{Bounds, Margin};
pub use frustum::{Frustum, planes_of, planes_towards_light};
pub use horizon::Horizon;
pub use tiles::{TileBoxes, TileSet};

/// All that one pass can see.
pub struct Sight<'a> {
    pub frustum: Frustum,
    pub horizon: Option<&'a Horizon>,
    /// Beyond this distance on the map, the haze hides everything.
    pub rim_m: f32,
}

impl Sight<'_> {
    /// Those of which it may see something.
    pub fn tiles(&self, boxes: &TileBoxes) -> TileSet {
        let tiles = self.frustum.tiles(boxes) & TileSet::below(&boxes.near_on_map_m2(), self.rim_m * self.rim_m);
        self.horizon.map_or(tiles, |horizon| horizon.shows(boxes, tiles))
    }
}
