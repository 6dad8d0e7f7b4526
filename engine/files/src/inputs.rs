//! Records the files that this process has read or been given, so that no output overwrites one.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use thalweg_error::{Error, Result};

static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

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

/// Rejects an output path that refers to one of the inputs.
pub fn check_output(path: &Path) -> Result<()> {
    if !path.is_file() {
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
