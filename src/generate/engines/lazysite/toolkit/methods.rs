//! What follows a dot: a field, an item, or one of Template Toolkit's virtual methods.

use std::borrow::Cow;
use std::cell::RefCell;

use foldhash::HashMap;
use regex::Regex;
use tera::Value;

use super::evaluate::{flag, number};
use super::filters::{html, replace};
use crate::generate::templating::Outcome;
use crate::generate::templating::values::{self, text};
use crate::generate::text::{collapse, jsonify};
use crate::source::{capitalise, describe_regex_error};

/// The value that `USE JSON` gives to the name `JSON`. Nothing else is made of bytes.
pub fn json_plugin() -> Value {
    Value::bytes([])
}

/// `arguments` is `None` without brackets. Then an unknown name is a field that is not set.
pub fn member(owner: &Value, name: &str, arguments: Option<&[Value]>) -> Outcome<Value> {
    if let Some(field) = values::field(owner, name) {
        return Ok(field);
    }
    let with = arguments.unwrap_or_default();
    let found = match name {
        "deserialize" | "json_decode" if owner.is_bytes() => match argument(with, 0).trim() {
            // A remote variable that could not be fetched is empty, and has been reported.
            "" => Some(Value::none()),
            json => Some(values::from_json(json)?),
        },
        "defined" if with.is_empty() => Some(flag(!values::is_nothing(owner))),
        _ if values::is_nothing(owner) => return Ok(Value::none()),
        "json" if owner.is_bytes() => Some(jsonify(with.first().unwrap_or(owner)).into()),
        "json" => Some(jsonify(owner).into()),
        _ if owner.is_map() => of_hash(owner, name, with),
        _ => match owner.as_array() {
            Some(items) => of_list(items, name, with)?,
            None => match of_text(&text(owner), name, with)? {
                None => of_list(std::slice::from_ref(owner), name, with)?,
                found => found,
            },
        },
    };
    match found {
        None if arguments.is_some() => {
            Err(format!("Deckle has no method `{name}` for {}", values::kind(owner)))
        }
        found => Ok(found.into()),
    }
}

fn of_hash(hash: &Value, name: &str, with: &[Value]) -> Option<Value> {
    let map = hash.as_map()?;
    Some(match name {
        "size" => map.len().into(),
        "empty" => flag(map.is_empty()),
        "keys" => values::list(map.keys().map(|key| key.as_value())),
        "values" => values::list(map.values().cloned()),
        "pairs" => pairs(hash).into(),
        "item" => values::field(hash, &argument(with, 0)).into(),
        "exists" | "defined" => flag(values::field(hash, &argument(with, 0)).is_some()),
        _ => return None,
    })
}

/// The `key` and `value` of each entry, in key order.
pub fn pairs(hash: &Value) -> Vec<Value> {
    let entries = hash.as_map().map(values::sorted_entries).unwrap_or_default();
    entries
        .into_iter()
        .map(|(key, value)| values::object([("key", key), ("value", value)]))
        .collect()
}

fn of_list(items: &[Value], name: &str, with: &[Value]) -> Outcome<Option<Value>> {
    let place = |index: f64| if index < 0.0 { index + items.len() as f64 } else { index };
    let count = with.first().map(|count| (number(count) as usize).min(items.len()));
    let sort_key = |item: &Value| values::field(item, &argument(with, 0)).unwrap_or(item.clone());
    Ok(Some(match name {
        "size" => items.len().into(),
        "max" => (items.len() as i64 - 1).into(),
        "empty" => flag(items.is_empty()),
        "first" => count.map_or_else(|| items.first().cloned().into(), |n| items[..n].into()),
        "last" => {
            count.map_or_else(|| items.last().cloned().into(), |n| items[items.len() - n..].into())
        }
        "join" if with.is_empty() => values::join(items, " ")?,
        "join" => values::join(items, &argument(with, 0))?,
        "reverse" => values::list(items.iter().rev().cloned()),
        "slice" => {
            let from = place(with.first().map_or(0.0, number)) as usize;
            let end = (place(with.get(1).map_or(-1.0, number)) + 1.0) as usize;
            values::list(items.iter().take(end).skip(from).cloned())
        }
        "sort" => {
            let mut sorted = items.to_vec();
            sorted.sort_by_cached_key(|item| text(&sort_key(item)).to_lowercase());
            sorted.into()
        }
        "nsort" => {
            let mut sorted = items.to_vec();
            sorted.sort_by(|a, b| number(&sort_key(a)).total_cmp(&number(&sort_key(b))));
            sorted.into()
        }
        "grep" => {
            let pattern = pattern(&argument(with, 0))?;
            values::list(items.iter().filter(|item| pattern.is_match(&text(item))).cloned())
        }
        _ => match name.parse::<i32>().map(|index| place(index.into())) {
            Ok(index) if index < 0.0 => Value::none(),
            Ok(index) => items.get(index as usize).cloned().into(),
            Err(_) => return Ok(None),
        },
    }))
}

pub fn of_text(whole: &str, name: &str, with: &[Value]) -> Outcome<Option<Value>> {
    Ok(Some(match name {
        "length" => whole.chars().count().into(),
        "empty" => flag(whole.is_empty()),
        "lower" => whole.to_lowercase().into(),
        "upper" => whole.to_uppercase().into(),
        "ucfirst" => capitalise(whole).into(),
        "trim" => whole.trim().into(),
        "collapse" => collapse(whole).into(),
        "html" => html(whole).into(),
        "replace" | "remove" => replace(whole, &argument(with, 0), &argument(with, 1))?.into(),
        "search" => flag(pattern(&argument(with, 0))?.is_match(whole)),
        "match" => match pattern(&argument(with, 0))?.captures(whole) {
            Some(groups) if groups.len() == 1 => values::list([1]),
            Some(groups) => values::list(groups.iter().skip(1).map(|g| g.map(|g| g.as_str()))),
            None => "".into(),
        },
        "split" if with.is_empty() => values::list(whole.split_whitespace()),
        "split" => {
            let mut parts: Vec<&str> = pattern(&argument(with, 0))?.split(whole).collect();
            while parts.pop_if(|part| part.is_empty()).is_some() {}
            parts.into()
        }
        "substr" => {
            let length = whole.chars().count() as f64;
            let from = with.first().map_or(0.0, number);
            let from = if from < 0.0 { length + from } else { from };
            let count = with.get(1).map_or(length, number);
            let count = if count < 0.0 { length - from + count } else { count };
            whole.chars().skip(from as usize).take(count as usize).collect::<String>().into()
        }
        _ => return Ok(None),
    }))
}

fn argument(with: &[Value], index: usize) -> Cow<'_, str> {
    with.get(index).map(text).unwrap_or_default()
}

/// Layouts test the same few patterns on every page, so each thread keeps those it compiled.
pub fn pattern(written: &str) -> Outcome<Regex> {
    thread_local!(static COMPILED: RefCell<HashMap<String, Regex>> = RefCell::default());
    COMPILED.with_borrow_mut(|compiled| {
        if let Some(known) = compiled.get(written) {
            return Ok(known.clone());
        }
        let pattern = Regex::new(written).map_err(|cause| {
            let reason = describe_regex_error(written, &cause);
            format!("the pattern `{written}` cannot be used: {reason}")
        })?;
        if compiled.len() < 256 {
            compiled.insert(written.to_owned(), pattern.clone());
        }
        Ok(pattern)
    })
}
