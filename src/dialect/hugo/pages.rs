//! One language's pages: their kinds, parents, keys and lists.

use foldhash::HashMap;
use jiff::Timestamp;
use rayon::prelude::*;

use super::cascade::Cascade;
use super::dates::{self, DateKeys};
use super::sources::{Shape, Source};
use super::titles::Titles;
use super::urls::{Naming, Urls};
use super::{Hugo, config};
use crate::dialect::shared::{self, Schedule};
use crate::front_matter::Node;
use crate::model::{Files, Keys, Kind, LoadOptions, Page, PageId, Status, Structure, logical_path};
use crate::source::{Finding, Rule, Severity, paths};

pub struct Builder<'a> {
    hugo: &'a Hugo,
    pub files: &'a Files,
    options: &'a LoadOptions,
    pub language: usize,
    pub settings: &'a Node,
    /// Each plural with its logical path.
    pub taxonomies: Vec<(String, String)>,
    pub titles: Titles,
    urls: Urls<'a>,
    date_keys: DateKeys,
    /// Those of the settings under `None`.
    cascades: HashMap<Option<PageId>, Vec<Cascade>>,
    /// The language's pages so far with their places as written, parents first.
    added: Vec<(PageId, String)>,
    now: Timestamp,
}

impl<'a> Builder<'a> {
    pub fn new(
        hugo: &'a Hugo,
        files: &'a Files,
        options: &'a LoadOptions,
        language: usize,
    ) -> Self {
        let (settings, own) = (&hugo.settings[language], &hugo.config.languages[language]);
        Self {
            hugo,
            files,
            options,
            language,
            settings,
            taxonomies: config::taxonomies(settings)
                .into_iter()
                .map(|plural| (plural.clone(), logical_path(&plural)))
                .collect(),
            titles: Titles::read(settings),
            urls: Urls::read(settings, own),
            date_keys: DateKeys::read(settings),
            cascades: HashMap::from_iter([(None, Cascade::all_in(settings, &own.code))]),
            added: Vec::new(),
            now: Timestamp::now(),
        }
    }

    pub fn add_pages(mut self, structure: &mut Structure, sources: &[Source]) {
        let language = self.language;
        let mut rivals = Vec::new();
        for source in sources.iter().filter(|source| source.language == Some(language)) {
            let winner = structure.lookup.get(language, &source.logical_path);
            self.add_generated_above(structure, &source.place);
            let id = self.add(structure, &source.place, Some(source));
            rivals.extend(winner.map(|winner| (winner, id)));
        }
        self.add_generated(structure, "");
        for (plural, _) in self.taxonomies.clone() {
            self.add_generated(structure, &plural);
        }
        self.describe_from(structure, 0);
        rivals.into_iter().for_each(|(winner, loser)| self.set_aside(structure, winner, loser));
        let before_terms = self.added.len();
        let members = self.add_terms(structure);
        self.describe_from(structure, before_terms);
        let ids = self.page_ids();
        list_children(structure, &ids, members);
        dates::pass_upwards(structure, &ids);
    }

    pub fn page_ids(&self) -> Vec<PageId> {
        self.added.iter().map(|(id, _)| *id).collect()
    }

    /// Home and each top folder are pages even without a file. Deeper folders are not.
    fn add_generated_above(&mut self, structure: &mut Structure, place: &str) {
        if !place.is_empty() {
            self.add_generated(structure, "");
        }
        if let Some((top, _)) = place.split_once('/') {
            self.add_generated(structure, top);
        }
    }

    /// The list page at `place`, which is made up if there is none.
    pub fn add_generated(&mut self, structure: &mut Structure, place: &str) -> PageId {
        structure
            .lookup
            .get(self.language, &logical_path(place))
            .unwrap_or_else(|| self.add(structure, place, None))
    }

    fn add(&mut self, structure: &mut Structure, place: &str, source: Option<&Source>) -> PageId {
        let logical_path =
            source.map_or_else(|| logical_path(place), |source| source.logical_path.clone());
        let kind =
            self.kind_at(&logical_path, source.is_none_or(|source| source.shape == Shape::Branch));
        let above = logical_path
            .rmatch_indices('/')
            .map(|(at, _)| &logical_path[..at.max(1)])
            .filter(|_| kind != Kind::Home);
        let parent = above
            .filter_map(|path| structure.lookup.get(self.language, path))
            .find(|&id| structure[id].is_list());
        let has_section = kind != Kind::Page || place.contains('/');
        let mut page = Page {
            file: source.map(|source| source.file),
            kind,
            language: self.language,
            content_path: source.map(|source| source.path.clone()).unwrap_or_default(),
            section: logical_path[1..]
                .split('/')
                .next()
                .filter(|_| has_section)
                .unwrap_or_default()
                .to_owned(),
            is_bundle: source.is_some_and(|source| source.shape != Shape::Single),
            logical_path,
            parent,
            ..Page::default()
        };
        let id = PageId(structure.pages.len());
        if let Some(own) =
            page.keys(self.files).own.filter(|own| page.is_list() && own.get("cascade").is_some())
        {
            self.cascades.insert(
                Some(id),
                Cascade::all_in(own, &self.hugo.config.languages[self.language].code),
            );
        }
        let ancestors = std::iter::successors(parent, |&above| structure[above].parent).map(Some);
        let owners = [Some(id)].into_iter().chain(ancestors).chain([None]);
        page.inherited = owners
            .filter_map(|owner| self.cascades.get(&owner))
            .flatten()
            .filter_map(|cascade| cascade.values_for(&page))
            .collect();
        self.urls.note_section(&page, page.keys(self.files));
        self.added.push((id, place.to_owned()));
        structure.add_page(page)
    }

    fn kind_at(&self, logical_path: &str, is_branch: bool) -> Kind {
        let inside =
            self.taxonomies.iter().find_map(|(_, taxonomy)| paths::inside(taxonomy, logical_path));
        match inside {
            _ if logical_path == "/" => Kind::Home,
            _ if !is_branch => Kind::Page,
            Some("") => Kind::Taxonomy,
            Some(_) => Kind::Term,
            None => Kind::Section,
        }
    }

    /// Reads the keys of the pages that were added from `first` on.
    fn describe_from(&self, structure: &mut Structure, first: usize) {
        let added = &self.added[first..];
        let Some(start) = added.first().map(|(id, _)| id.0) else { return };
        let pages = structure.pages[start..].par_iter_mut().zip(added);
        let findings: Vec<Finding> =
            pages.flat_map_iter(|(page, (_, place))| self.describe(page, place)).collect();
        structure.findings.extend(findings);
    }

    fn describe(&self, page: &mut Page, place: &str) -> Vec<Finding> {
        let (config, inherited) = (&self.hugo.config, std::mem::take(&mut page.inherited));
        let document = page.file.and_then(|file| self.files.document(file));
        let keys = Keys {
            own: document.map(|document| &document.front_matter.root),
            inherited: &inherited,
        };
        shared::read_common_keys(page, keys);
        if page.title.is_empty() && document.is_none() {
            page.title = self.made_up_title(page, place);
        }
        let dates = self.date_keys.dates(keys, paths::file_name(place), &config.time_zone);
        (page.date, page.lastmod) = (dates.date, dates.lastmod);
        let is_set = |key| self.settings.flag_at(key) == Some(true);
        let options = LoadOptions {
            drafts: self.options.drafts || is_set("buildDrafts"),
            future: self.options.future || is_set("buildFuture"),
            expired: self.options.expired || is_set("buildExpired"),
            ..LoadOptions::default()
        };
        let draft = keys.get("draft").filter(|node| !is_mere_word(node)).and_then(Node::flag);
        let is_draft = draft.or_else(|| Some(!keys.get("published")?.flag()?)) == Some(true);
        Schedule { draft: is_draft, from: dates.publish, until: dates.expiry }
            .apply(page, &options, self.now);
        self.read_build_options(page, keys);
        let slug = keys
            .get("slug")
            .and_then(Node::text)
            .map(String::from)
            .filter(|slug| !slug.is_empty())
            .or(dates.slug);
        self.urls.assign(page, keys, &Naming { place, slug: slug.as_deref() });
        page.inherited = inherited;
        let Some(document) = document else { return Vec::new() };
        let mut findings = shared::check_fields(document, &config.fields, Severity::Warning);
        if let Some(word) =
            document.front_matter.root.get("draft").filter(|node| is_mere_word(node))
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

    fn made_up_title(&self, page: &Page, place: &str) -> String {
        match page.kind {
            Kind::Home => self.settings.text_at("title").unwrap_or_default(),
            Kind::Taxonomy => self.titles.capitalize(place).replace('-', " "),
            Kind::Term => {
                self.titles.capitalize(place.split_once('/').map_or(place, |(_, term)| term))
            }
            _ => self.titles.of_section(place),
        }
    }

    fn read_build_options(&self, page: &mut Page, keys: Keys<'_>) {
        let option =
            |name: &str| ["build", "_build"].iter().find_map(|key| keys.get(key)?.text_at(name));
        let is_headless = keys.get("headless").and_then(Node::flag) == Some(true);
        let names = |node: &Node, wanted: &str| {
            node.items().iter().filter_map(Node::text).any(|name| name.eq_ignore_ascii_case(wanted))
        };
        let is_disabled =
            self.settings.get("disableKinds").is_some_and(|kinds| names(kinds, page.kind.name()));
        let lacks_html = keys
            .get("outputs")
            .is_some_and(|outputs| !outputs.items().is_empty() && !names(outputs, "html"));
        page.listed = !is_headless && !matches!(option("list").as_deref(), Some("never" | "false"));
        let is_rendered = !matches!(option("render").as_deref(), Some("never" | "link" | "false"));
        if page.published && (is_headless || is_disabled || lacks_html || !is_rendered) {
            (page.published, page.status) = (false, Status::NeverRendered);
        }
    }

    /// Hugo takes one of two files for the same page, and passes over the other.
    fn set_aside(&self, structure: &mut Structure, winner: PageId, loser: PageId) {
        (structure[loser].published, structure[loser].listed, structure[loser].status) =
            (false, false, Status::NeverRendered);
        let documents = [winner, loser].map(|id| self.files.document(structure[id].file?));
        let [Some(first), Some(second)] = documents else { return };
        for (document, rival) in [(first, second), (second, first)] {
            let url = &structure[winner].url;
            let message = format!(
                "{url} is also claimed by {}, and Hugo publishes only {}; rename one",
                rival.file.path, first.file.path
            );
            structure
                .findings
                .push(document.file.finding(Rule::DuplicateUrl, 0..0, message).with_target(url));
        }
    }
}

/// Since YAML 1.2 these are text.
fn is_mere_word(node: &Node) -> bool {
    node.text().is_some_and(|word| ["yes", "on"].iter().any(|old| old.eq_ignore_ascii_case(&word)))
}

/// `members` pairs each term with a page that has it.
fn list_children(structure: &mut Structure, ids: &[PageId], members: Vec<(PageId, PageId)>) {
    let is_listed = |page: &Page| page.published && page.listed;
    for &id in ids {
        let page = &structure[id];
        if let Some(parent) = page.parent.filter(|_| is_listed(page) && page.kind != Kind::Taxonomy)
        {
            structure[parent].children.push(id);
        }
    }
    for (term, page) in members {
        if structure[term].published && !structure[page].terms.contains(&term) {
            structure[page].terms.push(term);
            if is_listed(&structure[page]) {
                structure[term].children.push(page);
            }
        }
    }
}
