//! Animates a plume of smoke as puffs that rise, spread and drift.

use super::figure::Figure;
use glam::{Vec2, Vec3};
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::rng::Rng;

const PUFFS: u64 = 12;
const LIFE_S: f64 = 9.0;
const RISE_M: f32 = 8.0;
/// A puff's radius when it leaves the chimney, and at the end of its life.
const RADII_M: [f32; 2] = [0.7, 3.0];
/// The fraction of the wind's speed that moves smoke among the roofs.
const DRIFT_FRACTION: f32 = 0.16;
const MAX_DENSITY: f32 = 1.7;
const JITTER_M: f32 = 0.9;
/// Fades a puff in, as a function of the fraction of its lifetime that has passed.
const FADE_IN: Ramp = Ramp(0.0, 0.05);

pub struct Puff {
    /// The puff's centre, relative to the base of the plume.
    pub centre: Vec3,
    pub radius_m: f32,
    /// A random number from 0 to 1 that picks the part of the noise texture which this puff shows.
    pub noise_offset: f32,
    pub density: f32,
}

pub fn puffs(plume: &Figure, time_s: f64, wind_m_s: Vec2) -> impl Iterator<Item = Puff> {
    let rng = Rng(plume.variety).with(0);
    (0..PUFFS).map(move |puff| {
        let cycles = time_s / LIFE_S + f64::from(rng.unit(0)) + puff as f64 / PUFFS as f64;
        let age = cycles.rem_euclid(1.0) as f32;
        let puff_rng = rng.with(puff).with(cycles.floor() as i64 as u64);
        let jitter = Vec2::new(puff_rng.signed(0), puff_rng.signed(1)) * JITTER_M * age;
        let drift = wind_m_s * DRIFT_FRACTION * LIFE_S as f32 * age * age + jitter;
        Puff {
            centre: Vec3::new(drift.x, RISE_M * age * (1.0 - 0.3 * age), drift.y),
            radius_m: lerp(RADII_M[0], RADII_M[1], age),
            noise_offset: puff_rng.unit(2),
            density: plume.effort.clamp(0.0, 1.0) * FADE_IN.at(age) * MAX_DENSITY * (1.0 - age) * (1.0 - age),
        }
    })
}
