//! The settings in force: read at the start, reloaded when their file changes, and stored when a menu does.

use crate::performance::governor::Governor;
use crate::performance::recorder::Recorder;
use thalweg_cli::Options;
use thalweg_engine::settings::{News, Overruling, SettingsSource, Watcher};
use thalweg_engine::{Result, Settings};

pub struct LiveSettings {
    /// The user's, which the governor may turn down.
    pub settings: Settings,
    governor: Governor,
    /// The profile underneath.
    pub profile: &'static str,
    /// What is wrong with the file, until an edit mends it.
    pub problem: Option<String>,
    /// The file's own values that hide a profile which has just been picked. The player is asked about them.
    pub overruling: Vec<Overruling>,
    /// A profile has been picked, and the file not yet read back.
    awaiting_profile: bool,
    watcher: Watcher,
    /// A built-in profile has no file, so then the menus write to the user's own.
    user_file: Option<Watcher>,
}

impl LiveSettings {
    /// `wake` is called when there is something for [`LiveSettings::poll`].
    pub fn start(options: &Options, software_renderer: bool, wake: impl Fn() + Clone + Send + 'static) -> Result<Self> {
        let mut source = options.settings_source()?;
        source.software_renderer = software_renderer;
        let mut user = SettingsSource::user(options.folders().settings_file);
        user.software_renderer = software_renderer;
        let user_file = source.file().is_none().then(|| Watcher::start(user, wake.clone()));
        let resolved = source.inspect()?;
        Ok(Self {
            settings: resolved.settings,
            governor: Governor::default(),
            profile: resolved.profile,
            problem: None,
            overruling: Vec::new(),
            awaiting_profile: false,
            watcher: Watcher::start(source, wake),
            user_file,
        })
    }

    /// The settings for this frame, after the governor has seen the last.
    pub fn governed(&mut self, recorder: &mut Recorder) -> &Settings {
        if let Some(change) = recorder.timing.and_then(|timing| self.governor.observe(timing)) {
            recorder.note(change);
        }
        self.governor.settings(&self.settings)
    }

    /// Takes in edits. A broken one keeps the last good settings. Returns notices for the player.
    pub fn poll(&mut self) -> Vec<String> {
        // The user's file is written to, but not in force.
        let of_user_file = std::iter::from_fn(|| self.user_file.as_ref()?.poll());
        let mut all: Vec<News> = of_user_file.filter(|news| !matches!(news, News::Reloaded(_))).collect();
        all.extend(std::iter::from_fn(|| self.watcher.poll()));
        all.into_iter().filter_map(|news| self.take_in(news)).collect()
    }

    fn take_in(&mut self, news: News) -> Option<String> {
        match news {
            News::Reloaded(resolved) => {
                log::info!("settings reloaded");
                self.settings = resolved.settings;
                self.profile = resolved.profile;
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

    /// Applies one key at once, and writes it to the file.
    pub fn change(&mut self, key: &str, value: &str) {
        match self.settings.set(key, value) {
            Ok(()) => self.user_file.as_ref().unwrap_or(&self.watcher).set(key, value),
            Err(error) => self.problem = Some(error.to_string()),
        }
    }

    /// Names a profile in the file. The values that are there stay, and lie over it.
    pub fn pick_profile(&mut self, name: &str) {
        // The settings follow once the file is written, so from now on it is the one in force.
        if let Some(user_file) = self.user_file.take() {
            self.watcher = user_file;
        }
        self.overruling.clear();
        self.awaiting_profile = true;
        self.watcher.set("profile", name);
    }

    /// Takes the values that the player was asked about out of the file, of which a copy is kept.
    pub fn give_up_overruling(&mut self) {
        let keys = self.overruling.drain(..).map(|value| value.key).collect();
        self.watcher.remove(keys);
    }
}
