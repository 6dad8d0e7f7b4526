//! Words a failed write for the person who can mend it.

use std::io::ErrorKind;
use std::path::Path;
use thalweg_error::Error;

/// Names the file, the cause and the cure.
pub fn cannot_write(path: &Path, cause: &std::io::Error) -> Error {
    let cure = match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => "create its folder, or choose another path",
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "free some space, or choose another disk",
        ErrorKind::InvalidFilename => "choose a shorter or plainer name",
        _ if cfg!(windows) => "close any program that has it open, or choose a path that you can write to",
        _ => "choose a path that you can write to",
    };
    Error::Failed(format!("cannot write {}: {cause}; {cure}", path.display()))
}
