//! Finding what a script or a style sheet imports, in the assets or in `node_modules`.

use std::rc::Rc;

use foldhash::HashMap;
use serde_json::Value;

use super::{Files, Location};
use crate::source::{Error, ErrorKind, Position, Result, SourceFile, paths};

/// A site may lie this deep in a work tree that has the packages at its top.
const LEVELS_ABOVE_SITE: usize = 4;

/// What decides among the files that a name could mean.
pub struct Purpose<'a> {
    pub extensions: &'static [&'static str],
    /// The keys of `exports` in a `package.json` that apply.
    pub conditions: [&'a str; 4],
    pub main_fields: Vec<&'a str>,
}

impl<'a> Purpose<'a> {
    pub fn script(platform: &'a str, is_require: bool) -> Self {
        Self {
            extensions: &[".js", ".ts", ".tsx", ".jsx", ".json"],
            conditions: [
                platform,
                if is_require { "require" } else { "import" },
                "module",
                "default",
            ],
            main_fields: match platform {
                "browser" if is_require => vec!["browser", "main", "module"],
                "browser" => vec!["browser", "module", "main"],
                _ => vec!["main", "module"],
            },
        }
    }
}

pub enum Resolved {
    File(Location),
    /// A package has said that a browser does without this.
    Nothing,
}

pub struct Resolver<'a> {
    files: &'a dyn Files,
    /// The `package.json` of each folder that has been looked at.
    manifests: HashMap<Location, Option<Rc<Value>>>,
}

/// A pattern may hold one `*`. The name of a package also covers the files in it.
pub fn is_external(source: &str, patterns: &[String]) -> bool {
    ["http://", "https://", "//"].iter().any(|start| source.starts_with(start))
        || patterns.iter().any(|pattern| {
            paths::inside(pattern, source).is_some() && !pattern.is_empty()
                || wildcard(pattern, source).is_some()
        })
}

/// What the `*` of a pattern stands for.
fn wildcard<'a>(pattern: &str, text: &'a str) -> Option<&'a str> {
    let (start, end) = pattern.split_once('*')?;
    text.strip_prefix(start)?.strip_suffix(end)
}

pub fn parse_json(file: &SourceFile) -> Result<Value> {
    serde_json::from_str(&file.text).map_err(|cause| {
        let position = Position { line: cause.line(), column: cause.column().max(1) };
        Error::of(ErrorKind::InvalidInput, "this is not valid JSON")
            .in_file(&file.path)
            .at(position)
    })
}

impl<'a> Resolver<'a> {
    pub fn new(files: &'a dyn Files) -> Self {
        Self { files, manifests: HashMap::default() }
    }

    pub fn resolve(
        &mut self,
        importer: &Location,
        source: &str,
        purpose: &Purpose<'_>,
    ) -> Result<Option<Resolved>> {
        let mut source = source.to_owned();
        let mut folders = importer.folders(self.files);
        let is_for_browser = purpose.conditions[0] == "browser";
        if let Some((package, manifest)) = self.package_of(importer)? {
            let replacement = match &manifest["browser"][&source] {
                _ if source.starts_with('#') => mapped(&manifest["imports"], &source, purpose),
                _ if !is_for_browser || source.starts_with('.') => None,
                Value::Bool(false) => return Ok(Some(Resolved::Nothing)),
                other => other.as_str().map(str::to_owned),
            };
            if let Some(replacement) = replacement {
                source = replacement;
                folders = vec![package];
            }
        }
        let Some(file) = self.find(importer, folders, &source, purpose)? else { return Ok(None) };
        let file = self.files.canonical(file);
        if is_for_browser {
            self.for_browser(file, purpose)
        } else {
            Ok(Some(Resolved::File(file)))
        }
    }

    fn find(
        &mut self,
        importer: &Location,
        mut folders: Vec<Location>,
        source: &str,
        purpose: &Purpose<'_>,
    ) -> Result<Option<Location>> {
        let is_relative = matches!(source.split('/').next(), Some("." | ".."));
        let is_asset = matches!(importer, Location::Asset(_));
        if !is_relative {
            // In a style sheet, a bare name is relative first.
            if source.starts_with('/') || purpose.extensions != [".css"] {
                folders.clear();
            }
            folders.extend(is_asset.then(|| Location::Asset(String::new())));
        }
        for path in folders.iter().filter_map(|folder| folder.join(source)) {
            if let Some(file) = self.file_or_folder(&path, purpose)? {
                return Ok(Some(file));
            }
        }
        if is_relative {
            return Ok(None);
        }
        let start = if is_asset { Location::Site(String::new()) } else { importer.parent() };
        self.in_packages(start, source, purpose)
    }

    fn in_packages(
        &mut self,
        mut folder: Location,
        source: &str,
        purpose: &Purpose<'_>,
    ) -> Result<Option<Location>> {
        let slashes = usize::from(source.starts_with('@'));
        let name_end = source.match_indices('/').nth(slashes).map_or(source.len(), |(at, _)| at);
        let (name, inner) = source.split_at(name_end);
        for _ in 0..=folder.path().split('/').count() + LEVELS_ABOVE_SITE {
            let Some(package) = folder.join(&format!("node_modules/{name}")) else { break };
            let inner = format!(".{inner}");
            if let Some(manifest) = self.manifest(&package)?
                && let Some(target) = mapped(&manifest["exports"], &inner, purpose)
            {
                return Ok(package.join(&target).filter(|file| self.files.is_file(file)));
            }
            if let Some(path) = package.join(&inner)
                && let Some(file) = self.file_or_folder(&path, purpose)?
            {
                return Ok(Some(file));
            }
            let Some(parent) = folder.join("..") else { break };
            folder = parent;
        }
        Ok(None)
    }

    fn file(&self, path: &Location, purpose: &Purpose<'_>) -> Option<Location> {
        let written = path.path();
        let mut names = vec![written.to_owned()];
        names.extend(purpose.extensions.iter().map(|extension| format!("{written}{extension}")));
        // TypeScript imports a file by the name that it will have.
        if let Some(stem) = written.strip_suffix(".js").or(written.strip_suffix(".jsx")) {
            names.extend([format!("{stem}.ts"), format!("{stem}.tsx")]);
        }
        names.into_iter().map(|name| path.with_path(name)).find(|file| self.files.is_file(file))
    }

    fn index(&self, folder: &Location, purpose: &Purpose<'_>) -> Option<Location> {
        ["index", "index.esm"].iter().find_map(|name| self.file(&folder.join(name)?, purpose))
    }

    fn file_or_folder(
        &mut self,
        path: &Location,
        purpose: &Purpose<'_>,
    ) -> Result<Option<Location>> {
        if let Some(file) = self.file(path, purpose) {
            return Ok(Some(file));
        }
        let manifest = self.manifest(path)?.unwrap_or_default();
        let mains = purpose.main_fields.iter().filter_map(|it| path.join(manifest[*it].as_str()?));
        let mut mains =
            mains.filter_map(|it| self.file(&it, purpose).or_else(|| self.index(&it, purpose)));
        Ok(mains.next().or_else(|| self.index(path, purpose)))
    }

    /// A package can name other files for browsers in place of its own.
    fn for_browser(&mut self, file: Location, purpose: &Purpose<'_>) -> Result<Option<Resolved>> {
        if let Some((package, manifest)) = self.package_of(&file)? {
            let named = |path: &str| self.file(&package.join(path)?, purpose);
            for (path, replacement) in manifest["browser"].as_object().into_iter().flatten() {
                if path.contains('.') && named(path).as_ref() == Some(&file) {
                    let Some(replacement) = replacement.as_str() else {
                        return Ok(Some(Resolved::Nothing));
                    };
                    return Ok(named(replacement).map(Resolved::File));
                }
            }
        }
        Ok(Some(Resolved::File(file)))
    }

    fn package_of(&mut self, file: &Location) -> Result<Option<(Location, Rc<Value>)>> {
        let mut folder = file.parent();
        while folder.path().contains("node_modules/") {
            if let Some(manifest) = self.manifest(&folder)?
                && manifest["name"].is_string()
            {
                return Ok(Some((folder, manifest)));
            }
            folder = folder.parent();
        }
        Ok(None)
    }

    fn manifest(&mut self, folder: &Location) -> Result<Option<Rc<Value>>> {
        if let Some(known) = self.manifests.get(folder) {
            return Ok(known.clone());
        }
        let manifest = match folder.join("package.json").filter(|it| self.files.is_file(it)) {
            Some(file) => Some(Rc::new(parse_json(&*self.files.read_text(&file)?)?)),
            None => None,
        };
        self.manifests.insert(folder.clone(), manifest.clone());
        Ok(manifest)
    }
}

/// What the `exports` or `imports` of a package give for a path such as `./inner`.
fn mapped(map: &Value, path: &str, purpose: &Purpose<'_>) -> Option<String> {
    let by_path = map.as_object().filter(|it| it.keys().any(|key| key.starts_with(['.', '#'])));
    let Some(by_path) = by_path else {
        return if path == "." { target(map, purpose).map(str::to_owned) } else { None };
    };
    if let Some(exact) = by_path.get(path) {
        return target(exact, purpose).map(str::to_owned);
    }
    let matching = by_path.iter().filter_map(|(key, value)| Some((wildcard(key, path)?, value)));
    let (matched, value) = matching.min_by_key(|(matched, _)| matched.len())?;
    Some(target(value, purpose)?.replace('*', matched))
}

fn target<'a>(value: &'a Value, purpose: &Purpose<'_>) -> Option<&'a str> {
    match value {
        Value::Array(choices) => choices.iter().find_map(|choice| target(choice, purpose)),
        Value::Object(choices) => choices
            .iter()
            .filter(|(condition, _)| purpose.conditions.contains(&condition.as_str()))
            .find_map(|(_, choice)| target(choice, purpose)),
        other => other.as_str(),
    }
}
