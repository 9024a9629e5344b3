//! Styles: following their text, and escaping the values in them.

use std::fmt::Write;

use super::super::{Result, TemplateError};
use super::context::{Comment, Context, State};
use super::markup::is_space;
use super::{REFUSED, url};

pub fn code(context: &mut Context, text: &str) -> usize {
    let bytes = text.as_bytes();
    for index in 0..bytes.len() {
        let (state, length) = match bytes[index..] {
            [b'/', b'/', ..] => (State::Comment(Comment::CssLine), 2),
            [b'/', b'*', ..] => (State::Comment(Comment::CssBlock), 2),
            [mark @ (b'"' | b'\''), ..] => (State::CssString(mark), 1),
            [b'(', ..] if ends_with_url(&text[..index]) => {
                let rest = text[index + 1..].trim_start_matches(is_space);
                let mark = rest.bytes().next().take_if(|it| matches!(it, b'"' | b'\''));
                (State::CssUrl(mark), text.len() - index - rest.len() + usize::from(mark.is_some()))
            }
            _ => continue,
        };
        context.state = state;
        return index + length;
    }
    text.len()
}

fn ends_with_url(text: &str) -> bool {
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || "-_".contains(it) || !it.is_ascii();
    let word = text.trim_end_matches(is_space).rsplit(|it| !is_in_name(it)).next();
    word.is_some_and(|word| word.eq_ignore_ascii_case("url"))
}

/// Reads on in a string or a `url()`.
pub fn literal(context: &mut Context, text: &str) -> Result<usize> {
    let mut characters = text.char_indices();
    while let Some((index, character)) = characters.next() {
        let is_end = match context.state {
            State::CssString(mark) | State::CssUrl(Some(mark)) => character == char::from(mark),
            _ => character == ')' || is_space(character),
        };
        if is_end {
            context.state = State::Css;
            return Ok(index + 1);
        }
        if character == '\\' && characters.next().is_none() {
            return Err(TemplateError::new("a string in this style ends with a `\\`"));
        }
    }
    url::advance(context, &unescape(text));
    Ok(text.len())
}

fn unescape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        out.push_str(plain);
        let digits = escape.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        if let Ok(code) = u32::from_str_radix(&escape[..digits], 16) {
            out.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
            rest = escape[digits..].strip_prefix(is_space).unwrap_or(&escape[digits..]);
        } else {
            let mut characters = escape.chars();
            out.extend(characters.next());
            rest = characters.as_str();
        }
    }
    out + rest
}

/// Passes a plain keyword, length or colour, and refuses what could be more.
pub fn value(text: &str, out: &mut String) {
    let text = unescape(text);
    let letters = text.chars().filter(|it| it.is_ascii_alphanumeric() || *it == '_');
    let letters = letters.collect::<String>().to_ascii_lowercase();
    let is_refused = text.contains(|it| "\0\"'()/;@[\\]`{}<>".contains(it))
        || text.contains("--")
        || letters.contains("expression")
        || letters.contains("mozbinding");
    out.push_str(if is_refused { REFUSED } else { &text });
}

pub fn string(text: &str, out: &mut String) {
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '\\' {
            out.push_str("\\\\");
        } else if "\0\t\n\u{c}\r\"&'()+/:;<>{}".contains(character) {
            _ = write!(out, "\\{:x}", u32::from(character));
            if characters.peek().is_none_or(|next| next.is_ascii_hexdigit() || is_space(*next)) {
                out.push(' ');
            }
        } else {
            out.push(character);
        }
    }
}
