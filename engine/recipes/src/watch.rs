//! Watches the files of a recipe and its sketch, on a thread of its own.
//!
//! It polls the files' contents, for the reasons that the settings' watcher gives.

use crate::recipe::{Recipe, files_named_by};
use crate::source::{Files, Source};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use thalweg_error::Result;

const POLL_INTERVAL: Duration = Duration::from_millis(150);

type Mailbox = Arc<Mutex<Option<Result<Recipe>>>>;

/// Loads a recipe again whenever its file or its sketch is edited. A height map is not watched.
pub struct RecipeWatcher {
    newest: Mailbox,
    /// Dropping this ends the thread.
    _alive: Sender<()>,
}

impl RecipeWatcher {
    /// Starts watching the files from which [`Recipe::load`] or [`Recipe::load_with`] read `recipe`. Keys that were set
    /// on it are set again after each reload. `wake` is called whenever [`RecipeWatcher::poll`] has news. Returns `None`
    /// if the recipe has no file to watch.
    pub fn start(recipe: &Recipe, wake: impl Fn() + Send + 'static) -> Option<Self> {
        let mut source = recipe.source.clone().filter(|source| source.files != Files::default())?;
        let newest = Mailbox::default();
        let mailbox = newest.clone();
        let (alive, dropped) = channel();
        let watch = move || {
            let mut seen = source.digest;
            while dropped.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // Two polls in a row must read the same contents, so that a half-written file is not applied.
                let before = std::mem::replace(&mut seen, source.files.digest());
                if before == seen && seen != source.digest {
                    let reloaded = reload(&mut source);
                    *mailbox.lock().unwrap_or_else(PoisonError::into_inner) = Some(reloaded);
                    wake();
                }
            }
        };
        thalweg_jobs::spawn_helper("recipe", watch).ok()?;
        Some(Self { newest, _alive: alive })
    }

    /// Returns the recipe after the latest edit, or what is wrong with it. Each is returned once. This never blocks.
    pub fn poll(&self) -> Option<Result<Recipe>> {
        self.newest.try_lock().ok()?.take()
    }
}

fn reload(source: &mut Source) -> Result<Recipe> {
    let keys = || source.keys.iter().map(|(key, value)| (key.as_str(), value.as_str()));
    // The recipe may now name another sketch. That is watched even if it is broken or missing.
    if let Ok(files) = files_named_by(&source.name_or_file, keys()) {
        source.files = files;
    }
    source.digest = source.files.digest();
    Recipe::load_with(&source.name_or_file, keys(), |_| {})
}
