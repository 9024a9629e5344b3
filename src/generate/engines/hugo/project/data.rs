//! The files of `data/`, as one map.

use std::sync::Arc;

use super::super::scope::Scope;
use super::super::template::{Map, Result, TemplateError, Value};
use super::{Component, MountedFile, Project};
use crate::front_matter::{Format, FrontMatter};
use crate::source::{Error, paths};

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
    let Some(format) = Format::of_file(&file.path) else { return Ok(None) };
    let text = project.read_text(file)?;
    let read = FrontMatter::of_file(&text.text, format);
    if let Some(error) = read.error() {
        return Err(text.error(error.range.start, &*error.message).into());
    }
    Ok(Some(Value::of_data(&read.root)))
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
