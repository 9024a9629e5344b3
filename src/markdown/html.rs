//! Links and ids in raw HTML.

use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

use super::{Anchor, Certainty, Link, LinkForm};
use crate::source::paths;

/// Ranges count in the text that was scanned.
#[derive(Debug, Default)]
pub struct Html {
    pub links: Vec<Link>,
    pub anchors: Vec<Anchor>,
    pub comments: Vec<Range<usize>>,
}

impl Html {
    pub fn scan(text: &str) -> Self {
        let mut html = Self::default();
        let mut tag = Vec::new();
        let mut attribute = Vec::new();
        let mut attribute_start = 0;
        let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, span: Span<usize>| {
            match event {
                CallbackEvent::OpenStartTag { name } => name.clone_into(&mut tag),
                CallbackEvent::AttributeName { name } => {
                    name.clone_into(&mut attribute);
                    attribute_start = span.start;
                }
                CallbackEvent::AttributeValue { value } => {
                    if let Some(range) = value_range(text, attribute_start + attribute.len()) {
                        let value = String::from_utf8_lossy(value);
                        html.add(text, (&tag, &attribute), &value, range);
                    }
                }
                CallbackEvent::CloseStartTag { .. } if tag == b"style" => {
                    html.add_style_element(text, span.end)
                }
                CallbackEvent::Comment { .. } => html.comments.push(span.start..span.end),
                _ => {}
            }
            None::<()>
        });
        // The content of `script` and `style` is not markup.
        emitter.naively_switch_states(true);
        Tokenizer::new_with_emitter(text, emitter).for_each(drop);
        html
    }

    fn add(&mut self, text: &str, name: (&[u8], &[u8]), value: &str, range: Range<usize>) {
        let mut link = |target: &str, range, embed| {
            self.links.push(Link { embed, ..Link::new(target, range, LinkForm::Html) });
        };
        match name {
            (_, b"id") | (b"a", b"name") => {
                self.anchors.push(Anchor { id: value.to_owned(), offset: range.start });
            }
            (b"a" | b"area" | b"iframe", b"href" | b"src" | b"xlink:href") => {
                link(value.trim(), trimmed(text, range), false)
            }
            (b"link", b"href")
            | (
                b"img" | b"source" | b"script" | b"video" | b"audio" | b"track" | b"embed"
                | b"input",
                b"src",
            )
            | (b"video", b"poster")
            | (b"object", b"data") => link(value.trim(), trimmed(text, range), true),
            // A bare `#id` names a symbol that the page's template may supply.
            (b"use" | b"image" | b"feimage", b"href" | b"xlink:href")
                if !value.trim().starts_with('#') =>
            {
                link(value.trim(), trimmed(text, range), true)
            }
            (b"img" | b"source", b"srcset") => {
                for (target, at) in candidates(value).zip(candidates(&text[range.clone()])) {
                    let written = range.start + at.start..range.start + at.end;
                    link(&value[target], written, true);
                }
            }
            // A form may go to a program that only the server has.
            (b"form", b"action") | (b"button" | b"input", b"formaction") => {
                self.add_guess(text, trimmed(text, range), false)
            }
            (_, b"style") => self.add_style(text, range),
            _ => {}
        }
    }

    /// The links of a style sheet.
    pub fn of_style_sheet(text: &str) -> Self {
        let mut html = Self::default();
        html.add_style(text, 0..text.len());
        html
    }

    /// The element's content begins at `start`.
    fn add_style_element(&mut self, text: &str, start: usize) {
        let Some(rest) = text.get(start..) else { return };
        self.add_style(text, start..start + rest.find("</").unwrap_or(rest.len()));
    }

    fn add_style(&mut self, text: &str, range: Range<usize>) {
        for at in style_addresses(&text[range.clone()]) {
            self.add_guess(text, range.start + at.start..range.start + at.end, true);
        }
    }

    /// It follows a move if it leads somewhere, and is no fault if it does not.
    fn add_guess(&mut self, text: &str, range: Range<usize>, embed: bool) {
        let link = Link::new(&text[range.clone()], range, LinkForm::Html);
        let path = link.parts().path;
        // Checking another site's form would mean sending it.
        let is_foreign_form = !embed && paths::is_full_address(path);
        if !path.is_empty() && !is_foreign_form {
            self.links.push(Link { embed, certainty: Certainty::Guessed, ..link });
        }
    }
}

/// What stands in each `url()` and after each `@import`, inside any quotes, in order.
fn style_addresses(style: &str) -> Vec<Range<usize>> {
    let mut addresses = Vec::new();
    for (at, opening) in style.match_indices("url(").chain(style.match_indices("@import")) {
        let rest = style[at + opening.len()..].trim_start();
        let quote =
            ["'", "\"", "&quot;", "&#39;"].into_iter().find(|quote| rest.starts_with(quote));
        if quote.is_none() && opening == "@import" {
            continue;
        }
        let rest = &rest[quote.map_or(0, str::len)..];
        let Some(end) = rest.find(quote.unwrap_or(")")) else { break };
        if !rest[..end].trim_end().contains('\n') {
            let start = style.len() - rest.len();
            addresses.push(start..start + rest[..end].trim_end().len());
        }
    }
    addresses.sort_by_key(|address| address.start);
    addresses
}

/// The value after an attribute's name, inside its quotes.
fn value_range(text: &str, name_end: usize) -> Option<Range<usize>> {
    let rest = text.get(name_end..)?.trim_start().strip_prefix('=')?.trim_start();
    let start = text.len() - rest.len();
    match rest.chars().next()? {
        quote @ ('"' | '\'') => Some(start + 1..start + 1 + rest[1..].find(quote)?),
        _ => Some(start..start + rest.find(|c: char| c.is_ascii_whitespace() || c == '>')?),
    }
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let written = &text[range.clone()];
    let start = range.end - written.trim_start().len();
    start..start + written.trim().len()
}

/// The addresses in a `srcset`. An address may hold commas; a comma after one ends it.
fn candidates(list: &str) -> impl Iterator<Item = Range<usize>> {
    let mut rest = list;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        let start = list.len() - rest.len();
        let address = rest.split_whitespace().next()?.trim_end_matches(',');
        rest = rest[address.len()..].split_once(',').map_or("", |(_, after)| after);
        Some(start..start + address.len())
    })
}
