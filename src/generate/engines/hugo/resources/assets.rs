//! Finding the files in `assets/`.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::super::memo::MemoMap;
use super::super::objects::page_id;
use super::super::project::{Component, MountedFile};
use super::super::scope::Scope;
use super::super::template::{Env, FunctionTable, List, Result, Value, exactly};
use super::body::{Body, Content};
use super::lists::Pattern;
use super::resource::Resource;
use super::{key, media};
use crate::model::logical_path;
use crate::source::paths;

pub const FUNCTIONS: FunctionTable = &[
    ("resources.Get", get),
    ("resources.GetMatch", get_match),
    ("resources.Match", all_matches),
    ("resources.ByType", by_type),
    ("reflect.IsResource", is_resource),
];

#[derive(Default)]
pub struct Assets {
    by_path: MemoMap<String, Value>,
    /// The indexes of the files that a pattern matches.
    by_pattern: MemoMap<String, Arc<[usize]>>,
    by_type: MemoMap<String, Value>,
    /// The indexes of the files that count, in the order in which Hugo finds them.
    order: OnceLock<Vec<usize>>,
}

fn get(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [path] = exactly(arguments)?;
    find(Scope::of(env)?, &path.to_text()?)
}

/// The asset of exactly this path, or nil.
pub fn find(scope: &Scope, path: &str) -> Result<Value> {
    let Some(path) = paths::follow("", path) else { return Ok(Value::Nil) };
    match scope.state.project.find(Component::Assets, &path) {
        Some(file) if file.path == path => resource(scope, file),
        _ => Ok(Value::Nil),
    }
}

fn get_match(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let found = matches(scope, arguments)?;
    found.first().map_or(Ok(Value::Nil), |&index| resource(scope, &files(scope)[index]))
}

fn all_matches(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    list(scope, matches(scope, arguments)?.iter().copied())
}

fn by_type(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let [wanted] = exactly(arguments)?;
    let wanted = wanted.to_text()?;
    scope.state.resources.assets.by_type.get(scope, wanted.to_string(), || {
        let is_wanted =
            |&at: &usize| media::of_path(scope, &files(scope)[at].path).main_type == wanted;
        list(scope, order(scope).iter().copied().filter(is_wanted))
    })
}

fn is_resource(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [value] = exactly(arguments)?;
    Ok((value.downcast::<Resource>().is_some() || page_id(value).is_some()).into())
}

fn files(scope: &Scope) -> &[MountedFile] {
    scope.state.project.files(Component::Assets)
}

fn resource(scope: &Scope, file: &MountedFile) -> Result<Value> {
    scope.state.resources.assets.by_path.get(scope, file.path.clone(), || {
        let mut body = Body::new(scope, &file.path, Content::of_site_file(scope, &file.source)?);
        body.asset_path = Some(file.path.clone());
        Ok(Value::object(Resource::new(key(&("asset", &file.path)), Arc::new(body))))
    })
}

fn list(scope: &Scope, indexes: impl Iterator<Item = usize>) -> Result<Value> {
    let items = indexes.map(|index| resource(scope, &files(scope)[index]));
    Ok(Value::list(List::RESOURCES, items.collect::<Result<Vec<_>>>()?))
}

fn matches(scope: &Scope, arguments: &[Value]) -> Result<Arc<[usize]>> {
    let [pattern] = exactly(arguments)?;
    let pattern = paths::follow("", &pattern.to_text()?).unwrap_or_default();
    scope.state.resources.assets.by_pattern.get(scope, pattern.clone(), || {
        let pattern = Pattern::new(scope, &pattern)?;
        Ok(order(scope)
            .iter()
            .copied()
            .filter(|&at| pattern.matches(&files(scope)[at].path))
            .collect())
    })
}

/// In each folder the subfolders come first, and the site's entries before a theme's. Then the
/// extensions count from z to a, and the names from a to z.
fn order(scope: &Scope) -> &[usize] {
    scope.state.resources.assets.order.get_or_init(|| {
        let files = files(scope);
        let mut modules: HashMap<&str, usize> = HashMap::default();
        for file in files {
            for part in beginnings(&file.path) {
                let module = modules.entry(part).or_insert(file.module);
                *module = file.module.min(*module);
            }
        }
        let is_winner = |&at: &usize| at == 0 || files[at - 1].path != files[at].path;
        let mut order: Vec<usize> = (0..files.len()).filter(is_winner).collect();
        order.sort_by_cached_key(|&index| {
            let path = &files[index].path;
            let rank = |part: &str| {
                let is_file = part.len() == path.len();
                let extension = Reverse(paths::extension(part).to_lowercase());
                (is_file, modules[part], extension, logical_path(paths::file_name(part)))
            };
            beginnings(path).map(rank).collect::<Vec<_>>()
        });
        order
    })
}

/// The folders above a path, from the top, and then the path itself.
fn beginnings(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(end, _)| &path[..end]).chain([path])
}
