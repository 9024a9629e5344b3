//! Recognising a link target that is being typed. It need not parse yet.

use std::ops::Range;

use crate::markdown::LinkForm;

/// No target is longer, and a line can be a megabyte.
const REACH: usize = 400;

/// The place of a target, around the cursor. Offsets count in the whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    pub form: LinkForm,
    pub is_image: bool,
    /// Where the target starts.
    pub start: usize,
    /// The target up to the cursor.
    pub typed: String,
    /// The character that ends the target.
    pub closer: char,
    /// Where `closer` stands, if it is there yet.
    pub closed_at: Option<usize>,
    /// The end of the path or fragment that the cursor is in.
    pub end: usize,
    /// Where the text of `[](` would go.
    pub empty_text: Option<usize>,
}

impl Slot {
    pub fn at(text: &str, line: Range<usize>, cursor: usize) -> Option<Self> {
        let from = text.ceil_char_boundary(cursor.saturating_sub(REACH)).max(line.start);
        let before = text.get(from..cursor)?;
        let after = text.get(cursor..line.end)?;
        let (opener, typed) = before.split_at(before.rfind(['(', ')', '"', '<'])? + 1);
        let (form, is_image, closer) = kind(opener)?;
        let is_in_code = opener.matches('`').count() % 2 == 1 && form != LinkForm::Ref;
        if is_in_code || typed.contains([':', '{']) || typed.starts_with("//") {
            return None;
        }
        let start = cursor - typed.len();
        // What follows is the rest of this target only if it leads to the closer without a gap.
        let rest = after.find(|c: char| c == closer || (c.is_whitespace() && closer != '>'));
        let has_title = |at: usize| closer == ')' && after[at..].starts_with(" \"");
        let rest = rest.filter(|&at| after[at..].starts_with(closer) || has_title(at));
        let closed_at = rest.and_then(|at| Some(cursor + at + after[at..].find(closer)?));
        let own = rest.map_or(0, |at| after[..at].find(['#', '?']).unwrap_or(at));
        let empty_text = (opener.ends_with("[](") && !is_image).then(|| start - 2);
        Some(Self {
            form,
            is_image,
            start,
            typed: typed.to_owned(),
            closer,
            closed_at,
            end: cursor + own,
            empty_text,
        })
    }
}

/// What the text up to a target says of it: its form, whether it is a picture, and its closer.
fn kind(opener: &str) -> Option<(LinkForm, bool, char)> {
    if let Some((text, closer)) = [("](", ')'), ("](<", '>')]
        .iter()
        .find_map(|(end, closer)| Some((opener.strip_suffix(end)?, *closer)))
    {
        let mut depth = 1;
        let open = text.rfind(|c| {
            depth += i32::from(c == ']') - i32::from(c == '[');
            depth == 0
        });
        return Some((LinkForm::Inline, open.is_some_and(|at| text[..at].ends_with('!')), closer));
    }
    let name = opener.strip_suffix('"')?;
    let shortcode = name.rsplit_once("{{").map(|(_, tag)| tag).filter(|tag| !tag.contains("}}"));
    let mut words = shortcode.unwrap_or_default().trim_start_matches(['<', '%']).split_whitespace();
    let form = if shortcode.is_some() { LinkForm::Argument } else { LinkForm::Html };
    match (words.next(), words.next()) {
        (Some("ref" | "relref"), None | Some("path=")) => Some((LinkForm::Ref, false, '"')),
        _ if name.ends_with(" href=") => Some((form, false, '"')),
        _ if name.ends_with(" src=") => Some((form, true, '"')),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cursor is at `|`.
    fn slot(line: &str) -> Option<Slot> {
        let text = line.replace('|', "");
        Slot::at(&text, 0..text.len(), line.find('|').unwrap())
    }

    #[test]
    fn each_form_of_target_is_known_by_what_stands_before_it() {
        for (line, form, is_image) in [
            ("[é](ti|", LinkForm::Inline, false),
            ("[![a](b)](<ti|", LinkForm::Inline, false),
            ("[![a [b]](ti|", LinkForm::Inline, true),
            ("[a]({{< relref \"ti|", LinkForm::Ref, false),
            ("{{%ref path=\"ti|", LinkForm::Ref, false),
            ("{{< figure src=\"ti|", LinkForm::Argument, true),
            ("<a href=\"ti|", LinkForm::Html, false),
        ] {
            let slot = slot(line).expect(line);
            assert_eq!((slot.form, slot.is_image, &*slot.typed), (form, is_image, "ti"), "{line}");
        }
        for line in ["[a](b) c|", "(a|", "`[a](|", "[a](https:|", "[a](b \"c|", "{{< ref \"a\"|"] {
            assert_eq!(slot(line), None, "{line}");
        }
    }

    #[test]
    fn only_the_rest_of_the_target_is_replaced() {
        let ends = |line| slot(line).map(|slot| (slot.end, slot.closed_at)).unwrap();
        assert_eq!(ends("[a](b|c#d) e"), (6, Some(8)));
        assert_eq!(ends("[a](b|c \"t\")"), (6, Some(10)));
        assert_eq!(ends("[a](|words (and more)"), (4, None));
    }
}
