//! Scores nodes as sites for settlements, and chooses the best.

use super::landmarks::pick_spaced;
use super::routes::Router;
use crate::features::PlaceKind;
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point, PolylineIndex};
use std::ops::Range;
use thalweg_kernels::math::Ramp;
use thalweg_kernels::rng::Rng;

pub(super) const MIN_SPACING_M: f32 = 3200.0;
/// One settlement in this many is a town. Towns take the best sites.
pub(super) const SETTLEMENTS_PER_TOWN: usize = 7;
const HEIGHTS_M: Range<f32> = 3.0..1500.0;
const MAX_SLOPE: f32 = 0.11;
/// The fraction of nodes that are considered as sites. Skipping the rest saves time, and keeps villages from forming
/// rows.
const CONSIDERED_FRACTION: f32 = 0.3;
/// A site needs fresh water between these two distances, unless it is on the coast. Nearer water would flood it.
const MAX_WATER_DISTANCE_M: f32 = 230.0;
const MIN_WATER_DISTANCE_M: f32 = 45.0;

// The terms of a site's score.
const SEA_SCORE: f32 = 0.3;
const LAKE_SCORE: f32 = 0.7;
/// The score as a function of a river's half width: about 0.4 for a brook, and 1 for the widest rivers.
const RIVER_SCORE: Ramp = Ramp(-8.0, 14.0);
const SLOPE_PENALTY: f32 = 3.0;
const RANDOM_SCORE: f32 = 0.6;

/// Chooses flat, dry nodes near fresh water or the sea as settlements, and returns them with the best first.
pub(super) fn choose(
    nodes: &Nodes,
    polylines: &PolylineIndex,
    router: &Router,
    per_1000_km2: f32,
    rng: Rng,
) -> Vec<(usize, PlaceKind)> {
    let score = |node: usize| score(nodes, polylines, router, rng.with(node as u64), node);
    let scored = (0..nodes.heights.len()).filter_map(score).collect();
    let chosen = pick_spaced(scored, |node| nodes.position(*node), MIN_SPACING_M, wanted_count(nodes, per_1000_km2));
    let towns = chosen.len().div_ceil(SETTLEMENTS_PER_TOWN);
    let kind = |rank: usize| if rank < towns { PlaceKind::Town } else { PlaceKind::Village };
    chosen.into_iter().enumerate().map(|(rank, node)| (node, kind(rank))).collect()
}

pub(super) fn wanted_count(nodes: &Nodes, per_1000_km2: f32) -> usize {
    let land_nodes = nodes.heights.iter().filter(|height| **height > 0.0).count();
    let land_km2 = land_nodes as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
    (per_1000_km2 * land_km2 / 1000.0).ceil() as usize
}

/// Returns the score of `node` as a site, paired with `node`. Returns `None` if the node is unsuitable.
pub(super) fn score(
    nodes: &Nodes,
    polylines: &PolylineIndex,
    router: &Router,
    node_rng: Rng,
    node: usize,
) -> Option<(f32, usize)> {
    if !HEIGHTS_M.contains(&nodes.heights[node]) || !router.is_clear(node) || node_rng.unit(0) > CONSIDERED_FRACTION {
        return None;
    }
    let slope = Some(nodes.slope(node)).filter(|slope| *slope < MAX_SLOPE)?;
    let is_coastal = nodes.neighbours(node).any(|(other, _)| nodes.heights[other] < 0.0);
    let water = match polylines.nearest(nodes.position(node), MAX_WATER_DISTANCE_M, Kind::is_water) {
        Some((water, gap_m)) if gap_m > MIN_WATER_DISTANCE_M => water_score(water),
        None if is_coastal => SEA_SCORE,
        _ => return None,
    };
    Some((water - SLOPE_PENALTY * slope + RANDOM_SCORE * node_rng.unit(1), node))
}

fn water_score(fresh_water: Point) -> f32 {
    let is_shore = fresh_water.half_width_m == 0.0;
    if is_shore { LAKE_SCORE } else { RIVER_SCORE.at(fresh_water.half_width_m) }
}
