//! The source of a heading that is given new words.

use std::sync::LazyLock;

use regex::Regex;

use crate::markdown::Heading;
use crate::source::Splice;

/// What stands among a heading's words without being one: an empty anchor, a footnote's mark.
const MARKER: &str =
    r"(?:<(?:a|span)\s+(?:id|name)\s*=[^<>]*(?:/>|>\s*</(?:a|span)>)|\[\^[^\]\s]+\])";

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}

/// The edits, in order, that make the heading in `source` say `text`.
pub fn reword(source: &str, heading: &Heading, text: &str) -> Vec<Splice> {
    static MARKS: LazyLock<Regex> = LazyLock::new(|| pattern(r"^#{1,6}\s+"));
    static ID: LazyLock<Regex> = LazyLock::new(|| pattern(r"\s*\{#([^\s{}]+)\}$"));
    let range = heading.text_range.clone();
    let mut text = MARKS.replace(text, "").into_owned();
    // A new `{#id}` takes the place of the old one.
    let old_id = format!("#{}", heading.id);
    let at = source.get(range.end..heading.range.end).and_then(|rest| rest.find(&old_id));
    let mut id = None;
    if heading.explicit_id
        && let Some(at) = at
        && let Some(new) = ID.captures(&text)
    {
        id = Some(Splice::replace(range.end + at + 1..range.end + at + old_id.len(), &new[1]));
        text = ID.replace(&text, "").into_owned();
    }
    let before = &source[..range.start];
    let is_underlined = !before.trim_end_matches([' ', '\t']).ends_with('#');
    let text = with_markers(&source[range.clone()], &escaped(&text, is_underlined));
    let space = if before.ends_with('#') { " " } else { "" };
    [Splice::replace(range, [space, &text].concat())].into_iter().chain(id).collect()
}

/// Guards what would start a list or a quote above an underline, or close a heading with marks.
fn escaped(text: &str, is_underlined: bool) -> String {
    static OPENS: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:(\d+)([.)]\s)|([-+*]\s|>))"));
    static CLOSES: LazyLock<Regex> = LazyLock::new(|| pattern(r"(^|\s)(#+)$"));
    if is_underlined {
        OPENS.replace(text, r"${1}\${2}${3}").into_owned()
    } else {
        CLOSES.replace(text, r"${1}\${2}").into_owned()
    }
}

/// Keeps the markers at either end of the old words, unless the new words have their own.
fn with_markers(old: &str, new: &str) -> String {
    static ANY: LazyLock<Regex> = LazyLock::new(|| pattern(MARKER));
    static ENDS: LazyLock<Regex> =
        LazyLock::new(|| pattern(&format!(r"(?s)^((?:{MARKER}\s*)*).*?((?:\s*{MARKER})*)$")));
    match ENDS.captures(old) {
        Some(ends) if !ANY.is_match(new) => [&ends[1], new, &ends[2]].concat(),
        _ => new.to_owned(),
    }
}
