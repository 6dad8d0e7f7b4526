//! The one error type of the engine.

use std::path::Path;

/// Why something could not be done. The message names the cause and, where there is one, the cure.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file, key or value that the caller supplied is wrong.
    #[error("{0}")]
    Input(String),
    /// The input was fine, but the machine or the engine failed.
    #[error("{0}")]
    Failed(String),
}

/// A result with the engine's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn writing(path: &Path, cause: &std::io::Error) -> Self {
        use std::io::ErrorKind;
        let cure = match cause.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => "create its folder, or choose another path",
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "free some space, or choose another disk",
            ErrorKind::InvalidFilename => "choose a shorter or plainer name",
            _ if cfg!(windows) => "close any program that has it open, or choose a path that you can write to",
            _ => "choose a path that you can write to",
        };
        Self::Failed(format!("cannot write {}: {cause}; {cure}", path.display()))
    }
}
