//! The ways a run can fail. Every message names its cause, and the cure where there is one.

/// Why a simulation could not start or go on.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A case, surface or checkpoint that cannot be used.
    #[error("{0}")]
    Input(String),
    /// The solution lost all meaning. The last good state is kept.
    #[error("{0}")]
    Diverged(String),
    /// A front met a boundary, itself or another front. The last good state is kept.
    #[error("{0}")]
    Contact(String),
    /// A file could not be read or written.
    #[error("{0}")]
    Io(String),
}

/// A value, or the [`Error`] that prevented it.
pub type Result<T> = std::result::Result<T, Error>;
