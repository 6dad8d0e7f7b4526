//! Watches the settings file, and writes changes to it, on a thread of its own.
//!
//! The `notify` crate is not used. Polling the file's contents a few times a second also detects saves by rename, edits
//! within one tick of the file system's clock, and changes on network drives, where notifications fail.

use crate::SettingsSource;
use crate::edit::{self, Change};
use crate::source::Resolved;
use crate::text;
use crossbeam::channel::{Receiver, RecvTimeoutError, Sender, bounded, unbounded};
use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::Duration;
use thalweg_error::{Error, Result};

const POLL_INTERVAL: Duration = Duration::from_millis(120);
const MAX_UNREAD_EVENTS: usize = 16;

/// An event that a [`Watcher`] reports.
#[derive(Debug)]
#[non_exhaustive]
pub enum News {
    /// The settings were reloaded, because the file was edited or because a change affects other keys too.
    Reloaded(Box<Resolved>),
    /// A backup of the file from before a change was saved at this path.
    KeptCopy(PathBuf),
    /// The edited file is invalid, or a change could not be written.
    Failed(Error),
}

/// Reloads a settings file when it is edited, and writes changes to it, on a thread of its own.
///
/// A change preserves the rest of the file as its owner wrote it. Dropping the watcher waits until all pending changes
/// are written.
pub struct Watcher {
    changes: Option<Sender<Change>>,
    events: Receiver<News>,
    thread: Option<JoinHandle<()>>,
}

impl Watcher {
    /// Starts watching the file. `wake` is called whenever [`Watcher::poll`] has a new event.
    pub fn start(source: SettingsSource, wake: impl Fn() + Send + 'static) -> Self {
        let (changes, requests) = unbounded();
        let (sender, events) = bounded(MAX_UNREAD_EVENTS);
        let applied = source.file_bytes();
        let mut watch = WatchState { seen: applied.clone(), applied, source };
        let run = move || {
            loop {
                let fresh = match requests.recv_timeout(POLL_INTERVAL) {
                    Ok(first) => watch.store(std::iter::once(first).chain(requests.try_iter()).collect()),
                    Err(RecvTimeoutError::Timeout) => Vec::from_iter(watch.poll_file()),
                    Err(RecvTimeoutError::Disconnected) => return,
                };
                for item in fresh {
                    if sender.try_send(item).is_ok() {
                        wake();
                    }
                }
            }
        };
        let thread = std::thread::Builder::new().name("settings".into()).spawn(run).ok();
        Self { changes: Some(changes), events, thread }
    }

    /// Returns the oldest unread event, if there is one. This never blocks.
    pub fn poll(&self) -> Option<News> {
        self.events.try_recv().ok()
    }

    /// Writes a dotted key, or `profile`, to the file. `value` has the form that
    /// [`Settings::set`](crate::Settings::set) accepts.
    pub fn set(&self, key: &str, value: &str) {
        self.store(Change::Set(key.into(), text::parse_value(value)));
    }

    /// Removes keys from the file, after making a backup of it.
    pub fn remove(&self, keys: Vec<String>) {
        self.store(Change::Remove(keys));
    }

    fn store(&self, change: Change) {
        if let Some(sender) = &self.changes {
            let _ = sender.send(change);
        }
    }
}

impl Drop for Watcher {
    /// Waits for changes that are still being written.
    fn drop(&mut self) {
        self.changes = None;
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

/// The state of the watcher's thread.
struct WatchState {
    source: SettingsSource,
    /// The file contents from which the current settings were loaded.
    applied: Result<Vec<u8>>,
    /// The file contents at the last poll.
    seen: Result<Vec<u8>>,
}

impl WatchState {
    fn reload(&self) -> News {
        self.source.inspect().map(Box::new).map_or_else(News::Failed, News::Reloaded)
    }

    /// Reloads the file if it has changed. Two polls in a row must read the same contents, so that a half-written file
    /// is not applied.
    fn poll_file(&mut self) -> Option<News> {
        let before = std::mem::replace(&mut self.seen, self.source.file_bytes());
        if before != self.seen || self.seen == self.applied {
            return None;
        }
        self.applied = before;
        Some(self.reload())
    }

    fn store(&mut self, changes: Vec<Change>) -> Vec<News> {
        let sets = |wanted: &str| changes.iter().any(|change| matches!(change, Change::Set(key, _) if key == wanted));
        self.source.overrides.retain(|(key, _)| !sets(key));
        let was_edited = self.source.file_bytes() != self.applied;
        let stored = edit::store(&self.source, &changes);
        self.applied = self.source.file_bytes();
        let copy = match stored {
            Ok(copy) => copy,
            Err(error) => return vec![News::Failed(error)],
        };
        let moves_other_keys = sets("profile") || changes.iter().any(|change| matches!(change, Change::Remove(_)));
        let reloaded = (was_edited || moves_other_keys).then(|| self.reload());
        reloaded.into_iter().chain(copy.map(News::KeptCopy)).collect()
    }
}
