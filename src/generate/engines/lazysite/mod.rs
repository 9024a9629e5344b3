//! Building a lazysite with its own layout: variables, page bodies, layouts and registries.

mod body;
mod check;
mod components;
mod directives;
mod engine;
mod job;
mod layout;
mod listing;
mod registries;
mod remote_pages;
#[cfg(test)]
mod tests;
mod toolkit;
mod variables;

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Arc, PoisonError, RwLock};

use foldhash::HashMap;
use tera::{Map, Value};

pub use self::engine::LazysiteEngine;
use self::job::{Job, Source};
use self::toolkit::Template;
use crate::dialect::lazysite::Installation;
use crate::generate::content::Renderer;
use crate::generate::engine::Tools;
use crate::generate::remote::{Origin, Provider, Remote};
use crate::generate::templating::values;
use crate::model::{Document, PageId};
use crate::site::{Site, Target};
use crate::source::{Error, Finding, Result, SourceFile, paths};

/// What the pages of one build share.
struct Lazysite {
    site: Site,
    installation: Installation,
    renderer: Arc<Renderer>,
    remote: Remote,
    providers: Vec<Provider>,
    templates: Memo<Result<Option<Arc<Template>>>>,
    /// The lists of `scan:` variables, and the contents of JSON files.
    values: Memo<Result<Value>>,
    /// The site's variables that are the same on every page.
    variables: Map,
    /// The text of each `.url` page, and what it may ask for.
    remote_pages: HashMap<PageId, (Document, Origin)>,
    /// What is wrong with the site's variables and remote pages.
    findings: Vec<Finding>,
}

impl Lazysite {
    fn open(site: &Site, tools: &Tools) -> Self {
        let config = site.config();
        let providers =
            config.deckle.iter().flat_map(|deckle| deckle.root.entries_at("build.oembed"));
        let providers = providers.filter_map(|entry| {
            Some(Provider { host: entry.key.to_lowercase(), endpoint: entry.node.text()?.into() })
        });
        Self {
            site: site.clone(),
            installation: Installation::find(site.root()).unwrap_or_default(),
            renderer: Arc::clone(&tools.renderer),
            remote: Remote::new(tools.cache.as_deref(), tools.offline),
            providers: providers.collect(),
            templates: Memo::default(),
            values: Memo::default(),
            variables: Map::new(),
            remote_pages: HashMap::default(),
            findings: Vec::new(),
        }
    }

    fn read_variables(&mut self) {
        (self.variables, self.findings) = variables::of_site(self);
    }

    /// The pages to write. A remote page may have turned out to be guarded.
    pub fn pages(&self) -> impl Iterator<Item = PageId> {
        let published = self.site.pages().filter(|(_, page)| page.published);
        published.map(|(id, _)| id).filter(|&id| self.source(id).is_some())
    }

    /// A page's file, with the findings that were found in making it.
    pub fn page(&self, page: PageId) -> Result<(String, Vec<Finding>)> {
        let mut job = Job::new(self, page);
        let text = self.source(page).map(|source| job.render(source)).transpose()?;
        Ok((text.unwrap_or_default(), job.findings.into_inner()))
    }

    /// What the user should know of this build.
    pub fn notice(&self) -> Option<String> {
        let config = self.site.config();
        let mut written = config.settings.entries().iter().filter_map(|entry| entry.node.text());
        let guesses = config.base_url.origin.is_empty()
            && written.any(|text| text.contains("${SERVER_NAME}"));
        guesses.then(|| "SERVER_NAME is localhost; pass -u with the site's address".to_owned())
    }

    /// What a raw page says that it holds.
    pub fn content_type(&self, page: PageId) -> Option<String> {
        let keys = &self.source(page)?.document.front_matter.root;
        let is_set = |key| keys.flag_at(key) == Some(true);
        let written = keys.text_at("content_type");
        if is_set("api") {
            return Some(written.unwrap_or_else(|| "application/json; charset=utf-8".to_owned()));
        }
        if is_set("raw") { written } else { None }
    }

    fn source(&self, page: PageId) -> Option<Source<'_>> {
        if self.site.page(page).read_only {
            let (document, origin) = self.remote_pages.get(&page)?;
            return Some(Source { document, remote: Some(*origin) });
        }
        Some(Source { document: self.site.document(page)?, remote: None })
    }

    /// Reads a file for a template or page. Only templates and what is published anyway may be
    /// taken in, since lazysite's own folder holds passwords too.
    fn read(&self, path: &str) -> Result<SourceFile> {
        let Self { site, installation, .. } = self;
        let is_asset =
            |inner: &str| matches!(site.at_url(&format!("/{inner}")), Some(Target::Asset(_)));
        let is_readable = |path: &String| {
            installation.template_folders().iter().any(|top| paths::inside(top, path).is_some())
                || site.page_at(path).is_some_and(|page| site.page(page).published)
                || installation.served(path).is_some_and(is_asset)
        };
        site.root().join(path).metadata().map_err(|cause| Error::io("read", path, &cause))?;
        // A link that leads out into the git work tree is judged by its own place.
        let place = |real: PathBuf| paths::in_site(site.root(), &real).unwrap_or(path.to_owned());
        if !site.boundary().readable(path).is_ok_and(|real| is_readable(&place(real))) {
            let error = Error::new(format!("{path} is private or lies outside the site"));
            return Err(error.with_help("only templates and published files can be taken in"));
        }
        site.read(path).map(Cow::into_owned)
    }

    /// The JSON file at `path` from `folder`.
    fn json(&self, folder: &str, path: &str) -> Result<Value> {
        let outside = || Error::new(format!("{path} lies outside the site"));
        let path = paths::follow(folder, path).ok_or_else(outside)?;
        self.values.get(&path, || {
            values::from_json(&self.read(&path)?.text)
                .map_err(|message| Error::new(message).in_file(&path))
        })
    }

    /// The template at `path`, if there is a file. Each is parsed once.
    fn template(&self, path: &str) -> Result<Option<Arc<Template>>> {
        self.templates.get(path, || {
            let exists = self.site.text(path).is_some() || self.site.root().join(path).is_file();
            if !exists {
                return Ok(None);
            }
            Ok(Some(Arc::new(Template::parse(self.read(path)?)?)))
        })
    }
}

/// Values by name that the threads of a build compute once.
struct Memo<T>(RwLock<HashMap<String, T>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<T: Clone> Memo<T> {
    fn get(&self, name: &str, compute: impl FnOnce() -> T) -> T {
        if let Some(known) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(name) {
            return known.clone();
        }
        let value = compute();
        self.0
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(name.to_owned(), value.clone());
        value
    }
}
