//! The line of a continent's river through its nodes, with its width and its flood plain.

use crate::nodes::Nodes;
use crate::polylines::Point;
use crate::waters::drainage::Drainage;
use thalweg_kernels::math::Ramp;

/// Nodes for which a river follows the drainage past its junction, in search of the winding main stream.
const OVERRUN: usize = 10;
/// One that has met nothing by then joins a river within this distance.
pub(super) const LAST_REACH_M: f32 = 600.0;
/// How far each node is first drawn towards the line between its neighbours.
const UNKINKING: f32 = 0.4;
/// A river runs on into the sea until the floor is this deep.
const MOUTH_DEPTH_M: f32 = -3.0;

// Width goes with the root of the catchment, as in Leopold and Maddock's hydraulic geometry (1953).
const BASE_HALF_WIDTH_M: f32 = 0.4;
const HALF_WIDTH_M_PER_KM: f32 = 1.05;
const MOUTH_HALF_WIDTH_M_PER_KM: f32 = 1.3;
const LEAST_CATCHMENT_KM2: f32 = 2.0;
/// A spring starts as a trickle.
const SPRING_WIDTH: f32 = 0.45;
/// A flood plain has this width and this many half widths of its river, where the slope is gentle.
const BASE_PLAIN_M: f32 = 4.0;
const PLAIN_HALF_WIDTHS: f32 = 2.5;
const PLAIN_BY_SLOPE: Ramp = Ramp(0.09, 0.01);

/// A point at each node of `path`, and on down the drainage or out to sea.
pub(super) fn follow(nodes: &Nodes, drainage: &Drainage, path: &[usize]) -> Vec<Point> {
    let last = path[path.len() - 1];
    let onward = |node: &usize| match drainage.receiver(*node) {
        _ if nodes.on_rim(*node) => None,
        below if below != *node => Some(below),
        _ => nodes
            .neighbours(*node)
            .map(|(other, _)| other)
            .min_by(|a, b| nodes.heights[*a].total_cmp(&nodes.heights[*b]))
            .filter(|deeper| nodes.heights[*deeper] < nodes.heights[*node] && nodes.heights[*node] > MOUTH_DEPTH_M),
    };
    let most_km2 = drainage.areas_km2[last].max(LEAST_CATCHMENT_KM2);
    let point = |node: usize| {
        let half_width_m = if nodes.heights[node] < 0.0 {
            BASE_HALF_WIDTH_M + MOUTH_HALF_WIDTH_M_PER_KM * most_km2.sqrt()
        } else {
            BASE_HALF_WIDTH_M
                + HALF_WIDTH_M_PER_KM * drainage.areas_km2[node].clamp(LEAST_CATCHMENT_KM2, most_km2).sqrt()
        };
        let plain_m = (BASE_PLAIN_M + PLAIN_HALF_WIDTHS * half_width_m) * PLAIN_BY_SLOPE.at(drainage.fall(node));
        Point { at: nodes.position(node), level_m: drainage.filled[node], half_width_m, plain_m }
    };
    let beyond = std::iter::successors(onward(&last), onward).take(OVERRUN);
    let mut points: Vec<Point> = path.iter().copied().chain(beyond).map(point).collect();
    let kinked = points.clone();
    for (point, near) in points[1..].iter_mut().zip(kinked.windows(3)) {
        point.at += ((near[0].at + near[2].at) * 0.5 - point.at) * UNKINKING;
    }
    let leaves_lake = nodes.heights[path[0]] < points[0].level_m;
    if !leaves_lake {
        points[0].half_width_m *= SPRING_WIDTH;
    }
    points
}
