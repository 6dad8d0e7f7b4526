//! Adjusts the clear sky's lookup tables and light for overcast and for mist. The factors were chosen by eye.

use super::light::{LUMINANCE, Light};
use super::sky_view::{COLUMNS, SkyViewLut, row_sin_elevation};
use glam::{Vec3, Vec3A};
use thalweg_kernels::math::Ramp;

/// The fraction of the light on horizontal ground that remains under overcast, after the eye has adapted. More remains
/// at night, which is dark enough already.
const DAY_FRACTION: f32 = 0.56;
const NIGHT_FRACTION: f32 = 0.9;
/// The minimum sine of the light's elevation. Clouds catch a low sun, and the eye adapts once its glare is gone, so
/// under overcast the sun counts as standing at least this high.
const MIN_INCIDENCE: f32 = 0.45;
const GREY: Vec3A = Vec3A::new(0.94, 1.0, 1.1);
/// The brightness of the low overcast sky and of the rain under it, relative to the light on the ground.
const VEIL: f32 = 0.44;
/// The minimum fraction of direct light that clouds keep, which gives their undersides shape.
const ON_CLOUDS: f32 = 0.06;
/// The brightness of sunlit mist, relative to the light on the ground. `MIST_BY_ELEVATION` limits the mist to low
/// directions, by the sine of their elevation.
const MIST: f32 = 0.62;
const MIST_BY_ELEVATION: Ramp = Ramp(0.5, 0.1);

pub fn apply_overcast(view: &mut SkyViewLut, light: &mut Light) {
    let overcast = view.params.overcast;
    let on_ground = Vec3A::from(light.colour * light.to_light.y.max(MIN_INCIDENCE) + light.ambient);
    let remaining = DAY_FRACTION + (NIGHT_FRACTION - DAY_FRACTION) * light.night;
    let grey = GREY * on_ground.dot(LUMINANCE) * remaining;
    let veil = VEIL * grey;
    let mist = MIST * on_ground;
    for (index, (sky, haze)) in view.sky.iter_mut().zip(&mut view.haze).enumerate() {
        let whiteness = view.params.whiteness * MIST_BY_ELEVATION.at(row_sin_elevation(index / COLUMNS));
        // Mist only ever brightens the haze, so that the glow under a low sun stays.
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
