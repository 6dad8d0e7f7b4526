//! Channels that carry rivers on from their mouths to open water.
//!
//! A river's line ends where its landform first lies under the sea. But the stages raise a valley floor around every river that
//! still stands above the sea, which builds a small delta out past the end of a steep one. And a landform's first water may be
//! a lagoon. An outfall is cut through either after stitching, so no ground changes beyond its banks.
//!
//! Some rivers end in an inland basin that lies below sea level. Their outfalls lead only to its deepest water, and end in a
//! pool there, since the stages may fill a small basin.

use crate::polylines::{Kind, Point, PolylineIndex};
use glam::{IVec2, Vec2};
use hashbrown::HashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use thalweg_kernels::math::{Ramp, cut_corners, lerp};

/// The side of a cell of the search.
pub const CELL_M: f32 = 48.0;
/// Water that reaches this many cells from the mouth is the sea.
const OPEN_CELLS: f32 = 16.0;
/// Detail and erosion raise no bar from a floor that lies this deep.
const SURELY_WET_M: f32 = -1.8;
/// Nor, nearly always, from one that lies this deep.
const LIKELY_WET_M: f32 = -0.7;
/// No ground changes farther than this from the mouth, unless dry land lies beyond. Then the channel may be twice as long.
const USUAL_REACH_M: f32 = 300.0;
const LONGEST_REACH_M: f32 = 600.0;
/// The cut fades out within this of the water's edge.
const BANK_M: f32 = 10.0;
/// What each metre of ground over the sure depth adds to the cost of a step, in steps.
const DIGGING_COST: f32 = 3.0;
/// No channel is cut through ground that is higher than this.
const HIGHEST_CUT_M: f32 = 8.0;
/// The radius of the pool in which a river into an inland basin ends.
const POOL_M: f32 = 40.0;
/// A channel keeps this far from roads and houses.
const CLEARANCE_M: f32 = 30.0;

// What the stages do to the ground beside a river, on their coarsest level.
/// By the distance from the river's level ground: how far the floor is drawn up, and to how high above the water.
const DELTA: Ramp = Ramp(250.0, 70.0);
const FLOOR_M: f32 = 1.0;
/// By the level of the river nearby. One that has come down to the sea raises nothing.
const ABOVE_SEA_M: Ramp = Ramp(0.0, 0.03);

/// A channel widens to this many times its river's width, or by this much at most.
const FLARE: f32 = 1.8;
const MOST_FLARE_M: f32 = 8.0;
/// It swings by this share of a cell, first to one side and then to the other.
const SWING: f32 = 0.22;
const SMOOTHING_ROUNDS: usize = 2;

/// Adds one for each river to the sea that may need it, among `polylines` and among `others`. `height_at` is the landform's own
/// ground.
pub fn add(polylines: &mut PolylineIndex, others: &[&[Point]], height_at: &dyn Fn(Vec2) -> f32) {
    let own = polylines.lines().filter(|(line, _)| line.kind() == Kind::RiverToSea).map(|(_, river)| river);
    let rivers = own.chain(others.iter().copied());
    let outfalls: Vec<Vec<Point>> =
        rivers.filter_map(|river| Coast::new(polylines, river, height_at)?.outfall()).collect();
    for points in outfalls {
        polylines.add(Kind::Outfall, 0, &points);
    }
}

fn cell_distance_m(cell: IVec2) -> f32 {
    cell.as_vec2().length() * CELL_M
}

struct Reached {
    cost: f32,
    from: IVec2,
    ground_m: f32,
}

/// The result of a search from a mouth, which is the cell at 0,0.
struct Search {
    reached: HashMap<IVec2, Reached>,
    open_sea: Option<IVec2>,
}

impl Search {
    /// The cells from the mouth to `end`, each with the height of its ground.
    fn path_to(&self, end: IVec2) -> Vec<(IVec2, f32)> {
        let back = std::iter::successors(Some(end), |cell| (*cell != IVec2::ZERO).then(|| self.reached[cell].from));
        let mut path: Vec<(IVec2, f32)> = back.map(|cell| (cell, self.reached[&cell].ground_m)).collect();
        path.reverse();
        path
    }

    /// Ties go by position, since the order of a hash map differs from run to run.
    fn deepest_within(&self, reach_m: f32) -> Option<IVec2> {
        let near = self.reached.iter().filter(|(cell, _)| **cell != IVec2::ZERO && cell_distance_m(**cell) <= reach_m);
        let deepest = near.min_by(|(one, a), (other, b)| {
            a.ground_m.total_cmp(&b.ground_m).then(one.to_array().cmp(&other.to_array()))
        });
        deepest.map(|(cell, _)| *cell)
    }
}

/// The ground around one mouth, on a grid whose x runs the way that the river does.
struct Coast<'a> {
    polylines: &'a PolylineIndex,
    height_at: &'a dyn Fn(Vec2) -> f32,
    mouth: Point,
    way: Vec2,
    /// Points of the rivers around, about a cell apart.
    rivers: Vec<Point>,
    has_buildings: bool,
}

impl<'a> Coast<'a> {
    fn new(polylines: &'a PolylineIndex, river: &[Point], height_at: &'a dyn Fn(Vec2) -> f32) -> Option<Self> {
        let mouth = *river.last()?;
        let way = (mouth.at - river[river.len().saturating_sub(3)].at).try_normalize()?;
        let reach = Vec2::splat(LONGEST_REACH_M);
        let mut rivers: Vec<Point> = vec![mouth];
        let mut has_buildings = false;
        for segment in polylines.within(mouth.at - reach, mouth.at + reach, |_| true) {
            has_buildings |= !segment.kind.is_water();
            if segment.kind.is_river() && segment.from.at.distance(rivers[rivers.len() - 1].at) > 0.5 * CELL_M {
                rivers.push(segment.from);
            }
        }
        Some(Self { polylines, height_at, mouth, way, rivers, has_buildings })
    }

    fn position(&self, cell: IVec2) -> Vec2 {
        self.mouth.at + self.way.rotate(cell.as_vec2()) * CELL_M
    }

    /// The landform's ground, with as much of a delta as the stages may build on it.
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

    /// Looks for the way from the mouth to the open sea that needs the least digging, by A*.
    fn search(&self) -> Search {
        let start = IVec2::ZERO;
        let mut reached: HashMap<IVec2, Reached> =
            HashMap::from([(start, Reached { cost: 0.0, from: start, ground_m: self.ground_m(self.mouth.at) })]);
        // Costs are not negative, so their bits sort as they do. Counting what remains twice makes the search run straight
        // out once it is in deep water.
        let rank = |cost: f32, cell: IVec2| (cost + 2.0 * (OPEN_CELLS - cell.as_vec2().length()).max(0.0)).to_bits();
        let mut open = BinaryHeap::from([Reverse((rank(0.0, start), start.to_array()))]);
        let mut is_done = hashbrown::HashSet::new();
        while let Some(Reverse((_, cell))) = open.pop() {
            let cell = IVec2::from(cell);
            let Reached { cost, ground_m, .. } = reached[&cell];
            if !is_done.insert(cell) {
                continue;
            }
            if cell.as_vec2().length() >= OPEN_CELLS {
                if ground_m >= 0.0 {
                    continue;
                }
                return Search { reached, open_sea: Some(cell) };
            }
            let steps = (0..9).map(|index| IVec2::new(index % 3, index / 3) - 1);
            // It sets out the way that the river ran.
            for step in steps.filter(|step| *step != IVec2::ZERO && (cell != start || step.x > 0)) {
                let next = cell + step;
                let known = reached.get(&next).map(|known| (known.cost, known.ground_m));
                let is_barred = |at: Vec2| (self.height_at)(at) > HIGHEST_CUT_M || self.is_built_on(at);
                if is_done.contains(&next) || (known.is_none() && is_barred(self.position(next))) {
                    continue;
                }
                let ground_m = known.map_or_else(|| self.ground_m(self.position(next)), |(_, ground_m)| ground_m);
                let cost = cost + step.as_vec2().length() * (1.0 + DIGGING_COST * (ground_m - SURELY_WET_M).max(0.0));
                if known.is_none_or(|(known, _)| cost < known) {
                    reached.insert(next, Reached { cost, from: cell, ground_m });
                    open.push(Reverse((rank(cost, next), next.to_array())));
                }
            }
        }
        Search { reached, open_sea: None }
    }

    /// `None` if the river runs into deep water as it is.
    fn outfall(&self) -> Option<Vec<Point>> {
        let search = self.search();
        let is_far_land =
            |(cell, ground_m): &(IVec2, f32)| *ground_m > 0.0 && cell_distance_m(*cell) >= LONGEST_REACH_M;
        match search.open_sea.map(|cell| search.path_to(cell)).filter(|path| !path.iter().any(is_far_land)) {
            Some(path) => self.to_open_sea(&path),
            None => Some(self.to_pool(&search)),
        }
    }

    fn to_open_sea(&self, path: &[(IVec2, f32)]) -> Option<Vec<Point>> {
        let own_m = self.mouth.half_width_m;
        let widest_m = (FLARE * own_m).min(own_m + MOST_FLARE_M);
        let distance_m = |index: usize| cell_distance_m(path[index].0);
        let last_above = |height_m: f32| path.iter().rposition(|(_, ground_m)| *ground_m > height_m);
        let last_land = last_above(LIKELY_WET_M).filter(|land| distance_m(*land) < LONGEST_REACH_M);
        let usual_m = USUAL_REACH_M - widest_m - BANK_M;
        let reach_m = last_land.map_or(usual_m, |land| usual_m.max(distance_m((land + 1).min(path.len() - 1))));
        let within = (0..path.len()).take_while(|index| distance_m(*index) <= reach_m).count();
        let shoal = path[..within].iter().rposition(|(_, ground_m)| *ground_m > SURELY_WET_M)?;
        let last = (shoal + 2).min(path.len() - 1);
        Some(self.channel(&path[..=last], reach_m, |along| lerp(own_m, widest_m, along)))
    }

    fn to_pool(&self, search: &Search) -> Vec<Point> {
        let own_m = self.mouth.half_width_m;
        let pool_m = POOL_M.max(own_m);
        let reach_m = USUAL_REACH_M - pool_m - BANK_M;
        match search.deepest_within(reach_m) {
            Some(cell) => {
                self.channel(&search.path_to(cell), reach_m, |along| lerp(own_m, pool_m, along * along * along))
            }
            None => {
                let pool = Point { half_width_m: pool_m, plain_m: 0.0, ..self.mouth };
                vec![pool, Point { at: pool.at + self.way, ..pool }]
            }
        }
    }

    /// A smooth line along `path`, kept within `reach_m` of the mouth. `half_width_m` goes by the share of the way.
    fn channel(&self, path: &[(IVec2, f32)], reach_m: f32, half_width_m: impl Fn(f32) -> f32) -> Vec<Point> {
        let mouth = self.mouth;
        let last = path.len() - 1;
        let point = |index: usize| {
            let side = [0.0, 0.0, 1.0, 0.0, -1.0][if index < 2 { index } else { 1 + (index - 1) % 4 }];
            let ahead = (path[index].0 - path[index.saturating_sub(1)].0).as_vec2().normalize_or_zero();
            let offset = self.way.rotate(path[index].0.as_vec2() + ahead.perp() * SWING * side) * CELL_M;
            let half_width_m = half_width_m(index as f32 / last as f32);
            Point { at: mouth.at + offset.clamp_length_max(reach_m), level_m: 0.0, half_width_m, plain_m: 0.0 }
        };
        let mut points: Vec<Point> = (0..=last).map(point).collect();
        points.dedup_by(|one, other| one.at.distance(other.at) < 1.0);
        (0..SMOOTHING_ROUNDS).fold(points, |points, _| cut_corners(&points, false, Point::mix))
    }
}
