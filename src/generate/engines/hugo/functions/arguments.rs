//! Reading the arguments of a function.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::template::{List, Map, Result, TemplateError, Value, exactly};

/// How deep the functions that recurse follow lists and maps.
pub const DEPTH_LIMIT: usize = 200;

pub fn check_count(arguments: &[Value], allowed: RangeInclusive<usize>) -> Result<()> {
    let given = arguments.len();
    if allowed.contains(&given) {
        return Ok(());
    }
    Err(TemplateError::new(match allowed.into_inner() {
        (least, usize::MAX) => format!("it takes {least} arguments or more, not {given}"),
        (least, most) => format!("it takes {least} to {most} arguments, not {given}"),
    }))
}

pub fn check_depth(depth: usize) -> Result<()> {
    if depth > DEPTH_LIMIT {
        return Err(TemplateError::limit(format!("a value is nested over {DEPTH_LIMIT} deep")));
    }
    Ok(())
}

/// Exactly `N` arguments, each as text.
pub fn texts<const N: usize>(arguments: &[Value]) -> Result<[Cow<'_, str>; N]> {
    let mut texts = [const { Cow::Borrowed("") }; N];
    for (text, argument) in texts.iter_mut().zip(exactly::<N>(arguments)?) {
        *text = argument.to_text()?;
    }
    Ok(texts)
}

/// Calls a function of one text.
pub fn with_text<T: Into<Value>>(
    arguments: &[Value],
    function: impl FnOnce(&str) -> T,
) -> Result<Value> {
    let [text] = texts(arguments)?;
    Ok(function(&text).into())
}

/// The bytes of a text, or of an object such as the content of a picture.
pub fn bytes_of(value: &Value) -> Result<Cow<'_, [u8]>> {
    if let Value::Object(object) = value
        && let Some(bytes) = object.bytes()
    {
        return Ok(bytes.into());
    }
    Ok(match value.to_text()? {
        Cow::Borrowed(text) => text.as_bytes().into(),
        Cow::Owned(text) => text.into_bytes().into(),
    })
}

/// The value itself, or the number, text, list or map that an object counts as.
pub fn plain(value: &Value) -> Cow<'_, Value> {
    match value {
        Value::Object(object) if let Some(inner) = object.underlying() => Cow::Owned(inner),
        _ => Cow::Borrowed(value),
    }
}

pub fn list_of(value: &Value) -> Result<Arc<List>> {
    match &*plain(value) {
        Value::List(list) => Ok(Arc::clone(list)),
        _ => Err(value.is_not("a list")),
    }
}

pub fn map_of(value: &Value) -> Result<Arc<Map>> {
    match &*plain(value) {
        Value::Map(map) => Ok(Arc::clone(map)),
        _ => Err(value.is_not("a map")),
    }
}

/// The arguments, with the items of each list in place of the list.
pub fn flattened(arguments: &[Value]) -> impl Iterator<Item = &Value> {
    arguments.iter().flat_map(|argument| match argument {
        Value::List(list) => &list.items[..],
        single => std::slice::from_ref(single),
    })
}

/// An entry of a map of options, whose names count in any case.
pub fn option<'a>(options: &'a Map, name: &str) -> Option<&'a Value> {
    options.entries.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
}

/// The text of an option, which is empty if the option is not given.
pub fn text_option<'a>(options: &'a Map, name: &str) -> Result<Cow<'a, str>> {
    option(options, name).map_or(Ok("".into()), Value::to_text)
}

pub fn flag_option(options: &Map, name: &str) -> bool {
    option(options, name).is_some_and(|flag| flag.is_true() && flag.as_str() != Some("false"))
}

/// The greatest number of matches to use. Without a number, or with a negative one, all are used.
pub fn limit(argument: Option<&Value>) -> Result<usize> {
    let number = argument.map_or(Ok(-1), Value::to_int)?;
    Ok(usize::try_from(number).unwrap_or(usize::MAX))
}

/// A number that may not be negative.
pub fn count(value: &Value) -> Result<usize> {
    let number = value.to_int()?;
    usize::try_from(number)
        .map_err(|_| TemplateError::new(format!("the number must be 0 or more, not {number}")))
}
