//! Builds a reach: a trunk river from one node to the next, trimmed to where it leaves a lake or meets other water.

use super::axis::Axis;
use super::meanders::{self, Meanders};
use crate::mainlands::continent::Mainland;
use crate::polylines::{Kind, Point};
use crate::waters::beds;
use crate::waters::meanders::with_falls;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::{bounding_box, cut_corners, lerp};
use thalweg_kernels::simd::SimdLevel;

/// A tributary joins another river where their banks come within this distance.
const CAPTURE_M: f32 = 24.0;
/// The number of another river's points that share one bounding box, so that they can be rejected together.
const BATCH_POINTS: usize = 16;
/// A river continues for this many points of its axis past the first point in the sea.
const SEA_POINTS: usize = 1;
/// A river extends into a lake by up to this many of its own points.
const LAKE_POINTS: usize = 3;
/// The iterations of corner cutting for a reach that has no meanders.
const SMOOTHING_ITERATIONS: usize = 2;
/// Multiplies the meander strength of a delta's distributary, which has no valley of its own and so has little room.
const BRANCH_MEANDER: f32 = 0.4;
/// The ground is held flat beside the water for this distance, plus `BANK_HALF_WIDTHS` times the river's half width.
/// Beyond that, the valley floor provides the flat ground.
const BANK_M: f32 = 3.0;
const BANK_HALF_WIDTHS: f32 = 0.3;

pub struct Reach {
    /// The world position that `points` and `oxbows` are relative to.
    pub origin: DVec2,
    pub points: Vec<Point>,
    pub oxbows: Vec<Vec<Point>>,
    /// The kind of water that the reach ends in, or [`Kind::Reach`] if the next node's reach continues the river.
    pub kind: Kind,
}

impl Reach {
    /// Builds the reach from `node` to its receiver. Returns `None` if that valley is dry or lies under a lake.
    pub fn of(mainland: &Mainland, node: usize, simd: SimdLevel) -> Option<Self> {
        let mut reach = Self::plain(mainland, node, simd)?;
        let start = mainland.nodes.position(node);
        let relief_m = |point: &Point| mainland.fields.at(start + point.at).hilltops_m - point.level_m;
        let rng = mainland.rng.named("beds").with(node as u64);
        beds::shape(&mut reach.points, mainland.params.spec.rivers.beds, rng, &relief_m);
        Some(reach)
    }

    /// Builds the reach with an even width, and no shapes in its bed.
    fn plain(mainland: &Mainland, node: usize, simd: SimdLevel) -> Option<Self> {
        if !mainland.has_river(node) {
            return None;
        }
        let receiver = mainland.receiver(node);
        if mainland.is_flooded(node) && mainland.is_flooded(receiver) {
            return None;
        }
        let Axis { origin, mut points, mouth } = Axis::valley(mainland, node, simd);
        let mut rng = mainland.rng.named("reach").with(node as u64);
        points.truncate(mouth.map_or(usize::MAX, |mouth| mouth + 1 + SEA_POINTS));
        // A reach whose water level was fitted to a shore along its axis must stay on that axis, so it has no meanders.
        let Meanders { river, oxbows } =
            if mouth.is_some() || mainland.is_in_lake(node) || mainland.is_in_lake(receiver) {
                let river = (0..SMOOTHING_ITERATIONS).fold(points, |points, _| cut_corners(&points, false, Point::mix));
                Meanders { river, oxbows: Vec::new() }
            } else {
                meanders::generate(&points, mainland.params.shape.meander, rng.with(1))
            };
        let mut reach = Self { origin, points: river, oxbows, kind: Kind::Reach };

        let lake_m = |point: &Point| mainland.features.polylines.lake_at(mainland.nodes.position(node) + point.at);
        let is_wet = |point: &Point| lake_m(point).is_some();
        if mainland.is_flooded(node) {
            let last_wet = reach.points.iter().rposition(is_wet).unwrap_or(0);
            let first =
                reach.points[..last_wet].iter().rev().take(LAKE_POINTS).take_while(|point| is_wet(point)).count();
            reach.points.drain(..(last_wet - first).min(reach.points.len() - 2));
        }
        if mouth.is_some() {
            reach.kind = Kind::RiverToSea;
        } else if mainland.is_flooded(receiver) {
            let first_wet = reach.points.iter().position(is_wet).unwrap_or(0).max(1);
            let wet = reach.points[first_wet..].iter().take(LAKE_POINTS).take_while(|point| is_wet(point)).count();
            reach.points.truncate(first_wet + wet.max(1));
            // The reach may cross a lake that is lower than the reach itself.
            for point in &mut reach.points[first_wet..] {
                point.level_m = lake_m(point).map_or(point.level_m, |lake_m| lake_m.min(point.level_m));
            }
            reach.kind = Kind::RiverToLake;
        } else if mainland.main_donor(receiver) != Some(node) {
            reach.join(mainland, node, simd);
        }

        if let Some(from) = mainland.forks_from(node) {
            let mut branch = meanders::generate(
                &Axis::branch(mainland, from, node),
                BRANCH_MEANDER * mainland.params.shape.meander,
                rng.with(2),
            )
            .river;
            branch.pop();
            reach.points.splice(..0, branch);
        }

        // Rounding errors must not make the water level rise downstream.
        let mut level_m = reach.points[0].level_m;
        let last_m = reach.points[reach.points.len() - 1].level_m;
        for point in &mut reach.points {
            level_m = level_m.min(point.level_m).max(last_m);
            point.level_m = level_m;
            point.plain_m = BANK_M + BANK_HALF_WIDTHS * point.half_width_m;
        }
        reach.points = with_falls(&reach.points, &mut rng);
        Some(reach)
    }

    /// Ends a tributary where it first meets the main stream, or a larger tributary of the same node.
    fn join(&mut self, mainland: &Mainland, node: usize, simd: SimdLevel) {
        let receiver = mainland.receiver(node);
        let rank =
            |node: usize| (mainland.main_donor(receiver) == Some(node), mainland.runoff_km2[node].to_bits(), node);
        let donors = mainland
            .nodes
            .neighbours(receiver)
            .map(|(other, _)| other)
            .filter(|other| mainland.receiver(*other) == receiver);
        let larger = donors.filter(|other| rank(*other) > rank(node) && !mainland.is_mouth(*other));
        let source_m = self.points[0].level_m;
        let mut others: Vec<Point> = Vec::new();
        for other in larger.chain([receiver]).filter_map(|other| Self::plain(mainland, other, simd)) {
            let shift = (other.origin - self.origin).as_vec2();
            let low_enough = other.points.iter().filter(|point| point.level_m <= source_m);
            others.extend(low_enough.map(|point| Point { at: point.at + shift, ..*point }));
        }
        let batches: Vec<([Vec2; 2], &[Point])> =
            others.chunks(BATCH_POINTS).map(|batch| (bounds_with_banks(batch), batch)).collect();
        let contact = |point: &Point| {
            let is_near =
                |[low, high]: [Vec2; 2]| point.at.distance(point.at.clamp(low, high)) < point.half_width_m + CAPTURE_M;
            let near = batches.iter().filter(|(bounds, _)| is_near(*bounds)).flat_map(|(_, batch)| *batch);
            let gaps = near.map(|other| (other.at.distance(point.at) - other.half_width_m, *other));
            gaps.filter(|(gap_m, _)| *gap_m < point.half_width_m + CAPTURE_M).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        self.kind = Kind::RiverToRiver;
        self.oxbows.clear();
        let junction =
            self.points.iter().enumerate().skip(1).find_map(|(index, point)| Some((index, contact(point)?.1)));
        let Some((last, mouth)) = junction else { return };
        self.points.truncate(last + 1);
        let drop_m = source_m - self.points[last].level_m;
        for point in &mut self.points {
            let fall_fraction = if drop_m > 0.0 { (source_m - point.level_m) / drop_m } else { 0.0 };
            point.level_m = lerp(source_m, mouth.level_m, fall_fraction).max(mouth.level_m);
        }
        self.points[last].level_m = mouth.level_m;
        self.points.push(Point { at: mouth.at, ..self.points[last] });
    }
}

/// Returns the bounding box of some points of a river, grown by their greatest half width.
fn bounds_with_banks(points: &[Point]) -> [Vec2; 2] {
    let widest_m = points.iter().map(|point| point.half_width_m).fold(0.0, f32::max);
    let [low, high] = bounding_box(points.iter().map(|point| point.at));
    [low - widest_m, high + widest_m]
}
