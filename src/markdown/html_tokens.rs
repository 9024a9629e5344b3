//! HTML as a stream of tokens with their ranges, for all code that reads HTML.
//!
//! html5gum does the tokenizing. Its own emitters copy every attribute and check every character
//! for parse errors, which a build cannot afford on each page, so this one only notes positions.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Emitter, Span, State, Tokenizer};

/// Names of tags are in lower case.
pub enum Token<'a> {
    /// A piece of text, with entities decoded. It may end in the middle of a character.
    Text(&'a [u8]),
    /// An attribute that has a value. It comes before the start tag that holds it.
    Attribute(Attribute<'a>),
    StartTag {
        name: &'a [u8],
        range: Range<usize>,
        is_self_closing: bool,
    },
    EndTag {
        name: &'a [u8],
        range: Range<usize>,
    },
    Comment(Range<usize>),
}

pub struct Attribute<'a> {
    pub tag: &'a [u8],
    html: &'a str,
    name: Range<usize>,
    value_start: usize,
}

impl<'a> Attribute<'a> {
    /// The name, in lower case.
    pub fn name(&self) -> Cow<'a, [u8]> {
        let name = &self.html.as_bytes()[self.name.clone()];
        if name.iter().any(u8::is_ascii_uppercase) {
            return name.to_ascii_lowercase().into();
        }
        name.into()
    }

    /// Where the value is written, inside any quotes.
    pub fn range(&self) -> Range<usize> {
        let rest = &self.html.as_bytes()[self.value_start..];
        let length = match self.html.as_bytes()[self.value_start - 1] {
            quote @ (b'"' | b'\'') => memchr::memchr(quote, rest),
            _ => rest.iter().position(|&byte| byte.is_ascii_whitespace() || byte == b'>'),
        };
        self.value_start..self.value_start + length.unwrap_or(rest.len())
    }

    /// The value, with entities decoded.
    pub fn value(&self) -> Cow<'a, str> {
        let range = self.range();
        let written = &self.html[range.clone()];
        if memchr::memchr3(b'&', b'\r', 0, written.as_bytes()).is_none() {
            return written.into();
        }
        // Few values need decoding, so html5gum reads those again, with their closing quote.
        let through_quote = self.html.get(self.name.start..=range.end).unwrap_or_default();
        let tag = format!("<a {through_quote}>");
        let emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: Span<()>| match event {
            CallbackEvent::AttributeValue { value } => {
                Some(String::from_utf8_lossy(value).into_owned())
            }
            _ => None,
        });
        Tokenizer::new_with_emitter(&tag, emitter).flatten().next().unwrap_or_default().into()
    }
}

/// How to read what fallback elements such as `noscript` and `iframe` hold.
#[derive(Clone, Copy)]
pub enum Fallback {
    /// The content is markup, as it is for a feed reader.
    Markup,
    /// The content is text, as it is for a browser with scripts.
    Text,
}

/// Gives each token of `html` to `visit`, until that breaks.
pub fn read(html: &str, fallback: Fallback, visit: impl FnMut(Token<'_>) -> ControlFlow<()>) {
    let emitter = TokenEmitter {
        html,
        fallback,
        visit,
        is_done: false,
        position: 0,
        tag_start: 0,
        tag: Vec::with_capacity(16),
        is_end_tag: false,
        is_self_closing: false,
        raw_text_tag: Vec::new(),
        attribute_name: 0..0,
        value_start: None,
    };
    // The emitter's only token says that `visit` has had enough.
    Tokenizer::new_with_emitter(html, emitter).next();
}

struct TokenEmitter<'a, F> {
    html: &'a str,
    fallback: Fallback,
    visit: F,
    is_done: bool,
    position: usize,
    tag_start: usize,
    tag: Vec<u8>,
    is_end_tag: bool,
    is_self_closing: bool,
    /// The element, such as `script`, whose end tag is the only markup for now.
    raw_text_tag: Vec<u8>,
    attribute_name: Range<usize>,
    value_start: Option<usize>,
}

impl<F: FnMut(Token<'_>) -> ControlFlow<()>> TokenEmitter<'_, F> {
    fn begin_tag(&mut self, is_end_tag: bool) {
        self.tag.clear();
        self.is_end_tag = is_end_tag;
        self.is_self_closing = false;
    }

    fn finish_attribute(&mut self) {
        let Some(value_start) = self.value_start.take() else { return };
        if !self.is_end_tag && !self.is_done {
            let name = self.attribute_name.clone();
            let attribute = Attribute { tag: &self.tag, html: self.html, name, value_start };
            self.is_done = (self.visit)(Token::Attribute(attribute)).is_break();
        }
    }

    /// The tokenizer's state for the content of the current element, if that is not markup.
    fn content_state(&self) -> Option<State> {
        // Prose may name `<title>` or `<textarea>` without closing it, so those hold markup here.
        let is_raw = matches!(&*self.tag, b"script" | b"style");
        match self.fallback {
            // Inside `svg`, these elements can close themselves.
            Fallback::Markup if !is_raw || self.is_self_closing => None,
            _ => html5gum::naive_next_state(&self.tag),
        }
    }
}

impl<F: FnMut(Token<'_>) -> ControlFlow<()>> Emitter for TokenEmitter<'_, F> {
    type Token = ();

    fn pop_token(&mut self) -> Option<()> {
        self.is_done.then_some(())
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn move_position(&mut self, offset: isize) {
        self.position = self.position.wrapping_add_signed(offset);
    }

    fn emit_string(&mut self, text: &[u8]) {
        self.is_done = self.is_done || (self.visit)(Token::Text(text)).is_break();
    }

    fn start_open_tag(&mut self) {
        self.tag_start = self.position - 1;
    }

    fn init_start_tag(&mut self) {
        self.begin_tag(false);
    }

    fn init_end_tag(&mut self) {
        self.begin_tag(true);
    }

    fn push_tag_name(&mut self, part: &[u8]) {
        // Names are so short that this is quicker than a call to copy them.
        for &byte in part {
            self.tag.push(byte);
        }
    }

    fn set_self_closing(&mut self) {
        self.is_self_closing = true;
    }

    fn init_attribute(&mut self) {
        self.finish_attribute();
        self.attribute_name = self.position - 1..self.position;
    }

    fn push_attribute_name(&mut self, _: &[u8]) {
        self.attribute_name.end = self.position;
    }

    fn init_attribute_value(&mut self) {
        self.value_start = Some(self.position);
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.finish_attribute();
        let name = &self.tag;
        let range = self.tag_start..self.position;
        if self.is_end_tag {
            self.is_done = self.is_done || (self.visit)(Token::EndTag { name, range }).is_break();
            return None;
        }
        let token = Token::StartTag { name, range, is_self_closing: self.is_self_closing };
        self.is_done = self.is_done || (self.visit)(token).is_break();
        let state = self.content_state()?;
        self.raw_text_tag.clone_from(&self.tag);
        Some(state)
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        self.is_end_tag && self.tag == self.raw_text_tag
    }

    fn emit_current_comment(&mut self) {
        let token = Token::Comment(self.tag_start..self.position);
        self.is_done = self.is_done || (self.visit)(token).is_break();
    }

    // No reader needs the rest.
    fn set_last_start_tag(&mut self, _: Option<&[u8]>) {}
    fn emit_eof(&mut self) {}
    fn emit_error(&mut self, _: html5gum::Error) {}
    fn push_attribute_value(&mut self, _: &[u8]) {}
    fn init_comment(&mut self) {}
    fn push_comment(&mut self, _: &[u8]) {}
    fn init_doctype(&mut self) {}
    fn push_doctype_name(&mut self, _: &[u8]) {}
    fn set_force_quirks(&mut self) {}
    fn set_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn set_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn emit_current_doctype(&mut self) {}
}

/// The URLs in a `srcset`. A URL may hold commas; a comma after one ends it.
pub fn srcset_urls(list: &str) -> impl Iterator<Item = Range<usize>> {
    let mut rest = list;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        let start = list.len() - rest.len();
        let url = rest.split_whitespace().next()?.trim_end_matches(',');
        rest = rest[url.len()..].split_once(',').map_or("", |(_, after)| after);
        Some(start..start + url.len())
    })
}

/// `range` without the white space at its ends.
pub fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let written = &text[range.clone()];
    let start = range.end - written.trim_start().len();
    start..start + written.trim().len()
}
