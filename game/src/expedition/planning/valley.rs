//! The chosen route, and the named places along it.

use crate::geometry::lines::flat;
use crate::rivers::{Network, Route};
use glam::Vec3Swizzles;
use thalweg_cli::Rng;
use thalweg_engine::{Place, Result, World};

/// A settlement within this distance of the course is on the way.
pub const VILLAGE_M: f64 = 700.0;
/// Places are gathered in circles of this radius along the course, and as far apart.
const CORRIDOR_M: f64 = 4000.0;

/// A named place, with how far down the course it is and how far from it.
pub struct Waymark {
    pub place: Place,
    pub along_m: f64,
    pub off_m: f64,
}

/// What every part of the planner reads.
pub struct Valley<'a> {
    pub world: &'a World,
    pub rng: Rng,
    pub network: Network,
    pub route: Route,
    /// Sorted downstream.
    pub waymarks: Vec<Waymark>,
}

impl Valley<'_> {
    pub fn villages(&self) -> impl Iterator<Item = &Waymark> {
        self.waymarks.iter().filter(|it| it.place.kind.is_settled() && it.off_m < VILLAGE_M && it.along_m > 0.0)
    }
}

pub fn waymarks(world: &World, route: &Route) -> Result<Vec<Waymark>> {
    let mut found: Vec<Waymark> = Vec::new();
    for step in 0..=(route.course.length_m() / CORRIDOR_M).ceil() as u32 {
        for place in world.places(route.course.at(CORRIDOR_M * f64::from(step)).xz().into(), CORRIDOR_M)? {
            if found.iter().all(|known| known.place != place) {
                let (along_m, off_m) = route.course.locate(flat(place.position));
                found.push(Waymark { place, along_m, off_m });
            }
        }
    }
    found.sort_by(|a, b| a.along_m.total_cmp(&b.along_m));
    Ok(found)
}
