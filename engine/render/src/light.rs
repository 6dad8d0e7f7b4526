//! The sun, the moon and the colours of the sky through the day.

use glam::Vec3;
use thalweg_config::recipe::Sky;
use thalweg_kernels::math::smoothstep;

const SUNRISE_H: f32 = 5.0;
const SUNSET_H: f32 = 19.0;

pub(super) struct Light {
    pub to_sun: Vec3,
    /// The sun by day and the moon by night.
    pub to_light: Vec3,
    pub colour: Vec3,
    pub zenith: Vec3,
    pub horizon: Vec3,
    /// The colour of the sky around the sun.
    pub glow: Vec3,
    pub night: f32,
}

impl Light {
    pub fn new(sky: &Sky, hour: f32) -> Self {
        let since_sunrise = (hour - SUNRISE_H).rem_euclid(24.0);
        let day_h = SUNSET_H - SUNRISE_H;
        let half_turns =
            if since_sunrise < day_h { since_sunrise / day_h } else { 1.0 + (since_sunrise - day_h) / (24.0 - day_h) };
        let (sin, cos) = (half_turns * std::f32::consts::PI).sin_cos();
        // The sun passes to the south, low enough at noon to model the land.
        let to_sun = Vec3::new(cos, 0.76 * sin, 0.65 * sin).normalize();
        let high = smoothstep(0.0, 0.42, to_sun.y);
        let day = smoothstep(-0.2, 0.1, to_sun.y);
        let air_mass = 1.0 / (to_sun.y.max(0.0) + 0.075) - 1.2;
        let sunlight = sky.sun.linear() * (Vec3::new(-0.035, -0.13, -0.3) * air_mass).exp();
        // The eye closes a little at noon.
        let sunlight = sunlight * (2.5 - 1.05 * smoothstep(0.15, 0.76, to_sun.y));
        let is_sunlit = to_sun.y > -0.03;
        let to_light = if is_sunlit { to_sun } else { -to_sun };
        let colour = if is_sunlit {
            sunlight * smoothstep(-0.03, 0.04, to_sun.y)
        } else {
            Vec3::new(0.1, 0.15, 0.27) * smoothstep(-0.03, -0.25, to_sun.y)
        };
        let zenith = sky.zenith.linear() * Vec3::new(0.62, 0.46, 0.48).lerp(Vec3::ONE, high);
        let horizon = sky.horizon.linear() * Vec3::new(0.86, 0.55, 0.5).lerp(Vec3::ONE, high);
        Self {
            to_sun,
            to_light,
            colour,
            zenith: Vec3::new(0.006, 0.011, 0.032).lerp(zenith, day * day),
            horizon: Vec3::new(0.018, 0.027, 0.055).lerp(horizon, day * day),
            glow: Vec3::new(1.5, 0.5, 0.1).lerp(sky.sun.linear() * 0.22, high) * day,
            night: 1.0 - day,
        }
    }
}
