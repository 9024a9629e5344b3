//! Following a template's text through HTML.
//!
//! Each function reads up to the next change of the context, and gives the number of bytes read.

use memchr::memmem;

use super::super::{Result, TemplateError};
use super::context::{Attribute, Comment, Context, Delimiter, Element, State};
use super::{css, js, url};

const SPECIAL_ELEMENTS: [(&str, Element); 5] = [
    ("script", Element::Script),
    ("style", Element::Style),
    ("textarea", Element::Textarea),
    ("title", Element::Title),
    ("meta", Element::Meta),
];

const URL_ATTRIBUTES: &str = "action archive background cite classid codebase data formaction \
    href icon longdesc manifest poster profile usemap xmlns";

pub fn is_space(character: char) -> bool {
    character.is_ascii_whitespace()
}

fn spaces(text: &str) -> usize {
    text.len() - text.trim_start_matches(is_space).len()
}

pub fn starts_with_any_case(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

pub fn advance(context: &mut Context, text: &str) -> Result<usize> {
    Ok(match context.state {
        State::Text => between_tags(context, text),
        State::Tag => tag(context, text)?,
        State::Name => {
            let length = name_length(text)?;
            if length < text.len() {
                context.state = State::AfterName;
            }
            length
        }
        State::AfterName | State::BeforeValue => around_equals(context, text),
        State::MetaContent | State::RefreshUrl => meta_content(context, text),
        State::Url | State::Srcset => {
            url::advance(context, text);
            text.len()
        }
        State::Js => js::code(context, text)?,
        State::JsString(_) | State::JsTemplate | State::JsRegexp => js::literal(context, text)?,
        State::Css => css::code(context, text),
        State::CssString(_) | State::CssUrl(_) => css::literal(context, text)?,
        State::Comment(kind) => comment(context, kind, text),
        State::Verbatim | State::Rcdata | State::Value | State::Unreachable => text.len(),
    })
}

fn between_tags(context: &mut Context, text: &str) -> usize {
    for (index, _) in text.match_indices('<') {
        let rest = &text[index + 1..];
        if rest.starts_with("!--") {
            context.state = State::Comment(Comment::Html);
            return index + 4;
        }
        let is_end = rest.starts_with('/');
        let name = tag_name(&rest[usize::from(is_end)..]);
        if !name.is_empty() {
            let special = SPECIAL_ELEMENTS.iter().find(|it| it.0.eq_ignore_ascii_case(name));
            let element = if is_end { None } else { special.map(|it| it.1) };
            *context = Context::of(State::Tag, element.unwrap_or_default());
            return index + 1 + usize::from(is_end) + name.len();
        }
    }
    text.len()
}

fn tag_name(text: &str) -> &str {
    if !text.starts_with(|it: char| it.is_ascii_alphabetic()) {
        return "";
    }
    let mut length = 1;
    loop {
        length += match &text.as_bytes()[length..] {
            [next, ..] if next.is_ascii_alphanumeric() => 1,
            [b':' | b'-', next, ..] if next.is_ascii_alphanumeric() => 2,
            _ => return &text[..length],
        };
    }
}

fn tag(context: &mut Context, text: &str) -> Result<usize> {
    let start = spaces(text);
    let rest = &text[start..];
    if rest.is_empty() {
        return Ok(start);
    }
    if rest.starts_with('>') {
        *context = match context.element {
            Element::Other | Element::Meta => Context::default(),
            Element::Script => Context::of(State::Js, context.element),
            Element::Style => Context::of(State::Css, context.element),
            Element::Textarea | Element::Title => Context::of(State::Rcdata, context.element),
        };
        return Ok(start + 1);
    }
    let length = name_length(rest)?;
    if length == 0 {
        return Err(TemplateError::new("a tag in this text has an `=` with no name before it"));
    }
    context.attribute = match (context.element, &*rest[..length].to_ascii_lowercase()) {
        (Element::Script, "type") => Attribute::ScriptType,
        (Element::Meta, "content") => Attribute::MetaContent,
        (_, name) => attribute(name),
    };
    context.state = if length == rest.len() { State::Name } else { State::AfterName };
    Ok(start + length)
}

fn name_length(text: &str) -> Result<usize> {
    let end = text.find(|it| is_space(it) || "=>'\"<".contains(it)).unwrap_or(text.len());
    match text[end..].chars().next() {
        Some(mark @ ('\'' | '"' | '<')) => {
            Err(TemplateError::new(format!("the name of an attribute in this text has a `{mark}`")))
        }
        _ => Ok(end),
    }
}

/// What the attribute of this name, in lower case, holds.
pub fn attribute(name: &str) -> Attribute {
    let name = match (name.strip_prefix("data-"), name.split_once(':')) {
        (None, Some(("xmlns", _))) => return Attribute::Url,
        (Some(name), _) | (None, Some((_, name))) => name,
        (None, None) => name,
    };
    match name {
        "style" => Attribute::Style,
        "srcset" => Attribute::Srcset,
        "srcdoc" | "srclang" => Attribute::Plain,
        _ if name.starts_with("on") => Attribute::Script,
        _ if ["src", "uri", "url"].iter().any(|part| name.contains(part)) => Attribute::Url,
        _ if URL_ATTRIBUTES.split(' ').any(|it| it == name) => Attribute::Url,
        _ => Attribute::Plain,
    }
}

fn around_equals(context: &mut Context, text: &str) -> usize {
    let start = spaces(text);
    let Some(&next) = text.as_bytes().get(start) else { return start };
    if context.state == State::AfterName {
        context.state = if next == b'=' { State::BeforeValue } else { State::Tag };
        return start + usize::from(next == b'=');
    }
    let is_quoted = matches!(next, b'"' | b'\'');
    context.state = context.attribute.value_state();
    context.delimiter = Some(if is_quoted { Delimiter::Quote(next) } else { Delimiter::Space });
    start + usize::from(is_quoted)
}

fn meta_content(context: &mut Context, text: &str) -> usize {
    if context.state == State::RefreshUrl {
        let Some(end) = text.find(';') else { return text.len() };
        context.state = State::MetaContent;
        return end + 1;
    }
    for (index, _) in text.match_indices('=') {
        let before = text[..index].trim_end_matches(is_space).as_bytes();
        if before.last_chunk::<3>().is_some_and(|word| word.eq_ignore_ascii_case(b"url")) {
            context.state = State::RefreshUrl;
            return index + 1;
        }
    }
    text.len()
}

fn comment(context: &mut Context, kind: Comment, text: &str) -> usize {
    let after = |mark: &str| text.find(mark).map(|index| index + mark.len());
    let (end, state) = match kind {
        Comment::Html => (after("-->"), State::Text),
        Comment::JsBlock => (after("*/"), State::Js),
        Comment::JsLine => (text.find(js::LINE_ENDS), State::Js),
        Comment::CssBlock => (after("*/"), State::Css),
        Comment::CssLine => (text.find(['\n', '\r', '\u{c}']), State::Css),
    };
    let Some(end) = end else { return text.len() };
    context.state = state;
    end
}

/// Where the end tag is of an element whose content is not HTML.
pub fn end_tag(element: Element, text: &str) -> Option<usize> {
    let (name, _) = SPECIAL_ELEMENTS.iter().find(|it| it.1 == element && it.1 != Element::Meta)?;
    memmem::find_iter(text.as_bytes(), "</").find(|index| {
        let rest = &text[index + 2..];
        starts_with_any_case(rest, name)
            && rest[name.len()..].starts_with(['>', '/', ' ', '\t', '\n', '\u{c}'])
    })
}

/// Where an attribute's value ends, and where the tag goes on after it.
pub fn value_end(delimiter: Delimiter, text: &str) -> Option<(usize, usize)> {
    match delimiter {
        Delimiter::Quote(mark) => text.find(char::from(mark)).map(|end| (end, end + 1)),
        Delimiter::Space => text.find(|it| is_space(it) || it == '>').map(|end| (end, end)),
    }
}
