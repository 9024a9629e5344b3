//! Reading and splicing YAML, TOML and JSON, in front matter and in whole files.

mod diagnosis;
mod edit;
mod fences;
mod json;
mod lenient;
mod lookalike;
mod node;
mod odd_fences;
mod partial;
mod second_reader;
#[cfg(test)]
mod tests;
mod toml;
mod yaml;

use std::ops::Range;

pub use edit::{Editor, read_typed, steps_of, write_text};
pub use lookalike::{Lookalike, plain_word};
pub use node::{Entry, Node, Step, Value};

use crate::source::{Severity, TextFinding};

/// How deep lists and maps may nest. Whatever walks a [`Node`] may therefore recurse.
const DEPTH_LIMIT: usize = 80;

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

    /// The line above and below front matter, which JSON does without.
    fn fence(self) -> &'static str {
        if self == Self::Toml { "+++" } else { "---" }
    }

    /// What stands between a key and its value.
    fn key_sign(self) -> char {
        if self == Self::Toml { '=' } else { ':' }
    }
}

/// The settings at the top of a page, or a whole settings file.
#[derive(Clone, Debug, Default)]
pub struct FrontMatter {
    /// A page without front matter has no format.
    pub format: Option<Format>,
    /// The text between the fences; for JSON, with its braces.
    pub range: Range<usize>,
    /// Where the page's text starts.
    pub body_start: usize,
    /// The values that could be read, even after an error.
    pub root: Node,
    /// The top-level entries that are not in `root`, because their key comes again.
    pub overridden: Vec<Entry>,
    pub findings: Vec<TextFinding>,
}

impl FrontMatter {
    /// Reads the front matter of a page.
    pub fn of_page(text: &str) -> Self {
        let Some(block) = fences::find(text) else {
            return Self::default();
        };
        let mut found = Self::read(text, block.range, block.format, Self::parse_map);
        found.body_start = block.body_start;
        found.findings.splice(0..0, block.finding);
        found
    }

    /// Reads a whole settings or data file.
    pub fn of_file(text: &str, format: Format) -> Self {
        Self::read(text, 0..text.len(), format, Self::parse)
    }

    /// The finding that keeps it from being read in full, if there is one.
    pub fn error(&self) -> Option<&TextFinding> {
        self.findings.iter().find(|finding| finding.severity == Severity::Error)
    }

    /// Parses, and after an error looks for its cause and keeps what is valid.
    fn read(
        text: &str,
        range: Range<usize>,
        format: Format,
        parse: fn(&str, Range<usize>, Format) -> Self,
    ) -> Self {
        let mut found = parse(text, range.clone(), format);
        let Some(error) = found.findings.iter_mut().find(|it| it.severity == Severity::Error)
        else {
            return found;
        };
        let first_error =
            |text: &str| Some(parse(text, 0..text.len(), format).error()?.range.start);
        if let Some(cause) = diagnosis::explain(text, range.clone(), format, error, first_error) {
            *error = cause;
        }
        match format {
            Format::Yaml => found.root = partial::yaml(text, range),
            Format::Toml => found.root = partial::toml(text, range),
            Format::Json => {}
        }
        found
    }

    fn parse(text: &str, range: Range<usize>, format: Format) -> Self {
        let read = match format {
            Format::Yaml => yaml::read,
            Format::Toml => toml::read,
            Format::Json => json::read,
        };
        let (mut root, mut findings) = read(text, range.clone());
        let overridden = match &mut root.value {
            Value::Map(entries) => node::keep_last_of_each_key(entries, &mut findings),
            _ => Vec::new(),
        };
        Self { format: Some(format), body_start: range.end, range, root, overridden, findings }
    }

    /// This is like [`parse`](Self::parse), but a list or a single value is an error.
    fn parse_map(text: &str, range: Range<usize>, format: Format) -> Self {
        let mut found = Self::parse(text, range, format);
        if !found.root.is_map() && found.root.value != Value::Null {
            if found.error().is_none() {
                let message = "front matter must be keys with values, such as a title";
                found.findings.push(TextFinding::error(found.root.range.clone(), message));
            }
            found.root = Node::default();
        }
        found
    }
}
