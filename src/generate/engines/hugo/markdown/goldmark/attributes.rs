//! `{#id .class key=value}` by Goldmark's grammar, in which values have types and keep their order.

use super::escape;
use crate::generate::engines::hugo::template::{List, Map, Value};

const NESTING_LIMIT: usize = 8;

/// What Goldmark lets through on any element, besides `data-*`.
const GLOBAL: &str = "accesskey autocapitalize autofocus class contenteditable dir draggable \
    enterkeyhint hidden id inert inputmode is itemid itemprop itemref itemscope itemtype lang part \
    role slot spellcheck style tabindex title translate";

/// The attributes of a code fence that are options of the highlighter.
const OPTIONS: &str = "anchorlinenos guesssyntax hl_lines hl_inline lineanchors linenos \
    linenostart linenumbersintable noclasses nohl style tabwidth";

#[derive(Clone, Default)]
pub struct Attributes(pub Vec<(String, Value)>);

impl Attributes {
    /// Reads the list in braces at the start of `text`, and gives the text after it.
    pub fn parse(text: &str) -> Option<(Self, &str)> {
        let mut rest = text.trim_ascii_start().strip_prefix('{')?;
        let mut attributes = Self::default();
        loop {
            if let Some(after) = rest.strip_prefix('}') {
                return Some((attributes, after));
            }
            let (name, mut value) = attribute(&mut rest)?;
            if name == "class" {
                let class = value.as_str()?;
                if let Some(earlier) = attributes.text("class") {
                    value = format!("{earlier} {class}").into();
                }
            }
            attributes.set(name, value);
            rest = rest.trim_ascii_start();
            rest = rest.strip_prefix(',').unwrap_or(rest).trim_ascii_start();
        }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.as_str()
    }

    pub fn set(&mut self, name: &str, value: Value) {
        match self.0.iter_mut().find(|(known, _)| known == name) {
            Some(entry) => entry.1 = value,
            None => self.0.push((name.to_owned(), value)),
        }
    }

    /// As Hugo hands them on: in lower case, without event handlers, and lists as line ranges.
    pub fn for_hooks(&self) -> Self {
        let kept = self.0.iter().filter(|(name, _)| !is_event_handler(name));
        Self(kept.map(|(name, value)| (name.to_lowercase(), line_ranges(value))).collect())
    }

    /// Takes out the options of the highlighter, whose names keep their case.
    pub fn take_options(&mut self) -> Self {
        let is_option = |name: &str| OPTIONS.split(' ').any(|it| it.eq_ignore_ascii_case(name));
        let options = self.0.extract_if(.., |(name, _)| is_option(name));
        Self(options.map(|(name, value)| (name, line_ranges(&value))).collect())
    }

    pub fn to_value(&self) -> Value {
        Value::map(Map::ANY, self.0.iter().map(|(name, value)| (name.as_str(), value.clone())))
    }

    /// Writes those that HTML has for any element, and those in `more`. Only text is written out.
    pub fn write_known(&self, out: &mut String, more: &str) {
        for (name, value) in &self.0 {
            let mut known = GLOBAL.split(' ').chain(more.split(' '));
            if name.starts_with("data-") || known.any(|known| known == name) {
                write(out, name, value.as_str().unwrap_or_default());
            }
        }
    }

    pub fn write_all(&self, out: &mut String) {
        for (name, value) in self.0.iter().filter(|(name, _)| !is_event_handler(name)) {
            write(out, name, &value.to_text().unwrap_or_default());
        }
    }
}

pub fn write(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    escape::html(out, value);
    out.push('"');
}

fn is_event_handler(name: &str) -> bool {
    name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("on"))
}

/// Hugo reads every list as lines, `[2, "4-5"]`, and counts them from 0.
fn line_ranges(value: &Value) -> Value {
    let Some(list) = value.as_list() else { return value.clone() };
    let ranges = list.items.iter().filter_map(|item| {
        let text = item.to_text().ok()?;
        let (first, last) = text.split_once('-').unwrap_or((&text, &text));
        let index = |line: &str| Some(Value::Int(line.parse::<i64>().ok()?.saturating_sub(1)));
        Some(Value::list("[2]int", [index(first)?, index(last)?]))
    });
    Value::list("[][2]int", ranges)
}

fn take<'a>(rest: &mut &'a str, keep: impl Fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|c| !keep(c)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

fn word<'a>(rest: &mut &'a str) -> Option<&'a str> {
    if !rest.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '_' | ':')) {
        return None;
    }
    Some(take(rest, |c| c.is_ascii_alphanumeric() || "_:.-".contains(c)))
}

fn attribute<'a>(rest: &mut &'a str) -> Option<(&'a str, Value)> {
    *rest = rest.trim_ascii_start();
    for (mark, name) in [('#', "id"), ('.', "class")] {
        if let Some(after) = rest.strip_prefix(mark) {
            *rest = after;
            let is_part = |c: char| {
                !c.is_ascii_whitespace() && (!c.is_ascii_punctuation() || "_-:.".contains(c))
            };
            return Some((name, take(rest, is_part).into()));
        }
    }
    let name = word(rest)?;
    *rest = rest.trim_ascii_start().strip_prefix('=')?;
    Some((name, value(rest, 0)?))
}

fn value(rest: &mut &str, depth: usize) -> Option<Value> {
    *rest = rest.trim_ascii_start();
    match rest.chars().next()? {
        '"' => quoted(rest),
        '[' if depth < NESTING_LIMIT => list(rest, depth),
        '-' | '+' | '0'..='9' => {
            let number = take(rest, |c| c.is_ascii_digit() || "+-.eE".contains(c));
            number.parse().ok().map(Value::Float)
        }
        _ => Some(match word(rest)? {
            "true" => Value::Bool(true),
            "false" => Value::Bool(false),
            "null" => Value::Nil,
            other => other.into(),
        }),
    }
}

fn list(rest: &mut &str, depth: usize) -> Option<Value> {
    *rest = &rest[1..];
    let mut items = Vec::new();
    loop {
        if let Some(after) = rest.strip_prefix(']') {
            *rest = after;
            return Some(Value::list(List::ANY, items));
        }
        if !items.is_empty() {
            *rest = rest.strip_prefix(',').unwrap_or(rest);
        }
        items.push(value(rest, depth + 1)?);
        *rest = rest.trim_ascii_start();
    }
}

fn quoted(rest: &mut &str) -> Option<Value> {
    let mut text = String::new();
    let mut characters = rest[1..].chars();
    loop {
        match characters.next()? {
            '"' => break,
            '\\' => match characters.next()? {
                same @ ('"' | '/' | '\\') => text.push(same),
                'b' => text.push('\u{8}'),
                'f' => text.push('\u{c}'),
                'n' => text.push('\n'),
                'r' => text.push('\r'),
                't' => text.push('\t'),
                other => text.extend(['\\', other]),
            },
            other => text.push(other),
        }
    }
    *rest = characters.as_str();
    Some(text.into())
}
