//! The opening of a page, for lists and feeds.

use std::borrow::Cow;
use std::ops::ControlFlow::{Break, Continue};

use crate::markdown::html_tokens::{self, Fallback, Token};

const MORE: &str = "<!--more-->";

/// What follows the first `h1` element, or everything if there is none.
pub fn after_title(html: &str) -> &str {
    let mut rest = html;
    html_tokens::read(html, Fallback::Markup, |token| {
        let Token::EndTag { name: b"h1", range } = token else { return Continue(()) };
        rest = &html[range.end..];
        Break(())
    });
    rest
}

/// Where the comment `<!--more-->` starts. In a script or an attribute it is only text.
pub fn more_marker(html: &str) -> Option<usize> {
    memchr::memmem::find(html.as_bytes(), MORE.as_bytes())?;
    let mut start = None;
    html_tokens::read(html, Fallback::Markup, |token| match token {
        Token::Comment(range) if html.get(range.clone()) == Some(MORE) => {
            start = Some(range.start);
            Break(())
        }
        _ => Continue(()),
    });
    start
}

/// What comes before `<!--more-->`, else the first whole blocks that have `words` words, and
/// whether anything is left out.
pub fn opening(html: &str, words: usize) -> (Cow<'_, str>, bool) {
    let marker = more_marker(html);
    // The names of the open elements are kept as they are written.
    let mut open: Vec<&str> = Vec::new();
    let mut seen = 0;
    let mut text_start = 0;
    let mut cut = None;
    html_tokens::read(
        &html[..marker.unwrap_or(html.len())],
        Fallback::Markup,
        #[inline(always)]
        |token| {
            let (Token::StartTag { range, .. }
            | Token::EndTag { range, .. }
            | Token::Comment(range)) = &token
            else {
                return Continue(());
            };
            let is_code = matches!(token, Token::EndTag { name: b"script" | b"style", .. });
            if seen < words && !is_code {
                seen += count_spaced(html.get(text_start..range.start).unwrap_or_default());
            }
            text_start = range.end;
            match token {
                Token::StartTag { name, range, is_self_closing: false } if !is_void(name) => {
                    open.extend(html.get(range.start + 1..range.start + 1 + name.len()));
                }
                Token::EndTag { name, range } => {
                    let is_closed = |written: &&str| written.as_bytes().eq_ignore_ascii_case(name);
                    open.truncate(open.iter().rposition(is_closed).unwrap_or(open.len()));
                    if marker.is_none() && open.is_empty() && seen >= words {
                        cut = Some(range.end);
                        return Break(());
                    }
                }
                _ => {}
            }
            Continue(())
        },
    );
    let Some(end) = marker else {
        let (kept, rest) = html.split_at(cut.unwrap_or(html.len()));
        return (kept.into(), !rest.trim().is_empty());
    };
    let mut kept = html[..end].trim_end().to_owned();
    for name in open.iter().rev() {
        kept.extend(["</", name, ">"]);
    }
    (kept.into(), true)
}

/// The runs between ASCII white space, which measure an opening but are never shown as a count.
/// Without branches, this works on whole vectors.
fn count_spaced(text: &str) -> usize {
    let bytes = text.as_bytes();
    let Some((&first, rest)) = bytes.split_first() else { return 0 };
    let mut count = usize::from(first > b' ');
    // A block's count fits in a byte, which lets one vector count more at once.
    for (before, after) in bytes.chunks(256).zip(rest.chunks(256)) {
        let starts = before.iter().zip(after).map(|(&a, &b)| u8::from((a <= b' ') & (b > b' ')));
        count += usize::from(starts.sum::<u8>());
    }
    count
}

#[rustfmt::skip]
pub fn is_void(name: &[u8]) -> bool {
    matches!(name, b"area" | b"base" | b"br" | b"col" | b"embed" | b"hr" | b"img" | b"input"
        | b"link" | b"meta" | b"source" | b"track" | b"wbr")
}
