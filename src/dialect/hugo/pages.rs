//! Which pages there are, and the kind and parent of each.

use super::sources::{Shape, Source};
use super::{Hugo, config};
use crate::dialect::DiscoveredPages;
use crate::front_matter::Node;
use crate::model::{Files, Kind, Lookup, Page, PageId, logical_path};
use crate::source::paths;

/// Makes the pages of one language.
pub struct PageFactory {
    pub language: usize,
    /// Each plural with its logical path.
    pub taxonomies: Vec<(String, String)>,
}

impl Hugo {
    pub(super) fn find_pages(&self, files: &Files) -> DiscoveredPages {
        let mut discovered = DiscoveredPages::default();
        let content = self.content(files);
        discovered.resources = content.resources;
        for (language, settings) in self.settings.iter().enumerate() {
            PageFactory::new(settings, language).add_pages(&mut discovered, &content.pages);
        }
        discovered
    }
}

impl PageFactory {
    pub fn new(settings: &Node, language: usize) -> Self {
        let plurals = config::taxonomies(settings).into_iter();
        Self {
            language,
            taxonomies: plurals.map(|plural| (plural.clone(), logical_path(&plural))).collect(),
        }
    }

    fn add_pages(&self, discovered: &mut DiscoveredPages, sources: &[Source]) {
        for source in sources.iter().filter(|source| source.language == Some(self.language)) {
            // Home and each top folder are pages even without a file. Deeper folders are not.
            if !source.bare_path.is_empty() {
                self.add_if_missing(discovered, "");
            }
            if let Some((top, _)) = source.bare_path.split_once('/') {
                self.add_if_missing(discovered, top);
            }
            self.add(discovered, &source.bare_path, Some(source));
        }
        self.add_if_missing(discovered, "");
        for (plural, _) in &self.taxonomies {
            self.add_if_missing(discovered, plural);
        }
    }

    fn add_if_missing(&self, discovered: &mut DiscoveredPages, bare_path: &str) {
        if discovered.lookup.get(self.language, &logical_path(bare_path)).is_none() {
            self.add(discovered, bare_path, None);
        }
    }

    fn add(&self, discovered: &mut DiscoveredPages, bare_path: &str, source: Option<&Source>) {
        let page =
            self.page(bare_path, source, &discovered.lookup, |id| discovered.pages[id.0].is_list());
        discovered.add_page(page, bare_path);
    }

    /// The page at `bare_path`. Without a source, it is a generated list.
    pub fn page(
        &self,
        bare_path: &str,
        source: Option<&Source>,
        lookup: &Lookup,
        is_list: impl Fn(PageId) -> bool,
    ) -> Page {
        let logical_path =
            source.map_or_else(|| logical_path(bare_path), |source| source.logical_path.clone());
        let kind =
            self.kind_at(&logical_path, source.is_none_or(|source| source.shape == Shape::Branch));
        let above = logical_path.rmatch_indices('/').map(|(at, _)| &logical_path[..at.max(1)]);
        let mut above = above.filter_map(|path| lookup.get(self.language, path));
        let parent = if kind == Kind::Home { None } else { above.find(|&id| is_list(id)) };
        let has_section = kind != Kind::Page || bare_path.contains('/');
        let top = logical_path[1..].split('/').next().unwrap_or_default();
        Page {
            file: source.map(|source| source.file),
            kind,
            language: self.language,
            content_path: source.map(|source| source.path.clone()).unwrap_or_default(),
            section: if has_section { top.to_owned() } else { String::new() },
            is_bundle: source.is_some_and(|source| source.shape != Shape::Single),
            logical_path,
            parent,
            ..Page::default()
        }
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
}
