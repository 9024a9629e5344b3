//! The output formats, and which of them each page has.

use std::sync::Arc;

use super::super::pages::{Pages, Role, Standalone};
use super::super::template::{Result, TemplateError};
use super::media_types::{self, MediaType};
use super::{Project, Rendering};
use crate::front_matter::{Format, FrontMatter, Node};
use crate::model::{Kind, PageId, Status};

/// The built-in formats, as a site would write them.
const BUILT_IN: &str = "
'404': {mediaType: text/html, baseName: '', rel: '', isHTML: true, ugly: true, notAlternative: true, permalinkable: true}
alias: {mediaType: text/html, baseName: '', rel: '', isHTML: true, ugly: true}
amp: {mediaType: text/html, path: amp, rel: amphtml, isHTML: true, permalinkable: true}
calendar: {mediaType: text/calendar, protocol: 'webcal://', isPlainText: true}
css: {mediaType: text/css, baseName: styles, rel: stylesheet, isPlainText: true, notAlternative: true}
csv: {mediaType: text/csv, isPlainText: true}
gotmpl: {mediaType: text/x-gotmpl, baseName: '', rel: '', isPlainText: true, notAlternative: true}
html: {mediaType: text/html, rel: canonical, isHTML: true, permalinkable: true, weight: 10}
json: {mediaType: application/json, isPlainText: true}
markdown: {mediaType: text/markdown, isPlainText: true}
robots: {mediaType: text/plain, baseName: robots, isPlainText: true, root: true}
rss: {mediaType: application/rss+xml, noUgly: true}
sitemap: {mediaType: application/xml, baseName: sitemap, rel: sitemap, ugly: true}
sitemapindex: {mediaType: application/xml, baseName: sitemap, rel: sitemap, ugly: true, root: true}
webappmanifest: {mediaType: application/manifest+json, baseName: manifest, rel: manifest, isPlainText: true, notAlternative: true}
";

const KINDS: [Kind; 5] = [Kind::Home, Kind::Section, Kind::Page, Kind::Taxonomy, Kind::Term];

/// An index into the project's output formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FormatId(pub usize);

#[derive(Clone, Debug)]
pub struct OutputFormat {
    /// The name is in lower case.
    pub name: String,
    pub media_type: Arc<MediaType>,
    pub base_name: String,
    pub path: String,
    pub rel: String,
    pub protocol: String,
    pub is_plain_text: bool,
    pub is_html: bool,
    pub no_ugly: bool,
    pub ugly: bool,
    pub not_alternative: bool,
    pub permalinkable: bool,
    pub root: bool,
    pub weight: i64,
    pub is_built_in: bool,
}

pub struct Formats {
    pub media_types: Vec<Arc<MediaType>>,
    all: Vec<OutputFormat>,
    /// For each language, the formats of each kind of page.
    by_kind: Vec<Vec<Vec<FormatId>>>,
}

impl OutputFormat {
    fn read(name: &str, node: &Node, types: &[Arc<MediaType>], is_built_in: bool) -> Result<Self> {
        let type_name = node.text_at("mediaType").unwrap_or_default();
        let media_type = media_types::named(types, &type_name).ok_or_else(|| {
            TemplateError::new(format!(
                "the output format `{name}` needs a known `mediaType`, and has `{type_name}`"
            ))
        })?;
        let text = |key, default: &str| {
            node.get(key).and_then(Node::text).map_or_else(|| default.to_owned(), String::from)
        };
        let is_set = |key| node.flag_at(key) == Some(true);
        Ok(Self {
            name: name.to_lowercase(),
            media_type: Arc::clone(media_type),
            base_name: text("baseName", "index"),
            path: text("path", ""),
            rel: text("rel", "alternate"),
            protocol: text("protocol", ""),
            is_plain_text: is_set("isPlainText"),
            is_html: is_set("isHTML"),
            no_ugly: is_set("noUgly"),
            ugly: is_set("ugly"),
            not_alternative: is_set("notAlternative"),
            permalinkable: is_set("permalinkable"),
            root: is_set("root"),
            weight: node.get("weight").and_then(Node::integer).unwrap_or(0),
            is_built_in,
        })
    }
}

impl Formats {
    pub fn read(languages: &[Node]) -> Result<Self> {
        let media_types = media_types::read(languages);
        let mut written = FrontMatter::of_file(BUILT_IN, Format::Yaml).root;
        let built_in = written.entries().len();
        for own in languages.iter().rev().filter_map(|settings| settings.get("outputFormats")) {
            if own.is_map() {
                written.merge(own);
            }
        }
        let all = written.entries().iter().enumerate();
        let all =
            all.map(|(at, it)| OutputFormat::read(&it.key, &it.node, &media_types, at < built_in));
        let mut all = all.collect::<Result<Vec<_>>>()?;
        all.sort_by_key(|format| (format.weight <= 0, format.weight, format.name.clone()));
        let mut formats = Self { media_types, all, by_kind: Vec::new() };
        for settings in languages {
            let kinds = KINDS.iter().map(|kind| formats.of_kind(settings, *kind));
            let kinds = kinds.collect::<Result<_>>()?;
            formats.by_kind.push(kinds);
        }
        Ok(formats)
    }

    fn named(&self, name: &str) -> Option<FormatId> {
        self.all.iter().position(|format| format.name.eq_ignore_ascii_case(name)).map(FormatId)
    }

    fn of_kind(&self, settings: &Node, kind: Kind) -> Result<Vec<FormatId>> {
        let mut key = format!("outputs.{}", kind.name());
        if kind == Kind::Taxonomy && settings.lookup(&key).is_none() {
            key.push_str("Term");
        }
        let mut names: Vec<String> = match settings.lookup(&key) {
            Some(list) => list.items().iter().filter_map(Node::text).map(String::from).collect(),
            None if kind == Kind::Page => vec!["html".into()],
            None => vec!["html".into(), "rss".into()],
        };
        if is_disabled(settings, "rss") {
            names.retain(|name| !name.eq_ignore_ascii_case("rss"));
        }
        let find = |name: &String| {
            let unknown = || format!("`{key}` names `{name}`, which is no output format");
            self.named(name).ok_or_else(|| TemplateError::new(unknown()))
        };
        names.iter().map(find).collect()
    }
}

fn is_disabled(settings: &Node, kind: &str) -> bool {
    let mut kinds = settings.items_at("disableKinds").iter().filter_map(Node::text);
    kinds.any(|name| name.eq_ignore_ascii_case(kind))
}

impl Project {
    /// All formats, in the order in which Hugo renders them. `404`, `robots`, `sitemap` and
    /// `sitemapindex` are among them.
    pub fn formats(&self) -> &[OutputFormat] {
        &self.formats.all
    }

    pub fn format(&self, id: FormatId) -> &OutputFormat {
        &self.formats()[id.0]
    }

    pub fn format_named(&self, name: &str) -> Option<FormatId> {
        self.formats.named(name)
    }

    /// Whether this build writes a page. The model's `published` speaks only of its HTML.
    pub fn rendering(&self, pages: &Pages, id: PageId) -> Rendering {
        let page = pages.get(id);
        let settings = self.settings(page.language);
        let holds_its_path =
            || self.site.structure().lookup.get(page.language, &page.logical_path) == Some(id);
        match pages.role(id) {
            Role::Site if page.published => Rendering::Always,
            Role::Site if page.status == Status::NeverRendered && holds_its_path() => {
                Rendering::of(settings, page, pages.keys(id))
            }
            Role::Standalone(standalone) if self.has_standalone(page.language, standalone) => {
                Rendering::Always
            }
            _ => Rendering::Never,
        }
    }

    fn has_standalone(&self, language: usize, standalone: Standalone) -> bool {
        let settings = self.settings(language);
        let is_wanted = match standalone {
            Standalone::NotFound | Standalone::Sitemap => true,
            Standalone::SitemapIndex => {
                language == 0 && self.has_sitemap_index() && !is_disabled(settings, "sitemap")
            }
            Standalone::Robots => language == 0 && self.site.config().robots_txt,
        };
        is_wanted && !is_disabled(settings, standalone.kind())
    }

    /// Whether each language has its sitemap in its own folder.
    pub(super) fn has_sitemap_index(&self) -> bool {
        self.site.config().languages.iter().any(|language| !language.prefix.is_empty())
    }

    /// The formats of a page, its main one first. A page that is only linked to has just that one.
    pub fn formats_of(&self, pages: &Pages, id: PageId) -> Vec<FormatId> {
        let count = match self.rendering(pages, id) {
            Rendering::Always => usize::MAX,
            Rendering::Link => 1,
            Rendering::Never => return Vec::new(),
        };
        if let Role::Standalone(standalone) = pages.role(id) {
            let name = if standalone == Standalone::Robots { "robots" } else { standalone.kind() };
            return self.format_named(name).into_iter().collect();
        }
        let written = pages.keys(id).get("outputs").map_or(&[][..], Node::items);
        let mut formats: Vec<FormatId> =
            written.iter().filter_map(|name| self.format_named(&name.text()?)).collect();
        if formats.is_empty() {
            let page = pages.get(id);
            let kind = KINDS.iter().position(|kind| *kind == page.kind).unwrap_or(0);
            formats.clone_from(&self.formats.by_kind[page.language][kind]);
        }
        formats.truncate(count);
        formats
    }
}
