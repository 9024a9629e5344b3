//! The function `where`.

use std::cmp::Ordering;
use std::rc::Rc;

use regex::Regex;

use super::arguments::{check_count, plain};
use super::compare::equal;
use super::regexp::compiled;
use super::template::{Env, FunctionTable, Map, Result, TemplateError, Value, field};

pub const FUNCTIONS: FunctionTable = &[("collections.Where", select), ("where", select)];

enum Operator {
    Equal,
    NotEqual,
    Order(fn(Ordering) -> bool),
    In,
    NotIn,
    Intersect,
    Like(Rc<Regex>),
}

/// The steps of a key such as `.Params.author.name`.
pub fn steps(path: &str) -> Vec<&str> {
    path.trim_matches('.').split('.').collect()
}

/// The value that the steps lead to. It is nil where a map lacks a key.
pub fn follow(env: &dyn Env, start: &Value, steps: &[&str]) -> Result<Value> {
    let Some((step, rest)) = steps.split_first() else { return Ok(start.clone()) };
    let mut value = take_step(env, start, step)?;
    for step in rest {
        value = take_step(env, &value, step)?;
    }
    Ok(value)
}

fn take_step(env: &dyn Env, value: &Value, step: &str) -> Result<Value> {
    match value {
        Value::Nil => Ok(Value::Nil),
        Value::Map(map) if matches!(map.type_name, Map::ANY | Map::PARAMS) => {
            Ok(map.get(step).cloned().unwrap_or_default())
        }
        _ => field(env, value, step, &[]),
    }
}

fn select(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 3..=4)?;
    let path = arguments[1].to_text()?;
    let steps = steps(&path);
    let wanted = plain(&arguments[arguments.len() - 1]);
    let operator = match arguments {
        [_, _, operator, _] => Operator::parse(&operator.to_text()?, &wanted)?,
        _ => Operator::Equal,
    };
    let matching = |items: &[Value]| {
        env.budget().spend(items.len())?;
        let mut kept = Vec::new();
        for item in items {
            let found = match follow(env, item, &steps) {
                // An item without such a field counts as one whose field is nil.
                Err(error) if error.is_catchable() => Value::Nil,
                found => found?,
            };
            if operator.holds(&plain(&found), &wanted) {
                kept.push(item.clone());
            }
        }
        Result::Ok(kept)
    };
    match &*plain(&arguments[0]) {
        Value::List(list) => Ok(Value::list(list.type_name, matching(&list.items)?)),
        Value::Map(map) => {
            let mut kept = Vec::new();
            for (key, value) in &map.entries {
                if let Value::List(list) = &*plain(value)
                    && !matching(&list.items)?.is_empty()
                {
                    kept.push((key.clone(), value.clone()));
                }
            }
            Ok(Value::map(map.type_name, kept))
        }
        other => Err(other.is_not("a list or a map")),
    }
}

impl Operator {
    fn parse(written: &str, wanted: &Value) -> Result<Self> {
        Ok(match &*written.trim().to_lowercase() {
            "" | "=" | "==" | "eq" => Self::Equal,
            "!=" | "<>" | "ne" => Self::NotEqual,
            ">=" | "ge" => Self::Order(Ordering::is_ge),
            ">" | "gt" => Self::Order(Ordering::is_gt),
            "<=" | "le" => Self::Order(Ordering::is_le),
            "<" | "lt" => Self::Order(Ordering::is_lt),
            "in" => Self::In,
            "not in" => Self::NotIn,
            "intersect" => Self::Intersect,
            "like" => Self::Like(compiled(&wanted.to_text()?)?),
            _ => return Err(TemplateError::new(format!("where has no operator {written:?}"))),
        })
    }

    /// Values of different kinds are neither equal nor unequal, but nil is unequal to all else.
    fn holds(&self, found: &Value, wanted: &Value) -> bool {
        match (self, found, wanted) {
            (Self::Equal, Value::Nil, Value::Nil) => true,
            (Self::NotEqual, Value::Nil, other) | (Self::NotEqual, other, Value::Nil) => {
                !other.is_nil()
            }
            (_, Value::Nil, _) | (_, _, Value::Nil) => false,
            (Self::Equal, Value::Bool(a), Value::Bool(b)) => a == b,
            (Self::NotEqual, Value::Bool(a), Value::Bool(b)) => a != b,
            (Self::Equal, Value::Object(_), Value::Object(_)) => equal(found, wanted),
            (Self::NotEqual, Value::Object(_), Value::Object(_)) => !equal(found, wanted),
            (Self::Equal, ..) => order(found, wanted).is_some_and(Ordering::is_eq),
            (Self::NotEqual, ..) => order(found, wanted).is_some_and(Ordering::is_ne),
            (Self::Order(holds), ..) => order(found, wanted).is_some_and(holds),
            (Self::In, ..) => contains(wanted, found) == Some(true),
            (Self::NotIn, ..) => contains(wanted, found) == Some(false),
            (Self::Intersect, Value::List(a), Value::List(b)) => {
                a.items.iter().any(|a| b.items.iter().any(|b| equal(a, b)))
            }
            (Self::Intersect, ..) => false,
            (Self::Like(pattern), ..) => found.as_str().is_some_and(|text| pattern.is_match(text)),
        }
    }
}

/// Only numbers, texts and times have an order here, each among their own kind.
fn order(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => Some(a.cmp(b)),
        (Value::Int(_) | Value::Float(_), Value::Int(_) | Value::Float(_)) => {
            a.to_float().ok()?.partial_cmp(&b.to_float().ok()?)
        }
        (Value::Time(a), Value::Time(b)) => {
            Some(a.timestamp().as_second().cmp(&b.timestamp().as_second()))
        }
        _ => Some(a.as_str()?.cmp(b.as_str()?)),
    }
}

/// There is no answer if `whole` cannot hold such a part.
fn contains(whole: &Value, part: &Value) -> Option<bool> {
    let Value::List(list) = whole else { return Some(whole.as_str()?.contains(part.as_str()?)) };
    if matches!(part, Value::Bool(_) | Value::List(_) | Value::Map(_) | Value::Object(_)) {
        return None;
    }
    Some(list.items.iter().any(|item| order(&plain(item), part) == Some(Ordering::Equal)))
}
