//! The ground of a short run of samples, as each shape is added to it. Every loop is over the lanes, and vectorises.

use super::hills::Vale;
use super::shapes::{Channel, Swell};
use super::window::WALL_REACH_M;
use thalweg_kernels::math::{Ramp, at_least, at_most, lerp};

/// One vector or two.
pub const LANES: usize = 16;
pub type Lanes = [f32; LANES];

/// A node's weight ends at this distance, which is more than any gap between nodes.
pub const SWELL_REACH_M: f32 = 275.0;
/// A channel's pull ends at this distance, and the ground rises no farther from one than the second.
pub const CHANNEL_REACH_M: f32 = 180.0;
const FARTHEST_M: f32 = 150.0;
/// The ground rises from a channel at this many times its steepness, and at most so steeply under soil and in rock.
const RISE: f32 = 2.1;
const STEEPEST_RISE: [f32; 2] = [0.38, 0.13];
/// Rock takes this share of the plain distance, whose ridges are sharp.
const SHARPNESS: f32 = 0.6;
/// Some slopes are deeply gullied and others hardly at all, by this much for each unit of noise.
const RISE_SWING: f32 = 1.5;

/// Higher than any ground.
const UNCUT_M: f32 = 1e5;
/// How widely two valleys' walls are blended on the spur between them, by the distance from their floors.
const SPUR_ROUNDING: f32 = 0.35;
const LEAST_ROUNDING_M: f32 = 0.5;
/// Keeps the weight of a floor's level finite on its axis.
const AXIS_M: f32 = 6.0;
/// A floor tilts towards its middle.
const FLOOR_TILT: f32 = 0.002;
/// Its edge swings by up to this share of its half width, or of this much if it is wider.
const FLOOR_SWING: f32 = 0.9;
const SWINGING_FLOOR_M: f32 = 45.0;
pub const WIDEST_SWING_M: f32 = FLOOR_SWING * SWINGING_FLOOR_M;
/// By the distance beyond a floor's edge.
const ON_FLOOR_M: Ramp = Ramp(10.0, 0.0);

/// By the hillside's height. A floor ends at the shore.
const ASHORE_M: Ramp = Ramp(-1.0, 1.0);

/// A sea cliff rises this far for each unit of hold, from a platform at this height, and is notched by this much hold.
const CLIFF_M: f32 = 330.0;
const PLATFORM_M: f32 = -1.6;
const NOTCH_HOLD: f32 = 0.4;
/// Holds above this have no cliff at any height.
const FIRM_HOLD: Ramp = Ramp(0.3, 0.55);

#[derive(Clone, Copy)]
pub struct Block {
    xs: Lanes,
    zs: Lanes,
    /// The noise that pushes a floor's edge in and out.
    swing: Lanes,
    /// The swells' weight, and their sums by it. These become means once all are in.
    weight: Lanes,
    height_m: Lanes,
    steepness: Lanes,
    crag: Lanes,
    hold: Lanes,
    /// The integral of distance⁻³ along all channels, and the square of the distance to the nearest.
    pull: Lanes,
    nearest_m2: Lanes,
    /// The valleys' weight, the sum of their floors' heights by it, and the distance beyond the nearest floor's edge.
    floor_weight: Lanes,
    floor_m: Lanes,
    beyond_m: Lanes,
}

/// The lesser of two distances, lowered into a curve where they are within `width` of each other.
#[inline(always)]
fn smooth_min(one: f32, other: f32, width: f32) -> f32 {
    let overlap = at_least(width - (one - other).abs(), 0.0);
    at_most(one, other) - 0.25 * overlap * overlap / width
}

impl Block {
    #[inline(always)]
    pub fn new(xs: Lanes, zs: Lanes, swing: Lanes) -> Self {
        Self {
            xs,
            zs,
            swing,
            weight: [0.0; LANES],
            height_m: [0.0; LANES],
            steepness: [0.0; LANES],
            crag: [0.0; LANES],
            hold: [0.0; LANES],
            pull: [2.0 / (FARTHEST_M * FARTHEST_M); LANES],
            nearest_m2: [CHANNEL_REACH_M * CHANNEL_REACH_M; LANES],
            floor_weight: [f32::MIN_POSITIVE; LANES],
            floor_m: [0.0; LANES],
            beyond_m: [UNCUT_M; LANES],
        }
    }

    #[inline(always)]
    pub fn add(&mut self, swell: &Swell) {
        let swell = *swell;
        for lane in 0..LANES {
            let east_m = self.xs[lane] - swell.at.x;
            let south_m = self.zs[lane] - swell.at.y;
            let remoteness = (east_m * east_m + south_m * south_m) * (1.0 / (SWELL_REACH_M * SWELL_REACH_M));
            let nearness = at_least(1.0 - remoteness, 0.0);
            let weight = (nearness * nearness) * (nearness * nearness);
            self.weight[lane] += weight;
            self.height_m[lane] += weight * (swell.height_m + swell.tilt.x * east_m + swell.tilt.y * south_m);
            self.steepness[lane] += weight * swell.steepness;
            self.crag[lane] += weight * swell.crag;
            self.hold[lane] += weight * swell.hold;
        }
    }

    /// Once all swells are in.
    #[inline(always)]
    pub fn average(&mut self) {
        for lane in 0..LANES {
            let scale = 1.0 / at_least(self.weight[lane], f32::MIN_POSITIVE);
            self.height_m[lane] *= scale;
            self.steepness[lane] *= scale;
            self.crag[lane] *= scale;
            self.hold[lane] *= scale;
        }
    }

    /// The pull is that of a convolution surface (Bloomenthal and Shoemake, 1991). It adds up along a line with no bulge at
    /// a joint, and the distance that it stands for is smooth on every ridge and spur.
    #[inline(always)]
    pub fn drain(&mut self, &Channel { ends: [from, to], rounding_m }: &Channel) {
        let way = to - from;
        let length_m = way.length();
        let per_length = way / way.length_squared().max(1.0);
        for lane in 0..LANES {
            let from_x = self.xs[lane] - from.x;
            let from_z = self.zs[lane] - from.y;
            let to_x = from_x - way.x;
            let to_z = from_z - way.y;
            let along = at_most(at_least(from_x * per_length.x + from_z * per_length.y, 0.0), 1.0);
            let aside_x = from_x - way.x * along;
            let aside_z = from_z - way.y * along;
            let aside_m2 = aside_x * aside_x + aside_z * aside_z;
            // As if the channel lay this far under the ground.
            let under_m = lerp(rounding_m[0], rounding_m[1], along * along * (3.0 - 2.0 * along));
            let under_m2 = under_m * under_m;
            let from_m = (from_x * from_x + from_z * from_z + under_m2).sqrt();
            let to_m = (to_x * to_x + to_z * to_z + under_m2).sqrt();
            let product = from_m * to_m;
            let fading = at_least(1.0 - aside_m2 * (1.0 / (CHANNEL_REACH_M * CHANNEL_REACH_M)), 0.0);
            let divisor = product * (product + from_x * to_x + from_z * to_z + under_m2);
            self.pull[lane] += fading * fading * length_m * (from_m + to_m) / divisor;
            self.nearest_m2[lane] = at_most(self.nearest_m2[lane], aside_m2 + under_m2);
        }
    }

    #[inline(always)]
    pub fn carve(&mut self, &Vale { ends: [from, to], floor_m, half_width_m }: &Vale) {
        let way = to - from;
        let per_length = way / way.length_squared().max(1.0);
        for lane in 0..LANES {
            let east_m = self.xs[lane] - from.x;
            let south_m = self.zs[lane] - from.y;
            let along = at_most(at_least(east_m * per_length.x + south_m * per_length.y, 0.0), 1.0);
            let aside_x = east_m - way.x * along;
            let aside_z = south_m - way.y * along;
            let distance_m = (aside_x * aside_x + aside_z * aside_z).sqrt();
            let half_width_m = lerp(half_width_m[0], half_width_m[1], along);
            let swing_m = FLOOR_SWING * at_least(at_most(half_width_m, SWINGING_FLOOR_M), 0.0) * self.swing[lane];
            let beyond_m = at_least(distance_m - half_width_m - swing_m, 0.0);

            let nearness = at_least(1.0 - beyond_m * (1.0 / WALL_REACH_M), 0.0);
            // A floor that has not begun yet counts as far away, also on its axis.
            let away_m = at_least(distance_m, beyond_m);
            let remoteness = (away_m + AXIS_M) * (beyond_m + 0.5 * away_m + AXIS_M);
            let weight = nearness * nearness / (remoteness * remoteness);
            self.floor_weight[lane] += weight;
            self.floor_m[lane] += weight * (lerp(floor_m[0], floor_m[1], along) + FLOOR_TILT * distance_m);
            let width_m = LEAST_ROUNDING_M + SPUR_ROUNDING * beyond_m * nearness;
            let rounded_m = smooth_min(self.beyond_m[lane], beyond_m, width_m);
            self.beyond_m[lane] = if nearness > 0.0 { rounded_m } else { self.beyond_m[lane] };
        }
    }

    /// The heights, and how far each is on a floor.
    #[inline(always)]
    pub fn finish(&self, notches: &Lanes, gullying: &Lanes) -> (Lanes, Lanes) {
        let mut heights = [0.0; LANES];
        let mut floors = [0.0; LANES];
        for lane in 0..LANES {
            let crag = self.crag[lane];
            let distance_m = lerp((2.0 / self.pull[lane]).sqrt(), self.nearest_m2[lane].sqrt(), SHARPNESS * crag);
            let rise = at_most(RISE * self.steepness[lane], lerp(STEEPEST_RISE[0], STEEPEST_RISE[1], crag));
            let hillside_m = self.height_m[lane] + rise * (1.0 + RISE_SWING * gullying[lane]) * distance_m;

            // A wall leaves its floor at a sharp foot, and rounds off into the hillside.
            let nearness = at_least(1.0 - at_least(self.beyond_m[lane], 0.0) * (1.0 / WALL_REACH_M), 0.0);
            let carved_m = lerp(
                hillside_m,
                self.floor_m[lane] / self.floor_weight[lane],
                nearness * nearness * nearness * ASHORE_M.at(hillside_m),
            );

            let hold = self.hold[lane] + NOTCH_HOLD * notches[lane];
            heights[lane] = at_most(carved_m, at_least(CLIFF_M * hold, PLATFORM_M) + UNCUT_M * FIRM_HOLD.at(hold));
            floors[lane] = ON_FLOOR_M.at(self.beyond_m[lane]);
        }
        (heights, floors)
    }
}
