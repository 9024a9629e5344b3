//! `scan:/blog/*.md filter=tags:sea sort=date desc`, a variable that lists pages.

use globset::GlobBuilder;

use crate::model::{FileId, Files};
use crate::source::paths;

pub struct Scan<'a> {
    /// The pattern counts from the docroot.
    pattern: &'a str,
    /// Each field with the value that it must have.
    pub filters: Vec<(&'a str, &'a str)>,
    pub sort: Option<&'a str>,
    pub descending: bool,
}

impl<'a> Scan<'a> {
    /// `None` for a value of any other kind.
    pub fn parse(value: &'a str) -> Option<Self> {
        let mut words = value.strip_prefix("scan:")?.split_whitespace();
        let pattern = words.next().unwrap_or_default().trim_start_matches('/');
        let filters =
            words.clone().filter_map(|word| word.strip_prefix("filter=")?.split_once(':'));
        Some(Self {
            pattern,
            filters: filters.collect(),
            sort: words.clone().find_map(|word| word.strip_prefix("sort=")),
            descending: words.any(|word| word.eq_ignore_ascii_case("desc")),
        })
    }

    /// The Markdown files that the pattern matches, by path.
    pub fn files(&self, files: &Files, docroot: &str) -> Vec<FileId> {
        let Ok(glob) = GlobBuilder::new(self.pattern).literal_separator(true).build() else {
            return Vec::new();
        };
        let glob = glob.compile_matcher();
        let fixed = self.pattern.split(['*', '?', '[', '{']).next().unwrap_or_default();
        let near = files.under(&paths::join(docroot, paths::parent(fixed)));
        let matches = |path| paths::inside(docroot, path).is_some_and(|inner| glob.is_match(inner));
        near.filter(|&(_, path)| path.ends_with(".md") && matches(path)).map(|(id, _)| id).collect()
    }
}
