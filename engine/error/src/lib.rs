//! Defines [`Error`], the one error type that all of the engine's crates return.

/// An error from the engine. Its message names the cause and, where there is one, the remedy.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file, key or value that the caller supplied is wrong.
    #[error("{0}")]
    Input(String),
    /// The input was valid, but the machine or the engine failed.
    #[error("{0}")]
    Failed(String),
}

/// A result with the engine's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
