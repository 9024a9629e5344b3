//! Which pages there are, and the kind and parent of each.

use super::sources::{Shape, Source};
use super::{Hugo, config};
use crate::dialect::DiscoveredPages;
use crate::front_matter::Node;
use crate::model::{Files, Kind, Lookup, Page, PageId, logical_path};
use crate::source::paths;

/// Places the pages of one language.
pub struct Placer {
    pub language: usize,
    /// Each plural with its logical path.
    pub taxonomies: Vec<(String, String)>,
}

impl Hugo {
    pub(super) fn find_pages(&self, files: &Files) -> DiscoveredPages {
        let mut discover = DiscoveredPages::default();
        let content = self.content(files);
        discover.resources = content.resources;
        for (language, settings) in self.settings.iter().enumerate() {
            Placer::new(settings, language).add_pages(&mut discover, &content.pages);
        }
        discover
    }
}

impl Placer {
    pub fn new(settings: &Node, language: usize) -> Self {
        let plurals = config::taxonomies(settings).into_iter();
        Self {
            language,
            taxonomies: plurals.map(|plural| (plural.clone(), logical_path(&plural))).collect(),
        }
    }

    fn add_pages(&self, discover: &mut DiscoveredPages, sources: &[Source]) {
        for source in sources.iter().filter(|source| source.language == Some(self.language)) {
            // Home and each top folder are pages even without a file. Deeper folders are not.
            if !source.place.is_empty() {
                self.add_if_missing(discover, "");
            }
            if let Some((top, _)) = source.place.split_once('/') {
                self.add_if_missing(discover, top);
            }
            self.add(discover, &source.place, Some(source));
        }
        self.add_if_missing(discover, "");
        self.taxonomies.iter().for_each(|(plural, _)| self.add_if_missing(discover, plural));
    }

    fn add_if_missing(&self, discover: &mut DiscoveredPages, place: &str) {
        if discover.lookup.get(self.language, &logical_path(place)).is_none() {
            self.add(discover, place, None);
        }
    }

    fn add(&self, discover: &mut DiscoveredPages, place: &str, source: Option<&Source>) {
        let page = self.page(place, source, &discover.lookup, |id| discover.pages[id.0].is_list());
        discover.add_page(page, place);
    }

    /// The page at `place`. Without a source, it is a list that is made up.
    pub fn page(
        &self,
        place: &str,
        source: Option<&Source>,
        lookup: &Lookup,
        is_list: impl Fn(PageId) -> bool,
    ) -> Page {
        let logical_path =
            source.map_or_else(|| logical_path(place), |source| source.logical_path.clone());
        let kind =
            self.kind_at(&logical_path, source.is_none_or(|source| source.shape == Shape::Branch));
        let above = logical_path
            .rmatch_indices('/')
            .map(|(at, _)| &logical_path[..at.max(1)])
            .filter(|_| kind != Kind::Home);
        let parent =
            above.filter_map(|path| lookup.get(self.language, path)).find(|&id| is_list(id));
        let has_section = kind != Kind::Page || place.contains('/');
        Page {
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
