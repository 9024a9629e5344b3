//! The files of `data/`, as one map.

use std::sync::Arc;

use super::super::functions::decode;
use super::super::scope::Scope;
use super::super::template::{Map, Result, Value};
use super::{Component, MountedFile, Project};
use crate::front_matter::{Format, FrontMatter};
use crate::source::paths;

/// `.Site.Data` and `hugo.Data`.
pub fn data(scope: &Scope) -> Result<Value> {
    let project = &scope.state.project;
    project.data.get(scope, || read_all(project)).cloned()
}

fn read_all(project: &Project) -> Result<Value> {
    let mut top = Map { type_name: Map::ANY, entries: Default::default() };
    let mut files: Vec<&MountedFile> = project.files(Component::Data).iter().collect();
    // What a folder holds counts before the keys of a file with the folder's name.
    files.sort_by_key(|file| (std::cmp::Reverse(file.path.matches('/').count()), file.module));
    for file in files {
        if let Some(value) = read(project, file)? {
            insert(&mut top, paths::without_extension(&file.path), value);
        }
    }
    Ok(Value::Map(Arc::new(top)))
}

fn read(project: &Project, file: &MountedFile) -> Result<Option<Value>> {
    let extension = paths::extension(&file.path).to_lowercase();
    if !matches!(&*extension, "json" | "toml" | "yaml" | "yml" | "xml" | "csv") {
        return Ok(None);
    }
    let text = project.read_text(file)?;
    if text.text.trim().is_empty() {
        return Ok(Some(Value::Nil));
    }
    decode(&text.text, &extension).map(Some).map_err(|error| {
        let read = Format::of_file(&file.path).map(|it| FrontMatter::of_file(&text.text, it));
        let fault = read.as_ref().and_then(FrontMatter::error);
        error.at(&text, fault.map_or(0, |fault| fault.range.start))
    })
}

/// What is there already stays. Only the top keys of two maps are merged.
fn insert(map: &mut Map, path: &str, value: Value) {
    let (key, rest) = path.split_once('/').map_or((path, None), |(key, rest)| (key, Some(rest)));
    let empty = || Value::Map(Arc::new(Map { type_name: Map::ANY, entries: Default::default() }));
    if rest.is_none() && !value.is_nil() && !map.entries.contains_key(key) {
        map.entries.insert(key.into(), value);
        return;
    }
    let Value::Map(inner) = map.entries.entry(key.into()).or_insert_with(empty) else { return };
    let inner = Arc::make_mut(inner);
    match (rest, &value) {
        (Some(rest), _) => insert(inner, rest, value),
        (None, Value::Map(added)) => {
            for (key, value) in &added.entries {
                inner.entries.entry(Arc::clone(key)).or_insert_with(|| value.clone());
            }
        }
        (None, _) => {}
    }
}
