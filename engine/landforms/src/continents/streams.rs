//! Builds the polyline of a continent's river from its nodes, with the river's width and flood plain.

use crate::nodes::Nodes;
use crate::polylines::Point;
use crate::waters::drainage::Drainage;
use thalweg_kernels::math::Ramp;

/// The number of nodes for which a river follows the drainage past its junction, so that it meets the main stream even
/// where that has meandered away.
const OVERRUN_NODES: usize = 10;
/// A river that has met no water by its last point joins another river within this distance.
pub(super) const FALLBACK_JOIN_M: f32 = 600.0;
/// The fraction by which each point is moved towards the midpoint of its two neighbours, to remove kinks.
const SMOOTHING: f32 = 0.4;
/// A river continues into the sea until the sea floor is this deep.
const MOUTH_DEPTH_M: f32 = -3.0;

// A river's width grows with the square root of its catchment area, as in Leopold and Maddock's hydraulic geometry
// (1953).
const BASE_HALF_WIDTH_M: f32 = 0.4;
const HALF_WIDTH_M_PER_KM: f32 = 1.05;
const MOUTH_HALF_WIDTH_M_PER_KM: f32 = 1.3;
const MIN_CATCHMENT_KM2: f32 = 2.0;
/// The factor on the width of a river's first point, unless the river flows out of a lake.
const SPRING_WIDTH_FACTOR: f32 = 0.45;
/// Where the slope is gentle, a flood plain is this base width plus this multiple of the river's half width.
const BASE_PLAIN_M: f32 = 4.0;
const PLAIN_HALF_WIDTHS: f32 = 2.5;
const PLAIN_BY_SLOPE: Ramp = Ramp(0.09, 0.01);

/// Returns a point for each node of `path`, followed by points that continue down the drainage or out to sea.
pub(super) fn follow(nodes: &Nodes, drainage: &Drainage, path: &[usize]) -> Vec<Point> {
    let last = path[path.len() - 1];
    let next_downstream = |node: &usize| match drainage.receiver(*node) {
        _ if nodes.is_on_boundary(*node) => None,
        receiver if receiver != *node => Some(receiver),
        _ => nodes
            .neighbours(*node)
            .map(|(other, _)| other)
            .min_by(|a, b| nodes.heights[*a].total_cmp(&nodes.heights[*b]))
            .filter(|deeper| nodes.heights[*deeper] < nodes.heights[*node] && nodes.heights[*node] > MOUTH_DEPTH_M),
    };
    let max_km2 = drainage.areas_km2[last].max(MIN_CATCHMENT_KM2);
    let point = |node: usize| {
        let half_width_m = if nodes.heights[node] < 0.0 {
            BASE_HALF_WIDTH_M + MOUTH_HALF_WIDTH_M_PER_KM * max_km2.sqrt()
        } else {
            BASE_HALF_WIDTH_M + HALF_WIDTH_M_PER_KM * drainage.areas_km2[node].clamp(MIN_CATCHMENT_KM2, max_km2).sqrt()
        };
        let plain_m = (BASE_PLAIN_M + PLAIN_HALF_WIDTHS * half_width_m) * PLAIN_BY_SLOPE.at(drainage.slope(node));
        Point::new(nodes.position(node), drainage.filled[node], half_width_m, plain_m)
    };
    let beyond = std::iter::successors(next_downstream(&last), next_downstream).take(OVERRUN_NODES);
    let mut points: Vec<Point> = path.iter().copied().chain(beyond).map(point).collect();
    let unsmoothed = points.clone();
    for (point, near) in points[1..].iter_mut().zip(unsmoothed.windows(3)) {
        point.at += ((near[0].at + near[2].at) * 0.5 - point.at) * SMOOTHING;
    }
    let leaves_lake = nodes.heights[path[0]] < points[0].level_m;
    if !leaves_lake {
        points[0].half_width_m *= SPRING_WIDTH_FACTOR;
    }
    points
}
