//! A site's files on demand, drafts included, for the preview server.

use std::sync::OnceLock;

use super::engine::Tools;
use super::html;
use super::publication::{Body, Publication};
use super::routes::Route;
use crate::audit::Auditor;
use crate::model::{LoadOptions, Status};
use crate::site::Site;
use crate::source::{Error, Finding, Progress, Result, Rule, Severity, paths};

pub struct Preview {
    publication: Publication,
    /// For each route, once it has been asked for.
    made: Vec<OnceLock<Result<Made>>>,
    findings: Vec<Finding>,
    auditor: Auditor,
}

/// A file, with the findings from making it.
type Made = (Body, Vec<Finding>);

impl Preview {
    pub fn new(site: &Site, tools: &Tools, previous: Option<&Self>) -> Result<Self> {
        let holds_back = site.pages().any(|(_, page)| {
            !page.published
                && matches!(page.status, Status::Draft | Status::Future | Status::Expired)
        });
        let options =
            LoadOptions { drafts: true, future: true, expired: true, ..site.options().clone() };
        let site = if holds_back { &site.with_options(options) } else { site };
        let publication = Publication::new(
            site,
            tools,
            previous.map(|old| &old.publication),
            &Progress::default(),
        )?;
        let made = publication.routes().all.iter().map(|_| OnceLock::new()).collect();
        Ok(Self { publication, made, findings: site.findings(), auditor: Auditor::default() })
    }

    pub fn site(&self) -> &Site {
        &self.publication.site
    }

    /// Whether a build would write a file at this path in the output folder.
    pub fn has(&self, path: &str) -> bool {
        self.publication.routes().find(path).is_some()
    }

    pub fn body(&self, path: &str) -> Result<Body> {
        Ok(self.made(path)?.1.0.clone())
    }

    /// What the page at `path` says that it holds, whatever its file is called.
    pub fn content_type(&self, path: &str) -> Option<String> {
        let Ok((Route::Page { id, .. }, _)) = self.made(path) else { return None };
        self.publication.renderer.content_type(id)
    }

    /// What is wrong with the site's settings, and with the page at `path`.
    pub fn errors(&self, path: &str) -> Vec<String> {
        let Ok((Route::Page { id, .. }, (_, rendering))) = self.made(path) else {
            return Vec::new();
        };
        let source = self.site().path(id);
        let concerns =
            |found: &&Finding| found.rule == Rule::Config || Some(&*found.path) == source;
        let broken = self.auditor.check_page(self.site(), id);
        let found = self.findings.iter().filter(concerns).chain(rendering).chain(&broken);
        let errors = found.filter(|found| found.severity == Severity::Error);
        self.publication
            .fallback_notice()
            .into_iter()
            .chain(errors.map(Finding::to_string))
            .collect()
    }

    fn made(&self, path: &str) -> Result<(Route, &Made)> {
        let routes = self.publication.routes();
        let index = routes.find(path).ok_or_else(|| Error::new(format!("there is no {path}")))?;
        let route = routes.all[index].1;
        let made = self.made[index].get_or_init(|| {
            if let Route::Engine(file) = route {
                self.publication.renderer.prepare(file);
            }
            let (body, dependencies) = self.publication.make(route)?;
            let body =
                if paths::extension(path) == "html" { self.with_local_links(body) } else { body };
            Ok((body, dependencies.findings))
        });
        Ok((route, made.as_ref().map_err(Error::clone)?))
    }

    /// Takes the host off links to the published site, so that they stay in the preview.
    fn with_local_links(&self, body: Body) -> Body {
        let Body::Bytes(bytes) = body else { return body };
        let base = &self.site().config().base_url;
        let page = String::from_utf8_lossy(&bytes);
        let html = html::replace_url_prefix(&page, &base.to_string(), &base.rooted("/"));
        Body::Bytes(html.into_bytes())
    }
}
