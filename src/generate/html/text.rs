//! The text that a reader sees in HTML.

use std::ops::ControlFlow::{Break, Continue};

use crate::markdown::html_tokens::{self, Fallback, Token};

/// The text that a reader of a page sees.
#[derive(Default)]
pub struct Text {
    pub body: String,
    /// The part of `body` that stands in headings.
    pub headings: String,
}

/// An open element whose text is left out.
struct Hidden {
    name: &'static [u8],
    /// How many elements of this name are open, itself included.
    depth: usize,
    /// The length of the text before it.
    start: usize,
}

impl Text {
    pub fn of(html: &str) -> Self {
        let mut body = Vec::with_capacity(html.len());
        let mut headings = Vec::new();
        let mut heading_start = None;
        let mut hidden: Option<Hidden> = None;
        html_tokens::read(
            html,
            Fallback::Markup,
            #[inline(always)]
            |token| {
                match (token, &mut hidden) {
                    (Token::Text(text), _) => body.extend_from_slice(text),
                    (Token::StartTag { name: b"br", .. }, _) => body.push(b' '),
                    (Token::StartTag { is_self_closing: true, .. }, _) => {}
                    (Token::StartTag { name, .. }, Some(element)) => {
                        element.depth += usize::from(name == element.name);
                    }
                    (Token::StartTag { name, range, .. }, None) => {
                        if is_heading(name) {
                            heading_start = Some(body.len());
                        } else if let Some(name) = hidden_name(name, &html.as_bytes()[range]) {
                            hidden = Some(Hidden { name, depth: 1, start: body.len() });
                        }
                    }
                    (Token::EndTag { name, .. }, open) => {
                        // The text goes only at the end tag, so that a stray start tag hides nothing.
                        if let Some(element) = open {
                            element.depth -= usize::from(name == element.name);
                            if element.depth == 0 {
                                body.truncate(element.start);
                                *open = None;
                            } else if name == b"p" && matches!(element.name, b"a" | b"button") {
                                // The paragraph ends an element that was never closed.
                                *open = None;
                            }
                        }
                        if !is_inline(name) {
                            body.push(b' ');
                        }
                        if is_heading(name)
                            && open.is_none()
                            && let Some(start) = heading_start.take()
                        {
                            headings.extend_from_slice(&body[start..]);
                        }
                    }
                    _ => {}
                }
                Continue(())
            },
        );
        Self { body: into_string(body), headings: into_string(headings) }
    }
}

fn into_string(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|invalid| String::from_utf8_lossy(invalid.as_bytes()).into_owned())
}

/// The element's name, if its text is for machines or belongs to one of Deckle's own controls.
fn hidden_name(name: &[u8], tag: &[u8]) -> Option<&'static [u8]> {
    match name {
        b"a" if tag.starts_with(b"<a class=\"anchor") => Some(b"a"),
        b"span" if tag.starts_with(b"<span class=\"code-lang") => Some(b"span"),
        b"span" if tag.starts_with(b"<span class=\"ln\"") => Some(b"span"),
        b"script" => Some(b"script"),
        b"style" => Some(b"style"),
        b"button" => Some(b"button"),
        b"annotation" => Some(b"annotation"),
        b"svg" => Some(b"svg"),
        _ => None,
    }
}

fn is_heading(name: &[u8]) -> bool {
    matches!(name, [b'h', b'1'..=b'6'])
}

#[rustfmt::skip]
fn is_inline(name: &[u8]) -> bool {
    matches!(name, b"a" | b"abbr" | b"b" | b"code" | b"del" | b"em" | b"i" | b"ins" | b"kbd"
        | b"mark" | b"s" | b"small" | b"span" | b"strong" | b"sub" | b"sup")
}

/// The text that a reader sees, with single spaces.
pub fn plain_text(html: &str) -> String {
    let collapse = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    if memchr::memchr2(b'<', b'&', html.as_bytes()).is_none() {
        return collapse(html);
    }
    collapse(&Text::of(html).body)
}

/// The text of the first paragraph that has any. One with attributes, such as the title of a
/// callout, is not the author's prose.
pub fn first_paragraph(html: &str) -> String {
    let mut start = None;
    let mut text = String::new();
    html_tokens::read(html, Fallback::Markup, |token| {
        let (tag, opens_prose) = match token {
            Token::StartTag { name: b"p", range, .. } => (range.clone(), range.len() == 3),
            Token::EndTag { name: b"p", range } => (range, false),
            _ => return Continue(()),
        };
        if let Some(start) = start.take() {
            text = plain_text(&html[start..tag.start]);
        }
        start = opens_prose.then_some(tag.end);
        if text.is_empty() { Continue(()) } else { Break(()) }
    });
    match start {
        Some(start) if text.is_empty() => plain_text(&html[start..]),
        _ => text,
    }
}
