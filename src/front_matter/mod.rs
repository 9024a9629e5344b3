//! Reading and splicing YAML, TOML and JSON, in front matter and in whole files.

mod node;

use std::ops::Range;

pub use node::{Entry, Node, Step, Value};

use crate::source::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Yaml,
    Toml,
    Json,
}

impl Format {
    /// The format of a settings or data file, by its extension.
    pub fn of_file(path: &str) -> Option<Self> {
        match crate::source::paths::extension(path) {
            "yaml" | "yml" => Some(Self::Yaml),
            "toml" => Some(Self::Toml),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

/// The settings at the top of a page, or a whole settings file.
#[derive(Clone, Debug, Default)]
pub struct FrontMatter {
    /// `None` if the page has no front matter.
    pub format: Option<Format>,
    /// The text between the fences.
    pub range: Range<usize>,
    /// Where the page's text starts.
    pub body_start: usize,
    /// As much as could be read, even when there are problems.
    pub root: Node,
    pub problems: Vec<Problem>,
}

impl FrontMatter {
    /// Reads the front matter of a page.
    pub fn of_page(_text: &str) -> Self {
        Self::default()
    }

    /// Reads a whole settings or data file.
    pub fn of_file(_text: &str, _format: Format) -> Self {
        Self::default()
    }
}
