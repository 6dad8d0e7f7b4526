//! Handles a bank or a shore that has been dug through. The water either fills a pocket beside it, sends a branch
//! through it, or leaves its bed altogether.

use super::events::Event;
use super::state::Solver;
use crate::disturbances::Breach;
use crate::flood::{End, Flood, MAX_CELLS, Origin, RANGE_M};
use crate::natural::Station;
use crate::network::{Body, SegmentId};
use crate::ponds::Pond;
use glam::{DVec2, IVec2};
use hashbrown::HashMap;
use std::sync::Arc;
use thalweg_error::Result;
use thalweg_stages::water_changes::WaterLimit;
use thalweg_stages::water_changes::cells::{CellMap, NEIGHBOURS, bounds_of, grown, position};

/// A hollow that leads to no water lower than this below its source is a pocket, and fills to that water's level.
const POCKET_DROP_M: f32 = 0.3;
const MAX_BYPASSED_SEGMENTS: usize = 200;
/// A smaller pocket is only a bay of the water beside it. It gets no shores, and so is not listed as a lake.
const MIN_LISTED_POCKET_CELLS: usize = 150;
/// A trench takes all of a river if it is as deep as the bed. The first two values give that depth from the half width,
/// as in the bed's own cut. A trench of the third depth takes any river.
const BED_M: [f32; 3] = [0.45, 0.11, 1.5];
/// A shallower trench takes a branch of this fraction of the river's width.
const BRANCH_WIDTH: f32 = 0.5;
/// The half width of the stream that leaves a lake which had no outflow.
const SEEPAGE_HALF_WIDTH_M: f32 = 1.0;

/// The cells of a natural lake, and the rivers that touch it.
struct LakeBed {
    cells: Vec<(IVec2, f32)>,
    rivers: Vec<SegmentId>,
}

impl Solver<'_> {
    fn bed_depth_m(&self, body: Body) -> f32 {
        let half_width_m =
            if let Body::Segment(id) = body { self.waters.network.segments[id].half_width_m() } else { 0.0 };
        (BED_M[0] + BED_M[1] * half_width_m).min(BED_M[2])
    }

    /// Queues the breaches that reach down to the bed. Of a connected stretch that has none, it queues the deepest.
    pub fn watch_breaches(&mut self, breaches: Vec<Breach>) {
        self.open_breaches = breaches.iter().map(|breach| (breach.cell, breach.level_m)).collect();
        let mut left: HashMap<IVec2, Breach> = breaches.iter().map(|breach| (breach.cell, *breach)).collect();
        for first in breaches {
            let stretch = connected(first.cell, |cell| left.remove(&cell));
            let depth_m = |breach: &Breach| breach.level_m - breach.ground_m;
            let mut chosen: Vec<Breach> =
                stretch.iter().copied().filter(|breach| depth_m(breach) >= self.bed_depth_m(breach.body)).collect();
            if chosen.is_empty() {
                chosen.extend(stretch.into_iter().max_by(|a, b| depth_m(a).total_cmp(&depth_m(b))));
            }
            // Of breaches into level water, the deepest goes first.
            chosen.sort_by(|a, b| a.ground_m.total_cmp(&b.ground_m));
            chosen.into_iter().for_each(|breach| self.watch(Event::Breach(breach)));
        }
    }

    pub fn leak(&mut self, breach: Breach) -> Result<()> {
        let Breach { cell, body, level_m, .. } = breach;
        if !self.is_open(&breach) || !self.is_flowing(body) {
            return Ok(());
        }
        let source = match body {
            Body::Lake(_) => self.waters.network.next(body),
            river => Some(river),
        };
        let half_width_m =
            if let Some(Body::Segment(id)) = source { self.flow_half_width_m(id) } else { SEEPAGE_HALF_WIDTH_M };
        let anchor = position(cell);
        let mut origin =
            Origin { cell, half_width_m, anchor, body: Some(body), may_return: true, excluded: Vec::new() };
        let flood = Flood::run(&mut self.waters, &origin)?;
        let last = flood.visited.len() - 1;
        let end_m = flood.visited[last].1;
        let highest_m = flood.visited.iter().map(|(_, height_m)| *height_m).fold(f32::MIN, f32::max);
        let mut sill_m = f32::MIN;
        for visit in flood.path_to(last).into_iter().filter(|visit| *visit != last) {
            sill_m = sill_m.max(self.waters.cell(flood.visited[visit].0)?.height_m);
        }
        let is_deep = sill_m <= level_m - self.bed_depth_m(body);
        if let End::Outlet(outlet) = flood.end
            && highest_m.max(level_m) - end_m < POCKET_DROP_M
            && !(is_deep && end_m < level_m && self.is_bypass(body, outlet))
        {
            self.open_breaches.remove(&cell);
            for (cell, _) in &flood.visited {
                if self.open_breaches.get(cell).is_some_and(|level_m| *level_m < end_m + POCKET_DROP_M) {
                    self.open_breaches.remove(cell);
                }
            }
            self.pockets.extend(Pond::below(end_m, &flood.visited).map(|pond| (pond, outlet)));
            return Ok(());
        }
        match body {
            Body::Lake(_) if self.drain(breach, &origin)? => Ok(()),
            // A trench that leads into houses cannot take the whole river.
            Body::Segment(id)
                if (is_deep || highest_m > level_m) && !matches!(flood.end, End::Limit(WaterLimit::Houses, _)) =>
            {
                let segment = self.waters.network.segments[id];
                self.add_route(&flood, &origin, &[segment.from, segment.nearest(anchor)], Some(id))
            }
            _ => {
                let start = match body {
                    Body::Segment(id) => self.waters.network.segments[id].nearest(anchor),
                    _ => Station { at: position(self.wet_neighbour(breach)?), level_m, half_width_m },
                };
                origin.half_width_m *= BRANCH_WIDTH;
                let open = &mut self.open_breaches;
                connected(cell, |cell| {
                    open.get(&cell)
                        .is_some_and(|other_m| *other_m <= level_m + POCKET_DROP_M)
                        .then(|| open.remove(&cell))
                });
                self.add_route(&flood, &origin, &[start], None)
            }
        }
    }

    /// Fills the pockets whose water is still beside them, once all other water has found its way.
    pub fn fill_pockets(&mut self) -> Result<()> {
        for (pond, outlet) in std::mem::take(&mut self.pockets) {
            let is_filled = self.waters.added(pond.deepest.0).is_some_and(|added| added.centre.is_none());
            if !is_filled && !self.waters.dry.contains(&outlet) {
                let is_bay = pond.cells.len() < MIN_LISTED_POCKET_CELLS;
                self.add_backwater(pond, outlet)?;
                self.lakes.last_mut().filter(|_| is_bay).into_iter().for_each(|lake| lake.shores = Arc::default());
            }
        }
        Ok(())
    }

    /// Whether a river's banks are whole somewhere between where water leaves it and where that water comes back.
    fn is_bypass(&mut self, from: Body, to: Body) -> bool {
        let way = std::iter::successors(Some(from), |body| self.waters.network.next(*body)).take(MAX_BYPASSED_SEGMENTS);
        let between: Vec<Body> = way.take_while(|body| *body != to).collect();
        matches!(from, Body::Segment(_))
            && between.iter().any(|body| matches!(body, Body::Segment(id) if !self.waters.breached.contains(id)))
    }

    /// Returns a position two cells into the water beside a breach.
    fn wet_neighbour(&mut self, breach: Breach) -> Result<IVec2> {
        for step in NEIGHBOURS {
            if self.waters.cell(breach.cell + step)?.open_water().is_some_and(|(body, _)| body == breach.body) {
                return Ok(breach.cell + 2 * step);
            }
        }
        Ok(breach.cell)
    }

    /// Empties a natural lake, and fills its bed again up to its new rim. Returns false if the lake is too large.
    fn drain(&mut self, breach: Breach, leak: &Origin) -> Result<bool> {
        let lake = breach.body;
        let bed = if self.undrainable.contains(&lake) { None } else { self.lake_bed(breach)? };
        let Some((LakeBed { rivers, .. }, old)) =
            bed.and_then(|bed| Pond::below(breach.level_m, &bed.cells).map(|old| (bed, old)))
        else {
            self.undrainable.insert(lake);
            return Ok(false);
        };
        let mut old_lake = self.lake_of(&old)?;
        if let (Body::Lake(id), Some(outline)) = (lake, Arc::get_mut(&mut old_lake.outline)) {
            // The lake is recognised by a point of its shore, which may lie in an arm that is narrower than a cell.
            outline.bounds = bounds_of([outline.bounds, grown(self.waters.network.lakes[id].0.bounds, 1.0)].concat());
        }
        self.drained.push(old_lake);
        self.waters.dry.insert(lake);

        let outflow = self.waters.network.next(lake);
        if let Some(Body::Segment(id)) = outflow {
            self.dry_from(id, leak.anchor);
        }
        let origin = Origin { cell: old.deepest.0, may_return: false, excluded: Vec::new(), ..*leak };
        let flood = Flood::run(&mut self.waters, &origin)?;
        self.add_route(&flood, &origin, &[], None)?;
        self.release_all(self.inflows(lake, Vec::new()), lake, leak.anchor);
        for id in rivers {
            if self.waters.network.next(Body::Segment(id)) == Some(lake) {
                self.release_at_shore(id, leak.anchor);
            }
        }
        Ok(true)
    }

    /// Dries the last segments of a river, which lay in a lake, and lets the river find its way from the old shore.
    fn release_at_shore(&mut self, last: SegmentId, anchor: DVec2) {
        let mut waiting = vec![last];
        while let Some(id) = waiting.pop() {
            let body = Body::Segment(id);
            if !self.is_flowing(body) {
                continue;
            }
            self.waters.dry.insert(body);
            self.waters.redirected.insert(body, None);
            self.dried.push(id);
            let network = &mut self.waters.network;
            let inflows = network.inflows(id);
            let ends_in_lake = |id: &SegmentId| network.natural.lake_at(network.segments[*id].to.at).is_some();
            let (in_lake, on_land): (Vec<_>, Vec<_>) = inflows.into_iter().partition(ends_in_lake);
            waiting.extend(in_lake);
            self.release_all(self.inflows(body, on_land), body, anchor);
        }
    }

    /// Returns the part of a natural lake that is joined to a breach, unless it exceeds the limits of a flood.
    fn lake_bed(&mut self, breach: Breach) -> Result<Option<LakeBed>> {
        let mut bed = LakeBed { cells: Vec::new(), rivers: Vec::new() };
        let mut is_reached = CellMap::<bool>::default();
        let mut waiting = vec![breach.cell];
        while let Some(from) = waiting.pop() {
            if bed.cells.len() > MAX_CELLS || position(from).distance(position(breach.cell)) > RANGE_M {
                return Ok(None);
            }
            for at in NEIGHBOURS.map(|step| from + step) {
                if std::mem::replace(is_reached.entry(at), true) {
                    continue;
                }
                let cell = self.waters.cell(at)?;
                match cell.water {
                    Some((body, _)) if body == breach.body => {
                        bed.cells.push((at, cell.height_m));
                        waiting.push(at);
                    }
                    Some((Body::Segment(id), _)) if !bed.rivers.contains(&id) => bed.rivers.push(id),
                    _ => {}
                }
            }
        }
        // A river runs on into a lake for a few segments, which own no cells.
        for index in 0..bed.rivers.len() {
            while let Some(Body::Segment(next)) = self.waters.network.next(Body::Segment(bed.rivers[index]))
                && self.waters.network.segments[next].to.level_m >= breach.level_m
                && !bed.rivers.contains(&next)
            {
                bed.rivers[index] = next;
            }
        }
        Ok(Some(bed))
    }
}

/// Returns what `take` gives for the cells that are connected to `first` through cells for which it gives anything. It
/// must give nothing for a cell the second time.
fn connected<T>(first: IVec2, mut take: impl FnMut(IVec2) -> Option<T>) -> Vec<T> {
    let mut taken = Vec::new();
    let mut waiting = vec![first];
    while let Some(cell) = waiting.pop() {
        if let Some(value) = take(cell) {
            taken.push(value);
            waiting.extend(NEIGHBOURS.map(|step| cell + step));
        }
    }
    taken
}
