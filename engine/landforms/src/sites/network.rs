//! Places the settlements and the road network of one district of a continent.
//!
//! The roads join the district's settlements to each other and to the bridges on its border. The neighbouring districts
//! connect to those bridges from the other bank, so roads cross from district to district and form loops.

use super::houses::SettlementBuilder;
use super::landmarks::pick_spaced;
use super::numbered_names::{MOST_OF_A_KIND, NumberedNames};
use super::routes::Router;
use super::{roads, villages};
use crate::features::{Features, Place, PlaceKind};
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point};
use glam::Vec2;
use thalweg_config::recipe::Sites;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A town stands within this distance of its confluence or river mouth, and nearer sites score better.
const TOWN_WITHIN_M: f32 = 1800.0;
/// The search distance from the end of a bridge for the node at which its road starts.
const APPROACH_M: f32 = 420.0;

/// A noise with this wavelength varies the cost of roads, by a factor within [`COST_FACTOR_RANGE`].
const COST_NOISE_WAVELENGTH_M: f32 = 2300.0;
const COST_NOISE_OCTAVES: u32 = 2;
const COST_FACTOR_RANGE: [f32; 2] = [0.5, 1.6];

/// A bridge on the border between two districts.
pub struct Crossing {
    /// The bridge's end on this district's bank, and its end on the other bank.
    pub ends: [Point; 2],
    /// The group number for the bridge's polyline, by which the caller tells which district owns it.
    pub group: u32,
    /// Whether this district adds the bridge's spans. Otherwise the district on the other bank does.
    pub is_built_here: bool,
}

/// The inputs from which one district's settlements and roads are placed.
pub struct DistrictInputs<'a> {
    pub sites: &'a Sites,
    pub rng: Rng,
    pub simd: SimdLevel,
    pub nodes: &'a Nodes,
    /// Whether each node belongs to this district.
    pub own: &'a [bool],
    /// Whether each node lies under a lake.
    pub flooded: &'a [bool],
    pub height_at: &'a dyn Fn(Vec2) -> f32,
    pub crossings: &'a [Crossing],
    /// The positions of the confluences and river mouths that may get a town.
    pub meetings: &'a [Vec2],
}

/// A destination that the road network must connect.
#[derive(Clone, Copy)]
enum Goal<'a> {
    Settlement(PlaceKind),
    Bridge(&'a Crossing),
}

pub fn crossing(ends: [Vec2; 2], level_m: f32) -> [Point; 2] {
    ends.map(|at| Point::new(at, level_m, roads::HALF_WIDTH_M, roads::VERGE_M))
}

/// Adds the district's settlements, roads and bridges to `features`, which must already hold the rivers and lakes.
pub fn plan(district: &DistrictInputs, features: &mut Features, names: &mut NumberedNames) {
    let DistrictInputs { nodes, sites, .. } = *district;
    let mut rng = district.rng.named("sites");
    let mut router = Router::new(nodes, &features.polylines, district.flooded, sites.road_grade);
    (0..district.own.len()).filter(|node| !district.own[*node]).for_each(|node| router.close(node));

    let lattice = Lattice { origin: features.origin, step_m: nodes.spacing_m, width: nodes.width, depth: nodes.depth };
    router.cost_factors = Fractal::perlin(rng, COST_NOISE_WAVELENGTH_M, COST_NOISE_OCTAVES).on(district.simd, lattice);
    router
        .cost_factors
        .iter_mut()
        .for_each(|factor| *factor = lerp(COST_FACTOR_RANGE[0], COST_FACTOR_RANGE[1], Ramp(-0.4, 0.4).at(*factor)));

    let mut pending = choose_settlements(district, features, &router, rng);
    for crossing in district.crossings {
        match approach_node(nodes, &router, crossing) {
            Some(node) => pending.push((node, Goal::Bridge(crossing))),
            None => add_crossing(features, crossing),
        }
    }

    // Join each goal to the roads built so far, always taking the goal nearest to one that is already reached.
    let mut reached: Vec<(usize, Point, Goal)> = Vec::new();
    while !pending.is_empty() {
        let distance_to_network = |index: &usize| {
            reached.iter().map(|(_, point, _)| point.at.distance(nodes.position(pending[*index].0)) as u32).min()
        };
        let (node, goal) = pending.remove((0..pending.len()).min_by_key(distance_to_network).unwrap_or(0));
        let at = nodes.position(node);
        let mut point = match goal {
            Goal::Bridge(crossing) => crossing.ends[0],
            Goal::Settlement(PlaceKind::Village)
                if features.polylines.nearest(at, roads::MIN_ROAD_DISTANCE_M, |kind| kind == Kind::Road).is_some() =>
            {
                continue;
            }
            Goal::Settlement(_) => crossing([at; 2], (district.height_at)(at).max(roads::MIN_HEIGHT_M))[0],
        };
        if let Some(road) = road_from(district, features, &mut router, &reached, (node, point, goal)) {
            point = road[0];
            roads::add_bridges(features, &road);
            features.polylines.add(Kind::Road, 0, &road);
        }
        if let Goal::Bridge(crossing) = goal {
            add_crossing(features, crossing);
        }
        router.is_connected[node] = true;
        reached.push((node, point, goal));
    }

    for (_, centre, goal) in reached {
        let Goal::Settlement(kind) = goal else { continue };
        if super::towns::is_left_out(sites, features, centre) {
            continue;
        }
        let builder =
            SettlementBuilder { height_at: district.height_at, features, grade: sites.road_grade, rng: &mut rng };
        let radius_m = super::towns::build_settlement(sites, builder, centre, kind);
        features.places.push(Place::new(kind, &names.next(kind), centre, radius_m));
    }
    features.buildings.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
}

/// Chooses a town near each confluence that has a suitable site, and villages at the best remaining sites.
fn choose_settlements<'a>(
    district: &DistrictInputs,
    features: &Features,
    router: &Router,
    mut rng: Rng,
) -> Vec<(usize, Goal<'a>)> {
    let nodes = district.nodes;
    let own = || (0..district.own.len()).filter(|node| district.own[*node]);
    let scored: Vec<(f32, usize)> = own()
        .filter_map(|node| villages::score(nodes, &features.polylines, router, rng.with(node as u64), node))
        .collect();
    let town = |confluence: &Vec2| {
        let score_by_distance = |(score, node): &(f32, usize)| {
            let relative_distance = nodes.position(*node).distance(*confluence) / TOWN_WITHIN_M;
            (relative_distance < 1.0).then_some((score - 2.0 * relative_distance, *node))
        };
        scored.iter().filter_map(score_by_distance).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node)
    };
    let towns = district.meetings.iter().filter_map(town).filter(|_| district.sites.villages > 0.0);
    let mut ranked: Vec<(f32, (usize, Goal))> =
        towns.map(|node| (f32::MAX, (node, Goal::Settlement(PlaceKind::Town)))).collect();

    let land_km2 =
        own().filter(|node| nodes.heights[*node] > 0.0).count() as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
    let max_count = ranked.len() + (district.sites.villages * land_km2 / 1000.0 + rng.within(0.0..1.0)) as usize;
    ranked.extend(scored.iter().map(|(score, node)| (*score, (*node, Goal::Settlement(PlaceKind::Village)))));
    pick_spaced(ranked, |(node, _)| nodes.position(*node), villages::MIN_SPACING_M, max_count.min(MOST_OF_A_KIND))
}

/// Returns the node, clear of water, that lies most nearly straight ahead of a bridge's near end.
fn approach_node(nodes: &Nodes, router: &Router, Crossing { ends: [near, far], .. }: &Crossing) -> Option<usize> {
    let direction = (near.at - far.at).normalize();
    let around = [0.25, 0.5, 0.75]
        .into_iter()
        .filter_map(|fraction| nodes.bilinear(near.at + direction * fraction * APPROACH_M));
    let ahead = around.flatten().map(|(node, _)| (node, nodes.position(node) - near.at));
    let clear = ahead.filter(|(node, offset)| router.is_clear(*node) && offset.dot(direction) > roads::STEP_M);
    let cost = |offset: Vec2| offset.length() + 2.0 * offset.perp_dot(direction).abs();
    clear.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1))).map(|(node, _)| node)
}

fn add_crossing(features: &mut Features, crossing: &Crossing) {
    let [near, far] = crossing.ends;
    let steps = (near.at.distance(far.at) / roads::STEP_M).ceil();
    let road: Vec<Point> = (0..steps as u32).map(|step| near.mix(far, step as f32 / steps)).chain([far]).collect();
    if crossing.is_built_here {
        roads::add_bridges(features, &road);
    }
    features.polylines.add(Kind::Road, crossing.group, &road);
}

fn road_from(
    district: &DistrictInputs,
    features: &Features,
    router: &mut Router,
    reached: &[(usize, Point, Goal)],
    (node, point, goal): (usize, Point, Goal),
) -> Option<Vec<Point>> {
    let DistrictInputs { nodes, sites, .. } = *district;
    let from_bridge = matches!(goal, Goal::Bridge(_));
    for _ in 0..if reached.is_empty() { 0 } else { roads::MAX_ATTEMPTS } {
        let path = router.route(nodes, node)?;
        let target = reached.iter().find(|(node, ..)| *node == path[path.len() - 1]).map(|(_, point, _)| *point);
        let mut line = roads::path_to_polyline(nodes, &path, sites.road_grade);
        if from_bridge {
            let steps = (point.at.distance(line[0]) / roads::STEP_M).ceil();
            let first = line[0];
            line.splice(..0, (0..steps as u32).map(|step| point.at + (first - point.at) * (step as f32 / steps)));
        }
        let road = roads::fit_road(district.height_at, &features.polylines, line, target, sites.road_grade);
        match road.and_then(|road| {
            if from_bridge { roads::pin_first_point(road, point.level_m, sites.road_grade) } else { Ok(road) }
        }) {
            Ok(road) => {
                router.mark_connected(&path);
                return Some(road);
            }
            Err(failed_at) => _ = router.avoid(nodes, &path, failed_at),
        }
    }
    None
}
