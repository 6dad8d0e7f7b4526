//! Shapes the beds of rivers and the shores of lakes, where their polylines describe more than a plain channel: pools and
//! riffles, bars, islands, braids, cut banks, deltas and headlands.

use super::distance_field::DistanceField;
use super::segments::{Offset, for_each_sample, shaped_segments};
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::{Ramp, lerp, smoothstep, wave};
use thalweg_kernels::noise::Fractal;
use thalweg_landforms::Land;
use thalweg_landforms::bed::BedShape;
use thalweg_landforms::polylines::{Kind, Segment};

/// The coarsest LOD level on which beds are shaped. A river fades back to a plain channel as its half width shrinks to a
/// cell.
const LAST_LEVEL: u8 = 5;
const BY_HALF_WIDTH_CELLS: Ramp = Ramp(0.6, 1.6);
/// How far beyond its edge a river builds its bank, and how far into a lake a delta's slope or a headland reaches.
const BANK_REACH_M: f32 = 8.0;
const DELTA_REACH_M: f32 = 30.0;
const HEADLAND_M: f32 = 60.0;

/// In a bend the channel moves outward by this fraction of the half width, and leaves a bar twice as wide inside.
const BEND_SHIFT: f32 = 0.36;
const ISLAND_SHIFT: f32 = 0.42;
/// The centre and the half width of the channel behind an island, in half widths.
const SIDE_CHANNEL: [f32; 2] = [0.87, 0.17];
/// The half width of a braided river's main strand. Each other strand has its swing, periods per pool and half width.
const MAIN_STRAND: f32 = 0.17;
const STRANDS: [[f32; 3]; 3] = [[0.82, 0.61, 0.11], [0.62, 0.93, 0.08], [0.8, 1.37, 0.05]];
/// The depth of a channel: a constant, and a fraction of its half width. Riffles and pools multiply it.
const DEPTH: [f32; 2] = [0.45, 0.11];
const POOL_DEPTH: [f32; 2] = [0.42, 1.9];
/// The speed of the water over a riffle and in a pool, relative to its mean.
const POOL_SPEED: [f32; 2] = [2.3, 0.6];
const BAR_M: f32 = 0.42;
const ISLAND_M: f32 = 1.3;
/// The height of a cut bank: a constant, and a fraction of the half width.
const CUT_BANK: [f32; 2] = [1.0, 0.025];
/// Gravel lies within this distance of the water on an island, which is green beyond.
const ISLAND_BEACH_M: Ramp = Ramp(3.0, 1.0);

const FREE_FALL_SLOPE: f32 = 3.0;

/// What the shaped beds are at one sample.
#[derive(Debug, Clone, Copy, Default)]
pub struct BedSample {
    /// How far the sample is shaped, from 0 to 1.
    pub strength: f32,
    /// The distance to the edge of the water, which is negative in the water.
    pub wet_m: f32,
    pub gravel: f32,
    /// The bed's height above the water level, and how far lower ground beside the bed is raised to it.
    rise_m: f32,
    filling: f32,
    speed: f32,
    weight: f32,
}

/// Shapes the beds in `patch`, which must have been cut. Returns their samples, which are empty if there are none.
pub(super) fn shape(land: Land, water: &mut DistanceField, patch: &mut Patch) -> Vec<BedSample> {
    let rect = patch.rect;
    if rect.level > LAST_LEVEL {
        return Vec::new();
    }
    let mut samples = Vec::new();
    let mut shores = Vec::new();
    let mut ragged = Vec::new();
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
        let shapes = [segment.from, segment.to].map(|end| end.bed.shape());
        for_each_sample(segment, axes, reach_m, |index, offset| {
            if samples.is_empty() {
                samples = vec![BedSample::default(); rect.area()];
                ragged = noise(land, rect, "bars", 13.0, 3);
            }
            add(
                &mut samples[index],
                &section(segment, shapes, offset, ragged[index], reach_m),
                offset,
                reach_m,
                rect.spacing_m(),
            );
        });
    });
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

/// Adds one segment's `section` to a sample's weighted sums. The segment with the nearest centre line weighs by far the most,
/// so that no river's bar closes the mouth of another.
#[inline(always)]
fn add(sums: &mut BedSample, section: &BedSample, offset: Offset, reach_m: f32, spacing_m: f32) {
    let padded_m = 0.15 * offset.distance_m + offset.edge_m().max(0.0) + offset.overshoot_m + 0.02;
    let weight = (1.0 - offset.edge_m() / reach_m).clamp(1e-6, 1.0) / (padded_m * padded_m * padded_m * padded_m);
    sums.weight += weight;
    sums.strength += weight * section.strength * BY_HALF_WIDTH_CELLS.at(offset.half_width_m / spacing_m);
    sums.wet_m += weight * section.wet_m;
    sums.gravel += weight * section.gravel;
    sums.rise_m += weight * section.rise_m;
    sums.filling += weight * section.filling;
    sums.speed += weight * section.speed;
}

/// The cross-section of a segment at one sample. `ragged` is the noise that roughens the water's edge.
#[inline(always)]
fn section(segment: &Segment, [from, to]: [BedShape; 2], offset: Offset, ragged: f32, reach_m: f32) -> BedSample {
    let mix = |from: f32, to: f32| lerp(from, to, offset.fraction);
    let [strength, braiding, island] =
        [mix(from.strength, to.strength), mix(from.braiding, to.braiding), mix(from.island, to.island)];
    let bend = mix(from.bend, to.bend) * (1.0 - island.abs()) * (1.0 - braiding);
    let phase = mix(segment.from.bed.phase, segment.to.bed.phase);
    let half_m = offset.half_width_m;
    let across = offset.distance_m.copysign(offset.side) / half_m;

    // Each channel has a centre and a half width. The main one always covers the centre line.
    let shift = BEND_SHIFT * bend - ISLAND_SHIFT * island;
    let main_width = lerp(1.0 - shift.abs(), MAIN_STRAND, braiding);
    let mut channel = ((across - shift - 0.06 * braiding * wave(0.77 * phase)).abs() - main_width, main_width);
    let mut add_channel = |centre: f32, width: f32| {
        let beyond = (across - centre).abs() - width;
        channel = if beyond < channel.0 { (beyond, width) } else { channel };
    };
    if island != 0.0 {
        add_channel(SIDE_CHANNEL[0].copysign(island), SIDE_CHANNEL[1]);
    }
    for [swing, rate, width] in STRANDS.into_iter().filter(|_| braiding > 0.0) {
        let turns = rate * phase + 0.12 * wave(0.37 * rate * phase) + swing;
        add_channel(swing * wave(turns), width * (1.0 + 0.4 * wave(0.7 * turns)));
    }
    let (beyond, width) = channel;
    let width_m = width * half_m;
    let wet_m = (beyond * half_m).max(offset.edge_m() - 1.0) + (0.6 * width_m).min(4.5) * (ragged - 0.1);

    let pool = (0.5 + 0.5 * wave(phase + 0.15 * ragged)).max(bend.abs());
    let inward = (-wet_m / width_m).clamp(0.0, 1.0);
    let depth_m = (DEPTH[0] + DEPTH[1] * width_m) * lerp(POOL_DEPTH[0], POOL_DEPTH[1], pool) * inward * (2.0 - inward);
    let dry_m = wet_m.max(0.0);
    let is_inside = smoothstep(2.2, 0.0, offset.edge_m() + 7.0 * ragged);
    let turf = smoothstep(0.3, 0.5, island.abs())
        * f32::from(across * island > 0.0)
        * (1.0 - ISLAND_BEACH_M.at(dry_m + 3.0 * ragged));
    let bar_m = lerp(BAR_M * (1.0 + ragged), ISLAND_M, turf) * dry_m / (dry_m + 1.0 + 0.06 * half_m);
    let outer = (bend * offset.side).max(0.0);
    let bank_m = (CUT_BANK[0] + CUT_BANK[1] * half_m)
        * smoothstep(0.1, 0.6, outer)
        * smoothstep(0.0, 0.6, wet_m)
        * (1.0 + 0.6 * ragged);
    let mut bed = BedSample {
        strength,
        wet_m,
        gravel: is_inside * (1.0 - turf) * (1.0 - smoothstep(0.1, 0.4, outer)),
        rise_m: bar_m.max(bank_m) - depth_m,
        filling: smoothstep(0.75 * reach_m, 0.3 * reach_m, offset.edge_m()),
        speed: lerp(POOL_SPEED[0], POOL_SPEED[1], smoothstep(0.0, 0.4, pool)),
        weight: 0.0,
    };
    let drop_m = segment.from.level_m - segment.to.level_m;
    if drop_m > FREE_FALL_SLOPE * segment.from.at.distance(segment.to.at) {
        // The rock stands back behind a fall, so that the water drops clear of it.
        let cut = smoothstep(0.0, 0.4, offset.fraction) * smoothstep(0.3, -0.5, offset.edge_m());
        bed.rise_m -= drop_m * (1.0 - offset.fraction) * cut;
        bed.strength = 1.0;
    }
    if segment.to.bed.is_delta() {
        // A delta's rim slopes down into the lake, where a river would have a bank.
        let sunk_m = 0.12 * (offset.edge_m() + 0.25 * half_m * (1.0 + 2.0 * ragged)).max(0.0) + 0.9 * (1.0 - strength);
        bed.rise_m -= sunk_m;
        bed.wet_m = wet_m.min(8.0 * bed.rise_m);
        bed.gravel *= ISLAND_BEACH_M.at(0.5 * bed.wet_m + 3.0 * ragged);
        bed.strength = 1.0;
    }
    bed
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
