//! Notices when the player reaches a named place.

use crate::background::Background;
use crate::save::Discovery;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::World;

/// The places within this distance are fetched again each time the player has gone half of it.
const LOOKOUT_M: f64 = 3000.0;

#[derive(Default)]
pub struct Explorer {
    /// Each with the distance that counts as reaching it.
    nearby: Vec<(Discovery, f64)>,
    fetched_at: Option<DVec2>,
    fetching: Option<Background<Vec<(Discovery, f64)>>>,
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
            self.fetching = Some(Background::start(move || Ok(places_near(&world, at))));
        }
        let reached = self
            .nearby
            .iter()
            .position(|(place, radius_m)| DVec3::from(place.position).distance(player) < *radius_m)?;
        Some(self.nearby.swap_remove(reached).0).filter(|place| !known.iter().any(|old| old.position == place.position))
    }
}

fn places_near(world: &World, at: DVec2) -> Vec<(Discovery, f64)> {
    let mut found = Vec::new();
    for continent in
        world.land().continents_in([at - LOOKOUT_M, at + LOOKOUT_M]).into_iter().map(|id| world.continent(id))
    {
        for place in &continent.sites.places {
            let DVec2 { x, y: z } = continent.to_world(place.at);
            if at.distance(DVec2::new(x, z)) < LOOKOUT_M {
                let position = [x, place.height_m.into(), z];
                found.push((
                    Discovery { name: place.name().into(), kind: place.kind().name().into(), position },
                    place.radius_m.into(),
                ));
            }
        }
    }
    found
}
