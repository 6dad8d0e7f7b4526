//! Turns a flood into a route: new lakes, and the courses that link them to the water that the flood met.

use super::events::Event;
use super::state::Solver;
use crate::course::{Line, lines};
use crate::flood::{End, Flood, Origin, RANGE_M};
use crate::natural::{Segment, Station};
use crate::network::{Body, SegmentId};
use crate::ponds::{Pond, Profile};
use crate::shores;
use crate::waters::Added;
use glam::{DVec2, IVec2};
use hashbrown::HashSet;
use std::sync::Arc;
use thalweg_error::Result;
use thalweg_stages::water_changes::cells::{CELL_M, CellMap, NEIGHBOURS, nearest_cell, position, span};
use thalweg_stages::water_changes::{Lake, Outflow, Outline};

/// A course widens a river that it joins if it is this many times as wide.
const WIDENS: f32 = 1.3;
/// A course goes on this far into a lake or the sea.
const INTO_WATER_M: f64 = 4.0;
/// A lake's outline reaches this many cells into the water that it opens into, so that no rim is raised between them.
const INTO_WATER_CELLS: usize = 2;
/// Water that is no more than this below a lake counts as level with it.
const SAME_LEVEL_M: f32 = 0.01;

impl Solver<'_> {
    /// Adds the route of a flood. `lead` is the water's way to the flood's first cell. If `leaves` is given, the route
    /// takes all the water of that segment.
    pub fn add_route(
        &mut self,
        flood: &Flood,
        origin: &Origin,
        lead: &[Station],
        leaves: Option<SegmentId>,
    ) -> Result<()> {
        let route = Body::Route(self.routes);
        self.routes += 1;
        let Profile { ponds, path } = Profile::of(flood);
        let mut outlet = if let End::Outlet(body) = flood.end { Some(body) } else { None };
        let last = path[path.len() - 1];
        let joined = self.waters.added(last.cell).and_then(|added| added.centre);
        let outflow = match outlet {
            None => Outflow::Ground,
            Some(Body::Sea) => Outflow::Sea,
            Some(Body::Route(_)) if joined.is_none() => Outflow::Lake,
            Some(Body::Lake(_)) => Outflow::Lake,
            Some(Body::Segment(_) | Body::Route(_)) => Outflow::River,
        };
        // Water that is released into other water needs no course.
        let has_moved = path.len() > 1 || lead.iter().any(|station| station.level_m > last.level_m);
        let mut lines = if has_moved { lines(lead, &path, origin.half_width_m, outflow) } else { Vec::new() };
        let mut mouth = Station { at: position(last.cell), level_m: last.level_m, half_width_m: origin.half_width_m };
        if let Some(line) = lines.last_mut().filter(|_| !last.is_in_pond) {
            mouth = line.stations[line.stations.len() - 1];
            let heading = (mouth.at - line.stations[line.stations.len().saturating_sub(3)].at).normalize_or_zero();
            let centre = match outlet {
                Some(Body::Segment(id)) => Some(self.waters.network.segments[id].nearest(mouth.at)),
                Some(Body::Route(_)) if joined.is_some() => joined,
                Some(_) => Some(Station { at: mouth.at + heading * INTO_WATER_M, ..mouth }),
                None => None,
            };
            centre.into_iter().for_each(|centre| line.extend_to(centre));
        }
        for pond in ponds {
            self.add_pond(pond, route)?;
        }
        if let Some(line) = lines.first_mut().filter(|_| origin.body.is_none()) {
            line.narrow_source();
        }
        if let Some(Body::Segment(id)) = outlet {
            outlet = self.run_in_bed(lines.last_mut(), id, leaves, origin);
        }

        for mut line in lines {
            line.fit_widths(&mut self.waters.network.natural);
            self.add_line(&line, route);
            self.courses.extend(line.into_course(position(origin.cell)));
        }
        self.waters.redirected.insert(route, outlet);
        if let Some(body) = origin.body.filter(|_| leaves.is_some() || !origin.may_return) {
            self.waters.redirected.insert(body, Some(route));
        }
        if let Some(outlet) = outlet {
            self.joins.entry(outlet).or_default().push((route, Station { half_width_m: origin.half_width_m, ..mouth }));
            self.refill(outlet);
        }
        if let Some(id) = leaves {
            self.dry_from(id, origin.anchor);
        }
        Ok(())
    }

    /// Extends a line down the river that it has joined, for as long as that is too narrow for it, or is the segment
    /// that it has left. Returns the body that the line then flows into.
    fn run_in_bed(
        &mut self,
        mut line: Option<&mut Line>,
        first: SegmentId,
        leaves: Option<SegmentId>,
        origin: &Origin,
    ) -> Option<Body> {
        let mut next = Some(Body::Segment(first));
        while let Some(body @ Body::Segment(id)) = next {
            let segment = self.waters.network.segments[id];
            let is_narrow = origin.half_width_m > WIDENS * segment.half_width_m() && !self.widened.contains(&id);
            let can_widen = !self.has_open_events(body)
                && !self.waters.redirected.contains_key(&body)
                && segment.to.at.distance(origin.anchor) < RANGE_M;
            let Some(line) = line.as_mut().filter(|_| leaves == Some(id) || (is_narrow && can_widen)) else {
                self.carry(id, origin.half_width_m);
                break;
            };
            line.extend_to(segment.to);
            // The segment that the line joins keeps its own water, which comes from above the join.
            if id != first {
                self.widened.insert(id);
                self.dried.push(id);
            }
            next = self.waters.network.next(body);
            line.outflow = match next {
                Some(Body::Segment(_)) => Outflow::River,
                Some(Body::Lake(_)) => Outflow::Lake,
                _ => Outflow::Sea,
            };
            if leaves != Some(id) {
                self.joins.entry(body).or_default().push((
                    Body::Route(self.routes - 1),
                    Station { half_width_m: origin.half_width_m, ..segment.from },
                ));
            }
        }
        next
    }

    /// Whether a body has an obstruction or a breach that has yet to be handled.
    fn has_open_events(&self, body: Body) -> bool {
        self.watched.get(&body).into_iter().flatten().any(|(event, _)| match event {
            Event::Obstruction(id) => !self.passable.contains(id),
            Event::Breach(breach) => self.is_open(breach),
            Event::Release { .. } => false,
        })
    }

    /// Records that a segment, and the disturbed ones that follow it, carry water of at least this half width.
    fn carry(&mut self, first: SegmentId, half_width_m: f32) {
        let mut next = Some(Body::Segment(first));
        while let Some(body @ Body::Segment(id)) = next
            && half_width_m > self.flow_half_width_m(id)
        {
            self.carried_m.insert(id, half_width_m);
            next = self.waters.network.next(body).filter(|_| self.waters.is_disturbed(id));
        }
    }

    fn add_line(&mut self, line: &Line, route: Body) {
        // The cells that are covered first keep their water, which is the higher.
        for pair in line.stations.windows(2) {
            let segment = Segment { from: pair[0], to: pair[1] };
            let reach_m = f64::from(segment.half_width_m()).max(0.55 * CELL_M);
            let is_beside = |at: DVec2| (at - pair[1].at).dot(pair[1].at - pair[0].at) <= 0.0;
            let cells = span(segment.bounds(CELL_M).map(nearest_cell));
            let cells =
                cells.filter(|cell| segment.distance_m(position(*cell)) < reach_m && is_beside(position(*cell)));
            self.waters.add(Added { body: route, level_m: pair[1].level_m, centre: Some(pair[1]) }, cells);
        }
    }

    /// Adds a pond that no course enters or leaves, and whose water belongs to `outlet`.
    pub fn add_backwater(&mut self, pond: Pond, outlet: Body) -> Result<()> {
        let route = Body::Route(self.routes);
        self.routes += 1;
        self.waters.redirected.insert(route, Some(outlet));
        self.add_pond(pond, route)
    }

    fn add_pond(&mut self, pond: Pond, body: Body) -> Result<()> {
        let lake = self.lake_of(&pond)?;
        self.lakes.retain(|earlier| !has_risen_over(&lake, earlier));
        self.lakes.push(lake);
        self.waters.add(Added { body, level_m: pond.level_m, centre: None }, pond.cells);
        Ok(())
    }

    pub fn lake_of(&mut self, pond: &Pond) -> Result<Lake> {
        let Pond { level_m, deepest: (deepest, bottom_m), limit, .. } = *pond;
        let mut cells = pond.cells.clone();
        let mut is_inside = CellMap::<bool>::default();
        cells.iter().for_each(|cell| *is_inside.entry(*cell) = true);
        let mut examined = HashSet::<IVec2>::new();
        let mut ring = 0..cells.len();
        for _ in 0..INTO_WATER_CELLS {
            for index in ring.clone() {
                for cell in NEIGHBOURS.map(|step| cells[index] + step) {
                    if !*is_inside.entry(cell) && examined.insert(cell) {
                        let top = self.waters.top(cell, 0.0)?;
                        cells.extend((top.water.is_some() && top.height_m > level_m - SAME_LEVEL_M).then_some(cell));
                    }
                }
            }
            ring = ring.end..cells.len();
        }
        let shores = shores::trace(&mut self.waters, &pond.cells, level_m)?.into();
        Ok(Lake {
            level_m,
            deepest: position(deepest),
            bottom_m,
            outline: Arc::new(Outline::around(&cells)),
            shores,
            limit,
        })
    }

    /// Finds a way on for a spring, or for water whose old way has dried.
    pub fn release(&mut self, start: Station, from: Option<Body>, into: Option<Body>, anchor: DVec2) -> Result<()> {
        let is_obsolete = into.is_some_and(|into| !self.waters.dry.contains(&into))
            || from.is_some_and(|from| self.waters.dry.contains(&from) || self.waters.downstream(from) != into);
        if is_obsolete {
            return Ok(());
        }
        let cell = nearest_cell(start.at);
        let origin = Origin {
            cell,
            half_width_m: start.half_width_m,
            anchor,
            body: from,
            may_return: false,
            excluded: Vec::new(),
        };
        let flood = Flood::run(&mut self.waters, &origin)?;
        self.add_route(&flood, &origin, &[start], None)
    }
}

/// Whether a lake has risen over an earlier one, as against only opening into it.
fn has_risen_over(lake: &Lake, earlier: &Lake) -> bool {
    lake.level_m > earlier.level_m
        && lake.outline.contains(earlier.deepest)
        && lake.outline.area_m2 >= earlier.outline.area_m2
}
