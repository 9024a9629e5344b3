//! The function `truncate`.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use super::arguments::check_count;
use super::html::escape;
use super::strings::is_cjk;
use super::template::{Env, FunctionTable, Result, Safe, Value};

pub const FUNCTIONS: FunctionTable = &[("strings.Truncate", truncate), ("truncate", truncate)];

/// Hugo closes every other element that is open at the cut.
const VOID_ELEMENTS: [&str; 9] =
    ["area", "base", "br", "col", "hr", "img", "input", "link", "param"];

static TAG: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^<(?<end>/)?(?<name>[^ ]+?)(?:(?<empty>[\t\n\f\r ]*/)| .*?)?>")
        .expect("the pattern is valid")
});

struct Tag<'a> {
    name: &'a str,
    offset: usize,
    is_end: bool,
}

fn truncate(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=3)?;
    let length = usize::try_from(arguments[0].to_int()?).unwrap_or(0);
    let ellipsis = if let [_, given, _] = arguments { as_html(given)? } else { " …".into() };
    let input = &arguments[arguments.len() - 1];
    let text = input.to_text()?;
    let mut tags = Vec::new();
    let Some(end) = cut(&text, length, is_html(input), &mut tags) else {
        return Ok(Value::html(as_html(input)?));
    };
    let mut out = if is_html(input) { text[..end].to_owned() } else { escape(&text[..end]) };
    out.push_str(&ellipsis);
    // Going backwards, all from an end tag to its start tag is closed already.
    let mut closed = None;
    for tag in tags.iter().rev().filter(|tag| tag.offset < end) {
        match closed {
            Some(name) if name == tag.name => closed = None,
            Some(_) => {}
            None if tag.is_end => closed = Some(tag.name),
            None => out.extend(["</", tag.name, ">"]),
        }
    }
    Ok(Value::html(out))
}

fn is_html(value: &Value) -> bool {
    matches!(value, Value::Safe(Safe::Html, _))
}

fn as_html(value: &Value) -> Result<Cow<'_, str>> {
    let text = value.to_text()?;
    Ok(if is_html(value) { text } else { escape(&text).into() })
}

/// Where to cut a text of more than `length` characters: after the last whole word, if any fits.
fn cut<'a>(text: &'a str, length: usize, has_tags: bool, tags: &mut Vec<Tag<'a>>) -> Option<usize> {
    let mut offset = 0;
    let mut shown = 0;
    let mut word_end = 0;
    let mut letter_end = 0;
    while let Some(character) = text[offset..].chars().next() {
        if has_tags
            && character == '<'
            && let Some(tag) = TAG.captures(&text[offset..])
        {
            let name = tag.name("name")?.as_str();
            if tag.name("empty").is_none() && !VOID_ELEMENTS.contains(&name) {
                tags.push(Tag { name, offset, is_end: tag.name("end").is_some() });
            }
            word_end = letter_end;
            offset += tag[0].len();
            continue;
        }
        if character.is_whitespace() || is_cjk(character) {
            word_end = letter_end;
        }
        if shown == length {
            return Some(if word_end == 0 { offset } else { word_end });
        }
        shown += 1;
        offset += character.len_utf8();
        if !character.is_whitespace() {
            letter_end = offset;
        }
        if is_cjk(character) {
            word_end = offset;
        }
    }
    None
}
