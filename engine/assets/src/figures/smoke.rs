//! A plume of smoke: puffs that rise, spread and drift.

use super::figure::Figure;
use glam::{Vec2, Vec3};
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::rng::Rng;

const PUFFS: u64 = 12;
const LIFE_S: f64 = 9.0;
const RISE_M: f32 = 8.0;
/// When it leaves the chimney, and when it is gone.
const RADII_M: [f32; 2] = [0.7, 3.0];
/// Of the wind, among the roofs.
const DRIFT_SHARE: f32 = 0.16;
const THICKEST: f32 = 1.7;
const WANDER_M: f32 = 0.9;
/// By the share of its life.
const APPEARS: Ramp = Ramp(0.0, 0.05);

pub struct Puff {
    /// From the plume's foot.
    pub middle: Vec3,
    pub radius_m: f32,
    /// Its own place in the noise.
    pub lot: f32,
    pub density: f32,
}

pub fn puffs(plume: &Figure, time_s: f64, wind_m_s: Vec2) -> impl Iterator<Item = Puff> {
    let rng = Rng(plume.variety).with(0);
    (0..PUFFS).map(move |puff| {
        let lives = time_s / LIFE_S + f64::from(rng.unit(0)) + puff as f64 / PUFFS as f64;
        let age = lives.rem_euclid(1.0) as f32;
        let own = rng.with(puff).with(lives.floor() as i64 as u64);
        let wander = Vec2::new(own.signed(0), own.signed(1)) * WANDER_M * age;
        let drift = wind_m_s * DRIFT_SHARE * LIFE_S as f32 * age * age + wander;
        Puff {
            middle: Vec3::new(drift.x, RISE_M * age * (1.0 - 0.3 * age), drift.y),
            radius_m: lerp(RADII_M[0], RADII_M[1], age),
            lot: own.unit(2),
            density: plume.effort.clamp(0.0, 1.0) * APPEARS.at(age) * THICKEST * (1.0 - age) * (1.0 - age),
        }
    })
}
