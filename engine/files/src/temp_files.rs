//! Tracks this process's temporary files and folders, and removes the temporary files that killed processes have left.

use crate::inputs::{check_output, is_same_file};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use thalweg_error::{Error, Result};

/// The prefix of every temporary file's name.
pub(crate) const PREFIX: &str = ".thalweg-draft-";

struct Entry {
    temp_path: PathBuf,
    /// The path that the temporary file will be renamed to, if it is an output that a user named.
    output: Option<PathBuf>,
}

static REGISTRY: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

fn registry() -> MutexGuard<'static, Vec<Entry>> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

fn outputs() -> Vec<PathBuf> {
    registry().iter().filter_map(|entry| entry.output.clone()).collect()
}

/// A guard that keeps a temporary file or folder in the registry until the guard is dropped.
pub(crate) struct Registration(PathBuf);

impl Registration {
    pub fn new(temp_path: &Path, output: Option<&Path>) -> Self {
        registry().push(Entry { temp_path: temp_path.into(), output: output.map(Into::into) });
        Self(temp_path.into())
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        registry().retain(|entry| entry.temp_path != self.0);
    }
}

/// Rejects a path that is already the destination of another unfinished output.
pub(crate) fn check_unclaimed(path: &Path) -> Result<()> {
    let absolute = |path: &Path| std::path::absolute(path).ok();
    if outputs().iter().any(|other| absolute(other) == absolute(path) || is_same_file(other, path)) {
        return Err(Error::Input(format!("{} is named for two outputs; give each its own file", path.display())));
    }
    Ok(())
}

/// Fails if any unfinished output would replace an input. Call this after reading inputs that were not yet known when
/// the outputs were opened.
pub fn check_outputs() -> Result<()> {
    outputs().iter().try_for_each(|path| check_output(path))
}

/// Removes this process's temporary files and folders. This is for an interrupt handler, after which no destructors
/// run. The process must exit straight afterwards: the registry stays locked, so no further temporary file can be
/// created.
pub fn abandon_temp_files() {
    let registry = registry();
    for Entry { temp_path, .. } in registry.iter() {
        let _ = std::fs::remove_file(temp_path).or_else(|_| std::fs::remove_dir_all(temp_path));
    }
    std::mem::forget(registry);
}

/// Removes the temporary files that killed processes have left in `folder`. A temporary file that is still in use is
/// left alone: it is either locked, or so new that its owner has not locked it yet.
pub fn remove_stale_temp_files(folder: &Path) {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(PREFIX)) {
        let is_established = |found: std::fs::Metadata| {
            found.len() > 0 || found.modified().is_ok_and(|at| at.elapsed().is_ok_and(|age| age.as_millis() > 500))
        };
        if entry.metadata().is_ok_and(is_established)
            && File::open(entry.path()).is_ok_and(|temp_path| temp_path.try_lock().is_ok())
        {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}

/// A temporary folder that is removed when it is dropped, or by [`abandon_temp_files`].
pub struct TempFolder {
    folder: tempfile::TempDir,
    _registration: Registration,
}

impl TempFolder {
    pub fn new() -> std::io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("thalweg-").tempdir()?;
        Ok(Self { _registration: Registration::new(folder.path(), None), folder })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}
