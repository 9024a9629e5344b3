//! URLs: which part a value stands in, and its escaping there.

use super::REFUSED;
use super::context::{Context, UrlPart};
use super::markup::is_space;

/// Moves the context past some text of a URL.
pub fn advance(context: &mut Context, text: &str) {
    if text.contains(['?', '#']) {
        context.url_part = UrlPart::Query;
    } else if context.url_part == UrlPart::Start && !text.chars().all(is_space) {
        context.url_part = UrlPart::Path;
    }
}

pub fn has_safe_scheme(url: &str) -> bool {
    match url.bytes().position(|byte| matches!(byte, b':' | b'/')) {
        Some(end) if url.as_bytes()[end] == b':' => {
            ["http", "https", "mailto"].iter().any(|it| it.eq_ignore_ascii_case(&url[..end]))
        }
        _ => true,
    }
}

#[inline]
fn is_unreserved(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b'~')
}

#[inline]
fn push_byte(byte: u8, is_kept: bool, digits: &[u8; 16], out: &mut String) {
    if is_kept {
        out.push(char::from(byte));
    } else {
        let escape = [b'%', digits[usize::from(byte >> 4)], digits[usize::from(byte & 15)]];
        out.extend(escape.map(char::from));
    }
}

const LOWER: &[u8; 16] = b"0123456789abcdef";

/// Escapes only what no URL may hold.
pub fn normalise(url: &str, out: &mut String) {
    let bytes = url.as_bytes();
    for (index, &byte) in bytes.iter().enumerate() {
        let is_kept = match byte {
            b'!' | b'#' | b'$' | b'&' | b'*' | b'+' | b',' | b'/' => true,
            b':' | b';' | b'=' | b'?' | b'@' | b'[' | b']' => true,
            b'%' => bytes
                .get(index + 1..index + 3)
                .is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit)),
            _ => is_unreserved(byte),
        };
        push_byte(byte, is_kept, LOWER, out);
    }
}

/// Escapes a value in a query or a fragment.
pub fn component(text: &str, out: &mut String) {
    for byte in text.bytes() {
        push_byte(byte, is_unreserved(byte), LOWER, out);
    }
}

/// What the function `urlquery` gives.
pub fn query_function(text: &str, out: &mut String) {
    for byte in text.bytes() {
        if byte == b' ' {
            out.push('+');
        } else {
            push_byte(byte, is_unreserved(byte), b"0123456789ABCDEF", out);
        }
    }
}

/// A `srcset`, or one URL in it if the value `is_url`.
pub fn srcset(text: &str, is_url: bool, out: &mut String) {
    for (index, candidate) in text.split(',').enumerate() {
        if index > 0 {
            out.push_str(if is_url { "%2c" } else { "," });
        }
        let trimmed = candidate.trim_start_matches(is_space);
        let (url, size) = trimmed.split_at(trimmed.find(is_space).unwrap_or(trimmed.len()));
        if is_url {
            normalise(candidate, out);
        } else if has_safe_scheme(url)
            && size.chars().all(|it| is_space(it) || it.is_ascii_alphanumeric())
        {
            out.push_str(&candidate[..candidate.len() - trimmed.len()]);
            normalise(url, out);
            out.push_str(size);
        } else {
            out.push('#');
            out.push_str(REFUSED);
        }
    }
}
