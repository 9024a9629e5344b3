//! Reading and making the values that templates work on.

use std::borrow::Cow;

use tera::value::Key;
use tera::{Map, Value};

use super::{Budget, Outcome};
use crate::front_matter::Node;

pub fn object<K: Into<Key<'static>>>(fields: impl IntoIterator<Item = (K, Value)>) -> Value {
    fields.into_iter().map(|(key, value)| (key.into(), value)).collect::<Map>().into()
}

pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Value {
    items.into_iter().map(Into::into).collect::<Vec<Value>>().into()
}

/// Front matter or settings as a value.
pub fn of_node(node: &Node) -> Value {
    use crate::front_matter::Value as Written;
    match &node.value {
        Written::Null => Value::none(),
        Written::Bool(flag) => (*flag).into(),
        Written::Integer(number) => (*number).into(),
        Written::Float(number, spelling) if format!("{number:?}") == *spelling => (*number).into(),
        // As numbers, `1.10` and `007` would not print as they were written.
        Written::Float(_, text) | Written::Text(text) => text.as_str().into(),
        Written::List(items) => list(items.iter().map(of_node)),
        Written::Map(entries) => {
            object(entries.iter().map(|entry| (entry.key.clone(), of_node(&entry.node))))
        }
    }
}

/// The entries of a map in front matter or settings, and none of anything else.
pub fn map_of(node: &Node) -> Value {
    object(node.entries().iter().map(|entry| (entry.key.clone(), of_node(&entry.node))))
}

pub fn field(value: &Value, name: &str) -> Option<Value> {
    value.as_map()?.get(&Key::Str(name)).cloned()
}

pub fn is_nothing(value: &Value) -> bool {
    value.is_none() || value.is_undefined()
}

/// The entries of a map in the order of their keys.
pub fn sorted_entries(map: &Map) -> Vec<(Value, Value)> {
    let mut entries: Vec<_> = map.iter().map(|(key, v)| (key.as_value(), v.clone())).collect();
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    entries
}

/// A value as it prints: a list's items run together, and a map gives nothing.
pub fn text(value: &Value) -> Cow<'_, str> {
    match (value.as_str(), value.as_array()) {
        (Some(text), _) => Cow::Borrowed(text),
        (_, Some(items)) => Cow::Owned(items.iter().map(text).collect()),
        _ if value.is_map() || is_nothing(value) => Cow::Borrowed(""),
        _ => Cow::Owned(value.to_string()),
    }
}

pub fn join(items: &[Value], separator: &str) -> Outcome<Value> {
    let mut out = String::new();
    for (index, item) in items.iter().enumerate() {
        out.push_str(if index == 0 { "" } else { separator });
        out.push_str(&text(item));
        Budget::allow_text(out.len())?;
    }
    Ok(out.into())
}

pub fn from_json(text: &str) -> Outcome<Value> {
    let json: serde_json::Value =
        serde_json::from_str(text).map_err(|cause| format!("this is not JSON: {cause}"))?;
    Value::try_from_serializable(&json).map_err(|cause| cause.to_string())
}

/// The kind of a value, for messages.
pub fn kind(value: &Value) -> &'static str {
    match value {
        _ if value.is_string() => "a string",
        _ if value.is_number() => "a number",
        _ if value.is_bool() => "a boolean",
        _ if value.is_array() => "a list",
        _ if value.is_map() => "a map",
        _ if value.is_bytes() => "a date",
        _ => "none",
    }
}
