//! Creates large lakes on the trunk rivers, by lowering the valleys upstream of a chosen node (the sill) to its height.

use crate::features::Features;
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point};
use crate::waters::drainage::Drainage;
use crate::waters::lakes;
use glam::Vec2;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use thalweg_kernels::math::cut_corners;
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A sill must lie on a river whose runoff is in this range, and be higher than `MIN_SILL_M`.
const SILL_RUNOFF_KM2: Range<f32> = 400.0..40_000.0;
const MIN_SILL_M: f32 = 12.0;
/// The range of the number of nodes in a lake. The number is random, with a bias towards small lakes.
const NODES: Range<f32> = 4.0..130.0;
/// Only valleys with a larger catchment than this are lowered, which gives a lake its arms and headlands.
const MIN_CATCHMENT_KM2: f32 = 40.0;
/// No node is lowered by more than this.
const MAX_LOWERING_M: f32 = 90.0;

/// Where the shoreline crosses the edge from a lake node to a dry node, as a fraction of that edge: if the dry node
/// drains to the lake node, and otherwise. Even with its bays, the shoreline must stay clear of the dry nodes, whose
/// rivers are higher than the lake.
const UP_A_VALLEY: f32 = 0.72;
const ON_A_SPUR: f32 = 0.24;
/// The iterations of corner cutting on a shoreline before and after noise warps it into bays. Its points end up about
/// 50 m apart.
const CUTS_BEFORE_BAYS: usize = 4;
const CUTS_AFTER_BAYS: usize = 1;
const BAY_WIDTH_M: f32 = 2600.0;
const BAY_OCTAVES: u32 = 4;
const BAY_PERSISTENCE: f32 = 0.62;
const BAY_DEPTH_M: f32 = 800.0;
/// The width of flat ground beside the shoreline.
const BEACH_M: f32 = 3.0;

/// Lowers each lake's nodes to its water level, and adds its shorelines to `features`. Returns, for each node, whether
/// it belongs to a lake.
pub fn add(
    per_100_000_km2: f32,
    mut rng: Rng,
    nodes: &mut Nodes,
    drainage: &Drainage,
    runoff_km2: &[f32],
    features: &mut Features,
    simd: SimdLevel,
) -> Vec<bool> {
    let is_sill = |node: &usize| SILL_RUNOFF_KM2.contains(&runoff_km2[*node]) && nodes.heights[*node] > MIN_SILL_M;
    let sills: Vec<usize> = drainage.upstream_order().filter(is_sill).collect();
    let land_km2 = drainage.order.len() as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
    let mut in_lake = vec![false; nodes.heights.len()];
    for group in 0..((per_100_000_km2 * land_km2 / 1e5).ceil() as usize).min(sills.len()) {
        let sill = sills[rng.below(sills.len())];
        let random = rng.within(0.0..1.0);
        let max_nodes = NODES.start + (NODES.end - NODES.start) * random * random * random;
        let basin = basin(nodes, drainage, &in_lake, sill, max_nodes as usize);
        if basin.len() < NODES.start as usize {
            continue;
        }
        let level_m = nodes.heights[sill];
        let waterline = |wet: usize, dry: usize| if drainage.receiver(dry) == wet { UP_A_VALLEY } else { ON_A_SPUR };
        for ring in lakes::outline(nodes, &basin, waterline) {
            features.polylines.add(Kind::Shore, group as u32, &shore(ring, level_m, features, rng, simd));
        }
        for node in basin {
            in_lake[node] = true;
            nodes.heights[node] = level_m;
        }
    }
    in_lake
}

/// Returns up to `max_nodes` of the lowest nodes that drain through `sill`, lowest first. None of them is next to the
/// sea or to another lake.
fn basin(nodes: &Nodes, drainage: &Drainage, in_lake: &[bool], sill: usize, max_nodes: usize) -> Vec<usize> {
    let mut basin = Vec::new();
    // Heights are not negative here, so their bit patterns sort in the same order as their values.
    let mut frontier = BinaryHeap::from([Reverse((nodes.heights[sill].to_bits(), sill))]);
    while let Some(Reverse((_, node))) = frontier.pop().filter(|_| basin.len() < max_nodes) {
        let around = || nodes.neighbours(node).map(|(other, _)| other);
        let is_clear = !in_lake[node] && around().all(|other| !in_lake[other] && nodes.heights[other] >= 0.0);
        if is_clear
            && nodes.heights[node] < nodes.heights[sill] + MAX_LOWERING_M
            && drainage.areas_km2[node] > MIN_CATCHMENT_KM2
        {
            basin.push(node);
            let donors = around().filter(|other| drainage.receiver(*other) == node);
            frontier.extend(donors.map(|donor| Reverse((nodes.heights[donor].to_bits(), donor))));
        }
    }
    basin
}

fn shore(ring: Vec<Vec2>, level_m: f32, features: &Features, rng: Rng, simd: SimdLevel) -> Vec<Point> {
    let smooth = |ring: Vec<Vec2>, _| cut_corners(&ring, true, |a, b, fraction| a + (b - a) * fraction);
    let mut points = Points::new(features.origin, (0..CUTS_BEFORE_BAYS).fold(ring, smooth).into_iter());
    let bays = Fractal::perlin(rng.named("bays"), BAY_WIDTH_M, BAY_OCTAVES);
    points.warp(simd, Fractal { persistence: BAY_PERSISTENCE, ..bays }, BAY_DEPTH_M);
    let bayed = points.xs.iter().zip(&points.zs).map(|(x, z)| Vec2::new(*x, *z)).collect();
    let point = |at: Vec2| Point::new(at, level_m, 0.0, BEACH_M);
    let mut shore: Vec<Point> = (0..CUTS_AFTER_BAYS).fold(bayed, smooth).into_iter().map(point).collect();
    shore.push(shore[0]);
    shore
}
