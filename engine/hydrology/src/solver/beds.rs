//! Dries the bed below a place where a river has left it, and fills a dry bed again.

use super::events::Event;
use super::state::Solver;
use crate::flood::RANGE_M;
use crate::natural::Station;
use crate::network::{Body, SegmentId};
use crate::waters::FILLS_BED;
use glam::DVec2;

impl Solver<'_> {
    /// Dries a segment and those below it, down to where enough water comes in to fill the bed. Smaller streams that
    /// end in the dry bed are released to find their own way.
    pub fn dry_from(&mut self, first: SegmentId, anchor: DVec2) {
        let mut next = Some(Body::Segment(first));
        while let Some(body @ Body::Segment(id)) = next {
            let segment = self.waters.network.segments[id];
            if self.waters.dry.contains(&body) || segment.to.at.distance(anchor) > RANGE_M {
                return;
            }
            let segments = self.waters.network.inflows(id);
            let mut inflows = self.inflows(body, segments);
            if id == first {
                // The river from upstream, and whatever has joined it by the segment's start, takes the new route.
                inflows.retain(|(_, mouth)| mouth.at.distance(segment.from.at) > f64::from(segment.half_width_m()));
            } else if inflows.iter().any(|(_, mouth)| mouth.half_width_m >= FILLS_BED * segment.half_width_m()) {
                return;
            }
            self.waters.dry.insert(body);
            self.dried.push(id);
            self.release_all(inflows, body, anchor);
            // Below a segment that another route has left, the bed has been dealt with.
            next =
                self.waters.network.next(body).filter(|_| id == first || !self.waters.redirected.contains_key(&body));
        }
    }

    /// Returns the water that flows into a body, from among some `segments` and the routes, each with its mouth.
    pub fn inflows(&self, body: Body, segments: Vec<SegmentId>) -> Vec<(Body, Station)> {
        let mouth =
            |id: SegmentId| Station { half_width_m: self.flow_half_width_m(id), ..self.waters.network.segments[id].to };
        let natural = segments.into_iter().filter(|id| self.is_flowing(Body::Segment(*id)));
        natural
            .map(|id| (Body::Segment(id), mouth(id)))
            .chain(self.joins.get(&body).into_iter().flatten().copied())
            .collect()
    }

    pub fn release_all(&mut self, inflows: Vec<(Body, Station)>, into: Body, anchor: DVec2) {
        for (from, start) in inflows {
            self.watch(Event::Release { start, from: Some(from), into: Some(into), anchor });
        }
    }

    /// Gives a dry bed its water back, from one of its segments down.
    pub fn refill(&mut self, first: Body) {
        let mut next = Some(first);
        while let Some(body @ Body::Segment(_)) = next
            && !self.waters.redirected.contains_key(&body)
            && self.waters.dry.remove(&body)
        {
            for (event, level_m) in self.watched.get(&body).into_iter().flatten() {
                self.events.push(*event, *level_m);
            }
            next = self.waters.network.next(body);
        }
    }
}
