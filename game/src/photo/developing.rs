//! A picture that is being drawn, with settings of its own, whatever the game is played with.

use super::viewfinder::Setup;
use crate::arguments::Size;
use thalweg_engine::{Result, Settings};
use toml::Value;

/// A picture whose shutter has been released.
pub struct Developing {
    pub setup: Setup,
    pub size: Size,
    pub settings: Settings,
    pub frames: u32,
}

/// Raises every graphics setting, the LOD and the memory limit to at least those of the `default` profile.
pub fn full_quality(playing: &Settings) -> Result<Settings> {
    let standard = Settings::load("default")?;
    let mut full = playing.clone();
    let is_raised = |key: &str| key.starts_with("graphics.") || ["view.detail", "view.distance_m"].contains(&key);
    for key in Settings::keys().into_iter().map(|info| info.key).filter(|key| is_raised(key)) {
        let [own, wanted] =
            [playing, &standard].map(|settings| settings.get(&key).and_then(|text| text.parse::<Value>().ok()));
        let is_lower = match (&own, &wanted) {
            (Some(Value::Float(own)), Some(Value::Float(wanted))) => own < wanted,
            (Some(Value::Integer(own)), Some(Value::Integer(wanted))) => own < wanted,
            (Some(Value::Boolean(own)), _) => !own,
            _ => true,
        };
        if let Some(wanted) = wanted.filter(|_| is_lower) {
            full.set(&key, &wanted.to_string())?;
        }
    }
    full.set("view.error_px", &playing.view.error_px.min(standard.view.error_px).to_string())?;
    full.set(
        "memory.limit_mib",
        &(playing.memory.limit_mib.bytes().max(standard.memory.limit_mib.bytes()) >> 20).to_string(),
    )?;
    // Nothing moves meanwhile, so there is no frame rate to protect.
    for (key, value) in
        [("graphics.render_scale", "1"), ("upload.bytes_per_frame", "32 MiB"), ("upload.ms_per_frame", "12")]
    {
        full.set(key, value)?;
    }
    Ok(full)
}
