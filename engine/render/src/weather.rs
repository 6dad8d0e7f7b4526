//! The weather of a picture.

use thalweg_kernels::math::{Ramp, lerp};

/// Above 1, so that the last gaps close.
const FULL_COVER: f32 = 1.45;
/// By the cloud: where the sun goes in.
const OVERCAST: Ramp = Ramp(0.35, 0.95);
/// By the eye's height: from the clouds' tops to their base, as `light.glsl` has them.
const UNDER_CLOUDS: Ramp = Ramp(4500.0, 3400.0);
/// What they add to a recipe's haze, under which one sees 150 km.
const OVERCAST_HAZE: f32 = 4.0;
const RAIN_HAZE: f32 = 120.0;
const SNOW_HAZE: f32 = 220.0;
/// The shaders thin haze to 1/e over this height, which rain must make up for.
const HAZE_THINS_M: f32 = 1400.0;

/// The weather around the camera. Shares run from 0 to 1, and the default is the recipe's fair sky.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Weather {
    /// From the recipe's own clouds to a grey deck with no sun.
    pub cloud: f32,
    /// How the share of the sky under cloud changes with each kilometre east and south, which shows a front coming.
    pub cloud_per_km: [f32; 2],
    /// How hard it rains.
    pub rain: f32,
    /// How hard it snows.
    pub snow: f32,
    /// How thick the mist is that lies in the valleys.
    pub mist: f32,
    /// The height of the valleys' floor.
    pub mist_floor_m: f32,
    /// How wet everything is.
    pub wetness: f32,
    /// How white fresh snow has made it.
    pub snow_cover: f32,
    /// The x and z of the wind that slants rain and smoke.
    pub wind_m_s: [f32; 2],
}

impl Weather {
    pub(crate) fn within_range(mut self) -> Self {
        let Self { cloud, rain, snow, mist, wetness, snow_cover, .. } = &mut self;
        for share in [cloud, rain, snow, mist, wetness, snow_cover] {
            *share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        }
        self
    }

    pub(crate) fn cloud_cover(&self, of_recipe: f32) -> f32 {
        lerp(of_recipe, FULL_COVER, self.cloud)
    }

    /// The share of the rain and the gloom that there is at this height.
    pub(crate) fn share_at(eye_m: f32) -> f32 {
        UNDER_CLOUDS.at(eye_m)
    }

    pub(crate) fn overcast(&self, eye_m: f32) -> f32 {
        OVERCAST.at(self.cloud) * Self::share_at(eye_m)
    }

    pub(crate) fn haze(&self, eye_m: f32) -> f32 {
        let falling = (RAIN_HAZE * self.rain + SNOW_HAZE * self.snow) * Self::share_at(eye_m);
        let thinning = (eye_m.clamp(0.0, UNDER_CLOUDS.0) / HAZE_THINS_M).exp();
        OVERCAST_HAZE * self.overcast(eye_m) + falling * thinning
    }
}
