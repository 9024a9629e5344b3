//! The variables of a page: the site's, then the page's own, then those that lazysite sets.

use std::time::Duration;

use jiff::Timestamp;
use tera::{Map, Value};

use super::job::{Job, Source, ttl_of};
use super::{Lazysite, directives, listing};
use crate::dialect::lazysite::Scan;
use crate::front_matter::{Entry, Node};
use crate::generate::date;
use crate::generate::remote::{DEFAULT_TTL, Origin};
use crate::generate::templating::values;
use crate::model::{BaseUrl, NavEntry};
use crate::site::Site;
use crate::source::{Finding, Rule, Severity, SourceFile, escape, paths};

/// The variables that all pages share. A remote one is as fresh as the most demanding page asks.
pub fn of_site(lazysite: &Lazysite) -> (Map, Vec<Finding>) {
    let site = &lazysite.site;
    let nav = if lazysite.installation.is_current { site.tree(0).next() } else { None };
    let mut variables =
        Map::from_iter([("nav".into(), navigation(site, nav.map_or(&[], |menu| &menu.entries)))]);
    let Some(file) = site.text(&lazysite.installation.variables_file()) else {
        return (variables, Vec::new());
    };
    let ttls = site
        .pages()
        .filter(|(_, page)| page.published)
        .filter_map(|(id, _)| ttl_of(site.keys(id).own?));
    let ttl = ttls.fold(DEFAULT_TTL, Duration::min);
    let mut resolver =
        Resolver { lazysite, file, url: "/", ttl, remote: None, findings: Vec::new() };
    variables.extend(site.config().settings.entries().iter().map(|entry| resolver.variable(entry)));
    (variables, resolver.findings)
}

impl Job<'_> {
    /// With `escapes`, titles are HTML, as the current lazysite gives them.
    pub fn variables(&self, source: Source<'_>, escapes: bool) -> Map {
        let lazysite = self.lazysite;
        let site = &self.lazysite.site;
        let url = &paths::percent_encode(&site.page(self.page).url);
        let ttl = self.ttl.unwrap_or(DEFAULT_TTL);
        let mut variables = lazysite.variables.clone();
        let mut resolve = |file, remote, entries: &mut dyn Iterator<Item = &Entry>| {
            let mut resolver = Resolver { lazysite, file, url, ttl, remote, findings: Vec::new() };
            variables.extend(entries.map(|entry| resolver.variable(entry)));
            self.findings.borrow_mut().append(&mut resolver.findings);
        };
        if let Some(file) = site.text(&lazysite.installation.variables_file()) {
            let names_the_page =
                |text: &str| text.contains("${REDIRECT_URL}") || text.contains("${REQUEST_URI}");
            let entries = site.config().settings.entries().iter();
            resolve(
                file,
                None,
                &mut entries
                    .filter(|entry| entry.node.text().is_some_and(|text| names_the_page(&text))),
            );
        }
        let keys = &source.document.front_matter.root;
        resolve(&source.document.file, source.remote, &mut keys.entries_at("tt_page_var").iter());
        variables
            .extend(self.automatic(keys, url, escapes).map(|(name, value)| (name.into(), value)));
        variables
    }

    fn automatic(
        &self,
        keys: &Node,
        url: &str,
        escapes: bool,
    ) -> impl Iterator<Item = (&'static str, Value)> {
        let site = &self.lazysite.site;
        let first = |names: &[&str]| {
            let text = names.iter().find_map(|name| keys.text_at(name)).unwrap_or_default();
            if escapes { Value::safe_string(&escape::html(&text)) } else { text.into() }
        };
        let modified = listing::modified(site, self.page);
        let modified = |layout| modified.as_ref().map(|date| date::format(date, layout)).into();
        let site_language = site.config().settings.text_at("lang").unwrap_or_else(|| "en".into());
        let language =
            |tag: &str| tag.replace(|c: char| !c.is_ascii_alphabetic() && c != '-', "").into();
        let always = [("page_title", first(&["title"])), ("page_subtitle", first(&["subtitle"]))];
        let current = self.lazysite.installation.is_current.then(|| {
            let today = Timestamp::now().to_zoned_datetime(site.config().time_zone.clone());
            [
                ("page_meta_title", first(&["meta_title", "title"])),
                ("page_meta_desc", first(&["meta_desc", "subtitle"])),
                ("page_author", first(&["author"])),
                ("page_modified", modified("2 January 2006")),
                ("page_modified_iso", modified("2006-01-02")),
                (
                    "page_lang",
                    language(&keys.text_at("lang").unwrap_or_else(|| site_language.clone())),
                ),
                ("site_lang", language(&site_language)),
                ("request_uri", url.into()),
                ("sections", keys.get("sections").map(values::of_node).into()),
                ("year", today.year().into()),
            ]
        });
        always.into_iter().chain(current.into_iter().flatten())
    }
}

/// Turns what is written after a variable's name into its value.
struct Resolver<'a> {
    lazysite: &'a Lazysite,
    file: &'a SourceFile,
    /// The page's URL, encoded.
    url: &'a str,
    ttl: Duration,
    remote: Option<Origin>,
    findings: Vec<Finding>,
}

impl Resolver<'_> {
    fn variable(&mut self, entry: &Entry) -> (tera::value::Key<'static>, Value) {
        let value = match &entry.node.value {
            crate::front_matter::Value::Text(written) => self.value(written, &entry.node),
            _ => values::of_node(&entry.node),
        };
        (entry.key.clone().into(), value)
    }

    fn value(&mut self, written: &str, node: &Node) -> Value {
        let lazysite = self.lazysite;
        let text = with_environment(written, &lazysite.site.config().base_url, self.url);
        let (value, problem) = if let Some(url) = text.strip_prefix("url:") {
            let fetched =
                lazysite.remote.fetch(url.trim(), self.ttl, self.remote.unwrap_or(Origin::Site));
            let text = fetched.content.map(|found| found.text).unwrap_or_default();
            (text.trim().into(), fetched.problem.map(|problem| (Rule::RemoteContent, problem)))
        } else if let Some(path) = text.strip_prefix("json:") {
            let value = match self.remote {
                Some(_) => Err(directives::NO_LOCAL_FILES.to_owned()),
                None => lazysite
                    .json(&lazysite.installation.docroot, path.trim())
                    .map_err(|error| error.to_string()),
            };
            (value.clone().ok().into(), value.err().map(|problem| (Rule::Config, problem)))
        } else if let Some(scan) = Scan::parse(&text) {
            (lazysite.values.get(&text, || Ok(listing::scanned(lazysite, &scan))).ok().into(), None)
        } else {
            (text.into(), None)
        };
        self.findings.extend(problem.map(|(rule, message)| {
            match self.remote {
                Some(_) => Finding::about_file(Rule::RemoteContent, &self.file.path, message),
                None => self
                    .file
                    .finding(rule, node.range.clone(), message)
                    .with_severity(Severity::Warning),
            }
        }));
        value
    }
}

/// Replaces the `${NAME}`s that lazysite allows with what a server at `base` would say. The
/// environment of the build is never read.
fn with_environment(text: &str, base: &BaseUrl, url: &str) -> String {
    if !text.contains("${") {
        return text.to_owned();
    }
    let (scheme, authority) = base.origin.split_once("://").unwrap_or(("http", "localhost"));
    let is_secure = scheme.eq_ignore_ascii_case("https");
    let with_port = authority.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok());
    let (host, port) = with_port.unwrap_or((authority, if is_secure { "443" } else { "80" }));
    let path = base.rooted("");
    // After `://` the name is meant as the site's address, which has its port and path too.
    let replacements = [
        ("://${SERVER_NAME}:${SERVER_PORT}", &*format!("://{host}:{port}{path}")),
        ("://${SERVER_NAME}", &format!("://{authority}{path}")),
        ("${SERVER_NAME}", host),
        ("${SERVER_PORT}", port),
        ("${REQUEST_SCHEME}", scheme),
        ("${HTTPS}", if is_secure { "on" } else { "" }),
        ("${DOCUMENT_ROOT}", ""),
        ("${SERVER_ADMIN}", ""),
        ("${REDIRECT_URL}", url),
        ("${REQUEST_URI}", url),
    ];
    replacements.iter().fold(text.to_owned(), |text, (name, value)| text.replace(name, value))
}

/// The navigation as a value, without the entries of pages that are not published.
fn navigation(site: &Site, entries: &[NavEntry]) -> Value {
    let item = |entry: &NavEntry| {
        let is_published = entry.page.is_none_or(|page| site.page(page).published);
        let children = navigation(site, &entry.children);
        let is_shown = children.is_truthy()
            || (is_published && (entry.link.is_some() || entry.children.is_empty()));
        let url = match &entry.link {
            Some(written) if is_published => written.link.target.as_str(),
            _ => "",
        };
        is_shown.then(|| {
            values::object([
                ("label", entry.title.as_str().into()),
                ("url", url.into()),
                ("children", children),
            ])
        })
    };
    values::list(entries.iter().filter_map(item))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_listed_names_are_replaced() {
        let base = BaseUrl::parse("https://example.org:8443/club/").unwrap();
        let replaced = |text| with_environment(text, &base, "/about");
        assert_eq!(
            replaced("${REQUEST_SCHEME}://${SERVER_NAME}${REDIRECT_URL}"),
            "https://example.org:8443/club/about"
        );
        assert_eq!(
            replaced("${SERVER_NAME} ${SERVER_PORT} ${HTTPS} ${HOME}"),
            "example.org 8443 on ${HOME}"
        );
    }
}
