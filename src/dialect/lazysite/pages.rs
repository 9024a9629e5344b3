//! From the files of the docroot to pages and assets.

use foldhash::{HashMap, HashSet};

use super::{Lazysite, Scan, asks_for_a_reader};
use crate::dialect::shared::{self, title_from_name};
use crate::dialect::{Dialect, DiscoveredPages};
use crate::front_matter::Node;
use crate::model::{
    Alias, Asset, Document, FileId, Files, Keys, Kind, Page, PageId, Status, Structure, clean_url,
};
use crate::source::{Finding, Rule, Severity, paths};

/// Stock layouts link to these. Only a live lazysite has them, and there is nothing to mend.
const OF_THE_SERVER: [&str; 2] = ["/login", "/cgi-bin/lazysite-auth.pl"];

impl Lazysite {
    pub(super) fn find_pages(&self, files: &Files) -> DiscoveredPages {
        let mut discovered = DiscoveredPages::default();
        let mut folders: HashMap<&str, PageId> = HashMap::default();
        for (file, path) in files.iter().filter(|(_, path)| self.is_document(path)) {
            let Some(inner) = files.document(file).and(self.installation.served(path)) else {
                continue;
            };
            let bare_path = paths::without_extension(inner);
            let page =
                Page { file: Some(file), content_path: inner.to_owned(), ..new_page(bare_path) };
            let id = discovered.add_page(page, bare_path);
            if discovered.pages[id.0].is_list() {
                folders.entry(paths::parent(inner)).or_insert(id);
            }
        }
        folders.entry("").or_insert_with(|| discovered.add_page(new_page("index"), "index"));
        for (index, page) in discovered.pages.iter_mut().enumerate() {
            let above =
                page.content_path.rmatch_indices('/').map(|(at, _)| &page.content_path[..at]);
            let mut pages_above =
                above.chain([""]).filter_map(|folder| folders.get(folder).copied());
            page.parent = pages_above.find(|&id| id != PageId(index));
        }
        discovered
    }

    pub(super) fn read_metadata(
        &self,
        page: &mut Page,
        bare_path: &str,
        files: &Files,
    ) -> Vec<Finding> {
        page.url = format!("/{}", address(bare_path));
        page.output = format!("{bare_path}.html");
        let Some(document) = page.file.and_then(|file| files.document(file)) else {
            page.title = self.config.title().to_owned();
            page.status = Status::NeverRendered;
            return Vec::new();
        };
        let own = &document.front_matter.root;
        let path = &page.content_path;
        let is_closed = self.access.is_closed(path);
        let is_guarded = is_closed || asks_for_a_reader(own, &self.config.settings);
        page.read_only = paths::extension(path) == "url";
        page.title = if page.read_only {
            title_from_name(paths::stem(path))
        } else {
            own.text_at("title").unwrap_or_default()
        };
        page.date = shared::first_date(Keys::of(own), ["date"].into_iter(), &self.config.time_zone);
        page.status = if is_guarded { Status::Guarded } else { Status::Ready };
        page.published = !is_guarded;
        page.listed = true;
        page.aliases = aliases(own);
        if is_closed { Vec::new() } else { self.check_page(document) }
    }

    fn check_page(&self, document: &Document) -> Vec<Finding> {
        let file = &document.file;
        let is_address = || matches!(paths::scheme(file.text.trim()), Some("http" | "https"));
        if paths::extension(&file.path) == "url" && !is_address() {
            let message = "a .url file holds one address that starts with http:// or https://";
            return vec![file.finding(Rule::RemoteContent, 0..0, message)];
        }
        shared::check_fields(document, &self.config.fields, Severity::Warning)
    }

    /// lazysite lists no pages by itself, so a page's children are those that it scans for. When
    /// every page has the same scan, only index pages and the first of the others count.
    pub(super) fn list_scanned(&self, structure: &mut Structure, files: &Files) {
        let pages = structure.page_ids().filter_map(|id| Some((structure[id].file?, id)));
        let page_of: HashMap<FileId, PageId> = pages.collect();
        let mut seen = HashSet::default();
        for id in structure.page_ids() {
            let variables =
                structure[id].keys(files).get("tt_page_var").map_or(&[][..], Node::entries);
            let values = variables.iter().filter_map(|entry| entry.node.text());
            let mut found = Vec::new();
            for value in values.filter(|value| value.starts_with("scan:")) {
                if seen.insert(value.to_string()) || structure[id].is_list() {
                    let scanned = Scan::parse(&value)
                        .map(|scan| scan.files(files, &self.installation.docroot));
                    found.extend(
                        scanned.iter().flatten().filter_map(|file| page_of.get(file).copied()),
                    );
                }
            }
            found.sort_unstable();
            found.dedup();
            found.retain(|&child| child != id && structure[child].published);
            if !found.is_empty() {
                structure[id].children = found;
            }
        }
    }

    /// Everything else is published as it is, except what a live lazysite made from the sources.
    pub(super) fn add_other_files(&self, structure: &mut Structure, files: &Files) {
        let templates = files.under(&self.installation.templates());
        let registries: Vec<&str> =
            templates.filter_map(|(_, path)| self.installation.registry(path)).collect();
        if self.installation.is_current {
            structure.generated.extend(OF_THE_SERVER.map(String::from));
        }
        let is_cache = |path: &str| {
            let has_source = |stem| {
                ["md", "url"].iter().any(|kind| files.find(&format!("{stem}.{kind}")).is_some())
            };
            path.strip_suffix(".html").is_some_and(has_source)
        };
        for (file, path) in files.iter() {
            let is_source = matches!(paths::extension(path), "md" | "url")
                || self.config.files.iter().any(|settings| settings.path == path);
            if let Some(inner) = self.installation.served(path)
                && !(is_source
                    || is_cache(path)
                    || registries.contains(&inner)
                    || self.access.is_closed(inner))
            {
                structure.assets.push(Asset {
                    file,
                    url: format!("/{inner}"),
                    owner: None,
                    on_demand: false,
                });
            }
        }
    }
}

/// `bare_path` is a source's path from the docroot without its extension.
fn new_page(bare_path: &str) -> Page {
    let kind = match address(bare_path) {
        "" => Kind::Home,
        url if url.ends_with('/') => Kind::Section,
        _ => Kind::Page,
    };
    Page {
        kind,
        logical_path: crate::model::logical_path(address(bare_path).trim_end_matches('/')),
        section: paths::parent(bare_path).split('/').next().unwrap_or_default().to_owned(),
        ..Page::default()
    }
}

/// The URL of a bare path, without its first slash.
fn address(bare_path: &str) -> &str {
    let folder = bare_path.strip_suffix("index");
    folder.filter(|folder| folder.is_empty() || folder.ends_with('/')).unwrap_or(bare_path)
}

/// Aliases are kept as written, since `/old` and `/old/` are different addresses here.
fn aliases(front_matter: &Node) -> Vec<Alias> {
    let items = ["aliases", "aliases_temp"].into_iter().flat_map(|key| front_matter.items_at(key));
    let alias = |item: &Node| {
        let url = item.text().filter(|url| url.starts_with('/'))?;
        Some(Alias { url: clean_url(&paths::percent_decode(&url)), range: item.range.clone() })
    };
    items.filter_map(alias).collect()
}
