//! Reading and writing people's files on every system, so that nothing of theirs is lost.

mod access;
mod atomic;
mod copies;
mod in_use;
pub mod text;
mod windows_names;

pub use atomic::{AtomicFile, folder_of, sweep, write_atomic};
pub use copies::{keep_copy, set_aside};

use crate::{Error, Result};
use std::io;
use std::path::Path;

/// The whole of a file, even if another program holds it for a moment.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    in_use::patiently(|| std::fs::read(path))
}

/// Removes a file, even if another program holds it for a moment.
pub fn remove(path: &Path) -> io::Result<()> {
    in_use::patiently(|| std::fs::remove_file(path))
}

/// Creates a folder and its parents.
pub fn create_folder(path: &Path) -> Result<()> {
    windows_names::check(path)?;
    std::fs::create_dir_all(path).map_err(|cause| Error::writing(path, &cause))
}
