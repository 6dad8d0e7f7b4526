//! Keeps the roads and houses around the brush at hand, for its ring to show.

use crate::platform::background::Background;
use glam::DVec2;
use thalweg_engine::{Protected, World};

/// What is fetched reaches this far beyond the brush, and half its radius more.
const SLACK_M: f64 = 100.0;

#[derive(Default)]
pub struct Protection {
    pub nearby: Vec<Protected>,
    /// The centre and radius that were last asked for.
    asked: Option<(DVec2, f64)>,
    fetching: Option<Background<Vec<Protected>>>,
}

impl Protection {
    pub fn follow(&mut self, world: &World, centre: DVec2, radius_m: f64) {
        if let Some(Ok(nearby)) = Background::poll(&mut self.fetching) {
            self.nearby = nearby;
        }
        let reach_m = 1.5 * radius_m + SLACK_M;
        let serves =
            |(known, known_m): (DVec2, f64)| known.distance(centre) + radius_m < known_m && known_m < 2.0 * reach_m;
        if self.fetching.is_none() && !self.asked.is_some_and(serves) {
            let world = world.clone();
            self.asked = Some((centre, reach_m));
            self.fetching = Some(Background::start(move || world.protected(centre.into(), reach_m)));
        }
    }
}
