//! Defines [`Solver`], the state of one solve, and collects its results.

use super::events::{Event, Events};
use crate::disturbances::Breach;
use crate::natural::Station;
use crate::network::{Body, SegmentId};
use crate::ponds::Pond;
use crate::waters::Waters;
use glam::IVec2;
use hashbrown::{HashMap, HashSet};
use thalweg_stages::water_changes::{Change, Course, Lake};

/// The segments of dry beds are reported in pieces of at most this many, so that a search can skip most of them.
const SEGMENTS_PER_CHANGE: usize = 32;
/// A breach needs no handling if a new lake covers it to within this of its own level.
const COVERED_M: f32 = 0.65;

pub struct Solver<'a> {
    pub waters: Waters<'a>,
    pub events: Events,
    /// The events of each natural body, which are queued again if the body dries and then gets its water back.
    pub watched: HashMap<Body, Vec<(Event, f32)>>,
    /// The obstructed segments that water is known to get through.
    pub passable: HashSet<SegmentId>,
    /// The breaches that have not been handled along with a neighbouring one, each with its water level.
    pub open_breaches: HashMap<IVec2, f32>,
    /// The routes that end in each natural body, each with its last station.
    pub joins: HashMap<Body, Vec<(Body, Station)>>,
    /// The half width of the water that a route has brought into a narrower segment.
    pub carried_m: HashMap<SegmentId, f32>,
    /// The segments that a wider course runs in place of.
    pub widened: HashSet<SegmentId>,
    /// The segments that have dried at some time, in the order in which they did.
    pub dried: Vec<SegmentId>,
    /// The natural lakes that are too large to be drained.
    pub undrainable: HashSet<Body>,
    /// The hollows that open into other water, each with that water.
    pub pockets: Vec<(Pond, Body)>,
    pub routes: usize,
    pub lakes: Vec<Lake>,
    pub courses: Vec<Course>,
    pub drained: Vec<Lake>,
}

impl<'a> Solver<'a> {
    pub fn new(waters: Waters<'a>) -> Self {
        Self {
            waters,
            events: Events::default(),
            watched: HashMap::new(),
            passable: HashSet::new(),
            open_breaches: HashMap::new(),
            joins: HashMap::new(),
            carried_m: HashMap::new(),
            widened: HashSet::new(),
            dried: Vec::new(),
            undrainable: HashSet::new(),
            pockets: Vec::new(),
            routes: 0,
            lakes: Vec::new(),
            courses: Vec::new(),
            drained: Vec::new(),
        }
    }

    pub fn watch(&mut self, event: Event) {
        let (body, level_m) = match event {
            Event::Obstruction(id) => (Some(Body::Segment(id)), self.waters.network.segments[id].from.level_m),
            Event::Breach(breach) => (Some(breach.body), breach.level_m),
            Event::Release { start, .. } => (None, start.level_m),
        };
        self.events.push(event, level_m);
        if let Some(body) = body {
            self.watched.entry(body).or_default().push((event, level_m));
        }
    }

    /// Whether a body has water, which still takes its natural way.
    pub fn is_flowing(&self, body: Body) -> bool {
        !self.waters.dry.contains(&body) && !self.waters.redirected.contains_key(&body)
    }

    /// Whether a breach still needs to be handled.
    pub fn is_open(&self, breach: &Breach) -> bool {
        let lake = self.waters.added(breach.cell).filter(|added| added.centre.is_none());
        self.open_breaches.contains_key(&breach.cell)
            && lake.is_none_or(|lake| lake.level_m <= breach.level_m - COVERED_M)
    }

    /// The half width of the water that a segment carries.
    pub fn flow_half_width_m(&self, id: SegmentId) -> f32 {
        self.waters.network.segments[id].half_width_m().max(self.carried_m.get(&id).copied().unwrap_or(0.0))
    }

    pub fn changes(&mut self) -> Vec<Change> {
        let mut listed = HashSet::new();
        let has_no_water = |id: &SegmentId| self.waters.dry.contains(&Body::Segment(*id)) || self.widened.contains(id);
        let dry: Vec<SegmentId> =
            self.dried.iter().copied().filter(|id| has_no_water(id) && listed.insert(*id)).collect();
        let segments = &self.waters.network.segments;
        let beds = dry.chunk_by(|one, next| segments[*one].to.at.distance(segments[*next].from.at) < 1.0);
        let dry_bed = |ids: &[SegmentId]| {
            let half_width_m = ids.iter().map(|id| segments[*id].half_width_m()).fold(0.0, f32::max);
            Change::DryBed(ids.iter().map(|id| segments[*id].ends()).collect(), half_width_m)
        };
        (beds.flat_map(|bed| bed.chunks(SEGMENTS_PER_CHANGE)).map(dry_bed))
            .chain(self.lakes.drain(..).map(Change::Lake))
            .chain(self.courses.drain(..).map(Change::Course))
            .chain(self.drained.drain(..).map(Change::DrainedLake))
            .collect()
    }
}
