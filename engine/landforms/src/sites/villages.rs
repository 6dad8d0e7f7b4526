//! Where villages stand.

use super::landmarks::spread_out;
use super::routes::Router;
use crate::features::PlaceKind;
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point, PolylineIndex};
use std::ops::Range;
use thalweg_kernels::math::Ramp;
use thalweg_kernels::rng::Rng;

pub(super) const APART_M: f32 = 3200.0;
/// One settlement in this many, of the best sites, is a town.
const TOWN_SHARE: usize = 7;
const HEIGHTS_M: Range<f32> = 3.0..1500.0;
const STEEPEST: f32 = 0.11;
/// The share of nodes that are looked at, which saves time and breaks up rows.
const CONSIDERED: f32 = 0.3;
/// Fresh water serves a village from this far, and floods it from this near.
const WATER_WITHIN_M: f32 = 230.0;
const WATER_BEYOND_M: f32 = 45.0;

// What a site scores.
const BY_THE_SEA: f32 = 0.3;
const BY_A_LAKE: f32 = 0.7;
/// By a river's half width: about 0.4 for a brook, and 1 for the widest.
const BY_A_RIVER: Ramp = Ramp(-8.0, 14.0);
const SLOPE_PENALTY: f32 = 3.0;
const LUCK: f32 = 0.6;

/// Flat, dry nodes near fresh water or the sea, best first.
pub(super) fn choose(
    nodes: &Nodes,
    polylines: &PolylineIndex,
    router: &Router,
    per_1000_km2: f32,
    rng: Rng,
) -> Vec<(usize, PlaceKind)> {
    let land_nodes = nodes.heights.iter().filter(|height| **height > 0.0).count();
    let land_km2 = land_nodes as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
    let scored = (0..nodes.heights.len()).filter_map(|node| score(nodes, polylines, router, rng, node)).collect();
    let most = (per_1000_km2 * land_km2 / 1000.0).ceil() as usize;
    let chosen = spread_out(scored, |node| nodes.position(*node), APART_M, most);
    let towns = chosen.len().div_ceil(TOWN_SHARE);
    let kind = |rank: usize| if rank < towns { PlaceKind::Town } else { PlaceKind::Village };
    chosen.into_iter().enumerate().map(|(rank, node)| (node, kind(rank))).collect()
}

/// What a node is worth as a site, with the node. `None` if it will not do.
pub(super) fn score(
    nodes: &Nodes,
    polylines: &PolylineIndex,
    router: &Router,
    rng: Rng,
    node: usize,
) -> Option<(f32, usize)> {
    let luck = rng.with(node as u64);
    if !HEIGHTS_M.contains(&nodes.heights[node]) || !router.is_clear(node) || luck.unit(0) > CONSIDERED {
        return None;
    }
    let slope = Some(nodes.slope(node)).filter(|slope| *slope < STEEPEST)?;
    let is_coastal = nodes.neighbours(node).any(|(other, _)| nodes.heights[other] < 0.0);
    let water = match polylines.nearest(nodes.position(node), WATER_WITHIN_M, Kind::is_water) {
        Some((water, gap_m)) if gap_m > WATER_BEYOND_M => worth(water),
        None if is_coastal => BY_THE_SEA,
        _ => return None,
    };
    Some((water - SLOPE_PENALTY * slope + LUCK * luck.unit(1), node))
}

fn worth(fresh_water: Point) -> f32 {
    let is_shore = fresh_water.half_width_m == 0.0;
    if is_shore { BY_A_LAKE } else { BY_A_RIVER.at(fresh_water.half_width_m) }
}
