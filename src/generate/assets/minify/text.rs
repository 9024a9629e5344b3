//! Spaces and character references in markup.

use std::borrow::Cow;
use std::ops::ControlFlow;

use crate::markdown::html_tokens::{self, Fallback, Token};

/// Where text stands, which decides the characters that need a reference.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    Html,
    HtmlAttribute,
    Xml,
    XmlAttribute,
}

const SHORTER_NAMES: [(&str, &str); 13] = [
    ("asymp", "ap"),
    ("divide", "div"),
    ("hArr", "iff"),
    ("hellip", "mldr"),
    ("image", "Im"),
    ("isin", "in"),
    ("nabla", "Del"),
    ("Omega", "ohm"),
    ("perp", "bot"),
    ("plusmn", "pm"),
    ("radic", "Sqrt"),
    ("real", "Re"),
    ("weierp", "wp"),
];

pub fn is_space(character: char) -> bool {
    character.is_ascii_whitespace()
}

/// Makes each run of white space one character, which is a line end if the run has one.
pub fn collapse(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    let mut out = String::new();
    let mut copied = 0;
    let mut at = 0;
    while at < bytes.len() {
        let length = bytes[at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        if length > 1 || (length == 1 && !matches!(bytes[at], b' ' | b'\n')) {
            let ends_line = bytes[at..at + length].iter().any(|it| matches!(it, b'\n' | b'\r'));
            out.push_str(&text[copied..at]);
            out.push(if ends_line { '\n' } else { ' ' });
            copied = at + length;
        }
        at += length + 1;
    }
    if copied == 0 { text.into() } else { (out + &text[copied..]).into() }
}

/// Writes each character reference in its shortest form.
pub fn shorten_references(text: Cow<'_, str>, context: Context) -> Cow<'_, str> {
    if !text.contains('&') {
        return text;
    }
    let mut out = String::with_capacity(text.len());
    let mut rest = &*text;
    while let Some((before, after)) = rest.split_once('&') {
        out.push_str(before);
        let length = after.bytes().take_while(|it| it.is_ascii_alphanumeric() || *it == b'#');
        let (name, following) = after.split_at(length.count());
        rest = after;
        match following.strip_prefix(';') {
            Some(following) if write_reference(&mut out, name, following, context) => {
                rest = following;
            }
            _ => out.push('&'),
        }
    }
    (out + rest).into()
}

/// Says whether it has written anything.
fn write_reference(out: &mut String, name: &str, following: &str, context: Context) -> bool {
    let is_xml = matches!(context, Context::Xml | Context::XmlAttribute);
    if !is_xml && let Some((_, shorter)) = SHORTER_NAMES.iter().find(|(long, _)| *long == name) {
        out.extend(["&", shorter, ";"]);
        return true;
    }
    let Some(character) = character_of(name, is_xml) else { return false };
    let could_start_name =
        following.starts_with(|it: char| it.is_ascii_alphanumeric() || it == '#');
    match character {
        '&' if is_xml => out.push_str("&amp;"),
        '&' if could_start_name => return false,
        '<' if context != Context::HtmlAttribute => out.push_str("&lt;"),
        '>' if is_xml => out.push_str("&gt;"),
        '"' if context == Context::XmlAttribute => out.push_str("&#34;"),
        '\0' | '\r' => return false,
        '\n' | '\t' if is_xml => out.push_str(&format!("&#{};", u32::from(character))),
        _ if character.is_ascii() => out.push(character),
        _ => {
            let decimal = format!("&#{};", u32::from(character));
            let is_shorter = decimal.len() < name.len() + 2;
            if !(is_shorter || (name.starts_with('#') && u32::from(character) < 10_000)) {
                return false;
            }
            out.push_str(&decimal);
        }
    }
    true
}

fn character_of(name: &str, is_xml: bool) -> Option<char> {
    match name.as_bytes() {
        [b'#', b'x' | b'X', ..] => char::from_u32(u32::from_str_radix(&name[2..], 16).ok()?),
        [b'#', ..] => char::from_u32(name[1..].parse().ok()?),
        b"amp" => Some('&'),
        b"lt" => Some('<'),
        b"gt" => Some('>'),
        b"quot" => Some('"'),
        b"apos" => Some('\''),
        // The commonest names are as short as their numbers, and are not worth looking up.
        b"nbsp" | b"rsquo" | b"lsquo" | b"ldquo" | b"rdquo" | b"ndash" | b"mdash" => None,
        _ if is_xml => None,
        _ => decode(&format!("&{name};")).parse().ok(),
    }
}

/// Text with its character references decoded, in which `<` starts no tag.
pub fn decode(text: &str) -> String {
    let mut decoded = Vec::new();
    html_tokens::read(&text.replace('<', "&lt;"), Fallback::Markup, |token| {
        if let Token::Text(text) = token {
            decoded.extend_from_slice(text);
        }
        ControlFlow::Continue(())
    });
    String::from_utf8_lossy(&decoded).into_owned()
}
