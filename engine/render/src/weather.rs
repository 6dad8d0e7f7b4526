//! Defines the weather of a frame, and derives the cloud cover, the overcast and the haze from it.

use thalweg_kernels::math::{Ramp, lerp};

/// The cloud cover of a closed deck. It is above 1, so that the last gaps close.
const FULL_COVER: f32 = 1.45;
/// The fractions of the recipe's clouds that the driest air removes, and that the dampest adds.
const DRY_CLEARING: f32 = 0.8;
const DAMP_CLOUDING: f32 = 0.55;
/// The usual height of the clouds' base, how far the driest air lifts it, and how far a storm lowers it.
const CLOUD_BASE_M: f32 = 3000.0;
const DRY_LIFT_M: f32 = 900.0;
const STORM_SAG_M: f32 = 700.0;
/// A storm's deck has this much less cover, which gives it dark and light masses.
const STORM_GAPS: f32 = 0.3;
const STORM_EXPOSURE: f32 = 0.42;
const FLASH_EXPOSURE: f32 = 5.0;
/// Maps `Weather::cloud` to how fully the sun is hidden.
const OVERCAST: Ramp = Ramp(0.35, 0.95);
/// Maps the eye's height to 0 at the tops of the clouds and 1 at their base, to go with the cloud layer in
/// `clouds.glsl`.
const UNDER_CLOUDS: Ramp = Ramp(4500.0, 3400.0);
/// What overcast, rain and snow each add to a recipe's haze, under which one sees 150 km.
const OVERCAST_HAZE: f32 = 4.0;
const RAIN_HAZE: f32 = 120.0;
const SNOW_HAZE: f32 = 220.0;
/// The height over which the shaders thin the haze to 1/e. The haze of rain and snow must compensate for that.
const HAZE_SCALE_HEIGHT_M: f32 = 1400.0;

/// The weather around the camera. Amounts run from 0 to 1, and the default is the recipe's fair sky.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Weather {
    /// The amount of cloud, from the recipe's own clouds at 0 to a grey deck with no sun at 1.
    pub cloud: f32,
    /// How the fraction of the sky under cloud changes with each kilometre east and south, which shows an approaching
    /// front.
    pub cloud_per_km: [f32; 2],
    /// How hard it rains.
    pub rain: f32,
    /// How hard it snows.
    pub snow: f32,
    /// How thick the mist in the valleys is.
    pub mist: f32,
    /// The height of the valley floor on which the mist lies, in metres.
    pub mist_floor_m: f32,
    /// How wet all surfaces are.
    pub wetness: f32,
    /// How white fresh snow has made the surfaces that face up.
    pub snow_cover: f32,
    /// The wind's velocity along x and z, in metres per second. It slants rain and smoke.
    pub wind_m_s: [f32; 2],
    /// How dry the air is, from −1 to 1. Dry air has fewer and higher clouds than the recipe's, and damp air more and lower.
    pub dryness: f32,
    /// How much cirrus there is.
    pub high_cloud: f32,
    /// How dark a storm makes the day.
    pub storm: f32,
    /// The brightness of a flash of lightning.
    pub lightning: f32,
}

impl Weather {
    pub(crate) fn clamped(mut self) -> Self {
        let Self { cloud, rain, snow, mist, wetness, snow_cover, dryness, high_cloud, storm, lightning, .. } =
            &mut self;
        *dryness = if dryness.is_nan() { 0.0 } else { dryness.clamp(-1.0, 1.0) };
        for fraction in [cloud, rain, snow, mist, wetness, snow_cover, high_cloud, storm, lightning] {
            *fraction = if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) };
        }
        self
    }

    pub(crate) fn cloud_cover(&self, of_recipe: f32) -> f32 {
        let factor = 1.0 - self.dryness * if self.dryness > 0.0 { DRY_CLEARING } else { DAMP_CLOUDING };
        lerp(of_recipe * factor, FULL_COVER - STORM_GAPS * self.storm, self.cloud)
    }

    pub(crate) fn cloud_base_m(&self) -> f32 {
        CLOUD_BASE_M + DRY_LIFT_M * self.dryness * (1.0 - self.cloud) - STORM_SAG_M * self.storm
    }

    /// The factors on the exposure under a storm, and in its lightning.
    pub(crate) fn gloom(&self) -> f32 {
        lerp(1.0, STORM_EXPOSURE, self.storm)
    }

    pub(crate) fn flash(&self) -> f32 {
        lerp(1.0, FLASH_EXPOSURE, self.lightning)
    }

    /// The fraction of the precipitation and the overcast that applies at this height: 1 below the clouds, and 0 above
    /// them.
    pub(crate) fn below_clouds_fraction(eye_m: f32) -> f32 {
        UNDER_CLOUDS.at(eye_m)
    }

    pub(crate) fn overcast(&self, eye_m: f32) -> f32 {
        OVERCAST.at(self.cloud) * Self::below_clouds_fraction(eye_m)
    }

    pub(crate) fn haze(&self, eye_m: f32) -> f32 {
        let falling = (RAIN_HAZE * self.rain + SNOW_HAZE * self.snow) * Self::below_clouds_fraction(eye_m);
        let thinning = (eye_m.clamp(0.0, UNDER_CLOUDS.0) / HAZE_SCALE_HEIGHT_M).exp();
        OVERCAST_HAZE * self.overcast(eye_m) + falling * thinning
    }
}
