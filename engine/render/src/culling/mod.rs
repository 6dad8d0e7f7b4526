//! Decides what a pass can leave out.

mod bounds;
mod horizon;
mod volume;

pub use bounds::Bounds;
pub use horizon::Horizon;
pub use volume::{Volume, planes_of, planes_towards_light};

/// All that one pass can see.
pub struct Sight<'a> {
    pub volume: Volume,
    pub horizon: Option<&'a Horizon>,
    /// Beyond this distance on the map, the haze hides everything.
    pub rim_m: f32,
}

impl Sight<'_> {
    pub fn sees(&self, bounds: &Bounds) -> bool {
        let on_map = Bounds { low: bounds.low.with_y(0.0), high: bounds.high.with_y(0.0) };
        self.volume.touches(bounds)
            && on_map.distance_m() < self.rim_m
            && !self.horizon.is_some_and(|horizon| horizon.hides(bounds))
    }
}
