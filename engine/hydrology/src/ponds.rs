//! Finds the lakes that a flood has filled, and the water level along its path.

use crate::flood::{End, Flood};
use glam::IVec2;
use std::ops::Range;
use thalweg_stages::water_changes::WaterLimit;

/// A lake stands this far below the lowest point of its rim, so that the crest of a level dam stays dry.
const FREEBOARD_M: f32 = 0.15;
/// A course runs this far below the ground that it crosses.
const INCISION_M: f32 = 0.35;
/// A hollow with less depth or fewer cells than this holds no lake, and a course is led across it.
const MIN_DEPTH_M: f32 = 0.5;
const MIN_CELLS: usize = 12;

pub struct Pond {
    pub level_m: f32,
    pub cells: Vec<IVec2>,
    /// The lowest cell, and the height of its top.
    pub deepest: (IVec2, f32),
    pub limit: Option<WaterLimit>,
}

impl Pond {
    /// Makes a pond of the visited cells that lie below a level, if there are any.
    pub fn below(level_m: f32, visited: &[(IVec2, f32)]) -> Option<Self> {
        let flooded = || visited.iter().copied().filter(|(_, height_m)| *height_m < level_m);
        let deepest = flooded().min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Self { level_m, cells: flooded().map(|(cell, _)| cell).collect(), deepest, limit: None })
    }

    /// Returns the first pond of a flood that has reached a limit. It stays below that limit, unless the limit is lower
    /// than the water that it began at.
    pub fn first_at_limit(flood: &Flood) -> Option<Self> {
        let End::Limit(limit, limit_m) = flood.end else { return None };
        let limit_m = limit_m.min(flood.house_limit_m);
        let first = hollows(flood).into_iter().next()?;
        let spill_m =
            if limit_m - FREEBOARD_M > flood.visited[0].1 { first.spill_m.min(limit_m) } else { first.spill_m };
        // The pond is what the flood covered before it first rose that high.
        let count = flood.visited.iter().take_while(|(_, height_m)| *height_m < spill_m).count();
        Self::below(spill_m - FREEBOARD_M, &flood.visited[..count]).map(|pond| Self { limit: Some(limit), ..pond })
    }
}

/// One cell of the water's path.
#[derive(Clone, Copy)]
pub struct Step {
    pub cell: IVec2,
    pub level_m: f32,
    pub is_in_pond: bool,
}

/// The ponds from the first downstream, and the path through them. Its level never rises.
pub struct Profile {
    pub ponds: Vec<Pond>,
    pub path: Vec<Step>,
}

/// A stretch of a flood's visits during which the water had to rise to `spill_m` to get any farther.
struct Hollow {
    visits: Range<usize>,
    spill_m: f32,
}

fn hollows(flood: &Flood) -> Vec<Hollow> {
    let count = flood.visited.len();
    let spill_m = if let End::Limit(_, height_m) = flood.end { height_m } else { f32::MIN };
    let mut hollows = vec![Hollow { visits: count..count, spill_m }];
    for (index, (_, height_m)) in flood.visited.iter().enumerate().rev() {
        match hollows.last_mut() {
            Some(hollow) if *height_m <= hollow.spill_m => hollow.visits.start = index,
            _ => hollows.push(Hollow { visits: index..index + 1, spill_m: *height_m }),
        }
    }
    hollows.retain(|hollow| !hollow.visits.is_empty());
    hollows.reverse();
    hollows
}

impl Profile {
    /// The first hollow holds a pond however small it is, because the water that feeds it is already at its level.
    pub fn of(flood: &Flood) -> Self {
        let last = flood.visited.len() - 1;
        let (mut floor_m, limit) = match flood.end {
            End::Outlet(_) => (flood.visited[last].1, None),
            End::Limit(limit, _) => (f32::MIN, Some(limit)),
        };
        let hollows = hollows(flood);
        let pond_in = |hollow: &Hollow| {
            let level_m = (hollow.spill_m - FREEBOARD_M).max(floor_m);
            let pond = Pond::below(level_m, &flood.visited[hollow.visits.clone()])?;
            let is_large = pond.cells.len() >= MIN_CELLS && level_m - pond.deepest.1 >= MIN_DEPTH_M;
            let limit = limit.filter(|_| hollow.visits.end > last);
            (is_large || hollow.visits.start == 0).then_some(Pond { limit, ..pond })
        };
        let ponds: Vec<Option<Pond>> = hollows.iter().map(pond_in).collect();
        let end = match ponds.last() {
            Some(Some(pond)) if limit.is_some() => flood.visited.iter().rposition(|(cell, _)| *cell == pond.deepest.0),
            _ => None,
        };
        // The path is walked upstream, so that no step is lower than the water that it flows into.
        let mut path = Vec::new();
        for visit in flood.path_to(end.unwrap_or(last)).into_iter().rev() {
            let (cell, height_m) = flood.visited[visit];
            let hollow = hollows.partition_point(|hollow| hollow.visits.end <= visit);
            let pond_m = ponds[hollow].as_ref().map(|pond| pond.level_m);
            floor_m = floor_m.max(pond_m.unwrap_or(hollows[hollow].spill_m - INCISION_M));
            path.push(Step { cell, level_m: floor_m, is_in_pond: pond_m.is_some_and(|level_m| height_m < level_m) });
        }
        path.reverse();
        Self { ponds: ponds.into_iter().flatten().collect(), path }
    }
}
