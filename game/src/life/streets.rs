//! Plans the routes of one settlement's villagers.
//!
//! Each route leads from a door along the streets to a field, the well, a neighbour or a point out on the road. A route
//! is discarded if it would pass through a wall, or cross water without a bridge.

use crate::environment::nearby::{NearbyFeatures, ends_of};
use crate::geometry::compass::bearing;
use crate::geometry::lines::{lifted, nearest, points_along};
use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};
use std::collections::{HashMap, VecDeque};
use thalweg_cli::Rng;
use thalweg_engine::{Model, Place, PlacedProp, Stretch, StretchKind};

/// Streets are divided into graph edges no longer than this.
const STEP_M: f64 = 3.0;
/// Street points that fall in the same grid cell of this size are merged into one graph node.
const WELD_M: f64 = 0.5;
/// Villagers use the fields and roads within this multiple of the settlement's radius.
const FIELDS_RADII: f64 = 2.0;
/// A route starts or ends this far outside a door.
const DOORSTEP_M: f32 = 0.6;
const CLEARANCE_M: f32 = 0.4;
/// Each villager walks at a fixed random offset from the street's centre line, of up to this much on each axis.
const MAX_OFFSET_M: f64 = 0.75;
/// The maximum length of the straight path between the street and either end of a route.
const MAX_PATH_M: f64 = 70.0;
/// The spacing at which that straight path is tested for walls and water.
const CHECK_STEP_M: f64 = 0.5;
const MAX_HOUSEHOLDS: usize = 36;
const TRIPS_PER_HOUSEHOLD: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TripKind {
    Field,
    Well,
    Visit,
    Road,
}

pub struct Trip {
    pub trip_kind: TripKind,
    /// The polyline from the doorstep to the destination. Its heights are those of the street, which is what
    /// distinguishes a bridge deck from the river bed under it.
    pub route: Vec<DVec3>,
}

pub struct Household {
    pub variety: u64,
    /// The trips that this household's villager makes in turn. There is always at least one.
    pub trips: Vec<Trip>,
}

/// Converts a point from a building's local frame to a world position. The local axes run along the building's length
/// and towards the side with the door.
pub fn local_to_world(building: &PlacedProp, [along_m, out_m]: [f32; 2]) -> DVec2 {
    DVec3::from(building.position).xz() + bearing(building.yaw_deg).rotate(Vec2::new(along_m, out_m)).as_dvec2()
}

pub fn is_inside(building: &PlacedProp, at: DVec2, margin_m: f32) -> bool {
    let offset = (at - DVec3::from(building.position).xz()).as_vec2();
    let axis = bearing(building.yaw_deg);
    let local = Vec2::new(offset.dot(axis), offset.dot(axis.perp()));
    local.abs().cmplt(Vec2::from(building.model.footprint_m()) + margin_m).all()
}

fn doorstep(building: &PlacedProp) -> Option<DVec3> {
    let [along_m, out_m] = building.model.door_m()?;
    Some(lifted(local_to_world(building, [along_m, out_m + DOORSTEP_M]), building.position[1]))
}

#[derive(Default)]
struct StreetGraph {
    points: Vec<DVec3>,
    neighbours: Vec<Vec<usize>>,
}

impl StreetGraph {
    fn new<'a>(stretches: impl Iterator<Item = &'a Stretch>) -> Self {
        let mut streets = Self::default();
        let mut known = HashMap::new();
        for stretch in stretches {
            let mut last: Option<usize> = None;
            for point in points_along(ends_of(stretch), STEP_M) {
                let index = *known.entry((point.xz() / WELD_M).round().as_i64vec2()).or_insert_with(|| {
                    streets.points.push(point);
                    streets.neighbours.push(Vec::new());
                    streets.points.len() - 1
                });
                if let Some(last) = last.replace(index) {
                    streets.neighbours[last].push(index);
                    streets.neighbours[index].push(last);
                }
            }
        }
        streets
    }

    fn nearest(&self, to: DVec2) -> Option<usize> {
        let distance = |index: &usize| self.points[*index].xz().distance_squared(to);
        (0..self.points.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// Runs a breadth-first search from `home`. Returns, for each reachable node, the next node on the shortest path
    /// back to `home`.
    fn predecessors(&self, home: usize) -> Vec<Option<usize>> {
        let mut previous = vec![None; self.points.len()];
        previous[home] = Some(home);
        let mut queue = VecDeque::from([home]);
        while let Some(point) = queue.pop_front() {
            for &next in &self.neighbours[point] {
                if previous[next].is_none() {
                    previous[next] = Some(point);
                    queue.push_back(next);
                }
            }
        }
        previous
    }
}

struct Planner<'a> {
    nearby: &'a NearbyFeatures,
    centre: DVec2,
    radius_m: f64,
    streets: StreetGraph,
    buildings: Vec<&'a PlacedProp>,
    fields: Vec<&'a Stretch>,
}

/// Plans the trips of the settlement's households, nearest to its centre first. `rng` is the same for the whole world,
/// and each household derives its own RNG from it.
pub fn households(nearby: &NearbyFeatures, settlement: &Place, rng: Rng) -> Vec<Household> {
    let centre = DVec3::from(settlement.position).xz();
    let radius_m = f64::from(settlement.radius_m);
    let is_near = |line: &&Stretch| ends_of(line)[0].xz().distance(centre) < FIELDS_RADII * radius_m;
    let of_kinds =
        |kinds: &'static [StretchKind]| nearby.lines.iter().filter(|line| kinds.contains(&line.kind)).filter(is_near);
    let is_own = |building: &&PlacedProp| {
        building.model != Model::Bridge && DVec3::from(building.position).xz().distance(centre) < radius_m
    };
    let planner = Planner {
        nearby,
        centre,
        radius_m,
        streets: StreetGraph::new(of_kinds(&[StretchKind::Road, StretchKind::Lane])),
        buildings: nearby.buildings.iter().filter(is_own).collect(),
        fields: of_kinds(&[StretchKind::Field]).collect(),
    };
    let mut homes: Vec<DVec3> = planner.buildings.iter().filter_map(|building| doorstep(building)).collect();
    homes.sort_by(|a, b| a.xz().distance(centre).total_cmp(&b.xz().distance(centre)));
    let household = |home: &DVec3| planner.household(*home, &homes, rng.at(home.x as i64, home.z as i64));
    homes.iter().filter_map(household).take(MAX_HOUSEHOLDS).collect()
}

impl Planner<'_> {
    fn household(&self, home: DVec3, doors: &[DVec3], mut rng: Rng) -> Option<Household> {
        let variety = rng.0;
        let lane_offset = lifted(DVec2::new(rng.signed(0).into(), rng.signed(1).into()) * MAX_OFFSET_M, 0.0);
        let start = self.streets.nearest(home.xz())?;
        let previous = self.streets.predecessors(start);
        let mut trip = || {
            let (trip_kind, goal) = self.pick_destination(doors, &mut rng)?;
            let mut point = self.streets.nearest(goal)?;
            let mut route = vec![lifted(goal, self.streets.points[point].y)];
            while point != start {
                route.push(self.streets.points[point] + lane_offset);
                point = previous[point]?;
            }
            route.extend([self.streets.points[start] + lane_offset, home]);
            route.reverse();
            let paths = [[route[0], route[1]], [route[route.len() - 2], route[route.len() - 1]]];
            (goal != home.xz() && paths.into_iter().all(|path| self.is_clear(path)))
                .then_some(Trip { trip_kind, route })
        };
        let trips: Vec<Trip> = (0..TRIPS_PER_HOUSEHOLD).filter_map(|_| trip()).collect();
        (!trips.is_empty()).then_some(Household { variety, trips })
    }

    fn pick_destination(&self, doors: &[DVec3], rng: &mut Rng) -> Option<(TripKind, DVec2)> {
        const FIELD_M: std::ops::Range<f32> = 4.0..25.0;
        const WELL_M: std::ops::Range<f32> = 1.9..3.2;
        let well = self.buildings.iter().find(|building| building.model == Model::Well);
        match (rng.below(8), well) {
            (0..2, _) if !self.fields.is_empty() => {
                let [from, to] = ends_of(self.fields[rng.below(self.fields.len())]).map(|end| end.xz());
                Some((TripKind::Field, from + (to - from).normalize_or_zero() * f64::from(rng.within(FIELD_M))))
            }
            (2..4, Some(well)) => {
                Some((TripKind::Well, local_to_world(well, [rng.roll(-2.5, 2.5), rng.within(WELL_M)])))
            }
            (4, _) => {
                let out = self.centre + bearing(rng.roll(0.0, 360.0)).as_dvec2() * FIELDS_RADII * self.radius_m;
                Some((TripKind::Road, self.streets.points[self.streets.nearest(out)?].xz()))
            }
            _ => Some((TripKind::Visit, doors[rng.below(doors.len())].xz())),
        }
    }

    /// Whether a straight path off the street is short enough, and avoids buildings and water.
    fn is_clear(&self, ends: [DVec3; 2]) -> bool {
        let shores = self.nearby.lines.iter().filter(|line| line.kind == StretchKind::Shore);
        let is_near_path =
            |water: &&Stretch| nearest(ends_of(water), ends[0].xz()).xz().distance(ends[0].xz()) < 2.0 * MAX_PATH_M;
        let waters: Vec<&Stretch> = self.nearby.rivers.iter().chain(shores).filter(is_near_path).collect();
        let is_wet = |at: DVec2| {
            waters
                .iter()
                .any(|water| nearest(ends_of(water), at).xz().distance(at) < f64::from(water.half_width_m) + 1.0)
        };
        let is_walled = |at: DVec2| self.buildings.iter().any(|building| is_inside(building, at, CLEARANCE_M));
        ends[0].distance(ends[1]) < MAX_PATH_M
            && points_along(ends, CHECK_STEP_M).all(|point| !is_walled(point.xz()) && !is_wet(point.xz()))
    }
}
