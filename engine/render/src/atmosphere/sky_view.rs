//! The sky-view lookup table: the sky's colour as seen from one height, by elevation and by azimuth from the sun.
//!
//! A second table, the haze, has the colour that a great depth of air takes in each direction. A shader combines it
//! with a transmittance that it computes itself, which gives the aerial perspective at any distance. The result matches
//! the sky exactly at the horizon.

use super::celestial::{self, CelestialBody};
use super::medium::{Ray, mie_phase, rayleigh_phase};
use super::sunlight::{ALBEDO, SunlightLut, sin_elevation_of};
use glam::Vec3A;
use std::f32::consts::{FRAC_PI_2, PI, SQRT_2};
use std::sync::LazyLock;
use thalweg_config::recipe::Sky;
use thalweg_config::schema::Colour;
use thalweg_kernels::math::Ramp;

/// The size of each table. `atmosphere.glsl` repeats these values.
pub const COLUMNS: usize = 32;
pub const ROWS: usize = 64;
const STEPS: usize = 14;
/// The recipes' colours are brighter than real ground, so the sky is made brighter to match.
const GAIN: Vec3A = Vec3A::new(1.6, 1.77, 1.7);
/// Blends a recipe's horizon colour into its zenith colour, as a function of the sine of the elevation.
const ZENITH_BLEND: Ramp = Ramp(-0.15, 0.6);

/// The fraction of its brightness that the haze loses after sunset, when the far air still glows but the air between
/// the eye and the land lies in the planet's shadow. The two ramps give the sines of the sun's elevation between which
/// this applies.
const NEAR_AIR_SHADE: f32 = 0.8;
const NEAR_AIR_FADE: Ramp = Ramp(0.02, -0.04);
const NEAR_AIR_MOONLIT: Ramp = Ramp(-0.25, -0.12);
/// An exponent that weakens the sky's tint, because tone mapping shows a tint more strongly than the recipe's colours
/// do.
const TINT_STRENGTH: f32 = 0.75;
/// The real sky is paler than a recipe's colours by about this much added white.
const PALENESS: f32 = 0.12;

pub static SUNLIGHT_LUT: LazyLock<SunlightLut> = LazyLock::new(SunlightLut::new);

/// Every input that the sky-view tables depend on.
#[derive(Clone, PartialEq)]
pub struct SkyParams {
    pub sky: Sky,
    pub height_km: f32,
    /// The sine of the sun's elevation.
    pub sin_sun_elevation: f32,
    /// How fully cloud hides the sun and the blue sky, from 0 to 1.
    pub overcast: f32,
    /// How much mist whitens the air near the ground, from 0 to 1.
    pub whiteness: f32,
}

pub struct SkyViewLut {
    pub params: SkyParams,
    /// The two tables. Each holds the rows that have been computed so far, starting with the lowest elevation.
    pub sky: Vec<Vec3A>,
    pub haze: Vec<Vec3A>,
}

pub fn row_sin_elevation(row: usize) -> f32 {
    sin_elevation_of(row as f32 / (ROWS - 1) as f32)
}

/// The cosine of a column's azimuth from the sun. The columns are nearly evenly spaced in that angle.
pub fn column_cos_azimuth(column: usize) -> f32 {
    let fraction = column as f32 / (COLUMNS - 1) as f32;
    (2.0 * (SQRT_2 * (fraction - 0.5)).asin() + FRAC_PI_2).cos()
}

impl SkyViewLut {
    pub fn begin(params: SkyParams) -> Self {
        Self { params, sky: Vec::with_capacity(COLUMNS * ROWS), haze: Vec::with_capacity(COLUMNS * ROWS) }
    }

    pub fn is_done(&self) -> bool {
        self.sky.len() == COLUMNS * ROWS
    }

    pub fn add_rows(&mut self, count: usize) {
        let SkyParams { ref sky, height_km, sin_sun_elevation, .. } = self.params;
        let bodies: Vec<CelestialBody> = celestial::bodies(sky, sin_sun_elevation).collect();
        let reference = Sky::default();
        let horizon_tint = tint(sky.horizon, reference.horizon);
        let zenith_tint = tint(sky.zenith, reference.zenith);
        let near_fraction =
            1.0 - NEAR_AIR_SHADE * NEAR_AIR_FADE.at(sin_sun_elevation) * NEAR_AIR_MOONLIT.at(sin_sun_elevation);
        let cos_azimuths: [f32; COLUMNS] = std::array::from_fn(column_cos_azimuth);
        for sin_elevation in (self.sky.len() / COLUMNS..ROWS).take(count).map(row_sin_elevation) {
            let ray = Ray::cast(height_km, sin_elevation, sky.haze, STEPS);
            let scattering: Vec3A = ray.steps.iter().map(|step| step.rayleigh + step.mie).sum();
            let tint = GAIN * horizon_tint.lerp(zenith_tint, ZENITH_BLEND.at(sin_elevation)).powf(TINT_STRENGTH);
            let cos_product =
                ((1.0 - sin_elevation * sin_elevation) * (1.0 - sin_sun_elevation * sin_sun_elevation)).max(0.0).sqrt();
            let ground: Vec3A =
                bodies.iter().map(|body| PI * body.radiance * SUNLIGHT_LUT.ground(body.side * sin_sun_elevation)).sum();
            for cos_azimuth in cos_azimuths {
                let cosine = sin_elevation * sin_sun_elevation + cos_product * cos_azimuth;
                let from = |body: &CelestialBody| {
                    PI * body.radiance * scattered(&ray, body.side * sin_sun_elevation, body.side * cosine)
                };
                let in_scattered = tint * bodies.iter().map(from).sum::<Vec3A>();
                let haze = in_scattered * near_fraction / scattering.max(Vec3A::splat(f32::MIN_POSITIVE));
                let behind = (ground + ALBEDO * haze) * ray.transmittance * f32::from(ray.hits_ground);
                self.sky.push(in_scattered + behind);
                self.haze.push(haze);
            }
        }
    }
}

/// The factor that shifts the physical sky towards a recipe's colour `wanted`. `reference` is the default colour.
fn tint(wanted: Colour, reference: Colour) -> Vec3A {
    Vec3A::from((wanted.linear() + PALENESS) / (reference.linear() + PALENESS))
}

/// The light that is scattered to a ray's start from a source of radiance 1. `cosine` is of the angle between the
/// source and the ray.
fn scattered(ray: &Ray, sin_light_elevation: f32, cosine: f32) -> Vec3A {
    let sunlight = &*SUNLIGHT_LUT;
    let rayleigh = rayleigh_phase(cosine);
    let mie = mie_phase(cosine);
    let mut sum = Vec3A::ZERO;
    for step in &ray.steps {
        let sample = sunlight.at(step.height_km, ray.sin_elevation_at(step, sin_light_elevation, cosine));
        sum +=
            sample.direct * (step.rayleigh * rayleigh + step.mie * mie) + sample.scattered * (step.rayleigh + step.mie);
    }
    sum
}
