//! The namespace `compare`.

use std::cmp::Ordering;
use std::sync::Arc;

use super::arguments::{DEPTH_LIMIT, check_count, plain};
use super::template::{Env, FunctionTable, Result, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("compare.Eq", eq),
    ("eq", eq),
    ("compare.Ne", ne),
    ("ne", ne),
    ("compare.Lt", |_, arguments| all(arguments, Ordering::is_lt)),
    ("lt", |_, arguments| all(arguments, Ordering::is_lt)),
    ("compare.Le", |_, arguments| all(arguments, Ordering::is_le)),
    ("le", |_, arguments| all(arguments, Ordering::is_le)),
    ("compare.Gt", |_, arguments| all(arguments, Ordering::is_gt)),
    ("gt", |_, arguments| all(arguments, Ordering::is_gt)),
    ("compare.Ge", |_, arguments| all(arguments, Ordering::is_ge)),
    ("ge", |_, arguments| all(arguments, Ordering::is_ge)),
    ("compare.Default", default),
    ("default", default),
    ("compare.Conditional", cond),
    ("cond", cond),
];

/// The type of `hugo.Version`, which is not ordered as other text is.
const VERSION: &str = "version.VersionString";

fn eq(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=usize::MAX)?;
    Ok(arguments[1..].iter().any(|other| equal(&arguments[0], other)).into())
}

fn ne(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    Ok((!eq(env, arguments)?.is_true()).into())
}

fn all(arguments: &[Value], holds: fn(Ordering) -> bool) -> Result<Value> {
    check_count(arguments, 2..=usize::MAX)?;
    let in_order = |other| order(&arguments[0], other, str::cmp).is_some_and(holds);
    Ok(arguments[1..].iter().all(in_order).into())
}

fn default(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=2)?;
    Ok(match arguments.get(1) {
        Some(given @ Value::Bool(_)) => given.clone(),
        Some(given) if given.is_true() => given.clone(),
        _ => arguments[0].clone(),
    })
}

fn cond(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [condition, yes, no] = exactly(arguments)?;
    Ok(if condition.is_true() { yes } else { no }.clone())
}

/// What `eq` says.
pub fn equal(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Text(a) | Value::Safe(_, a), Value::Text(b) | Value::Safe(_, b)) => a == b,
        (Value::Int(a), Value::Float(b)) | (Value::Float(b), Value::Int(a)) => *a as f64 == *b,
        (Value::Object(_), Value::Object(_)) => identical(a, b, 0),
        (Value::Object(object), other) | (other, Value::Object(object)) => {
            object.underlying().is_some_and(|inner| equal(&inner, other))
        }
        _ => identical(a, b, 0),
    }
}

/// Whether two values have the same type and content.
fn identical(a: &Value, b: &Value, depth: usize) -> bool {
    let inner = |a, b| depth < DEPTH_LIMIT && identical(a, b, depth + 1);
    match (a, b) {
        (Value::Nil, Value::Nil) => true,
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Int(a), Value::Int(b)) => a == b,
        (Value::Float(a), Value::Float(b)) => a == b,
        (Value::Text(a), Value::Text(b)) => a == b,
        (Value::Safe(a_kind, a), Value::Safe(b_kind, b)) => a_kind == b_kind && a == b,
        (Value::Time(a), Value::Time(b)) => {
            a.timestamp() == b.timestamp() && a.offset() == b.offset()
        }
        (Value::List(a), Value::List(b)) => {
            Arc::ptr_eq(a, b)
                || (a.type_name == b.type_name
                    && a.items.len() == b.items.len()
                    && a.items.iter().zip(&b.items).all(|(a, b)| inner(a, b)))
        }
        (Value::Map(a), Value::Map(b)) => {
            let mut pairs = a.entries.iter().zip(&b.entries);
            Arc::ptr_eq(a, b)
                || (a.type_name == b.type_name
                    && a.entries.len() == b.entries.len()
                    && pairs.all(|(a, b)| a.0 == b.0 && inner(a.1, b.1)))
        }
        (Value::Object(a), Value::Object(b)) => match (a.identity(), b.identity()) {
            (None, None) if let (Some(a), Some(b)) = (a.underlying(), b.underlying()) => {
                depth < DEPTH_LIMIT && identical(&a, &b, depth + 1)
            }
            (None, None) => Arc::ptr_eq(a, b),
            (a, b) => a == b,
        },
        _ => false,
    }
}

/// The order that `lt` goes by, in which `by_text` compares two texts. It is not transitive.
pub fn order(a: &Value, b: &Value, by_text: impl Fn(&str, &str) -> Ordering) -> Option<Ordering> {
    if let (Value::Int(a), Value::Int(b)) = (a, b) {
        return Some(a.cmp(b));
    }
    let is_version =
        |value: &Value| matches!(value, Value::Object(it) if it.type_name() == VERSION);
    if is_version(a) || is_version(b) {
        return Some(version(a).cmp(&version(b)));
    }
    let [a, b] = [a, b].map(plain);
    match (a.as_str(), b.as_str()) {
        (Some(a), Some(b)) => Some(by_text(a, b)),
        _ => magnitude(&a).partial_cmp(&magnitude(&b)),
    }
}

/// The number that stands for a value when it is not compared as text.
fn magnitude(value: &Value) -> f64 {
    match value {
        Value::Nil | Value::Object(_) => 0.0,
        Value::Bool(flag) => f64::from(*flag),
        Value::Int(number) => *number as f64,
        Value::Float(number) => *number,
        Value::Text(text) | Value::Safe(_, text) => text.parse().unwrap_or(0.0),
        Value::Time(time) => time.timestamp().as_second() as f64,
        Value::List(list) => list.items.len() as f64,
        Value::Map(map) => map.entries.len() as f64,
    }
}

/// The three numbers of a version, and whether it is a release, which follows its previews.
fn version(value: &Value) -> ([u32; 3], bool) {
    let text = value.to_text().unwrap_or_default();
    let (numbers, suffix) = text.split_once('-').unwrap_or((&text, ""));
    let mut numbers = numbers.split('.').map(|number| number.parse().unwrap_or(0));
    (std::array::from_fn(|_| numbers.next().unwrap_or(0)), suffix.is_empty())
}
