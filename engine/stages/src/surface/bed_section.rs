//! The cross-section of a river's shaped bed: its channels, pools, bars and banks at one sample.

use super::segments::Offset;
use thalweg_kernels::math::{Ramp, lerp, smoothstep, wave};
use thalweg_landforms::bed::BedShape;
use thalweg_landforms::polylines::Segment;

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
    pub(super) rise_m: f32,
    pub(super) filling: f32,
    pub(super) speed: f32,
    pub(super) weight: f32,
}

/// The centre and the half width of one of [`STRANDS`].
#[inline(always)]
fn strand([swing, rate, width]: [f32; 3], phase: f32) -> (f32, f32) {
    let turns = rate * phase + 0.12 * wave(0.37 * rate * phase) + swing;
    (swing * wave(turns), width * (1.0 + 0.4 * wave(0.7 * turns)))
}

/// The cross-section of a segment at one sample. `ragged` is the noise that roughens the water's edge. Without
/// `IS_SPLIT`, the segment must have neither braids nor an island.
///
/// Nothing here branches on the sample, so that a loop over samples vectorises.
#[inline(always)]
pub(super) fn section<const IS_SPLIT: bool>(
    segment: &Segment,
    [from, to]: [BedShape; 2],
    offset: Offset,
    ragged: f32,
    reach_m: f32,
) -> BedSample {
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
    let mut add_channel = |exists: bool, (centre, width): (f32, f32)| {
        let beyond = (across - centre).abs() - width;
        let is_nearer = exists & (beyond < channel.0);
        channel = (if is_nearer { beyond } else { channel.0 }, if is_nearer { width } else { channel.1 });
    };
    if IS_SPLIT {
        add_channel(island != 0.0, (SIDE_CHANNEL[0].copysign(island), SIDE_CHANNEL[1]));
        add_channel(braiding > 0.0, strand(STRANDS[0], phase));
        add_channel(braiding > 0.0, strand(STRANDS[1], phase));
        add_channel(braiding > 0.0, strand(STRANDS[2], phase));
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
