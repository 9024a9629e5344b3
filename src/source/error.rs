//! The one error type: what happened, where, and what to do next.

use std::fmt;
use std::io;
use std::path::Path;

use super::Position;

/// The result of anything in Deckle that can be refused or fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation did not happen. Faults in a site that stop nothing are
/// [`Finding`](crate::Finding)s instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) message: String,
    pub(crate) path: Option<String>,
    pub(crate) position: Option<Position>,
    pub(crate) help: Option<String>,
}

impl Error {
    /// An error that says `message`.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), path: None, position: None, help: None }
    }

    /// Adds what the user can do about it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn in_file(mut self, path: impl Into<String>) -> Self {
        self.path = Some(path.into());
        self
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.position = Some(position);
        self
    }

    /// `action` completes "cannot …", as in "read" or "create".
    pub(crate) fn io(action: &str, path: impl AsRef<Path>, cause: &io::Error) -> Self {
        let cause_text = cause.to_string();
        let reason = cause_text.split(" (os error").next().unwrap_or_default().to_lowercase();
        let error = Self::new(format!("cannot {action} {}: {reason}", path.as_ref().display()));
        match cause.kind() {
            io::ErrorKind::NotFound => error.with_help("check the path"),
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                error.with_help("check the permissions of the file and its folder")
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                error.with_help("free some space and try again")
            }
            _ => error,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.position) {
            (Some(path), Some(at)) => write!(out, "{path}:{}:{}: ", at.line, at.column)?,
            (Some(path), None) => write!(out, "{path}: ")?,
            (None, _) => {}
        }
        out.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(out, "; {help}"))
    }
}

impl std::error::Error for Error {}
