//! Builds the roads that a sketch demands. A generated road may be left out where it would be too steep. These may not,
//! so they are tried again at ever steeper grades.

use super::routes::{MAX_SEARCHED_NODES, Router};
use super::{SiteTerrain, roads};
use crate::features::Features;
use crate::polylines::{Kind, Point};
use glam::Vec2;
use hashbrown::HashMap;
use thalweg_kernels::math::{bearing, smoothstep};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The multiples of the recipe's road grade that are tried. The last resort is only for a road that has no other way,
/// and may also be a causeway through shallow water.
const GRADE_FACTORS: [f32; 5] = [1.0, 1.5, 2.2, 3.2, LAST_RESORT];
const LAST_RESORT: f32 = 7.0;
/// A drawn road is built in sections of this many points, so that one steep place does not affect all of it.
const SECTION_POINTS: usize = 300;
/// A drawn road is smoothed through every so many of its points. Where it cannot be followed, it is routed between
/// points that are farther apart.
const SMOOTHED_POINTS: usize = 6;
const ROUTED_POINTS: usize = 75;
/// The domain warp that keeps a drawn road from running straight.
const BEND_WAVELENGTH_M: f32 = 700.0;
const BEND_REACH_M: f32 = 130.0;
/// The search for a road to a drawn settlement visits at most this many nodes.
const MAX_PERSISTENT_NODES: usize = 150_000;
/// A settlement that can reach no other gets a road of about this length, or else a straight one of `STUB_M`.
const DEAD_END_M: f32 = 600.0;
const STUB_M: f32 = 70.0;

pub(super) struct RoadBuilder<'a> {
    terrain: SiteTerrain<'a>,
    pub features: &'a mut Features,
    pub router: Router,
    grade: f32,
    rng: Rng,
    /// The nodes at which a new road may end, each with the point of a road or a settlement that it then goes on to.
    destinations: HashMap<usize, Vec2>,
}

impl<'a> RoadBuilder<'a> {
    pub fn new(terrain: SiteTerrain<'a>, features: &'a mut Features, grade: f32, rng: Rng) -> Self {
        let router = Router::new(terrain.nodes, &features.polylines, terrain.flooded, grade);
        Self { terrain, features, router, grade, rng, destinations: HashMap::new() }
    }

    /// The nearest node that a road may pass.
    fn node_near(&self, at: Vec2) -> Option<usize> {
        let nodes = self.terrain.nodes;
        let corners = nodes.bilinear(at)?.into_iter().map(|(node, _)| node).filter(|node| !nodes.is_on_boundary(*node));
        let around = corners.flat_map(|node| nodes.neighbours(node).map(|(other, _)| other));
        let cost =
            |node: &usize| nodes.position(*node).distance(at) as u32 * if self.router.is_clear(*node) { 1 } else { 3 };
        around.filter(|node| self.router.is_open(*node)).min_by_key(cost)
    }

    pub fn add_destination(&mut self, at: Vec2) {
        let Some(node) = self.node_near(at) else { return };
        let position = self.terrain.nodes.position(node);
        let known = self.destinations.entry(node).or_insert(at);
        if at.distance(position) < known.distance(position) {
            *known = at;
        }
    }

    /// Builds a road along a drawn line, whose points are at most one road step apart.
    pub fn follow(&mut self, line: &[Vec2]) {
        let mut warped = Points::new(self.features.origin, line.iter().copied());
        warped.warp(
            SimdLevel::baseline(),
            Fractal::perlin(self.rng.named("bends"), BEND_WAVELENGTH_M, 2),
            BEND_REACH_M,
        );
        let ends = [line[0], line[line.len() - 1]];
        let bent = line.iter().zip(warped.xs.iter().zip(&warped.zs)).map(|(at, (x, z))| {
            let from_end_m = at.distance(ends[0]).min(at.distance(ends[1]));
            at + (Vec2::new(*x, *z) - at) * smoothstep(0.0, BEND_WAVELENGTH_M / 2.0, from_end_m)
        });
        let line: Vec<Vec2> = bent.collect();
        for first in (0..line.len() - 1).step_by(SECTION_POINTS) {
            self.follow_section(&line[first..line.len().min(first + SECTION_POINTS + 1)]);
        }
    }

    /// Builds one section of a drawn road. If no grade serves for all of it, each half is tried by itself.
    fn follow_section(&mut self, section: &[Vec2]) {
        let every = |points: usize| {
            section[..section.len() - 1].iter().step_by(points).chain(section.last()).copied().collect::<Vec<_>>()
        };
        let waypoints: Vec<_> = every(SMOOTHED_POINTS).into_iter().map(|at| (at, 0.0)).collect();
        let direct = roads::waypoints_to_polyline(&waypoints, 1.0);
        let is_built = self.at_some_grade(|builder, grade| {
            builder.lay(&direct, grade).is_ok() || builder.route_via(&every(ROUTED_POINTS), grade)
        });
        if !is_built && section.len() > 2 * SMOOTHED_POINTS {
            self.follow_section(&section[..=section.len() / 2]);
            self.follow_section(&section[section.len() / 2..]);
        }
    }

    /// Joins a settlement to the nearest road or settlement, if it can be reached.
    pub fn join(&mut self, from: Vec2, is_required: bool) {
        let max_nodes = if is_required { MAX_PERSISTENT_NODES } else { MAX_SEARCHED_NODES };
        let attempt = |builder: &mut Self, grade: f32| {
            let destinations = std::mem::take(&mut builder.destinations);
            let is_built = builder.route_from(from, grade, max_nodes, &|node| destinations.get(&node).copied());
            builder.destinations.extend(destinations);
            is_built
        };
        match is_required {
            _ if self.destinations.is_empty() => false,
            true => self.at_some_grade(|builder, grade| !builder.is_last_resort(grade) && attempt(builder, grade)),
            false => attempt(self, self.grade),
        };
    }

    /// Builds a road that leads out of a settlement and ends.
    pub fn lead_away(&mut self, from: Vec2) {
        let nodes = self.terrain.nodes;
        let far_enough = |node: usize| Some(nodes.position(node)).filter(|at| at.distance(from) > DEAD_END_M);
        self.at_some_grade(|builder, grade| {
            let straight = |turn: u8| {
                roads::waypoints_to_polyline(
                    &[(from + bearing(45.0 * f32::from(turn)) * STUB_M, 0.0), (from, 0.0)],
                    1.0,
                )
            };
            builder.route_from(from, grade, MAX_SEARCHED_NODES, &far_enough)
                || (0..8).any(|turn| builder.lay(&straight(turn), grade).is_ok())
        });
    }

    fn is_last_resort(&self, grade: f32) -> bool {
        grade == LAST_RESORT * self.grade
    }

    fn at_some_grade(&mut self, mut attempt: impl FnMut(&mut Self, f32) -> bool) -> bool {
        GRADE_FACTORS.into_iter().any(|factor| attempt(self, factor * self.grade))
    }

    /// Routes a road from `from` to the nearest node for which `destination` gives an end point.
    fn route_from(
        &mut self,
        from: Vec2,
        grade: f32,
        max_nodes: usize,
        destination: &dyn Fn(usize) -> Option<Vec2>,
    ) -> bool {
        let nodes = self.terrain.nodes;
        self.lay_route(from, grade, |builder| {
            let start = builder.node_near(from)?;
            let path = builder.router.route_to(nodes, start, grade, max_nodes, |node| destination(node).is_some())?;
            Some((destination(*path.last()?)?, path))
        })
    }

    /// Routes a road that passes near each of `waypoints`.
    fn route_via(&mut self, waypoints: &[Vec2], grade: f32) -> bool {
        let nodes = self.terrain.nodes;
        self.lay_route(waypoints[0], grade, |builder| {
            let stops: Vec<usize> = waypoints.iter().filter_map(|at| builder.node_near(*at)).collect();
            let mut path = vec![*stops.first()?];
            for leg in stops.windows(2) {
                for node in builder.router.route_to(nodes, leg[0], grade, MAX_SEARCHED_NODES, |node| node == leg[1])? {
                    path.truncate(path.iter().position(|earlier| *earlier == node).unwrap_or(path.len()));
                    path.push(node);
                }
            }
            Some((*waypoints.last()?, path))
        })
    }

    /// Builds a road from `from` along the nodes that `route` finds, to the end point that it gives. Where that fails,
    /// it routes again around the place.
    fn lay_route(&mut self, from: Vec2, grade: f32, route: impl Fn(&mut Self) -> Option<(Vec2, Vec<usize>)>) -> bool {
        let SiteTerrain { nodes, height_at, .. } = self.terrain;
        let mut avoided = Vec::new();
        let mut is_built = false;
        while !is_built && avoided.len() < roads::MAX_ATTEMPTS {
            let Some((to, path)) = route(self) else { break };
            let is_apart = |at: &Vec2| at.distance(from).min(at.distance(to)) > 0.6 * nodes.spacing_m;
            let between = path.iter().map(|node| nodes.position(*node)).filter(is_apart);
            let waypoints: Vec<_> =
                [from].into_iter().chain(between).chain([to]).map(|at| (at, height_at(at))).collect();
            match self.lay(&roads::waypoints_to_polyline(&waypoints, grade), grade) {
                Ok(()) => is_built = true,
                Err(failed_at) => avoided.push(self.router.avoid(nodes, &path, failed_at)),
            }
        }
        avoided.into_iter().flatten().for_each(|closed| self.router.reopen(closed));
        is_built
    }

    /// Builds the parts of `line` that do not run on an existing road, and joins them to those roads. The error is a
    /// position where that is impossible, and then nothing is built.
    fn lay(&mut self, line: &[Vec2], grade: f32) -> Result<(), Vec2> {
        let polylines = &self.features.polylines;
        let junctions: Vec<Option<Point>> =
            line.iter().map(|at| roads::junction(polylines, *at, roads::JOIN_M)).collect();
        let on_ground = |at: &Vec2| {
            let level_m = (self.terrain.height_at)(*at);
            let is_dry = level_m >= 0.0 && polylines.lake_at(*at).is_none();
            let point = Point::new(*at, level_m, roads::HALF_WIDTH_M, roads::VERGE_M);
            if is_dry || self.is_last_resort(grade) { Ok(point) } else { Err(*at) }
        };
        let mut built = Vec::new();
        let mut first = 0;
        for run in junctions.chunk_by(|a, b| a.is_none() && b.is_none()) {
            let range = first..first + run.len();
            first = range.end;
            let mut ends = [range.start.checked_sub(1), Some(range.end)].map(|index| *junctions.get(index?)?);
            if run[0].is_some() {
                continue;
            }
            let own = line[range].iter().map(on_ground).collect::<Result<Vec<Point>, Vec2>>()?;
            let mut road: Vec<Point> = ends[0].into_iter().chain(own).chain(ends[1]).collect();
            // Levels are fitted backwards from the last point, so a junction goes there.
            if ends[1].is_none() {
                road.reverse();
                ends.reverse();
            }
            let last = road.len() - 1;
            if ends[1].is_none() {
                road[last].level_m = road[last].level_m.max(roads::dry_level_m(polylines, road[last].at));
            }
            roads::assign_levels(polylines, &mut road, grade)?;
            if let Some(start) = ends[0] {
                road = roads::pin_first_point(road, start.level_m, grade)?;
            }
            roads::check_crowding(&road, grade)?;
            built.extend(Some(road).filter(|road| road.len() > 1));
        }
        for road in built {
            roads::add_bridges(self.features, &road);
            self.features.polylines.add(Kind::Road, 0, &road);
            road.iter().step_by(SMOOTHED_POINTS).for_each(|point| self.add_destination(point.at));
        }
        Ok(())
    }
}
