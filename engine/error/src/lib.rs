//! The one error type of the engine.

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
