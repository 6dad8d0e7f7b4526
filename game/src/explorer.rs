//! Notices when the player reaches a named place.

use crate::background::Background;
use crate::save::Discovery;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Place, World};

/// The places within this distance are fetched again each time the player has gone half of it.
const LOOKOUT_M: f64 = 3000.0;

#[derive(Default)]
pub struct Explorer {
    nearby: Vec<Place>,
    fetched_at: Option<DVec2>,
    fetching: Option<Background<Vec<Place>>>,
}

impl Explorer {
    /// A place that the player is at and that is not among `known`.
    pub fn visit(&mut self, world: &World, player: DVec3, known: &[Discovery]) -> Option<Discovery> {
        if let Some(Ok(nearby)) = Background::poll(&mut self.fetching) {
            self.nearby = nearby;
        }
        if self.fetching.is_none() && self.fetched_at.is_none_or(|last| last.distance(player.xz()) > LOOKOUT_M / 2.0) {
            let world = world.clone();
            let at = player.xz();
            self.fetched_at = Some(at);
            self.fetching = Some(Background::start(move || world.places(at.into(), LOOKOUT_M)));
        }
        let is_reached = |place: &Place| DVec3::from(place.position).distance(player) < place.radius_m.into();
        let Place { name, kind, position, .. } = self.nearby.swap_remove(self.nearby.iter().position(is_reached)?);
        let is_new = known.iter().all(|old| old.position != position);
        is_new.then(|| Discovery { name, kind: kind.name().into(), position })
    }
}
