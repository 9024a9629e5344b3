//! The bytes of a link's target. The parser gives its value, but only the range of the whole link.

use std::ops::Range;

/// The target of `[text](target "title")`, whose text ends at `text_end`.
pub fn of_inline(text: &str, text_end: usize, link_end: usize) -> Option<Range<usize>> {
    let opener = text_end + text.get(text_end..link_end)?.find("](")?;
    Some(read(&text[..link_end], opener + 2))
}

/// The target of `[label]: target "title"`.
pub fn of_definition(text: &str, span: Range<usize>) -> Option<Range<usize>> {
    let label_end = unescaped(text.get(span.clone())?).find(|&(_, c)| c == ']')?.0;
    Some(read(&text[..span.end], span.start + label_end + 2))
}

fn read(text: &str, from: usize) -> Range<usize> {
    let mut rest = text.get(from..).unwrap_or_default().trim_start_matches([' ', '\t']);
    if rest.starts_with(['\r', '\n']) {
        // The next line may start with the marks of a block quote.
        rest = rest.trim_start_matches(['\r', '\n', ' ', '\t', '>']);
    }
    let start = text.len() - rest.len();
    if let Some(inside) = rest.strip_prefix('<') {
        let length = unescaped(inside).find(|&(_, c)| c == '>').map_or(inside.len(), |(at, _)| at);
        return start + 1..start + 1 + length;
    }
    let mut depth = 0;
    let end = unescaped(rest).find(|&(_, character)| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth < 0 || character.is_ascii_whitespace()
    });
    start..start + end.map_or(rest.len(), |(at, _)| at)
}

/// The characters that no backslash protects.
fn unescaped(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut escaping = false;
    text.char_indices().filter(move |&(_, character)| {
        let protected = escaping && character.is_ascii_punctuation();
        escaping = character == '\\' && !protected;
        !protected
    })
}
