//! Records the files that this process has read or been given, so that no output overwrites one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use thalweg_error::{Error, Result};

static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Says whether a file of this name would be read along with the rest of its folder.
type WouldRead = fn(&Path) -> bool;

static INPUT_FOLDERS: Mutex<BTreeMap<PathBuf, WouldRead>> = Mutex::new(BTreeMap::new());

/// Registers a folder whose files are read as one input, so that [`check_output`] rejects a new file that would become
/// a part of that input.
pub fn register_input_folder(folder: &Path, would_read: WouldRead) {
    if let Ok(folder) = folder.canonicalize() {
        INPUT_FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).insert(folder, would_read);
    }
}

fn joins_input_folder(path: &Path) -> bool {
    let folders = INPUT_FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).clone();
    let folder = std::path::absolute(path).ok().and_then(|path| path.parent()?.canonicalize().ok());
    folder.and_then(|folder| folders.get(&folder).copied()).is_some_and(|would_read| would_read(path))
}

/// Registers a file as an input, so that [`check_output`] rejects it from now on. [`open`](crate::open) and
/// [`read`](crate::read) call this themselves.
pub fn register_input(path: &Path) {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner).insert(path.into());
}

/// Whether both paths lead to one regular file, through any links.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    // `same_file` opens both files, which would block for ever on a pipe, so anything but regular files is ruled out
    // first.
    let length = |path: &Path| path.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
    length(one).is_some_and(|own| length(other) == Some(own)) && same_file::is_same_file(one, other).unwrap_or(false)
}

/// Rejects an output path that refers to one of the inputs, or would become a part of one.
pub fn check_output(path: &Path) -> Result<()> {
    if !path.is_file() {
        if joins_input_folder(path) {
            return Err(Error::Input(format!(
                "{} would be read as one of the input's tiles from now on; write it to another folder",
                path.display()
            )));
        }
        return Ok(());
    }
    let inputs = INPUTS.lock().unwrap_or_else(PoisonError::into_inner).clone();
    match inputs.iter().find(|input| is_same_file(input, path)) {
        Some(input) => Err(Error::Input(format!(
            "writing {} would destroy the input {}; choose another name for the output",
            path.display(),
            input.display()
        ))),
        None => Ok(()),
    }
}
