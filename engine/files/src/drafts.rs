//! Unfinished files: the list of this process's own, and the removal of those that are left behind.

use crate::inputs::{check_output, is_same_file};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use thalweg_error::{Error, Result};

/// What the name of an unfinished file starts with.
pub(crate) const PREFIX: &str = ".thalweg-draft-";

struct Entry {
    draft: PathBuf,
    /// The name that it will take, if a user has given that.
    output: Option<PathBuf>,
}

static UNFINISHED: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<Entry>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn outputs() -> Vec<PathBuf> {
    unfinished().iter().filter_map(|entry| entry.output.clone()).collect()
}

/// Keeps a draft on the list until it is dropped.
pub(crate) struct Listing(PathBuf);

impl Listing {
    pub fn new(draft: &Path, output: Option<&Path>) -> Self {
        unfinished().push(Entry { draft: draft.into(), output: output.map(Into::into) });
        Self(draft.into())
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        unfinished().retain(|entry| entry.draft != self.0);
    }
}

/// Refuses a path that another unfinished output will take.
pub(crate) fn check_unclaimed(path: &Path) -> Result<()> {
    let absolute = |path: &Path| std::path::absolute(path).ok();
    if outputs().iter().any(|other| absolute(other) == absolute(path) || is_same_file(other, path)) {
        return Err(Error::Input(format!("{} is named for two outputs; give each its own file", path.display())));
    }
    Ok(())
}

/// Refuses if an unfinished output would replace an input. For when inputs have been read since the outputs were opened.
pub fn check_outputs() -> Result<()> {
    outputs().iter().try_for_each(|path| check_output(path))
}

/// Removes this process's drafts and scratch folders. It is for an interrupt, after which no destructor runs. The process must
/// end right after, as no other can be begun.
pub fn abandon_drafts() {
    let unfinished = unfinished();
    for Entry { draft, .. } in unfinished.iter() {
        let _ = std::fs::remove_file(draft).or_else(|_| std::fs::remove_dir_all(draft));
    }
    std::mem::forget(unfinished);
}

/// Removes the drafts that killed processes have left in `folder`. A living draft is locked, or brand new.
pub fn sweep(folder: &Path) {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(PREFIX)) {
        let settled = |found: std::fs::Metadata| {
            found.len() > 0 || found.modified().is_ok_and(|at| at.elapsed().is_ok_and(|age| age.as_millis() > 500))
        };
        if entry.metadata().is_ok_and(settled) && File::open(entry.path()).is_ok_and(|draft| draft.try_lock().is_ok()) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}

/// A temporary folder that is removed when it is dropped, and by [`abandon_drafts`].
pub struct Scratch {
    folder: tempfile::TempDir,
    _listing: Listing,
}

impl Scratch {
    pub fn new() -> std::io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("thalweg-").tempdir()?;
        Ok(Self { _listing: Listing::new(folder.path(), None), folder })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}
