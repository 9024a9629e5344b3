//! The literal links and ids of a template, in any of the template languages.

use super::html::Html;
use super::{Body, Certainty, Link, LinkForm};

const TAGS: [(&str, &str); 4] = [("{{", "}}"), ("{%", "%}"), ("{#", "#}"), ("[%", "%]")];
const BLANK: &str = "\u{1}";

impl Body {
    pub fn of_template(text: &str) -> Self {
        // Tags are blanked out first, since the quotes and brackets in them are not HTML's.
        let mut masked = String::with_capacity(text.len());
        let mut in_tags = Vec::new();
        while let Some(at) = text[masked.len()..].find(['{', '[']).map(|at| masked.len() + at) {
            masked.push_str(&text[masked.len()..at]);
            let Some((_, close)) = TAGS.iter().find(|(open, _)| text[at..].starts_with(open))
            else {
                masked.push_str(&text[at..=at]);
                continue;
            };
            let end = text[at..].find(close).map_or(text.len(), |end| at + end + close.len());
            masked.push_str(&BLANK.repeat(end - at));
            in_tags.extend(quoted_paths(text, at, end));
        }
        masked.push_str(&text[masked.len()..]);
        let Html { mut links, anchors, .. } = Html::scan(&masked);
        for link in links.iter_mut().filter(|link| link.target.contains(BLANK)) {
            link.certainty = Certainty::Computed;
            text[link.range.clone()].clone_into(&mut link.target);
        }
        links.extend(in_tags);
        links.sort_by_key(|link| link.range.start);
        Self { links, anchors, ..Self::default() }
    }
}

/// A string such as `"/about/"` in a tag is most likely a page's URL, and should follow a move. If
/// it leads nowhere it was something else, and is not reported.
fn quoted_paths(text: &str, mut at: usize, end: usize) -> impl Iterator<Item = Link> {
    let strings = std::iter::from_fn(move || {
        let start = at + text[at..end].find(['"', '\''])? + 1;
        let length = text[start..end].find(&text[start - 1..start])?;
        at = start + length + 1;
        Some(start..start + length)
    });
    strings.filter(|range| range.len() > 1 && text[range.clone()].starts_with('/')).map(|range| {
        // A URL that is only compared with takes no reader anywhere.
        let sides = [
            text[..range.start - 1].trim_end().rsplit(' ').next(),
            text[range.end + 1..].split_whitespace().next(),
        ];
        let is_compared = sides
            .into_iter()
            .flatten()
            .any(|word| word.ends_with("==") || matches!(word, "!=" | "eq" | "ne"));
        let certainty = if is_compared { Certainty::Unused } else { Certainty::Guessed };
        Link { certainty, ..Link::new(&text[range.clone()], range, LinkForm::Html) }
    })
}
