//! Keeps a file that is about to be replaced, beside it and under a name that is free.

use crate::atomic::AtomicFile;
use crate::failure::cannot_write;
use crate::in_use::patiently;
use std::io::Write;
use std::path::{Path, PathBuf};
use thalweg_error::{Error, Result};

/// For `notes.txt` and the label `old`: `notes.old-1.txt`, or the next number that is not taken.
fn free_name(path: &Path, label: &str) -> PathBuf {
    let ending = path.extension().map(|ending| format!(".{}", ending.to_string_lossy())).unwrap_or_default();
    let mut number = 1u64;
    loop {
        let candidate = path.with_extension(format!("{label}-{number}{ending}"));
        if candidate.symlink_metadata().is_err() {
            return candidate;
        }
        number += 1;
    }
}

/// Copies a file with its permissions, and returns where to.
pub fn keep_copy(path: &Path) -> Result<PathBuf> {
    let copy = free_name(path, "backup");
    let unreadable = |cause| Error::Failed(format!("cannot keep a copy of {}: {cause}; move it away", path.display()));
    let bytes = patiently(|| std::fs::read(path)).map_err(unreadable)?;
    AtomicFile::create_like(&copy, path, false)?.fill(|out| out.write_all(&bytes))?;
    Ok(copy)
}

/// Moves a file out of the way, which works even if it cannot be read, and returns where to.
pub fn set_aside(path: &Path) -> Result<PathBuf> {
    let aside = free_name(path, "set-aside");
    patiently(|| std::fs::rename(path, &aside)).map_err(|cause| cannot_write(&aside, &cause))?;
    Ok(aside)
}
