//! What a dialect makes of a site's files.

use std::sync::Arc;

use super::{FileId, Lookup, Menu, MenuId, Page, PageId, Sidebar};
use crate::source::Finding;

/// A site's pages, assets and menus. These follow from the settings, the file names and what
/// [`has_same_metadata`](super::Document::has_same_metadata) compares, so typing in a page's text
/// leaves them as they are.
#[derive(Clone, Debug, Default)]
pub struct Structure {
    /// The pages are shared with other snapshots, so changing one through its id first copies it.
    pub pages: Vec<Arc<Page>>,
    /// Each page has one, at its own index.
    pub relations: Vec<Relations>,
    /// For each language, all its pages in the dialect's usual order, if it has one.
    pub ranked: Vec<Vec<PageId>>,
    pub lookup: Lookup,
    pub assets: Vec<Asset>,
    /// Documents that are no pages, each with the page that it belongs to.
    pub partials: Vec<(FileId, PageId)>,
    /// URLs that the site's own generator writes and Deckle's does not know of by itself.
    pub generated: Vec<String>,
    pub menus: Vec<Menu>,
    pub sidebars: Vec<Sidebar>,
    /// For each language, the menus of the page tree.
    pub trees: Vec<Vec<MenuId>>,
    pub findings: Vec<Finding>,
}

/// What other pages decide about a page. It stands apart so that the page itself can be shared.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Relations {
    /// The term pages that list it.
    pub terms: Vec<PageId>,
    /// The same page in the other languages.
    pub translations: Vec<PageId>,
    /// The index of its sidebar in the structure.
    pub sidebar: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AssetId(pub usize);

/// A file that is published as it is. Of several with one URL, the first counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asset {
    pub file: FileId,
    pub url: String,
    /// The page whose bundle it is in. It is not published while that page is held back.
    pub owner: Option<PageId>,
    /// The file is published only if a page links to it.
    pub on_demand: bool,
}

impl Structure {
    /// Pages that are not connected yet. `lookup` must know them.
    pub fn of_pages(pages: Vec<Arc<Page>>, lookup: &Arc<Lookup>, findings: Vec<Finding>) -> Self {
        let relations = vec![Relations::default(); pages.len()];
        let lookup = Lookup::over(lookup);
        Self { pages, relations, lookup, findings, ..Self::default() }
    }

    /// Adds a page and makes it known by its logical path.
    pub fn add_page(&mut self, page: Page) -> PageId {
        let id = PageId(self.pages.len());
        self.lookup.insert(&page, id);
        self.pages.push(page.into());
        self.relations.push(Relations::default());
        id
    }

    /// Whether a link leads to the same thing in both, given the same settings and files.
    pub fn is_addressed_like(&self, other: &Self) -> bool {
        (&self.assets, &self.partials, &self.generated)
            == (&other.assets, &other.partials, &other.generated)
            && self.pages.len() == other.pages.len()
            && self.page_ids().all(|id| self.addresses_alike(other, id))
    }

    /// Whether the id stands for a page in both, and to a link it is the same page.
    pub fn addresses_alike(&self, other: &Self, id: PageId) -> bool {
        fn facts(page: &Page) -> impl PartialEq {
            let names = [&page.url, &page.output, &page.logical_path, &page.content_path];
            let identity = (page.file, page.kind, page.language, page.is_bundle);
            (names, identity, page.status, page.published, page.read_only)
        }
        let is_alike = |a: &Page, b: &Page| {
            facts(a) == facts(b)
                && a.aliases.iter().map(|it| &it.url).eq(b.aliases.iter().map(|it| &it.url))
        };
        let pair = self.pages.get(id.0).zip(other.pages.get(id.0));
        pair.is_some_and(|(a, b)| Arc::ptr_eq(a, b) || is_alike(a, b))
            && self.relations[id.0].translations == other.relations[id.0].translations
    }

    pub fn add_menu(&mut self, menu: Menu) -> MenuId {
        self.menus.push(menu);
        MenuId(self.menus.len() - 1)
    }

    pub fn page_ids(&self) -> impl Iterator<Item = PageId> + use<> {
        (0..self.pages.len()).map(PageId)
    }
}

impl std::ops::Index<PageId> for Structure {
    type Output = Page;

    fn index(&self, id: PageId) -> &Page {
        &self.pages[id.0]
    }
}

impl std::ops::IndexMut<PageId> for Structure {
    fn index_mut(&mut self, id: PageId) -> &mut Page {
        Arc::make_mut(&mut self.pages[id.0])
    }
}
