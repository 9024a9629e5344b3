//! Hugo's sites, with or without the Relearn theme, as Hugo itself reads them.

mod assets;
mod cascade;
mod config;
mod dates;
mod glob;
mod go_mod;
pub(super) mod heading_ids;
mod history;
mod keys;
mod layers;
mod lists;
mod merge;
mod modules;
mod mounts;
mod pages;
mod relearn;
mod sources;
pub mod syntax;
mod terms;
mod titles;
mod urls;

use std::sync::{Arc, OnceLock};

pub use self::glob::glob;
pub use self::history::Commit;
pub use self::keys::Rendering;
pub use self::mounts::Component;
pub use self::urls::{PathStyle, has_ugly_urls, written_url};

use self::history::History;
use self::keys::KeyReader;
use self::layers::{Layers, is_settings_file, recognises};
use self::modules::Modules;
use self::mounts::Mounts;
use super::shared::{Navigation, Order, Sorter};
use super::{ConnectInput, Dialect, DiscoveredPages, MetadataReader, Reader, SiteKind};
use crate::front_matter::{FrontMatter, Node};
use crate::model::{Config, Document, Files, Kind, LoadOptions, Page, Structure};
use crate::source::paths;

pub const KIND: SiteKind = SiteKind { recognises, is_settings_file, open };

pub struct Hugo {
    config: Config,
    layers: Layers,
    /// For each language, the site's settings with the language's own laid over them.
    pub settings: Vec<Node>,
    pub modules: Modules,
    pub mounts: Mounts,
    /// Languages that are switched off. Their files are left out.
    disabled_languages: Vec<String>,
    is_relearn: bool,
    history: OnceLock<History>,
}

impl Hugo {
    /// What git knows of the pages, if the site asks for that. It is read when first needed.
    pub fn history(&self) -> Option<&History> {
        let read = || History::read(self.modules.boundary.root(), &self.config.folders.content);
        let is_wanted = self.config.settings.flag_at("enableGitInfo") == Some(true);
        is_wanted.then(|| self.history.get_or_init(read))
    }
}

fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    Box::new(config::read(reader))
}

impl Dialect for Hugo {
    fn config(&self) -> &Config {
        &self.config
    }

    fn is_document(&self, path: &str) -> bool {
        sources::is_content(path) && !self.mounts.is_ignored(path)
    }

    fn read_front_matter(&self, _path: &str, text: &str) -> FrontMatter {
        FrontMatter::of_page(text).or_lenient(text)
    }

    fn discover(&self, files: &Files) -> DiscoveredPages {
        self.find_pages(files)
    }

    fn metadata_reader<'a>(
        &'a self,
        pages: &[Arc<Page>],
        files: &'a Files,
        options: &'a LoadOptions,
    ) -> MetadataReader<'a> {
        let readers = KeyReader::for_each_language(self, pages, files, options);
        Box::new(move |id, page, bare_path| {
            readers[page.language].read_metadata(id, page, bare_path)
        })
    }

    /// A section's slug, or else its title, can be a part of the URLs below it.
    fn cascade_changed(&self, page: &Page, old: &Document, new: &Document) -> bool {
        let [old, new] = [old, new].map(|document| &document.front_matter.root);
        let is_renamed = ["slug", "title"].iter().any(|key| old.text_at(key) != new.text_at(key));
        page.is_list()
            && (old.get("cascade") != new.get("cascade") || (is_renamed && page.kind != Kind::Home))
    }

    fn connect(&self, structure: &mut Structure, input: ConnectInput<'_>) {
        let ConnectInput { files, options, page_table, last } = input;
        for &(winner, loser) in page_table.collisions.iter() {
            lists::drop_duplicate(structure, files, winner, loser);
        }
        let mut members = Vec::new();
        for mut reader in KeyReader::for_each_language(self, &page_table.pages, files, options) {
            members.extend(reader.add_terms(structure, &page_table.terms));
        }
        lists::list_children(structure, members);
        dates::pass_upwards(structure);
        let sorters: Vec<Sorter> =
            self.config.languages.iter().map(|language| Sorter::new(&language.code)).collect();
        for sorter in &sorters {
            sorter.rank(structure, Order::Default, last);
        }
        terms::order_by_term_weight(structure, files, &self.config.taxonomies);
        lists::link_translations(structure, files);
        self.add_assets(structure, files, &page_table.resources);
        for (language, sorter) in sorters.iter().enumerate() {
            let navigation = Navigation {
                config: &self.config,
                files,
                language,
                order: Order::Default,
                sorter,
                is_relearn: self.is_relearn,
            };
            navigation.add(structure, self.layers.menus(&self.config.languages[language].code));
        }
    }

    fn edit_url(&self, files: &Files, page: &Page) -> Option<String> {
        page.file?;
        let params = &self.config.languages[page.language].params;
        let pattern = page.keys(files).text("editURL").or_else(|| params.text_at("editURL"))?;
        let path = paths::percent_encode(&page.content_path);
        Some(if pattern.contains("${FilePath}") {
            pattern.replace("${FilePath}", &path)
        } else {
            pattern + &path
        })
    }
}
