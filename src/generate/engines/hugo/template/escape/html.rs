//! Escaping values for HTML.

use std::fmt::Write;

use super::context::Attribute;
use super::{REFUSED, markup};

/// The attributes that change what a browser loads or sends, so that no value may name them.
const SENSITIVE_ATTRIBUTES: &str = "async challenge charset content crossorigin defer enctype \
    form formenctype formmethod formnovalidate keytype language method novalidate pattern rel \
    sandbox srcdoc type value";

/// Copies `text`, with a replacement for some of its ASCII characters.
#[inline]
fn replace(text: &str, out: &mut String, replacement: impl Fn(u8) -> Option<&'static str>) {
    let mut start = 0;
    for (index, byte) in text.bytes().enumerate() {
        if let Some(replacement) = replacement(byte) {
            out.push_str(&text[start..index]);
            out.push_str(replacement);
            start = index + 1;
        }
    }
    out.push_str(&text[start..]);
}

#[inline]
fn reference(byte: u8) -> Option<&'static str> {
    match byte {
        0 => Some("\u{fffd}"),
        b'"' => Some("&#34;"),
        b'&' => Some("&amp;"),
        b'\'' => Some("&#39;"),
        b'+' => Some("&#43;"),
        b'<' => Some("&lt;"),
        b'>' => Some("&gt;"),
        _ => None,
    }
}

/// Text or a quoted value. In what `is_html` already, the references stay.
pub fn text(text: &str, is_html: bool, out: &mut String) {
    replace(text, out, |byte| if is_html && byte == b'&' { None } else { reference(byte) });
}

/// What the function `html` gives.
pub fn html_function(text: &str, out: &mut String) {
    replace(text, out, |byte| if byte == b'+' { None } else { reference(byte) });
}

pub fn unquoted(text: &str, is_html: bool, out: &mut String) {
    for character in text.chars() {
        let code = u32::from(character);
        match character {
            '\0' => out.push_str("&#xfffd;"),
            '&' if is_html => out.push('&'),
            '\t'..='\r' | ' ' | '=' | '`' => _ = write!(out, "&#{code};"),
            '\u{fdd0}'..='\u{fdef}' | '\u{fff0}'..='\u{ffff}' => _ = write!(out, "&#x{code:x};"),
            _ => match u8::try_from(character).ok().and_then(reference) {
                Some(reference) => out.push_str(reference),
                None => out.push(character),
            },
        }
    }
}

pub fn attribute_name(text: &str, out: &mut String) {
    let name = text.to_lowercase();
    let is_harmless = !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && markup::attribute(&name) == Attribute::Plain
        && !SENSITIVE_ATTRIBUTES.split(' ').any(|it| it == name);
    out.push_str(if is_harmless { &name } else { REFUSED });
}
