//! Caches the protected roads and buildings around the brush, so that the brush's ring can show them.

use crate::platform::background::Background;
use glam::DVec2;
use thalweg_engine::{Protected, World};

/// The fetch radius is 1.5 times the brush's radius plus this margin, so that small moves need no new fetch.
const MARGIN_M: f64 = 100.0;

#[derive(Default)]
pub struct Protection {
    pub nearby: Vec<Protected>,
    /// The centre and the radius of the last request.
    last_request: Option<(DVec2, f64)>,
    pending: Option<Background<Vec<Protected>>>,
}

impl Protection {
    pub fn update(&mut self, world: &World, centre: DVec2, radius_m: f64) {
        if let Some(Ok(nearby)) = Background::poll(&mut self.pending) {
            self.nearby = nearby;
        }
        let reach_m = 1.5 * radius_m + MARGIN_M;
        let covers =
            |(known, known_m): (DVec2, f64)| known.distance(centre) + radius_m < known_m && known_m < 2.0 * reach_m;
        if self.pending.is_none() && !self.last_request.is_some_and(covers) {
            let world = world.clone();
            self.last_request = Some((centre, reach_m));
            self.pending = Some(Background::start(move || world.protected(centre.into(), reach_m)));
        }
    }
}
