//! Searching a list of resources.

use std::borrow::Cow;
use std::sync::Arc;

use regex::Regex;

use super::super::memo::MemoMap;
use super::super::objects::page_id;
use super::super::scope::Scope;
use super::super::template::{Env, List, Object, Result, TemplateError, Value, exactly, field};
use super::resource::Resource;
use crate::dialect::hugo::glob;
use crate::source::paths;

pub type Globs = MemoMap<String, Arc<Regex>>;

/// A glob, in which case does not count. Most are plain names, which need no compiling.
pub enum Pattern {
    Name(String),
    Glob(Arc<Regex>),
}

/// What `.Mount` gives: the resources under one folder, as if they were under another.
struct Mount {
    resources: Arc<List>,
    from: String,
    to: String,
}

#[derive(Clone, Copy)]
enum NameKind {
    Given,
    Plain,
}

impl Pattern {
    pub fn new(scope: &Scope, pattern: &str) -> Result<Self> {
        if !pattern.contains(['*', '?', '[', '{', '\\']) {
            return Ok(Self::Name(pattern.to_owned()));
        }
        let compile = || {
            let invalid = || TemplateError::new(format!("\"{pattern}\" is not a valid pattern"));
            glob(pattern).map(Arc::new).ok_or_else(invalid)
        };
        scope.state.resources.globs.get(scope, pattern.to_owned(), compile).map(Self::Glob)
    }

    pub fn matches(&self, name: &str) -> bool {
        match self {
            Self::Name(wanted) if wanted.is_ascii() => wanted.eq_ignore_ascii_case(name),
            Self::Name(wanted) => lower_case(wanted).eq(lower_case(name)),
            Self::Glob(glob) => glob.is_match(name),
        }
    }
}

fn lower_case(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}

/// Calls a method of a list of resources.
pub fn method(
    scope: &Scope,
    receiver: &Value,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let Value::List(list) = receiver else { return Ok(None) };
    if list.type_name != List::RESOURCES {
        return Ok(None);
    }
    let argument = || exactly(arguments).and_then(|[only]| only.to_text());
    let search = |most: usize| {
        let pattern = argument()?;
        if list.items.is_empty() {
            return Ok(Vec::new());
        }
        matching(scope, list, &Pattern::new(scope, unrooted(&pattern))?, most)
    };
    Ok(Some(match name {
        "Get" => get(scope, list, &argument()?)?,
        "GetMatch" => search(1)?.pop().into(),
        "Match" => Value::list(List::RESOURCES, search(usize::MAX)?),
        "ByType" => {
            let wanted = argument()?;
            let mut found = Vec::new();
            for item in &list.items {
                if field(scope, item, "ResourceType", &[])?.as_str() == Some(&wanted) {
                    found.push(item.clone());
                }
            }
            Value::list(List::RESOURCES, found)
        }
        "MergeByLanguage" => merge_by_language(scope, list, &exactly::<1>(arguments)?[0])?,
        "Mount" => {
            let [from, to] = exactly(arguments)?;
            let from = clean(&from.to_text()?);
            let to = clean(&to.to_text()?);
            Value::object(Mount { resources: Arc::clone(list), from, to })
        }
        _ => return Ok(None),
    }))
}

fn get(scope: &Scope, list: &List, name: &str) -> Result<Value> {
    let name = name.strip_prefix("./").unwrap_or_else(|| unrooted(name));
    Ok(matching(scope, list, &Pattern::Name(name.to_owned()), 1)?.pop().into())
}

/// Adds the pages of `other` that have no translation in `list`.
fn merge_by_language(scope: &Scope, list: &List, other: &Value) -> Result<Value> {
    let other = other.as_list().ok_or_else(|| other.is_not("a list of resources"))?;
    let key_of = |page| Ok(field(scope, page, "TranslationKey", &[])?.to_text()?.into_owned());
    let is_page = |item: &&Value| page_id(item).is_some();
    let known = list.items.iter().filter(is_page).map(key_of).collect::<Result<Vec<_>>>()?;
    let mut merged = list.items.clone();
    for page in other.items.iter().filter(is_page) {
        if !known.contains(&key_of(page)?) {
            merged.push(page.clone());
        }
    }
    Ok(Value::list(List::RESOURCES, merged))
}

/// The plain names count only if no given name matches.
fn matching(scope: &Scope, list: &List, pattern: &Pattern, most: usize) -> Result<Vec<Value>> {
    let mut found = Vec::new();
    for kind in [NameKind::Given, NameKind::Plain] {
        for item in &list.items {
            if found.len() == most {
                break;
            }
            if pattern.matches(unrooted(&name_of(scope, item, kind)?)) {
                found.push(item.clone());
            }
        }
        if !found.is_empty() {
            break;
        }
    }
    Ok(found)
}

fn name_of<'a>(scope: &Scope, item: &'a Value, kind: NameKind) -> Result<Cow<'a, str>> {
    Ok(match (item.downcast::<Resource>(), kind) {
        (Some(resource), NameKind::Given) => Cow::Borrowed(&*resource.labels.name),
        (Some(resource), NameKind::Plain) => Cow::Borrowed(&*resource.labels.plain_name),
        (None, _) => field(scope, item, "Name", &[])?.to_text()?.into_owned().into(),
    })
}

fn unrooted(name: &str) -> &str {
    name.strip_prefix('/').unwrap_or(name)
}

fn clean(path: &str) -> String {
    paths::follow("", path).unwrap_or_default()
}

impl Object for Mount {
    fn type_name(&self) -> &'static str {
        "resource.resourceGetterFunc"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        if name != "Get" {
            return Ok(None);
        }
        let [path] = exactly(arguments)?;
        let path = clean(&path.to_text()?);
        let Some(inner) = paths::inside(&self.to, &path) else { return Ok(Some(Value::Nil)) };
        get(Scope::of(env)?, &self.resources, &paths::join(&self.from, inner)).map(Some)
    }
}
