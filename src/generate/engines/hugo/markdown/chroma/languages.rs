//! The languages that Chroma knows. That decides the elements around code, whoever colours it.
//!
//! `languages.txt` holds names and extensions for which Hugo's `transform.CanHighlight` is true.

use std::sync::LazyLock;

use foldhash::HashSet;

static NAMES: LazyLock<HashSet<&str>> =
    LazyLock::new(|| include_str!("languages.txt").split_whitespace().collect());

pub fn knows(language: &str) -> bool {
    let extension = language.rsplit_once('.').map(|(_, extension)| extension);
    NAMES.contains(language)
        || NAMES.contains(&*language.to_lowercase())
        || extension.is_some_and(|extension| NAMES.contains(extension))
}

/// What `guessSyntax` takes code for.
pub fn guess(code: &str) -> &'static str {
    if code.contains("fmt.") && code.contains("package ") { "go" } else { "fallback" }
}
