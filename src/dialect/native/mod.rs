//! The common ground of the `deckle`, `verne` and `plain` dialects, which share one schema of
//! settings and differ in a few [`Rules`].

mod keys;

mod settings;
mod summary;
mod terms;

use std::sync::Arc;

use jiff::Timestamp;

use super::shared::{self, FolderRules, MenuSource, Order, fields};
use super::{ConnectInput, Dialect, DiscoveredPages, MetadataReader, Reader};
use crate::model::{Config, Field, Files, LoadOptions, NavEntry, Page, SettingsFile, Structure};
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
    let mut native = Native {
        config,
        rules,
        file,
        date_keys: Vec::new(),
        permalinks: Vec::new(),
        edit_url: None,
        summary: Vec::new(),
    };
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

impl Native {
    fn folder_rules(&self) -> FolderRules<'_> {
        FolderRules::of(&self.config).with_bundles(self.rules.extended)
    }

    /// The path from the content folder, for a file that is content.
    fn content_path<'p>(&self, path: &'p str) -> Option<&'p str> {
        let folders = &self.config.folders;
        let inner = paths::inside(folders.content.first()?, path)?;
        if inner.len() < path.len() {
            return Some(inner);
        }
        // The content folder is the site's root, so it holds settings and templates too.
        let top = path.split('/').next()?;
        let has_settings = self.file.is_some();
        let is_reserved = matches!(top, "templates" | "themes" | "deckle.yaml" | "deckle.yml")
            || (has_settings
                && folders.statics.iter().chain(&folders.other).any(|folder| folder == top))
            || self.config.files.iter().any(|file| file.path == path);
        (!is_reserved).then_some(path)
    }
}

impl Dialect for Native {
    fn config(&self) -> &Config {
        &self.config
    }

    fn is_document(&self, path: &str) -> bool {
        paths::is_markdown(path) && self.content_path(path).is_some()
    }

    fn discover(&self, files: &Files) -> DiscoveredPages {
        self.folder_rules().discover(files, |path| self.content_path(path))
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
        self.folder_rules().list_children(structure);
        self.add_terms(structure, &page_table.terms);
        let sorter = shared::Sorter::new(&self.config.languages[0].locale);
        sorter.rank(structure, self.rules.order, last);
        shared::add_static_files(structure, files, &self.config.folders.statics);
        shared::add_resources(structure, &page_table.resources);
        if self.summary.is_empty() {
            let menus = match &self.file {
                Some(file) if self.rules.extended => MenuSource::all_in(file),
                _ => Vec::new(),
            };
            let navigation = shared::Navigation {
                config: &self.config,
                files,
                language: 0,
                order: self.rules.order,
                sorter: &sorter,
                is_relearn: false,
            };
            navigation.add(structure, menus);
        } else {
            shared::add_summary(structure, "summary", self.summary.clone());
        }
    }

    fn edit_url(&self, _files: &Files, page: &Page) -> Option<String> {
        page.file?;
        let pattern = self.edit_url.as_ref()?;
        Some(pattern.replace("{path}", &paths::percent_encode(&page.content_path)))
    }
}
