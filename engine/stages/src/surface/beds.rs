//! Shapes the beds of rivers and the shores of lakes, where their polylines describe more than a plain channel: pools and
//! riffles, bars, islands, braids, cut banks, deltas and headlands.

use super::bed_section::BedSample;
use super::bed_sums::BedSums;
use super::distance_field::DistanceField;
use super::segments::{Surroundings, for_each_sample, shaped_segments};
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_kernels::noise::Fractal;
use thalweg_landforms::Land;
use thalweg_landforms::polylines::Kind;

/// The coarsest LOD level on which beds are shaped.
const LAST_LEVEL: u8 = 5;
/// How far beyond its edge a river builds its bank, and how far into a lake a delta's slope or a headland reaches.
const BANK_REACH_M: f32 = 8.0;
const DELTA_REACH_M: f32 = 30.0;
const HEADLAND_M: f32 = 60.0;

/// Shapes the beds in `patch`, which must have been cut. Returns their samples, which are empty if there are none.
pub(super) fn shape(land: Land, water: &mut DistanceField, patch: &mut Patch) -> Vec<BedSample> {
    let rect = patch.rect;
    if rect.level > LAST_LEVEL {
        return Vec::new();
    }
    let mut sums = None;
    let mut shores = Vec::new();
    shaped_segments(land, rect, HEADLAND_M, |segment, axes| {
        if segment.kind == Kind::Shore {
            let size = segment.from.bed.shape().strength;
            return for_each_sample(segment, axes, size * HEADLAND_M, |index, offset| {
                shores.resize(rect.area(), [f32::MAX, 0.0]);
                if offset.distance_m < shores[index][0] {
                    shores[index] = [offset.distance_m, size];
                }
            });
        }
        let reach_m = if segment.to.bed.is_delta() { DELTA_REACH_M } else { BANK_REACH_M };
        let around = Surroundings::new(segment, axes, reach_m);
        if !around.rows.is_empty() {
            let sums = sums.get_or_insert_with(|| BedSums::new(rect, noise(land, rect, "bars", 13.0, 3)));
            sums.add(land.simd, segment, &around, axes, reach_m);
        }
    });
    let mut samples = sums.map(BedSums::into_samples).unwrap_or_default();
    if !shores.is_empty() {
        samples.resize(rect.area(), BedSample::default());
        add_headlands(&mut samples, &shores, &noise(land, rect, "headlands", 130.0, 5), water);
    }
    for (index, sample) in samples.iter_mut().enumerate().filter(|(_, sample)| sample.weight > 0.0) {
        let per_weight = 1.0 / sample.weight;
        let BedSample { strength, wet_m, gravel, rise_m, filling, speed, .. } = sample;
        [strength, wet_m, gravel, rise_m, filling, speed].into_iter().for_each(|sum| *sum *= per_weight);
        let mut near = water.at(index);
        if near.edge_m == f32::MAX {
            *sample = BedSample::default();
            continue;
        }
        let bed_m = near.level_m + sample.rise_m;
        let height_m = &mut patch.heights[index];
        let is_own_channel = near.edge_m < 0.0 && near.flow != glam::Vec2::ZERO;
        let filled_m = lerp(*height_m, height_m.max(bed_m), sample.filling);
        *height_m = lerp(*height_m, if is_own_channel { bed_m } else { filled_m }, sample.strength);
        near.flow = (near.flow * lerp(1.0, sample.speed, sample.strength)).clamp_length_max(1.0);
        near.trace *= 1.0 - sample.strength * smoothstep(0.0, rect.spacing_m(), sample.wet_m);
        water.set(index, near);
    }
    samples
}

fn noise(land: Land, rect: Rect, name: &str, wavelength_m: f32, octaves: u32) -> Vec<f32> {
    Fractal::perlin(land.rng.named(name), wavelength_m, octaves).on(land.simd, rect)
}

/// Builds the shore out into a lake where `bays` is high, except in front of a river. `shores` has each sample's distance
/// from the shore, and the size of that shore's headlands.
fn add_headlands(samples: &mut [BedSample], shores: &[[f32; 2]], bays: &[f32], water: &DistanceField) {
    for (index, [distance_m, size]) in shores.iter().enumerate().filter(|(_, shore)| shore[0] < f32::MAX) {
        let near = water.at(index);
        let inward_m = distance_m.copysign(-near.edge_m);
        let reach_m = size * HEADLAND_M;
        let wet_m = reach_m * (1.7 * bays[index]).clamp(-0.2, 0.7) - inward_m;
        let sample = &mut samples[index];
        if sample.weight == 0.0 && near.edge_m < f32::MAX && near.flow == glam::Vec2::ZERO {
            *sample = BedSample {
                strength: smoothstep(reach_m, 0.75 * reach_m, inward_m) * smoothstep(-5.0, -2.0, inward_m),
                wet_m,
                gravel: smoothstep(3.5, 1.0, wet_m) * smoothstep(0.0, 0.15, bays[index]),
                rise_m: if wet_m > 0.0 { 1.4 * wet_m / (wet_m + 12.0) } else { 0.15 * wet_m },
                filling: 1.0,
                speed: 1.0,
                weight: 1.0,
            };
        }
    }
}
