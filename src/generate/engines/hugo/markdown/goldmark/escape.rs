//! Resolving Markdown's escapes and entities, and escaping for HTML.

use std::borrow::Cow;
use std::fmt::Write;

use pulldown_cmark::{Event, Parser};

/// Escapes as Goldmark does.
pub fn html(out: &mut String, text: &str) {
    replace(out, text, |byte| match byte {
        b'"' => Some("&quot;"),
        0 => Some("\u{fffd}"),
        _ => markup(byte),
    });
}

/// Escapes as Go's library does.
pub fn go_html(out: &mut String, text: &str) {
    replace(out, text, |byte| match byte {
        b'"' => Some("&#34;"),
        b'\'' => Some("&#39;"),
        _ => markup(byte),
    });
}

fn markup(byte: u8) -> Option<&'static str> {
    match byte {
        b'&' => Some("&amp;"),
        b'<' => Some("&lt;"),
        b'>' => Some("&gt;"),
        _ => None,
    }
}

fn replace(out: &mut String, text: &str, replacement: impl Fn(u8) -> Option<&'static str>) {
    let mut done = 0;
    for (at, byte) in text.bytes().enumerate() {
        if let Some(replacement) = replacement(byte) {
            out.push_str(&text[done..at]);
            out.push_str(replacement);
            done = at + 1;
        }
    }
    out.push_str(&text[done..]);
}

/// Resolves backslashes and entities.
pub fn resolve(text: &str) -> Cow<'_, str> {
    substitute(text, |rest| match rest.as_bytes() {
        [b'\\', next, ..] if next.is_ascii_punctuation() => Some((rest[1..2].to_owned(), 2)),
        _ => named_entity(rest).or_else(|| numeric_entity(rest)),
    })
}

pub fn resolve_named_entities(text: &str) -> Cow<'_, str> {
    substitute(text, named_entity)
}

/// `read` gives what stands for the start of a text, and the length of that start.
fn substitute(text: &str, read: impl Fn(&str) -> Option<(String, usize)>) -> Cow<'_, str> {
    let mut out = String::new();
    let mut done = 0;
    for at in memchr::memchr2_iter(b'\\', b'&', text.as_bytes()) {
        if at >= done
            && let Some((resolved, length)) = read(&text[at..])
        {
            out.extend([&text[done..at], &resolved]);
            done = at + length;
        }
    }
    if done == 0 { text.into() } else { (out + &text[done..]).into() }
}

fn named_entity(text: &str) -> Option<(String, usize)> {
    let length = text.strip_prefix('&')?.find(|c: char| !c.is_ascii_alphanumeric())? + 2;
    let entity = text.get(..length).filter(|entity| entity.ends_with(';'))?;
    // The parser has the table of names.
    Parser::new(entity).find_map(|event| match event {
        Event::Text(resolved) if !entity.starts_with(&*resolved) || entity == "&amp;" => {
            Some((resolved.to_string(), length))
        }
        _ => None,
    })
}

fn numeric_entity(text: &str) -> Option<(String, usize)> {
    let rest = text.strip_prefix("&#")?;
    let (rest, radix, most) = rest.strip_prefix(['x', 'X']).map_or((rest, 10, 7), |it| (it, 16, 6));
    let digits = rest.find(|c: char| !c.is_digit(radix))?;
    if digits > most || !rest[digits..].starts_with(';') {
        return None;
    }
    let code = u32::from_str_radix(&rest[..digits], radix).ok()?;
    let character = char::from_u32(code).filter(|&c| c != '\0').unwrap_or('\u{fffd}');
    Some((character.to_string(), text.len() - rest.len() + digits + 1))
}

/// Writes an address as the value of an attribute.
pub fn url(out: &mut String, address: &str) {
    let bytes = address.as_bytes();
    for (at, &byte) in bytes.iter().enumerate() {
        let is_encoded =
            || bytes.get(at + 1..at + 3).is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit));
        match byte {
            b'&' => out.push_str("&amp;"),
            b'%' if is_encoded() => out.push('%'),
            _ if byte.is_ascii_alphanumeric() || b"!#$'()*+,-./:;=?@_~".contains(&byte) => {
                out.push(char::from(byte));
            }
            _ => drop(write!(out, "%{byte:02X}")),
        }
    }
}

/// Whether following the address could run code or read the reader's files.
pub fn is_dangerous(address: &str) -> bool {
    let starts = |prefix: &str| {
        address.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    };
    let pictures = ["data:image/png;", "data:image/gif;", "data:image/jpeg;", "data:image/webp;"];
    ["javascript:", "vbscript:", "file:", "data:"].into_iter().any(starts)
        && !pictures.into_iter().any(starts)
}
