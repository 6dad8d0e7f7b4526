//! Which chunks a viewer wants, how urgently, and how much detail fits into memory.

use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_config::Settings;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::{ChunkKey, PROXY_LEVEL, Pyramid, ROOT_LEVEL, TOP_LEVEL};

/// Chunks are dropped this many times farther out than they are loaded, so that pacing at a border is free.
const UNLOAD: f64 = 1.25;
/// Detail is loaded for where the viewer will be in this many seconds.
const FORESIGHT_S: f64 = 0.5;
/// But no farther ahead than this share of a chunk's width, or speed would load fine levels that never show.
const LONGEST_LEAD: f64 = 0.3;
/// The top level is the first that covers the view distance with this many chunks, and is loaded this many beyond.
const TOP_CHUNKS: f64 = 2.2;
const TOP_MARGIN: f64 = 0.2;
/// Eroded samples are kept this many widths beyond the chunks that are wanted: for the lead, and for neighbours.
const SAMPLE_SLACK: f64 = 0.4;
const NEIGHBOUR_REACH: f64 = 1.6;
/// Cosines: within 60° of the view, or 45° of the way ahead, a chunk comes sooner.
const IN_VIEW: f64 = 0.5;
const ON_COURSE: f64 = 0.7;
/// About half of a chunk's diagonal, in widths.
const CHUNK_RADIUS: f64 = 0.7;
/// A viewer's footing is the ground this near, and as much farther as it goes in so many seconds.
const FOOTING_M: f64 = 16.0;
const FOOTING_S: f64 = 2.0;

// The steps by which detail is lowered to fit into memory.
const SPLIT_STEP: f64 = 0.85;
const LEAST_SPLIT: f64 = 0.3;
const DISTANCE_STEP: f64 = 0.7;
const LEAST_DISTANCE_M: f64 = 4000.0;
/// Three seconds of running.
pub const LEAST_SHALLOW_DISTANCE_M: f64 = 16.0;
/// Its bits alternate, so it lies a third of the way across a chunk on most levels: a typical place.
const TYPICAL_PLACE_M: f64 = 5461.0;

/// Who the terrain is for.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Viewer {
    /// Where the eye is, in metres.
    pub position: [f64; 3],
    /// The way it looks. Detail comes there first.
    pub forward: [f32; 3],
    /// In metres a second. Detail is loaded ahead.
    pub velocity: [f32; 3],
    /// The height of the picture in pixels, by which `view.error_px` is measured.
    pub screen_height_px: u32,
    /// Tells it from a streamer's other viewers, from one update to the next.
    pub id: u64,
}

impl Viewer {
    /// A viewer at rest who looks north at a picture 1080 pixels high. Its id is 0.
    pub fn at(position: [f64; 3]) -> Self {
        Self { position, forward: [0.0, 0.0, -1.0], velocity: [0.0; 3], screen_height_px: 1080, id: 0 }
    }
}

/// The viewer as the pyramid sees it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Focus {
    pub at: DVec2,
    /// Height over the ground, which counts as distance.
    pub altitude_m: f64,
    forward: DVec2,
    lead: DVec2,
}

impl Focus {
    pub fn new(viewer: &Viewer, altitude_m: f64) -> Self {
        let level = |vector: [f32; 3]| glam::Vec3::from(vector).xz().as_dvec2();
        let forward = level(viewer.forward).normalize_or_zero();
        let lead = level(viewer.velocity) * FORESIGHT_S;
        Self { at: DVec3::from(viewer.position).xz(), altitude_m, forward, lead }
    }

    fn reach_m(&self, key: ChunkKey) -> f64 {
        let ahead = self.at + self.lead.clamp_length_max(LONGEST_LEAD * key.size_m());
        DVec2::new(key.distance_m(self.at).min(key.distance_m(ahead)), self.altitude_m).length()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Detail {
    /// A chunk splits when the viewer is within this many of its widths.
    pub split: f64,
    pub finest_level: u8,
    pub coarsest_level: u8,
    pub distance_m: f64,
    /// A short view does without the coarse levels, which otherwise go up to the root.
    pub is_shallow: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Wanted {
    pub key: ChunkKey,
    pub priority: Priority,
    pub is_split: bool,
    /// The viewer stands on it or on a sibling, or soon may.
    pub is_footing: bool,
    order: f32,
}

impl Detail {
    pub fn asked_by(settings: &Settings) -> Self {
        Self {
            split: settings.view.detail.into(),
            finest_level: 0,
            coarsest_level: TOP_LEVEL,
            distance_m: settings.view.distance_m.into(),
            is_shallow: false,
        }
    }

    pub fn typical_chunks(&self) -> usize {
        let mut wanted = Vec::new();
        self.select(&Focus { at: DVec2::splat(TYPICAL_PLACE_M), ..Focus::default() }, &mut wanted);
        wanted.len()
    }

    /// The most of this detail whose chunks, at `chunk_bytes` each, fit into `limit_bytes`.
    pub fn fitted(mut self, chunk_bytes: usize, limit_bytes: usize) -> Self {
        while self.typical_chunks() * chunk_bytes > limit_bytes && self.lowered() != self {
            self = self.lowered();
        }
        self
    }

    /// One step less: a smaller share of fine chunks, then a nearer horizon, and last fewer levels.
    pub fn lowered(self) -> Self {
        if self.split > LEAST_SPLIT {
            Self { split: (self.split * SPLIT_STEP).max(LEAST_SPLIT), ..self }
        } else if self.is_shallow {
            Self { distance_m: (self.distance_m * DISTANCE_STEP).max(LEAST_SHALLOW_DISTANCE_M), ..self }
        } else if self.distance_m > LEAST_DISTANCE_M {
            Self { distance_m: self.distance_m * DISTANCE_STEP, ..self }
        } else {
            Self { finest_level: (self.finest_level + 1).min(ROOT_LEVEL), ..self }
        }
    }

    /// One step less for each of a crowd, who give up their views before the fine ground underfoot.
    pub fn thinned(self) -> Self {
        let is_spent = self.split <= LEAST_SPLIT && self.distance_m <= LEAST_DISTANCE_M;
        Self { is_shallow: self.is_shallow || is_spent, ..self }.lowered()
    }

    /// The coarsest level in use: the one that covers the view with a few chunks across.
    pub fn top_level(&self) -> u8 {
        let lowest = if self.is_shallow { self.finest_level } else { ROOT_LEVEL };
        (lowest..self.coarsest_level)
            .find(|level| ChunkKey::new(*level, 0, 0).size_m() * TOP_CHUNKS >= self.distance_m)
            .unwrap_or(self.coarsest_level)
    }

    /// How far out the top level is loaded: beyond the view, so that new ground is there before it shows.
    pub fn load_distance_m(&self) -> f64 {
        self.distance_m + TOP_MARGIN * ChunkKey::new(self.top_level(), 0, 0).size_m()
    }

    /// How far out chunks read whole regions, and not sketches.
    pub fn detailed_distance_m(&self) -> f64 {
        let nearest_proxy_m = self.split * ChunkKey::new(PROXY_LEVEL, 0, 0).size_m();
        self.load_distance_m().min(if self.top_level() < PROXY_LEVEL { f64::MAX } else { nearest_proxy_m })
    }

    pub fn splits(&self, focus: &Focus, key: ChunkKey) -> bool {
        self.splits_within(focus, key, 1.0)
    }

    fn splits_within(&self, focus: &Focus, key: ChunkKey, slack: f64) -> bool {
        key.level > self.finest_level
            && focus.reach_m(key) < (self.split * key.size_m()).min(self.load_distance_m()) * slack
    }

    /// Whether a chunk that is not wanted is still inside the unload radius.
    pub fn keeps(&self, focus: &Focus, key: ChunkKey) -> bool {
        match key.level.cmp(&self.top_level()) {
            std::cmp::Ordering::Less => self.splits_within(focus, key.parent(), UNLOAD),
            std::cmp::Ordering::Equal => {
                key.distance_m(focus.at) < self.load_distance_m() + (UNLOAD - 1.0) * key.size_m()
            }
            std::cmp::Ordering::Greater => false,
        }
    }

    /// How far out a level's eroded samples may soon be needed: for its own chunks, or as neighbours or parents.
    pub fn sample_reach_m(&self, level: u8) -> f64 {
        let top = self.top_level();
        let size_m = ChunkKey::new(level, 0, 0).size_m();
        let own_m = if level >= top { self.load_distance_m() } else { (2.0 * self.split + SAMPLE_SLACK) * size_m };
        if level <= top.max(ROOT_LEVEL) { own_m + NEIGHBOUR_REACH * size_m } else { 0.0 }
    }

    /// Every wanted chunk, those that split included, most urgent first.
    pub fn select(&self, focus: &Focus, wanted: &mut Vec<Wanted>) {
        wanted.clear();
        let top = self.top_level();
        let footing_m = FOOTING_M + focus.lead.length() * (FOOTING_S / FORESIGHT_S);
        let mut open: Vec<ChunkKey> = chunks_within(top, focus.at, self.load_distance_m()).collect();
        while let Some(key) = open.pop() {
            let is_split = self.splits(focus, key);
            if is_split {
                open.extend(key.children());
            }
            // Four siblings replace their parent together, so the ground underfoot needs them all,
            // but not the chunks above it, which it hides.
            let family = if key.level == top { key } else { key.parent() };
            let to_family = family.corner() + family.size_m() / 2.0 - focus.at;
            let in_view = to_family.dot(focus.forward) > IN_VIEW * to_family.length() - CHUNK_RADIUS * family.size_m();
            let on_course = to_family.dot(focus.lead) > ON_COURSE * to_family.length() * focus.lead.length();
            let priority = match () {
                () if ChunkKey::containing(key.level, focus.at) == key && is_split => Priority::High,
                () if ChunkKey::containing(family.level, focus.at) == family => Priority::Urgent,
                () if key.level == top => Priority::High,
                () if in_view || on_course => Priority::Normal,
                () => Priority::Low,
            };
            let family_m = family.distance_m(focus.at);
            let order = family_m / family.size_m() - f64::from(key.level);
            wanted.push(Wanted { key, priority, is_split, is_footing: family_m < footing_m, order: order as f32 });
        }
        wanted.sort_unstable_by(|a, b| {
            a.priority.cmp(&b.priority).then(a.order.total_cmp(&b.order)).then(a.key.cmp(&b.key))
        });
    }
}

pub fn chunks_within(level: u8, at: DVec2, distance_m: f64) -> impl Iterator<Item = ChunkKey> {
    let low = ChunkKey::containing(level, at - distance_m);
    let high = ChunkKey::containing(level, at + distance_m);
    let all = (low.z..=high.z).flat_map(move |z| (low.x..=high.x).map(move |x| ChunkKey::new(level, x, z)));
    all.filter(move |key| key.distance_m(at) < distance_m)
}
