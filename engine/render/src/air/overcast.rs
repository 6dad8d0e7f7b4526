//! What a closed deck of cloud, and mist, make of a clear sky's tables and light. The shares were chosen by eye.

use super::light::{LUMINANCE, Light};
use super::sky_view::{COLUMNS, SkyView, rise_in};
use glam::{Vec3, Vec3A};
use thalweg_kernels::math::Ramp;

/// Of the light on level ground, this share is left after the eye has opened to it. The night is dark enough as it is.
const LEFT_BY_DAY: f32 = 0.56;
const LEFT_BY_NIGHT: f32 = 0.9;
/// Clouds catch a low sun, and the eye opens once its glare is gone. So it counts as standing at least this high.
const LEAST_INCIDENCE: f32 = 0.45;
const GREY: Vec3A = Vec3A::new(0.94, 1.0, 1.1);
/// The low sky and the rain under it, against the light on the ground.
const VEIL: f32 = 0.44;
/// Clouds keep this share of the sun, which models their undersides.
const ON_CLOUDS: f32 = 0.06;
/// Sunlit mist, against the light on the ground. It lies below this sine of elevation.
const MIST: f32 = 0.62;
const MISTY_RISE: Ramp = Ramp(0.5, 0.1);

pub fn cloud_over(view: &mut SkyView, light: &mut Light) {
    let overcast = view.outlook.overcast;
    let on_ground = Vec3A::from(light.colour * light.to_light.y.max(LEAST_INCIDENCE) + light.ambient);
    let left = LEFT_BY_DAY + (LEFT_BY_NIGHT - LEFT_BY_DAY) * light.night;
    let grey = GREY * on_ground.dot(LUMINANCE) * left;
    let veil = VEIL * grey;
    let mist = MIST * on_ground;
    for (index, (sky, haze)) in view.sky.iter_mut().zip(&mut view.haze).enumerate() {
        let whiteness = view.outlook.whiteness * MISTY_RISE.at(rise_in(index / COLUMNS));
        // The brighter, so that the glow under a low sun stays.
        *haze = haze.lerp(haze.max(mist / light.exposure), whiteness).lerp(veil / light.exposure, overcast);
        *sky = sky.lerp(veil / light.exposure, overcast);
    }
    let sunny = (1.0 - overcast) * (1.0 - overcast);
    light.colour *= sunny;
    light.glow *= sunny;
    light.on_clouds *= sunny.max(ON_CLOUDS);
    light.ambient = light.ambient.lerp(Vec3::from(grey), 1.0 - sunny);
    light.horizon = light.horizon.lerp(Vec3::from(veil), overcast);
}
