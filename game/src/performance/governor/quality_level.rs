//! Defines the governor's quality level, and applies it to the user's settings.

use thalweg_engine::Settings;
use thalweg_engine::settings::{Graphics, Shadows};

/// The factors by which one step multiplies the render scale and the detail.
pub const SCALE_FACTOR: f32 = 0.9;
pub const DETAIL_FACTOR: f32 = 0.8;
/// The render scale is lowered by this many steps, to about half, before the detail is lowered. It goes lower still
/// only once the detail has reached `MAX_DETAIL_STEPS`.
pub const SCALE_STEPS_BEFORE_DETAIL: u8 = 6;
pub const MAX_DETAIL_STEPS: u8 = 4;

/// One step by which the governor makes an effect cheaper.
pub struct EffectStep {
    /// What the picture does without, for messages.
    pub name: &'static str,
    key: &'static str,
    /// The key's cheaper value, or `None` if these settings are as cheap already.
    cheaper: fn(&Graphics) -> Option<String>,
}

/// The effects that go before the render scale is lowered. Those that cost the most for what they add go first.
const EFFECT_STEPS: [EffectStep; 4] = [
    EffectStep {
        name: "deep clouds",
        key: "graphics.deep_clouds",
        cheaper: |graphics| (graphics.clouds && graphics.deep_clouds).then(|| "false".into()),
    },
    EffectStep {
        name: "reflections",
        key: "graphics.reflections",
        cheaper: |graphics| graphics.reflections.then(|| "false".into()),
    },
    EffectStep {
        name: "half of the grass",
        key: "graphics.grass",
        cheaper: |graphics| (graphics.grass > 0.0).then(|| (graphics.grass / 2.0).to_string()),
    },
    EffectStep {
        name: "near shadows",
        key: "graphics.shadows",
        cheaper: |graphics| (graphics.shadows == Shadows::All).then(|| "mountains".into()),
    },
];

/// The steps that make a difference to the user's settings, in order.
pub fn effect_steps(user: &Settings) -> impl Iterator<Item = &'static EffectStep> {
    EFFECT_STEPS.iter().filter(|step| (step.cheaper)(&user.graphics).is_some())
}

/// Returns `user` with its use of video memory capped at about that of the `low` profile at half its memory limit.
pub fn with_little_memory(user: &Settings) -> Settings {
    let mut settings = user.clone();
    let graphics = &user.graphics;
    let caps = [
        ("memory.limit_mib", (user.memory.limit_mib.bytes() >> 20).min(160).to_string()),
        ("graphics.shadow_size", graphics.shadow_size.min(1024).to_string()),
        ("graphics.render_scale", graphics.render_scale.min(0.7).to_string()),
        ("graphics.reflections", "false".into()),
    ];
    for (key, value) in caps {
        settings.set(key, &value).expect("the value lies within the key's range");
    }
    settings
}

/// The number of steps by which the effects, the render scale and the detail are below the user's settings. Zero is
/// full quality.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct QualityLevel {
    pub effects: u8,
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
        for step in effect_steps(user).take(self.effects.into()) {
            let value = (step.cheaper)(&user.graphics).unwrap_or_default();
            settings.set(step.key, &value).expect("each step gives a value that its key accepts");
        }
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
