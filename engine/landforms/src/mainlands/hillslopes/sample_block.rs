//! Accumulates the shapes of the surface for one small square block of samples, and combines them into heights. Every
//! loop runs over the block's SIMD lanes, and vectorises.

use super::node_grid::FloorSegment;
use super::shapes::{Channel, LocalPlane};
use super::window::WALL_WIDTH_M;
use thalweg_kernels::math::{Ramp, at_least, at_most, lerp};

/// The number of samples in a block, which fills one or two SIMD vectors.
pub const LANES: usize = 16;
pub type Lanes = [f32; LANES];

/// The weight of a node's local plane falls to 0 at this distance, which is more than any gap between nodes.
pub const PLANE_RADIUS_M: f32 = 275.0;
/// A channel's potential falls to 0 at this distance.
pub const CHANNEL_RADIUS_M: f32 = 180.0;
/// The smooth distance to the channels never exceeds this, so the ground stops rising there.
const MAX_CHANNEL_DISTANCE_M: f32 = 150.0;
/// The slope at which the ground rises from a channel, as a multiple of the local steepness.
const RISE: f32 = 2.1;
/// The max of that slope under soil, and in rock.
const MAX_RISE: [f32; 2] = [0.38, 0.13];
/// In rock, this fraction of the exact distance to the nearest channel, whose ridges are sharp, is blended into the
/// smooth distance.
const SHARPNESS: f32 = 0.6;
/// The relative change of the rise for each unit of the gullying noise. It makes some slopes deeply gullied and others
/// hardly at all.
const RISE_VARIATION: f32 = 1.5;

/// A length that is greater than any height or distance here, and stands for infinity.
const HUGE_M: f32 = 1e5;
/// The width over which two valleys' walls are blended on the spur between them, per metre of distance from their
/// floors.
const SPUR_ROUNDING: f32 = 0.35;
const MIN_SPUR_ROUNDING_M: f32 = 0.5;
/// Added to distances, to keep the weight of a floor's height finite on the valley's axis.
const AXIS_M: f32 = 6.0;
/// The slope at which a floor descends towards its axis.
const FLOOR_TILT: f32 = 0.002;
/// Noise moves a floor's edge in and out by up to this fraction of the floor's half width. A floor that is wider than
/// `MAX_VARYING_FLOOR_M` varies only as much as one of that half width.
const EDGE_VARIATION: f32 = 0.9;
const MAX_VARYING_FLOOR_M: f32 = 45.0;
pub const MAX_EDGE_OFFSET_M: f32 = EDGE_VARIATION * MAX_VARYING_FLOOR_M;
/// Maps the distance beyond a floor's edge to the floor mask, which is 1 on the floor.
const ON_FLOOR_M: Ramp = Ramp(10.0, 0.0);

/// Fades the floors in by the hillside's height, so that a floor ends at the shore.
const ASHORE_M: Ramp = Ramp(-1.0, 1.0);

/// The sea cuts the ground down to this height times its resistance, which makes a cliff.
const CLIFF_M: f32 = 330.0;
/// The height of the wave-cut platform at the foot of a cliff.
const PLATFORM_M: f32 = -1.6;
/// The amplitude of the noise on the resistance, which cuts notches into a cliff.
const NOTCH_RESISTANCE: f32 = 0.4;
/// Over this range of resistances the sea's cut fades out. Ground with more resistance has no cliff at any height.
const FIRM_RESISTANCE: Ramp = Ramp(0.3, 0.55);

#[derive(Clone, Copy)]
pub struct SampleBlock {
    xs: Lanes,
    zs: Lanes,
    /// The noise that moves a floor's edge in and out.
    edge_noise: Lanes,
    /// The total weight of the local planes. The next four fields are sums with those weights, until [`Self::average`]
    /// turns them into means.
    weight: Lanes,
    height_m: Lanes,
    steepness: Lanes,
    rockiness: Lanes,
    resistance: Lanes,
    /// The integral of distance⁻³ along all channels.
    potential: Lanes,
    /// The squared distance to the nearest channel.
    nearest_m2: Lanes,
    /// The total weight of the floor segments.
    floor_weight: Lanes,
    /// The weighted sum of the floors' heights.
    floor_m: Lanes,
    /// The distance beyond the edge of the nearest floor.
    floor_distance_m: Lanes,
}

/// Returns the smaller of two distances, rounded off by a parabola where they are within `width` of each other.
#[inline(always)]
fn smooth_min(one: f32, other: f32, width: f32) -> f32 {
    let overlap = at_least(width - (one - other).abs(), 0.0);
    at_most(one, other) - 0.25 * overlap * overlap / width
}

impl SampleBlock {
    #[inline(always)]
    pub fn new(xs: Lanes, zs: Lanes, edge_noise: Lanes) -> Self {
        Self {
            xs,
            zs,
            edge_noise,
            weight: [0.0; LANES],
            height_m: [0.0; LANES],
            steepness: [0.0; LANES],
            rockiness: [0.0; LANES],
            resistance: [0.0; LANES],
            potential: [2.0 / (MAX_CHANNEL_DISTANCE_M * MAX_CHANNEL_DISTANCE_M); LANES],
            nearest_m2: [CHANNEL_RADIUS_M * CHANNEL_RADIUS_M; LANES],
            floor_weight: [f32::MIN_POSITIVE; LANES],
            floor_m: [0.0; LANES],
            floor_distance_m: [HUGE_M; LANES],
        }
    }

    #[inline(always)]
    pub fn positions(&self) -> (&Lanes, &Lanes) {
        (&self.xs, &self.zs)
    }

    #[inline(always)]
    pub fn add_plane(&mut self, plane: &LocalPlane) {
        let plane = *plane;
        for lane in 0..LANES {
            let east_m = self.xs[lane] - plane.at.x;
            let south_m = self.zs[lane] - plane.at.y;
            let distance_term = (east_m * east_m + south_m * south_m) * (1.0 / (PLANE_RADIUS_M * PLANE_RADIUS_M));
            let falloff = at_least(1.0 - distance_term, 0.0);
            let weight = (falloff * falloff) * (falloff * falloff);
            self.weight[lane] += weight;
            self.height_m[lane] += weight * (plane.height_m + plane.tilt.x * east_m + plane.tilt.y * south_m);
            self.steepness[lane] += weight * plane.steepness;
            self.rockiness[lane] += weight * plane.rockiness;
            self.resistance[lane] += weight * plane.resistance;
        }
    }

    /// Turns the weighted sums into means. Call it once, after all local planes have been added.
    #[inline(always)]
    pub fn average(&mut self) {
        for lane in 0..LANES {
            let scale = 1.0 / at_least(self.weight[lane], f32::MIN_POSITIVE);
            self.height_m[lane] *= scale;
            self.steepness[lane] *= scale;
            self.rockiness[lane] *= scale;
            self.resistance[lane] *= scale;
        }
    }

    /// Adds a channel's potential, which is that of a convolution surface (Bloomenthal and Shoemake, 1991). The
    /// potential adds up along a polyline with no bulge at the joints, and the distance that is derived from it is
    /// smooth on every ridge and spur.
    #[inline(always)]
    pub fn add_channel(&mut self, &Channel { ends: [from, to], rounding_m }: &Channel) {
        let chord = to - from;
        let length_m = chord.length();
        let per_length = chord / chord.length_squared().max(1.0);
        for lane in 0..LANES {
            let from_x = self.xs[lane] - from.x;
            let from_z = self.zs[lane] - from.y;
            let to_x = from_x - chord.x;
            let to_z = from_z - chord.y;
            let along = at_most(at_least(from_x * per_length.x + from_z * per_length.y, 0.0), 1.0);
            let lateral_x = from_x - chord.x * along;
            let lateral_z = from_z - chord.y * along;
            let lateral_m2 = lateral_x * lateral_x + lateral_z * lateral_z;
            // The channel's bottom is rounded by measuring distances as if the channel lay this far underground.
            let depth_m = lerp(rounding_m[0], rounding_m[1], along * along * (3.0 - 2.0 * along));
            let depth_m2 = depth_m * depth_m;
            let from_m = (from_x * from_x + from_z * from_z + depth_m2).sqrt();
            let to_m = (to_x * to_x + to_z * to_z + depth_m2).sqrt();
            let product = from_m * to_m;
            let fading = at_least(1.0 - lateral_m2 * (1.0 / (CHANNEL_RADIUS_M * CHANNEL_RADIUS_M)), 0.0);
            let divisor = product * (product + from_x * to_x + from_z * to_z + depth_m2);
            self.potential[lane] += fading * fading * length_m * (from_m + to_m) / divisor;
            self.nearest_m2[lane] = at_most(self.nearest_m2[lane], lateral_m2 + depth_m2);
        }
    }

    #[inline(always)]
    pub fn add_floor(&mut self, &FloorSegment { ends: [from, to], floor_m, half_width_m }: &FloorSegment) {
        let chord = to - from;
        let per_length = chord / chord.length_squared().max(1.0);
        for lane in 0..LANES {
            let east_m = self.xs[lane] - from.x;
            let south_m = self.zs[lane] - from.y;
            let along = at_most(at_least(east_m * per_length.x + south_m * per_length.y, 0.0), 1.0);
            let lateral_x = east_m - chord.x * along;
            let lateral_z = south_m - chord.y * along;
            let distance_m = (lateral_x * lateral_x + lateral_z * lateral_z).sqrt();
            let half_width_m = lerp(half_width_m[0], half_width_m[1], along);
            let edge_offset_m =
                EDGE_VARIATION * at_least(at_most(half_width_m, MAX_VARYING_FLOOR_M), 0.0) * self.edge_noise[lane];
            let floor_distance_m = at_least(distance_m - half_width_m - edge_offset_m, 0.0);

            let falloff = at_least(1.0 - floor_distance_m * (1.0 / WALL_WIDTH_M), 0.0);
            // A floor with a negative half width counts as far away, even on its axis.
            let away_m = at_least(distance_m, floor_distance_m);
            let distance_term = (away_m + AXIS_M) * (floor_distance_m + 0.5 * away_m + AXIS_M);
            let weight = falloff * falloff / (distance_term * distance_term);
            self.floor_weight[lane] += weight;
            self.floor_m[lane] += weight * (lerp(floor_m[0], floor_m[1], along) + FLOOR_TILT * distance_m);
            let width_m = MIN_SPUR_ROUNDING_M + SPUR_ROUNDING * floor_distance_m * falloff;
            let rounded_m = smooth_min(self.floor_distance_m[lane], floor_distance_m, width_m);
            self.floor_distance_m[lane] = if falloff > 0.0 { rounded_m } else { self.floor_distance_m[lane] };
        }
    }

    /// Returns the samples' heights, and their floor mask: from 0 on a hillside to 1 on a valley floor.
    #[inline(always)]
    pub fn finish(&self, notches: &Lanes, gullying: &Lanes) -> (Lanes, Lanes) {
        let mut heights = [0.0; LANES];
        let mut floor_mask = [0.0; LANES];
        for lane in 0..LANES {
            let rockiness = self.rockiness[lane];
            let distance_m =
                lerp((2.0 / self.potential[lane]).sqrt(), self.nearest_m2[lane].sqrt(), SHARPNESS * rockiness);
            let rise = at_most(RISE * self.steepness[lane], lerp(MAX_RISE[0], MAX_RISE[1], rockiness));
            let hillside_m = self.height_m[lane] + rise * (1.0 + RISE_VARIATION * gullying[lane]) * distance_m;

            // A valley wall meets its floor at a sharp foot, and rounds off into the hillside above.
            let falloff = at_least(1.0 - at_least(self.floor_distance_m[lane], 0.0) * (1.0 / WALL_WIDTH_M), 0.0);
            let carved_m = lerp(
                hillside_m,
                self.floor_m[lane] / self.floor_weight[lane],
                falloff * falloff * falloff * ASHORE_M.at(hillside_m),
            );

            let resistance = self.resistance[lane] + NOTCH_RESISTANCE * notches[lane];
            heights[lane] =
                at_most(carved_m, at_least(CLIFF_M * resistance, PLATFORM_M) + HUGE_M * FIRM_RESISTANCE.at(resistance));
            floor_mask[lane] = ON_FLOOR_M.at(self.floor_distance_m[lane]);
        }
        (heights, floor_mask)
    }
}
