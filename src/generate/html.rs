//! Reading the HTML that a page became: its text, its opening, and its addresses.

use std::borrow::Cow;

use crate::source::paths;

pub const MORE: &str = "<!--more-->";
const VOID: [&str; 13] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track",
    "wbr",
];
const INLINE: [&str; 16] = [
    "a", "abbr", "b", "code", "del", "em", "i", "ins", "kbd", "mark", "s", "small", "span",
    "strong", "sub", "sup",
];

enum Piece<'a> {
    Text(&'a str),
    /// The name, and everything between the angle brackets.
    Open(&'a str, &'a str),
    Close(&'a str),
    Comment,
}

/// Takes the next piece off the front of `rest`.
fn next_piece<'a>(rest: &mut &'a str) -> Option<Piece<'a>> {
    let html = *rest;
    let starts_tag = |byte: &u8| byte.is_ascii_alphabetic() || b"/!".contains(byte);
    if *html.as_bytes().first()? != b'<' || !html.as_bytes().get(1).is_some_and(starts_tag) {
        let end = memchr::memchr(b'<', &html.as_bytes()[1..]).map_or(html.len(), |at| at + 1);
        *rest = &html[end..];
        return Some(Piece::Text(&html[..end]));
    }
    if html.starts_with("<!--") {
        *rest = html.split_once("-->").map_or("", |(_, after)| after);
        return Some(Piece::Comment);
    }
    let mut quoted = false;
    let end = html.bytes().position(|byte| {
        quoted ^= byte == b'"';
        byte == b'>' && !quoted
    });
    let inside = &html[1..end.unwrap_or(html.len())];
    *rest = end.map_or("", |end| &html[end + 1..]);
    let name = |text: &'a str| text.split([' ', '\n', '\t', '/']).next().unwrap_or_default();
    Some(match inside.strip_prefix('/') {
        Some(closed) => Piece::Close(name(closed)),
        None => Piece::Open(name(inside), inside),
    })
}

/// Whether an element's text is for machines, or belongs to the controls around the author's text.
fn is_unread(name: &str, tag: &str) -> bool {
    match name {
        "script" | "style" | "button" | "annotation" | "svg" => true,
        "a" => tag.starts_with("a class=\"anchor"),
        "span" => tag.starts_with("span class=\"code-lang") || tag.starts_with("span class=\"ln\""),
        _ => false,
    }
}

/// Appends the text that a reader sees to `text`, and that of headings to `headings` as well.
pub fn read_text(html: &str, text: &mut String, headings: &mut String) {
    let is_heading = |name: &str| matches!(name.as_bytes(), [b'h', b'1'..=b'6']);
    let mut rest = html;
    let mut heading_start = None;
    while let Some(piece) = next_piece(&mut rest) {
        match piece {
            Piece::Text(run) => push_decoded(text, run),
            Piece::Open(name, tag) if is_unread(name, tag) => {
                let mut closings = rest.match_indices("</").map(|(at, _)| &rest[at..]);
                rest = closings.find(|closing| closing[2..].starts_with(name)).unwrap_or(rest);
            }
            Piece::Open(name, _) if is_heading(name) => heading_start = Some(text.len()),
            Piece::Open("br", _) => text.push(' '),
            Piece::Close(name) if !INLINE.contains(&name) => {
                text.push(' ');
                if is_heading(name)
                    && let Some(start) = heading_start.take()
                {
                    headings.push_str(&text[start..]);
                }
            }
            _ => {}
        }
    }
}

/// The text that a reader sees, with single spaces.
pub fn plain_text(html: &str) -> String {
    let mut text = String::with_capacity(html.len());
    read_text(html, &mut text, &mut String::new());
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn count_words(html: &str) -> usize {
    let mut text = String::with_capacity(html.len());
    read_text(html, &mut text, &mut String::new());
    text.split_whitespace().count()
}

fn push_decoded(out: &mut String, mut text: &str) {
    while let Some((before, after)) = text.split_once('&') {
        out.push_str(before);
        let end = after.bytes().take(10).position(|byte| byte == b';');
        let decoded = end.and_then(|end| Some((entity(&after[..end])?, &after[end + 1..])));
        let (character, rest) = decoded.unwrap_or(('&', after));
        out.push(character);
        text = rest;
    }
    out.push_str(text);
}

fn entity(name: &str) -> Option<char> {
    Some(match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        "nbsp" => '\u{a0}',
        "copy" => '©',
        "ndash" => '–',
        "mdash" => '—',
        "lsquo" => '‘',
        "rsquo" => '’',
        "ldquo" => '“',
        "rdquo" => '”',
        "hellip" => '…',
        _ => {
            let number = name.strip_prefix('#')?;
            let hex = number.strip_prefix(['x', 'X']).map(|hex| u32::from_str_radix(hex, 16));
            char::from_u32(hex.unwrap_or_else(|| number.parse()).ok()?)?
        }
    })
}

/// What comes before `<!--more-->`, else the first whole blocks that have `words` words, and
/// whether anything is left out.
pub fn opening(html: &str, words: usize) -> (Cow<'_, str>, bool) {
    let marked = memchr::memmem::find(html.as_bytes(), MORE.as_bytes());
    let mut rest = &html[..marked.unwrap_or(html.len())];
    let mut open = Vec::new();
    let mut seen = 0;
    while let Some(piece) = next_piece(&mut rest) {
        match piece {
            Piece::Text(text) => seen += count_spaced(text),
            Piece::Open(name, tag) if !VOID.contains(&name) && !tag.ends_with('/') => {
                open.push(name)
            }
            Piece::Close(name) => {
                open.truncate(open.iter().rposition(|n| *n == name).unwrap_or(open.len()));
                if marked.is_none() && open.is_empty() && seen >= words {
                    return (html[..html.len() - rest.len()].into(), !rest.trim().is_empty());
                }
            }
            _ => {}
        }
    }
    let Some(end) = marked else { return (html.into(), false) };
    let closings = open.iter().rev().flat_map(|name| ["</", name, ">"]);
    (std::iter::once(html[..end].trim_end()).chain(closings).collect::<String>().into(), true)
}

/// The runs between ASCII white space. Without branches, this works on whole vectors.
fn count_spaced(text: &str) -> usize {
    let bytes = text.as_bytes();
    let starts = bytes
        .iter()
        .zip(bytes.iter().skip(1))
        .map(|(&a, &b)| usize::from((a <= b' ') & (b > b' ')));
    starts.sum::<usize>() + usize::from(bytes.first().is_some_and(|&first| first > b' '))
}

/// Makes the addresses in `html`, written for the page at the encoded path `page`, work from
/// anywhere. `origin` goes in front of each, and may be empty.
pub fn rebase(html: &str, origin: &str, page: &str) -> String {
    let mut out = String::with_capacity(html.len() + 64);
    let mut copied = 0;
    for quote in memchr::memchr_iter(b'"', html.as_bytes()) {
        let (before, value) = html.split_at(quote + 1);
        if ![" href=\"", " src=\""].iter().any(|name| before.ends_with(name)) {
            continue;
        }
        let address = value.split('"').next().unwrap_or_default();
        if paths::is_full_address(address) {
            continue;
        }
        // Text may look like an attribute, but only a tag has an open angle bracket before it.
        if before.bytes().rev().find(|byte| b"<>".contains(byte)) != Some(b'<') {
            continue;
        }
        out.extend([&html[copied..before.len()], origin]);
        match address.as_bytes().first() {
            Some(b'/') => {}
            None | Some(b'#' | b'?') => out.push_str(page),
            Some(_) => out.extend([paths::parent(page), "/"]),
        }
        copied = before.len();
    }
    out + &html[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_leaves_out_controls_and_decodes_entities() {
        let html = "<h2 id=\"a>b\">Ti<em>des</em><a class=\"anchor mono\"><span>#</span></a></h2>\
            <p>1 < 2 &amp; &#x6F6E; &nope; é<script>a<b</script></p><!-- <p>no</p> --><td>x</td><";
        assert_eq!(plain_text(html), "Tides 1 < 2 & 潮 &nope; é x <");
    }

    #[test]
    fn an_opening_is_whole_blocks() {
        let html = "<ul><li>a b</li><li>c<br></li></ul>\n<p>d</p>\n";
        assert_eq!(opening(html, 2), ("<ul><li>a b</li><li>c<br></li></ul>".into(), true));
        assert!(!opening(html, 4).1);
        assert_eq!(opening("<p>a <b>b<!--more--></b></p>", 1).0, "<p>a <b>b</b></p>");
    }

    #[test]
    fn rebasing_changes_only_local_addresses_in_tags() {
        let html = r##"<a href="#x"><img src="a.png"><a href="/b/"><a href="tel:1"> href="c""##;
        let rebased =
            r##"<a href="O/p/#x"><img src="O/p/a.png"><a href="O/b/"><a href="tel:1"> href="c""##;
        assert_eq!(rebase(html, "O", "/p/"), rebased);
    }
}
