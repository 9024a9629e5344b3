//! The functions of `collections` that treat lists as sets.

use foldhash::HashSet;

use super::arguments::{check_count, list_of, plain};
use super::compare::equal;
use super::hash::hash_value;
use super::lists::fits;
use super::template::{Env, FunctionTable, List, Result, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("collections.Complement", complement),
    ("complement", complement),
    ("collections.In", is_in),
    ("in", is_in),
    ("collections.Intersect", intersect),
    ("intersect", intersect),
    ("collections.SymDiff", symdiff),
    ("symdiff", symdiff),
    ("collections.Union", union),
    ("union", union),
    ("collections.Uniq", uniq),
    ("uniq", uniq),
];

const FLOATS: &str = "[]float64";

/// What tells an item from the others. A number is the same whatever its type.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Int(i64),
    Text(&'a str),
    Identity(&'static str, u64),
    Other(u128),
}

fn key(item: &Value) -> Key<'_> {
    match item {
        Value::Int(number) => Key::Int(*number),
        Value::Float(number) if *number == (*number as i64) as f64 => Key::Int(*number as i64),
        Value::Text(text) => Key::Text(text),
        Value::Object(object) if let Some((kind, id)) = object.identity() => {
            Key::Identity(kind, id)
        }
        _ => Key::Other(hash_value(item)),
    }
}

fn keys(list: &List) -> HashSet<Key<'_>> {
    list.items.iter().map(key).collect()
}

fn is_in(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [whole, part] = exactly(arguments)?;
    if whole.is_nil() || part.is_nil() {
        return Ok(false.into());
    }
    if let Value::List(list) = &*plain(whole) {
        // Unlike `eq`, this tells HTML from plain text.
        let is_part = |item: &Value| {
            equal(item, part) && (part.as_str().is_none() || item.type_name() == part.type_name())
        };
        return Ok(list.items.iter().any(is_part).into());
    }
    Ok(match (whole.to_text(), part.to_text()) {
        (Ok(whole), Ok(part)) => whole.contains(&*part).into(),
        _ => false.into(),
    })
}

fn uniq(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [list] = exactly(arguments)?;
    if list.is_nil() {
        return Ok(Value::list(List::ANY, []));
    }
    let list = list_of(list)?;
    Ok(without_repeats(list.type_name, &list.items))
}

fn without_repeats<'a>(
    type_name: &'static str,
    items: impl IntoIterator<Item = &'a Value>,
) -> Value {
    let mut seen = HashSet::default();
    Value::list(type_name, items.into_iter().filter(|item| seen.insert(key(item))).cloned())
}

fn intersect(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    fn loose_key(item: &Value) -> Key<'_> {
        item.as_str().map_or_else(|| key(item), Key::Text)
    }
    let [a, b] = exactly(arguments)?;
    if a.is_nil() || b.is_nil() {
        return Ok(Value::list(List::ANY, []));
    }
    let a = list_of(a)?;
    let b = list_of(b)?;
    let in_b: HashSet<_> = b.items.iter().map(loose_key).collect();
    Ok(without_repeats(a.type_name, a.items.iter().filter(|item| in_b.contains(&loose_key(item)))))
}

fn union(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let (a, b) = match exactly(arguments)? {
        [Value::Nil, Value::Nil] => return Ok(Value::list(List::ANY, [])),
        [Value::Nil, only] | [only, Value::Nil] => return Ok(only.clone()),
        [a, b] => (list_of(a)?, list_of(b)?),
    };
    let types = [a.type_name, b.type_name];
    let are_numbers = types.iter().all(|name| matches!(*name, List::INTS | FLOATS));
    if a.type_name != b.type_name && !types.contains(&List::ANY) && !are_numbers {
        return Ok(Value::list(a.type_name, []));
    }
    let added: Vec<_> = b.items.iter().filter_map(|item| as_item_of(&a, &b, item)).collect();
    Ok(without_repeats(a.type_name, a.items.iter().chain(&added)))
}

/// An item of `source` as `target` can hold it.
fn as_item_of(target: &List, source: &List, item: &Value) -> Option<Value> {
    match (target.type_name, item) {
        (List::INTS, Value::Float(number)) => Some(Value::Int(*number as i64)),
        (FLOATS, Value::Int(number)) => Some(Value::Float(*number as f64)),
        _ if target.type_name == source.type_name || fits(target, item) => Some(item.clone()),
        _ => None,
    }
}

fn complement(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=usize::MAX)?;
    let lists = arguments.iter().map(list_of).collect::<Result<Vec<_>>>()?;
    let (others, whole) = lists.split_at(lists.len() - 1);
    let left_out: HashSet<_> = others.iter().flat_map(|list| &list.items).map(key).collect();
    let kept = whole[0].items.iter().filter(|item| !left_out.contains(&key(item)));
    Ok(Value::list(whole[0].type_name, kept.cloned()))
}

fn symdiff(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    // The list that is piped in, and so comes last, leads.
    let [second, first] = exactly(arguments)?;
    let first = list_of(first)?;
    let second = list_of(second)?;
    let mut items = Vec::new();
    for (list, other) in [(&first, &second), (&second, &first)] {
        let in_other = keys(other);
        for item in list.items.iter().filter(|item| !in_other.contains(&key(item))) {
            let wrong = || item.is_not(&format!("an item of {}", first.type_name));
            items.push(as_item_of(&first, list, item).ok_or_else(wrong)?);
        }
    }
    Ok(Value::list(first.type_name, items))
}
