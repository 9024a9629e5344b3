//! The plain text of inlines as Hugo takes it, for ids and `.PlainText`.
//!
//! Of an emphasis or link it takes only the first run of text. Ids depend on that, so it is kept.

use super::escape;
use super::tree::{Inline, extent};

pub fn text(written: &str, mut inlines: &[Inline]) -> String {
    let mut plain = String::new();
    while !inlines.is_empty() {
        let (whole, rest) = inlines.split_at(extent(inlines));
        inlines = rest;
        match whole.iter().find(|inline| !matches!(inline, Inline::Open(_))) {
            Some(Inline::Text(range)) if whole.len() > 1 => {
                plain.push_str(first_run(&written[range.clone()]));
            }
            Some(Inline::Text(range) | Inline::Emoji { name: range, .. }) => {
                plain.push_str(&written[range.clone()]);
            }
            Some(Inline::Code(range)) => {
                plain.extend(code(&written[range.clone()]).split_inclusive('\n').next());
            }
            Some(Inline::Substitution(html)) => plain.push_str(html),
            Some(Inline::Break { .. }) => plain.push('\n'),
            _ => {}
        }
    }
    escape::resolve_named_entities(&plain).into_owned()
}

/// A run ends after a mark that could have opened something.
fn first_run(text: &str) -> &str {
    let mut marks = text.match_indices(['_', '*', '[']);
    let Some((at, mark)) = marks.find(|(at, _)| !text[..*at].ends_with('\\')) else { return text };
    &text[..text.len() - text[at..].trim_start_matches(mark).len()]
}

/// The content of a code span, without the spaces that set it off from its backticks.
pub fn code(inner: &str) -> &str {
    let stripped = inner.strip_prefix([' ', '\n']).and_then(|rest| rest.strip_suffix([' ', '\n']));
    if inner.trim_ascii().is_empty() { inner } else { stripped.unwrap_or(inner) }
}
