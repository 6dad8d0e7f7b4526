//! A hang glider. It flies where the player looks and always sinks through the air, so it climbs only where the wind is
//! forced up a slope.

use crate::environment::terrain::Terrain;
use crate::geometry::compass::{bearing, turn_deg};
use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

/// Pulled back, left alone, and pushed forward.
const AIRSPEEDS_M_S: [f32; 3] = [10.0, 15.0, 28.0];
/// The least sink, and what the square of the speed beyond the slowest adds: 14 m forward for each one down, left alone.
const LEAST_SINK_M_S: f32 = 0.85;
const DRAG: f32 = 0.009;
const TURN_DEG_S: f32 = 55.0;
/// The share of the way to the player's bearing that it would turn in a second.
const EAGERNESS: f32 = 2.0;
const STEEPEST_BANK_DEG: f32 = 32.0;
/// Of the wind, which would otherwise make the way home too slow.
const DRIFT_SHARE: f32 = 0.4;
/// The rising air thins to 1/e over this height, and follows the slope of ground as wide as it is high, within these.
const LIFT_THINS_M: f32 = 260.0;
const SLOPE_REACH_M: [f64; 2] = [20.0, 200.0];
/// Behind a hill the air sinks by only this share.
const LEE_SHARE: f32 = 0.3;
const STEEPEST_SLOPE: f32 = 1.0;
/// Opened on the ground, it is thrown up at this speed, which dies away over the time.
const LAUNCH_M_S: f32 = 11.0;
pub const LAUNCH_S: f32 = 3.5;

#[derive(Default)]
pub struct Glider {
    /// What is left of the launch.
    pub launch_s: f32,
}

/// How fast the air rises at a place.
pub fn lift_m_s(terrain: &dyn Terrain, at: DVec3, wind_m_s: Vec2) -> f32 {
    let altitude_m = (at.y - terrain.top_m(at.xz()).unwrap_or(at.y)).max(0.0);
    let slope = terrain.slope(at.xz(), altitude_m.clamp(SLOPE_REACH_M[0], SLOPE_REACH_M[1])).unwrap_or_default();
    let rising_m_s = wind_m_s.dot(slope.as_vec2().clamp_length_max(STEEPEST_SLOPE));
    rising_m_s.max(LEE_SHARE * rising_m_s) * (-altitude_m as f32 / LIFT_THINS_M).exp()
}

/// Degrees a second to the right, and the bank that goes with that. `aside` turns it besides.
pub fn turning(facing_deg: f32, looking_deg: f32, aside: f32) -> [f32; 2] {
    let share = (EAGERNESS * turn_deg(facing_deg, looking_deg) / TURN_DEG_S + aside).clamp(-1.0, 1.0);
    [share * TURN_DEG_S, share * STEEPEST_BANK_DEG]
}

impl Glider {
    /// The velocity that it settles to. `push` runs from -1, pulled back, to 1.
    pub fn velocity(&mut self, facing_deg: f32, push: f32, wind_m_s: Vec2, lift_m_s: f32, step_s: f32) -> Vec3 {
        let [slowest, trimmed, fastest] = AIRSPEEDS_M_S;
        let airspeed = trimmed + push * if push > 0.0 { fastest - trimmed } else { trimmed - slowest };
        let sink = LEAST_SINK_M_S + DRAG * (airspeed - slowest) * (airspeed - slowest);
        self.launch_s = (self.launch_s - step_s).max(0.0);
        let launching = self.launch_s / LAUNCH_S;
        let level = (bearing(facing_deg) * airspeed + wind_m_s * DRIFT_SHARE) * (1.0 - launching);
        Vec3::new(level.x, lift_m_s - sink + LAUNCH_M_S * launching, level.y)
    }
}
