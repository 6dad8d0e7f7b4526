//! How far quality is turned down from the user's settings.

use thalweg_engine::Settings;

/// What one notch leaves.
pub const SCALE_STEP: f32 = 0.9;
pub const DETAIL_STEP: f32 = 0.8;
/// The render scale goes to about half before detail gives way, and only then on to the end of its range.
pub const FIRST_SCALE_NOTCHES: u8 = 6;
pub const DETAIL_NOTCHES: u8 = 4;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct QualityLevel {
    pub scale: u8,
    pub detail: u8,
}

/// The nearest value that the setting takes.
fn within_range(key: &str, value: f32) -> f32 {
    Settings::range(key).map_or(value, |[least, most]| value.clamp(least as f32, most as f32))
}

/// As many as take the user's render scale to the end of its range.
pub fn most_scale_notches(user: &Settings) -> u8 {
    let least = within_range("graphics.render_scale", 0.0);
    (least / user.graphics.render_scale).log(SCALE_STEP).ceil() as u8
}

impl QualityLevel {
    /// Detail is fewer chunks, larger triangles, and plants that end sooner.
    pub fn apply(self, user: &Settings) -> Settings {
        let mut settings = user.clone();
        let scale = SCALE_STEP.powi(self.scale.into());
        let detail = DETAIL_STEP.powi(self.detail.into());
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
