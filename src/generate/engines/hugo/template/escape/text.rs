//! A template's own text: it loses its comments, and a `<` that starts no tag is escaped.

use std::borrow::Cow;

use super::super::{Result, TemplateError};
use super::context::{Attribute, Comment, Context, Delimiter, Element, State};
use super::js;
use super::markup::{self, starts_with_any_case};

/// The references that can change the context inside an attribute's value.
const REFERENCES: [(&str, &str); 10] = [
    ("&quot;", "\""),
    ("&#34;", "\""),
    ("&#x22;", "\""),
    ("&apos;", "'"),
    ("&#39;", "'"),
    ("&#x27;", "'"),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&#38;", "&"),
    ("&amp;", "&"),
];

/// Gives the text as it is printed, and moves the context past it.
pub fn rewrite(context: &mut Context, text: &str) -> Result<String> {
    let mut out = String::with_capacity(text.len());
    let mut scanner = Scanner { text, offset: 0, end_tag: None };
    while scanner.offset < text.len() {
        let before = context.state;
        let is_in_value = context.delimiter.is_some();
        let piece = scanner.next(context)?;
        let has_changed = context.state != before;
        match (before, context.state) {
            _ if is_in_value => out.push_str(piece),
            (State::Text | State::Rcdata, after) => {
                let end = if has_changed { piece.rfind('<') } else { None };
                let (words, tag) = piece.split_at(end.unwrap_or(piece.len()));
                push_words(words, &mut out);
                if !matches!(after, State::Comment(_)) {
                    out.push_str(tag);
                }
            }
            (State::Comment(Comment::JsBlock), _) if piece.contains(js::LINE_ENDS) => {
                out.push('\n')
            }
            (State::Comment(Comment::JsBlock | Comment::CssBlock), _) => out.push(' '),
            (State::Comment(_), _) => {}
            (_, State::Comment(_)) => {
                let marks = ["<!--", "-->", "//", "/*", "#!"];
                out.push_str(marks.iter().find_map(|it| piece.strip_suffix(it)).unwrap_or(piece));
            }
            _ if before.is_script_literal() => push_literal(piece, &mut out),
            _ => out.push_str(piece),
        }
    }
    Ok(out)
}

fn push_words(words: &str, out: &mut String) {
    for (index, part) in words.split('<').enumerate() {
        if index > 0 {
            out.push_str(if starts_with_any_case(part, "!doctype") { "<" } else { "&lt;" });
        }
        out.push_str(part);
    }
}

/// Keeps a browser from taking what a script's string holds for the end of the script.
fn push_literal(literal: &str, out: &mut String) {
    for (index, part) in literal.split('<').enumerate() {
        if index > 0 {
            let is_tag =
                ["script", "/script", "!--"].iter().any(|it| starts_with_any_case(part, it));
            out.push_str(if is_tag { "\\x3C" } else { "<" });
        }
        out.push_str(part);
    }
}

struct Scanner<'a> {
    text: &'a str,
    offset: usize,
    /// Where an element's end tag was last found, so that a long script is searched once.
    end_tag: Option<(Element, usize)>,
}

impl<'a> Scanner<'a> {
    /// The text up to the next change of the context.
    fn next(&mut self, context: &mut Context) -> Result<&'a str> {
        let rest = &self.text[self.offset..];
        let length = match context.delimiter {
            Some(delimiter) => attribute_value(context, delimiter, rest)?,
            None => match self.content_length(context) {
                0 => {
                    *context = Context::default();
                    0
                }
                length => markup::advance(context, &rest[..length])?,
            },
        };
        self.offset += length;
        Ok(&rest[..length])
    }

    /// How much text there is before the end tag of a script, a style or the like.
    fn content_length(&mut self, context: &Context) -> usize {
        let rest = &self.text[self.offset..];
        let hides_tags =
            context.state.is_script_literal() || matches!(context.state, State::Comment(_));
        if context.element == Element::Other || (context.element == Element::Script && hides_tags) {
            return rest.len();
        }
        if let Some((element, end)) = self.end_tag
            && element == context.element
            && end >= self.offset
        {
            return end - self.offset;
        }
        let length = markup::end_tag(context.element, rest).unwrap_or(rest.len());
        self.end_tag = Some((context.element, self.offset + length));
        length
    }
}

fn attribute_value(context: &mut Context, delimiter: Delimiter, text: &str) -> Result<usize> {
    let end = markup::value_end(delimiter, text);
    let value = &text[..end.map_or(text.len(), |it| it.0)];
    if delimiter == Delimiter::Space && value.contains(['"', '\'', '<', '=', '`']) {
        return Err(TemplateError::new(format!("the attribute's value `{value}` needs quotes")));
    }
    let Some((_, length)) = end else {
        let decoded =
            REFERENCES.iter().fold(value.to_owned(), |it, (from, to)| it.replace(from, to));
        let mut rest = &*decoded;
        while !rest.is_empty() {
            rest = &rest[markup::advance(context, rest)?..];
        }
        return Ok(text.len());
    };
    let holds_data = context.attribute == Attribute::ScriptType && !js::is_script_type(value);
    *context = Context::of(State::Tag, if holds_data { Element::Other } else { context.element });
    Ok(length)
}

/// The text of some HTML, without its tags, comments, scripts and styles. References stay.
pub fn strip_tags(html: &str) -> Cow<'_, str> {
    if !html.contains('<') {
        return html.into();
    }
    let mut out = String::with_capacity(html.len());
    let mut context = Context::default();
    let mut rest = html;
    let mut is_all_text = true;
    while !rest.is_empty() {
        is_all_text &= context.state == State::Text;
        let Some(length) = strip_next(&mut context, rest, &mut out) else { break };
        rest = &rest[length..];
    }
    if is_all_text { html.into() } else { out.into() }
}

/// Gives `None` where the HTML is so broken that the rest is left out.
fn strip_next(context: &mut Context, html: &str, out: &mut String) -> Option<usize> {
    if let Some(delimiter) = context.delimiter {
        *context = Context::of(State::Tag, context.element);
        return markup::value_end(delimiter, html).map(|it| it.1);
    }
    let before = context.state;
    if matches!(before, State::Rcdata | State::Js | State::Css) {
        let length = markup::end_tag(context.element, html).unwrap_or(html.len());
        if before == State::Rcdata {
            out.push_str(&html[..length]);
        }
        *context = Context::default();
        return Some(length);
    }
    let length = markup::advance(context, html).ok()?;
    if before == State::Text {
        let tag = if context.state == before { None } else { html[..length].rfind('<') };
        out.push_str(&html[..tag.unwrap_or(length)]);
    }
    Some(length)
}
