//! What stops a template.

use crate::source::{Error, ErrorKind, SourceFile};

pub type Result<T> = std::result::Result<T, TemplateError>;

/// An [`Error`] in a box, since every step of a template returns a result.
#[derive(Clone, Debug)]
pub struct TemplateError(Box<Error>);

impl TemplateError {
    /// A mistake in a template, which would stop Hugo too. The evaluator adds the place.
    #[track_caller]
    pub fn new(message: impl Into<String>) -> Self {
        Error::of(ErrorKind::InvalidInput, message).into()
    }

    /// Hugo can do `what`, and Deckle cannot. The build then falls back to a built-in theme.
    #[track_caller]
    pub fn unsupported(what: impl std::fmt::Display) -> Self {
        Error::of(ErrorKind::Unsupported, format!("Deckle does not support {what}")).into()
    }

    /// A bound on depth, steps or size was passed.
    #[track_caller]
    pub fn limit(message: impl Into<String>) -> Self {
        Error::of(ErrorKind::Refused, message).into()
    }

    /// Whether `try` may catch it. A theme must not work around what Deckle lacks in silence.
    pub fn is_catchable(&self) -> bool {
        !matches!(self.0.kind, ErrorKind::Unsupported | ErrorKind::Refused)
    }

    /// Gives it a place, unless it has one. So the innermost template is the one that is named.
    #[must_use]
    pub fn at(mut self, file: &SourceFile, offset: usize) -> Self {
        if self.0.path.is_none() {
            self.0.path = Some(file.path.clone());
            self.0.position = Some(file.position(offset));
        }
        self
    }

    /// Names the function or field that a mistake comes from, unless it has its place already.
    #[must_use]
    pub(super) fn within(mut self, name: &str) -> Self {
        if self.0.path.is_none() && self.0.kind != ErrorKind::Unsupported {
            self.0.message = format!("`{name}`: {}", self.0.message);
        }
        self
    }

    pub fn inner(&self) -> &Error {
        &self.0
    }

    pub fn inner_mut(&mut self) -> &mut Error {
        &mut self.0
    }
}

impl From<Error> for TemplateError {
    fn from(error: Error) -> Self {
        Self(Box::new(error))
    }
}

impl From<TemplateError> for Error {
    fn from(error: TemplateError) -> Self {
        *error.0
    }
}
