//! Lists the named places, rivers, lakes and roads around the player.
//!
//! The list is built on a background thread, and trimmed so that searching it is cheap enough for the frame loop.

use crate::geometry::lines::nearest;
use crate::geometry::shores::Shores;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Feature, Place, PlaceKind, Result, World};
use thalweg_saves::Discovery;

/// The gazetteer is rebuilt each time the player has moved this far.
pub const REFETCH_M: f64 = 1200.0;
/// Rivers, lakes and roads are fetched within this radius.
const FEATURE_RADIUS_M: f64 = 2.0 * REFETCH_M;
/// The player has reached a lake or a river when this close to its edge.
const BANK_M: f64 = 25.0;
/// If no settlement is within the sight distance, settlements are searched for within this multiple of it.
const SETTLEMENT_SEARCH_FACTOR: f64 = 2.0;
const LONG_RIVER_M: f64 = 1000.0;
pub const RIVER: &str = "river";

pub struct River {
    pub name: String,
    pub source: DVec3,
    pub mouth: DVec3,
    /// Whether the source and the mouth are more than `LONG_RIVER_M` apart.
    pub is_long: bool,
    /// Whether the river starts at a spring, as opposed to flowing out of a lake.
    pub has_spring: bool,
    pub width_m: f32,
    /// The segments of the river that are within `FEATURE_RADIUS_M` of the gazetteer's centre.
    segments: Vec<[DVec3; 2]>,
}

pub struct Lake {
    pub name: Option<String>,
    pub outlet: Option<DVec3>,
    shores: Shores,
}

#[derive(Default)]
pub struct Gazetteer {
    pub places: Vec<Place>,
    pub rivers: Vec<River>,
    pub lakes: Vec<Lake>,
    pub roads: Vec<Vec<DVec3>>,
}

pub fn discovery_for(place: &Place) -> Discovery {
    Discovery { name: place.name.clone(), kind: place.kind.name().into(), position: place.position }
}

fn points_of(line: Vec<[f64; 3]>) -> Vec<DVec3> {
    line.into_iter().map(DVec3::from).collect()
}

impl River {
    pub fn nearest(&self, at: DVec2) -> Option<DVec3> {
        let points = self.segments.iter().map(|ends| nearest(*ends, at));
        points.min_by(|a, b| a.xz().distance_squared(at).total_cmp(&b.xz().distance_squared(at)))
    }
}

impl Lake {
    /// Whether `at` is on the lake, or within `BANK_M` of its shore.
    pub fn is_at(&self, at: DVec2) -> bool {
        self.shores.contains(at, BANK_M)
    }
}

impl Gazetteer {
    /// Builds a cheap, partial gazetteer that has the nearby places, but no rivers, lakes or roads.
    pub fn places_only(world: &World, centre: DVec2) -> Result<Self> {
        Ok(Self { places: world.places(centre.into(), FEATURE_RADIUS_M)?, ..Self::default() })
    }

    /// Builds a full gazetteer, which has the places within `sight_m` and the nearby rivers, lakes and roads.
    pub fn of(world: &World, centre: DVec2, sight_m: f64) -> Result<Self> {
        let mut gazetteer =
            Self { places: world.places(centre.into(), sight_m.max(FEATURE_RADIUS_M))?, ..Self::default() };
        if !gazetteer.places.iter().any(|place| place.kind.is_settled()) {
            let farther = world.places(centre.into(), SETTLEMENT_SEARCH_FACTOR * sight_m)?;
            gazetteer.places.extend(farther.into_iter().filter(|place| place.kind.is_settled()));
        }
        for feature in world.features(centre.into(), FEATURE_RADIUS_M)? {
            match feature {
                Feature::River { name, points, width_m, .. } => {
                    let points = points_of(points);
                    let Some((&source, &mouth)) = points.first().zip(points.last()) else { continue };
                    let is_near = |ends: &[DVec3; 2]| nearest(*ends, centre).xz().distance(centre) < FEATURE_RADIUS_M;
                    let is_long = source.distance(mouth) > LONG_RIVER_M;
                    let segments = points.array_windows().copied().filter(is_near).collect();
                    gazetteer.rivers.push(River { name, source, mouth, is_long, has_spring: true, width_m, segments });
                }
                Feature::Lake { name, shores, .. } => {
                    gazetteer.lakes.push(Lake { name, outlet: None, shores: Shores::new(shores) })
                }
                Feature::Road { points, .. } => gazetteer.roads.push(points_of(points)),
                _ => {}
            }
        }
        // A lake's `Place` is one point on its shore, which may lie outside the radius queried above. Fetch it
        // separately, so that every nearby named lake is listed.
        for lake in &gazetteer.lakes {
            if let Some(point) = lake.name.as_ref().and(lake.shores.rings.first()).and_then(|ring| ring.first()) {
                let found = world.places(point.xz().into(), 1.0)?;
                let unlisted: Vec<Place> =
                    found.into_iter().filter(|place| !gazetteer.places.contains(place)).collect();
                gazetteer.places.extend(unlisted);
            }
        }
        for river in &mut gazetteer.rivers {
            if let Some(lake) = gazetteer.lakes.iter_mut().find(|lake| lake.is_at(river.source.xz())) {
                lake.outlet = Some(river.source);
                river.has_spring = false;
            }
        }
        Ok(gazetteer)
    }

    /// Everything that a player standing at `at` has reached. Places come first, as they are more specific than rivers.
    pub fn reached(&self, at: DVec2) -> Vec<Discovery> {
        let is_at = |place: &&Place| match place.kind {
            PlaceKind::Lake => self.lakes.iter().any(|lake| lake.name.as_ref() == Some(&place.name) && lake.is_at(at)),
            _ => DVec3::from(place.position).xz().distance(at) < place.radius_m.into(),
        };
        let by_river = |river: &River| {
            let point =
                river.nearest(at).filter(|point| point.xz().distance(at) < BANK_M + f64::from(river.width_m) / 2.0)?;
            Some(Discovery { name: river.name.clone(), kind: RIVER.into(), position: point.round().into() })
        };
        self.places.iter().filter(is_at).map(discovery_for).chain(self.rivers.iter().filter_map(by_river)).collect()
    }
}
