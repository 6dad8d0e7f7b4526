//! Selects LOD: decides which chunks of the quadtree a viewer wants and how urgently, and how the LOD parameters are
//! lowered to save memory.

use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_config::Settings;
use thalweg_config::settings::zoom;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::{ChunkKey, PROXY_LEVEL, Pyramid, ROOT_LEVEL, TOP_LEVEL};

/// Chunks are unloaded at this multiple of the distance at which they are loaded. This hysteresis keeps a viewer who
/// paces back and forth at a border from reloading them.
const UNLOAD_FACTOR: f64 = 1.25;
/// Detail is loaded for where the viewer will be in this many seconds.
const LOOKAHEAD_S: f64 = 0.5;
/// The max lookahead, as a fraction of a chunk's width. Without it, a fast viewer would load fine levels that are never
/// drawn.
const MAX_LOOKAHEAD_WIDTHS: f64 = 0.3;
/// A moving viewer's chunks are selected again once it has covered this fraction of its lookahead, so that no chunk
/// splits late, or once it has turned by about this many radians.
const RESELECT_FRACTION: f64 = 0.25;
const RESELECT_RAD: f64 = 0.1;
/// The top level is the finest one on which this many chunk widths span the view distance.
const TOP_CHUNKS: f64 = 2.2;
/// The top level is loaded this many chunk widths beyond the view distance.
const TOP_MARGIN: f64 = 0.2;
/// Eroded samples are kept this many chunk widths beyond the wanted chunks, to allow for the lookahead.
const SAMPLE_SLACK: f64 = 0.4;
/// The further distance, in chunk widths, out to which eroded samples are kept, because a mesh needs its neighbours.
const NEIGHBOUR_REACH: f64 = 1.6;
/// The cosines of the angles within which a chunk gets a higher priority: 60° of the view direction, or 45° of the
/// direction of travel.
const IN_VIEW_COS: f64 = 0.5;
const ON_COURSE_COS: f64 = 0.7;
/// A telephoto view is taken to be at most this many times as wide as it is high.
const ZOOM_ASPECT: f64 = 2.5;
/// About half of a chunk's diagonal, in chunk widths.
const CHUNK_RADIUS: f64 = 0.7;
/// Ground counts as underfoot within this distance of the viewer, plus the distance that the viewer travels in
/// [`UNDERFOOT_S`] seconds.
const UNDERFOOT_M: f64 = 16.0;
const UNDERFOOT_S: f64 = 2.0;

// The steps by which the LOD parameters are lowered to fit into memory, and their minimums.
const SPLIT_STEP: f64 = 0.85;
const MIN_SPLIT_RATIO: f64 = 0.3;
const DISTANCE_STEP: f64 = 0.7;
const MIN_DISTANCE_M: f64 = 4000.0;
/// The min distance of a short-range view: three seconds of running.
pub const MIN_SHORT_RANGE_M: f64 = 16.0;
/// A typical x and z, for estimating the number of chunks. The number's bits alternate, so it lies a third of the way
/// across a chunk on most levels.
const TYPICAL_POSITION_M: f64 = 5461.0;

/// A camera or player around which terrain is streamed.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Viewer {
    /// The position of the eye, in metres.
    pub position: [f64; 3],
    /// The view direction. Detail in this direction is loaded first.
    pub forward: [f32; 3],
    /// The velocity in metres a second. Detail is loaded ahead of a moving viewer.
    pub velocity: [f32; 3],
    /// The height of the rendered image in pixels, against which `view.error_px` is measured.
    pub screen_height_px: u32,
    /// Distinguishes this viewer from a streamer's other viewers. It must stay the same from one update to the next.
    pub id: u64,
    /// For a body that only needs ground to stand on: the distance out to which it needs that, from 16 m up, in place
    /// of `view.distance_m`.
    pub reach_m: Option<f64>,
}

impl Viewer {
    /// Returns a viewer at rest who looks north, with an image 1080 pixels high and the id 0.
    pub fn at(position: [f64; 3]) -> Self {
        Self { position, forward: [0.0, 0.0, -1.0], velocity: [0.0; 3], screen_height_px: 1080, id: 0, reach_m: None }
    }
}

/// The point from which LOD distances are measured: a viewer, reduced to what LOD selection needs.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct LodCentre {
    pub at: DVec2,
    /// The viewer's height above the ground, which counts towards the distance to every chunk.
    pub altitude_m: f64,
    forward: DVec2,
    /// How far the viewer moves in [`LOOKAHEAD_S`] seconds, in x and z.
    lookahead: DVec2,
    pub reach_m: Option<f64>,
}

impl LodCentre {
    pub fn new(viewer: &Viewer, altitude_m: f64) -> Self {
        let horizontal = |vector: [f32; 3]| glam::Vec3::from(vector).xz().as_dvec2();
        let forward = horizontal(viewer.forward).normalize_or_zero();
        let lookahead = horizontal(viewer.velocity) * LOOKAHEAD_S;
        Self { at: DVec3::from(viewer.position).xz(), altitude_m, forward, lookahead, reach_m: viewer.reach_m }
    }

    /// Whether the chunks that were selected for this centre still serve a viewer who is now at `later`. They serve a
    /// viewer at rest only if nothing has changed, so that its view does not depend on how it got there.
    pub fn still_serves(&self, later: &Self) -> bool {
        let max_lookahead_m = MAX_LOOKAHEAD_WIDTHS * ChunkKey::new(0, 0, 0).size_m();
        let slack_m = RESELECT_FRACTION * later.lookahead.length().min(max_lookahead_m);
        let moved_m = self.at.distance(later.at) + (self.altitude_m - later.altitude_m).abs();
        let is_near = moved_m < slack_m && self.lookahead.distance(later.lookahead) < slack_m;
        self == later || (is_near && self.forward.distance(later.forward) < RESELECT_RAD)
    }

    /// The viewer's horizontal speed, in metres a second.
    pub fn speed(&self) -> f64 {
        self.lookahead.length() / LOOKAHEAD_S
    }

    fn lod_distance_m(&self, key: ChunkKey) -> f64 {
        let ahead = self.at + self.lookahead.clamp_length_max(MAX_LOOKAHEAD_WIDTHS * key.size_m());
        DVec2::new(key.distance_m(self.at).min(key.distance_m(ahead)), self.altitude_m).length()
    }
}

/// The parameters of LOD selection.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LodParams {
    /// A chunk splits into its four children when the viewer is within this many chunk widths of it.
    pub split_ratio: f64,
    /// The factor on that distance within a telephoto view, and the tangent of half of that view's horizontal angle.
    pub zoom: f64,
    pub zoom_slope: f64,
    pub finest_level: u8,
    pub coarsest_level: u8,
    pub distance_m: f64,
    /// Whether the view may omit the coarse levels that its distance does not need. Otherwise the levels in use go up
    /// to the root level at least.
    pub is_short_range: bool,
}

/// A chunk that LOD selection has picked for a viewer.
#[derive(Debug, Clone, Copy)]
pub struct Wanted {
    pub key: ChunkKey,
    pub priority: Priority,
    pub is_split: bool,
    /// Whether the viewer stands on this chunk or on one of its siblings, or soon may.
    pub is_underfoot: bool,
    order: f32,
}

impl Wanted {
    /// Whether the chunk's children hide it, and it does not stand in for them while the nearest ground loads either.
    /// Such a chunk is drawn only once the viewer has moved away from it.
    pub fn is_in_reserve(&self) -> bool {
        self.is_split && !self.is_underfoot && self.priority > Priority::High
    }
}

impl LodParams {
    pub fn from_settings(settings: &Settings) -> Self {
        Self {
            split_ratio: settings.view.detail.into(),
            zoom: zoom(settings).into(),
            zoom_slope: ZOOM_ASPECT * (f64::from(settings.view.fov_deg).to_radians() / 2.0).tan(),
            finest_level: 0,
            coarsest_level: TOP_LEVEL,
            distance_m: settings.view.distance_m.into(),
            is_short_range: false,
        }
    }

    /// Returns the parameters of a short-range view with this reach, or the same parameters if there is no reach.
    pub fn within(self, reach_m: Option<f64>) -> Self {
        reach_m.map_or(self, |distance_m| Self { distance_m, is_short_range: true, ..self })
    }

    pub fn typical_chunks(&self) -> usize {
        let mut wanted = Vec::new();
        self.select(&LodCentre { at: DVec2::splat(TYPICAL_POSITION_M), ..LodCentre::default() }, &mut wanted);
        wanted.len()
    }

    /// Lowers these parameters until their typical number of chunks, at `chunk_bytes` each, fits into `limit_bytes`, or
    /// until they can go no lower.
    pub fn fitted(mut self, chunk_bytes: usize, limit_bytes: usize) -> Self {
        while self.typical_chunks() * chunk_bytes > limit_bytes && self.lowered() != self {
            self = self.lowered();
        }
        self
    }

    /// Returns the parameters lowered by one step. The split ratio falls first, then the view distance, and last the
    /// finest levels are dropped.
    pub fn lowered(self) -> Self {
        if self.split_ratio > MIN_SPLIT_RATIO {
            Self { split_ratio: (self.split_ratio * SPLIT_STEP).max(MIN_SPLIT_RATIO), ..self }
        } else if self.is_short_range {
            Self { distance_m: (self.distance_m * DISTANCE_STEP).max(MIN_SHORT_RANGE_M), ..self }
        } else if self.distance_m > MIN_DISTANCE_M {
            Self { distance_m: self.distance_m * DISTANCE_STEP, ..self }
        } else {
            Self { finest_level: (self.finest_level + 1).min(ROOT_LEVEL), ..self }
        }
    }

    /// Returns the parameters lowered by one step for a crowd of viewers. A crowd switches to short-range views instead
    /// of dropping the finest levels, so that the ground underfoot stays fine.
    pub fn lowered_for_crowd(self) -> Self {
        let is_at_min = self.split_ratio <= MIN_SPLIT_RATIO && self.distance_m <= MIN_DISTANCE_M;
        Self { is_short_range: self.is_short_range || is_at_min, ..self }.lowered()
    }

    /// Returns the coarsest LOD level in use: the one that spans the view with a few chunks.
    pub fn top_level(&self) -> u8 {
        let lowest = if self.is_short_range { self.finest_level } else { ROOT_LEVEL };
        (lowest..self.coarsest_level)
            .find(|level| ChunkKey::new(*level, 0, 0).size_m() * TOP_CHUNKS >= self.distance_m)
            .unwrap_or(self.coarsest_level)
    }

    /// Returns how far out the top level is loaded. This is beyond the view distance, so that new ground is ready
    /// before it becomes visible.
    pub fn load_distance_m(&self) -> f64 {
        self.distance_m + TOP_MARGIN * ChunkKey::new(self.top_level(), 0, 0).size_m()
    }

    /// Returns how far along either axis the ground of a loaded chunk can lie from the viewer.
    pub fn farthest_ground_m(&self) -> f64 {
        self.load_distance_m() + (UNLOAD_FACTOR + 1.0) * ChunkKey::new(self.top_level(), 0, 0).size_m()
    }

    /// Returns the distance out to which chunks read full regions, and not their proxies.
    pub fn detailed_distance_m(&self) -> f64 {
        let nearest_proxy_m = self.split_ratio * ChunkKey::new(PROXY_LEVEL, 0, 0).size_m();
        self.load_distance_m().min(if self.top_level() < PROXY_LEVEL { f64::MAX } else { nearest_proxy_m })
    }

    pub fn splits(&self, centre: &LodCentre, key: ChunkKey) -> bool {
        self.splits_within(centre, key, 1.0)
    }

    fn splits_within(&self, centre: &LodCentre, key: ChunkKey, slack: f64) -> bool {
        let is_in_view = || {
            let offset = key.corner() + key.size_m() / 2.0 - centre.at;
            let radius_m = CHUNK_RADIUS * key.size_m() * slack;
            let ahead_m = offset.dot(centre.forward) + radius_m;
            ahead_m > 0.0 && offset.perp_dot(centre.forward).abs() - radius_m < self.zoom_slope * ahead_m
        };
        let zoom = if self.zoom > 1.0 && centre.forward != DVec2::ZERO && is_in_view() { self.zoom } else { 1.0 };
        key.level > self.finest_level
            && centre.lod_distance_m(key) < (zoom * self.split_ratio * key.size_m()).min(self.load_distance_m()) * slack
    }

    /// Whether a chunk that is not wanted is still inside the unload radius.
    pub fn keeps(&self, centre: &LodCentre, key: ChunkKey) -> bool {
        match key.level.cmp(&self.top_level()) {
            std::cmp::Ordering::Less => self.splits_within(centre, key.parent(), UNLOAD_FACTOR),
            std::cmp::Ordering::Equal => {
                key.distance_m(centre.at) < self.load_distance_m() + (UNLOAD_FACTOR - 1.0) * key.size_m()
            }
            std::cmp::Ordering::Greater => false,
        }
    }

    /// Returns how far out the eroded samples of a level may soon be needed, whether for that level's own meshes, or as
    /// neighbours or parents of other chunks.
    pub fn sample_reach_m(&self, level: u8) -> f64 {
        let top = self.top_level();
        let size_m = ChunkKey::new(level, 0, 0).size_m();
        let own_m =
            if level >= top { self.load_distance_m() } else { (2.0 * self.split_ratio + SAMPLE_SLACK) * size_m };
        if level <= top.max(ROOT_LEVEL) { own_m + NEIGHBOUR_REACH * size_m } else { 0.0 }
    }

    /// Walks the quadtree, and fills `wanted` with every chunk that the viewer wants, most urgent first. Chunks that
    /// split are included.
    pub fn select(&self, centre: &LodCentre, wanted: &mut Vec<Wanted>) {
        wanted.clear();
        let top = self.top_level();
        let underfoot_m = UNDERFOOT_M + centre.lookahead.length() * (UNDERFOOT_S / LOOKAHEAD_S);
        let mut stack: Vec<ChunkKey> = chunks_within(top, centre.at, self.load_distance_m()).collect();
        while let Some(key) = stack.pop() {
            let is_split = self.splits(centre, key);
            if is_split {
                stack.extend(key.children());
            }
            // Four siblings replace their parent together, so they share a priority. The ground underfoot needs all
            // four siblings urgently, but not their ancestors, which they hide.
            let family = if key.level == top { key } else { key.parent() };
            let to_family = family.corner() + family.size_m() / 2.0 - centre.at;
            let in_view =
                to_family.dot(centre.forward) > IN_VIEW_COS * to_family.length() - CHUNK_RADIUS * family.size_m();
            let on_course =
                to_family.dot(centre.lookahead) > ON_COURSE_COS * to_family.length() * centre.lookahead.length();
            let priority = match () {
                () if ChunkKey::containing(key.level, centre.at) == key && is_split => Priority::High,
                () if ChunkKey::containing(family.level, centre.at) == family => Priority::Urgent,
                () if key.level == top => Priority::High,
                () if in_view || on_course => Priority::Normal,
                () => Priority::Low,
            };
            let family_m = family.distance_m(centre.at);
            let order = family_m / family.size_m() - f64::from(key.level);
            wanted.push(Wanted { key, priority, is_split, is_underfoot: family_m < underfoot_m, order: order as f32 });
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
