//! How near each sample is to water or a road, and the shapes that the ground must take there.

use super::{Courses, Kind, Segment, crossing};
use crate::terrain::grid::Rect;
use crate::terrain::land::Region;
use crate::terrain::math::{lerp, smoothstep};
use glam::Vec2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Broad shaping before erosion, so that the final cut has little left to do.
    Valleys,
    RoadBeds,
    /// The exact cut, after stitching.
    Water,
    Roads,
}

/// How far a bank rises above its water.
const BANK_M: f32 = 0.4;

const DEEPEST_BAY_M: f32 = 1.8;

/// From 0 to ½, and never the same for long.
fn unevenness(at_m: f32) -> f32 {
    let wave = |length_m: f32| smoothstep(0.0, 0.5, ((at_m / length_m).fract() - 0.5).abs());
    0.27 * wave(17.3) + 0.16 * wave(7.1) + 0.07 * wave(2.9)
}

/// What one sample knows of the lines around it.
#[derive(Debug, Clone, Copy)]
pub struct Near {
    /// Distance to the nearest edge of water or road; negative inside.
    pub edge_m: f32,
    /// The same, to the edge of the level ground beside it.
    plain_m: f32,
    /// The lines' level. Nearer ones count for much more, which keeps it exact on them and free of steps between.
    pub level_m: f32,
    weight: f32,
    /// How deep the water must be.
    depth_m: f32,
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
    rect: Rect,
    purpose: Purpose,
    /// How far beyond an edge a line has any effect.
    reach_m: f32,
    pub samples: Vec<Near>,
}

impl Nearness {
    /// `None` if no line comes near `rect`.
    pub fn new(region: Region, rect: Rect, purpose: Purpose) -> Option<Self> {
        let spacing_m = rect.spacing_m();
        let reach_m = match purpose {
            Purpose::Valleys => 3.5 * spacing_m + 6.0,
            Purpose::RoadBeds => 2.5 * spacing_m + 4.0,
            Purpose::Water => (1.5 * spacing_m).max(6.0),
            Purpose::Roads => spacing_m.max(6.0),
        };
        let water = matches!(purpose, Purpose::Valleys | Purpose::Water);
        // Lines far narrower than a cell neither show nor shape it.
        let narrowest_m = spacing_m / if water { 64.0 } else { 12.0 };
        let mut near = Self { rect, purpose, reach_m, samples: Vec::new() };
        for continent in region.continents {
            let courses = &continent.courses;
            let origin = continent.header.origin;
            // Each sample's place is rounded on its own, so that it is the same in every chunk that has it.
            let xs: Vec<f32> = (0..rect.width).map(|column| (rect.position(column, 0).x - origin.x) as f32).collect();
            let zs: Vec<f32> = (0..rect.depth).map(|row| (rect.position(0, row).y - origin.y) as f32).collect();
            let low = Vec2::new(xs[0], zs[0]);
            let high = Vec2::new(xs[rect.width - 1], zs[rect.depth - 1]);
            let from = (low - reach_m - DEEPEST_BAY_M).max(Vec2::ZERO);
            let to = (high + reach_m + DEEPEST_BAY_M).min(continent.nodes.extent_m());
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
        let length_m = from.at.distance(to.at).max(0.01);
        let way = (to.at - from.at) / length_m;
        let per_length = 1.0 / length_m;
        let per_reach = 1.0 / self.reach_m;
        let flow = if kind.is_river() {
            way * (0.15 + 2.5 * (from.level_m - to.level_m) / length_m).min(1.0)
        } else {
            Vec2::ZERO
        };
        let faintness =
            (from.half_width_m * 5.0 / spacing_m).min(1.0) * f32::from(!matches!(kind, Kind::Shore | Kind::Plot));
        // Bays of up to this depth make a bank uneven. They only ever widen the river.
        let bay_m = if kind.is_river() && !broad { (0.45 * from.half_width_m).min(DEEPEST_BAY_M) } else { 0.0 };
        let bays: Vec<f32> = xs[columns.clone()].iter().map(|x| unevenness(*x)).collect();
        for row in rows {
            let row_bay = unevenness(zs[row]);
            // Only the stretch of the segment that comes within reach of this row matters.
            let x_at = |z: f32| lerp(from.at.x, to.at.x, ((z - from.at.y) / (to.at.y - from.at.y)).clamp(0.0, 1.0));
            let one = x_at(zs[row] - widest);
            let other = x_at(zs[row] + widest);
            let slanted = columns.len() > 16 && (to.at.y - from.at.y).abs() > 0.01;
            for column in if slanted {
                span(xs, (one.min(other) - widest).max(low.x), (one.max(other) + widest).min(high.x))
            } else {
                columns.clone()
            } {
                let at = Vec2::new(xs[column], zs[row]);
                let sample = &mut self.samples[row * xs.len() + column];
                if kind == Kind::Field {
                    let offset = at - from.at;
                    if (0.0..length_m).contains(&offset.dot(way)) && offset.perp_dot(way).abs() < from.half_width_m {
                        // Furrows run along the field, where the cells are fine enough to show them.
                        let furrow = spacing_m <= 0.5 && (offset.perp_dot(way) / 1.6).rem_euclid(1.0) < 0.35;
                        sample.crop = if furrow { 0.01 } else { from.level_m };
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
                let remoteness = edge_m.max(0.0) + 0.15 * distance_m + 0.02;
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
                    sample.depth_m = sample.depth_m.max((0.45 + 0.11 * point.half_width_m) * inward * (2.0 - inward));
                    let shown_m = half_width_m.max(0.6 * spacing_m) - distance_m;
                    sample.trace = sample.trace.max((0.5 + shown_m / spacing_m.max(0.7)).min(1.0) * faintness);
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
                        let inward_m = sample.shore_m.min(self.reach_m) + 0.01;
                        let edge_m = sample.edge_m.min(-inward_m);
                        let depth_m = sample.depth_m.max((0.15 * inward_m).min(2.0));
                        *sample = Near { edge_m, plain_m: edge_m, level_m, weight: 1.0, depth_m, ..FAR };
                    }
                }
            }
        }
    }

    /// Draws the ground towards a valley floor or road bed, and shields that from erosion.
    pub fn settle(&self, heights: &mut [f32], erodibility: &mut [f32]) {
        // Finer levels allow steeper sides, which leaves room for their detail.
        let steepest = 1.5 - 0.1 * f32::from(self.rect.level);
        for ((height, erodibility), near) in heights.iter_mut().zip(erodibility).zip(&self.samples) {
            if near.plain_m >= self.reach_m {
                continue;
            }
            let edge_m = near.edge_m.max(0.0);
            let beyond_m = near.plain_m.max(0.0);
            let (lowest, highest) = match self.purpose {
                Purpose::RoadBeds => (near.level_m - 0.6 * beyond_m, near.level_m + steepest * beyond_m),
                _ if near.edge_m < 0.0 => {
                    (near.level_m - 0.5 + 0.4 * near.edge_m.min(0.0) * self.reach_m, near.level_m - near.depth_m)
                }
                _ => {
                    let floor_m = near.level_m + (0.12 * edge_m).min(1.0);
                    (floor_m, floor_m + 0.03 * edge_m + steepest * beyond_m)
                }
            };
            let hold = smoothstep(self.reach_m, 0.25 * self.reach_m, beyond_m);
            let raised = lerp(*height, height.max(lowest), self.above_sea(near));
            *height = lerp(*height, raised.min(highest), hold);
            *erodibility *= 1.0 - 0.8 * hold;
        }
    }

    /// Where a river has come down to the sea it needs no banks.
    fn above_sea(&self, near: &Near) -> f32 {
        smoothstep(0.0, 0.05, near.level_m)
    }

    /// Cuts beds and raises banks, so that the water lies exactly between its edges.
    pub fn cut_water(&self, heights: &mut [f32]) {
        for (height, near) in heights.iter_mut().zip(&self.samples).filter(|(_, near)| near.edge_m < self.reach_m) {
            if near.edge_m < 0.0 {
                // The bed meets the bank at the waterline, however deep the ground was before.
                let steepest_m = near.level_m - near.depth_m + near.edge_m * 1.5 * (1.0 + near.edge_m * near.edge_m);
                let raised =
                    lerp(*height, height.max(steepest_m), self.above_sea(near) * smoothstep(-5.0, -2.0, near.edge_m));
                *height = raised.min(near.level_m - near.depth_m);
            } else {
                let bank_m = near.level_m + BANK_M * near.edge_m / (near.edge_m + 0.8);
                let raised = lerp(*height, height.max(bank_m), self.above_sea(near));
                let fitted = raised.min(bank_m + near.edge_m * (0.25 + 0.2 * near.edge_m));
                *height = lerp(*height, fitted, smoothstep(self.reach_m, 0.5 * self.reach_m, near.edge_m));
            }
        }
    }

    /// Levels roads and plots, except over `water`, which bridges cross.
    pub fn cut_roads(&self, heights: &mut [f32], water: Option<&Self>) {
        for (index, near) in self.samples.iter().enumerate().filter(|(_, near)| near.edge_m < self.reach_m) {
            // The shoulder keeps the whole width level between samples too.
            let beyond_m = (near.edge_m - 0.5).max(0.0);
            let leeway_m = beyond_m * (0.35 + 0.2 * beyond_m);
            let fitted = heights[index].max(near.level_m - leeway_m).min(near.level_m + leeway_m);
            let dry = water.map_or(1.0, |water| smoothstep(0.6, 3.0, water.samples[index].edge_m.min(9.0)));
            heights[index] =
                lerp(heights[index], fitted, dry * smoothstep(self.reach_m, 0.5 * self.reach_m, near.edge_m));
        }
    }
}
