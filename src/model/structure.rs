//! What a dialect makes of a site's files.

use super::{FileId, Lookup, Menu, MenuId, Page, PageId, Sidebar};
use crate::source::Finding;

/// It follows from the settings, the file names and what
/// [`is_placed_like`](super::Document::is_placed_like) compares, so typing in a page's text
/// leaves it as it is.
#[derive(Clone, Debug, Default)]
pub struct Structure {
    pub pages: Vec<Page>,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AssetId(pub usize);

/// A file that is published as it is. Of several with one URL, the first counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asset {
    pub file: FileId,
    pub url: String,
    /// The page whose bundle it is in. It is not published while that page is held back.
    pub owner: Option<PageId>,
    /// Published only if a page links to it.
    pub on_demand: bool,
}

impl Structure {
    /// Adds a page and makes it known by its logical path.
    pub fn add_page(&mut self, page: Page) -> PageId {
        let id = PageId(self.pages.len());
        self.lookup.insert(&page, id);
        self.pages.push(page);
        id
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
        &mut self.pages[id.0]
    }
}
