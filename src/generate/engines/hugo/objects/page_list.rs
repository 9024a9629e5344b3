//! The methods of a list of pages.

use std::cmp::Ordering;
use std::sync::Arc;

use foldhash::HashSet;

use super::super::scope::Scope;
use super::super::state::State;
use super::super::template::{Env, List, Result, TemplateError, Value, exactly, field, format};
use super::lists::PageList;
use super::page::PageObject;
use super::tree::Tree;
use super::{
    dates, groups, languages, limited, page, page_id, params, related, relatives, reversed,
};
use crate::dialect::Order;
use crate::model::PageId;

pub fn method(
    scope: &Scope,
    list: &Arc<List>,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let lists = &scope.state.objects.lists;
    Ok(Some(match name {
        "Len" => list.items.len().into(),
        "String" => format!("Pages({})", list.items.len()).into(),
        "Limit" => limited(list, arguments)?,
        "Next" | "Prev" => {
            let [current] = exactly(arguments)?;
            let pages = lists.get(list)?;
            let step = if name == "Next" { -1 } else { 1 };
            page_id(current).and_then(|id| neighbour(&pages, id, step)).into()
        }
        "Reverse" => {
            lists.get(list)?.remember(scope, name, &[], || Ok(lists.share(reversed(list))))?
        }
        // A shortcode may ask for this while its own page is being measured, so it is not shared.
        "ByLength" => by_length(scope, &*lists.get(list)?)?,
        "ByWeight" | "ByTitle" | "ByLinkTitle" | "ByDate" | "ByPublishDate" | "ByExpiryDate"
        | "ByLastmod" | "ByLanguage" | "ByParam" => {
            let pages = lists.get(list)?;
            let sort = || Ok(lists.share(pages.pick(order(scope, &pages, name, arguments)?)));
            pages.remember(scope, name, arguments, sort)?
        }
        "GroupBy" | "GroupByDate" | "GroupByPublishDate" | "GroupByExpiryDate"
        | "GroupByLastmod" | "GroupByParam" | "GroupByParamDate" => {
            let pages = lists.get(list)?;
            pages.remember(scope, name, arguments, || groups::by(scope, &pages, name, arguments))?
        }
        "Related" | "RelatedIndices" | "RelatedTo" => {
            related::search(scope, &*lists.get(list)?, name, arguments)?
        }
        "MergeByLanguage" | "MergeByLanguageInterface" => {
            let [other] = exactly(arguments)?;
            merge_by_language(scope, &lists.get(list)?.ids, other)?
        }
        _ => return Ok(None),
    }))
}

/// The page `step` places after `id`.
pub fn neighbour(pages: &PageList, id: PageId, step: isize) -> Option<Value> {
    pages.list.items.get(pages.position(id)?.checked_add_signed(step)?).cloned()
}

/// By weight, date, link title and path. Titles go by the alphabet of `language`.
pub fn usual_order(state: &State, language: usize, a: PageId, b: PageId) -> Ordering {
    let sorter = languages::sorter(state, language);
    sorter.compare(state.pages.get(a), state.pages.get(b), Order::Default)
}

/// The positions of the pages, in the order of their keys. Equal ones stay as they are.
pub fn sorted_positions<K>(keys: &[K], compare: impl Fn(&K, &K) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..keys.len()).collect();
    positions.sort_by(|&a, &b| compare(&keys[a], &keys[b]));
    positions
}

fn order(scope: &Scope, pages: &PageList, name: &str, arguments: &[Value]) -> Result<Vec<usize>> {
    let state = &*scope.state;
    let ids = &pages.ids[..];
    let sorter = languages::sorter(state, scope.language);
    if name == "ByParam" {
        let [key] = exactly(arguments)?;
        return Ok(by_param(scope, ids, &key.to_text()?));
    }
    let [] = exactly(arguments)?;
    if let Some(which) = dates::Which::named(&name["By".len()..]) {
        let times: Vec<i64> = ids.iter().map(|&id| dates::seconds(state, id, which)).collect();
        return Ok(sorted_positions(&times, Ord::cmp));
    }
    if name == "ByWeight" {
        let ranks = pages.list.items.iter().map(|item| item.downcast::<PageObject>()?.rank());
        let ranks = ranks.collect::<Option<Vec<i64>>>().unwrap_or_else(|| vec![0; ids.len()]);
        let keys: Vec<_> = ranks.into_iter().zip(ids).collect();
        return Ok(sorted_positions(&keys, |a, b| {
            a.0.cmp(&b.0).then_with(|| usual_order(state, scope.language, *a.1, *b.1))
        }));
    }
    if name == "ByLanguage" {
        return Ok(sorted_positions(ids, |&a, &b| by_language(state, a, b)));
    }
    let title = if name == "ByTitle" { page::title } else { page::link_title };
    let titles: Vec<_> = ids.iter().map(|&id| title(state, id)).collect();
    Ok(sorted_positions(&titles, |a, b| sorter.compare_text(a, b)))
}

pub fn by_language(state: &State, a: PageId, b: PageId) -> Ordering {
    let weight = |id| {
        let weight = languages::weight(state, state.pages.get(id).language);
        (weight == 0, weight)
    };
    let date = |id| dates::seconds(state, id, dates::Which::Date);
    let title = |id| page::link_title(state, id);
    let file = |id| state.pages.get(id).file.map(|file| state.site.files().path(file));
    let rank = |id| Tree::of(state).language_rank(state.pages.get(id).language);
    (weight(a).cmp(&weight(b)))
        .then_with(|| date(b).cmp(&date(a)))
        .then_with(|| compare_names(&title(a), &title(b)))
        .then_with(|| file(a).cmp(&file(b)))
        .then_with(|| rank(a).cmp(&rank(b)))
}

/// An order that knows no language, in which case only breaks ties.
pub fn compare_names(a: &str, b: &str) -> Ordering {
    let folded = a.chars().flat_map(char::to_lowercase).cmp(b.chars().flat_map(char::to_lowercase));
    folded.then_with(|| a.cmp(b))
}

enum ParamKey {
    Number(f64),
    Text(String),
    Unset,
}

fn by_param(scope: &Scope, ids: &[PageId], key: &str) -> Vec<usize> {
    let sorter = languages::sorter(&scope.state, scope.language);
    let keys = ids.iter().map(|&id| match params::page_param(&scope.state, id, key) {
        Value::Nil => ParamKey::Unset,
        Value::Int(number) => ParamKey::Number(number as f64),
        Value::Float(number) => ParamKey::Number(number),
        Value::List(_) | Value::Map(_) => ParamKey::Text(String::new()),
        other => ParamKey::Text(format::print(&other)),
    });
    let keys: Vec<_> = keys.enumerate().collect();
    sorted_positions(&keys, |(a_at, a), (b_at, b)| match (a, b) {
        (ParamKey::Number(a), ParamKey::Number(b)) => a.total_cmp(b),
        // Hugo reverses the pages that have the same text.
        (ParamKey::Text(a), ParamKey::Text(b)) => sorter.compare_text(a, b).then(b_at.cmp(a_at)),
        (ParamKey::Unset, ParamKey::Unset) => Ordering::Equal,
        (ParamKey::Number(_), _) | (_, ParamKey::Unset) => Ordering::Less,
        _ => Ordering::Greater,
    })
}

fn by_length(scope: &Scope, pages: &PageList) -> Result<Value> {
    let lengths = pages.list.items.iter().map(|page| field(scope, page, "Len", &[])?.to_int());
    let lengths: Vec<i64> = lengths.collect::<Result<_>>()?;
    Ok(pages.pick(sorted_positions(&lengths, Ord::cmp)))
}

/// Adds those of `other` that are not translations of one of `own`.
fn merge_by_language(scope: &Scope, own: &[PageId], other: &Value) -> Result<Value> {
    let state = &*scope.state;
    let Value::List(other) = other else { return Err(other.is_not("a list of pages")) };
    let known: HashSet<_> = own.iter().map(|&id| relatives::translation_key(state, id)).collect();
    let mut ids = own.to_vec();
    for &id in &state.objects.lists.get(other)?.ids {
        if !known.contains(&relatives::translation_key(state, id)) {
            ids.push(id);
        }
    }
    ids.sort_by(|&a, &b| usual_order(state, scope.language, a, b));
    Ok(state.objects.page_list(ids))
}

/// `lang.Merge`.
pub fn merge(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [other, own] = exactly(arguments)?;
    if !own.is_true() {
        return Ok(other.clone());
    }
    if !other.is_true() {
        return Ok(own.clone());
    }
    match env.method(own, "MergeByLanguage", std::slice::from_ref(other))? {
        Some(merged) => Ok(merged),
        None if own.type_name() == List::RESOURCES => {
            Err(TemplateError::unsupported("`lang.Merge` of resources"))
        }
        None => Err(own.is_not("a list of pages")),
    }
}
