//! The `os` functions, which see the site's own files and little of the environment.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::super::project::Component;
use super::super::scope::Scope;
use super::super::template::{Env, FunctionTable, Object, Result, TemplateError, Value, exactly};
use crate::dialect::hugo::Hugo;
use crate::source::{Error, ErrorKind, paths};

pub const FUNCTIONS: FunctionTable = &[
    ("readFile", read_file),
    ("os.ReadFile", read_file),
    ("readDir", read_dir),
    ("os.ReadDir", read_dir),
    ("fileExists", file_exists),
    ("os.FileExists", file_exists),
    ("os.Stat", stat),
    ("getenv", getenv),
    ("os.Getenv", getenv),
];

struct FileInfo {
    name: String,
    metadata: Metadata,
}

impl Object for FileInfo {
    fn type_name(&self) -> &'static str {
        "*os.fileStat"
    }

    fn call(&self, env: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Name" => self.name.as_str().into(),
            "Size" => i64::try_from(self.metadata.len()).unwrap_or(i64::MAX).into(),
            "IsDir" => self.metadata.is_dir().into(),
            "ModTime" => {
                let time =
                    self.metadata.modified().ok().and_then(|time| Timestamp::try_from(time).ok());
                time.unwrap_or_default()
                    .to_zoned_datetime(env.locale().now.time_zone().clone())
                    .into()
            }
            "Mode" | "Sys" => {
                return Err(TemplateError::unsupported(format_args!("a file's `{name}`")));
            }
            _ => return Ok(None),
        }))
    }
}

fn read_file(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let site = &scope.state.site;
    let [written] = exactly(arguments)?;
    let written = written.to_text()?;
    // Only this function takes a full path, such as a page's `.File.Filename`.
    let inside = Path::new(&*written).strip_prefix(site.root()).ok().and_then(Path::to_str);
    let path = Value::from(inside.unwrap_or(&written));
    let Some((path, _)) = find(scope, &[path])? else { return Ok("".into()) };
    if let Some(file) = site.file_at(&path) {
        scope.note_document(file);
    }
    Ok(site.read(&path)?.text.as_str().into())
}

fn file_exists(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    // What the site may not read is not there for it.
    Ok(find(Scope::of(env)?, arguments).is_ok_and(|found| found.is_some()).into())
}

fn stat(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let Some((path, real)) = find(Scope::of(env)?, arguments)? else { return Ok(Value::Nil) };
    let metadata = real.metadata().map_err(|cause| Error::io("read", &path, &cause))?;
    Ok(Value::object(FileInfo { name: paths::file_name(&path).to_owned(), metadata }))
}

fn read_dir(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let path = site_path(arguments)?;
    let mut files = Vec::new();
    if let Some(real) = readable(scope, &path)? {
        for entry in fs::read_dir(real).map_err(|cause| Error::io("read", &path, &cause))?.flatten()
        {
            let name = entry.file_name().to_string_lossy().into_owned();
            if !paths::is_private(&name)
                && let Ok(metadata) = entry.metadata()
            {
                scope.note_file(entry.path());
                files.push(FileInfo { name, metadata });
            }
        }
    }
    files.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(Value::list("[]fs.FileInfo", files.into_iter().map(Value::object)))
}

/// A site may be a stranger's, so its own `security` settings cannot show it more.
fn getenv(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [name] = exactly(arguments)?;
    let name = name.to_text()?;
    let is_shown = name == "CI" || (name.starts_with("HUGO_") && !name.contains(['=', '\0']));
    Ok(if is_shown { std::env::var(&*name).unwrap_or_default().into() } else { "".into() })
}

fn site_path(arguments: &[Value]) -> Result<String> {
    let [path] = exactly(arguments)?;
    let path = path.to_text()?;
    paths::follow("", path.trim_start_matches('/'))
        .ok_or_else(|| TemplateError::new(format!("{path} is outside the site, and is not read")))
}

/// The path from the site's root and the real one. A path is tried in the site's folder, in
/// those of its modules, and then among its content.
fn find(scope: &Scope, arguments: &[Value]) -> Result<Option<(String, PathBuf)>> {
    let path = site_path(arguments)?;
    let state = &scope.state;
    let mounted = state.project.find(Component::Content, &path).map(|file| file.source.clone());
    let in_content = state.site.config().folders.content.iter().map(|top| paths::join(top, &path));
    for candidate in in_each_module(scope, &path).chain(mounted).chain(in_content) {
        if let Some(real) = readable(scope, &candidate)? {
            return Ok(Some((candidate, real)));
        }
    }
    Ok(None)
}

/// Templates see the site's folder laid over those of its themes and modules.
fn in_each_module<'a>(scope: &'a Scope, path: &'a str) -> impl Iterator<Item = String> + 'a {
    let modules =
        scope.state.site.dialect::<Hugo>().into_iter().flat_map(|hugo| &hugo.modules.found);
    [""].into_iter()
        .chain(modules.map(|module| &*module.folder))
        .map(move |top| paths::join(top, path))
}

fn readable(scope: &Scope, path: &str) -> Result<Option<PathBuf>> {
    let site = &scope.state.site;
    scope.note_file(site.root().join(path));
    match site.boundary().readable(path) {
        Ok(real) => Ok(Some(real)),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Io) => Ok(None),
        // The place of the call says more than the path that was refused.
        Err(error) => Err(TemplateError::new(error.to_string())),
    }
}
