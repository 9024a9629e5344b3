//! The one error type: what happened, where, and what to do next.

use std::fmt;
use std::io;
use std::panic::Location;
use std::path::Path;

use super::Position;

/// The result of anything in Deckle that can be refused or fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation did not happen. What is wrong with a site but stops nothing is a
/// [`Finding`](crate::Finding) instead.
#[derive(Clone, Debug)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) message: String,
    pub(crate) path: Option<String>,
    pub(crate) position: Option<Position>,
    pub(crate) help: Option<String>,
    /// The line of code that made the error. The log gives it instead of a message that may
    /// quote a page.
    pub(crate) origin: &'static Location<'static>,
}

/// The class of an [`Error`]. Match on this, since the wording of a message may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or folder does not exist.
    NotFound,
    /// The system does not allow a file or folder to be read or written.
    PermissionDenied,
    /// Reading or writing failed for another reason, such as a full disk.
    Io,
    /// A page, template or settings file has a mistake in it.
    InvalidInput,
    /// A file is not text, or its encoding cannot hold a character.
    Encoding,
    /// A path leads outside the site.
    OutsideSite,
    /// A file is in the way, and Deckle does not overwrite it.
    AlreadyExists,
    /// A file has changed since it was read, or since a change to it was planned.
    Conflict,
    /// Another process is changing the site.
    Locked,
    /// The output folder holds files that no build wrote, so the build must be forced.
    NeedsForce,
    /// The site is still being read.
    Loading,
    /// The change that was asked for is not possible, or would damage the site.
    Refused,
    /// The site needs something that its own generator has and Deckle lacks.
    Unsupported,
    /// The error has no more specific kind yet. A later version may give it one.
    Other,
}

impl Error {
    /// An error that says `message`, of the kind [`ErrorKind::Other`].
    #[track_caller]
    pub fn new(message: impl Into<String>) -> Self {
        Self::of(ErrorKind::Other, message)
    }

    #[track_caller]
    pub(crate) fn of(kind: ErrorKind, message: impl Into<String>) -> Self {
        let origin = Location::caller();
        Self { kind, message: message.into(), path: None, position: None, help: None, origin }
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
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
    #[track_caller]
    pub(crate) fn io(action: &str, path: impl AsRef<Path>, cause: &io::Error) -> Self {
        let path = path.as_ref().display();
        let message = format!("cannot {action} {path}: {}", describe_io(cause));
        match cause.kind() {
            io::ErrorKind::NotFound => {
                Self::of(ErrorKind::NotFound, message).with_help("check the path")
            }
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                Self::of(ErrorKind::PermissionDenied, message)
                    .with_help("check the permissions of the file and its folder")
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                Self::of(ErrorKind::Io, message).with_help("free some space and try again")
            }
            io::ErrorKind::AlreadyExists => Self::of(ErrorKind::AlreadyExists, message),
            _ => Self::of(ErrorKind::Io, message),
        }
    }
}

/// The system's words for `cause`, in lower case. The standard library gives them only with the
/// error's number appended, which means nothing to an author.
pub(super) fn describe_io(cause: &io::Error) -> String {
    let text = cause.to_string();
    let number = cause.raw_os_error().map(|code| format!(" (os error {code})"));
    text.strip_suffix(&number.unwrap_or_default()).unwrap_or(&text).to_lowercase()
}

/// Why `pattern` did not compile, in one line. The `regex` crate gives only a drawing of the
/// pattern, so its parser is asked for the kind of mistake.
pub fn describe_regex_error(pattern: &str, cause: &regex::Error) -> String {
    match regex_syntax::parse(pattern) {
        Err(regex_syntax::Error::Parse(error)) => error.kind().to_string(),
        Err(regex_syntax::Error::Translate(error)) => error.kind().to_string(),
        _ => cause.to_string(),
    }
}

/// Two errors are equal if they say the same, whichever code made them.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self.message == other.message
            && self.path == other.path
            && self.position == other.position
            && self.help == other.help
    }
}

impl Eq for Error {}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.position) {
            (Some(path), Some(at)) => write!(out, "{path}:{}:{}: ", at.line, at.column)?,
            (Some(path), None) => write!(out, "{path}: ")?,
            (None, _) => {}
        }
        out.write_str(&self.message)?;
        if let Some(help) = &self.help {
            write!(out, "; {help}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::SourceFile;

    #[test]
    fn a_bad_pattern_is_explained_in_one_line() {
        for (pattern, reason) in
            [("a(", "unclosed group"), (r"\p{Sea}", "Unicode property not found")]
        {
            let cause = regex::Regex::new(pattern).unwrap_err();
            assert_eq!(describe_regex_error(pattern, &cause), reason);
        }
    }

    #[test]
    fn constructors_set_the_kind() {
        let folder = tempfile::tempdir().unwrap();
        let missing = SourceFile::read(folder.path(), "a.md").unwrap_err();
        assert_eq!(missing.kind(), ErrorKind::NotFound);
        assert_eq!(missing.message, "cannot read a.md: no such file or directory");

        let legacy = SourceFile::decode("a.md", b"caf\xe9 au lait".to_vec()).unwrap();
        assert_eq!(legacy.with_text("🌊").encode().unwrap_err().kind(), ErrorKind::Encoding);
        assert_eq!(legacy.error(0, "no").kind(), ErrorKind::InvalidInput);
        assert_eq!(Error::new("no").with_help("yes").kind(), ErrorKind::Other);
        assert_eq!(Error::new("no"), Error::new("no"));
    }
}
