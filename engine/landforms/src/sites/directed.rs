//! Places the settlements and roads of a sketch, and generates more around them.

use super::houses::SettlementBuilder;
use super::landmarks::pick_spaced;
use super::road_builder::RoadBuilder;
use super::{SiteTerrain, roads, villages};
use crate::drawn::canvas::local_path;
use crate::features::{Features, Place, PlaceKind};
use crate::polylines::{Kind, Point};
use glam::{DVec2, Vec2};
use thalweg_config::recipe::Sites;
use thalweg_kernels::math::bearing;
use thalweg_kernels::rng::Rng;
use thalweg_sketches::{Shape, ShapeKind, Sketch, shapes_of};

/// A drawn settlement stands on the best site within the first of these distances that has dry ground. Each is searched
/// on a grid with this many steps to each side.
const SEARCH_RADII_M: [f32; 3] = [150.0, 500.0, 2000.0];
const SEARCH_STEPS: i32 = 8;
const MIN_HEIGHT_M: f32 = 2.0;
const WATER_CLEARANCE_M: f32 = 25.0;
/// A site's cost is its distance as a fraction of the search radius, plus these for the slope and for water, at each of
/// four points that lie `SURROUNDINGS_M` around it.
const SLOPE_COST: f32 = 2.0;
const WATER_COST: f32 = 0.3;
const SURROUNDINGS_M: f32 = 60.0;
/// A settlement moves onto a road that passes this near to the position that was asked for.
const ROADSIDE_M: f32 = 150.0;
/// There are names for this many generated settlements.
const MAX_GENERATED: usize = 1200;

struct Settlement<'a> {
    at: Vec2,
    kind: PlaceKind,
    /// The drawn name, which may be empty. It is `None` for a generated settlement.
    drawn: Option<&'a str>,
}

/// The drawn settlements and roads of one region, in its local coordinates.
pub struct Directions<'a> {
    settlements: Vec<Settlement<'a>>,
    roads: Vec<Vec<Vec2>>,
}

impl<'a> Directions<'a> {
    /// Takes the parts of `sketch` whose world positions satisfy `is_own`.
    pub fn of(sketch: &'a Sketch, frame: &Features, is_own: impl Fn(DVec2) -> bool) -> Self {
        let settlement = |shape: &'a Shape| {
            let kind = match shape.kind {
                ShapeKind::Town => PlaceKind::Town,
                ShapeKind::Village => PlaceKind::Village,
                _ => return None,
            };
            let at = DVec2::from(shape.points[0]);
            is_own(at).then(|| Settlement { at: frame.to_local(at), kind, drawn: Some(&shape.name) })
        };
        let mut roads = Vec::new();
        for road in shapes_of(sketch, ShapeKind::Road) {
            let line = local_path(&road.points, false, frame.origin, roads::STEP_M);
            roads
                .extend(line.split(|at| !is_own(frame.to_world(*at))).filter(|part| part.len() > 1).map(<[_]>::to_vec));
        }
        Self { settlements: sketch.shapes.iter().filter_map(settlement).collect(), roads }
    }

    pub fn is_empty(&self) -> bool {
        self.settlements.is_empty() && self.roads.is_empty()
    }
}

/// Adds settlements and roads to `features`, which must already hold the rivers and lakes. `rng` is the world's RNG, and
/// `name` generates a name for a place at a local position.
pub fn place(
    sites: &Sites,
    rng: Rng,
    terrain: SiteTerrain,
    directions: &Directions,
    features: &mut Features,
    name: &mut dyn FnMut(PlaceKind, Vec2) -> String,
) {
    let origin = features.origin;
    let rng_at = |at: Vec2| {
        let at = ((origin + at.as_dvec2()) / f64::from(terrain.nodes.spacing_m)).round();
        rng.named("sites").at(at.x as i64, at.y as i64)
    };
    let mut builder = RoadBuilder::new(terrain, features, sites.road_grade, rng);
    let generated = generate(sites, terrain, &builder, directions, rng_at);
    directions.roads.iter().for_each(|line| builder.follow(line));

    let site = |drawn: &Settlement<'_>| find_site(terrain, builder.features, drawn.at);
    let mut all: Vec<Settlement> =
        directions.settlements.iter().filter_map(|drawn| Some(Settlement { at: site(drawn)?, ..*drawn })).collect();
    all.extend(generated);
    connect(&mut builder, &mut all);

    for Settlement { at, kind, drawn } in all {
        let level_m = (terrain.height_at)(at).max(roads::MIN_HEIGHT_M);
        let on_ground = Point::new(at, level_m, roads::HALF_WIDTH_M, roads::VERGE_M);
        let centre = road_near(features, at, 2.0 * roads::STEP_M).unwrap_or(on_ground);
        if drawn.is_none() && super::towns::is_left_out(sites, features, centre) {
            continue;
        }
        let builder =
            SettlementBuilder { height_at: terrain.height_at, features, grade: sites.road_grade, rng: &mut rng_at(at) };
        let radius_m = super::towns::build_settlement(sites, builder, centre, kind);
        let name = drawn.filter(|name| !name.is_empty()).map_or_else(|| name(kind, at), Into::into);
        features.places.push(Place::new(kind, &name, centre, radius_m));
    }
    features.buildings.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
}

fn road_near(features: &Features, at: Vec2, radius_m: f32) -> Option<Point> {
    features.polylines.nearest(at, radius_m, |kind| kind == Kind::Road).map(|(point, _)| point)
}

/// Chooses the best sites that are not near a drawn settlement. They are all villages if the sketch has a settlement.
fn generate(
    sites: &Sites,
    SiteTerrain { nodes, .. }: SiteTerrain,
    builder: &RoadBuilder,
    directions: &Directions,
    rng_at: impl Fn(Vec2) -> Rng,
) -> Vec<Settlement<'static>> {
    let is_apart = |node: usize| {
        directions.settlements.iter().all(|drawn| drawn.at.distance(nodes.position(node)) > villages::MIN_SPACING_M)
    };
    let score = |node: usize| {
        villages::score(nodes, &builder.features.polylines, &builder.router, rng_at(nodes.position(node)), node)
    };
    let scored = (0..nodes.heights.len()).filter_map(score).filter(|(_, node)| is_apart(*node)).collect();
    let count = villages::wanted_count(nodes, sites.villages).min(MAX_GENERATED);
    let chosen = pick_spaced(scored, |node| nodes.position(*node), villages::MIN_SPACING_M, count);
    let towns = chosen.len().div_ceil(villages::SETTLEMENTS_PER_TOWN).saturating_sub(directions.settlements.len());
    let kind = |rank: usize| if rank < towns { PlaceKind::Town } else { PlaceKind::Village };
    chosen
        .into_iter()
        .enumerate()
        .map(|(rank, node)| Settlement { at: nodes.position(node), kind: kind(rank), drawn: None })
        .collect()
}

/// Finds flat, dry ground near `wanted`. Ground on a road is preferred.
fn find_site(SiteTerrain { height_at, .. }: SiteTerrain, features: &Features, wanted: Vec2) -> Option<Vec2> {
    let is_dry = |at: Vec2| {
        height_at(at) > MIN_HEIGHT_M
            && features.polylines.nearest(at, WATER_CLEARANCE_M, Kind::is_water).is_none()
            && features.polylines.lake_at(at).is_none()
    };
    let within = |radius_m: f32, must_be_on_road: bool| {
        let steps = || (-SEARCH_STEPS..=SEARCH_STEPS).map(move |step| step as f32 * radius_m / SEARCH_STEPS as f32);
        let grid = steps().flat_map(|z| steps().map(move |x| wanted + Vec2::new(x, z)));
        let on_road = |at: Vec2| {
            if must_be_on_road { road_near(features, at, roads::STEP_M).map(|road| road.at) } else { Some(at) }
        };
        let cost = |at: Vec2| {
            let around = [0.0, 90.0, 180.0, 270.0].map(|degrees| at + bearing(degrees) * SURROUNDINGS_M);
            let cost = |other: Vec2| {
                SLOPE_COST * (height_at(other) - height_at(at)).abs() / SURROUNDINGS_M
                    + WATER_COST * f32::from(!is_dry(other))
            };
            (at.distance(wanted) / radius_m + around.map(cost).iter().sum::<f32>(), at)
        };
        let candidates = grid.filter_map(on_road).filter(|at| at.distance(wanted) <= radius_m && is_dry(*at));
        candidates.map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
    };
    within(ROADSIDE_M, true).or_else(|| SEARCH_RADII_M.into_iter().find_map(|radius_m| within(radius_m, false)))
}

/// Joins each settlement to the roads, always taking the one nearest to a settlement that has been reached. A generated
/// one that a road already passes is removed, as its houses would turn their backs on that road.
fn connect(builder: &mut RoadBuilder, settlements: &mut Vec<Settlement>) {
    let is_on_road = |builder: &RoadBuilder, at: Vec2| road_near(builder.features, at, roads::STEP_M).is_some();
    let mut pending: Vec<(usize, f32)> = (0..settlements.len()).map(|index| (index, f32::MAX)).collect();
    let mut removed = Vec::new();
    while let Some(next) = (0..pending.len()).min_by(|a, b| pending[*a].1.total_cmp(&pending[*b].1)) {
        let (index, _) = pending.remove(next);
        let Settlement { at, drawn, .. } = settlements[index];
        if drawn.is_none() && road_near(builder.features, at, roads::MIN_ROAD_DISTANCE_M).is_some() {
            removed.push(index);
            continue;
        }
        if !is_on_road(builder, at) {
            builder.join(at, drawn.is_some());
        }
        builder.add_destination(at);
        pending
            .iter_mut()
            .for_each(|(other, distance_m)| *distance_m = distance_m.min(settlements[*other].at.distance(at)));
    }
    removed.sort_unstable();
    removed.into_iter().rev().for_each(|index| _ = settlements.remove(index));
    for settlement in settlements.iter().filter(|settlement| settlement.drawn.is_some()) {
        if !is_on_road(builder, settlement.at) {
            builder.lead_away(settlement.at);
        }
    }
}
