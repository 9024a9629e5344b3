//! Hugo's sites, with or without the Relearn theme, as Hugo itself reads them.

mod assets;
mod cascade;
mod config;
mod dates;
mod glob;
mod layers;
mod mounts;
mod pages;
mod relearn;
mod sources;
mod terms;
mod titles;
mod urls;

use foldhash::HashMap;

use self::layers::Layers;
use self::mounts::Mounts;
use self::pages::Builder;
use super::shared::{Navigation, Order, Sorter};
use super::{Dialect, Reader};
use crate::front_matter::Node;
use crate::model::{Config, Files, LoadOptions, Page, PageId, Structure};
use crate::source::paths;

pub use self::layers::recognises;

struct Hugo {
    config: Config,
    layers: Layers,
    /// For each language, the site's settings with the language's own laid over them.
    settings: Vec<Node>,
    mounts: Mounts,
    /// Languages that are switched off. Their files are left out.
    disabled_languages: Vec<String>,
    is_relearn: bool,
}

pub fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    Box::new(config::read(reader))
}

impl Dialect for Hugo {
    fn config(&self) -> &Config {
        &self.config
    }

    fn is_document(&self, path: &str) -> bool {
        sources::is_content(path) && !self.mounts.is_ignored(path)
    }

    fn arrange(&self, files: &Files, options: &LoadOptions) -> Structure {
        let mut structure = Structure::default();
        let content = self.content(files);
        let sorters: Vec<Sorter> =
            self.config.languages.iter().map(|language| Sorter::new(&language.code)).collect();
        let mut ranked = Vec::new();
        for (language, sorter) in sorters.iter().enumerate() {
            Builder::new(self, files, options, language).add_pages(&mut structure, &content.pages);
            ranked.push(sorter.sort_children(&mut structure, language, Order::Default));
        }
        terms::order_by_term_weight(&mut structure, files);
        link_translations(&mut structure, files);
        self.add_assets(&mut structure, files, &content.resources);
        for (language, sorter) in sorters.iter().enumerate() {
            let navigation = Navigation {
                config: &self.config,
                files,
                language,
                order: Order::Default,
                pages: &ranked[language],
                sorter,
                is_relearn: self.is_relearn,
            };
            navigation
                .add(&mut structure, self.layers.menus(&self.config.languages[language].code));
        }
        structure
    }

    fn edit_url(&self, files: &Files, page: &Page) -> Option<String> {
        let params = &self.config.languages[page.language].params;
        let pattern = page.keys(files).text("editURL").or_else(|| params.text_at("editURL"))?;
        let path = paths::percent_encode(page.file.map(|_| &page.content_path)?);
        Some(if pattern.contains("${FilePath}") {
            pattern.replace("${FilePath}", &path)
        } else {
            pattern + &path
        })
    }
}

/// Pages at one logical path, or with one `translationKey`, translate each other.
fn link_translations(structure: &mut Structure, files: &Files) {
    if structure.pages.iter().all(|page| page.language == 0) {
        return;
    }
    let mut groups: HashMap<String, Vec<PageId>> = HashMap::default();
    for id in structure.page_ids().filter(|&id| structure[id].exists()) {
        let page = &structure[id];
        let key = page
            .keys(files)
            .get("translationKey")
            .and_then(Node::text)
            .filter(|key| !key.is_empty());
        groups
            .entry(key.map_or_else(|| page.logical_path.clone(), String::from))
            .or_default()
            .push(id);
    }
    for group in groups.values() {
        for &id in group {
            let others = group
                .iter()
                .copied()
                .filter(|&other| structure[other].language != structure[id].language);
            structure[id].translations = others.collect();
        }
    }
}
