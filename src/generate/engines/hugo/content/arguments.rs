//! The arguments of a call as a template gets them.

use super::parse::Source;
use crate::generate::engines::hugo::template::{List, Map, Result, Value};
use crate::markdown::{Argument, Call};

/// `.Params`: a map if the arguments have names, and otherwise a list.
pub fn params(source: Source<'_>, tag: &Call) -> Result<Value> {
    let Some(first) = tag.arguments.first() else { return Ok(Value::list(List::STRINGS, [])) };
    let is_named = first.name.is_some();
    if let Some(odd) = tag.arguments.iter().find(|it| it.name.is_some() != is_named) {
        let message = format!("give names to all the arguments of `{}`, or to none", tag.name);
        return Err(source.error(odd.range.start, message));
    }
    let values = tag.arguments.iter().map(|argument| value(source.text, argument));
    if !is_named {
        return Ok(Value::list(List::ANY, values));
    }
    let names = tag.arguments.iter().filter_map(|argument| argument.name.as_deref());
    Ok(Value::map(Map::ANY, names.zip(values)))
}

fn value(text: &str, argument: &Argument) -> Value {
    if !argument.quoted {
        return typed(&argument.value);
    }
    // Once a text has an escaped quote, Hugo drops every backslash in it.
    if text[..argument.range.start].ends_with('"') && argument.value.contains('"') {
        return argument.value.replace('\\', "").into();
    }
    argument.value.as_str().into()
}

/// Only plain decimals are numbers, so `1.`, `1e3` and `0x1` stay text.
fn typed(word: &str) -> Value {
    if let Ok(flag) = word.parse() {
        return Value::Bool(flag);
    }
    if let Ok(number) = word.parse() {
        return Value::Int(number);
    }
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if let Some((whole, fraction)) = word.strip_prefix(['+', '-']).unwrap_or(word).split_once('.')
        && is_digits(whole)
        && is_digits(fraction)
        && !fraction.is_empty()
        && let Ok(number) = word.parse()
    {
        return Value::Float(number);
    }
    word.into()
}
