//! The common ground of the `deckle`, `verne` and `plain` dialects, which share one schema of
//! settings and differ in a few [`Rules`].

mod keys;
mod pages;
mod settings;
mod summary;
mod terms;

use std::sync::Arc;

use jiff::Timestamp;

use super::shared::{self, MenuSource, Order, fields};
use super::{ConnectInput, Dialect, DiscoveredPages, MetadataReader, Reader};
use crate::model::{
    Config, Field, Files, LoadOptions, Menu, MenuKind, NavEntry, Page, SettingsFile, Sidebar,
    Structure,
};
use crate::source::paths;

pub struct Rules {
    /// Whether the site has what Deckle adds to Verne: `slug`, `url`, bundles, menus, list
    /// pages for bare folders, titles from headings, and dates that hold a page back.
    pub extended: bool,
    pub order: Order,
    pub term_slug: fn(&str) -> String,
}

impl Default for Rules {
    fn default() -> Self {
        Self { extended: true, order: Order::Default, term_slug: terms::slug }
    }
}

struct Native {
    config: Config,
    rules: Rules,
    file: Option<SettingsFile>,
    /// The keys that may hold a page's date, in the order in which they are tried.
    date_keys: Vec<String>,
    /// Each section's URL pattern.
    permalinks: Vec<(String, String)>,
    edit_url: Option<String>,
    summary: Vec<NavEntry>,
}

pub fn open(
    reader: &Reader<'_>,
    config: Config,
    file: Option<SettingsFile>,
    rules: Rules,
) -> Box<dyn Dialect> {
    let (date_keys, permalinks, summary) = Default::default();
    let mut native = Native { config, rules, file, date_keys, permalinks, edit_url: None, summary };
    let base_url = native.read_settings();
    let config = &mut native.config;
    config.fields.extend_from_slice(fields::COMMON);
    config.fields.extend(config.taxonomies.iter().map(|taxonomy| Field::terms(taxonomy)));
    if native.rules.extended {
        config.fields.extend([fields::PLACEMENT, fields::NAVIGATION].concat());
    }
    config.folders.other.extend(["data", "archetypes", "i18n"].map(String::from));
    reader.finish(config, base_url);
    Box::new(native)
}

impl Dialect for Native {
    fn config(&self) -> &Config {
        &self.config
    }

    fn is_document(&self, path: &str) -> bool {
        paths::is_markdown(path) && self.content_path(path).is_some()
    }

    fn discover(&self, files: &Files) -> DiscoveredPages {
        self.find_pages(files)
    }

    fn metadata_reader<'a>(
        &'a self,
        _: &[Arc<Page>],
        files: &'a Files,
        options: &'a LoadOptions,
    ) -> MetadataReader<'a> {
        let now = Timestamp::now();
        Box::new(move |_, page, bare_path| {
            page.listed = true;
            page.set_url(&["/", bare_path, "/"].concat());
            let Some(document) = page.file.and_then(|file| files.document(file)) else {
                self.fill_generated_section(page, bare_path);
                return Vec::new();
            };
            self.read_metadata(page, bare_path, document, options, now)
        })
    }

    fn connect(
        &self,
        structure: &mut Structure,
        ConnectInput { files, page_table, last, .. }: ConnectInput<'_>,
    ) {
        self.list_children(structure);
        self.add_terms(structure, &page_table.terms);
        let sorter = shared::Sorter::new(&self.config.languages[0].locale);
        sorter.rank(structure, self.rules.order, last);
        self.add_assets(structure, files, &page_table.resources);
        if self.summary.is_empty() {
            let menus =
                self.file.iter().filter(|_| self.rules.extended).flat_map(MenuSource::all_in);
            let navigation = shared::Navigation {
                config: &self.config,
                files,
                language: 0,
                order: self.rules.order,
                sorter: &sorter,
                is_relearn: false,
            };
            navigation.add(structure, menus.collect());
        } else {
            let entries = self.summary.clone();
            let menu = structure.add_menu(Menu {
                name: "summary".into(),
                title: None,
                kind: MenuKind::Summary,
                language: 0,
                entries,
            });
            structure.sidebars.push(Sidebar { main: vec![menu], ..Sidebar::default() });
            structure.trees.push(vec![menu]);
        }
    }

    fn edit_url(&self, _files: &Files, page: &Page) -> Option<String> {
        let pattern = self.edit_url.as_ref().filter(|_| page.file.is_some())?;
        Some(pattern.replace("{path}", &paths::percent_encode(&page.content_path)))
    }
}
