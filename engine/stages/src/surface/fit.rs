//! The shapes that the ground must take at water and roads: roughly before erosion, and exactly after stitching.

use super::distance_field::{DistanceField, Purpose};
use super::near::Near;
use thalweg_kernels::math::{Ramp, lerp, smoothstep};

// Settling.
/// The steepest side of a valley or cutting. Finer levels allow steeper, which leaves room for their detail.
const STEEPEST_SIDE: f32 = 1.5;
const GENTLER_PER_LEVEL: f32 = 0.1;
const EMBANKMENT_SLOPE: f32 = 0.6;
/// A bed may lie this far under its water at the edge, and deeper by this for each metre inward and of reach.
const BED_LEEWAY_M: f32 = 0.5;
const BED_LEEWAY_GROWTH: f32 = 0.4;
/// A valley floor rises from the water at this slope to this height, and beyond may rise gently.
const FLOOR_SLOPE: f32 = 0.12;
const FLOOR_M: f32 = 1.0;
const PLAIN_SLOPE: f32 = 0.03;
/// The share of the reach within which the ground is held fully, and the share of erosion that it is spared.
const HELD_REACH: f32 = 0.25;
const SHIELDING: f32 = 0.8;
/// By the water's level. Where a river has come down to the sea it needs no banks.
const ABOVE_SEA_M: Ramp = Ramp(0.0, 0.05);

// Cutting.
/// The share of the reach within which the cut is exact.
const EXACT_REACH: f32 = 0.5;
/// The slope at which a bed leaves the waterline at most, and by the distance to the edge, how far in that holds.
const BED_SLOPE: f32 = 1.5;
const NEAR_BANK_M: Ramp = Ramp(-5.0, -2.0);
/// How far a bank rises above its water, and at what distance it has risen half way.
const BANK_M: f32 = 0.4;
const HALF_BANK_M: f32 = 0.8;
/// Beside a bank or a road the ground may leave its level at a slope, which steepens by this for each metre.
const BANK_SLOPE: f32 = 0.25;
const VERGE_SLOPE: f32 = 0.35;
const STEEPENING: f32 = 0.2;
/// The shoulder keeps a road's whole width level between samples too.
const SHOULDER_M: f32 = 0.5;
/// By the distance to water, where bridges take over.
const DRY_M: Ramp = Ramp(0.6, 3.0);

fn above_sea(near: Near) -> f32 {
    ABOVE_SEA_M.at(near.level_m)
}

/// Draws the ground towards a valley floor or road bed, and shields that from erosion.
pub fn settle(lines: &DistanceField, heights: &mut [f32], erodibility: &mut [f32]) {
    let reach_m = lines.reach_m;
    let steepest = STEEPEST_SIDE - GENTLER_PER_LEVEL * f32::from(lines.rect.level);
    for (index, near) in lines.reached() {
        let height = &mut heights[index];
        let beyond_m = near.plain_m.max(0.0);
        let allowed_m = if lines.purpose == Purpose::RoadBeds {
            near.level_m - EMBANKMENT_SLOPE * beyond_m..near.level_m + steepest * beyond_m
        } else if near.edge_m < 0.0 {
            near.level_m - BED_LEEWAY_M + BED_LEEWAY_GROWTH * near.edge_m * reach_m..near.level_m - near.depth_m
        } else {
            let floor_m = near.level_m + (FLOOR_SLOPE * near.edge_m).min(FLOOR_M);
            floor_m..floor_m + PLAIN_SLOPE * near.edge_m + steepest * beyond_m
        };
        let hold = smoothstep(reach_m, HELD_REACH * reach_m, beyond_m);
        let raised = lerp(*height, height.max(allowed_m.start), above_sea(near));
        *height = lerp(*height, raised.min(allowed_m.end), hold);
        erodibility[index] *= 1.0 - SHIELDING * hold;
    }
}

fn exactness(lines: &DistanceField, near: Near) -> f32 {
    smoothstep(lines.reach_m, EXACT_REACH * lines.reach_m, near.edge_m)
}

/// Cuts beds and raises banks, so that the water lies exactly between its edges.
pub fn cut_water(water: &DistanceField, heights: &mut [f32]) {
    for (index, near) in water.reached() {
        let height = &mut heights[index];
        if near.edge_m < 0.0 {
            // The bed meets the bank at the waterline, however deep the ground was before.
            let bed_m = near.level_m - near.depth_m;
            let steepest_m = bed_m + near.edge_m * BED_SLOPE * (1.0 + near.edge_m * near.edge_m);
            let raised = lerp(*height, height.max(steepest_m), above_sea(near) * NEAR_BANK_M.at(near.edge_m));
            *height = raised.min(bed_m);
        } else {
            let bank_m = near.level_m + BANK_M * near.edge_m / (near.edge_m + HALF_BANK_M);
            let raised = lerp(*height, height.max(bank_m), above_sea(near));
            let fitted = raised.min(bank_m + near.edge_m * (BANK_SLOPE + STEEPENING * near.edge_m));
            *height = lerp(*height, fitted, exactness(water, near));
        }
    }
}

/// Levels roads and plots, except over `water`, which bridges cross.
pub fn cut_roads(roads: &DistanceField, water: Option<&DistanceField>, heights: &mut [f32]) {
    for (index, near) in roads.reached() {
        let beyond_m = (near.edge_m - SHOULDER_M).max(0.0);
        let leeway_m = beyond_m * (VERGE_SLOPE + STEEPENING * beyond_m);
        let fitted = heights[index].max(near.level_m - leeway_m).min(near.level_m + leeway_m);
        let dry = water.map_or(1.0, |water| DRY_M.at(water.at(index).edge_m));
        heights[index] = lerp(heights[index], fitted, dry * exactness(roads, near));
    }
}
