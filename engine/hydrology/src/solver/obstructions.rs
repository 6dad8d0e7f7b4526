//! Handles ground that has been raised out of a river. The river either gets past it, or is dammed.

use super::state::Solver;
use crate::flood::{End, Flood, Origin};
use crate::network::{Body, SegmentId};
use crate::ponds::Pond;
use crate::tile::BAY_M;
use glam::IVec2;
use thalweg_error::Result;
use thalweg_stages::water_changes::WaterLimit;
use thalweg_stages::water_changes::cells::{
    CELL_M, CellMap, NEIGHBOURS, bounds_of, nearest_cell, overlaps, position, span,
};

/// Water has got past an obstruction if it reaches one of this many bodies below it. A short segment may own no cell.
const BODIES_BELOW: usize = 4;
/// If the start of a lake's outflow is buried, the lake is searched for within this many cells.
const LAKE_SEARCH_CELLS: i32 = 150;

impl Solver<'_> {
    fn is_pending(&self, id: SegmentId) -> bool {
        self.waters.obstructed.contains(&id) && !self.passable.contains(&id) && self.is_flowing(Body::Segment(id))
    }

    /// Returns the consecutive obstructed segments around one of them, from upstream down.
    fn obstructed_run(&mut self, id: SegmentId) -> Vec<SegmentId> {
        let mut run = vec![id];
        loop {
            let inflows = self.waters.network.inflows(run[0]);
            match self.waters.network.widest(inflows) {
                Some(above) if self.is_pending(above) && !run.contains(&above) => run.insert(0, above),
                _ => break,
            }
        }
        while let Some(Body::Segment(below)) = self.waters.network.next(Body::Segment(run[run.len() - 1]))
            && self.waters.obstructed.contains(&below)
            && !run.contains(&below)
        {
            run.push(below);
        }
        run
    }

    pub fn pass_obstruction(&mut self, id: SegmentId) -> Result<()> {
        if !self.is_pending(id) {
            return Ok(());
        }
        let run = self.obstructed_run(id);
        let Some((cell, blocked)) = self.find_dead_end(&run)? else {
            self.passable.extend(run);
            return Ok(());
        };
        self.passable.extend(&run[..blocked]);
        let id = run[blocked];
        if !self.is_flowing(Body::Segment(id)) {
            return Ok(());
        }
        let origin = Origin {
            cell,
            half_width_m: self.flow_half_width_m(id),
            anchor: position(cell),
            body: Some(Body::Segment(id)),
            may_return: false,
            excluded: run.iter().copied().map(Body::Segment).collect(),
        };
        let flood = Flood::run(&mut self.waters, &origin)?;
        let start = self.waters.network.segments[id].from;
        if let End::Limit(limit, height_m) = flood.end
            && (limit == WaterLimit::Houses || flood.visited.iter().all(|(_, visited_m)| *visited_m <= height_m))
        {
            // The lake cannot rise to its rim, or would spill into houses. Its water seeps through the dam instead, and
            // the river goes on below.
            self.passable.extend(run);
            return Pond::first_at_limit(&flood)
                .into_iter()
                .try_for_each(|pond| self.add_backwater(pond, Body::Segment(id)));
        }
        let is_from_river = self.waters.cell(cell)?.water.is_none_or(|(body, _)| matches!(body, Body::Segment(_)));
        self.add_route(&flood, &origin, if is_from_river { std::slice::from_ref(&start) } else { &[] }, Some(id))
    }

    /// Follows the water that is left in a run of segments. If it does not get through, returns the farthest cell that
    /// it reaches, and the index in `run` of that cell's segment.
    fn find_dead_end(&mut self, run: &[SegmentId]) -> Result<Option<(IVec2, usize)>> {
        let segments: Vec<_> = run.iter().map(|id| self.waters.network.segments[*id]).collect();
        let area = bounds_of(segments.iter().flat_map(|segment| segment.bounds(BAY_M + 4.0 * CELL_M)));
        let last = Body::Segment(run[run.len() - 1]);
        let below: Vec<Body> = std::iter::successors(Some(last), |body| self.waters.network.next(*body))
            .skip(1)
            .take(BODIES_BELOW)
            .collect();
        let is_mouth = !matches!(below.first(), Some(Body::Segment(_)));
        let mouth = nearest_cell(segments[run.len() - 1].to.at);

        let first = self.first_wet_cell(run[0])?;
        let mut farthest = (first, 0, f64::MIN);
        let mut is_reached = CellMap::<bool>::default();
        let mut waiting = vec![first];
        while let Some(at) = waiting.pop() {
            let cell = self.waters.cell(at)?;
            let Some((body, _)) = cell.open_water() else {
                if is_mouth && cell.was_sea() && cell.height_m < 0.0 && cell.water.is_none() {
                    return Ok(None);
                }
                continue;
            };
            let index = run.iter().position(|id| Body::Segment(*id) == body);
            if (index.is_none() && below.contains(&body)) || (is_mouth && at == mouth) {
                return Ok(None);
            }
            if let Some(index) = index {
                let progress = -position(at).distance(segments[index].to.at);
                farthest = if (index, progress) > (farthest.1, farthest.2) { (at, index, progress) } else { farthest };
            }
            for next in NEIGHBOURS.map(|step| at + step) {
                if overlaps(area, [position(next); 2]) && !std::mem::replace(is_reached.entry(next), true) {
                    waiting.push(next);
                }
            }
        }
        Ok(Some((farthest.0, farthest.1)))
    }

    /// Returns the cell at the start of a segment. If that is buried and lay in a lake, returns the lake's nearest cell
    /// that is not.
    fn first_wet_cell(&mut self, id: SegmentId) -> Result<IVec2> {
        let first = nearest_cell(self.waters.network.segments[id].from.at);
        let Some((lake @ Body::Lake(_), _)) = self.waters.cell(first)?.water else { return Ok(first) };
        for radius in 0..LAKE_SEARCH_CELLS {
            for at in span([first - radius, first + radius]).filter(|at| (at - first).abs().max_element() == radius) {
                if self.waters.cell(at)?.open_water().is_some_and(|(body, _)| body == lake) {
                    return Ok(at);
                }
            }
        }
        Ok(first)
    }
}
