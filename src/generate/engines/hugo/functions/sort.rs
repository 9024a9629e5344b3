//! The function `sort`, and the order of text in a language.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use foldhash::HashMap;

use super::arguments::{check_count, plain};
use super::compare::order;
use super::lists::typed_list;
use super::query::{follow, steps};
use super::template::{Env, FunctionTable, List, Map, Result, Value};
use crate::model::Alphabet;

pub const FUNCTIONS: FunctionTable = &[("collections.Sort", sort), ("sort", sort)];

/// Runs of this length are sorted by insertion, as in Go. A missing key ties with every text, so
/// the method decides where such items end up.
const RUN: usize = 20;

fn alphabet(env: &dyn Env) -> Rc<Alphabet> {
    thread_local!(static ALPHABETS: RefCell<HashMap<String, Rc<Alphabet>>> = RefCell::default());
    let tag = &env.locale().tag;
    ALPHABETS.with_borrow_mut(|known| match known.get(tag) {
        Some(alphabet) => Rc::clone(alphabet),
        None => Rc::clone(known.entry(tag.clone()).or_insert(Rc::new(Alphabet::of(tag)))),
    })
}

pub fn sort(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=3)?;
    let path = arguments.get(1).and_then(|path| path.to_text().ok()).unwrap_or_default();
    let is_descending = arguments.get(2).and_then(Value::as_str) == Some("desc");
    let steps = if matches!(&*path, "" | "value") { Vec::new() } else { steps(&path) };
    let whole = plain(&arguments[0]);
    let items: Vec<&Value> = match &*whole {
        Value::List(list) => list.items.iter().collect(),
        Value::Map(map) => map.entries.values().collect(),
        other => return Err(other.is_not("a list or a map")),
    };
    let keys: Vec<Value> = match &*whole {
        Value::Map(map) if path.is_empty() => {
            map.entries.keys().cloned().map(Value::Text).collect()
        }
        _ => items.iter().map(|item| follow(env, item, &steps)).collect::<Result<_>>()?,
    };
    env.budget().spend(items.len())?;
    let alphabet = alphabet(env);
    let before = if is_descending { Ordering::Greater } else { Ordering::Less };
    let precedes = |a: usize, b: usize| {
        order(&keys[a], &keys[b], |a, b| alphabet.compare(a, b)) == Some(before)
    };
    let sorted = stable_order(items.len(), precedes).into_iter().map(|at| items[at].clone());
    Ok(match &*whole {
        Value::List(list) => Value::list(list.type_name, sorted),
        Value::Map(map) if !matches!(map.type_name, Map::ANY | Map::PARAMS) => {
            typed_list(sorted.collect())
        }
        _ => Value::list(List::ANY, sorted),
    })
}

/// A merge sort of positions. The standard one may panic on an order that is not total.
fn stable_order(length: usize, precedes: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    for run in order.chunks_mut(RUN) {
        for mut at in 1..run.len() {
            while at > 0 && precedes(run[at], run[at - 1]) {
                run.swap(at, at - 1);
                at -= 1;
            }
        }
    }
    let mut width = RUN;
    while width < length {
        let mut merged = Vec::with_capacity(length);
        for pair in order.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
                let side = if precedes(b, a) { &mut right } else { &mut left };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        order = merged;
        width *= 2;
    }
    order
}
