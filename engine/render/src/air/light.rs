//! The light on the ground, and the exposure that follows it.

use super::heavens::{self, Body};
use super::sky_view::{COLUMNS, ROWS, SUNLIGHT, SkyView, rise_in};
use glam::{Vec3, Vec3A};
use thalweg_kernels::math::Ramp;

/// The heights at which the light is taken, for all land and all clouds.
const LAND_KM: f32 = 1.0;
const CLOUD_KM: f32 = 3.5;
/// The sines of the sun's elevation at which the moon takes over the shadows, and over which it then comes up.
const SUNLESS: f32 = -0.045;
const MOON_COMES: Ramp = Ramp(SUNLESS, -0.12);
const NIGHT: Ramp = Ramp(0.03, -0.14);
/// Clouds send this share of the sunlight down as grey light, under a sky that is full of them.
const CLOUD_FILL: f32 = 0.3;
/// Of the blue in the light of the sky. The eye discounts the rest.
const SKYLIGHT_SATURATION: f32 = 0.8;
/// The sine of the elevation that stands for the horizon's colour.
const HORIZON_RISE: f32 = 0.08;
/// The exposure for light of brightness 1, and how fully it makes up for less: dusk stays darker than noon.
const EXPOSURE: f32 = 1.55;
const ADAPTATION: f32 = 0.72;
/// Slopes and trees catch this much of a low sun.
const LEAST_INCIDENCE: f32 = 0.25;
/// The eye also closes to the glow under a low sun, by this share of it.
const GLARE: f32 = 0.6;
const DARKEST: f32 = 6e-4;
/// The least exposed light on level ground. Between sunset and moonrise what it lacks is added, in this colour.
const WALKABLE: f32 = 0.17;
const BLUE_HOUR: Vec3A = Vec3A::new(0.75, 1.0, 1.6);
pub(super) const LUMINANCE: Vec3A = Vec3A::new(0.25, 0.65, 0.1);

/// Its colours are already exposed.
#[derive(Clone, Copy)]
pub struct Light {
    pub to_sun: Vec3,
    /// The sun by day and the moon by night.
    pub to_light: Vec3,
    pub colour: Vec3,
    /// The same at the clouds' height, where the sun sets later.
    pub on_clouds: Vec3,
    /// On level ground, from the sky.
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
    pub fn new(view: &SkyView, to_sun: Vec3) -> Self {
        let sun_rise = view.outlook.sun_rise;
        let side = if sun_rise > SUNLESS { 1.0 } else { -1.0 };
        let body = heavens::bodies(&view.outlook.sky, sun_rise).find(|body| body.side == side);
        let share = if side > 0.0 { 1.0 } else { MOON_COMES.at(sun_rise) };
        let direct = |height_km: f32| {
            let reaching = |body: Body| share * body.strength * SUNLIGHT.at(height_km, side * sun_rise).direct;
            body.map_or(Vec3A::ZERO, reaching)
        };
        let row = |row: usize| &view.sky[row * COLUMNS..][..COLUMNS];
        // A band of the sky counts by the difference of its edges' squared sines.
        let band = |above: usize| mean(row(above)) * (rise_in(above).powi(2) - rise_in(above - 1).powi(2));
        let blue: Vec3A = (ROWS / 2 + 1..ROWS).map(band).sum();
        let ambient = Vec3A::splat(blue.dot(LUMINANCE)).lerp(blue, SKYLIGHT_SATURATION)
            + CLOUD_FILL * view.outlook.sky.clouds * direct(CLOUD_KM) * sun_rise.abs();
        let low = row((0..ROWS).find(|row| rise_in(*row) > HORIZON_RISE).unwrap_or(0));
        let horizon = mean(&low[COLUMNS / 4..]);

        let glow = (mean(&low[..COLUMNS / 4]) - horizon).max(Vec3A::ZERO);

        let brightness =
            (direct(LAND_KM) * sun_rise.abs().max(LEAST_INCIDENCE) + ambient + GLARE * glow).dot(LUMINANCE);
        let exposure = EXPOSURE / brightness.max(DARKEST).powf(ADAPTATION);
        let on_ground = (direct(LAND_KM) * sun_rise.abs() + ambient).dot(LUMINANCE);
        let ambient = ambient + BLUE_HOUR * (WALKABLE / exposure - on_ground).max(0.0);
        let exposed = |colour: Vec3A| Vec3::from(colour * exposure);
        Self {
            to_sun,
            to_light: side * to_sun,
            colour: exposed(direct(LAND_KM)),
            on_clouds: exposed(direct(CLOUD_KM)),
            ambient: exposed(ambient),
            horizon: exposed(horizon),
            glow: exposed(glow),
            night: NIGHT.at(sun_rise),
            exposure,
        }
    }

    /// With the sun moved on a little, and the colours as they were.
    pub fn turned(self, to_sun: Vec3) -> Self {
        Self { to_sun, to_light: to_sun * self.to_light.dot(self.to_sun).signum(), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::super::sky_view::Outlook;
    use super::*;
    use thalweg_config::recipe::Sky;

    fn at(hour: f32) -> Light {
        let to_sun = heavens::to_sun(hour);
        let mut view = SkyView::begin(Outlook {
            sky: Sky::default(),
            height_km: 0.1,
            sun_rise: to_sun.y,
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
        let noon = at(12.0);
        assert!(noon.colour.max_element() < 1.15 * noon.colour.min_element(), "{}", noon.colour);
        assert!(noon.ambient.z > 1.5 * noon.ambient.x, "{}", noon.ambient);
        let sunset = at(18.9);
        assert!(sunset.colour.x > 4.0 * sunset.colour.z && sunset.glow.x > sunset.glow.z);
    }

    #[test]
    fn the_exposure_follows_the_light_without_a_jump_and_night_is_dim_but_not_black() {
        let noon = on_ground(at(12.0));
        let day: Vec<f32> = (0..24 * 60).map(|minute| on_ground(at(minute as f32 / 60.0)) / noon).collect();
        for (minute, pair) in day.windows(2).enumerate() {
            assert!((0.1..1.01).contains(&pair[0]) && (pair[1] / pair[0] - 1.0).abs() < 0.08, "{minute}: {pair:?}");
        }
        assert!(day[0] < 0.3, "{}", day[0]);
    }
}
