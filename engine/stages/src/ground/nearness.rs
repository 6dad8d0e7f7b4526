//! How near each sample is to water or a road: a distance field, with the level of what is near.

use glam::Vec2;
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_landforms::Land;
use thalweg_landforms::courses::{Courses, Kind, Segment, crossing};

/// How far beyond its edge a line acts: some cells, and some metres more or at least.
const VALLEY_REACH_CELLS: f32 = 3.5;
const VALLEY_REACH_M: f32 = 6.0;
const ROAD_BED_REACH_CELLS: f32 = 2.5;
const ROAD_BED_REACH_M: f32 = 4.0;
const WATER_REACH_CELLS: f32 = 1.5;
const CUT_REACH_M: f32 = 6.0;
/// A line whose half width goes into a cell more often than this neither shows nor shapes it.
const FINEST_RIVER: f32 = 64.0;
const FINEST_ROAD: f32 = 12.0;

/// Bays make a bank uneven, by this share of the river's half width, up to the deepest. They only ever widen it.
const BAY_SHARE: f32 = 0.45;
const DEEPEST_BAY_M: f32 = 1.8;
/// Lengths in metres that share no multiple, with weights that sum to ½.
const BAY_WAVES: [(f32, f32); 3] = [(17.3, 0.27), (7.1, 0.16), (2.9, 0.07)];

/// A line's weight falls with the fourth power of the distance to its edge, plus this share of that to its middle,
/// plus this much, which keeps it finite.
const MIDDLE_SHARE: f32 = 0.15;
const NEAREST_M: f32 = 0.02;

/// A river's pace, from 0 to 1: on the level, and what each unit of slope adds.
const LEVEL_PACE: f32 = 0.15;
const SLOPE_PACE: f32 = 2.5;
/// A river's depth in the middle: the least, and what each metre of half width adds.
const LEAST_DEPTH_M: f32 = 0.45;
const DEPTH_PER_WIDTH: f32 = 0.11;
/// A lake's bed falls at least this steeply from the shore, down to this depth.
const LAKE_SLOPE: f32 = 0.15;
const LAKE_DEPTH_M: f32 = 2.0;

/// A line shows at full strength once its half width goes into a cell this often, and is drawn this wide at least.
const FULL_TRACE: f32 = 5.0;
const NARROWEST_TRACE_CELLS: f32 = 0.6;
const SHARPEST_TRACE_M: f32 = 0.7;

/// Furrows run along a field, where cells are no wider than this.
const FURROWED_CELL_M: f32 = 0.5;
const FURROWS_APART_M: f32 = 1.6;
const FURROW_SHARE: f32 = 0.35;
/// The crop that is bare soil.
const FALLOW: f32 = 0.01;
/// A length that is as good as none, but can be divided by and has a sign.
const HAIR_M: f32 = 0.01;
/// With fewer columns, finding the part of a row that a slanted segment reaches costs more than it saves.
const FEW_COLUMNS: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Broad shaping before erosion, so that the final cut has little left to do.
    Valleys,
    RoadBeds,
    /// The exact cut, after stitching.
    Water,
    Roads,
}

/// From 0 to ½, and never the same for long.
fn unevenness(at_m: f32) -> f32 {
    let wave = |(length_m, weight): (f32, f32)| weight * smoothstep(0.0, 0.5, ((at_m / length_m).fract() - 0.5).abs());
    wave(BAY_WAVES[0]) + wave(BAY_WAVES[1]) + wave(BAY_WAVES[2])
}

/// What one sample knows of the lines around it.
#[derive(Debug, Clone, Copy)]
pub struct Near {
    /// Distance to the nearest edge of water or road; negative inside.
    pub edge_m: f32,
    /// The same, to the edge of the level ground beside it.
    pub(super) plain_m: f32,
    /// The lines' level. Nearer ones count for much more, which keeps it exact on them and free of steps between.
    pub level_m: f32,
    weight: f32,
    /// How deep the water must be.
    pub(super) depth_m: f32,
    shore_m: f32,
    /// The water's velocity, up to length 1 in a fall.
    pub flow: Vec2,
    /// How strongly a river or road shows here, from 0 to 1, even if it is narrower than a cell.
    pub trace: f32,
    /// Above 0 in a field: which crop, up to 1.
    pub crop: f32,
}

const FAR: Near = Near {
    edge_m: f32::MAX,
    plain_m: f32::MAX,
    level_m: 0.0,
    weight: 0.0,
    depth_m: 0.0,
    shore_m: f32::MAX,
    flow: Vec2::ZERO,
    trace: 0.0,
    crop: 0.0,
};

pub struct Nearness {
    pub(super) rect: Rect,
    pub(super) purpose: Purpose,
    /// How far beyond an edge a line has any effect.
    pub(super) reach_m: f32,
    pub samples: Vec<Near>,
}

impl Nearness {
    /// `None` if no line comes near `rect`.
    pub fn new(land: Land, rect: Rect, purpose: Purpose) -> Option<Self> {
        let spacing_m = rect.spacing_m();
        let reach_m = match purpose {
            Purpose::Valleys => VALLEY_REACH_CELLS * spacing_m + VALLEY_REACH_M,
            Purpose::RoadBeds => ROAD_BED_REACH_CELLS * spacing_m + ROAD_BED_REACH_M,
            Purpose::Water => (WATER_REACH_CELLS * spacing_m).max(CUT_REACH_M),
            Purpose::Roads => spacing_m.max(CUT_REACH_M),
        };
        let water = matches!(purpose, Purpose::Valleys | Purpose::Water);

        let narrowest_m = spacing_m / if water { FINEST_RIVER } else { FINEST_ROAD };
        let mut near = Self { rect, purpose, reach_m, samples: Vec::new() };
        for features in land.features() {
            let courses = &features.courses;
            let origin = features.origin;
            // Each sample's place is rounded on its own, so that it is the same in every chunk that has it.
            let xs: Vec<f32> = (0..rect.width).map(|column| (rect.position(column, 0).x - origin.x) as f32).collect();
            let zs: Vec<f32> = (0..rect.depth).map(|row| (rect.position(0, row).y - origin.y) as f32).collect();
            let low = Vec2::new(xs[0], zs[0]);
            let high = Vec2::new(xs[rect.width - 1], zs[rect.depth - 1]);
            let from = (low - reach_m - DEEPEST_BAY_M).max(Vec2::ZERO);
            let to = (high + reach_m + DEEPEST_BAY_M).min(features.extent_m);
            for segment in courses.within(from, to, |kind| kind.is_water() == water) {
                if segment.kind == Kind::Shore || segment.from.half_width_m >= narrowest_m {
                    near.add(&segment, &xs, &zs);
                }
            }
            if water {
                near.flood_lakes(courses, &xs, &zs);
            }
        }
        for sample in near.samples.iter_mut().filter(|sample| sample.weight > 0.0) {
            sample.level_m /= sample.weight;
            sample.flow /= sample.weight;
        }
        (!near.samples.is_empty()).then_some(near)
    }

    fn add(&mut self, segment: &Segment, xs: &[f32], zs: &[f32]) {
        let Segment { from, to, kind } = *segment;
        let spacing_m = self.rect.spacing_m();
        let broad = matches!(self.purpose, Purpose::Valleys | Purpose::RoadBeds);
        let plain_m = if broad { from.plain_m.max(to.plain_m) } else { 0.0 };
        let widest = from.half_width_m.max(to.half_width_m) + plain_m + self.reach_m + DEEPEST_BAY_M;
        let low = from.at.min(to.at) - widest;
        let high = from.at.max(to.at) + widest;
        let span = |places: &[f32], low: f32, high: f32| {
            places.partition_point(|at| *at < low)..places.partition_point(|at| *at <= high)
        };
        let columns = span(xs, low.x, high.x);
        let rows = span(zs, low.y, high.y);
        if columns.is_empty() || rows.is_empty() || (broad && kind == Kind::Field) {
            return;
        }
        self.samples.resize(self.rect.area(), FAR);
        let length_m = from.at.distance(to.at).max(HAIR_M);
        let way = (to.at - from.at) / length_m;
        let per_length = 1.0 / length_m;
        let per_reach = 1.0 / self.reach_m;
        let flow = if kind.is_river() {
            way * (LEVEL_PACE + SLOPE_PACE * (from.level_m - to.level_m) / length_m).min(1.0)
        } else {
            Vec2::ZERO
        };
        let faintness = (from.half_width_m * FULL_TRACE / spacing_m).min(1.0)
            * f32::from(!matches!(kind, Kind::Shore | Kind::Plot));

        let bay_m = if kind.is_river() && !broad { (BAY_SHARE * from.half_width_m).min(DEEPEST_BAY_M) } else { 0.0 };
        let bays: Vec<f32> = xs[columns.clone()].iter().map(|x| unevenness(*x)).collect();
        for row in rows {
            let row_bay = unevenness(zs[row]);
            // Only the stretch of the segment that comes within reach of this row matters.
            let x_at = |z: f32| lerp(from.at.x, to.at.x, ((z - from.at.y) / (to.at.y - from.at.y)).clamp(0.0, 1.0));
            let one = x_at(zs[row] - widest);
            let other = x_at(zs[row] + widest);
            let slanted = columns.len() > FEW_COLUMNS && (to.at.y - from.at.y).abs() > HAIR_M;
            let reached = if slanted {
                span(xs, (one.min(other) - widest).max(low.x), (one.max(other) + widest).min(high.x))
            } else {
                columns.clone()
            };
            for column in reached {
                let at = Vec2::new(xs[column], zs[row]);
                let sample = &mut self.samples[row * xs.len() + column];
                if kind == Kind::Field {
                    let offset = at - from.at;
                    if (0.0..length_m).contains(&offset.dot(way)) && offset.perp_dot(way).abs() < from.half_width_m {
                        let furrow = spacing_m <= FURROWED_CELL_M
                            && (offset.perp_dot(way) / FURROWS_APART_M).rem_euclid(1.0) < FURROW_SHARE;
                        sample.crop = if furrow { FALLOW } else { from.level_m };
                    }
                    continue;
                }
                let point = from.mix(to, ((at - from.at).dot(way) * per_length).clamp(0.0, 1.0));
                let distance_m = point.at.distance(at);
                let half_width_m = point.half_width_m + bay_m * (row_bay + bays[column - columns.start]);
                let edge_m = distance_m - half_width_m;
                let beyond_m = if broad { edge_m - point.plain_m } else { edge_m };
                if beyond_m >= self.reach_m {
                    continue;
                }
                let remoteness = edge_m.max(0.0) + MIDDLE_SHARE * distance_m + NEAREST_M;
                let weight = (1.0 - beyond_m.max(0.0) * per_reach).max(1e-6)
                    / (remoteness * remoteness * remoteness * remoteness);
                sample.weight += weight;
                sample.level_m += weight * point.level_m;
                sample.edge_m = sample.edge_m.min(edge_m);
                sample.plain_m = sample.plain_m.min(beyond_m);
                if kind == Kind::Shore {
                    sample.shore_m = sample.shore_m.min(distance_m);
                } else if !broad {
                    let inward = (-edge_m / half_width_m).max(0.0);
                    let deepest_m = LEAST_DEPTH_M + DEPTH_PER_WIDTH * point.half_width_m;
                    sample.depth_m = sample.depth_m.max(deepest_m * inward * (2.0 - inward));
                    let shown_m = half_width_m.max(NARROWEST_TRACE_CELLS * spacing_m) - distance_m;
                    sample.trace =
                        sample.trace.max((0.5 + shown_m / spacing_m.max(SHARPEST_TRACE_M)).min(1.0) * faintness);
                    sample.flow += flow * weight;
                }
            }
        }
    }

    fn flood_lakes(&mut self, courses: &Courses, xs: &[f32], zs: &[f32]) {
        let low = Vec2::new(xs[0], zs[0]);
        let high = Vec2::new(xs[xs.len() - 1], zs[zs.len() - 1]);
        for rings in courses.lakes().filter(|rings| rings[0].low.cmple(high).all() && rings[0].high.cmpge(low).all()) {
            let level_m = courses.points_of(&rings[0])[0].level_m;
            let edges =
                rings.iter().flat_map(|ring| courses.points_of(ring).windows(2)).map(|pair| (pair[0].at, pair[1].at));
            let edges: Vec<_> = edges.filter(|(a, b)| a.y.min(b.y) <= high.y && a.y.max(b.y) >= low.y).collect();
            for (row, z) in zs.iter().enumerate() {
                let mut crossings: Vec<f32> = edges.iter().filter_map(|(a, b)| crossing(*a, *b, *z)).collect();
                crossings.sort_unstable_by(f32::total_cmp);
                for pair in crossings.chunks_exact(2) {
                    for column in xs.partition_point(|x| *x < pair[0])..xs.partition_point(|x| *x < pair[1]) {
                        self.samples.resize(self.rect.area(), FAR);
                        let sample = &mut self.samples[row * xs.len() + column];
                        let inward_m = sample.shore_m.min(self.reach_m) + HAIR_M;
                        let edge_m = sample.edge_m.min(-inward_m);
                        let depth_m = sample.depth_m.max((LAKE_SLOPE * inward_m).min(LAKE_DEPTH_M));
                        *sample = Near { edge_m, plain_m: edge_m, level_m, weight: 1.0, depth_m, ..FAR };
                    }
                }
            }
        }
    }
}
