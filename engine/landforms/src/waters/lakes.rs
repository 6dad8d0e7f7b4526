//! Makes lakes: digs basins along valleys, fills them to their spill height, and traces their shores.

use super::drainage::Drainage;
use crate::features::Features;
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point};
use glam::{DVec2, Vec2};
use hashbrown::HashSet;
use std::ops::Range;
use thalweg_kernels::math::{cut_corners, smoothstep};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A basin with fewer nodes or less depth than this is filled with sediment, and gets no lake.
const MIN_NODES: usize = 7;
const MIN_DEPTH_M: f32 = 2.5;
/// A basin with a lower water level is also filled with sediment, because its lake could not be told from the sea.
const MIN_LEVEL_M: f32 = 1.0;

/// A sill is the node that dams a dug basin. It must have a catchment in this range, and meet the height and slope
/// limits that follow.
const SILL_CATCHMENT_KM2: Range<f32> = 3.0..300.0;
const MIN_SILL_HEIGHT_M: f32 = 6.0;
const MAX_SILL_SLOPE: f32 = 0.13;
/// How far upstream a basin is dug.
const BASIN_LENGTH_M: Range<f32> = 1200.0..3800.0;
/// A basin's depth is this fraction of its valley's rise over the basin's length, plus a random extra depth, up to
/// [`MAX_DEPTH_M`].
const DUG_FRACTION: f32 = 0.6;
const EXTRA_DEPTH_M: Range<f32> = 6.0..22.0;
const MAX_DEPTH_M: f32 = 110.0;
/// No lake floor is dug below this height, or it would count as sea.
pub(crate) const MIN_FLOOR_M: f32 = 0.5;

/// The waterline stays within this range of fractions along an edge from a wet node to a dry node, so that no arm of a
/// lake pinches shut.
const WATERLINE: Range<f32> = 0.35..0.9;
const SMOOTHING_ITERATIONS: usize = 3;
/// The domain warp that gives a shore its bays: its wavelength, its octaves, and how far it moves the shore.
const BAY_WIDTH_M: f32 = 150.0;
const BAY_OCTAVES: u32 = 3;
const BAY_DEPTH_M: f32 = 34.0;
/// The width of the flat ground along the shore.
const BEACH_M: f32 = 3.0;

/// Deepens the valleys upstream of up to `count` random sills, as a glacier would. Following the valleys gives lakes
/// their arms.
pub(crate) fn dig_basins(count: usize, rng: Rng, nodes: &mut Nodes, drainage: &Drainage) {
    let mut rng = rng.named("lakes");
    let sills = sills(nodes, drainage);
    for _ in 0..count.min(sills.len()) {
        dig_basin(sills[rng.below(sills.len())], &mut rng, nodes, drainage);
    }
}

/// Returns the nodes that could dam a dug basin.
pub(crate) fn sills(nodes: &Nodes, drainage: &Drainage) -> Vec<usize> {
    let is_suitable = |node: &usize| {
        SILL_CATCHMENT_KM2.contains(&drainage.areas_km2[*node])
            && nodes.heights[*node] > MIN_SILL_HEIGHT_M
            && drainage.slope(*node) < MAX_SILL_SLOPE
    };
    drainage.upstream_order().filter(is_suitable).collect()
}

pub(crate) fn dig_basin(sill: usize, rng: &mut Rng, nodes: &mut Nodes, drainage: &Drainage) {
    let centre = nodes.position(sill);
    let length_m = rng.within(BASIN_LENGTH_M);
    let depth_m = (drainage.slope(sill) * length_m * DUG_FRACTION + rng.within(EXTRA_DEPTH_M)).min(MAX_DEPTH_M);
    let mut upstream = vec![sill];
    while let Some(below) = upstream.pop() {
        let first = upstream.len();
        let donors = nodes.neighbours(below).map(|(node, _)| node).filter(|node| drainage.receiver(*node) == below);
        upstream.extend(donors.filter(|node| nodes.position(*node).distance(centre) < length_m));
        for &node in &upstream[first..] {
            let sunk_m = depth_m * smoothstep(length_m, 0.5 * length_m, nodes.position(node).distance(centre));
            nodes.heights[node] = (nodes.heights[node] - sunk_m).max(nodes.heights[node].min(MIN_FLOOR_M));
        }
    }
}

pub(crate) struct Lakes {
    /// Whether each node lies under a lake.
    pub flooded: Vec<bool>,
    /// For each lake, the node from which its river leaves.
    pub outlets: Vec<usize>,
}

/// Adds the shores of every lake to `features`, and fills the basins that are too small for a lake with sediment. `rng`
/// is the world's RNG.
pub(crate) fn fill(
    nodes: &mut Nodes,
    drainage: &mut Drainage,
    features: &mut Features,
    rng: Rng,
    simd: SimdLevel,
) -> Lakes {
    let mut lakes = Lakes { flooded: vec![false; nodes.heights.len()], outlets: Vec::new() };
    let mut seen = vec![false; nodes.heights.len()];
    for first in drainage.order.clone().into_iter().map(|node| node as usize) {
        let sill = drainage.receiver(first);
        if seen[first] || drainage.filled[first] <= nodes.heights[first] {
            continue;
        }
        let level_m = drainage.filled[sill];
        let mut basin = vec![first];
        seen[first] = true;
        let mut next = 0;
        while let Some(&node) = basin.get(next) {
            next += 1;
            for (other, _) in nodes.neighbours(node) {
                if (0.0..level_m).contains(&nodes.heights[other]) && drainage.filled[other] > level_m && !seen[other] {
                    seen[other] = true;
                    basin.push(other);
                }
            }
        }
        let deep = basin.iter().any(|node| nodes.heights[*node] < level_m - MIN_DEPTH_M);
        if basin.len() < MIN_NODES || !deep || level_m < MIN_LEVEL_M {
            basin.iter().for_each(|node| nodes.heights[*node] = drainage.filled[*node]);
            continue;
        }
        for &node in &basin {
            lakes.flooded[node] = true;
            drainage.filled[node] = level_m;
        }
        let waterline = |wet: usize, dry: usize| {
            let under = level_m - nodes.heights[wet];
            let over = (nodes.heights[dry] - level_m).max(0.0);
            (under / (under + over + 1e-3)).clamp(WATERLINE.start, WATERLINE.end)
        };
        for ring in outline(nodes, &basin, waterline) {
            let shore = shore(&ring, level_m, features.origin, rng, simd);
            features.polylines.add(Kind::Shore, lakes.outlets.len() as u32, &shore);
        }
        let outlets = basin.iter().copied().filter(|node| drainage.receiver(*node) == sill);
        lakes.outlets.extend(outlets.max_by(|a, b| drainage.areas_km2[*a].total_cmp(&drainage.areas_km2[*b])));
    }
    lakes
}

/// Traces the contour of the waterline through the triangles around `basin`. Returns the outer ring first, and then any
/// islands. `waterline(wet, dry)` gives the contour's position as a fraction of the edge from a wet node to a dry node.
pub(crate) fn outline(nodes: &Nodes, basin: &[usize], waterline: impl Fn(usize, usize) -> f32) -> Vec<Vec<Vec2>> {
    let wet: HashSet<usize> = basin.iter().copied().collect();
    let mut crossed = HashSet::new();
    let mut rings = Vec::new();
    for (mut inner, mut outer) in basin.iter().flat_map(|node| nodes.neighbours(*node).map(|(other, _)| (*node, other)))
    {
        let mut ring = Vec::new();
        while !wet.contains(&outer) && crossed.insert((inner, outer)) {
            let from = nodes.position(inner);
            ring.push(from + (nodes.position(outer) - from) * waterline(inner, outer));
            let around: Vec<usize> = nodes.neighbours(inner).map(|(node, _)| node).collect();
            let third = around[(around.iter().position(|node| *node == outer).unwrap_or(0) + 1) % around.len()];
            if wet.contains(&third) { inner = third } else { outer = third }
        }
        if ring.len() >= 3 {
            rings.push(ring);
        }
    }
    let west = |ring: &Vec<Vec2>| ring.iter().map(|at| at.x).fold(f32::MAX, f32::min);
    rings.sort_by(|a, b| west(a).total_cmp(&west(b)));
    rings
}

/// Smooths a ring, warps it into small bays, and returns it as a closed polyline.
fn shore(ring: &[Vec2], level_m: f32, origin: DVec2, rng: Rng, simd: SimdLevel) -> Vec<Point> {
    let rounded = (0..SMOOTHING_ITERATIONS)
        .fold(ring.to_vec(), |ring, _| cut_corners(&ring, true, |a, b, fraction| a + (b - a) * fraction));
    let mut points = Points::new(origin, rounded.into_iter());
    points.warp(simd, Fractal::perlin(rng.named("bays"), BAY_WIDTH_M, BAY_OCTAVES), BAY_DEPTH_M);
    let point = |(x, z): (&f32, &f32)| Point::new(Vec2::new(*x, *z), level_m, 0.0, BEACH_M);
    let mut shore: Vec<Point> = points.xs.iter().zip(&points.zs).map(point).collect();
    shore.push(shore[0]);
    shore
}
