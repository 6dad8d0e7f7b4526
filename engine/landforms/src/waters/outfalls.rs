//! Adds outfalls: channels that extend rivers from their mouths to open water.
//!
//! A river's polyline ends where its landform first lies below sea level. But the stages raise a valley floor around
//! every river that is still above sea level, which builds a small delta beyond the end of a steep river. The first
//! water of the landform may also be a lagoon. An outfall is carved through either obstacle after stitching, so no
//! ground changes beyond its banks.
//!
//! Some rivers end in an inland basin that lies below sea level. Their outfalls lead only to its deepest water, and end in a
//! pool there, since the stages may fill a small basin.

use crate::polylines::{Kind, Point, PolylineIndex};
use glam::{IVec2, Vec2};
use hashbrown::HashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use thalweg_kernels::math::{Ramp, cut_corners, lerp};

/// The side of one cell of the grid on which an outfall's path is searched.
pub const CELL_M: f32 = 48.0;
/// Water at this many cells from the mouth counts as open sea.
const OPEN_SEA_CELLS: f32 = 16.0;
/// Detail and erosion never raise a sea floor of this depth above the water.
const SURELY_WET_M: f32 = -1.8;
/// Detail and erosion almost never raise a sea floor of this depth above the water.
const LIKELY_WET_M: f32 = -0.7;
/// No ground changes farther than this from the mouth, unless dry land lies beyond. In that case the channel may extend
/// through land up to [`MAX_LENGTH_M`] away.
const USUAL_LENGTH_M: f32 = 300.0;
const MAX_LENGTH_M: f32 = 600.0;
/// The carving fades out within this distance of the water's edge.
const BANK_M: f32 = 10.0;
/// The cost that each metre of ground above [`SURELY_WET_M`] adds to a step, as a multiple of the step's base cost.
const DIGGING_COST: f32 = 3.0;
/// No channel is cut through ground that is higher than this.
const MAX_CUT_HEIGHT_M: f32 = 8.0;
/// The radius of the pool in which a river into an inland basin ends.
const POOL_M: f32 = 40.0;
/// A channel keeps this far from roads and houses.
const CLEARANCE_M: f32 = 30.0;

// These constants model how the stages raise the ground beside a river on their coarsest LOD level.
/// How strongly the ground is raised, as a function of the distance from the river's flood plain.
const DELTA: Ramp = Ramp(250.0, 70.0);
/// The height above the water level to which the ground is raised.
const FLOOR_M: f32 = 1.0;
/// How strongly the ground is raised, as a function of the nearby river's water level. A river at sea level raises
/// nothing.
const ABOVE_SEA_M: Ramp = Ramp(0.0, 0.03);

/// A channel widens to this multiple of its river's width, but its half width grows by no more than [`MAX_FLARE_M`].
const FLARE: f32 = 1.8;
const MAX_FLARE_M: f32 = 8.0;
/// A channel zigzags by this fraction of a cell, alternately to each side.
const ZIGZAG: f32 = 0.22;
const SMOOTHING_ITERATIONS: usize = 2;

/// Adds an outfall to `polylines` for each river that ends in the sea and may need one. The rivers come from
/// `polylines` and from `others`. `height_at` gives the landform's heights, before the stages change them.
pub fn add(polylines: &mut PolylineIndex, others: &[&[Point]], height_at: &dyn Fn(Vec2) -> f32) {
    let own = polylines.lines().filter(|(line, _)| line.kind() == Kind::RiverToSea).map(|(_, river)| river);
    let rivers = own.chain(others.iter().copied());
    let outfalls: Vec<Vec<Point>> =
        rivers.filter_map(|river| OutfallSearch::new(polylines, river, height_at)?.outfall()).collect();
    for points in outfalls {
        polylines.add(Kind::Outfall, 0, &points);
    }
}

fn cell_distance_m(cell: IVec2) -> f32 {
    cell.as_vec2().length() * CELL_M
}

struct SearchNode {
    cost: f32,
    from: IVec2,
    ground_m: f32,
}

/// The result of a search from a mouth, which is the cell at 0,0.
struct SearchResult {
    reached: HashMap<IVec2, SearchNode>,
    open_sea: Option<IVec2>,
}

impl SearchResult {
    /// The cells from the mouth to `end`, each with the height of its ground.
    fn path_to(&self, end: IVec2) -> Vec<(IVec2, f32)> {
        let back = std::iter::successors(Some(end), |cell| (*cell != IVec2::ZERO).then(|| self.reached[cell].from));
        let mut path: Vec<(IVec2, f32)> = back.map(|cell| (cell, self.reached[&cell].ground_m)).collect();
        path.reverse();
        path
    }

    /// Ties go by position, since the order of a hash map differs from run to run.
    fn deepest_within(&self, max_distance_m: f32) -> Option<IVec2> {
        let near =
            self.reached.iter().filter(|(cell, _)| **cell != IVec2::ZERO && cell_distance_m(**cell) <= max_distance_m);
        let deepest = near.min_by(|(one, a), (other, b)| {
            a.ground_m.total_cmp(&b.ground_m).then(one.to_array().cmp(&other.to_array()))
        });
        deepest.map(|(cell, _)| *cell)
    }
}

/// The search for one river's outfall. It uses a grid that is centred on the mouth, with x along the river's direction.
struct OutfallSearch<'a> {
    polylines: &'a PolylineIndex,
    height_at: &'a dyn Fn(Vec2) -> f32,
    mouth: Point,
    direction: Vec2,
    /// Points of the nearby rivers, about one cell apart.
    rivers: Vec<Point>,
    has_buildings: bool,
}

impl<'a> OutfallSearch<'a> {
    fn new(polylines: &'a PolylineIndex, river: &[Point], height_at: &'a dyn Fn(Vec2) -> f32) -> Option<Self> {
        let mouth = *river.last()?;
        let direction = (mouth.at - river[river.len().saturating_sub(3)].at).try_normalize()?;
        let search_radius = Vec2::splat(MAX_LENGTH_M);
        let mut rivers: Vec<Point> = vec![mouth];
        let mut has_buildings = false;
        for segment in polylines.within(mouth.at - search_radius, mouth.at + search_radius, |_| true) {
            has_buildings |= !segment.kind.is_water();
            if segment.kind.is_river() && segment.from.at.distance(rivers[rivers.len() - 1].at) > 0.5 * CELL_M {
                rivers.push(segment.from);
            }
        }
        Some(Self { polylines, height_at, mouth, direction, rivers, has_buildings })
    }

    fn position(&self, cell: IVec2) -> Vec2 {
        self.mouth.at + self.direction.rotate(cell.as_vec2()) * CELL_M
    }

    /// Estimates the ground's height at `at`: the landform's height, plus the largest delta that the stages may build
    /// there.
    fn ground_m(&self, at: Vec2) -> f32 {
        let mut nearest_m = f32::MAX;
        let [mut levels, mut weights] = [0.0; 2];
        for point in &self.rivers {
            let edge_m = point.at.distance(at) - point.half_width_m;
            let beyond_m = edge_m - point.plain_m;
            if beyond_m < DELTA.0 {
                let squared = edge_m.max(0.5 * CELL_M) * edge_m.max(0.5 * CELL_M);
                nearest_m = nearest_m.min(beyond_m);
                levels += point.level_m / (squared * squared);
                weights += 1.0 / (squared * squared);
            }
        }
        let height_m = (self.height_at)(at);
        if weights == 0.0 {
            return height_m;
        }
        let level_m = levels / weights;
        lerp(height_m, height_m.max(level_m + FLOOR_M), DELTA.at(nearest_m) * ABOVE_SEA_M.at(level_m))
    }

    fn is_built_on(&self, at: Vec2) -> bool {
        self.has_buildings
            && self.polylines.nearest(at, CLEARANCE_M + self.mouth.half_width_m, |kind| !kind.is_water()).is_some()
    }

    /// Searches by A* for the path from the mouth to the open sea that needs the least digging.
    fn search(&self) -> SearchResult {
        let start = IVec2::ZERO;
        let mut reached: HashMap<IVec2, SearchNode> =
            HashMap::from([(start, SearchNode { cost: 0.0, from: start, ground_m: self.ground_m(self.mouth.at) })]);
        // Costs are not negative, so their bit patterns sort in the same order. The heuristic has a weight of 2, which
        // makes the search run straight out once it is in deep water.
        let priority =
            |cost: f32, cell: IVec2| (cost + 2.0 * (OPEN_SEA_CELLS - cell.as_vec2().length()).max(0.0)).to_bits();
        let mut open = BinaryHeap::from([Reverse((priority(0.0, start), start.to_array()))]);
        let mut is_done = hashbrown::HashSet::new();
        while let Some(Reverse((_, cell))) = open.pop() {
            let cell = IVec2::from(cell);
            let SearchNode { cost, ground_m, .. } = reached[&cell];
            if !is_done.insert(cell) {
                continue;
            }
            if cell.as_vec2().length() >= OPEN_SEA_CELLS {
                if ground_m >= 0.0 {
                    continue;
                }
                return SearchResult { reached, open_sea: Some(cell) };
            }
            let steps = (0..9).map(|index| IVec2::new(index % 3, index / 3) - 1);
            // The first step must continue in the river's direction.
            for step in steps.filter(|step| *step != IVec2::ZERO && (cell != start || step.x > 0)) {
                let next = cell + step;
                let known = reached.get(&next).map(|known| (known.cost, known.ground_m));
                let is_barred = |at: Vec2| (self.height_at)(at) > MAX_CUT_HEIGHT_M || self.is_built_on(at);
                if is_done.contains(&next) || (known.is_none() && is_barred(self.position(next))) {
                    continue;
                }
                let ground_m = known.map_or_else(|| self.ground_m(self.position(next)), |(_, ground_m)| ground_m);
                let cost = cost + step.as_vec2().length() * (1.0 + DIGGING_COST * (ground_m - SURELY_WET_M).max(0.0));
                if known.is_none_or(|(known, _)| cost < known) {
                    reached.insert(next, SearchNode { cost, from: cell, ground_m });
                    open.push(Reverse((priority(cost, next), next.to_array())));
                }
            }
        }
        SearchResult { reached, open_sea: None }
    }

    /// Returns the outfall's polyline, or `None` if the river already ends in deep water.
    fn outfall(&self) -> Option<Vec<Point>> {
        let search = self.search();
        let is_far_land = |(cell, ground_m): &(IVec2, f32)| *ground_m > 0.0 && cell_distance_m(*cell) >= MAX_LENGTH_M;
        match search.open_sea.map(|cell| search.path_to(cell)).filter(|path| !path.iter().any(is_far_land)) {
            Some(path) => self.to_open_sea(&path),
            None => Some(self.to_pool(&search)),
        }
    }

    fn to_open_sea(&self, path: &[(IVec2, f32)]) -> Option<Vec<Point>> {
        let river_half_width_m = self.mouth.half_width_m;
        let max_half_width_m = (FLARE * river_half_width_m).min(river_half_width_m + MAX_FLARE_M);
        let distance_m = |index: usize| cell_distance_m(path[index].0);
        let last_above = |height_m: f32| path.iter().rposition(|(_, ground_m)| *ground_m > height_m);
        let last_land = last_above(LIKELY_WET_M).filter(|land| distance_m(*land) < MAX_LENGTH_M);
        let usual_m = USUAL_LENGTH_M - max_half_width_m - BANK_M;
        let max_distance_m = last_land.map_or(usual_m, |land| usual_m.max(distance_m((land + 1).min(path.len() - 1))));
        let within = (0..path.len()).take_while(|index| distance_m(*index) <= max_distance_m).count();
        let shoal = path[..within].iter().rposition(|(_, ground_m)| *ground_m > SURELY_WET_M)?;
        let last = (shoal + 2).min(path.len() - 1);
        Some(self.channel(&path[..=last], max_distance_m, |along| lerp(river_half_width_m, max_half_width_m, along)))
    }

    fn to_pool(&self, search: &SearchResult) -> Vec<Point> {
        let river_half_width_m = self.mouth.half_width_m;
        let pool_m = POOL_M.max(river_half_width_m);
        let max_distance_m = USUAL_LENGTH_M - pool_m - BANK_M;
        match search.deepest_within(max_distance_m) {
            Some(cell) => self.channel(&search.path_to(cell), max_distance_m, |along| {
                lerp(river_half_width_m, pool_m, along * along * along)
            }),
            None => {
                let pool = Point { half_width_m: pool_m, plain_m: 0.0, ..self.mouth };
                vec![pool, Point { at: pool.at + self.direction, ..pool }]
            }
        }
    }

    /// A smooth line along `path`, kept within `max_distance_m` of the mouth. `half_width_m` takes the fraction
    /// of the path that lies behind a point.
    fn channel(&self, path: &[(IVec2, f32)], max_distance_m: f32, half_width_m: impl Fn(f32) -> f32) -> Vec<Point> {
        let mouth = self.mouth;
        let last = path.len() - 1;
        let point = |index: usize| {
            let side = [0.0, 0.0, 1.0, 0.0, -1.0][if index < 2 { index } else { 1 + (index - 1) % 4 }];
            let ahead = (path[index].0 - path[index.saturating_sub(1)].0).as_vec2().normalize_or_zero();
            let offset = self.direction.rotate(path[index].0.as_vec2() + ahead.perp() * ZIGZAG * side) * CELL_M;
            let half_width_m = half_width_m(index as f32 / last as f32);
            Point::new(mouth.at + offset.clamp_length_max(max_distance_m), 0.0, half_width_m, 0.0)
        };
        let mut points: Vec<Point> = (0..=last).map(point).collect();
        points.dedup_by(|one, other| one.at.distance(other.at) < 1.0);
        (0..SMOOTHING_ITERATIONS).fold(points, |points, _| cut_corners(&points, false, Point::mix))
    }
}
