//! The ways that one settlement's people take: from each door along the lanes to a field, the well, a neighbour or out
//! on the road. A way that would cross a wall, or water without a bridge, is left out.

use crate::environment::vicinity::{Survey, ends_of};
use crate::geometry::compass::bearing;
use crate::geometry::lines::{lifted, nearest, points_along};
use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};
use std::collections::{HashMap, VecDeque};
use thalweg_cli::Rng;
use thalweg_engine::{Model, Place, PlacedProp, Stretch, StretchKind};

/// Streets are cut into steps no longer than this, and those that end in the same square this wide are joined.
const STEP_M: f64 = 3.0;
const JOINT_M: f64 = 0.5;
/// Beyond the settlement's radius: its fields, and the part of the roads that its people walk.
const FIELDS_RADII: f64 = 2.0;
/// The first and last step, from a wall or a well's rim.
const DOORSTEP_M: f32 = 0.6;
const CLEARANCE_M: f32 = 0.4;
/// Each keeps to a side of the street, by up to this.
const ASIDE_M: f64 = 0.75;
/// A path from the street is no longer than this, and is checked at this step.
const LONGEST_PATH_M: f64 = 70.0;
const CHECK_M: f64 = 0.5;
const MOST_HOUSEHOLDS: usize = 36;
const OUTINGS: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Errand {
    Field,
    Well,
    Visit,
    Road,
}

pub struct Outing {
    pub errand: Errand,
    /// From the doorstep. Heights are the street's, by which a bridge is told from the bed under it.
    pub way: Vec<DVec3>,
}

pub struct Household {
    pub variety: u64,
    /// At least one.
    pub outings: Vec<Outing>,
}

/// A place in a building's own frame: along its length, and towards its door's side.
pub fn beside(building: &PlacedProp, [along_m, out_m]: [f32; 2]) -> DVec2 {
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
    Some(lifted(beside(building, [along_m, out_m + DOORSTEP_M]), building.position[1]))
}

#[derive(Default)]
struct Streets {
    points: Vec<DVec3>,
    neighbours: Vec<Vec<usize>>,
}

impl Streets {
    fn new<'a>(stretches: impl Iterator<Item = &'a Stretch>) -> Self {
        let mut streets = Self::default();
        let mut known = HashMap::new();
        for stretch in stretches {
            let mut last: Option<usize> = None;
            for point in points_along(ends_of(stretch), STEP_M) {
                let index = *known.entry((point.xz() / JOINT_M).round().as_i64vec2()).or_insert_with(|| {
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

    /// For each point that can be reached, the next on the shortest way back to `home`.
    fn ways_back(&self, home: usize) -> Vec<Option<usize>> {
        let mut back = vec![None; self.points.len()];
        back[home] = Some(home);
        let mut queue = VecDeque::from([home]);
        while let Some(point) = queue.pop_front() {
            for &next in &self.neighbours[point] {
                if back[next].is_none() {
                    back[next] = Some(point);
                    queue.push_back(next);
                }
            }
        }
        back
    }
}

struct Planner<'a> {
    survey: &'a Survey,
    centre: DVec2,
    radius_m: f64,
    streets: Streets,
    buildings: Vec<&'a PlacedProp>,
    fields: Vec<&'a Stretch>,
}

/// `rng` are the world's.
pub fn households(survey: &Survey, settlement: &Place, rng: Rng) -> Vec<Household> {
    let centre = DVec3::from(settlement.position).xz();
    let radius_m = f64::from(settlement.radius_m);
    let is_near = |line: &&Stretch| ends_of(line)[0].xz().distance(centre) < FIELDS_RADII * radius_m;
    let of_kinds =
        |kinds: &'static [StretchKind]| survey.lines.iter().filter(|line| kinds.contains(&line.kind)).filter(is_near);
    let is_own = |building: &&PlacedProp| {
        building.model != Model::Bridge && DVec3::from(building.position).xz().distance(centre) < radius_m
    };
    let planner = Planner {
        survey,
        centre,
        radius_m,
        streets: Streets::new(of_kinds(&[StretchKind::Road, StretchKind::Lane])),
        buildings: survey.buildings.iter().filter(is_own).collect(),
        fields: of_kinds(&[StretchKind::Field]).collect(),
    };
    let mut homes: Vec<DVec3> = planner.buildings.iter().filter_map(|building| doorstep(building)).collect();
    homes.sort_by(|a, b| a.xz().distance(centre).total_cmp(&b.xz().distance(centre)));
    let household = |home: &DVec3| planner.household(*home, &homes, rng.at(home.x as i64, home.z as i64));
    homes.iter().filter_map(household).take(MOST_HOUSEHOLDS).collect()
}

impl Planner<'_> {
    fn household(&self, home: DVec3, doors: &[DVec3], mut rng: Rng) -> Option<Household> {
        let variety = rng.0;
        let aside = lifted(DVec2::new(rng.signed(0).into(), rng.signed(1).into()) * ASIDE_M, 0.0);
        let start = self.streets.nearest(home.xz())?;
        let back = self.streets.ways_back(start);
        let mut outing = || {
            let (errand, goal) = self.pick_errand(doors, &mut rng)?;
            let mut point = self.streets.nearest(goal)?;
            let mut way = vec![lifted(goal, self.streets.points[point].y)];
            while point != start {
                way.push(self.streets.points[point] + aside);
                point = back[point]?;
            }
            way.extend([self.streets.points[start] + aside, home]);
            way.reverse();
            let paths = [[way[0], way[1]], [way[way.len() - 2], way[way.len() - 1]]];
            (goal != home.xz() && paths.into_iter().all(|path| self.is_open(path))).then_some(Outing { errand, way })
        };
        let outings: Vec<Outing> = (0..OUTINGS).filter_map(|_| outing()).collect();
        (!outings.is_empty()).then_some(Household { variety, outings })
    }

    fn pick_errand(&self, doors: &[DVec3], rng: &mut Rng) -> Option<(Errand, DVec2)> {
        const FIELD_M: std::ops::Range<f32> = 4.0..25.0;
        const WELL_M: std::ops::Range<f32> = 1.9..3.2;
        let well = self.buildings.iter().find(|building| building.model == Model::Well);
        match (rng.below(8), well) {
            (0..2, _) if !self.fields.is_empty() => {
                let [from, to] = ends_of(self.fields[rng.below(self.fields.len())]).map(|end| end.xz());
                Some((Errand::Field, from + (to - from).normalize_or_zero() * f64::from(rng.within(FIELD_M))))
            }
            (2..4, Some(well)) => Some((Errand::Well, beside(well, [rng.roll(-2.5, 2.5), rng.within(WELL_M)]))),
            (4, _) => {
                let out = self.centre + bearing(rng.roll(0.0, 360.0)).as_dvec2() * FIELDS_RADII * self.radius_m;
                Some((Errand::Road, self.streets.points[self.streets.nearest(out)?].xz()))
            }
            _ => Some((Errand::Visit, doors[rng.below(doors.len())].xz())),
        }
    }

    /// For a path that leaves the street.
    fn is_open(&self, ends: [DVec3; 2]) -> bool {
        let shores = self.survey.lines.iter().filter(|line| line.kind == StretchKind::Shore);
        let is_by =
            |water: &&Stretch| nearest(ends_of(water), ends[0].xz()).xz().distance(ends[0].xz()) < 2.0 * LONGEST_PATH_M;
        let waters: Vec<&Stretch> = self.survey.rivers.iter().chain(shores).filter(is_by).collect();
        let is_wet = |at: DVec2| {
            waters
                .iter()
                .any(|water| nearest(ends_of(water), at).xz().distance(at) < f64::from(water.half_width_m) + 1.0)
        };
        let is_walled = |at: DVec2| self.buildings.iter().any(|building| is_inside(building, at, CLEARANCE_M));
        ends[0].distance(ends[1]) < LONGEST_PATH_M
            && points_along(ends, CHECK_M).all(|point| !is_walled(point.xz()) && !is_wet(point.xz()))
    }
}
