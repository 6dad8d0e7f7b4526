//! Computes the loudness and direction of rivers, waterfalls and surf, and the wind's strength, at the listener.

use super::audio_state::AudioState;
use crate::environment::nearby::ends_of;
use crate::geometry::compass::degrees_of;
use crate::geometry::lines::{lifted, nearest};
use glam::{DVec3, Vec2, Vec3Swizzles};
use thalweg_cli::Ramp;

/// A source gets almost no louder once it is nearer than this.
const MIN_DISTANCE_M: f32 = 6.0;
/// Fades every source out before the edge of the fetched features, so that no sound starts or stops abruptly.
const FADE_OUT_M: Ramp = Ramp(650.0, 300.0);
/// At this distance, absorption by the ground and by trees halves a source's power, on top of geometric spreading.
const ABSORBED_M: f32 = 70.0;
/// The sound power of one metre of river: `[on the level, added per unit of slope]`. Both are multiplied by the square
/// root of the river's width.
const RIVER_POWER: [f32; 2] = [0.0008, 0.025];
/// How much a river segment counts as a waterfall instead of a rapid, as a function of its slope.
const FALLS: Ramp = Ramp(0.25, 0.9);
/// The sound power of a waterfall per metre of drop. It is multiplied by the square root of the river's width.
const FALL_POWER: f32 = 0.8;
const SURF_POWER: f32 = 0.035;
/// Surf is a line source, so beyond this distance its power falls roughly as 1/distance and not as its square.
const SURF_M: f32 = 18.0;
/// The wind's strength in a hollow, its strength on a summit, and the wind speed in m/s at which those values apply.
const WIND: [f32; 3] = [0.1, 0.8, 6.0];
/// Exposure to the wind as a function of the listener's height above the ground.
const ALOFT_M: Ramp = Ramp(3.0, 150.0);
/// Extra wind as a function of the listener's own speed.
const RUSHING_M_S: Ramp = Ramp(6.0, 90.0);

/// The sum of all the sound sources of one kind.
#[derive(Debug, Clone, Copy, Default)]
pub struct SourceGroup {
    power: f32,
    /// The sum of the sources' directions, each weighted by its power.
    weighted_direction: Vec2,
    /// The sum of the sources' distances, each weighted by its power.
    distance_m: f32,
}

impl SourceGroup {
    fn add(&mut self, offset: DVec3, power: f32) {
        let distance_m = offset.length() as f32;
        let power = power * FADE_OUT_M.at(distance_m) / (1.0 + distance_m / ABSORBED_M);
        self.power += power;
        self.weighted_direction += offset.xz().as_vec2() / distance_m.hypot(0.5 * MIN_DISTANCE_M) * power;
        self.distance_m += distance_m * power;
    }

    /// The amplitude: the square root of the power, compressed so that it approaches `max` but never exceeds it.
    pub fn level(&self, max: f32) -> f32 {
        max * (self.power / (self.power + max * max)).sqrt()
    }

    /// The stereo position for a listener who faces `yaw_deg`, from -1 (left) to 1 (right).
    pub fn pan(&self, yaw_deg: f32) -> f32 {
        (self.weighted_direction / self.power.max(f32::MIN_POSITIVE)).dot(Vec2::from_angle(yaw_deg.to_radians()))
    }

    pub fn bearing_deg(&self) -> f32 {
        degrees_of(self.weighted_direction.as_dvec2())
    }

    /// The low-pass cutoff frequency. It falls with distance, because air, trees and the ground absorb high
    /// frequencies.
    pub fn cutoff_hz(&self) -> f32 {
        const NEAR_HZ: f32 = 9000.0;
        const HALVING_M: f32 = 45.0;
        NEAR_HZ / (1.0 + self.distance_m / self.power.max(f32::MIN_POSITIVE) / HALVING_M)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct SpatialMix {
    pub rivers: SourceGroup,
    pub falls: SourceGroup,
    pub surf: SourceGroup,
    /// The strength of the wind, from 0 to 1.
    pub wind: f32,
}

impl SpatialMix {
    pub fn of(state: &AudioState) -> Self {
        let exposure = state.relief.exposure(state.listener.y).max(0.6 * ALOFT_M.at(state.altitude_m));
        let breeze = (Vec2::from(state.weather.wind_m_s).length() / WIND[2]).sqrt();
        let wind = (WIND[0] + (WIND[1] - WIND[0]) * exposure) * breeze + 0.6 * RUSHING_M_S.at(state.speed_m_s).sqrt();
        let mut mix = Self { wind: wind.min(1.0), ..Self::default() };
        if state.nearby.is_frozen {
            return mix;
        }
        for stretch in &state.nearby.rivers {
            let [from, to] = ends_of(stretch);
            let offset = nearest([from, to], state.listener.xz()) - state.listener;
            let length_m = (from.xz().distance(to.xz()) as f32).max(0.1);
            let drop_m = (from.y - to.y).max(0.0) as f32;
            let slope = drop_m / length_m;
            let size = (2.0 * stretch.half_width_m).sqrt();
            let from_edge_m = (offset.length() as f32 - stretch.half_width_m).max(0.0).hypot(MIN_DISTANCE_M);
            // If a segment is long compared with its distance from the listener, only its near part contributes.
            let heard = size / (from_edge_m * from_edge_m) / (1.0 + length_m / from_edge_m / 3.0);
            mix.rivers.add(offset, heard * length_m * (RIVER_POWER[0] + RIVER_POWER[1] * slope.min(FALLS.0)));
            mix.falls.add(offset, heard * FALL_POWER * drop_m * FALLS.at(slope));
        }
        for shore in state.relief.shores() {
            let offset = lifted(shore, 0.0) - state.listener;
            mix.surf.add(offset, breeze * SURF_POWER / 5.0 / (1.0 + offset.length() as f32 / SURF_M).powf(1.3));
        }
        mix
    }
}
