//! Computes the direction and the brightness of the sun and the moon.

use glam::{Vec3, Vec3A};
use std::f32::consts::PI;
use thalweg_config::recipe::Sky;
use thalweg_kernels::math::Ramp;

const SUNRISE_H: f32 = 5.0;
const SUNSET_H: f32 = 19.0;
/// The sun's colour. It makes the light at noon white, as a camera's white balance does.
const SUN: Vec3A = Vec3A::new(1.0, 1.03, 1.13);
/// The colour of the moon, which is always full. It is far brighter than the real moon, so that the player can walk by
/// it, and as blue as moonlight appears.
const MOON: Vec3A = Vec3A::new(0.0011, 0.0014, 0.0019);
/// Fades the moon in, as a function of the sine of the sun's elevation.
const MOONLIT: Ramp = Ramp(0.0, -0.12);
/// The sine of the sun's elevation below which the sun does not light the sky.
const LAST_TWILIGHT: f32 = -0.3;

pub fn to_sun(hour: f32) -> Vec3 {
    let since_sunrise = (hour - SUNRISE_H).rem_euclid(24.0);
    let day_h = SUNSET_H - SUNRISE_H;
    let half_turns =
        if since_sunrise < day_h { since_sunrise / day_h } else { 1.0 + (since_sunrise - day_h) / (24.0 - day_h) };
    let (sin, cos) = (half_turns * PI).sin_cos();
    // The sun passes to the south, and at noon is still low enough for its shading to show the land's relief.
    Vec3::new(cos, 0.76 * sin, 0.65 * sin).normalize()
}

#[derive(Clone, Copy)]
pub struct CelestialBody {
    /// The factor on the direction to the sun: 1 for the sun, and -1 for the moon, which stands opposite.
    pub side: f32,
    /// The radiance of a white surface that faces the body from outside the atmosphere.
    pub radiance: Vec3A,
}

/// The bodies that light the sky while the sun is at this elevation. The sun comes first.
pub fn bodies(sky: &Sky, sin_sun_elevation: f32) -> impl Iterator<Item = CelestialBody> {
    let sun = CelestialBody { side: 1.0, radiance: SUN * Vec3A::from(sky.sun.linear() / Sky::default().sun.linear()) };
    let moon = CelestialBody { side: -1.0, radiance: MOON * MOONLIT.at(sin_sun_elevation) };
    [(sin_sun_elevation > LAST_TWILIGHT).then_some(sun), (sin_sun_elevation < MOONLIT.0).then_some(moon)]
        .into_iter()
        .flatten()
}
