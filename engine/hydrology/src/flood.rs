//! Floods the ground from one cell, always on into the lowest cell that has been reached, until the flood meets water
//! that flows away.
//!
//! This is Priority-Flood (Barnes, Lehman and Mulla, 2014), started at a source and not at the outlets. It runs down a
//! slope, fills each hollow on the way, and leaves the hollow at the lowest point of its rim.

use crate::descent::Descent;
use crate::network::Body;
use crate::waters::Waters;
use glam::{DVec2, IVec2};
use hashbrown::HashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use thalweg_error::Result;
use thalweg_stages::water_changes::WaterLimit;
use thalweg_stages::water_changes::cells::{CellMap, NEIGHBOURS, nearest_cell, position};

/// A flood covers at most this many cells, which is 14 km².
pub const MAX_CELLS: usize = 3_500_000;
/// No change to the water lies farther than this from the stroke that first caused it.
pub const RANGE_M: f64 = 15_000.0;
/// Water may rise this far above its limit beside a house before the flood is stopped, so that a stream can pass a
/// village on uneven ground.
const HOUSE_TOLERANCE_M: f32 = 0.3;
/// Water is followed downstream for at most this many segments, or until it is this far below all of the flood.
const MAX_STEPS: usize = 2000;
const BELOW_FLOOD_M: f32 = 1.0;

/// Where a flood begins, and what it may not end in.
pub struct Origin {
    pub cell: IVec2,
    pub half_width_m: f32,
    /// The position that the flood's range is measured from.
    pub anchor: DVec2,
    /// The body that the water comes from. The flood cannot end in anything that flows into it.
    pub body: Option<Body>,
    /// Whether the flood may end in `body` itself.
    pub may_return: bool,
    /// Further bodies that the flood cannot end in.
    pub excluded: Vec<Body>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// The last visited cell belongs to this body.
    Outlet(Body),
    /// The flood was stopped. It is complete up to the given height.
    Limit(WaterLimit, f32),
}

#[derive(Clone, Copy, Default)]
struct Mark {
    /// One more than the index in [`NEIGHBOURS`] of the step that reached the cell, or 0 if none has.
    step: u8,
    is_visited: bool,
}

pub struct Flood {
    /// The cells in the order of their visits, each with the height of its top.
    pub visited: Vec<(IVec2, f32)>,
    pub end: End,
    /// The lowest of the limits of the houses that the flood has come to.
    pub house_limit_m: f32,
    marks: CellMap<Mark>,
}

/// Maps a height to an integer that sorts in the same order.
fn sort_key(height_m: f32) -> u32 {
    let bits = height_m.to_bits();
    if bits >> 31 == 1 { !bits } else { bits | 1 << 31 }
}

/// The cells that a flood has reached and not yet spread from, the lowest first.
#[derive(Default)]
struct Frontier {
    /// The keys are a height and then an index into `reached`, so level ground is searched breadth first.
    queue: BinaryHeap<Reverse<u64>>,
    reached: Vec<Reached>,
}

#[derive(Clone, Copy)]
struct Reached {
    cell: IVec2,
    height_m: f32,
    is_water: bool,
}

impl Frontier {
    fn push(&mut self, cell: IVec2, height_m: f32, is_water: bool) {
        self.queue.push(Reverse(u64::from(sort_key(height_m)) << 32 | self.reached.len() as u64));
        self.reached.push(Reached { cell, height_m, is_water });
    }

    fn pop(&mut self) -> Option<Reached> {
        self.queue.pop().map(|Reverse(key)| self.reached[key as u32 as usize])
    }
}

impl Flood {
    pub fn run(waters: &mut Waters, origin: &Origin) -> Result<Self> {
        let mut flood = Self {
            visited: Vec::new(),
            end: End::Outlet(Body::Sea),
            house_limit_m: f32::MAX,
            marks: CellMap::default(),
        };
        let mut feeders: HashSet<Body> = origin.excluded.iter().copied().collect();
        let mut descent = Descent::new(origin.cell);
        let mut frontier = Frontier::default();
        let first = waters.top(origin.cell, origin.half_width_m)?;
        frontier.push(origin.cell, first.height_m, first.water.is_some());
        flood.marks.entry(origin.cell).step = u8::MAX;
        let mut lowest_m = first.height_m;
        // The highest that water may stand because of a house, and how many cells had been visited when that was found.
        let mut house_limit = (f32::MAX, 0);
        while let Some(Reached { cell, height_m, is_water }) = frontier.pop() {
            if height_m > house_limit.0 + HOUSE_TOLERANCE_M {
                return Ok(flood.stopped_by_house(house_limit));
            }
            let is_first_visit = !flood.marks.entry(cell).is_visited;
            let is_in_range = position(cell).distance_squared(origin.anchor) <= RANGE_M * RANGE_M;
            if flood.visited.len() >= MAX_CELLS || !(is_in_range || flood.visited.is_empty()) {
                return Ok(Self { end: End::Limit(WaterLimit::Size, height_m), ..flood });
            }
            if is_first_visit {
                flood.visited.push((cell, height_m));
                if is_water
                    && let Some(body) = waters.top(cell, origin.half_width_m)?.water
                    && flood.flows_away(waters, origin, &mut feeders, body, lowest_m.min(height_m))
                {
                    return Ok(Self { end: End::Outlet(body), ..flood });
                }
                flood.marks.entry(cell).is_visited = true;
            }
            let is_running = is_first_visit && height_m <= lowest_m;
            lowest_m = lowest_m.min(height_m);
            let only_step =
                if is_running { flood.running_step(waters, origin, &mut descent, cell, height_m)? } else { None };
            if only_step.is_some() {
                // The flood spreads to the other neighbours too if it ever rises to this cell.
                frontier.push(cell, height_m, is_water);
            }
            for step in only_step.map_or(0..NEIGHBOURS.len(), |step| step..step + 1) {
                let next = cell + NEIGHBOURS[step];
                let mark = flood.marks.entry(next);
                if mark.step != 0 {
                    continue;
                }
                let top = waters.top(next, origin.half_width_m)?;
                if let Some(limit_m) = top.house_limit_m {
                    flood.house_limit_m = flood.house_limit_m.min(limit_m);
                    // A stream may pass on the uphill side of a house.
                    let limit_m = limit_m.max(height_m);
                    house_limit = if limit_m < house_limit.0 { (limit_m, flood.visited.len()) } else { house_limit };
                    continue;
                }
                mark.step = step as u8 + 1;
                frontier.push(next, top.height_m, top.water.is_some());
            }
        }
        // Houses stand all around the flood.
        Ok(flood.stopped_by_house(house_limit))
    }

    /// Returns the one neighbour that water runs on to from a cell of an open slope.
    fn running_step(
        &self,
        waters: &mut Waters,
        origin: &Origin,
        descent: &mut Descent,
        cell: IVec2,
        height_m: f32,
    ) -> Result<Option<usize>> {
        let mut around_m = [0.0; 8];
        for (around_m, step) in around_m.iter_mut().zip(NEIGHBOURS) {
            let top = waters.top(cell + step, origin.half_width_m)?;
            if top.water.is_some() || top.house_limit_m.is_some() {
                return Ok(None);
            }
            *around_m = top.height_m;
        }
        let is_allowed =
            |step: &usize| around_m[*step] < height_m && self.marks.get(cell + NEIGHBOURS[*step]).step == 0;
        Ok(descent.step(around_m, (0..NEIGHBOURS.len()).filter(is_allowed)))
    }

    fn stopped_by_house(mut self, (limit_m, found_at): (f32, usize)) -> Self {
        let below = self.visited[found_at..].iter().take_while(|(_, height_m)| *height_m <= limit_m).count();
        self.visited.truncate(found_at + below);
        Self { end: End::Limit(WaterLimit::Houses, limit_m), ..self }
    }

    /// Whether the water of `body` leaves the flood for good. Otherwise `body` is added to `feeders`.
    fn flows_away(
        &self,
        waters: &mut Waters,
        origin: &Origin,
        feeders: &mut HashSet<Body>,
        body: Body,
        lowest_m: f32,
    ) -> bool {
        let mut next = Some(body);
        for step in 0..MAX_STEPS {
            let Some(current) = next else { break };
            let start = if let Body::Segment(id) = current { Some(waters.network.segments[id].from) } else { None };
            let is_origin = next == origin.body && (step > 0 || !origin.may_return);
            let is_flooded = step > 0 && start.is_some_and(|start| self.marks.get(nearest_cell(start.at)).is_visited);
            if is_origin || is_flooded || feeders.contains(&current) {
                feeders.insert(body);
                return false;
            }
            if start.is_some_and(|start| start.level_m < lowest_m - BELOW_FLOOD_M) {
                break;
            }
            next = waters.downstream(current);
        }
        true
    }

    /// Returns the way by which the flood came to one of its cells, as indices into `visited`.
    pub fn path_to(&self, last: usize) -> Vec<usize> {
        let mut path = Vec::new();
        let mut wanted = self.visited[last].0;
        // A cell is always visited after the one that it was reached from.
        for (index, (cell, _)) in self.visited[..=last].iter().enumerate().rev() {
            if *cell == wanted {
                path.push(index);
                wanted -= NEIGHBOURS.get(usize::from(self.marks.get(*cell).step) - 1).unwrap_or(&IVec2::ZERO);
            }
        }
        path.reverse();
        path
    }
}
