//! The navigation as it is published: sidebars, the file that completes them, and reading order.

mod sidebar;
mod tree;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use self::tree::Tree;
use super::theme::Theme;
use crate::model::{Kind, MenuId, MenuKind, Page, PageId};
use crate::site::Site;
use crate::source::paths;

/// The pages before and after one.
pub type Neighbours = [Option<PageId>; 2];

/// Each part is worked out when a template first needs it, and holds for as long as the site's
/// structure and theme do.
pub struct Navigation {
    trees: Vec<OnceLock<Tree>>,
    in_sections: OnceLock<HashMap<PageId, Neighbours>>,
    adopted: OnceLock<HashMap<PageId, Vec<PageId>>>,
}

/// [`Navigation`] with what it is made from.
#[derive(Clone, Copy)]
pub struct Navigator<'a> {
    pub navigation: &'a Navigation,
    pub site: &'a Site,
    pub theme: &'a Theme,
}

impl Navigation {
    pub fn new(site: &Site) -> Self {
        let trees = site.structure().menus.iter().map(|_| OnceLock::new());
        Self { trees: trees.collect(), in_sections: OnceLock::new(), adopted: OnceLock::new() }
    }
}

impl<'a> Navigator<'a> {
    fn tree(self, menu: MenuId) -> &'a Tree {
        self.navigation.trees[menu.0].get_or_init(|| Tree::new(self.site, self.theme, menu))
    }

    /// The HTML of the sidebar's header, main part and footer. The branch that leads to `page` is
    /// open, and its entry is marked if `is_current`.
    pub fn sidebar(self, page: PageId, is_current: bool) -> [String; 3] {
        let Some(areas) = self.site.sidebar(page) else { return Default::default() };
        [&areas.header, &areas.main, &areas.footer].map(|menus| {
            let mut html = String::new();
            for tree in menus.iter().map(|&menu| self.tree(menu)) {
                // A hidden page shows where it would be.
                let mut nearest = std::iter::once(page).chain(ancestors(self.site, page));
                let place = nearest.find_map(|id| Some((id, *tree.places.get(&id)?)));
                let is_current = is_current && place.is_some_and(|(id, _)| id == page);
                sidebar::write(&mut html, tree, place.map(|(_, place)| place), is_current);
            }
            html
        })
    }

    /// JSON that maps the id of every list in a language's sidebars to the HTML of its rows.
    pub fn lists_file(self, language: usize) -> String {
        let areas = self.site.structure().sidebars.iter();
        let menus = areas.flat_map(|areas| [&areas.header, &areas.main, &areas.footer]).flatten();
        let menus = menus.filter(|&&menu| self.site.menu(menu).language == language);
        let mut lists = BTreeMap::new();
        for tree in menus.map(|&menu| self.tree(menu)) {
            for list in &tree.lists {
                lists.entry(&list.id).or_insert_with(|| sidebar::closed_rows(tree, list));
            }
        }
        serde_json::to_string(&lists).unwrap_or_default()
    }

    /// JSON that maps the address of each section of a language to those of its children.
    pub fn sections_file(self, language: usize) -> String {
        let address = |id| self.site.config().base_url.rooted(&self.site.page(id).url);
        let sections = self.site.pages().filter(|(_, page)| {
            page.language == language
                && page.published
                && matches!(page.kind, Kind::Home | Kind::Section)
        });
        let children = |id| self.children_in_order(id).into_iter().map(address).collect();
        let sections: BTreeMap<String, Vec<String>> =
            sections.map(|(id, _)| (address(id), children(id))).collect();
        serde_json::to_string(&sections).unwrap_or_default()
    }

    /// The trees that are read from front to back, as a book is.
    fn books(self, page: PageId) -> impl Iterator<Item = &'a Tree> {
        let menus = self.site.sidebar(page).into_iter().flat_map(|areas| &areas.main);
        let books = menus.filter(move |&&menu| self.site.menu(menu).kind != MenuKind::Named);
        books.map(move |&menu| self.tree(menu))
    }

    fn position(self, page: PageId) -> Option<(&'a Tree, usize)> {
        self.books(page).find_map(|tree| Some((tree, *tree.positions.get(&page)?)))
    }

    /// The neighbours in the navigation. A home page that is not in it leads to its start.
    pub fn neighbours(self, page: PageId) -> Neighbours {
        match self.position(page) {
            Some((tree, at)) => {
                [at.checked_sub(1).map(|at| tree.order[at]), tree.order.get(at + 1).copied()]
            }
            None if self.site.page(page).kind == Kind::Home => {
                [None, self.books(page).find_map(|tree| tree.order.first().copied())]
            }
            None => [None; 2],
        }
    }

    /// The neighbours in one folder, where pages in the summary come first, then the oldest.
    pub fn neighbours_in_section(self, page: PageId) -> Neighbours {
        let all = self.navigation.in_sections.get_or_init(|| {
            let mut folders: HashMap<_, Vec<PageId>> = HashMap::default();
            for (id, page) in self.site.pages().filter(|(_, page)| page.published && page.listed) {
                let folder = paths::parent(&page.logical_path);
                if !page.is_list() && !folder.is_empty() {
                    folders.entry((page.language, folder)).or_default().push(id);
                }
            }
            let mut all = HashMap::default();
            for mut pages in folders.into_values() {
                pages.sort_by_cached_key(|&id| {
                    let written = self.position(id).filter(|(tree, _)| tree.is_summary);
                    (written.map_or(usize::MAX, |(_, at)| at), &self.site.page(id).date)
                });
                for (at, &id) in pages.iter().enumerate() {
                    all.insert(
                        id,
                        [at.checked_sub(1).map(|at| pages[at]), pages.get(at + 1).copied()],
                    );
                }
            }
            all
        });
        all.get(&page).copied().unwrap_or_default()
    }

    /// What a list shows, without hidden pages, in the order of the navigation where it has them.
    pub fn children_in_order(self, id: PageId) -> Vec<PageId> {
        let page = self.site.page(id);
        let is_section = matches!(page.kind, Kind::Home | Kind::Section);
        let mut children = page.children.clone();
        if is_section {
            children.extend(self.adopted(id));
            children.sort_by_cached_key(|&child| self.rank(child));
        }
        let hides = || self.site.language(id).params.flag_at("disableTagHiddenPages") == Some(true);
        if is_section || hides() {
            let is_shown = |page: &Page| page.published && !page.hidden && !page.is_not_found();
            children.retain(|&child| is_shown(self.site.page(child)));
        }
        children
    }

    /// The pages below a section that no list has: in some dialects, sections themselves, and the
    /// pages of a folder that has no page of its own.
    fn adopted(self, id: PageId) -> &'a [PageId] {
        let site = self.site;
        let all = self.navigation.adopted.get_or_init(|| {
            let is_section =
                |page: &Page| page.published && matches!(page.kind, Kind::Home | Kind::Section);
            let sections = site.pages().filter(|(_, page)| is_section(page));
            let placed: HashSet<PageId> =
                sections.flat_map(|(_, page)| &page.children).copied().collect();
            let mut adopted: HashMap<_, Vec<_>> = HashMap::default();
            for (id, page) in site.pages().filter(|(id, page)| page.listed && !placed.contains(id))
            {
                let parent = ancestors(site, id).find(|&above| site.page(above).published);
                if let (Some(parent), Kind::Page | Kind::Section) = (parent, page.kind) {
                    adopted.entry(parent).or_default().push(id);
                }
            }
            adopted
        });
        all.get(&id).map_or(&[], Vec::as_slice)
    }

    /// A section that is not in the navigation stands where its first page does.
    fn rank(self, id: PageId) -> usize {
        let page = self.site.page(id);
        if let Some((_, at)) = self.position(id) {
            return at;
        }
        if page.kind != Kind::Section {
            return usize::MAX;
        }
        let below = page.children.iter().chain(self.adopted(id));
        below.map(|&child| self.rank(child)).min().unwrap_or(usize::MAX)
    }

    /// The page's number in the summary, such as `2.1`, or nothing.
    pub fn chapter_number(self, page: PageId) -> &'a str {
        let row = self.books(page).find_map(|tree| Some(tree.row(*tree.places.get(&page)?)));
        row.map_or("", |row| &row.number)
    }
}

/// The pages above one, the nearest first.
pub fn ancestors(site: &Site, page: PageId) -> impl Iterator<Item = PageId> {
    std::iter::successors(site.page(page).parent, |&id| site.page(id).parent)
}
