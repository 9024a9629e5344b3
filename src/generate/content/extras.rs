//! Marked, inserted, sub- and superscript text, which the parser does not know.

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::markdown::{Extras, Spanned};

/// Turns each pair of enabled delimiters within one element into HTML tags.
pub fn apply<'t>(events: Vec<Spanned<'t>>, text: &'t str, extras: Extras) -> Vec<Spanned<'t>> {
    if extras == Extras::default() {
        return events;
    }
    let all = [
        (extras.mark, "==", "mark"),
        (extras.insert, "++", "ins"),
        (extras.subscript, "~", "sub"),
        (extras.superscript, "^", "sup"),
    ];
    let kinds: Vec<(&str, &str)> =
        all.into_iter().filter(|kind| kind.0).map(|(_, mark, tag)| (mark, tag)).collect();
    let mut out: Vec<Spanned<'t>> = Vec::with_capacity(events.len());
    // For each open element, where its unpaired opener of each kind stands in `out`.
    let mut openers: Vec<[Option<usize>; 4]> = vec![[None; 4]];
    let mut in_code = false;
    for (event, range) in events {
        let is_single_tilde = extras.subscript && !text[range.clone()].starts_with("~~");
        let event = match event {
            Event::Start(Tag::Strikethrough) if is_single_tilde => Event::Start(Tag::Subscript),
            Event::End(TagEnd::Strikethrough) if is_single_tilde => Event::End(TagEnd::Subscript),
            other => other,
        };
        match &event {
            Event::Start(tag) => {
                in_code = matches!(tag, Tag::CodeBlock(_));
                openers.push([None; 4]);
            }
            Event::End(_) => {
                in_code = false;
                openers.pop();
            }
            Event::Text(words) if !in_code && **words == text[range.clone()] => {
                if let Some(openers) = openers.last_mut() {
                    split(text, range, &kinds, openers, &mut out);
                    continue;
                }
            }
            _ => {}
        }
        out.push((event, range));
    }
    out
}

fn split<'t>(
    text: &'t str,
    range: std::ops::Range<usize>,
    kinds: &[(&str, &str)],
    openers: &mut [Option<usize>; 4],
    out: &mut Vec<Spanned<'t>>,
) {
    let plain = |start: usize, end: usize| (Event::Text(text[start..end].into()), start..end);
    let mut done = range.start;
    for (index, character) in text[range.clone()].char_indices() {
        let at = range.start + index;
        let Some(kind) =
            kinds.iter().position(|(mark, _)| at >= done && text[at..range.end].starts_with(mark))
        else {
            // A sub- or superscript holds no spaces, so that `a^b and c^d` stays as it is.
            for (kind, opener) in kinds.iter().zip(&mut *openers) {
                if character.is_whitespace() && kind.0.len() == 1 {
                    *opener = None;
                }
            }
            continue;
        };
        let (mark, tag) = kinds[kind];
        let before = &text[..at];
        let after = &text[at + mark.len()..];
        if before.ends_with(['\\', character]) || after.starts_with(character) {
            continue;
        }
        out.push(plain(done, at));
        done = at + mark.len();
        match openers[kind].take_if(|_| !before.ends_with(char::is_whitespace)) {
            Some(opener) => {
                out[opener].0 = Event::InlineHtml(format!("<{tag}>").into());
                out.push((Event::InlineHtml(format!("</{tag}>").into()), at..done));
            }
            None => {
                let is_suffix = mark == "++" && before.ends_with(char::is_alphanumeric);
                openers[kind] =
                    (!after.starts_with(char::is_whitespace) && !is_suffix).then_some(out.len());
                out.push(plain(at, done));
            }
        }
    }
    out.push(plain(done, range.end));
}
