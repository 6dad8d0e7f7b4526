//! The lookup table of transmittance and multiple scattering. For a light of radiance 1, it gives the light that
//! arrives at a point, by the point's height and the light's elevation.

use super::medium::{Ray, TOP_KM};
use glam::Vec3A;
use std::f32::consts::PI;

const HEIGHTS: usize = 20;
const ELEVATIONS: usize = 96;
const DIRECT_STEPS: usize = 24;
/// Scattered light is gathered along rays at this many elevations, both towards the light and away from it.
const GATHER_ELEVATIONS: usize = 8;
const GATHER_STEPS: usize = 10;
/// The mean albedo of the planet's land and sea.
pub const ALBEDO: Vec3A = Vec3A::new(0.05, 0.075, 0.09);

#[derive(Clone, Copy, Default)]
pub struct SunlightSample {
    /// The light that arrives without being scattered.
    pub direct: Vec3A,
    /// The mean radiance of the light that has been scattered before it arrives.
    pub scattered: Vec3A,
}

impl SunlightSample {
    #[inline]
    fn lerp(self, other: Self, fraction: f32) -> Self {
        Self {
            direct: self.direct.lerp(other.direct, fraction),
            scattered: self.scattered.lerp(other.scattered, fraction),
        }
    }
}

/// Maps a table coordinate from 0 to 1 to the sine of an elevation. The mapping gives most of a table's resolution to
/// directions near the horizon.
pub fn sin_elevation_of(fraction: f32) -> f32 {
    let signed = 2.0 * fraction - 1.0;
    signed * signed.abs()
}

fn height_km(row: usize) -> f32 {
    TOP_KM * (row as f32 / (HEIGHTS - 1) as f32).powi(2)
}

fn column_sin_elevation(column: usize) -> f32 {
    sin_elevation_of(column as f32 / (ELEVATIONS - 1) as f32)
}

pub struct SunlightLut(Vec<[SunlightSample; ELEVATIONS]>);

impl SunlightLut {
    pub fn new() -> Self {
        let direct = |row: usize, column: usize| {
            let ray = Ray::cast(height_km(row), column_sin_elevation(column), 1.0, DIRECT_STEPS);
            SunlightSample { direct: ray.transmittance * f32::from(!ray.hits_ground), scattered: Vec3A::ZERO }
        };
        let mut table = Self((0..HEIGHTS).map(|row| std::array::from_fn(|column| direct(row, column))).collect());
        for row in 0..HEIGHTS {
            let sin_elevations: [f32; GATHER_ELEVATIONS] =
                std::array::from_fn(|index| (2 * index + 1) as f32 / GATHER_ELEVATIONS as f32 - 1.0);
            let rays = sin_elevations
                .map(|sin_elevation| (sin_elevation, Ray::cast(height_km(row), sin_elevation, 1.0, GATHER_STEPS)));
            for column in 0..ELEVATIONS {
                table.0[row][column].scattered = table.gather(&rays, column_sin_elevation(column));
            }
        }
        table
    }

    /// Computes multiple scattering: the second order, as if it were isotropic, times the geometric series of the
    /// higher orders.
    fn gather(&self, rays: &[(f32, Ray)], sin_light_elevation: f32) -> Vec3A {
        let mut second = Vec3A::ZERO;
        let mut passed_on = Vec3A::ZERO;
        for ((sin_elevation, ray), side) in rays.iter().flat_map(|ray| [(ray, 0.7), (ray, -0.7)]) {
            let cosine = sin_elevation * sin_light_elevation
                + side
                    * ((1.0 - sin_elevation * sin_elevation) * (1.0 - sin_light_elevation * sin_light_elevation))
                        .sqrt();
            for step in &ray.steps {
                let direct = self.at(step.height_km, ray.sin_elevation_at(step, sin_light_elevation, cosine)).direct;
                second += (step.rayleigh + step.mie) * direct / (4.0 * PI);
                passed_on += step.rayleigh + step.mie;
            }
            if ray.hits_ground {
                second += ray.transmittance * self.ground(sin_light_elevation);
            }
        }
        second / (2.0 * rays.len() as f32 - passed_on)
    }

    /// The radiance of the planet's surface under a light at this elevation.
    pub fn ground(&self, sin_elevation: f32) -> Vec3A {
        ALBEDO * self.at(0.0, sin_elevation).direct * sin_elevation.max(0.0) / PI
    }

    #[inline]
    pub fn at(&self, height_km: f32, sin_elevation: f32) -> SunlightSample {
        let row = ((height_km / TOP_KM).sqrt() * (HEIGHTS - 1) as f32).min(HEIGHTS as f32 - 1.001);
        let column = ((0.5 + 0.5 * sin_elevation.abs().sqrt().copysign(sin_elevation)) * (ELEVATIONS - 1) as f32)
            .clamp(0.0, ELEVATIONS as f32 - 1.001);
        let left = column as usize;
        let along = |row: usize| self.0[row][left].lerp(self.0[row][left + 1], column - left as f32);
        along(row as usize).lerp(along(row as usize + 1), row - (row as usize) as f32)
    }
}
