//! The namespace `path`.

use super::arguments::{flattened, with_text};
use super::template::{Env, FunctionTable, Object, Result, Value};

pub const FUNCTIONS: FunctionTable = &[
    ("path.Base", |_, arguments| with_text(arguments, |path| Value::from(base(path)))),
    ("path.BaseName", |_, arguments| with_text(arguments, |path| Value::from(base_name(path)))),
    ("path.Clean", |_, arguments| with_text(arguments, clean)),
    ("path.Dir", |_, arguments| with_text(arguments, |path| clean(split(path).0))),
    ("path.Ext", |_, arguments| with_text(arguments, |path| Value::from(extension(path)))),
    ("path.Join", join),
    ("path.Split", |_, arguments| with_text(arguments, |path| Value::object(DirFile(path.into())))),
];

/// The folder with its last slash, and the name after it.
pub fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

fn base(path: &str) -> &str {
    match path.trim_end_matches('/') {
        "" if path.is_empty() => ".",
        "" => "/",
        trimmed => split(trimmed).1,
    }
}

fn base_name(path: &str) -> &str {
    let name = base(path);
    name.strip_suffix(extension(path)).unwrap_or(name)
}

fn extension(path: &str) -> &str {
    let name = split(path).1;
    name.rfind('.').map_or("", |dot| &name[dot..])
}

/// The shortest path that means the same.
pub fn clean(path: &str) -> String {
    let is_rooted = path.starts_with('/');
    let mut names = Vec::new();
    for name in path.split('/') {
        match name {
            "" | "." => {}
            ".." if is_rooted || names.last().is_some_and(|last| *last != "..") => {
                names.pop();
            }
            _ => names.push(name),
        }
    }
    match names.join("/") {
        joined if is_rooted => format!("/{joined}"),
        joined if joined.is_empty() => ".".into(),
        joined => joined,
    }
}

fn join(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let mut parts = flattened(arguments).map(Value::to_text).collect::<Result<Vec<_>>>()?;
    parts.retain(|part| !part.is_empty());
    Ok(if parts.is_empty() { "".into() } else { clean(&parts.join("/")).into() })
}

struct DirFile(String);

impl Object for DirFile {
    fn type_name(&self) -> &'static str {
        "paths.DirFile"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(match name {
            "Dir" => Some(split(&self.0).0.into()),
            "File" => Some(split(&self.0).1.into()),
            "String" => self.text().map(Value::from),
            _ => None,
        })
    }

    fn text(&self) -> Option<String> {
        let (folder, file) = split(&self.0);
        Some(format!("{folder}|{file}"))
    }

    fn fields(&self) -> &'static [&'static str] {
        &["Dir", "File"]
    }
}
