//! Content adapters: templates named `_content.gotmpl` that add pages and resources to the site.
//!
//! Each added page becomes a file of the snapshot, so the model treats it like any other.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use super::super::functions::Scratch;
use super::super::scope::Scope;
use super::super::state::State;
use super::super::template::{self, Env, Map, Mode, Object, Result, TemplateError, Value, exactly};
use super::{Component, FormatId, MountedFile, Project};
use crate::generate::engine::Tools;
use crate::model::{PageId, logical_path};
use crate::site::{Change, Site};
use crate::source::{Encoding, Error, Severity, SourceFile, paths};

/// What the adapters of a site have added.
#[derive(Default)]
struct Added {
    /// For the source of each page, the path of its adapter from the content folder.
    adapters: HashMap<String, String>,
    /// The resources of each page.
    resources: HashMap<PageId, Vec<AddedResource>>,
}

#[derive(Clone)]
pub struct AddedResource {
    /// The path from the page that it belongs to.
    pub path: String,
    pub name: Option<String>,
    pub title: Option<String>,
    /// A map, or nil.
    pub params: Value,
    pub media_type: Option<String>,
    /// Text, or a resource that keeps its own address.
    pub content: Value,
}

/// What has been added so far, by language and logical path. A later one replaces an earlier.
#[derive(Default)]
struct Additions {
    pages: BTreeMap<(usize, String), (SourceFile, String)>,
    resources: BTreeMap<(usize, String), AddedResource>,
}

/// The dot of an adapter.
struct Adapter {
    /// These two are the adapter's paths from the content folder and from the site's root.
    path: String,
    source: String,
    store: Value,
    is_for_all_languages: AtomicBool,
    additions: Arc<Mutex<Additions>>,
}

/// The site with what its content adapters add, if it has any.
pub fn with_adapted_pages(site: &Site, tools: &Tools) -> Result<Option<Site>> {
    if !site.files().iter().any(|(_, path)| is_adapter(path)) {
        return Ok(None);
    }
    let state = State::new(site, tools)?;
    let additions = Arc::default();
    let mut done = Vec::new();
    for file in state.project.files(Component::Content).iter().filter(|it| is_adapter(&it.path)) {
        if let Some(language) = language_of(site, file)
            && !done.contains(&(paths::parent(&file.path), language))
        {
            done.push((paths::parent(&file.path), language));
            run(&state, file, language, &additions)?;
        }
    }
    let Additions { pages, resources } = std::mem::take(&mut *lock(&additions));
    let mut added = Added::default();
    let mut changes = Vec::new();
    for ((language, path), (file, adapter)) in pages {
        let known = site.structure().lookup.get(language, &path);
        if known.is_none_or(|page| site.page(page).file.is_none()) {
            added.adapters.insert(file.path.clone(), adapter);
            changes.push(Change::Text(file));
        }
    }
    let site = site.with_changes(changes);
    for ((language, path), resource) in resources {
        let owner = path.rmatch_indices('/').find_map(|(at, _)| {
            Some((site.structure().lookup.get(language, &path[..at.max(1)])?, &path[at + 1..]))
        });
        if let Some((page, inner)) = owner {
            let resource = AddedResource { path: inner.to_owned(), ..resource };
            added.resources.entry(page).or_default().push(resource);
        }
    }
    Ok(Some(site.with_attachment(added)))
}

impl Project {
    /// The path of the adapter that added a page, from the content folder.
    pub fn adapter_of(&self, source: &str) -> Option<&str> {
        self.site.attachment::<Added>()?.adapters.get(source).map(String::as_str)
    }

    /// The resources that adapters have given a page, in the order of their paths.
    pub fn added_resources(&self, page: PageId) -> &[AddedResource] {
        let added = self.site.attachment::<Added>();
        added.and_then(|added| added.resources.get(&page)).map_or(&[], Vec::as_slice)
    }
}

fn is_adapter(path: &str) -> bool {
    path.ends_with(".gotmpl") && paths::file_name(path).starts_with("_content.")
}

/// The result is `None` for a language that the site does not build.
fn language_of(site: &Site, file: &MountedFile) -> Option<usize> {
    match paths::extension(paths::stem(&file.path)) {
        "" => Some(file.languages.first().copied().unwrap_or(0)),
        code => site.config().languages.iter().position(|it| it.code.eq_ignore_ascii_case(code)),
    }
}

fn lock(additions: &Mutex<Additions>) -> MutexGuard<'_, Additions> {
    additions.lock().unwrap_or_else(PoisonError::into_inner)
}

fn run(
    state: &Arc<State>,
    file: &MountedFile,
    first: usize,
    additions: &Arc<Mutex<Additions>>,
) -> Result<()> {
    let template = state.layouts.compile(&state.project.read_text(file)?, Mode::Text)?;
    let adapter = Arc::new(Adapter {
        path: file.path.clone(),
        source: file.source.clone(),
        store: Value::object(Scratch::default()),
        is_for_all_languages: AtomicBool::new(false),
        additions: Arc::clone(additions),
    });
    let dot = Value::Object(Arc::clone(&adapter) as Arc<dyn Object>);
    let format = state.project.format_named("html").unwrap_or(FormatId(0));
    let others = (0..state.site.config().languages.len()).filter(|language| *language != first);
    for language in [first].into_iter().chain(others) {
        let scope = Scope::new(state, state.site.home(language), format);
        let (result, trace) = scope.traced(|| template.render(&scope, &dot));
        result?;
        if let Some(finding) = trace.findings.iter().find(|it| it.severity == Severity::Error) {
            return Err(Error::new(&*finding.message).in_file(&*file.source).into());
        }
        if !adapter.is_for_all_languages.load(Ordering::Relaxed) {
            break;
        }
    }
    Ok(())
}

/// The value of a key in any letter case, or nil.
fn entry<'a>(map: &'a Value, key: &str) -> &'a Value {
    let mut entries = map.as_map().into_iter().flat_map(|map| &map.entries);
    entries.find(|(name, _)| name.eq_ignore_ascii_case(key)).map_or(&Value::Nil, |(_, value)| value)
}

fn text_entry(map: &Value, key: &str) -> Result<Option<String>> {
    let text = entry(map, key).to_text()?;
    Ok((!text.is_empty()).then(|| text.into_owned()))
}

impl Adapter {
    /// The `path` of a page or resource as a logical path from the adapter, and from the top.
    fn paths_of(&self, options: &Value) -> Result<(String, String)> {
        let inner = paths::follow("", &logical_path(&entry(options, "path").to_text()?));
        let inner = inner.ok_or_else(|| TemplateError::new("`path` leads out of this folder"))?;
        let whole = logical_path(&paths::join(paths::parent(&self.path), &inner));
        Ok((inner, whole))
    }

    fn add_page(&self, scope: &Scope, options: &Value) -> Result<()> {
        let map = options.as_map().ok_or_else(|| options.is_not("a map"))?;
        let (inner, whole) = self.paths_of(options)?;
        let content = entry(options, "content");
        let suffix = match text_entry(content, "mediaType")?.as_deref() {
            None | Some("text/markdown") => "md",
            Some("text/html") => "html",
            Some(other) => return Err(TemplateError::unsupported(format!("pages in `{other}`"))),
        };
        let is_list = text_entry(options, "kind")?.is_some_and(|kind| kind != "page");
        let stem = if is_list || inner.is_empty() { paths::join(&inner, "_index") } else { inner };
        let code = &scope.state.site.config().languages[scope.language].code;
        let source = paths::join(paths::parent(&self.source), &format!("{stem}.{code}.{suffix}"));
        let is_front_matter =
            |key: &str| !matches!(&*key.to_lowercase(), "content" | "dates" | "kind" | "path");
        let dates = entry(options, "dates").as_map().into_iter().flat_map(|dates| &dates.entries);
        let keys = map.entries.iter().filter(|(key, _)| is_front_matter(key));
        let keys = keys.chain(dates.filter(|(_, date)| date.is_true()));
        let keys = Value::map(Map::ANY, keys.map(|(key, value)| (Arc::clone(key), value.clone())));
        // JSON is also YAML, whose fences tell even an empty map from the text.
        let front_matter = template::to_json(scope, &keys, false)?;
        let text = format!("---\n{front_matter}\n---\n{}", entry(content, "value").to_text()?);
        scope.budget().spend(text.len() / 64)?;
        let file = SourceFile::new(source, text, Encoding::Utf8);
        lock(&self.additions).pages.insert((scope.language, whole), (file, self.path.clone()));
        Ok(())
    }

    fn add_resource(&self, scope: &Scope, options: &Value) -> Result<()> {
        let (path, whole) = self.paths_of(options)?;
        if path.is_empty() {
            return Err(TemplateError::new("a resource needs a `path`"));
        }
        let content = entry(options, "content");
        let resource = AddedResource {
            path,
            name: text_entry(options, "name")?,
            title: text_entry(options, "title")?,
            params: entry(options, "params").clone(),
            media_type: text_entry(content, "mediaType")?,
            content: entry(content, "value").clone(),
        };
        lock(&self.additions).resources.insert((scope.language, whole), resource);
        Ok(())
    }
}

impl Object for Adapter {
    fn type_name(&self) -> &'static str {
        "*pagesfromdata.pagesFromDataTemplateContext"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        match name {
            "Site" => return Ok(Some(scope.state.objects.site(scope.language))),
            "Store" => return Ok(Some(self.store.clone())),
            "AddPage" => self.add_page(scope, &exactly::<1>(arguments)?[0])?,
            "AddResource" => self.add_resource(scope, &exactly::<1>(arguments)?[0])?,
            "EnableAllLanguages" | "EnableAllDimensions" => {
                self.is_for_all_languages.store(true, Ordering::Relaxed);
            }
            _ => return Ok(None),
        }
        Ok(Some("".into()))
    }
}
