//! Applies a recipe's `[rivers]` keys to the finished rivers and lakes of any landform. This comes before villages and
//! roads, so that they make room for wide beds and keep out of gorges.

use super::{beds, high_falls, lake_deltas};
use crate::bed::BedShape;
use crate::features::Features;
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point, PolylineIndex};
use glam::{IVec2, Vec2};
use hashbrown::HashSet;
use thalweg_config::recipe::Rivers;
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_kernels::rng::Rng;

/// A river keeps its level in the squares of this side around the end of another.
const JUNCTION_M: f32 = 32.0;
/// The hilltops around a river are looked for at this distance.
const HILLTOPS_M: f32 = 1500.0;
/// Scales a lake's headlands by the diagonal of its bounding box, so that they do not fill a pond.
const HEADLANDS_BY_SIZE_M: Ramp = Ramp(100.0, 1100.0);
/// No road comes this near to a gorge that is deeper than `MIN_GORGE_M`.
const GORGE_CLEARANCE_M: f32 = 130.0;
const MIN_GORGE_M: f32 = 3.0;

/// Reshapes the water in `features`. A trunk's reach gets only its delta here, because the districts on both of its
/// banks must give it the same bed. `rng` is the world's RNG.
pub(crate) fn reshape(keys: &Rivers, rng: Rng, features: &mut Features, ground_m: &dyn Fn(Vec2) -> f32) {
    if *keys == Rivers::default() {
        return;
    }
    let old = &features.polylines;
    let square_of = |at: Vec2| (at / JUNCTION_M).floor().as_ivec2();
    let ends = old.lines().filter(|(line, _)| line.kind().is_river()).flat_map(|(_, points)| points.last());
    let around = |end: &Point| {
        let square = square_of(end.at);
        (0..9).map(move |index| square + IVec2::new(index % 3 - 1, index / 3 - 1))
    };
    let junctions: HashSet<IVec2> = ends.flat_map(around).collect();
    let directions = [0.0, 90.0, 180.0, 270.0].map(bearing);
    let relief_m = |point: &Point| {
        directions.iter().map(|way| ground_m(point.at + *way * HILLTOPS_M)).fold(0.0, f32::max) - point.level_m
    };

    features.polylines = old.map(|line, points| {
        let kind = line.kind();
        if kind == Kind::Shore {
            let strength = keys.shores * HEADLANDS_BY_SIZE_M.at(line.low.distance(line.high));
            points.iter_mut().for_each(|point| point.bed.set_shape(BedShape { strength, ..BedShape::default() }));
        } else if kind.is_stream() {
            let source = (features.origin + points[0].at.as_dvec2()).as_i64vec2();
            let rng = rng.named("beds").at(source.x, source.y);
            beds::shape(points, keys.beds, rng, &relief_m);
            if rng.with(1).unit(0) < keys.falls {
                high_falls::add(points, rng.with(2), &|at| junctions.contains(&square_of(at)));
            }
            if keys.beds > 0.0 && old.lake_at(points[0].at).is_none() {
                beds::add_spring(points);
            }
        }
        if keys.shores > 0.0 && matches!(kind, Kind::RiverToLake | Kind::Reach) {
            lake_deltas::add(points, keys.shores, old);
        }
    });
}

/// Marks the nodes beside gorges in `is_closed`, which roads and villages avoid.
pub(crate) fn close_gorges(nodes: &Nodes, polylines: &PolylineIndex, is_closed: &mut [bool]) {
    for point in polylines.points.iter().filter(|point| point.bed.incision_m() > MIN_GORGE_M) {
        let corners = nodes.bilinear(point.at).into_iter().flatten().map(|(node, _)| node);
        for node in corners.filter(|node| !nodes.is_on_boundary(*node)) {
            is_closed[node] |= nodes.position(node).distance(point.at) < GORGE_CLEARANCE_M.max(nodes.spacing_m);
        }
    }
}
