//! Decides what a pass can leave out.

mod bounds;
mod horizon;
mod tiles;
mod volume;

pub use bounds::{Bounds, Margin};
pub use horizon::Horizon;
pub use tiles::{TileBoxes, TileSet};
pub use volume::{Volume, planes_of, planes_towards_light};

/// All that one pass can see.
pub struct Sight<'a> {
    pub volume: Volume,
    pub horizon: Option<&'a Horizon>,
    /// Beyond this distance on the map, the haze hides everything.
    pub rim_m: f32,
}

impl Sight<'_> {
    /// Those of which it may see something.
    pub fn tiles(&self, boxes: &TileBoxes) -> TileSet {
        let tiles = self.volume.tiles(boxes) & TileSet::below(&boxes.near_on_map_m2(), self.rim_m * self.rim_m);
        self.horizon.map_or(tiles, |horizon| horizon.shows(boxes, tiles))
    }
}
