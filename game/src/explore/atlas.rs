//! The named things around the player, cut down off the main thread to what each frame can afford to look through.

use crate::geometry::lines::nearest;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Feature, Place, PlaceKind, Result, World};
use thalweg_saves::Discovery;

/// It is made again each time the player has gone this far, and has water for twice as far.
pub const STALE_M: f64 = 1200.0;
const WATER_M: f64 = 2.0 * STALE_M;
/// One is at a lake or a river this near to its edge.
const BANK_M: f64 = 25.0;
/// Where no one lives within sight, settlements are sought this many times as far.
const NEXT_TOWN_SIGHTS: f64 = 2.0;
const LEAST_RIVER_M: f64 = 1000.0;
pub const RIVER: &str = "river";

pub struct River {
    pub name: String,
    pub source: DVec3,
    pub mouth: DVec3,
    /// It is no mere rill.
    pub is_long: bool,
    /// It does not flow out of a lake.
    pub has_spring: bool,
    pub width_m: f32,
    /// Only those near the atlas's centre.
    stretches: Vec<[DVec3; 2]>,
}

pub struct Lake {
    pub name: Option<String>,
    pub outlet: Option<DVec3>,
    shores: Vec<Vec<DVec3>>,
    bounds: [DVec2; 2],
}

#[derive(Default)]
pub struct Atlas {
    pub places: Vec<Place>,
    pub rivers: Vec<River>,
    pub lakes: Vec<Lake>,
    pub roads: Vec<Vec<DVec3>>,
}

pub fn entry_for(place: &Place) -> Discovery {
    Discovery { name: place.name.clone(), kind: place.kind.name().into(), position: place.position }
}

fn points_of(line: Vec<[f64; 3]>) -> Vec<DVec3> {
    line.into_iter().map(DVec3::from).collect()
}

impl River {
    pub fn nearest(&self, at: DVec2) -> Option<DVec3> {
        let points = self.stretches.iter().map(|ends| nearest(*ends, at));
        points.min_by(|a, b| a.xz().distance_squared(at).total_cmp(&b.xz().distance_squared(at)))
    }
}

impl Lake {
    fn new(name: Option<String>, shores: Vec<Vec<[f64; 3]>>) -> Self {
        let shores: Vec<Vec<DVec3>> = shores.into_iter().map(points_of).collect();
        let widen =
            |[low, high]: [DVec2; 2], point: &DVec3| [low.min(point.xz() - BANK_M), high.max(point.xz() + BANK_M)];
        let bounds = shores.iter().flatten().fold([DVec2::MAX, DVec2::MIN], widen);
        Self { name, outlet: None, shores, bounds }
    }

    /// On it, or on its bank.
    pub fn is_at(&self, at: DVec2) -> bool {
        if at.cmplt(self.bounds[0]).any() || at.cmpgt(self.bounds[1]).any() {
            return false;
        }
        let edges = self.shores.iter().flat_map(|ring| ring.array_windows::<2>());
        let level_edges =
            || edges.clone().filter(|[a, b]| a.z.min(b.z) - BANK_M <= at.y && at.y <= a.z.max(b.z) + BANK_M);
        let crosses_west = |[a, b]: &&[DVec3; 2]| {
            (a.z <= at.y) != (b.z <= at.y) && a.x + (b.x - a.x) * (at.y - a.z) / (b.z - a.z) <= at.x
        };
        level_edges().filter(crosses_west).count() % 2 == 1
            || level_edges().any(|ends| nearest(*ends, at).xz().distance(at) < BANK_M)
    }
}

impl Atlas {
    /// With only the near places.
    pub fn sketch(world: &World, centre: DVec2) -> Result<Self> {
        Ok(Self { places: world.places(centre.into(), WATER_M)?, ..Self::default() })
    }

    /// With the places within `sight_m`.
    pub fn of(world: &World, centre: DVec2, sight_m: f64) -> Result<Self> {
        let mut atlas = Self { places: world.places(centre.into(), sight_m.max(WATER_M))?, ..Self::default() };
        if !atlas.places.iter().any(|place| place.kind.is_settled()) {
            let farther = world.places(centre.into(), NEXT_TOWN_SIGHTS * sight_m)?;
            atlas.places.extend(farther.into_iter().filter(|place| place.kind.is_settled()));
        }
        for feature in world.features(centre.into(), WATER_M)? {
            match feature {
                Feature::River { name, points, width_m, .. } => {
                    let points = points_of(points);
                    let Some((&source, &mouth)) = points.first().zip(points.last()) else { continue };
                    let is_near = |ends: &[DVec3; 2]| nearest(*ends, centre).xz().distance(centre) < WATER_M;
                    let is_long = source.distance(mouth) > LEAST_RIVER_M;
                    let stretches = points.array_windows().copied().filter(is_near).collect();
                    atlas.rivers.push(River { name, source, mouth, is_long, has_spring: true, width_m, stretches });
                }
                Feature::Lake { name, shores, .. } => atlas.lakes.push(Lake::new(name, shores)),
                Feature::Road { points, .. } => atlas.roads.push(points_of(points)),
                _ => {}
            }
        }
        // A named lake is a place however far off the point of its shore is that stands for it.
        for lake in &atlas.lakes {
            if let Some(point) = lake.name.as_ref().and(lake.shores.first()).and_then(|ring| ring.first()) {
                let found = world.places(point.xz().into(), 1.0)?;
                let unlisted: Vec<Place> = found.into_iter().filter(|place| !atlas.places.contains(place)).collect();
                atlas.places.extend(unlisted);
            }
        }
        for river in &mut atlas.rivers {
            if let Some(lake) = atlas.lakes.iter_mut().find(|lake| lake.is_at(river.source.xz())) {
                lake.outlet = Some(river.source);
                river.has_spring = false;
            }
        }
        Ok(atlas)
    }

    /// All that a traveller on the ground at `at` is at, the most telling first.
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
        self.places.iter().filter(is_at).map(entry_for).chain(self.rivers.iter().filter_map(by_river)).collect()
    }
}
