//! What a page's front matter, and all that cascades to it, says of the page.

use std::sync::Arc;

use foldhash::HashMap;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use super::Hugo;
use super::cascade::Cascade;
use super::dates::DateKeys;
use super::pages::PageFactory;
use super::titles::Titles;
use super::urls::{Naming, Urls};
use crate::dialect::shared::{self, Schedule};
use crate::front_matter::{Node, Value};
use crate::model::{Document, Files, Keys, Kind, LoadOptions, Page, PageId, Status};
use crate::source::{Finding, Rule, Severity, paths};

/// Reads the metadata of the pages of one language.
pub struct KeyReader<'a> {
    pub hugo: &'a Hugo,
    pub files: &'a Files,
    options: &'a LoadOptions,
    pub factory: PageFactory,
    settings: &'a Node,
    titles: Titles,
    urls: Urls<'a>,
    date_keys: DateKeys,
    /// The cascades of each list page, the nearest first. Those of the settings are under `None`.
    cascades: HashMap<Option<PageId>, Vec<Arc<Cascade>>>,
    now: Timestamp,
}

impl<'a> KeyReader<'a> {
    /// `pages` must have parents before children.
    pub fn for_each_language(
        hugo: &'a Hugo,
        pages: &[Arc<Page>],
        files: &'a Files,
        options: &'a LoadOptions,
    ) -> Vec<Self> {
        let languages = 0..hugo.settings.len();
        let mut readers: Vec<Self> =
            languages.map(|language| Self::new(hugo, files, options, language)).collect();
        for (index, page) in pages.iter().enumerate().filter(|(_, page)| page.is_list()) {
            readers[page.language].note_list(PageId(index), page);
        }
        readers
    }

    fn new(hugo: &'a Hugo, files: &'a Files, options: &'a LoadOptions, language: usize) -> Self {
        let settings = &hugo.settings[language];
        let own = &hugo.config.languages[language];
        Self {
            hugo,
            files,
            options,
            factory: PageFactory::new(settings, language),
            settings,
            titles: Titles::read(settings),
            urls: Urls::read(settings, own),
            date_keys: DateKeys::read(settings),
            cascades: HashMap::from_iter([(None, Cascade::all_in(settings, &own.code))]),
            now: Timestamp::now(),
        }
    }

    /// Learns what a list page means to the pages below it.
    pub fn note_list(&mut self, id: PageId, page: &Page) {
        let own = page.keys(self.files).own;
        let code = &self.hugo.config.languages[page.language].code;
        let mut cascades = own.map(|own| Cascade::all_in(own, code)).unwrap_or_default();
        cascades.extend(self.cascades.get(&page.parent).into_iter().flatten().cloned());
        self.cascades.insert(Some(id), cascades);
        self.urls.note_section(page, Keys::new(own, &self.inherited(id, page)));
    }

    fn inherited(&self, id: PageId, page: &Page) -> Vec<Arc<Node>> {
        let owner = if page.is_list() { Some(id) } else { page.parent };
        let cascades = self.cascades.get(&owner).into_iter().flatten();
        cascades.filter_map(|cascade| cascade.values_for(page)).collect()
    }

    pub fn read_metadata(&self, id: PageId, page: &mut Page, bare_path: &str) -> Vec<Finding> {
        let config = &self.hugo.config;
        let inherited = self.inherited(id, page);
        let document = page.file.and_then(|file| self.files.document(file));
        let keys = Keys::new(document.map(|document| &document.front_matter.root), &inherited);
        shared::read_common_keys(page, keys);
        // Hugo reads a leading zero as octal, so `08` is no number and the page has no weight.
        if let Some(text) = keys.get("weight").and_then(Node::text)
            && text.starts_with('0')
            && text.bytes().all(|byte| byte.is_ascii_digit())
        {
            page.weight = i64::from_str_radix(&text, 8).unwrap_or(0);
        }
        if page.title.is_empty() && document.is_none() {
            page.title = self.generated_title(page, bare_path);
        }
        let of_file = |source: &str| self.date_of_file(&document?.file.path, source);
        let mut dates =
            self.date_keys.dates(keys, paths::file_name(bare_path), &config.time_zone, of_file);
        if let Some(date) = self.date_of_number(keys) {
            for unset in [&mut dates.date, &mut dates.lastmod, &mut dates.publish] {
                unset.get_or_insert_with(|| date.clone());
            }
        }
        page.date = dates.date;
        page.lastmod = dates.lastmod;
        let is_set = |key| self.settings.flag_at(key) == Some(true);
        let options = LoadOptions {
            drafts: self.options.drafts || is_set("buildDrafts"),
            future: self.options.future || is_set("buildFuture"),
            expired: self.options.expired || is_set("buildExpired"),
            ..LoadOptions::default()
        };
        let draft = keys.get("draft").filter(|node| !is_old_yaml_bool(node)).and_then(truth_of);
        let is_draft = draft.or_else(|| Some(!keys.get("published")?.flag()?)) == Some(true);
        let mut schedule = Schedule { draft: is_draft, from: dates.publish, until: dates.expiry };
        let mut findings = Vec::new();
        if let Some(document) = document {
            findings = self.check_keys(page, document);
            schedule.apply_misread_keys(
                keys,
                document,
                (&config.time_zone, self.now),
                &mut findings,
            );
        }
        schedule.apply(page, &options, self.now);
        self.read_build_options(page, keys);
        let slug = keys
            .get("slug")
            .and_then(Node::text)
            .map(|slug| slug.trim_matches('-').to_owned())
            .filter(|slug| !slug.is_empty())
            .or(dates.slug);
        self.urls.assign(page, keys, &Naming { bare_path, slug: slug.as_deref() });
        page.inherited = inherited;
        findings
    }

    /// Hugo takes `date: 2024` for seconds from 1970, and a Hugo theme lists the page by that.
    fn date_of_number(&self, keys: Keys<'_>) -> Option<ZonedDateTime> {
        let Value::Integer(seconds) = keys.get("date")?.value else { return None };
        let config = &self.hugo.config;
        let in_settings = config.deckle.as_ref().and_then(|it| it.root.get("theme"));
        let has_theme =
            ["theme", "module.imports"].iter().any(|it| self.settings.lookup(it).is_some());
        if !has_theme || in_settings.is_some() || self.options.theme.is_some() {
            return None;
        }
        Some(Timestamp::from_second(seconds).ok()?.to_zoned_datetime(config.time_zone.clone()))
    }

    fn date_of_file(&self, path: &str, source: &str) -> Option<ZonedDateTime> {
        match source {
            ":git" => Some(self.hugo.history()?.of(path).next()?.author_date.clone()),
            ":filemodtime" => {
                let file = self.hugo.modules.boundary.root().join(path);
                let time = Timestamp::try_from(file.metadata().ok()?.modified().ok()?).ok()?;
                Some(time.to_zoned_datetime(TimeZone::system()))
            }
            _ => None,
        }
    }

    fn check_keys(&self, page: &Page, document: &Document) -> Vec<Finding> {
        let fields = &self.hugo.config.fields;
        let mut findings = shared::check_fields(document, fields, Severity::Warning);
        if let Some(word) =
            document.front_matter.root.get("draft").filter(|node| is_old_yaml_bool(node))
        {
            let message =
                "Hugo no longer reads this word as true, so the page is published; write `true`";
            findings.push(
                document
                    .file
                    .finding(Rule::FrontMatter, word.range.clone(), message)
                    .with_severity(Severity::Warning),
            );
        }
        if page.kind == Kind::Home && paths::stem(&page.content_path).starts_with("index") {
            let message =
                "as index.md, home is a bundle and no other file is a page; rename it to _index.md";
            findings.push(
                document.file.finding(Rule::Config, 0..0, message).with_severity(Severity::Warning),
            );
        }
        findings
    }

    fn generated_title(&self, page: &Page, bare_path: &str) -> String {
        match page.kind {
            Kind::Home => self.settings.text_at("title").unwrap_or_default(),
            Kind::Taxonomy => self.titles.capitalize(bare_path).replace('-', " "),
            Kind::Term => self
                .titles
                .capitalize(bare_path.split_once('/').map_or(bare_path, |(_, term)| term)),
            _ => self.titles.of_section(bare_path),
        }
    }

    fn read_build_options(&self, page: &mut Page, keys: Keys<'_>) {
        let lacks_html = keys
            .get("outputs")
            .is_some_and(|outputs| !outputs.items().is_empty() && !names(outputs, "html"));
        let list = build_option(keys, "list");
        page.listed = !is_headless(keys) && !matches!(list.as_deref(), Some("never" | "false"));
        let is_rendered = Rendering::of(self.settings, page, keys) == Rendering::Always;
        if page.published && (lacks_html || !is_rendered) {
            page.published = false;
            page.status = Status::NeverRendered;
        }
    }
}

/// What a build makes of a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rendering {
    Always,
    /// It has an address, but no file.
    Link,
    Never,
}

impl Rendering {
    /// What the page's `build` options and `disableKinds` ask for.
    pub fn of(settings: &Node, page: &Page, keys: Keys<'_>) -> Self {
        let is_disabled = settings.get("disableKinds").is_some_and(|kinds| {
            // `taxonomyTerm` is the former name of the list of a taxonomy's terms.
            names(kinds, page.kind.name())
                || (page.kind == Kind::Taxonomy && names(kinds, "taxonomyTerm"))
        });
        match build_option(keys, "render").as_deref() {
            _ if is_disabled || is_headless(keys) => Self::Never,
            Some("never" | "false") => Self::Never,
            Some("link") => Self::Link,
            _ => Self::Always,
        }
    }
}

fn build_option(keys: Keys<'_>, name: &str) -> Option<String> {
    ["build", "_build"].iter().find_map(|key| keys.get(key)?.text_at(name))
}

fn is_headless(keys: Keys<'_>) -> bool {
    keys.get("headless").and_then(Node::flag) == Some(true)
}

fn names(list: &Node, wanted: &str) -> bool {
    list.items().iter().filter_map(Node::text).any(|name| name.eq_ignore_ascii_case(wanted))
}

/// Hugo also takes `t`, and any number but zero, for true.
fn truth_of(node: &Node) -> Option<bool> {
    match &node.value {
        Value::Integer(number) => Some(*number != 0),
        Value::Float(number, _) => Some(*number != 0.0),
        Value::Text(text) if text.eq_ignore_ascii_case("t") => Some(true),
        _ => node.flag(),
    }
}

/// Since YAML 1.2 these are text.
fn is_old_yaml_bool(node: &Node) -> bool {
    node.text().is_some_and(|word| ["yes", "on"].iter().any(|old| old.eq_ignore_ascii_case(&word)))
}
