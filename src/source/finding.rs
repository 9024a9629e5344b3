//! Findings: what is wrong with a site, with the file and position of each.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::Error;

/// How much a finding matters. Errors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// It fails `deckle check`.
    Error,
    /// It fails `deckle check --strict`.
    Warning,
    /// It fails nothing.
    Info,
}

impl Severity {
    /// The name used in reports and settings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
        }
    }
}

macro_rules! rules {
    ($($variant:ident $name:literal $severity:ident $description:literal,)*) => {
        /// A kind of finding.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = $description] #[serde(rename = $name)] $variant,)*
        }

        impl Rule {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name used in reports and settings, such as `broken-link`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            pub(crate) fn default_severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity),* }
            }

            pub(crate) fn description(self) -> &'static str {
                match self { $(Self::$variant => $description),* }
            }
        }
    };
}

rules! {
    BrokenLink "broken-link" Error "An internal link reaches no page, alias or published file.",
    BrokenAnchor "broken-anchor" Error "The page exists, but the fragment does not.",
    MissingFile "missing-file" Error "An image or other embedded file is not there.",
    UnpublishedLink "unpublished-link" Error "A published page links to one that is not published.",
    BrokenNav "broken-nav" Error "A navigation entry points nowhere or names a missing parent.",
    DuplicateUrl "duplicate-url" Error "Two pages or aliases claim one URL.",
    FrontMatter "front-matter" Error "Front matter does not parse, or a value is impossible.",
    Config "config" Error "A setting does not parse, or its value is impossible.",
    UnreadableFile "unreadable-file" Error "A file cannot be read, or is past a limit.",
    Template "template" Error "A template does not parse or cannot be rendered.",
    Orphan "orphan" Warning "A reader who starts at the home page cannot reach this page.",
    UndefinedReference "undefined-reference" Warning "A reference link or footnote has no definition.",
    UnportableLink "unportable-link" Warning "The site's own generator would leave this link dead.",
    MissingTitle "missing-title" Warning "The page has no title.",
    UnknownShortcode "unknown-shortcode" Warning "No shortcode has this name.",
    Markup "markup" Warning "A shortcode, formula or other block is malformed.",
    Encoding "encoding" Warning "The file is not UTF-8.",
    ExternalLink "external-link" Warning "A page on another site is gone.",
    RemoteContent "remote-content" Warning "Content from another site could not be fetched.",
    Unlisted "unlisted" Info "The page is reachable, but missing from the summary.",
    AliasLink "alias-link" Info "The link goes through a redirect.",
    NoBacklinks "no-backlinks" Info "No other page's text links here.",
    UnusedFile "unused-file" Info "Nothing links to or embeds this file.",
}

/// One thing that is wrong with a site.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule that was broken.
    pub rule: Rule,
    /// How much it matters, after the site's settings.
    pub severity: Severity,
    /// The file, relative to the site root, with `/`.
    pub path: String,
    /// The line, counted from 1 in the whole file.
    pub line: usize,
    /// The column, counted in characters from 1.
    pub column: usize,
    /// The link target or name that is wrong, as written.
    pub target: Option<String>,
    /// What is wrong.
    pub message: String,
    /// What was probably meant, written to stand in for `target`.
    pub suggestion: Option<String>,
    #[serde(skip)]
    pub(crate) range: Range<usize>,
}

impl Finding {
    /// A finding about a file as a whole.
    pub(crate) fn about_file(rule: Rule, path: &str, message: impl Into<String>) -> Self {
        Self {
            rule,
            severity: rule.default_severity(),
            path: path.to_owned(),
            line: 1,
            column: 1,
            target: None,
            message: message.into(),
            suggestion: None,
            range: 0..0,
        }
    }

    /// An error that stops one file, not the whole operation. `path` is used if it names none.
    pub(crate) fn from_error(rule: Rule, path: &str, error: &Error) -> Self {
        let message = Error { path: None, ..error.clone() }.to_string();
        let finding = Self::about_file(rule, error.path.as_deref().unwrap_or(path), message);
        match error.position {
            Some(at) => Self { line: at.line, column: at.column, ..finding },
            None => finding,
        }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub(crate) fn with_target(self, target: impl Into<String>) -> Self {
        Self { target: Some(target.into()), ..self }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}: {}", self.path, self.line, self.column, self.message)
    }
}

/// What a parser reports: it knows the range, and its caller knows the file and the rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextFinding {
    pub range: Range<usize>,
    pub severity: Severity,
    pub message: String,
}

impl TextFinding {
    pub fn error(range: Range<usize>, message: impl Into<String>) -> Self {
        Self { range, severity: Severity::Error, message: message.into() }
    }

    pub fn warning(range: Range<usize>, message: impl Into<String>) -> Self {
        Self { range, severity: Severity::Warning, message: message.into() }
    }
}
