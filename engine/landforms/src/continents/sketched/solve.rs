//! Runs the steps that solve the continent of a sketch.

use super::fields::Fields;
use super::frame::Frame;
use super::{basins, relief, summits};
use crate::continents::continent::Continent;
use crate::continents::exposure::ExposureMap;
use crate::continents::streams;
use crate::features::{Features, Place, PlaceKind};
use crate::geology::planning::Site;
use crate::nodes::Nodes;
use crate::sites::landmarks::{self, LandmarkCriteria};
use crate::sites::names::Names;
use crate::sites::{self, SiteTerrain, detours, directed};
use crate::waters::{lakes, outfalls, reshaping, rivers};
use crate::{drawn, rock_features};
use glam::Vec2;
use thalweg_config::Spec;
use thalweg_sketches::Sketch;

/// The node spacing that `continents.river_km2` and `continents.meander` are meant for. Finer nodes belong to a smaller
/// sketch, which gets smaller streams with smaller bends.
const USUAL_SPACING_M: f32 = 160.0;
/// A river's line goes through nodes that are about this far apart, however fine the nodes are.
const RIVER_STEP_M: f32 = 80.0;
/// A drawn name goes to a river within this many node spacings of its line.
const NAMING_NODES: f32 = 5.0;

pub(super) fn solve(sketch: &Sketch, spec: &Spec, frame: &Frame) -> Continent {
    let shape = &spec.continents;
    let fields = Fields::new(sketch, frame);
    let (mut nodes, channels) = relief::solve_heights(shape, frame, &fields);
    summits::restore(frame, &fields, &channels, &mut nodes);
    let undug = channels.route(&nodes);
    basins::dig_other_lakes(shape.lakes, frame, &fields, &mut nodes, &undug);
    basins::dig_drawn_lakes(&fields, &channels, &mut nodes);

    let mut drainage = channels.route(&nodes);
    let mut features = Features { origin: frame.origin, extent_m: nodes.extent_m(), ..Features::default() };
    let lakes = lakes::fill(&mut nodes, &mut drainage, &mut features, frame.rng, frame.simd);
    let scale = frame.spacing_m / USUAL_SPACING_M;
    let stride = ((RIVER_STEP_M / frame.spacing_m) as usize).max(1);
    let follow = |path: &[usize]| {
        let points = streams::follow(&nodes, &drainage, path);
        let is_kept = |index: &usize| index.is_multiple_of(stride) || index + 1 == points.len();
        (0..points.len()).filter(is_kept).map(|index| points[index]).collect()
    };
    let trace_params = rivers::TraceParams {
        river_km2: shape.river_km2 * scale * scale.max(1.0),
        meander: shape.meander * scale.clamp(0.4, 1.0),
        last_reach_m: streams::FALLBACK_JOIN_M * scale.min(1.0),
        follow: &follow,
        drawn: &channels.rivers,
    };
    rivers::trace(&trace_params, frame.rng.named("rivers"), &nodes, &drainage, &lakes, &mut features.polylines);
    let exposure_map = ExposureMap::new(&spec.climate, &nodes, &drainage);
    summits::dig_craters(frame, &fields, &mut nodes);

    let height_at = |at: Vec2| nodes.height_at(at);
    reshaping::reshape(&spec.rivers, frame.rng, &mut features, &height_at);
    let mut names = Names::new(frame.rng);
    names.reserve(sketch.shapes.iter().map(|shape| shape.name.clone()));
    // A name is drawn from the square kilometre that its place lies in, so that an edit elsewhere does not change it.
    let mut name = |kind: PlaceKind, at: Vec2| {
        let square = ((frame.origin + at.as_dvec2()) / 1000.0).floor().as_i64vec2();
        names.next_from(frame.rng.named("names").at(square.x, square.y), kind)
    };
    let mut site_nodes = frame.nodes(frame.spacing_m.max(sites::NODE_M));
    site_nodes.heights = (0..site_nodes.heights.len()).map(|node| height_at(site_nodes.position(node))).collect();
    let flooded = sites::flooded(&site_nodes, &features.polylines);
    let terrain = SiteTerrain { nodes: &site_nodes, flooded: &flooded, height_at: &height_at };
    let directions = directed::Directions::of(sketch, &features, |_| true);
    directed::place(&spec.sites, frame.rng, terrain, &directions, &mut features, &mut name);

    let first_landmark = features.places.len();
    landmarks::name_all(&nodes, &LandmarkCriteria::for_continent(&nodes), &mut features, &mut |_| String::new());
    features.places[first_landmark..].iter_mut().for_each(|place| place.rename(&name(place.kind(), place.at)));
    drawn::names::apply(sketch, &mut features, &height_at, NAMING_NODES * frame.spacing_m);
    detours::skirt_lakes(&mut features, &height_at);
    outfalls::add(&mut features.polylines, &[], &height_at);
    let site =
        Site { spec, rng: frame.rng, simd: frame.simd, rough_m: &height_at, ground_m: &height_at, is_own: &|_| true };
    rock_features::add(&site, &mut features);
    let centre = features.to_world(start(&fields, &nodes, &features.places));
    Continent { centre, nodes, exposure_map, features }
}

/// The position around which the spawn point is searched: the first settlement, or else the middle of the land.
fn start(fields: &Fields, nodes: &Nodes, places: &[Place]) -> Vec2 {
    let inland_m = |node: &usize| {
        let cell = fields.canvas.cell_at(nodes.position(*node));
        fields.inland_m[cell].min(-fields.lake_inset_m[cell]) as i64
    };
    let middle = || nodes.position((0..nodes.heights.len()).max_by_key(inland_m).unwrap_or(0));
    places.iter().find(|place| place.kind().is_settled()).map_or_else(middle, |place| place.at)
}
