//! Holds the active settings: loads them at startup, reloads them when their file changes, and writes changes from the
//! menus back to the file.

use crate::performance::governor::Governor;
use crate::performance::recorder::Recorder;
use thalweg_cli::Options;
use thalweg_engine::render::Renderer;
use thalweg_engine::settings::{News, Overruling, SettingsSource, Watcher};
use thalweg_engine::{Result, Settings};

pub struct LiveSettings {
    /// The settings as the user chose them. [`LiveSettings::governed`] returns them with the governor's reductions.
    pub settings: Settings,
    governor: Governor,
    /// The name of the profile that supplies every value which the settings file leaves out.
    pub profile: &'static str,
    /// Whether `auto` has picked that profile.
    pub is_auto: bool,
    /// The error from the last reload or change. It stays until the settings file reloads successfully.
    pub problem: Option<String>,
    /// The values in the settings file that override the profile which the player has just picked. The settings screen
    /// asks the player whether to keep them.
    pub overruling: Vec<Overruling>,
    /// Whether a profile has been picked and the settings file has not been reloaded since.
    awaiting_profile: bool,
    watcher: Watcher,
    /// The watcher of the user's settings file, if the game was started with a built-in profile. Such a profile has no
    /// file, so the menus write their changes to the user's file.
    user_file: Option<Watcher>,
}

/// Tells a source of settings which profile `auto` means on this renderer.
pub fn suited_to(renderer: &Renderer, mut source: SettingsSource) -> SettingsSource {
    source.software_renderer = renderer.is_software();
    source.integrated_gpu = renderer.is_integrated();
    source
}

impl LiveSettings {
    /// Loads the settings and starts watching their file. `wake` is called, on another thread, whenever
    /// [`LiveSettings::poll`] has an event to handle.
    pub fn start(options: &Options, renderer: &Renderer, wake: impl Fn() + Clone + Send + 'static) -> Result<Self> {
        Self::start_with(options, |source| suited_to(renderer, source), wake)
    }

    /// Like [`LiveSettings::start`], with `adapt` in place of what the renderer says about the sources of settings.
    pub fn start_with(
        options: &Options,
        adapt: impl Fn(SettingsSource) -> SettingsSource,
        wake: impl Fn() + Clone + Send + 'static,
    ) -> Result<Self> {
        let [source, user] =
            [options.settings_source()?, SettingsSource::user(options.folders().settings_file)].map(adapt);
        let user_file = source.file().is_none().then(|| Watcher::start(user, wake.clone()));
        let resolved = source.inspect()?;
        Ok(Self {
            settings: resolved.settings,
            governor: Governor::default(),
            profile: resolved.profile,
            is_auto: resolved.is_auto,
            problem: None,
            overruling: Vec::new(),
            awaiting_profile: false,
            watcher: Watcher::start(source, wake),
            user_file,
        })
    }

    /// Passes the previous frame's timing to the governor, and returns the settings to use for this frame.
    pub fn governed(&mut self, recorder: &mut Recorder) -> &Settings {
        if let Some(change) = recorder.timing.and_then(|timing| self.governor.observe(timing)) {
            recorder.record_quality_change(change);
        }
        self.governed_settings()
    }

    /// The settings with the governor's current reductions.
    pub fn governed_settings(&mut self) -> &Settings {
        self.governor.settings(&self.settings)
    }

    /// Lowers the quality for the rest of the run, after the GPU has run out of memory. Returns `false` if it has been
    /// lowered for that before.
    pub fn save_gpu_memory(&mut self) -> bool {
        self.governor.save_memory()
    }

    /// Applies any edits to the settings file, and returns notices to show the player. An invalid edit leaves the last
    /// valid settings active.
    pub fn poll(&mut self) -> Vec<String> {
        // `user_file` is only written to. Its values are not the active settings, so its reloads are ignored.
        let user_file_events = std::iter::from_fn(|| self.user_file.as_ref()?.poll());
        let mut events: Vec<News> = user_file_events.filter(|event| !matches!(event, News::Reloaded(_))).collect();
        events.extend(std::iter::from_fn(|| self.watcher.poll()));
        let of_governor = self.governor.take_notice();
        events.into_iter().filter_map(|event| self.handle_event(event)).chain(of_governor).collect()
    }

    fn handle_event(&mut self, event: News) -> Option<String> {
        match event {
            News::Reloaded(resolved) => {
                log::info!("settings reloaded");
                self.settings = resolved.settings;
                self.profile = resolved.profile;
                self.is_auto = resolved.is_auto;
                self.problem = None;
                if std::mem::take(&mut self.awaiting_profile) || !self.overruling.is_empty() {
                    self.overruling = resolved.overruling;
                }
                Some("Settings reloaded".into())
            }
            News::KeptCopy(copy) => {
                let notice = format!("Your settings file as it was is kept as {}", copy.display());
                log::info!("{notice}");
                Some(notice)
            }
            News::Failed(error) => {
                log::warn!("{error}; keeping the last good settings");
                self.problem = Some(error.to_string());
                self.awaiting_profile = false;
                None
            }
            _ => None,
        }
    }

    /// Changes one setting immediately, and writes the new value to the settings file.
    pub fn change(&mut self, key: &str, value: &str) {
        match self.settings.set(key, value) {
            Ok(()) => self.user_file.as_ref().unwrap_or(&self.watcher).set(key, value),
            Err(error) => self.problem = Some(error.to_string()),
        }
    }

    /// Sets the `profile` key in the settings file. The file's other values stay, and override the profile's.
    pub fn pick_profile(&mut self, name: &str) {
        // The new profile takes effect when the file is reloaded, so the user's file must become the active one.
        if let Some(user_file) = self.user_file.take() {
            self.watcher = user_file;
        }
        self.overruling.clear();
        self.awaiting_profile = true;
        self.watcher.set("profile", name);
    }

    /// Removes the values in `overruling` from the settings file. A backup of the file is kept.
    pub fn remove_overruling_values(&mut self) {
        let keys = self.overruling.drain(..).map(|value| value.key).collect();
        self.watcher.remove(keys);
    }
}
