//! Settles one part of a continent. Its roads join its villages to each other and to the bridges on its border, which
//! its neighbours reach from the other bank. So roads cross from part to part, and close into loops.

use super::houses::Builder;
use super::landmarks::spread_out;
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

/// A town stands within this distance of the meeting of waters that it owes itself to, and the nearer the better.
const TOWN_WITHIN_M: f32 = 1800.0;
/// A road leaves a bridge for a node this far from its end, at most.
const APPROACH_M: f32 = 420.0;
/// A road may dip this far below where it was surveyed, to come down to a bridge.
const MOST_DIP_M: f32 = 6.0;

/// Good and bad going come in patches this wide, and multiply a road's cost by the first or the second.
const GOING_M: f32 = 2300.0;
const GOING_OCTAVES: u32 = 2;
const GOING: [f32; 2] = [0.5, 1.6];

/// A bridge on the border.
pub struct Crossing {
    /// Its end on this part's bank, and on the other.
    pub ends: [Point; 2],
    /// The group of its line, by which the caller knows whose it is.
    pub group: u32,
    pub is_built_here: bool,
}

pub struct Part<'a> {
    pub sites: &'a Sites,
    pub rng: Rng,
    pub simd: SimdLevel,
    pub nodes: &'a Nodes,
    /// Which nodes are its own, and which of those lie under lakes.
    pub own: &'a [bool],
    pub flooded: &'a [bool],
    pub height_at: &'a dyn Fn(Vec2) -> f32,
    pub crossings: &'a [Crossing],
    /// Confluences and river mouths.
    pub meetings: &'a [Vec2],
}

/// What a road must reach.
#[derive(Clone, Copy)]
enum Goal<'a> {
    Settlement(PlaceKind),
    Bridge(&'a Crossing),
}

pub fn crossing(ends: [Vec2; 2], level_m: f32) -> [Point; 2] {
    ends.map(|at| Point { at, level_m, half_width_m: roads::HALF_WIDTH_M, plain_m: roads::VERGE_M })
}

/// Adds to `features`, which has the water so far.
pub fn plan(part: &Part, features: &mut Features, names: &mut NumberedNames) {
    let Part { nodes, sites, .. } = *part;
    let mut rng = part.rng.named("sites");
    let mut router = Router::new(nodes, &features.polylines, part.flooded, sites.road_grade);
    (0..part.own.len()).filter(|node| !part.own[*node]).for_each(|node| router.close(node));

    let lattice = Lattice { origin: features.origin, step_m: nodes.spacing_m, width: nodes.width, depth: nodes.depth };
    router.going = Fractal::perlin(rng, GOING_M, GOING_OCTAVES).on(part.simd, lattice);
    router.going.iter_mut().for_each(|going| *going = lerp(GOING[0], GOING[1], Ramp(-0.4, 0.4).at(*going)));

    let mut waiting = settlements(part, features, &router, rng);
    for crossing in part.crossings {
        match landing(nodes, &router, crossing) {
            Some(node) => waiting.push((node, Goal::Bridge(crossing))),
            None => span(features, crossing),
        }
    }

    // Each is joined to the roads laid before it, nearest first.
    let mut reached: Vec<(usize, Point, Goal)> = Vec::new();
    while !waiting.is_empty() {
        let gap = |index: &usize| {
            reached.iter().map(|(_, spot, _)| spot.at.distance(nodes.position(waiting[*index].0)) as u32).min()
        };
        let (node, goal) = waiting.remove((0..waiting.len()).min_by_key(gap).unwrap_or(0));
        let at = nodes.position(node);
        let mut spot = match goal {
            Goal::Bridge(crossing) => crossing.ends[0],
            Goal::Settlement(PlaceKind::Village)
                if features.polylines.nearest(at, roads::PASSED_BY_M, |kind| kind == Kind::Road).is_some() =>
            {
                continue;
            }
            Goal::Settlement(_) => crossing([at; 2], (part.height_at)(at).max(roads::LOWEST_M))[0],
        };
        if let Some(road) = road_from(part, features, &mut router, &reached, (node, spot, goal)) {
            spot = road[0];
            roads::bridge(features, &road);
            features.polylines.add(Kind::Road, 0, &road);
        }
        if let Goal::Bridge(crossing) = goal {
            span(features, crossing);
        }
        router.served[node] = true;
        reached.push((node, spot, goal));
    }

    for (_, centre, goal) in reached {
        let Goal::Settlement(kind) = goal else { continue };
        let mut builder = Builder { height_at: part.height_at, features, grade: sites.road_grade, rng: &mut rng };
        let radius_m = builder.settle(centre, kind);
        features.places.push(Place::new(kind, &names.next(kind), centre, radius_m));
    }
    features.buildings.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
}

/// A town at each meeting of waters that has a site for one, and villages at the best sites between.
fn settlements<'a>(part: &Part, features: &Features, router: &Router, mut rng: Rng) -> Vec<(usize, Goal<'a>)> {
    let nodes = part.nodes;
    let own = || (0..part.own.len()).filter(|node| part.own[*node]);
    let scored: Vec<(f32, usize)> =
        own().filter_map(|node| villages::score(nodes, &features.polylines, router, rng, node)).collect();
    let town = |meeting: &Vec2| {
        let by_nearness = |(score, node): &(f32, usize)| {
            let remoteness = nodes.position(*node).distance(*meeting) / TOWN_WITHIN_M;
            (remoteness < 1.0).then_some((score - 2.0 * remoteness, *node))
        };
        scored.iter().filter_map(by_nearness).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node)
    };
    let towns = part.meetings.iter().filter_map(town).filter(|_| part.sites.villages > 0.0);
    let mut ranked: Vec<(f32, (usize, Goal))> =
        towns.map(|node| (f32::MAX, (node, Goal::Settlement(PlaceKind::Town)))).collect();

    let land_km2 =
        own().filter(|node| nodes.heights[*node] > 0.0).count() as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
    let most = ranked.len() + (part.sites.villages * land_km2 / 1000.0 + rng.within(0.0..1.0)) as usize;
    ranked.extend(scored.iter().map(|(score, node)| (*score, (*node, Goal::Settlement(PlaceKind::Village)))));
    spread_out(ranked, |(node, _)| nodes.position(*node), villages::APART_M, most.min(MOST_OF_A_KIND))
}

/// The clear node that lies most nearly straight on from a bridge.
fn landing(nodes: &Nodes, router: &Router, Crossing { ends: [near, far], .. }: &Crossing) -> Option<usize> {
    let way = (near.at - far.at).normalize();
    let around = [0.25, 0.5, 0.75].into_iter().filter_map(|share| nodes.bilinear(near.at + way * share * APPROACH_M));
    let ahead = around.flatten().map(|(node, _)| (node, nodes.position(node) - near.at));
    let clear = ahead.filter(|(node, offset)| router.is_clear(*node) && offset.dot(way) > roads::STEP_M);
    let cost = |offset: Vec2| offset.length() + 2.0 * offset.perp_dot(way).abs();
    clear.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1))).map(|(node, _)| node)
}

fn span(features: &mut Features, crossing: &Crossing) {
    let [near, far] = crossing.ends;
    let steps = (near.at.distance(far.at) / roads::STEP_M).ceil();
    let road: Vec<Point> = (0..steps as u32).map(|step| near.mix(far, step as f32 / steps)).chain([far]).collect();
    if crossing.is_built_here {
        roads::bridge(features, &road);
    }
    features.polylines.add(Kind::Road, crossing.group, &road);
}

fn road_from(
    part: &Part,
    features: &Features,
    router: &mut Router,
    reached: &[(usize, Point, Goal)],
    (node, spot, goal): (usize, Point, Goal),
) -> Option<Vec<Point>> {
    let Part { nodes, sites, .. } = *part;
    let from_bridge = matches!(goal, Goal::Bridge(_));
    for _ in 0..if reached.is_empty() { 0 } else { roads::ATTEMPTS } {
        let path = router.route(nodes, node)?;
        let target = reached.iter().find(|(node, ..)| *node == path[path.len() - 1]).map(|(_, spot, _)| *spot);
        let mut line = roads::wind(nodes, &path, sites.road_grade);
        if from_bridge {
            let steps = (spot.at.distance(line[0]) / roads::STEP_M).ceil();
            let first = line[0];
            line.splice(..0, (0..steps as u32).map(|step| spot.at + (first - spot.at) * (step as f32 / steps)));
        }
        let road = roads::survey(part.height_at, &features.polylines, line, target, sites.road_grade);
        match road.and_then(|road| if from_bridge { pinned(road, spot.level_m, sites.road_grade) } else { Ok(road) }) {
            Ok(road) => {
                router.serve(&path);
                return Some(road);
            }
            Err(trouble) => router.avoid(nodes, &path, trouble),
        }
    }
    None
}

/// The road with its first point at `level_m`, or the place where that cannot be done.
fn pinned(mut road: Vec<Point>, level_m: f32, grade: f32) -> Result<Vec<Point>, Vec2> {
    let last = road.len() - 1;
    let mut leeway_m = 0.0;
    for index in 0..=last {
        leeway_m += roads::GRADE_MARGIN * grade * road[index].at.distance(road[index.saturating_sub(1)].at);
        let held_m = road[index].level_m.clamp(level_m - leeway_m, level_m + leeway_m);
        if (index == last && held_m != road[last].level_m) || road[index].level_m - held_m > MOST_DIP_M {
            return Err(road[index].at);
        }
        road[index].level_m = held_m;
    }
    Ok(road)
}
