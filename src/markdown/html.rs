//! Links and ids in raw HTML.

use std::ops::{ControlFlow, Range};

use super::html_tokens::{self, Attribute, Fallback, Token, srcset_urls, trimmed};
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
        html_tokens::read(text, Fallback::Text, |token| {
            match token {
                Token::Attribute(attribute) => html.add(text, &attribute),
                Token::StartTag { name: b"style", range, .. } => {
                    html.add_style_element(text, range.end)
                }
                Token::Comment(range) => html.comments.push(range),
                _ => {}
            }
            ControlFlow::Continue(())
        });
        html
    }

    fn add(&mut self, text: &str, attribute: &Attribute<'_>) {
        let range = attribute.range();
        if range.is_empty() {
            return;
        }
        let value = attribute.value();
        let mut link = |target: &str, range, embed| {
            self.links.push(Link { embed, ..Link::new(target, range, LinkForm::Html) });
        };
        match (attribute.tag, &*attribute.name()) {
            (_, b"id") | (b"a", b"name") => {
                self.anchors.push(Anchor { id: value.into_owned(), offset: range.start });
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
                for (target, at) in srcset_urls(&value).zip(srcset_urls(&text[range.clone()])) {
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

    /// It follows a move if it leads somewhere, and is not reported if it does not.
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
