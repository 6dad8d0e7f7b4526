//! Cuts the gorge below each high waterfall. The valley was pre-carved as if the river still lay on its floor.

use super::segments::{for_each_sample, shaped_segments};
use thalweg_kernels::grid::Patch;
use thalweg_kernels::math::{lerp, smoothstep, wave};
use thalweg_kernels::noise::{Basis, Fractal};
use thalweg_landforms::Land;

const LAST_LEVEL: u8 = 6;
/// A gorge reaches this far beyond the water: a constant, and a fraction of its depth.
const REACH: [f32; 2] = [14.0, 0.45];
const MAX_REACH_M: f32 = 50.0;
/// The floor beside the water is up to this wide, and rises at this slope.
const FLOOR_M: f32 = 4.5;
const FLOOR_SLOPE: f32 = 0.25;
const WALL_SLOPE: f32 = 3.4;
const HEADWALL_SLOPE: f32 = 9.0;
/// Around the plunge pool the walls stand back by this fraction of the depth, within `AMPHITHEATRE_M` of the fall.
const AMPHITHEATRE: f32 = 0.22;
const AMPHITHEATRE_M: f32 = 55.0;
/// The thicknesses of two sets of beds, which form ledges in the walls.
const BEDS_M: [f32; 2] = [11.7, 4.3];

pub(super) fn cut(land: Land, patch: &mut Patch) {
    let rect = patch.rect;
    if rect.level > LAST_LEVEL {
        return;
    }
    let mut noises = None;
    shaped_segments(land, rect, MAX_REACH_M, |segment, axes| {
        let depth_m = segment.from.bed.incision_m();
        if depth_m == 0.0 {
            return;
        }
        let reach_m = (REACH[0] + REACH[1] * depth_m).min(MAX_REACH_M);
        for_each_sample(segment, axes, reach_m, |index, offset| {
            let [buttresses, joints]: &[Vec<f32>; 2] = noises.get_or_insert_with(|| {
                let noise = |name: &str, wavelength_m: f32, octaves: u32| {
                    Fractal::perlin(land.rng.named(name), wavelength_m, octaves)
                };
                [noise("gorges", 27.0, 4), Fractal { basis: Basis::Cellular, ..noise("gorge joints", 5.5, 1) }]
                    .map(|it| it.on(land.simd, rect))
            });
            let below_fall_m = f32::from(segment.from.bed.below_fall_m) + offset.along_m;
            let width_m = FLOOR_M * (0.5 + 1.3 * buttresses[index]) - 0.6 * joints[index]
                + AMPHITHEATRE * depth_m * smoothstep(AMPHITHEATRE_M, 0.0, below_fall_m);
            let edge_m = offset.edge_m().max(0.0);
            // The headwall curves round the pool.
            let behind_m = 0.012 * edge_m * edge_m - below_fall_m
                + (3.0 * buttresses[index] + joints[index]) * smoothstep(0.0, 4.0, edge_m);
            let wall_m = WALL_SLOPE * (edge_m - width_m).max(0.0) + HEADWALL_SLOPE * behind_m.max(0.0);
            let top_m =
                lerp(segment.from.level_m, segment.to.level_m, offset.fraction) + 0.3 + FLOOR_SLOPE * edge_m + wall_m;
            let ledges_m: f32 = BEDS_M.iter().map(|bed_m| 0.09 * bed_m * wave(top_m / bed_m)).sum();
            let height_m = &mut patch.heights[index];
            let cut_m = height_m.min(top_m + ledges_m * smoothstep(0.0, 4.0, wall_m));
            let faded_m = lerp(*height_m, cut_m, smoothstep(reach_m, reach_m - 4.0, edge_m));
            *height_m = height_m.min(faded_m);
        });
    });
}
