//! The hang glider's flight model.
//!
//! The glider turns towards where the player looks. It always sinks relative to the air, so it climbs only in ridge
//! lift, where the wind is forced up a slope.

use crate::environment::terrain::Terrain;
use crate::geometry::compass::{bearing, turn_deg};
use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

/// The airspeed with the control pulled back, neutral, and pushed forward.
const AIRSPEEDS_M_S: [f32; 3] = [10.0, 15.0, 28.0];
/// The sink rate is `MIN_SINK_M_S + DRAG * (airspeed - slowest airspeed)²`, which gives a glide ratio of 14:1 with the
/// control neutral.
const MIN_SINK_M_S: f32 = 0.85;
const DRAG: f32 = 0.009;
const TURN_DEG_S: f32 = 55.0;
/// The turn rate, in degrees per second, for each degree between the glider's heading and the player's view.
const TURN_GAIN_PER_S: f32 = 2.0;
const MAX_BANK_DEG: f32 = 32.0;
/// The glider drifts with only this fraction of the wind. The full wind would make flying back upwind too slow.
const DRIFT_FRACTION: f32 = 0.4;
/// Ridge lift decays exponentially with altitude, to 1/e at this height above the surface.
const LIFT_FALLOFF_M: f32 = 260.0;
/// The slope that causes lift is sampled as far to each side as the glider is high, clamped to this range.
const SLOPE_OFFSET_M: [f64; 2] = [20.0, 200.0];
/// The downdraught in the lee of a hill is scaled by this fraction.
const LEE_FRACTION: f32 = 0.3;
const MAX_SLOPE: f32 = 1.0;
/// A glider opened on the ground is launched upwards at this speed, which fades to zero over `LAUNCH_S`.
const LAUNCH_M_S: f32 = 11.0;
pub const LAUNCH_S: f32 = 3.5;

#[derive(Default)]
pub struct Glider {
    /// The time that remains of the launch.
    pub launch_s: f32,
}

/// The vertical speed of the air at `at`, positive upwards.
pub fn lift_m_s(terrain: &dyn Terrain, at: DVec3, wind_m_s: Vec2) -> f32 {
    let altitude_m = (at.y - terrain.top_m(at.xz()).unwrap_or(at.y)).max(0.0);
    let slope = terrain.slope(at.xz(), altitude_m.clamp(SLOPE_OFFSET_M[0], SLOPE_OFFSET_M[1])).unwrap_or_default();
    let rising_m_s = wind_m_s.dot(slope.as_vec2().clamp_length_max(MAX_SLOPE));
    rising_m_s.max(LEE_FRACTION * rising_m_s) * (-altitude_m as f32 / LIFT_FALLOFF_M).exp()
}

/// Returns the turn rate in degrees per second to the right, and the matching bank angle. `aside` is the sideways
/// input, from -1 to 1, which adds to the turn.
pub fn turning(facing_deg: f32, looking_deg: f32, aside: f32) -> [f32; 2] {
    let fraction = (TURN_GAIN_PER_S * turn_deg(facing_deg, looking_deg) / TURN_DEG_S + aside).clamp(-1.0, 1.0);
    [fraction * TURN_DEG_S, fraction * MAX_BANK_DEG]
}

impl Glider {
    /// Advances the launch timer, and returns the steady-state velocity for these inputs. `push` runs from -1 (pulled
    /// back) to 1 (pushed forward).
    pub fn velocity(&mut self, facing_deg: f32, push: f32, wind_m_s: Vec2, lift_m_s: f32, step_s: f32) -> Vec3 {
        let [slowest, trimmed, fastest] = AIRSPEEDS_M_S;
        let airspeed = trimmed + push * if push > 0.0 { fastest - trimmed } else { trimmed - slowest };
        let sink = MIN_SINK_M_S + DRAG * (airspeed - slowest) * (airspeed - slowest);
        self.launch_s = (self.launch_s - step_s).max(0.0);
        let launching = self.launch_s / LAUNCH_S;
        let horizontal = (bearing(facing_deg) * airspeed + wind_m_s * DRIFT_FRACTION) * (1.0 - launching);
        Vec3::new(horizontal.x, lift_m_s - sink + LAUNCH_M_S * launching, horizontal.y)
    }
}
