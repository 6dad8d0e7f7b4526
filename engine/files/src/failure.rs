//! Builds the user-facing error message for a failed write.

use std::io::ErrorKind;
use std::path::Path;
use thalweg_error::Error;

/// An error that names the file, the cause of the failure and a way to fix it.
pub fn cannot_write(path: &Path, cause: &std::io::Error) -> Error {
    let hint = match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => "create its folder, or choose another path",
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "free some space, or choose another disk",
        ErrorKind::InvalidFilename => "choose a shorter or plainer name",
        _ if cfg!(windows) => "close any program that has it open, or choose a path that you can write to",
        _ => "choose a path that you can write to",
    };
    Error::Failed(format!("cannot write {}: {cause}; {hint}", path.display()))
}
