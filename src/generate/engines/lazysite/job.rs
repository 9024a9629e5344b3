//! The way of one page from its source to its file.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use super::Lazysite;
use super::toolkit::{self, Template};
use crate::front_matter::Node;
use crate::generate::base_path;
use crate::generate::remote::Origin;
use crate::model::{Document, PageId};
use crate::source::{Error, Finding, Result, Rule, Severity, SourceFile, paths};

const DEPTH_LIMIT: usize = 8;
const INCLUDES_PER_PAGE: usize = 256;

/// The work on one page, or on one registry.
pub struct Job<'a> {
    pub lazysite: &'a Lazysite,
    pub page: PageId,
    /// How long remote content counts as fresh, if the page says.
    pub ttl: Option<Duration>,
    /// Where `INCLUDE` looks first.
    pub layout_folder: Option<String>,
    /// The includes and components that are being rendered, and how many there have been.
    pub includes: RefCell<(Vec<String>, usize)>,
    pub findings: RefCell<Vec<Finding>>,
}

/// A text to render, and what it may ask for.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub document: &'a Document,
    /// `None` for the site's own files. A remote text can take in no local file.
    pub remote: Option<Origin>,
}

impl<'a> Job<'a> {
    pub fn new(lazysite: &'a Lazysite, page: PageId) -> Self {
        Self {
            lazysite,
            page,
            ttl: None,
            layout_folder: None,
            includes: RefCell::default(),
            findings: RefCell::default(),
        }
    }

    pub fn render(&mut self, source: Source<'_>) -> Result<String> {
        let keys = &source.document.front_matter.root;
        self.ttl = ttl_of(keys);
        let is_raw = keys.flag_at("raw") == Some(true);
        if self.is_data(source) {
            return self.data(source, self.variables(source, false));
        }
        let mut variables = self.variables(source, self.lazysite.installation.is_current);
        let layout = if is_raw { None } else { Some(self.layout(source, &mut variables)?) };
        let content = self.body(source, &variables)?;
        variables.insert("content".into(), content.as_str().into());
        let html = match layout {
            Some(layout) => toolkit::render(&layout, variables, self)?,
            None => content.clone(),
        };
        // The body's literal links have the base URL's path already; the layout's do not.
        let site = &self.lazysite.site;
        let body = html.find(&content).map_or(0..0, |at| at..at + content.len());
        let is_own = |at, path: &str| !body.contains(&at) && site.at_url(path).is_some();
        Ok(base_path::add(&site.config().base_url, html, is_own))
    }

    /// Whether the page is something other than HTML, such as JSON.
    pub fn is_data(&self, source: Source<'_>) -> bool {
        self.lazysite.content_type(self.page).is_some_and(|kind| !kind.contains("html"))
            || source.document.front_matter.root.flag_at("api") == Some(true)
    }

    /// Renders the include or component `name`, within the limits of a page.
    pub fn counted<T>(&self, name: String, render: impl FnOnce() -> Result<T>) -> Result<T> {
        {
            let (open, count) = &mut *self.includes.borrow_mut();
            if open.contains(&name) {
                return Err(Error::new("it includes itself").with_help("break the circle"));
            }
            if open.len() == DEPTH_LIMIT || *count == INCLUDES_PER_PAGE {
                return Err(Error::new(format!(
                    "a page may have {INCLUDES_PER_PAGE} includes and components, {DEPTH_LIMIT} deep"
                )));
            }
            open.push(name);
            *count += 1;
        }
        let rendered = render();
        self.includes.borrow_mut().0.pop();
        rendered
    }

    pub fn warn(&self, file: &SourceFile, written: &str, rule: Rule, message: impl Into<String>) {
        // Template tags may have moved the lines of `file`, and a remote text has none here.
        let file = self.lazysite.site.text(&file.path).unwrap_or(file);
        let range = file.text.find(written).map_or(0..0, |at| at..at + written.len());
        let finding = file.finding(rule, range, message).with_severity(Severity::Warning);
        self.findings.borrow_mut().push(finding);
    }

    pub fn fail(&self, error: &Error) {
        let path = self.lazysite.site.link_base(self.page).path;
        self.findings.borrow_mut().push(Finding::from_error(Rule::Template, path, error));
    }
}

impl toolkit::Host for Job<'_> {
    fn include(&self, name: &str) -> Result<Option<Arc<Template>>> {
        let installation = &self.lazysite.installation;
        let usual = [installation.templates(), installation.docroot.clone(), String::new()];
        let folders = self.layout_folder.iter().chain(&usual);
        let mut candidates = folders.filter_map(|folder| paths::follow(folder, name));
        candidates.find_map(|path| self.lazysite.template(&path).transpose()).transpose()
    }

    fn markdown(&self, text: &str) -> String {
        self.foreign_markdown(text, Origin::Public)
    }
}

pub fn ttl_of(front_matter: &Node) -> Option<Duration> {
    Some(Duration::from_secs(front_matter.get("ttl")?.integer()?.try_into().ok()?))
}
