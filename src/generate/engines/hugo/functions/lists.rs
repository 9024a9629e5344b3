//! The functions of `collections` that make lists and take parts of them.

use std::ops::Range;
use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use foldhash::HashMap;

use super::arguments::{check_count, count, list_of, plain};
use super::template::{Env, FunctionTable, List, Map, Result, TemplateError, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("collections.After", after),
    ("after", after),
    ("collections.Append", append),
    ("append", append),
    ("collections.Apply", apply),
    ("apply", apply),
    ("collections.Delimit", delimit),
    ("delimit", delimit),
    ("collections.First", first),
    ("first", first),
    ("collections.Last", last),
    ("last", last),
    ("collections.Reverse", reverse),
    ("collections.Seq", seq),
    ("seq", seq),
    ("collections.Slice", |_, arguments| Ok(typed_list(arguments.to_vec()))),
    ("slice", |_, arguments| Ok(typed_list(arguments.to_vec()))),
];

/// The most numbers that `seq` and `collections.D` give.
pub const SEQUENCE_LIMIT: usize = 1_000_000;
pub const STRING_LISTS: &str = "[][]string";

/// The type of a list that holds only values like this one.
pub fn list_type(item: &Value) -> &'static str {
    match item {
        Value::Nil => List::ANY,
        Value::Text(_) => List::STRINGS,
        Value::Int(_) => List::INTS,
        Value::Map(map) if map.type_name == Map::ANY => "[]map[string]interface {}",
        Value::Object(object) if let Some(name) = object.list_type() => name,
        _ => interned_list_type(item.type_name()),
    }
}

fn interned_list_type(item_type: &'static str) -> &'static str {
    static NAMES: LazyLock<RwLock<HashMap<&str, &str>>> = LazyLock::new(RwLock::default);
    // The names are never freed, so their number must have a bound.
    if item_type.starts_with("[][][][]") {
        return List::ANY;
    }
    if let Some(name) = NAMES.read().unwrap_or_else(PoisonError::into_inner).get(item_type) {
        return name;
    }
    let mut names = NAMES.write().unwrap_or_else(PoisonError::into_inner);
    names.entry(item_type).or_insert_with(|| format!("[]{item_type}").leak())
}

fn common_type(items: &[Value]) -> &'static str {
    let name = items.first().map_or(List::ANY, list_type);
    if items.iter().all(|item| list_type(item) == name) { name } else { List::ANY }
}

/// A list whose type is that of its items, if they all have the same.
pub fn typed_list(items: Vec<Value>) -> Value {
    Value::List(Arc::new(List { type_name: common_type(&items), items }))
}

/// Whether the list can hold the item and keep its type.
pub fn fits(list: &List, item: &Value) -> bool {
    list.type_name == List::ANY
        || list.type_name == list_type(item)
        || list.items.first().is_some_and(|first| first.type_name() == item.type_name())
}

/// Adds to a list as `append` does. A single list may stand for its items.
pub fn extend(list: &mut List, added: &[Value]) -> Result<()> {
    if list.type_name.starts_with("[][]") && !list.items.is_empty() {
        if let Some(odd) = added.iter().find(|item| !fits(list, item)) {
            return Err(odd.is_not(&list.type_name[2..]));
        }
    } else if let [single] = added
        && let Value::List(other) = &*plain(single)
        && (list.items.is_empty() || list.type_name != List::ANY || other.type_name == List::ANY)
    {
        if list.items.is_empty() {
            list.type_name = other.type_name;
        } else if list.type_name != other.type_name && !other.items.is_empty() {
            list.type_name = List::ANY;
        }
        list.items.extend_from_slice(&other.items);
        return Ok(());
    } else if list.items.is_empty() {
        list.type_name = common_type(added);
    } else if !added.iter().all(|item| fits(list, item)) {
        list.type_name = List::ANY;
    }
    list.items.extend_from_slice(added);
    Ok(())
}

fn append(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=usize::MAX)?;
    let (added, target) = arguments.split_at(arguments.len() - 1);
    if target[0].is_nil() {
        return Ok(typed_list(added.to_vec()));
    }
    let old = list_of(&target[0])?;
    let mut items = Vec::with_capacity(old.items.len() + added.len());
    items.extend_from_slice(&old.items);
    let mut list = List { type_name: old.type_name, items };
    extend(&mut list, added)?;
    env.budget().check_size(list.items.len())?;
    Ok(Value::List(Arc::new(list)))
}

fn first(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    part(arguments, |count, _| 0..count)
}

fn last(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    part(arguments, |count, length| length - count..length)
}

fn after(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    part(arguments, |count, length| count..length)
}

/// Some items of a list, or some bytes of a text. `choose` gets a count of at most the length.
fn part(arguments: &[Value], choose: fn(usize, usize) -> Range<usize>) -> Result<Value> {
    let [number, whole] = exactly(arguments)?;
    if number.is_nil() {
        return Err(number.is_not("a number"));
    }
    let count = count(number)?;
    let range = |length: usize| choose(count.min(length), length);
    let cut = |text: &str| String::from_utf8_lossy(&text.as_bytes()[range(text.len())]).into();
    match &*plain(whole) {
        Value::Text(text) => Ok(Value::Text(cut(text))),
        Value::Safe(kind, text) => Ok(Value::Safe(*kind, cut(text))),
        Value::List(list) => {
            let items = &list.items[range(list.items.len())];
            Ok(Value::list(list.type_name, items.iter().cloned()))
        }
        _ => Err(whole.is_not("a list")),
    }
}

fn reverse(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [list] = exactly(arguments)?;
    if list.is_nil() {
        return Ok(Value::Nil);
    }
    let list = list_of(list)?;
    Ok(Value::list(list.type_name, list.items.iter().rev().cloned()))
}

fn apply(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=usize::MAX)?;
    if arguments[0].is_nil() {
        return Ok(Value::list(List::ANY, []));
    }
    let list = list_of(&arguments[0])?;
    let name = arguments[1].to_text()?;
    if matches!(&*name, "apply" | "collections.Apply") {
        return Err(TemplateError::new("apply cannot apply itself"));
    }
    let function = env
        .function(&name)
        .ok_or_else(|| TemplateError::new(format!("there is no function {name}")))?;
    env.budget().spend(list.items.len())?;
    let mut given = arguments[2..].to_vec();
    let mut results = Vec::with_capacity(list.items.len());
    for item in &list.items {
        for (slot, written) in given.iter_mut().zip(&arguments[2..]) {
            if written.as_str() == Some(".") {
                *slot = item.clone();
            }
        }
        results.push(function(env, &given)?);
    }
    Ok(Value::list(List::ANY, results))
}

fn delimit(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=3)?;
    let between = arguments[1].to_text()?;
    let before_last = arguments.last().map_or(Ok("".into()), Value::to_text)?;
    let list = match &*plain(&arguments[0]) {
        Value::Map(_) => list_of(&super::sort::sort(env, &arguments[..1])?)?,
        Value::Text(text) | Value::Safe(_, text) => {
            list_of(&Value::list(List::INTS, text.bytes().map(|byte| i64::from(byte).into())))?
        }
        other => list_of(other)?,
    };
    let mut out = String::new();
    for (index, item) in list.items.iter().enumerate() {
        // Hugo passes over what has no text.
        let Ok(text) = item.to_text() else { continue };
        out.push_str(&text);
        match list.items.len() - index {
            1 => {}
            2 => out.push_str(&before_last),
            _ => out.push_str(&between),
        }
        env.budget().check_size(out.len())?;
    }
    Ok(out.into())
}

fn seq(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=3)?;
    let number = |index: usize| arguments[index].to_int().map(i128::from);
    let last = number(arguments.len() - 1)?;
    let first = if arguments.len() == 1 { last.signum() } else { number(0)? };
    if arguments.len() == 1 && last == 0 {
        return Ok(Value::list(List::INTS, []));
    }
    let direction = if last < first { -1 } else { 1 };
    let step = if arguments.len() == 3 { number(1)? } else { direction };
    if step == 0 || (first != last && step.signum() != direction) {
        return Err(TemplateError::new(format!("steps of {step} never go from {first} to {last}")));
    }
    let length = (last - first) / step + 1;
    if length > SEQUENCE_LIMIT as i128 {
        return Err(TemplateError::new(format!("seq gives at most {SEQUENCE_LIMIT} numbers")));
    }
    env.budget().spend(length as usize)?;
    Ok(Value::list(List::INTS, (0..length).map(|index| Value::Int((first + index * step) as i64))))
}
