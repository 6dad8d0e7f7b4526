//! Preserves a file that is about to be replaced, by copying or moving it to an unused name in the same folder.

use crate::atomic::AtomicFile;
use crate::failure::cannot_write;
use crate::retry::retry_while_in_use;
use std::io::Write;
use std::path::{Path, PathBuf};
use thalweg_error::{Error, Result};

/// Finds an unused name next to `path`. For `notes.txt` and the label `old`, that is `notes.old-1.txt`, or the first
/// higher number that is free.
fn free_name(path: &Path, label: &str) -> PathBuf {
    let extension = path.extension().map(|extension| format!(".{}", extension.to_string_lossy())).unwrap_or_default();
    let mut number = 1u64;
    loop {
        let candidate = path.with_extension(format!("{label}-{number}{extension}"));
        if candidate.symlink_metadata().is_err() {
            return candidate;
        }
        number += 1;
    }
}

/// Makes a backup copy of a file, with the same permissions, and returns the copy's path.
pub fn keep_copy(path: &Path) -> Result<PathBuf> {
    let copy = free_name(path, "backup");
    let unreadable = |cause| Error::Failed(format!("cannot keep a copy of {}: {cause}; move it away", path.display()));
    let bytes = retry_while_in_use(|| std::fs::read(path)).map_err(unreadable)?;
    AtomicFile::create_like(&copy, path, false)?.fill(|out| out.write_all(&bytes))?;
    Ok(copy)
}

/// Renames a file to an unused name, and returns the new path. This works even if the file cannot be read.
pub fn set_aside(path: &Path) -> Result<PathBuf> {
    let aside = free_name(path, "set-aside");
    retry_while_in_use(|| std::fs::rename(path, &aside)).map_err(|cause| cannot_write(&aside, &cause))?;
    Ok(aside)
}
