//! Two of Goldmark's blocks, disguised as CommonMark blocks that open and close by the same rules.
//!
//! The `:` of a definition becomes a list's `+`, and a line of attributes becomes a thematic break.

use std::borrow::Cow;

use foldhash::HashSet;

use super::Settings;
use super::attributes::Attributes;

/// `plain_colons` are the offsets of those that turned out to define nothing.
pub fn apply<'a>(
    source: &'a str,
    settings: &Settings,
    plain_colons: &HashSet<usize>,
) -> Cow<'a, str> {
    let mut masked = Cow::Borrowed(source);
    let mut end = 0;
    for line in source.split_inclusive('\n') {
        end += line.len();
        let rest = line.trim_start_matches([' ', '\t', '>']);
        let at = end - rest.len();
        let rest = rest.trim_ascii_end();
        if rest.starts_with(": ") || rest.starts_with(":\t") {
            if settings.definition_lists && !plain_colons.contains(&at) {
                masked.to_mut().replace_range(at..=at, "+");
            }
        } else if settings.syntax.block_attributes
            && rest.len() > 2
            && Attributes::parse(rest).is_some_and(|(_, after)| after.is_empty())
        {
            masked.to_mut().replace_range(at..at + rest.len(), &"_".repeat(rest.len()));
        }
    }
    masked
}
