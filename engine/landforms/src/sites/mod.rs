//! Places a region's settlements, roads and bridges, and names its places.

pub mod detours;
mod houses;
pub mod landmarks;
mod names;
pub mod network;
pub mod numbered_names;
pub mod river_names;
mod roads;
mod routes;
mod villages;

use crate::features::{Features, Place, PlaceKind};
use crate::nodes::Nodes;
use glam::Vec2;
use names::Names;
use routes::Router;
use thalweg_config::recipe::Sites;
use thalweg_kernels::rng::Rng;

/// The terrain on which settlements and roads are placed.
#[derive(Clone, Copy)]
pub struct SiteTerrain<'a> {
    pub nodes: &'a Nodes,
    /// Whether each node lies under a lake.
    pub flooded: &'a [bool],
    pub height_at: &'a dyn Fn(Vec2) -> f32,
}

/// Places a continent's settlements and roads, and names its landmarks. `features` must already hold the rivers and
/// lakes.
pub fn plan(sites: &Sites, rng: Rng, nodes: &Nodes, flooded: &[bool], features: &mut Features) {
    let rng = rng.named("sites");
    let mut names = Names::new(rng.with(1));
    let terrain = SiteTerrain { nodes, flooded, height_at: &|at| nodes.height_at(at) };
    place_settlements(sites, rng, terrain, features, &mut |kind| names.next(kind));
    landmarks::name_all(nodes, &landmarks::LandmarkCriteria::for_continent(nodes), features, &mut |kind| {
        names.next(kind)
    });
}

/// Adds settlements and the roads between them to `features`, which must already hold the rivers and lakes.
pub fn place_settlements(
    sites: &Sites,
    mut rng: Rng,
    terrain: SiteTerrain,
    features: &mut Features,
    name: &mut dyn FnMut(PlaceKind) -> String,
) {
    let SiteTerrain { nodes, flooded, height_at } = terrain;
    let mut router = Router::new(nodes, &features.polylines, flooded, sites.road_grade);
    let chosen = villages::choose(nodes, &features.polylines, &router, sites.villages, rng);
    for (centre, kind) in roads::connect(nodes, height_at, features, &mut router, &chosen, sites.road_grade) {
        let mut builder = houses::SettlementBuilder { height_at, features, grade: sites.road_grade, rng: &mut rng };
        let radius_m = builder.build_settlement(centre, kind);
        features.places.push(Place::new(kind, &name(kind), centre, radius_m));
    }
    features.buildings.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
}
