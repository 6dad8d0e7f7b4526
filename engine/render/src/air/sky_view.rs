//! The sky as it looks from one height: a table by elevation, and by the angle around from the sun.
//!
//! A second table has the colour that a great depth of air takes in each direction. With the transmittance, which a
//! shader works out, that gives the aerial perspective at any distance, and it meets the sky exactly at the horizon.

use super::heavens::{self, Body};
use super::medium::{Ray, mie_phase, rayleigh_phase};
use super::sunlight::{ALBEDO, Sunlight, rise_of};
use glam::Vec3A;
use std::f32::consts::{FRAC_PI_2, PI, SQRT_2};
use std::sync::LazyLock;
use thalweg_config::recipe::Sky;
use thalweg_config::schema::Colour;
use thalweg_kernels::math::Ramp;

/// `air.glsl` has them too.
pub const COLUMNS: usize = 32;
pub const ROWS: usize = 64;
const STEPS: usize = 14;
/// The recipes' colours are brighter than real ground, so the sky is made brighter to match.
const GAIN: Vec3A = Vec3A::new(1.6, 1.77, 1.7);
/// By the sine of the elevation: where a recipe's colour of the horizon gives way to that of the zenith.
const OVERHEAD: Ramp = Ramp(-0.15, 0.6);

/// After sunset the far air still glows, while that between the eye and the land lies in the planet's shade. So haze
/// loses this share, between these sines of the sun's elevation.
const NEAR_AIR_SHADE: f32 = 0.8;
const NEAR_AIR_DARKENS: Ramp = Ramp(0.02, -0.04);
const NEAR_AIR_MOONLIT: Ramp = Ramp(-0.25, -0.12);
/// The film shows a sky's tint more strongly than the recipe's colours do.
const TINT_STRENGTH: f32 = 0.75;
/// The true sky is paler than a recipe's colours by about this much white.
const PALENESS: f32 = 0.12;

pub static SUNLIGHT: LazyLock<Sunlight> = LazyLock::new(Sunlight::new);

/// All that the tables depend on.
#[derive(Clone, PartialEq)]
pub struct Outlook {
    pub sky: Sky,
    pub height_km: f32,
    /// The sine of the sun's elevation.
    pub sun_rise: f32,
    /// How far cloud shuts out the sun and the blue, from 0 to 1.
    pub overcast: f32,
    /// How far mist whitens the air near the ground, from 0 to 1.
    pub whiteness: f32,
}

pub struct SkyView {
    pub outlook: Outlook,
    /// Each from the lowest row, as far as it is done.
    pub sky: Vec<Vec3A>,
    pub haze: Vec<Vec3A>,
}

pub fn rise_in(row: usize) -> f32 {
    rise_of(row as f32 / (ROWS - 1) as f32)
}

/// The cosine of a column's angle around from the sun. The columns are nearly even in that angle.
pub fn sunward_in(column: usize) -> f32 {
    let share = column as f32 / (COLUMNS - 1) as f32;
    (2.0 * (SQRT_2 * (share - 0.5)).asin() + FRAC_PI_2).cos()
}

impl SkyView {
    pub fn begin(outlook: Outlook) -> Self {
        Self { outlook, sky: Vec::with_capacity(COLUMNS * ROWS), haze: Vec::with_capacity(COLUMNS * ROWS) }
    }

    pub fn is_done(&self) -> bool {
        self.sky.len() == COLUMNS * ROWS
    }

    pub fn add_rows(&mut self, count: usize) {
        let Outlook { ref sky, height_km, sun_rise, .. } = self.outlook;
        let bodies: Vec<Body> = heavens::bodies(sky, sun_rise).collect();
        let usual = Sky::default();
        let horizon_tint = tint(sky.horizon, usual.horizon);
        let zenith_tint = tint(sky.zenith, usual.zenith);
        let near_share = 1.0 - NEAR_AIR_SHADE * NEAR_AIR_DARKENS.at(sun_rise) * NEAR_AIR_MOONLIT.at(sun_rise);
        let sunwards: [f32; COLUMNS] = std::array::from_fn(sunward_in);
        for rise in (self.sky.len() / COLUMNS..ROWS).take(count).map(rise_in) {
            let ray = Ray::cast(height_km, rise, sky.haze, STEPS);
            let scattering: Vec3A = ray.steps.iter().map(|step| step.rayleigh + step.mie).sum();
            let tint = GAIN * horizon_tint.lerp(zenith_tint, OVERHEAD.at(rise)).powf(TINT_STRENGTH);
            let level = ((1.0 - rise * rise) * (1.0 - sun_rise * sun_rise)).max(0.0).sqrt();
            let ground: Vec3A =
                bodies.iter().map(|body| PI * body.strength * SUNLIGHT.ground(body.side * sun_rise)).sum();
            for sunward in sunwards {
                let cosine = rise * sun_rise + level * sunward;
                let from = |body: &Body| PI * body.strength * scattered(&ray, body.side * sun_rise, body.side * cosine);
                let air = tint * bodies.iter().map(from).sum::<Vec3A>();
                let haze = air * near_share / scattering.max(Vec3A::splat(f32::MIN_POSITIVE));
                let behind = (ground + ALBEDO * haze) * ray.transmittance * f32::from(ray.meets_ground);
                self.sky.push(air + behind);
                self.haze.push(haze);
            }
        }
    }
}

/// The factor that takes the true sky towards a recipe's colour.
fn tint(wished: Colour, usual: Colour) -> Vec3A {
    Vec3A::from((wished.linear() + PALENESS) / (usual.linear() + PALENESS))
}

/// What reaches a ray's start of a light of strength 1, which stands at this sine and at this cosine to the ray.
fn scattered(ray: &Ray, light_rise: f32, cosine: f32) -> Vec3A {
    let sunlight = &*SUNLIGHT;
    let rayleigh = rayleigh_phase(cosine);
    let mie = mie_phase(cosine);
    let mut sum = Vec3A::ZERO;
    for step in &ray.steps {
        let lit = sunlight.at(step.height_km, ray.rise_at(step, light_rise, cosine));
        sum += lit.direct * (step.rayleigh * rayleigh + step.mie * mie) + lit.scattered * (step.rayleigh + step.mie);
    }
    sum
}
