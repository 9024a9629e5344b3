//! Where Goldmark's blocks are not CommonMark's, the lines that open them are disguised.
//!
//! The `:` of a definition becomes a list's `+`, and a line of attributes becomes an empty heading.
//! Each pair opens and closes by the same rules.

use std::borrow::Cow;

use foldhash::HashSet;

use super::Settings;
use super::attributes::Attributes;

/// `false_starts` are the offsets of lines that have turned out to be text.
pub fn apply<'a>(
    source: &'a str,
    settings: &Settings,
    false_starts: &HashSet<usize>,
    may_define: bool,
) -> Cow<'a, str> {
    let mut masked = Cow::Borrowed(source);
    let mut end = 0;
    for line in source.split_inclusive('\n') {
        end += line.len();
        let rest = line.trim_start_matches([' ', '\t', '>']);
        let at = end - rest.len();
        let rest = rest.trim_ascii_end();
        let mask = match rest.as_bytes() {
            _ if false_starts.contains(&at) => "%".into(),
            [b':', b' ' | b'\t', ..] if settings.definition_lists && may_define => "+".into(),
            [b'{', ..] if settings.syntax.block_attributes && Attributes::parse(rest).is_some() => {
                format!("#{}", " ".repeat(rest.len() - 1))
            }
            // Goldmark counts `meta` among the elements that are blocks.
            _ if rest.starts_with("<meta") => "<menu".into(),
            _ if is_lower_case_declaration(rest) => "%".into(),
            _ => continue,
        };
        masked.to_mut().replace_range(at..at + mask.len(), &mask);
    }
    masked
}

/// To Goldmark, `<!doctype html>` is text.
pub fn is_lower_case_declaration(text: &str) -> bool {
    matches!(text.as_bytes(), [b'<', b'!', b'a'..=b'z', ..])
}
