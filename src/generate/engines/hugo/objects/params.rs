//! The `.Params` of pages and sites.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::super::content::has_cjk;
use super::super::state::State;
use super::super::template::{List, Map, Value};
use super::dates::{self, Which};
use super::file;
use crate::front_matter::{self, Format, Node};
use crate::model::{PageId, Status};

const TEXT_KEYS: [&str; 9] = [
    "title",
    "linktitle",
    "summary",
    "description",
    "url",
    "type",
    "layout",
    "markup",
    "translationkey",
];

pub fn of_page(state: &State, id: PageId) -> &Value {
    state.objects.page_caches[id.0].params.get_or_init(|| read_page(state, id))
}

pub fn of_site(state: &State, language: usize) -> &Value {
    state.objects.site_caches[language].params.get_or_init(|| {
        let params = state.project.settings(language).get("params");
        let files = state.site.config().all_files();
        let toml = files.filter(|file| Format::of_file(&file.path) == Some(Format::Toml));
        let toml: Vec<&str> = toml.map(|file| &*file.text).collect();
        params.filter(|params| params.is_map()).map_or_else(empty, |it| nested(it, &toml, true))
    })
}

pub fn empty() -> Value {
    Value::map::<&str>(Map::PARAMS, [])
}

/// `.Param`: the page's value, or else the site's.
pub fn page_param(state: &State, id: PageId, key: &str) -> Value {
    let of_site = || find(of_site(state, state.pages.get(id).language), key);
    find(of_page(state, id), key).or_else(of_site).cloned().into()
}

/// The page's value for a key, in which a dot means nothing.
pub fn own_param(state: &State, id: PageId, key: &str) -> Value {
    of_page(state, id).as_map().and_then(|map| map.get(key)).cloned().into()
}

/// The value at a dotted key, unless it is nil.
pub fn find<'a>(params: &'a Value, key: &str) -> Option<&'a Value> {
    let nested = || key.split('.').try_fold(params, |value, part| value.as_map()?.get(part));
    params.as_map()?.get(key).or_else(nested).filter(|value| !value.is_nil())
}

pub fn is_draft(state: &State, id: PageId) -> bool {
    let status = state.pages.get(id).status;
    let is_written = || state.pages.keys(id).get("draft").and_then(Node::text);
    status == Status::Draft || is_written().is_some_and(|word| word == "true")
}

/// A single value as text. A number loses its spelling, so `1.50` is `1.5`.
pub fn text_of(node: &Node) -> Option<Cow<'_, str>> {
    match &node.value {
        front_matter::Value::Float(number, _) => Some(number.to_string().into()),
        _ => node.text(),
    }
}

/// A list as text, or the words of a single value.
pub fn words(node: &Node) -> Value {
    match node.text() {
        Some(text) => Value::strings(text.split_whitespace()),
        None => Value::strings(node.items().iter().filter_map(Node::text)),
    }
}

fn read_page(state: &State, id: PageId) -> Value {
    let keys = state.pages.keys(id);
    // What an adapter says of a page beside its `params` is no parameter.
    let is_added = file::adapter(state, id).is_some();
    let mut entries: BTreeMap<Arc<str>, Value> = BTreeMap::new();
    let toml = state.pages.document(id).filter(|it| it.front_matter.format == Some(Format::Toml));
    let toml = toml.map(|document| &*document.file.text);
    for layer in keys.layers().rev() {
        let is_own = keys.own.is_some_and(|own| std::ptr::eq(own, layer));

        for entry in layer.entries() {
            let key = entry.key.to_lowercase();
            if key != "params" && !(is_added && is_own) {
                let value = top_level(&key, &entry.node, toml.as_slice());
                entries.insert(key.into(), value);
            }
        }
        for entry in layer.entries_at("params") {
            entries.insert(
                entry.key.to_lowercase().into(),
                nested(&entry.node, toml.as_slice(), true),
            );
        }
    }
    if !is_added {
        if !dates::are_inherited(state, id) {
            add_dates(state, id, &mut entries);
        }
        entries.insert("draft".into(), is_draft(state, id).into());
        entries.insert("iscjklanguage".into(), is_cjk(state, id).into());
    }
    Value::Map(Arc::new(Map { type_name: Map::PARAMS, entries }))
}

fn add_dates(state: &State, id: PageId, entries: &mut BTreeMap<Arc<str>, Value>) {
    for (key, date) in dates::written(state, id) {
        entries.insert(key.into(), date.into());
    }
    for (key, which) in [
        ("date", Which::Date),
        ("lastmod", Which::Lastmod),
        ("publishdate", Which::PublishDate),
        ("expirydate", Which::ExpiryDate),
    ] {
        let date = dates::get(state, id, which);
        if date.is_true() {
            entries.entry(key.into()).or_insert(date);
        }
    }
}

/// The keys that Hugo knows have fixed types.
fn top_level(key: &str, node: &Node, toml: &[&str]) -> Value {
    let text = || text_of(node).unwrap_or_default();
    let is_text = |item: &Node| matches!(item.value, front_matter::Value::Text(_));
    match (key, &node.value) {
        _ if TEXT_KEYS.contains(&key) => (*text()).into(),
        ("slug", _) => text().trim_matches('-').into(),
        ("weight", _) => node.integer().unwrap_or(0).into(),
        ("headless", _) => (node.flag() == Some(true)).into(),
        ("keywords" | "aliases", _) => words(node),
        (_, front_matter::Value::List(items)) if items.iter().all(is_text) => words(node),
        _ => nested(node, toml, true),
    }
}

/// The keys of maps inside lists keep their case. `toml` has the TOML files that the node may be
/// from, where a time without quotes is no text.
fn nested(node: &Node, toml: &[&str], folds_case: bool) -> Value {
    match &node.value {
        front_matter::Value::Map(entries) if folds_case => {
            let entries = entries.iter();
            let entries = entries.map(|it| (it.key.to_lowercase(), nested(&it.node, toml, true)));
            Value::map(Map::PARAMS, entries)
        }
        front_matter::Value::Map(entries) => {
            Value::map(Map::ANY, entries.iter().map(|it| (&*it.key, nested(&it.node, toml, false))))
        }
        front_matter::Value::List(items) => {
            Value::list(List::ANY, items.iter().map(|item| nested(item, toml, false)))
        }
        front_matter::Value::Text(text)
            if toml.iter().any(|source| source.get(node.range.clone()) == Some(text)) =>
        {
            toml_time(text).unwrap_or_else(|| text.as_str().into())
        }
        _ => Value::of_data(node),
    }
}

/// Only a date with a time and an offset is an instant.
fn toml_time(written: &str) -> Option<Value> {
    let has_offset = written.get("2000-01-01T".len()..)?.contains(['Z', 'z', '+', '-']);
    if !has_offset {
        return None;
    }
    dates::parse(written, &jiff::tz::TimeZone::UTC).map(Value::from)
}

fn is_cjk(state: &State, id: PageId) -> bool {
    if let Some(flag) = state.pages.keys(id).get("isCJKLanguage").and_then(Node::flag) {
        return flag;
    }
    let settings = state.project.settings(state.pages.get(id).language);
    settings.flag_at("hasCJKLanguage") == Some(true)
        && state.pages.document(id).is_some_and(|document| has_cjk(document.text()))
}
