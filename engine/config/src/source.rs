//! Resolves settings from their three sources: a profile, then a file, then individual overrides.

use crate::Settings;
use crate::schema::{Field, KeyError, choose, nearest};
use crate::text::{self, Document};
use std::path::{Path, PathBuf};
use thalweg_error::{Error, Result};

/// The built-in tuning profiles, cheapest first.
pub const PROFILES: [(&str, &str); 4] = [
    ("software", include_str!("../profiles/software.toml")),
    ("low", include_str!("../profiles/low.toml")),
    ("default", include_str!("../profiles/default.toml")),
    ("ultra", include_str!("../profiles/ultra.toml")),
];
const PROFILE_WORDS: [&str; 5] = [AUTO, "software", "low", "default", "ultra"];
const AUTO: &str = "auto";
/// The target frame rate when no profile is named. In that case the user has not chosen a quality for this machine, so
/// the game adapts the quality to hold this rate.
const AUTO_TARGET_FPS: f32 = 60.0;

impl Settings {
    /// Loads a built-in profile (`software`, `low`, `default`, `ultra`) or a TOML file.
    pub fn load(name_or_file: &str) -> Result<Self> {
        SettingsSource::named(name_or_file)?.resolve()
    }

    /// The names of the built-in profiles, cheapest first.
    pub fn profiles() -> impl Iterator<Item = &'static str> {
        PROFILES.iter().map(|(name, _)| *name)
    }
}

/// Resolved settings, with information about where their values came from.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Resolved {
    /// The final settings.
    pub settings: Settings,
    /// The name of the profile on which the settings are based.
    pub profile: &'static str,
    /// Whether `auto` has picked that profile.
    pub is_auto: bool,
    /// The file's values that override the profile with a different value. Only keys that some built-in profile sets
    /// are listed.
    pub overruling: Vec<Overruling>,
}

/// A value in a settings file that overrides the profile's value.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Overruling {
    /// The key's dotted path, such as `view.distance_m`.
    pub key: String,
    /// The file's value, as TOML.
    pub own: String,
    /// The profile's value, as TOML.
    pub of_profile: String,
}

/// The sources of the settings. A profile is applied first, then a file, then individual overrides.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct SettingsSource {
    /// The base profile, unless the file has a `profile` key. If this is `None`, the profile is chosen to suit the
    /// renderer.
    profile: Option<&'static str>,
    pub(crate) file: Option<PathBuf>,
    file_may_be_missing: bool,
    /// Overrides that are applied last, as keys and values in the form that [`Settings::set`] accepts.
    pub overrides: Vec<(String, String)>,
    /// If true, the `auto` profile means `software` instead of `default`.
    pub software_renderer: bool,
    /// If true, the `auto` profile means `low` instead of `default`.
    pub integrated_gpu: bool,
    /// Lets a built-in profile turn `view.horizon` on, as it does in the game.
    pub profile_horizon: bool,
}

impl SettingsSource {
    /// The source for a built-in profile, for `auto`, or for a TOML file that is applied on top of the `default`
    /// profile.
    pub fn named(name: &str) -> Result<Self> {
        if name == AUTO {
            return Ok(Self::default());
        }
        if let Some((profile, _)) = PROFILES.iter().find(|(known, _)| *known == name) {
            return Ok(Self { profile: Some(profile), ..Self::default() });
        }
        if text::means_file(name) {
            return Ok(Self { profile: Some("default"), file: Some(name.into()), ..Self::default() });
        }
        let names = PROFILES.map(|(name, _)| name);
        let nearest = nearest(name, names);
        let all = names.join(", ");
        Err(Error::Input(format!(
            "unknown profile `{name}` (the nearest is `{nearest}`); use one of {all}, or a TOML file"
        )))
    }

    /// The source for the user's own settings file, which need not exist yet.
    pub fn user(file: PathBuf) -> Self {
        Self { file: Some(file), file_may_be_missing: true, ..Self::default() }
    }

    /// The name of the profile that `auto` means.
    pub fn auto_profile(&self) -> &'static str {
        match self {
            Self { software_renderer: true, .. } => "software",
            Self { integrated_gpu: true, .. } => "low",
            _ => "default",
        }
    }

    /// The path of the settings file, or `None` if the source is only a built-in profile.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The contents of the settings file, which are empty if there is no file.
    pub(super) fn file_bytes(&self) -> Result<Vec<u8>> {
        match &self.file {
            Some(file) if !self.file_may_be_missing || file.exists() => text::read_bytes(file),
            _ => Ok(Vec::new()),
        }
    }

    /// Reads the file and returns the resulting settings.
    pub fn resolve(&self) -> Result<Settings> {
        Ok(self.inspect()?.settings)
    }

    /// Like [`SettingsSource::resolve`], but also reports which profile was used and which of its values the file
    /// overrides.
    pub fn inspect(&self) -> Result<Resolved> {
        let file = self.file.as_deref().unwrap_or(Path::new(""));
        self.resolve_text(&file.display().to_string(), &text::decode(file, &self.file_bytes()?)?)
    }

    pub(crate) fn resolve_text(&self, origin: &str, text: &str) -> Result<Resolved> {
        let mut document = Document::parse(origin, text)?;
        let named = match document.table.remove("profile").map(|word| choose(&word, &PROFILE_WORDS)) {
            Some(Err(error)) => return Err(document.locate_error(&KeyError::under(error, "profile"))),
            Some(Ok(index)) => Some(PROFILE_WORDS[index]).filter(|word| *word != AUTO),
            None => self.profile,
        };
        let profile = named.unwrap_or(self.auto_profile());
        let mut settings = Settings::default();
        if named.is_none() {
            settings.0.graphics.target_fps = AUTO_TARGET_FPS;
        }
        for (name, text) in PROFILES.iter().filter(|(name, _)| *name == profile) {
            Document::parse(name, text)?.apply(&mut settings.0)?;
        }
        settings.0.view.horizon &= self.profile_horizon;
        let profile_values = settings.write();
        document.apply(&mut settings.0)?;
        let overruling = overruling(&document.table, &profile_values, &settings.write());
        for (key, value) in &self.overrides {
            settings.set(key, value)?;
        }
        let is_given = |key: &str| self.gives_view_key(&document.table, key);
        settings.0.view.horizon &= is_given("horizon") || !is_given("distance_m");
        Ok(Resolved { settings, profile, is_auto: named.is_none(), overruling })
    }

    fn gives_view_key(&self, file: &toml::Table, key: &str) -> bool {
        file.get("view").is_some_and(|view| view.get(key).is_some())
            || self.overrides.iter().any(|(given, _)| given.strip_prefix("view.") == Some(key))
    }
}

/// Lists the values in `file` that override the profile. `before` and `after` hold all settings before and after the
/// file is applied.
fn overruling(file: &toml::Table, before: &toml::Value, after: &toml::Value) -> Vec<Overruling> {
    let profiles = PROFILES.map(|(_, text)| text.parse::<toml::Table>().unwrap_or_default());
    let mut found = Vec::new();
    for (section, keys) in file {
        for (key, own) in keys.as_table().into_iter().flatten() {
            let is_profiled =
                profiles.iter().any(|profile| profile.get(section).and_then(|keys| keys.get(key)).is_some());
            let of_profile = &before[section][key];
            if is_profiled && *of_profile != after[section][key] {
                found.push(Overruling {
                    key: format!("{section}.{key}"),
                    own: own.to_string(),
                    of_profile: of_profile.to_string(),
                });
            }
        }
    }
    found
}
