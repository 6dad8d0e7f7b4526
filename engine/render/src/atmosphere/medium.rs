//! Models the atmosphere's scattering and absorption, and marches rays through it. Lengths are in kilometres, and
//! colours are RGB.

use glam::Vec3A;
use std::f32::consts::PI;

pub const PLANET_KM: f32 = 6360.0;
pub const TOP_KM: f32 = 64.0;

/// The scattering coefficients per kilometre at sea level. Each is followed by its scale height, over which it falls to
/// 1/e. `atmosphere.glsl` repeats these values.
const RAYLEIGH: Vec3A = Vec3A::new(5.8e-3, 13.6e-3, 33.1e-3);
const RAYLEIGH_SCALE_HEIGHT_KM: f32 = 8.0;
const MIE: f32 = 11e-3;
const MIE_SCALE_HEIGHT_KM: f32 = 1.4;
/// How strongly haze scatters forwards.
const MIE_ASYMMETRY: f32 = 0.72;
/// Ozone absorbs light but does not scatter it, which keeps twilight blue. Its density peaks at the height `OZONE_KM`,
/// and is zero at `OZONE_HALF_WIDTH_KM` above and below that.
const OZONE: Vec3A = Vec3A::new(0.65e-3, 1.88e-3, 0.085e-3);
const OZONE_KM: f32 = 25.0;
const OZONE_HALF_WIDTH_KM: f32 = 15.0;

/// The Rayleigh phase function, of the cosine of the angle to the light.
pub fn rayleigh_phase(cosine: f32) -> f32 {
    3.0 / (16.0 * PI) * (1.0 + cosine * cosine)
}

/// The Henyey-Greenstein phase function, of the cosine of the angle to the light.
pub fn mie_phase(cosine: f32) -> f32 {
    let square = MIE_ASYMMETRY * MIE_ASYMMETRY;
    let base = 1.0 + square - 2.0 * MIE_ASYMMETRY * cosine;
    (1.0 - square) / (4.0 * PI * base * base.sqrt())
}

/// One step of a ray march.
pub struct RayStep {
    pub distance_km: f32,
    pub height_km: f32,
    /// The fractions of the light at this step that Rayleigh and Mie scattering send to the ray's start, including the
    /// transmittance on the way, but before any phase function.
    pub rayleigh: Vec3A,
    pub mie: Vec3A,
}

pub struct Ray {
    start_km: f32,
    pub steps: Vec<RayStep>,
    /// The fraction of the light from the ray's end that reaches its start.
    pub transmittance: Vec3A,
    pub hits_ground: bool,
}

impl Ray {
    /// Marches a ray in `count` steps from the height `start_km` until it hits the ground or leaves the atmosphere.
    /// `haze` multiplies the Mie scattering.
    pub fn cast(start_km: f32, sin_elevation: f32, haze: f32, count: usize) -> Self {
        let radius_km = PLANET_KM + start_km;
        let closest_approach_km = -radius_km * sin_elevation;
        // This form avoids subtracting two squares of the planet's radius, which would lose precision.
        let half_chord2 = |height_km: f32| {
            closest_approach_km * closest_approach_km + (height_km - start_km) * (PLANET_KM + height_km + radius_km)
        };
        let hits_ground = sin_elevation < 0.0 && half_chord2(0.0) > 0.0;
        let length_km = if hits_ground {
            closest_approach_km - half_chord2(0.0).sqrt()
        } else {
            closest_approach_km + half_chord2(TOP_KM).sqrt()
        };
        let mut transmittance = Vec3A::ONE;
        // A ray that leaves the atmosphere takes its short steps first, where the air is dense.
        let along_km = |fraction: f32| length_km * if hits_ground { fraction } else { fraction * fraction };
        let step = |index: usize| {
            let [from_km, to_km] = [index, index + 1].map(|end| along_km(end as f32 / count as f32));
            let distance_km = from_km.midpoint(to_km);
            let height_km =
                (start_km + distance_km * (sin_elevation + 0.5 * distance_km / radius_km)).clamp(0.0, TOP_KM);
            let rayleigh = RAYLEIGH * (-height_km / RAYLEIGH_SCALE_HEIGHT_KM).exp();
            let mie = haze * MIE * (-height_km / MIE_SCALE_HEIGHT_KM).exp();
            let ozone = OZONE * (1.0 - (height_km - OZONE_KM).abs() / OZONE_HALF_WIDTH_KM).max(0.0);
            let extinction = rayleigh + mie + ozone;
            let optical_depth = extinction * (to_km - from_km);
            let step_transmittance = (-optical_depth).exp();
            let mean_transmittance = Vec3A::select(
                optical_depth.cmpgt(Vec3A::splat(1e-3)),
                (1.0 - step_transmittance) / optical_depth,
                Vec3A::ONE,
            );
            let weight = transmittance * mean_transmittance * (to_km - from_km);
            transmittance *= step_transmittance;
            RayStep { distance_km, height_km, rayleigh: weight * rayleigh, mie: weight * mie }
        };
        let steps = (0..count).map(step).collect();
        Self { start_km, steps, transmittance, hits_ground }
    }

    /// The sine of a light's elevation at a step, which the planet's curvature changes. `sin_elevation` is that at the
    /// ray's start, and `cosine` is of the angle between the light and the ray.
    #[inline]
    pub fn sin_elevation_at(&self, step: &RayStep, sin_elevation: f32, cosine: f32) -> f32 {
        ((PLANET_KM + self.start_km) * sin_elevation + step.distance_km * cosine) / (PLANET_KM + step.height_km)
    }
}
