//! Turns the node's properties into the engine's settings.

use thalweg_engine::{Error, Result, Settings};

/// Finished meshes are larger than the game's own, and bodies need chunks of their own, so the profiles' limit is
/// raised.
const MEMORY_LIMIT_MIB: &str = "768";
/// The least that a camera's far plane may shorten the view to.
const MIN_VIEW_M: f32 = 1000.0;
const RECIPE_PREFIX: &str = "world.";

#[derive(Clone, PartialEq)]
pub struct Tuning {
    pub profile: String,
    pub view_distance_m: f32,
    pub upload_bytes_per_frame: i64,
    pub upload_ms_per_frame: f32,
    /// The keys and values of the `settings` property.
    pub changes: Vec<(String, String)>,
}

impl Tuning {
    pub fn settings(&self) -> Result<Settings> {
        let blame = |property: &'static str| move |error: Error| Error::Input(format!("`{property}`: {error}"));
        let mut settings = Settings::load(&self.profile).map_err(blame("profile"))?;
        settings.set("memory.limit_mib", MEMORY_LIMIT_MIB)?;
        settings.set("view.distance_m", &self.view_distance_m.to_string()).map_err(blame("view_distance"))?;
        settings
            .set("upload.bytes_per_frame", &self.upload_bytes_per_frame.to_string())
            .map_err(blame("upload_bytes_per_frame"))?;
        settings
            .set("upload.ms_per_frame", &self.upload_ms_per_frame.to_string())
            .map_err(blame("upload_ms_per_frame"))?;
        for (key, value) in self.changes.iter().filter(|(key, _)| !key.starts_with(RECIPE_PREFIX)) {
            settings.set(key, value).map_err(blame("settings"))?;
        }
        Ok(settings)
    }

    pub fn recipe_keys(&self) -> Vec<(String, String)> {
        let of_recipe =
            |(key, value): &(String, String)| Some((key.strip_prefix(RECIPE_PREFIX)?.into(), value.clone()));
        self.changes.iter().filter_map(of_recipe).collect()
    }
}

/// Returns the settings with a view that ends at a camera's far plane, since nothing beyond that is drawn.
pub fn within_far_plane(settings: &Settings, far_m: f32) -> Settings {
    let mut within = settings.clone();
    let distance_m = settings.view.distance_m.min(far_m.max(MIN_VIEW_M));
    within.set("view.distance_m", &distance_m.to_string()).map_or_else(|_| settings.clone(), |()| within)
}
