//! Large lakes on the trunk rivers: the valleys above a sill, sunk to its level.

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

/// A sill lies on a river with this much runoff, and above this height.
const SILL_RUNOFF_KM2: Range<f32> = 400.0..40_000.0;
const LOWEST_SILL_M: f32 = 12.0;
/// A lake's nodes. Their number is drawn with a bias towards the few.
const NODES: Range<f32> = 4.0..130.0;
/// Only valleys with a larger catchment are sunk, which gives a lake its arms and headlands.
const NARROWEST_KM2: f32 = 40.0;
/// No valley is sunk by more.
const DEEPEST_M: f32 = 90.0;

/// Shares of the way to a dry node. The shore keeps clear of the dry nodes, whose rivers are higher, whatever its bays do.
const UP_A_VALLEY: f32 = 0.72;
const ON_A_SPUR: f32 = 0.24;
/// A shore is rounded, given bays, and rounded again, to points about 50 m apart.
const FIRST_ROUNDS: usize = 4;
const LAST_ROUNDS: usize = 1;
const BAY_WIDTH_M: f32 = 2600.0;
const BAY_OCTAVES: u32 = 4;
const BAY_PERSISTENCE: f32 = 0.62;
const BAY_DEPTH_M: f32 = 800.0;
const STRAND_M: f32 = 3.0;

/// Sinks the lakes' nodes, and adds their shores to `features`. Returns whether each node is one of a lake.
pub fn sink(
    per_100_000_km2: f32,
    mut rng: Rng,
    nodes: &mut Nodes,
    drainage: &Drainage,
    runoff_km2: &[f32],
    features: &mut Features,
    simd: SimdLevel,
) -> Vec<bool> {
    let suits = |node: &usize| SILL_RUNOFF_KM2.contains(&runoff_km2[*node]) && nodes.heights[*node] > LOWEST_SILL_M;
    let sills: Vec<usize> = drainage.upward().filter(suits).collect();
    let land_km2 = drainage.order.len() as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
    let mut sunk = vec![false; nodes.heights.len()];
    for group in 0..((per_100_000_km2 * land_km2 / 1e5).ceil() as usize).min(sills.len()) {
        let sill = sills[rng.below(sills.len())];
        let luck = rng.within(0.0..1.0);
        let most = NODES.start + (NODES.end - NODES.start) * luck * luck * luck;
        let basin = basin(nodes, drainage, &sunk, sill, most as usize);
        if basin.len() < NODES.start as usize {
            continue;
        }
        let level_m = nodes.heights[sill];
        let waterline = |wet: usize, dry: usize| if drainage.receiver(dry) == wet { UP_A_VALLEY } else { ON_A_SPUR };
        for ring in lakes::outline(nodes, &basin, waterline) {
            features.polylines.add(Kind::Shore, group as u32, &shore(ring, level_m, features, rng, simd));
        }
        for node in basin {
            sunk[node] = true;
            nodes.heights[node] = level_m;
        }
    }
    sunk
}

/// The lowest nodes that drain through `sill`, lowest first. None is next to the sea or to another lake.
fn basin(nodes: &Nodes, drainage: &Drainage, sunk: &[bool], sill: usize, most: usize) -> Vec<usize> {
    let mut basin = Vec::new();
    // Heights are not negative here, so their bits sort as they do.
    let mut rim = BinaryHeap::from([Reverse((nodes.heights[sill].to_bits(), sill))]);
    while let Some(Reverse((_, node))) = rim.pop().filter(|_| basin.len() < most) {
        let around = || nodes.neighbours(node).map(|(other, _)| other);
        let is_clear = !sunk[node] && around().all(|other| !sunk[other] && nodes.heights[other] >= 0.0);
        if is_clear && nodes.heights[node] < nodes.heights[sill] + DEEPEST_M && drainage.areas_km2[node] > NARROWEST_KM2
        {
            basin.push(node);
            let donors = around().filter(|other| drainage.receiver(*other) == node);
            rim.extend(donors.map(|donor| Reverse((nodes.heights[donor].to_bits(), donor))));
        }
    }
    basin
}

fn shore(ring: Vec<Vec2>, level_m: f32, features: &Features, rng: Rng, simd: SimdLevel) -> Vec<Point> {
    let round = |ring: Vec<Vec2>, _| cut_corners(&ring, true, |a, b, share| a + (b - a) * share);
    let mut points = Points::new(features.origin, (0..FIRST_ROUNDS).fold(ring, round).into_iter());
    let bays = Fractal::perlin(rng.named("bays"), BAY_WIDTH_M, BAY_OCTAVES);
    points.warp(simd, Fractal { persistence: BAY_PERSISTENCE, ..bays }, BAY_DEPTH_M);
    let bayed = points.xs.iter().zip(&points.zs).map(|(x, z)| Vec2::new(*x, *z)).collect();
    let point = |at: Vec2| Point { at, level_m, half_width_m: 0.0, plain_m: STRAND_M };
    let mut shore: Vec<Point> = (0..LAST_ROUNDS).fold(bayed, round).into_iter().map(point).collect();
    shore.push(shore[0]);
    shore
}
