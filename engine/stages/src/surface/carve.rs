//! Carves rivers, lakes and roads into the ground: roughly before erosion (pre-carving), and exactly after stitching
//! (cutting).

use super::distance_field::{DistanceField, Purpose};
use super::distance_sample::DistanceSample;
use thalweg_kernels::math::{Ramp, lerp, smoothstep};

// Constants of pre-carving.
/// The maximum slope of the side of a valley or a road cutting on LOD 0. Each coarser level allows `GENTLER_PER_LEVEL`
/// less, which leaves room for the detail that finer levels add.
const MAX_SIDE_SLOPE: f32 = 1.5;
const GENTLER_PER_LEVEL: f32 = 0.1;
const EMBANKMENT_SLOPE: f32 = 0.6;
/// At the water's edge, a bed may lie `BED_TOLERANCE_M` below the water level. Farther in, it may be deeper by
/// `BED_TOLERANCE_GROWTH` times the distance from the edge times the field's reach.
const BED_TOLERANCE_M: f32 = 0.5;
const BED_TOLERANCE_GROWTH: f32 = 0.4;
/// A valley floor rises from the water at `FLOOR_SLOPE`, up to `FLOOR_M` above it. The ground may be higher than that
/// floor by the slope `PLAIN_SLOPE`.
const FLOOR_SLOPE: f32 = 0.12;
const FLOOR_M: f32 = 1.0;
const PLAIN_SLOPE: f32 = 0.03;
/// The fraction of the reach within which pre-carving has its full strength.
const FULL_STRENGTH_REACH: f32 = 0.25;
/// The fraction by which pre-carving at full strength reduces the erodibility.
const EROSION_PROTECTION: f32 = 0.8;
/// Maps the water level to how far low ground is raised. A river that has come down to sea level needs no banks.
const ABOVE_SEA_M: Ramp = Ramp(0.0, 0.05);

// Constants of the exact cut.
/// The fraction of the reach within which the cut is exact.
const EXACT_REACH: f32 = 0.5;
/// The maximum slope at which a bed falls from the waterline.
const BED_SLOPE: f32 = 1.5;
/// Maps the signed distance to the water's edge to how strongly `BED_SLOPE` is enforced.
const NEAR_BANK_M: Ramp = Ramp(-5.0, -2.0);
/// How far a bank rises above its water, and the distance from the edge at which it has half that height.
const BANK_M: f32 = 0.4;
const HALF_BANK_M: f32 = 0.8;
/// Beside a bank or a road, the ground may depart from the bank's or road's height at these slopes, which increase by
/// `STEEPENING` for each metre of distance.
const BANK_SLOPE: f32 = 0.25;
const VERGE_SLOPE: f32 = 0.35;
const STEEPENING: f32 = 0.2;
/// The width of the flat shoulder beside a road, which keeps the road's whole width flat between samples too.
const SHOULDER_M: f32 = 0.5;
/// Fades the cut of a road in by the distance to water. Nearer to the water, a bridge carries the road.
const DRY_M: Ramp = Ramp(0.6, 3.0);

fn above_sea(near: DistanceSample) -> f32 {
    // Water below sea level lies in a basin, and needs its banks.
    ABOVE_SEA_M.at(near.level_m.abs())
}

/// Moves the ground towards a valley floor or a road bed, and reduces its erodibility so that erosion keeps the shape.
pub fn precarve(field: &DistanceField, heights: &mut [f32], erodibility: &mut [f32]) {
    let reach_m = field.reach_m;
    let max_slope = MAX_SIDE_SLOPE - GENTLER_PER_LEVEL * f32::from(field.rect.level);
    for (index, near) in field.reached() {
        let height = &mut heights[index];
        let beyond_m = near.plain_m.max(0.0);
        let allowed_m = if field.purpose == Purpose::RoadBeds {
            near.level_m - EMBANKMENT_SLOPE * beyond_m..near.level_m + max_slope * beyond_m
        } else if near.edge_m < 0.0 {
            near.level_m - BED_TOLERANCE_M + BED_TOLERANCE_GROWTH * near.edge_m * reach_m..near.level_m - near.depth_m
        } else {
            let floor_m = near.level_m + (FLOOR_SLOPE * near.edge_m).min(FLOOR_M);
            floor_m..floor_m + PLAIN_SLOPE * near.edge_m + max_slope * beyond_m
        };
        let strength = smoothstep(reach_m, FULL_STRENGTH_REACH * reach_m, beyond_m);
        let raised = lerp(*height, height.max(allowed_m.start), above_sea(near));
        *height = lerp(*height, raised.min(allowed_m.end), strength);
        erodibility[index] *= 1.0 - EROSION_PROTECTION * strength;
    }
}

fn cut_strength(field: &DistanceField, near: DistanceSample) -> f32 {
    smoothstep(field.reach_m, EXACT_REACH * field.reach_m, near.edge_m)
}

/// Cuts beds and raises banks, so that the water lies exactly between its edges.
pub fn cut_water(water: &DistanceField, heights: &mut [f32]) {
    for (index, near) in water.reached() {
        heights[index] = cut_sample(near, heights[index], above_sea(near), cut_strength(water, near));
    }
}

/// The height of the bank at a sample beside water. In the water, it is the water level.
#[inline(always)]
pub(super) fn bank_m(near: DistanceSample) -> f32 {
    let edge_m = near.edge_m.max(0.0);
    near.level_m + BANK_M * edge_m / (edge_m + HALF_BANK_M)
}

/// Returns a sample's height after the cut. `raising` is how far ground that is too low is raised, and `strength` is
/// how far a bank is moved at all. Both are from 0 to 1.
#[inline(always)]
pub(super) fn cut_sample(near: DistanceSample, height_m: f32, raising: f32, strength: f32) -> f32 {
    if near.edge_m < 0.0 {
        // The bed meets the bank at the waterline, however deep the ground was before.
        let bed_m = near.level_m - near.depth_m;
        let min_bed_m = bed_m + near.edge_m * BED_SLOPE * (1.0 + near.edge_m * near.edge_m);
        lerp(height_m, height_m.max(min_bed_m), raising * NEAR_BANK_M.at(near.edge_m)).min(bed_m)
    } else {
        let bank_m = bank_m(near);
        let raised = lerp(height_m, height_m.max(bank_m), raising);
        let fitted = raised.min(bank_m + near.edge_m * (BANK_SLOPE + STEEPENING * near.edge_m));
        lerp(height_m, fitted, strength)
    }
}

/// Flattens roads and plots to their height, except over `water`, which bridges cross.
pub fn cut_roads(roads: &DistanceField, water: Option<&DistanceField>, heights: &mut [f32]) {
    for (index, near) in roads.reached() {
        let beyond_m = (near.edge_m - SHOULDER_M).max(0.0);
        let max_offset_m = beyond_m * (VERGE_SLOPE + STEEPENING * beyond_m);
        let fitted = heights[index].max(near.level_m - max_offset_m).min(near.level_m + max_offset_m);
        let dry = water.map_or(1.0, |water| DRY_M.at(water.at(index).edge_m));
        heights[index] = lerp(heights[index], fitted, dry * cut_strength(roads, near));
    }
}
