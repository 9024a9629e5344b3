//! The functions of `collections` that make maps and look into them.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::arguments::{check_count, check_depth, map_of, plain};
use super::template::{
    Env, FunctionTable, List, Map, Object, Result, TemplateError, Value, exactly, format,
};
use super::url::encode_query;

pub const FUNCTIONS: FunctionTable = &[
    ("collections.Dictionary", dict),
    ("dict", dict),
    ("collections.EchoParam", echo_param),
    ("echoParam", echo_param),
    ("collections.Index", index),
    ("index", index),
    ("collections.IsSet", is_set),
    ("isset", is_set),
    ("isSet", is_set),
    ("collections.KeyVals", key_vals),
    ("keyVals", key_vals),
    ("collections.Merge", merge),
    ("merge", merge),
    ("collections.Querify", querify),
    ("querify", querify),
];

fn pairs(values: &[Value]) -> Result<&[[Value; 2]]> {
    match values.as_chunks() {
        (pairs, []) => Ok(pairs),
        _ => Err(TemplateError::new("the last key has no value")),
    }
}

fn dict(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let mut map = Map { type_name: Map::ANY, entries: BTreeMap::new() };
    for [key, value] in pairs(arguments)? {
        match key {
            Value::Text(key) => {
                map.entries.insert(key.clone(), value.clone());
            }
            Value::List(path) if path.type_name == List::STRINGS => {
                check_depth(path.items.len())?;
                insert_at(&mut map, &path.items, value)?;
            }
            _ => return Err(key.is_not("a string for the key")),
        }
    }
    Ok(Value::Map(Arc::new(map)))
}

fn insert_at(map: &mut Map, path: &[Value], value: &Value) -> Result<()> {
    let [key, rest @ ..] = path else { return Err(TemplateError::new("the key is an empty list")) };
    let empty = || Value::Map(Arc::new(Map { type_name: Map::ANY, entries: BTreeMap::new() }));
    match map.entries.entry(key.to_text()?.into()).or_insert_with(empty) {
        slot if rest.is_empty() => *slot = value.clone(),
        Value::Map(inner) => insert_at(Arc::make_mut(inner), rest, value)?,
        other => return Err(other.is_not("a map")),
    }
    Ok(())
}

fn index(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=usize::MAX)?;
    let keys = match &arguments[1..] {
        [Value::List(keys)] => &keys.items,
        keys => keys,
    };
    let mut value = plain(&arguments[0]).into_owned();
    if value.as_map().is_some_and(Map::is_params) {
        return Ok(nested_param(&value, keys).cloned().unwrap_or_default());
    }
    for key in keys {
        value = item(&plain(&value), key)?;
    }
    Ok(value)
}

/// From a map of parameters any keys may be asked for, but they lead only through maps.
fn nested_param<'a>(params: &'a Value, keys: &[Value]) -> Option<&'a Value> {
    keys.first()?;
    keys.iter().try_fold(params, |value, key| value.as_map()?.get(&key.to_text().ok()?))
}

fn item(whole: &Value, key: &Value) -> Result<Value> {
    let position = || match *plain(key) {
        Value::Int(position) => Ok(usize::try_from(position).unwrap_or(usize::MAX)),
        _ => Err(key.is_not("a whole number for the index")),
    };
    Ok(match (whole, key) {
        (Value::Nil, _) => Value::Nil,
        (Value::Map(map), Value::Text(key)) => map.entries.get(key).cloned().into(),
        (Value::Map(_), _) => return Err(key.is_not("a string for the key")),
        (Value::List(list), _) => list.items.get(position()?).cloned().into(),
        (Value::Text(text) | Value::Safe(_, text), _) => {
            text.as_bytes().get(position()?).map(|&byte| i64::from(byte)).into()
        }
        _ => return Err(whole.is_not("a list or a map")),
    })
}

fn is_set(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [whole, key] = exactly(arguments)?;
    Ok(Value::Bool(match (&*plain(whole), key) {
        (Value::List(list), _) => key.to_int()? < list.items.len() as i64,
        (Value::Map(map), Value::Text(key)) => map.entries.contains_key(key),
        (Value::Map(_), Value::Nil) => return Err(key.is_not("a string for the key")),
        _ => false,
    }))
}

/// Hugo has removed this one. It gives a single value, and the empty text for anything else.
fn echo_param(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [whole, key] = exactly(arguments)?;
    Ok(match item(&plain(whole), key) {
        Ok(found @ (Value::Bool(_) | Value::Int(_) | Value::Float(_) | Value::Text(_))) => found,
        _ => "".into(),
    })
}

fn merge(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=usize::MAX)?;
    let (earlier, last) = arguments.split_at(arguments.len() - 1);
    let mut result = map_of(&last[0])?;
    for defaults in earlier.iter().rev().filter(|defaults| defaults.is_true()) {
        result = Arc::new(merged(env, &result, &*map_of(defaults)?, 0)?);
    }
    Ok(Value::Map(result))
}

/// `own` with the entries of `defaults` that it lacks, at any depth. Keys match in any case.
fn merged(env: &dyn Env, own: &Map, defaults: &Map, depth: usize) -> Result<Map> {
    check_depth(depth)?;
    env.budget().spend(1)?;
    let has_capitals = |key: &str| key.chars().any(char::is_uppercase);
    let with_capitals = own.entries.iter().filter(|(key, _)| has_capitals(key));
    let by_lower_case: HashMap<_, _> =
        with_capitals.map(|(key, value)| (key.to_lowercase(), value)).collect();
    let mut result = own.clone();
    for (key, default) in &defaults.entries {
        let lower = if has_capitals(key) { key.to_lowercase().into() } else { key.clone() };
        let found = own.entries.get(key).or_else(|| own.entries.get(&lower));
        match (found.or_else(|| by_lower_case.get(&*lower).copied()), default) {
            (Some(Value::Map(inner)), Value::Map(default)) => {
                let inner = merged(env, inner, default, depth + 1)?;
                result.entries.insert(key.clone(), Value::Map(Arc::new(inner)));
            }
            (Some(_), _) => {}
            (None, _) => {
                let key = if own.is_params() { lower } else { key.clone() };
                result.entries.insert(key, default.clone());
            }
        }
    }
    Ok(result)
}

fn querify(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let values = match arguments {
        [Value::Map(map)] => {
            let entries = map.entries.iter();
            entries.flat_map(|(key, value)| [key.clone().into(), value.clone()]).collect()
        }
        [Value::List(list)] => list.items.clone(),
        _ => arguments.to_vec(),
    };
    let mut query = Vec::new();
    for [key, value] in pairs(&values)? {
        let key = key.to_text()?;
        if key.is_empty() {
            return Err(TemplateError::new("a key of the query is empty"));
        }
        query.push((key.into_owned(), value.to_text()?.into_owned()));
    }
    Ok(encode_query(query).into())
}

fn key_vals(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=usize::MAX)?;
    let values = Value::list(List::ANY, arguments[1..].iter().cloned());
    Ok(Value::object(KeyValues { key: arguments[0].clone(), values }))
}

struct KeyValues {
    key: Value,
    values: Value,
}

impl Object for KeyValues {
    fn type_name(&self) -> &'static str {
        "types.KeyValues"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(match name {
            "Key" => Some(self.key.clone()),
            "KeyString" => Some(format::print(&self.key).into()),
            "Values" => Some(self.values.clone()),
            "String" => self.text().map(Value::from),
            _ => None,
        })
    }

    fn text(&self) -> Option<String> {
        Some(format!("{}: {}", format::print(&self.key), format::print(&self.values)))
    }

    fn fields(&self) -> &'static [&'static str] {
        &["Key", "Values"]
    }
}
