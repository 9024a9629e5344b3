//! The common ground of the `deckle`, `verne` and `plain` dialects, which share one schema of
//! settings and differ in a few [`Rules`].

mod pages;
mod settings;
mod summary;
mod terms;

use super::shared::{self, MenuSource, Order, fields};
use super::{Dialect, Reader};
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

    fn arrange(&self, files: &Files, options: &LoadOptions) -> Structure {
        let mut structure = Structure::default();
        self.add_pages(&mut structure, files, options);
        self.add_terms(&mut structure, files);
        let sorter = shared::Sorter::new(&self.config.languages[0].locale);
        let pages = &sorter.sort_children(&mut structure, 0, self.rules.order);
        self.add_assets(&mut structure, files);
        if self.summary.is_empty() {
            let menus =
                self.file.iter().filter(|_| self.rules.extended).flat_map(MenuSource::all_in);
            let navigation = shared::Navigation {
                config: &self.config,
                files,
                language: 0,
                order: self.rules.order,
                pages,
                sorter: &sorter,
                is_relearn: false,
            };
            navigation.add(&mut structure, menus.collect());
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
        structure
    }

    fn edit_url(&self, _files: &Files, page: &Page) -> Option<String> {
        let pattern = self.edit_url.as_ref().filter(|_| page.file.is_some())?;
        Some(pattern.replace("{path}", &paths::percent_encode(&page.content_path)))
    }
}
