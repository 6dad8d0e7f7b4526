//! Fits the ground to the passages: gives each a roof between its portals, and an approach that can be walked outside them.
//! The passages were planned on the landform, from which the eroded ground may differ by several metres.

use super::spine;
use super::{LAST_LEVEL, LEAN};
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::{Ramp, lerp, smoothstep, wave};
use thalweg_landforms::Land;
use thalweg_landforms::caves::passage::{CaveKind, REACH_M};

const FADE_M: Ramp = Ramp(REACH_M, 0.6 * REACH_M);
/// An approach is flat out to this fraction of the passage's half width. Beyond that its cutting rises at `CUTTING_SLOPE`,
/// which grows by `STEEPENING` for each metre, and its embankment falls at `EMBANKMENT_SLOPE`.
const FLAT_WIDTH: f32 = 1.05;
const CUTTING_SLOPE: f32 = 0.6;
const STEEPENING: f32 = 0.035;
const EMBANKMENT_SLOPE: f32 = 0.4;
/// An approach lies this far under the floor of the hollow, so that the two never coincide.
const THRESHOLD_M: f32 = 0.08;
/// Added rock has ledges, between beds of this thickness.
const BED_M: f32 = 5.3;

pub fn fit(land: Land, patch: &mut Patch) {
    if patch.rect.level > LAST_LEVEL {
        return;
    }
    spine::for_each_near(land, patch.rect, |index, passage, near, noise| {
        let section = near.section;
        let height_m = patch.heights[index];
        let aside_m = (near.distance_m - FLAT_WIDTH * section.half_width_m * (1.0 + 0.3 * noise.bulge)).max(0.0);
        let is_sea = passage.water_m == 0.0;
        let floor_m = section.floor_m - THRESHOLD_M - if is_sea { section.channel_m } else { 0.0 };
        let lowest_m = if passage.has_water() { f32::MIN } else { floor_m - EMBANKMENT_SLOPE * aside_m };
        let cutting = (CUTTING_SLOPE + STEEPENING * aside_m) * if is_sea { 3.0 } else { 1.0 };
        let open_m = height_m.max(lowest_m).min(floor_m + aside_m * cutting * (1.0 + 0.5 * noise.swell));

        let out = (near.distance_m / section.half_width_m).min(1.2);
        let top_m = section.floor_m
            + section.height_m * (1.16 - 0.26 * out * out + 0.55 * LEAN * near.lean)
            + passage.roof_m * (1.0 + 0.5 * noise.bulge)
            - passage.flank_slope
                * (1.0 - 0.55 * near.lean)
                * (near.distance_m - 1.2 * section.half_width_m).max(0.0)
                * (1.0 + 0.4 * noise.swell);
        let roofed_m = lerp(open_m, height_m.max(top_m), smoothstep(-near.face_m(), 0.6, near.inside_m));
        let ledge_m = 0.11
            * BED_M
            * wave(roofed_m / BED_M + 0.4 * noise.swell)
            * smoothstep(1.0, 4.0, roofed_m - height_m.max(open_m));
        patch.heights[index] = lerp(height_m, roofed_m + ledge_m, FADE_M.at(near.beyond_wall_m()));
    });
}

/// Calls `visit` with each sample's distance beyond the walls of a passage, as far as the passage shapes the ground.
pub fn for_each_distance(land: Land, rect: Rect, mut visit: impl FnMut(usize, f32)) {
    spine::for_each_near(land, rect, |index, _, near, _| visit(index, near.beyond_wall_m()));
}

/// Calls `visit` with the fraction of each sample that is bare rock, around an arch or before the mouth of a cave.
pub fn for_each_apron(land: Land, rect: Rect, mut visit: impl FnMut(usize, f32)) {
    spine::for_each_near(land, rect, |index, passage, near, noise| {
        let reach_m = if passage.kind() == CaveKind::Arch { 0.6 * REACH_M } else { 3.0 };
        let beyond_m = near.beyond_wall_m().max(near.inside_m).max(-near.inside_m - 14.0);
        visit(index, smoothstep(reach_m + 2.0, 0.6 * reach_m, beyond_m + (4.0 + 0.6 * reach_m) * noise.swell));
    });
}
