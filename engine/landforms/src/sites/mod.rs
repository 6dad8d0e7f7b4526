//! What people have made of a continent: villages, roads, bridges and names.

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

/// The ground that people build on.
#[derive(Clone, Copy)]
pub struct Plot<'a> {
    pub nodes: &'a Nodes,
    /// Which nodes lie under lakes.
    pub flooded: &'a [bool],
    pub height_at: &'a dyn Fn(Vec2) -> f32,
}

/// Settles a continent and names its landmarks. `features` has the water so far.
pub fn plan(sites: &Sites, rng: Rng, nodes: &Nodes, flooded: &[bool], features: &mut Features) {
    let rng = rng.named("sites");
    let mut names = Names::new(rng.with(1));
    let plot = Plot { nodes, flooded, height_at: &|at| nodes.height_at(at) };
    settle(sites, rng, plot, features, &mut |kind| names.next(kind));
    landmarks::name_all(nodes, &landmarks::Worth::of_a_continent(nodes), features, &mut |kind| names.next(kind));
}

/// Adds villages and the roads between them to `features`, which has the water so far.
pub fn settle(
    sites: &Sites,
    mut rng: Rng,
    plot: Plot,
    features: &mut Features,
    name: &mut dyn FnMut(PlaceKind) -> String,
) {
    let Plot { nodes, flooded, height_at } = plot;
    let mut router = Router::new(nodes, &features.polylines, flooded, sites.road_grade);
    let chosen = villages::choose(nodes, &features.polylines, &router, sites.villages, rng);
    for (centre, kind) in roads::connect(nodes, height_at, features, &mut router, &chosen, sites.road_grade) {
        let mut builder = houses::Builder { height_at, features, grade: sites.road_grade, rng: &mut rng };
        let radius_m = builder.settle(centre, kind);
        features.places.push(Place::new(kind, &name(kind), centre, radius_m));
    }
    features.buildings.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
}
