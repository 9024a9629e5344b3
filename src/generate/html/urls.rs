//! Rewriting the URLs in HTML, and no other byte of it.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use crate::markdown::html_tokens::{self, Fallback, Token, srcset_urls, trimmed};
use crate::source::paths;

/// The offset of the last `=` that may give a URL attribute a value for which `may_change` holds.
/// That is given all the text after the `=`. No tag past this offset needs to be read.
fn last_candidate(html: &str, may_change: impl Fn(&str) -> bool) -> Option<usize> {
    memchr::memrchr_iter(b'=', html.as_bytes()).find(|&at| {
        let name = html.as_bytes()[..at].trim_ascii_end();
        // These letters end `srcset`, `href`, `src` and `poster`.
        match &name
            .last_chunk()
            .map_or([0; 2], |end: &[u8; 2]| end.map(|it| it.to_ascii_lowercase()))
        {
            b"et" => true,
            b"ef" | b"rc" | b"er" => may_change(&html[at + 1..]),
            _ => false,
        }
    })
}

/// Gives `visit` each URL of a link or an embedded file, decoded, with its range, in order. It
/// may skip those that `may_change` rules out.
fn for_each_url(
    html: &str,
    may_change: impl Fn(&str) -> bool,
    mut visit: impl FnMut(&str, Range<usize>),
) {
    let Some(last) = last_candidate(html, may_change) else { return };
    html_tokens::read(html, Fallback::Markup, |token| {
        match token {
            Token::Attribute(attribute) => match &*attribute.name() {
                b"href" | b"src" | b"poster" => {
                    visit(attribute.value().trim(), trimmed(html, attribute.range()));
                }
                b"srcset" => {
                    let list = attribute.range();
                    for url in srcset_urls(&html[list.clone()]) {
                        let range = list.start + url.start..list.start + url.end;
                        visit(&html[range.clone()], range);
                    }
                }
                _ => {}
            },
            Token::StartTag { range, .. } if range.end > last => return Break(()),
            _ => {}
        }
        Continue(())
    });
}

/// Makes the URLs in `html`, written for the page at the encoded path `page`, work from
/// anywhere. `origin` goes in front of each, and may be empty.
pub fn rebase(html: &str, origin: &str, page: &str) -> String {
    let mut out = String::with_capacity(html.len() + 64);
    let mut copied = 0;
    let may_change = |value: &str| {
        !(value.starts_with("\"https:") || (origin.is_empty() && value.starts_with("\"/")))
    };
    for_each_url(html, may_change, |url, range| {
        if paths::is_full_address(url) {
            return;
        }
        out.extend([&html[copied..range.start], origin]);
        copied = range.start;
        match url.as_bytes().first() {
            Some(b'/') => {}
            None | Some(b'#' | b'?') => out.push_str(page),
            Some(_) => out.extend([paths::parent(page), "/"]),
        }
    });
    out + &html[copied..]
}

/// Puts `new` in place of `old` at the start of each URL in `html`.
pub fn replace_url_prefix(html: &str, old: &str, new: &str) -> String {
    let mut out = String::with_capacity(html.len());
    let mut copied = 0;
    for_each_url(
        html,
        |_| true,
        |_, range| {
            if html[range.clone()].starts_with(old) {
                out.extend([&html[copied..range.start], new]);
                copied = range.start + old.len();
            }
        },
    );
    out + &html[copied..]
}
