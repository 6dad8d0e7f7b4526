//! Numbers the natural rivers' segments and the natural lakes as the solver meets them, and finds what each flows into.
//!
//! The links are found from the geometry, because a long river is stored in pieces, in several regions.

use crate::natural::{Natural, NaturalLake, Segment};
use crate::tile::Owner;
use glam::{DVec2, I64Vec2};
use hashbrown::HashMap;
use thalweg_landforms::polylines::Kind;
use thalweg_stages::water_changes::cells::{grown, overlaps};

/// Two regions' copies of a point lie within this distance of each other.
const SAME_POINT_M: f64 = 0.05;
/// A tributary ends within this distance of the water of the river that it joins.
const MOUTH_M: f64 = 1.5;
/// A river's level may rise by this much where one of its pieces meets the next.
const SAME_LEVEL_M: f32 = 0.05;

pub type SegmentId = usize;

/// Water that other water can flow into.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Body {
    Segment(SegmentId),
    Lake(usize),
    /// The new lakes and courses of one route.
    Route(usize),
    Sea,
}

pub struct Network<'a> {
    pub natural: Natural<'a>,
    pub segments: Vec<Segment>,
    /// Each lake, with a position in it or on its shore.
    pub lakes: Vec<(NaturalLake, DVec2)>,
    /// The segments by the square metre in which they begin.
    by_start: HashMap<I64Vec2, Vec<SegmentId>>,
    next: HashMap<Body, Option<Body>>,
}

fn is_same(one: DVec2, other: DVec2) -> bool {
    one.abs_diff_eq(other, SAME_POINT_M)
}

impl<'a> Network<'a> {
    pub fn new(natural: Natural<'a>) -> Self {
        Self { natural, segments: Vec::new(), lakes: Vec::new(), by_start: HashMap::new(), next: HashMap::new() }
    }

    pub fn segment_id(&mut self, segment: Segment) -> SegmentId {
        let square = |offset: [f64; 2]| (segment.from.at + DVec2::from(offset) * SAME_POINT_M).floor().as_i64vec2();
        let squares = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(square);
        let mut near = squares.iter().filter_map(|square| self.by_start.get(square)).flatten().copied();
        let is_copy = |known: &Segment| is_same(known.from.at, segment.from.at) && is_same(known.to.at, segment.to.at);
        near.find(|id| is_copy(&self.segments[*id])).unwrap_or_else(|| {
            self.by_start.entry(square([0.0; 2])).or_default().push(self.segments.len());
            self.segments.push(segment);
            self.segments.len() - 1
        })
    }

    /// Returns the body of a river's segment, or of a lake that is near `at`.
    pub fn body(&mut self, owner: Owner, at: DVec2) -> Body {
        match owner {
            Owner::River(segment) => Body::Segment(self.segment_id(segment)),
            Owner::Lake(lake) => {
                let is_part =
                    |known: &NaturalLake| known.level_m == lake.level_m && overlaps(known.bounds, lake.bounds);
                Body::Lake(self.lakes.iter().position(|(known, _)| is_part(known)).unwrap_or_else(|| {
                    self.lakes.push((lake, at));
                    self.lakes.len() - 1
                }))
            }
        }
    }

    pub fn rivers_in(&mut self, area: [DVec2; 2]) -> Vec<SegmentId> {
        let segments = self.natural.segments(area, Kind::is_river);
        let mut ids: Vec<SegmentId> = segments.into_iter().map(|segment| self.segment_id(segment)).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// Returns what a natural body flows into, or `None` for the sea and for a lake with no outflow.
    pub fn next(&mut self, body: Body) -> Option<Body> {
        if let Some(next) = self.next.get(&body) {
            return *next;
        }
        let next = match body {
            Body::Segment(id) => Some(self.after_segment(id)),
            Body::Lake(id) => {
                let (lake, near) = self.lakes[id];
                self.natural.outflow(&lake, near).map(|segment| Body::Segment(self.segment_id(segment)))
            }
            Body::Route(_) | Body::Sea => None,
        };
        *self.next.entry(body).or_insert(next)
    }

    fn after_segment(&mut self, id: SegmentId) -> Body {
        let end = self.segments[id].to;
        let mut near = self.rivers_in(grown([end.at; 2], MOUTH_M));
        near.retain(|other| *other != id && self.segments[*other].to.level_m <= end.level_m + SAME_LEVEL_M);
        let is_onward = |other: &Segment| is_same(other.from.at, end.at) && !is_same(other.to.at, end.at);
        if let Some(onward) = self.widest(near.iter().copied().filter(|other| is_onward(&self.segments[*other]))) {
            return Body::Segment(onward);
        }
        if let Some(lake) = self.natural.lake_at(end.at) {
            return self.body(Owner::Lake(lake), end.at);
        }
        // The river's own last segments are near its end too.
        let mut start = self.segments[id].from.at;
        while let Some(index) = near.iter().position(|other| is_same(self.segments[*other].to.at, start)) {
            start = self.segments[near.remove(index)].from.at;
        }
        let distance_m = |other: &SegmentId| self.segments[*other].distance_m(end.at);
        near.retain(|other| !is_same(self.segments[*other].to.at, end.at));
        near.retain(|other| distance_m(other) < f64::from(self.segments[*other].half_width_m()) + MOUTH_M);
        near.into_iter().min_by(|a, b| distance_m(a).total_cmp(&distance_m(b))).map_or(Body::Sea, Body::Segment)
    }

    pub fn widest(&self, ids: impl IntoIterator<Item = SegmentId>) -> Option<SegmentId> {
        ids.into_iter().max_by(|a, b| self.segments[*a].half_width_m().total_cmp(&self.segments[*b].half_width_m()))
    }

    /// Returns the segments that flow into a segment.
    pub fn inflows(&mut self, id: SegmentId) -> Vec<SegmentId> {
        let segment = self.segments[id];
        let mut near = self.rivers_in(segment.bounds(MOUTH_M));
        let reach_m = f64::from(segment.half_width_m()) + MOUTH_M;
        near.retain(|other| segment.distance_m(self.segments[*other].to.at) < reach_m);
        near.retain(|other| self.next(Body::Segment(*other)) == Some(Body::Segment(id)));
        near
    }
}
