//! Defines the governor's quality level, and applies it to the user's settings.

use thalweg_engine::Settings;

/// The factors by which one step multiplies the render scale and the detail.
pub const SCALE_FACTOR: f32 = 0.9;
pub const DETAIL_FACTOR: f32 = 0.8;
/// The render scale is lowered by this many steps, to about half, before the detail is lowered. It goes lower still
/// only once the detail has reached `MAX_DETAIL_STEPS`.
pub const SCALE_STEPS_BEFORE_DETAIL: u8 = 6;
pub const MAX_DETAIL_STEPS: u8 = 4;

/// The number of steps by which the render scale and the detail are below the user's settings. Zero is full quality.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct QualityLevel {
    pub scale: u8,
    pub detail: u8,
}

/// Clamps `value` to the valid range of the setting `key`.
fn within_range(key: &str, value: f32) -> f32 {
    Settings::range(key).map_or(value, |[min, max]| value.clamp(min as f32, max as f32))
}

/// Returns the number of steps that takes the user's render scale to the minimum of its range.
pub fn max_scale_steps(user: &Settings) -> u8 {
    let min = within_range("graphics.render_scale", 0.0);
    (min / user.graphics.render_scale).log(SCALE_FACTOR).ceil() as u8
}

impl QualityLevel {
    /// Returns `user` reduced to this level. Lower detail means fewer chunks, larger triangles, and shorter draw
    /// distances for plants and models.
    pub fn apply(self, user: &Settings) -> Settings {
        let mut settings = user.clone();
        let scale = SCALE_FACTOR.powi(self.scale.into());
        let detail = DETAIL_FACTOR.powi(self.detail.into());
        let values = [
            (scale, "graphics.render_scale", user.graphics.render_scale * scale),
            (detail, "view.detail", user.view.detail * detail),
            (detail, "view.error_px", user.view.error_px / detail),
            (detail, "graphics.plant_distance_m", user.graphics.plant_distance_m * detail),
            (detail, "graphics.model_distance_m", user.graphics.model_distance_m * detail),
        ];
        for (_, key, value) in values.into_iter().filter(|(factor, ..)| *factor < 1.0) {
            let value = within_range(key, value);
            settings.set(key, &format!("{value:.3}")).expect("the value lies within the key's range");
        }
        settings
    }
}
