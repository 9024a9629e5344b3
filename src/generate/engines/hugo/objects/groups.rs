//! Pages in groups, as `GroupBy` and its kin make them.

use std::cmp::Ordering;
use std::sync::Arc;

use super::super::functions::format_time;
use super::super::scope::Scope;
use super::super::template::{Env, List, Object, Result, TemplateError, Value, exactly, field};
use super::lists::PageList;
use super::page_list::{self, sorted_positions};
use super::{dates, languages, page_id, params, reversed};
use crate::model::parse_date;

pub const GROUPS: &str = "page.PagesGroup";

/// It has all the methods of its list too.
pub struct Group {
    pub key: Value,
    pub pages: Arc<List>,
}

impl Group {
    pub fn value(key: Value, items: Vec<Value>) -> Value {
        Value::object(Self { key, pages: Arc::new(List { type_name: List::PAGES, items }) })
    }
}

impl Object for Group {
    fn type_name(&self) -> &'static str {
        "page.PageGroup"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        match name {
            "Key" => Ok(Some(self.key.clone())),
            "Pages" => Ok(Some(Value::List(Arc::clone(&self.pages)))),
            _ => page_list::method(Scope::of(env)?, &self.pages, name, arguments),
        }
    }

    fn text(&self) -> Option<String> {
        Some(format!("Pages({})", self.pages.items.len()))
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(GROUPS)
    }

    fn fields(&self) -> &'static [&'static str] {
        &["Key", "Pages"]
    }
}

/// Calls a method of a list of groups.
pub fn method(list: &List, name: &str) -> Option<Value> {
    match name {
        "Reverse" => Some(reversed(list)),
        "Len" => {
            let groups = list.items.iter().filter_map(Value::downcast::<Group>);
            Some(groups.map(|group| group.pages.items.len()).sum::<usize>().into())
        }
        _ => None,
    }
}

/// The function `group`.
pub fn group(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [key, pages] = exactly(arguments)?;
    Ok(Group::value(key.clone(), pages_in(Scope::of(env)?, pages)?))
}

/// The pages of anything that holds some: a list of pages or weighted pages, or a group.
pub fn pages_in(scope: &Scope, value: &Value) -> Result<Vec<Value>> {
    let items = match value {
        Value::Nil => return Ok(Vec::new()),
        Value::List(list) if list.type_name == List::PAGES => return Ok(list.items.clone()),
        Value::List(list) => &list.items,
        _ => &value.downcast::<Group>().ok_or_else(|| value.is_not("a list of pages"))?.pages.items,
    };
    let ids = items.iter().map(|item| page_id(item).ok_or_else(|| item.is_not("a page")));
    ids.map(|id| Ok(scope.state.objects.page(id?))).collect()
}

/// Calls one of the methods whose names start with `GroupBy`.
pub fn by(scope: &Scope, pages: &PageList, name: &str, arguments: &[Value]) -> Result<Value> {
    let state = &*scope.state;
    let text = |index: usize| match arguments.get(index) {
        Some(argument) => argument.to_text(),
        None => Err(TemplateError::new(format!("`{name}` needs more arguments"))),
    };
    let order_at = if name == "GroupByParamDate" { 2 } else { 1 };
    let order = text(order_at).unwrap_or_default().to_lowercase();
    let is_reversed = |word: &str| [word, "rev", "reverse"].contains(&&*order);
    let first = text(0)?;
    let ids = pages.ids.iter();
    if let Some(which) = dates::Which::named(&name["GroupBy".len()..]) {
        let times: Vec<Value> = ids.map(|&id| dates::get(state, id, which)).collect();
        return by_time(scope, pages, &times, &first, is_reversed("asc"));
    }
    if name == "GroupBy" {
        let keys = pages.list.items.iter().map(|page| field(scope, page, &first, &[]));
        return Ok(by_key(scope, pages, &keys.collect::<Result<Vec<_>>>()?, is_reversed("desc")));
    }
    let values: Vec<Value> = ids.map(|&id| params::own_param(state, id, &first)).collect();
    if name == "GroupByParam" {
        return Ok(by_key(scope, pages, &of_one_type(values), is_reversed("desc")));
    }
    let times = values.into_iter().map(|value| match value {
        Value::Time(_) => value,
        Value::Text(text) => parse_date(&text, &jiff::tz::TimeZone::UTC)
            .map_or_else(|_| Value::zero_time(), Value::from),
        _ => Value::zero_time(),
    });
    by_time(scope, pages, &times.collect::<Vec<_>>(), &text(1)?, is_reversed("asc"))
}

/// The first single value decides the type of the keys, and pages with another are left out.
fn of_one_type(values: Vec<Value>) -> Vec<Value> {
    let is_single = |value: &&Value| !matches!(value, Value::Nil | Value::List(_) | Value::Map(_));
    let wanted = values.iter().find(is_single).map(Value::type_name);
    let keep = |value: Value| if Some(value.type_name()) == wanted { value } else { Value::Nil };
    values.into_iter().map(keep).collect()
}

/// Pages whose key is nil are in no group.
fn by_key(scope: &Scope, pages: &PageList, keys: &[Value], is_descending: bool) -> Value {
    let sorter = languages::sorter(&scope.state, scope.language);
    let compare = |a: &Value, b: &Value| match (a, b) {
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        (Value::Float(a), Value::Float(b)) => a.total_cmp(b),
        (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
        (Value::Time(a), Value::Time(b)) => a.timestamp().cmp(&b.timestamp()),
        _ => a.type_name().cmp(b.type_name()).then_with(|| {
            let [a, b] = [a, b].map(|key| key.to_text().unwrap_or_default());
            if a == b { Ordering::Equal } else { sorter.compare_text(&a, &b).then(a.cmp(&b)) }
        }),
    };
    let mut positions = sorted_positions(keys, compare);
    positions.retain(|&at| !keys[at].is_nil());
    let runs = positions.chunk_by(|&a, &b| compare(&keys[a], &keys[b]).is_eq());
    let mut groups: Vec<Value> = runs.map(|run| of_run(pages, keys[run[0]].clone(), run)).collect();
    if is_descending {
        groups.reverse();
    }
    Value::list(GROUPS, groups)
}

fn by_time(
    scope: &Scope,
    pages: &PageList,
    times: &[Value],
    layout: &str,
    is_ascending: bool,
) -> Result<Value> {
    let seconds: Vec<i64> = times.iter().map(dates::seconds_of).collect();
    let mut positions = sorted_positions(&seconds, Ord::cmp);
    if !is_ascending {
        positions.reverse();
    }
    let keys = times.iter().map(|time| match time {
        Value::Time(time) => format_time(scope, time, layout),
        _ => Ok(String::new()),
    });
    let keys: Vec<String> = keys.collect::<Result<_>>()?;
    let runs = positions.chunk_by(|&a, &b| keys[a] == keys[b]);
    Ok(Value::list(GROUPS, runs.map(|run| of_run(pages, keys[run[0]].as_str().into(), run))))
}

fn of_run(pages: &PageList, key: Value, positions: &[usize]) -> Value {
    Group::value(key, positions.iter().map(|&at| pages.list.items[at].clone()).collect())
}
