//! Places a region's settlements, roads and bridges, and names its places.

pub mod detours;
pub mod directed;
mod houses;
pub mod landmarks;
pub mod names;
pub mod network;
pub mod numbered_names;
pub mod river_names;
mod road_builder;
mod roads;
mod routes;
pub(crate) mod towns;
mod villages;

use crate::features::{Features, Place, PlaceKind};
use crate::nodes::Nodes;
use crate::polylines::PolylineIndex;
use glam::Vec2;
use names::Names;
use routes::Router;
use thalweg_config::recipe::Sites;
use thalweg_kernels::rng::Rng;

/// The node spacing that the placement of villages and roads is tuned for.
pub const NODE_M: f32 = 160.0;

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
        if towns::is_left_out(sites, features, centre) {
            continue;
        }
        let builder = houses::SettlementBuilder { height_at, features, grade: sites.road_grade, rng: &mut rng };
        let radius_m = towns::build_settlement(sites, builder, centre, kind);
        features.places.push(Place::new(kind, &name(kind), centre, radius_m));
    }
    features.buildings.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
}

/// Returns whether each node lies under a lake or beside a gorge.
pub fn flooded(nodes: &Nodes, polylines: &PolylineIndex) -> Vec<bool> {
    let mut flooded = vec![false; nodes.heights.len()];
    let inner = Vec2::new(nodes.width as f32, nodes.depth as f32) - 2.0;
    for rings in polylines.lakes() {
        let [first, last] =
            [rings[0].low, rings[0].high].map(|at| (at / nodes.spacing_m).round().clamp(Vec2::ONE, inner).as_uvec2());
        for node in (first.y..=last.y)
            .flat_map(|row| (first.x..=last.x).map(move |column| row as usize * nodes.width + column as usize))
        {
            flooded[node] = polylines.lake_at(nodes.position(node)).is_some();
        }
    }
    crate::waters::reshaping::close_gorges(nodes, polylines, &mut flooded);
    flooded
}
