//! Derives the direct light, the ambient light and the exposure from the sky's lookup tables.

use super::celestial::{self, CelestialBody};
use super::sky_view::{COLUMNS, ROWS, SUNLIGHT_LUT, SkyViewLut, row_sin_elevation};
use glam::{Vec3, Vec3A};
use thalweg_kernels::math::Ramp;

/// The heights at which direct light is evaluated: one for all land, and one for all clouds.
const LAND_KM: f32 = 1.0;
const CLOUD_KM: f32 = 3.5;
/// The sine of the sun's elevation below which the moon replaces the sun as the light that casts shadows. The moon's
/// light then fades in over `MOON_FADE_IN`.
const SUN_CUTOFF: f32 = -0.045;
const MOON_FADE_IN: Ramp = Ramp(SUN_CUTOFF, -0.12);
const NIGHT: Ramp = Ramp(0.03, -0.14);
/// Under a sky that is full of clouds, they scatter this fraction of the sunlight down as grey ambient light.
const CLOUD_FILL: f32 = 0.3;
/// The fraction of the sky's blue that the ambient light keeps. The eye adapts to the rest.
const SKYLIGHT_SATURATION: f32 = 0.8;
/// The sine of the elevation at which the horizon's colour is sampled.
const HORIZON_SIN_ELEVATION: f32 = 0.08;
/// `EXPOSURE` is the exposure for light of brightness 1. `ADAPTATION` is how fully the exposure compensates for less
/// light. It is below 1, so that dusk stays darker than noon.
const EXPOSURE: f32 = 1.55;
const ADAPTATION: f32 = 0.72;
/// For the exposure, at least this fraction of the direct light counts, because slopes and trees catch a low sun.
const MIN_INCIDENCE: f32 = 0.25;
/// The fraction of the glow under a low sun that also counts towards the exposure.
const GLARE: f32 = 0.6;
const MIN_BRIGHTNESS: f32 = 6e-4;
/// The minimum light on horizontal ground, after exposure. Between sunset and moonrise, whatever is missing is added as
/// ambient light in the colour `BLUE_HOUR`.
const MIN_GROUND_LIGHT: f32 = 0.17;
const BLUE_HOUR: Vec3A = Vec3A::new(0.75, 1.0, 1.6);
pub(super) const LUMINANCE: Vec3A = Vec3A::new(0.25, 0.65, 0.1);

/// The lighting of one frame. Its colours are already multiplied by the exposure.
#[derive(Clone, Copy)]
pub struct Light {
    pub to_sun: Vec3,
    /// The direction to the main light, which is the sun by day and the moon by night.
    pub to_light: Vec3,
    pub colour: Vec3,
    /// The main light's colour at the height of the clouds, where the sun sets later.
    pub on_clouds: Vec3,
    /// The light that horizontal ground receives from the sky.
    pub ambient: Vec3,
    pub horizon: Vec3,
    /// How much brighter the horizon is under the sun.
    pub glow: Vec3,
    pub night: f32,
    pub exposure: f32,
}

fn mean(colours: &[Vec3A]) -> Vec3A {
    colours.iter().sum::<Vec3A>() / colours.len() as f32
}

impl Light {
    pub fn new(view: &SkyViewLut, to_sun: Vec3) -> Self {
        let sin_sun_elevation = view.params.sin_sun_elevation;
        let side = if sin_sun_elevation > SUN_CUTOFF { 1.0 } else { -1.0 };
        let body = celestial::bodies(&view.params.sky, sin_sun_elevation).find(|body| body.side == side);
        let fraction = if side > 0.0 { 1.0 } else { MOON_FADE_IN.at(sin_sun_elevation) };
        let direct = |height_km: f32| {
            let reaching = |body: CelestialBody| {
                fraction * body.radiance * SUNLIGHT_LUT.at(height_km, side * sin_sun_elevation).direct
            };
            body.map_or(Vec3A::ZERO, reaching)
        };
        let row = |row: usize| &view.sky[row * COLUMNS..][..COLUMNS];
        // Each band of the sky is weighted by the difference between the squared sines of its edges' elevations.
        let band =
            |above: usize| mean(row(above)) * (row_sin_elevation(above).powi(2) - row_sin_elevation(above - 1).powi(2));
        let blue: Vec3A = (ROWS / 2 + 1..ROWS).map(band).sum();
        let ambient = Vec3A::splat(blue.dot(LUMINANCE)).lerp(blue, SKYLIGHT_SATURATION)
            + CLOUD_FILL * view.params.sky.clouds * direct(CLOUD_KM) * sin_sun_elevation.abs();
        let low = row((0..ROWS).find(|row| row_sin_elevation(*row) > HORIZON_SIN_ELEVATION).unwrap_or(0));
        let horizon = mean(&low[COLUMNS / 4..]);

        let glow = (mean(&low[..COLUMNS / 4]) - horizon).max(Vec3A::ZERO);

        let brightness =
            (direct(LAND_KM) * sin_sun_elevation.abs().max(MIN_INCIDENCE) + ambient + GLARE * glow).dot(LUMINANCE);
        let exposure = EXPOSURE / brightness.max(MIN_BRIGHTNESS).powf(ADAPTATION);
        let on_ground = (direct(LAND_KM) * sin_sun_elevation.abs() + ambient).dot(LUMINANCE);
        let ambient = ambient + BLUE_HOUR * (MIN_GROUND_LIGHT / exposure - on_ground).max(0.0);
        let exposed = |colour: Vec3A| Vec3::from(colour * exposure);
        Self {
            to_sun,
            to_light: side * to_sun,
            colour: exposed(direct(LAND_KM)),
            on_clouds: exposed(direct(CLOUD_KM)),
            ambient: exposed(ambient),
            horizon: exposed(horizon),
            glow: exposed(glow),
            night: NIGHT.at(sin_sun_elevation),
            exposure,
        }
    }

    /// Returns this light with the sun moved a little, and with its colours unchanged.
    pub fn with_sun_direction(self, to_sun: Vec3) -> Self {
        Self { to_sun, to_light: to_sun * self.to_light.dot(self.to_sun).signum(), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::super::sky_view::SkyParams;
    use super::*;
    use thalweg_config::recipe::Sky;

    fn light_at(hour: f32) -> Light {
        let to_sun = celestial::to_sun(hour);
        let mut view = SkyViewLut::begin(SkyParams {
            sky: Sky::default(),
            height_km: 0.1,
            sin_sun_elevation: to_sun.y,
            overcast: 0.0,
            whiteness: 0.0,
        });
        view.add_rows(ROWS);
        assert!(view.sky.iter().chain(&view.haze).all(|colour| colour.is_finite() && colour.min_element() >= 0.0));
        Light::new(&view, to_sun)
    }

    fn on_ground(light: Light) -> f32 {
        (light.colour * light.to_light.y.max(0.0) + light.ambient).dot(LUMINANCE.into())
    }

    #[test]
    fn noon_is_white_under_blue_and_sunset_is_red() {
        let noon = light_at(12.0);
        assert!(noon.colour.max_element() < 1.15 * noon.colour.min_element(), "{}", noon.colour);
        assert!(noon.ambient.z > 1.5 * noon.ambient.x, "{}", noon.ambient);
        let sunset = light_at(18.9);
        assert!(sunset.colour.x > 4.0 * sunset.colour.z && sunset.glow.x > sunset.glow.z);
    }

    #[test]
    fn the_exposure_follows_the_light_without_a_jump_and_night_is_dim_but_not_black() {
        let noon = on_ground(light_at(12.0));
        let day: Vec<f32> = (0..24 * 60).map(|minute| on_ground(light_at(minute as f32 / 60.0)) / noon).collect();
        for (minute, pair) in day.windows(2).enumerate() {
            assert!((0.1..1.01).contains(&pair[0]) && (pair[1] / pair[0] - 1.0).abs() < 0.08, "{minute}: {pair:?}");
        }
        assert!(day[0] < 0.3, "{}", day[0]);
    }
}
