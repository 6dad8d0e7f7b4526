//! Watches the settings file, and writes changes to it, on a thread of its own.
//!
//! Not the `notify` crate: a look at the contents a few times a second also sees saves by rename, edits within one
//! tick of the file clock, and network drives, where notifications fail.

use crate::SettingsSource;
use crate::edit::{self, Change};
use crate::source::Resolved;
use crate::text;
use crossbeam::channel::{Receiver, RecvTimeoutError, Sender, bounded, unbounded};
use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::Duration;
use thalweg_error::{Error, Result};

const POLL: Duration = Duration::from_millis(120);
const MOST_UNREAD_NEWS: usize = 16;

/// What a [`Watcher`] has to tell.
#[derive(Debug)]
#[non_exhaustive]
pub enum News {
    /// The file was edited, or a change to it bears on other keys too.
    Reloaded(Box<Resolved>),
    /// The file as it was before a change is kept here.
    KeptCopy(PathBuf),
    /// What is wrong with an edit, or why a change was not written.
    Failed(Error),
}

/// Reloads a settings file when it is edited, and writes changes to it, on a thread of its own.
///
/// A change leaves the rest of the file as its owner wrote it. Dropping the watcher waits for the last one.
pub struct Watcher {
    changes: Option<Sender<Change>>,
    news: Receiver<News>,
    thread: Option<JoinHandle<()>>,
}

impl Watcher {
    /// `wake` is called whenever [`Watcher::poll`] has something new.
    pub fn start(source: SettingsSource, wake: impl Fn() + Send + 'static) -> Self {
        let (changes, requests) = unbounded();
        let (sender, news) = bounded(MOST_UNREAD_NEWS);
        let applied = source.file_bytes();
        let mut watch = Watch { seen: applied.clone(), applied, source };
        let run = move || {
            loop {
                let fresh = match requests.recv_timeout(POLL) {
                    Ok(first) => watch.store(std::iter::once(first).chain(requests.try_iter()).collect()),
                    Err(RecvTimeoutError::Timeout) => Vec::from_iter(watch.look()),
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
        Self { changes: Some(changes), news, thread }
    }

    /// The oldest news that has not been read. It never waits.
    pub fn poll(&self) -> Option<News> {
        self.news.try_recv().ok()
    }

    /// Writes a dotted key, or `profile`, to the file. `value` is as [`Settings::set`](crate::Settings::set) takes it.
    pub fn set(&self, key: &str, value: &str) {
        self.store(Change::Set(key.into(), text::parse_value(value)));
    }

    /// Takes keys out of the file, and keeps a copy of it as it was.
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

/// The thread's side.
struct Watch {
    source: SettingsSource,
    /// The contents that the settings in force came from.
    applied: Result<Vec<u8>>,
    /// The contents at the last look.
    seen: Result<Vec<u8>>,
}

impl Watch {
    fn reload(&self) -> News {
        self.source.inspect().map(Box::new).map_or_else(News::Failed, News::Reloaded)
    }

    /// It takes two equal readings in a row, so that a file caught half written is not applied.
    fn look(&mut self) -> Option<News> {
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
