//! The languages that Chroma knows. That decides the elements around code, whoever colours it.
//!
//! `languages.txt` holds names and extensions for which Hugo's `transform.CanHighlight` is true.

use std::sync::LazyLock;

use foldhash::HashSet;
use regex::RegexSet;

static NAMES: LazyLock<HashSet<&str>> =
    LazyLock::new(|| include_str!("languages.txt").split_whitespace().collect());

pub fn knows(language: &str) -> bool {
    let extension = language.rsplit_once('.').map(|(_, extension)| extension);
    NAMES.contains(language)
        || NAMES.contains(&*language.to_lowercase())
        || extension.is_some_and(|extension| NAMES.contains(extension))
}

/// The signs that `guessSyntax` goes by, the surest first. Few of Chroma's languages have any.
const SIGNS: [(&str, &str); 12] = [
    ("bash", r"(?m)^#!.*/bin/(?:env )?(?:bash|zsh|sh|ksh)"),
    ("dns", r"(?m)^@\s+IN\s+SOA\s"),
    ("gdscript3", r"func (?:_ready|_init|_input|_process|_unhandled_input)"),
    ("go", r"(?s)fmt\..*package |package .*fmt\."),
    ("mysql", r"`[A-Za-z_][A-Za-z0-9_]*`"),
    ("zed", r"definition |relation "),
    ("c++", r"using namespace "),
    ("gdscript3", r"extends |class_name |onready |load|setget|func [^_]"),
    ("zed", r"permission "),
    ("gdscript3", r"var|const|enum|export|signal|tool"),
    ("c", r"(?m)^\s*#(?:include <|ifn?def )"),
    ("go", r"package "),
];

/// What `guessSyntax` takes code for.
pub fn guess(code: &str) -> &'static str {
    static PATTERNS: LazyLock<RegexSet> =
        LazyLock::new(|| RegexSet::new(SIGNS.map(|(_, pattern)| pattern)).unwrap_or_default());
    PATTERNS.matches(code).iter().next().map_or("fallback", |index| SIGNS[index].0)
}
