//! The menus of a loaded site.

use std::sync::Arc;

use super::{LinkBase, Site};
use crate::dialect::{Order, Sorter};
use crate::model::{Edit, Menu, MenuId, NavContext, NavEntry, PageId, Sidebar};

impl Site {
    pub fn menu(&self, id: MenuId) -> &Menu {
        &self.structure.menus[id.0]
    }

    /// What a navigation format needs to know of the site.
    pub fn nav_context(&self) -> NavContext<'_> {
        NavContext { config: self.config(), files: &self.files, structure: &self.structure }
    }

    /// The edits that list a page in an empty summary, if the dialect can write them.
    pub fn first_entry_edits(&self, page: PageId) -> Option<Vec<Edit>> {
        self.dialect.add_first_entry(self.page(page))
    }

    /// The menus that the page tree shows for a language, in order.
    pub fn tree(&self, language: usize) -> impl Iterator<Item = &Menu> {
        self.structure.trees.get(language).into_iter().flatten().map(|&id| self.menu(id))
    }

    pub fn sidebar(&self, page: PageId) -> Option<&Sidebar> {
        self.structure.sidebars.get(self.structure.relations[page.0].sidebar)
    }

    /// The pages that `page` lists, in the order that a value of `ordersectionsby` names.
    pub fn sorted_children(&self, page: PageId, order: &str) -> Vec<PageId> {
        let mut children = self.page(page).children.clone();
        if let Some(order) = Order::named(order).filter(|&order| order != Order::Default) {
            Sorter::new(&self.language(page).code).sort(&mut children, &self.structure, order);
        }
        children
    }

    /// The link that an entry is published with, encoded. A group has none, and neither has an
    /// entry whose page is not published.
    pub fn entry_link(&self, entry: &NavEntry) -> Option<String> {
        let page = entry.page.map(|page| self.page(page));
        if page.is_some_and(|page| !page.published) && !entry.is_crosslink() {
            return None;
        }
        entry.url.clone().or_else(|| Some(self.config().base_url.rooted(&page?.url)))
    }

    /// Whether readers see an entry: it is not hidden, and it is published or holds what is.
    pub fn is_entry_shown(&self, entry: &NavEntry) -> bool {
        let is_published = entry.page.is_none_or(|page| self.is_published(page));
        let is_draft = || {
            entry
                .page
                .is_some_and(|page| self.page(page).status != crate::model::Status::NeverRendered)
        };
        !entry.hidden
            && (is_published
                || (!is_draft() && entry.children.iter().any(|child| self.is_entry_shown(child))))
    }

    /// Gives each written entry its page and URL. The structure must not be shared yet.
    pub(super) fn resolve_navigation(&mut self) {
        let mut menus = std::mem::take(&mut Arc::make_mut(&mut self.structure).menus);
        for menu in &mut menus {
            self.resolve_entries(&mut menu.entries, self.home(menu.language));
        }
        Arc::make_mut(&mut self.structure).menus = menus;
    }

    fn resolve_entries(&self, entries: &mut [NavEntry], home: PageId) {
        for entry in entries {
            self.resolve_entries(&mut entry.children, home);
            let Some(written) = &entry.link else { continue };
            let link = &written.link;
            let link_base = LinkBase { path: &written.path, page: written.from.or(Some(home)) };
            // `#part` in the navigation means a part of whichever page is shown.
            if link.target.starts_with('#') {
                entry.url = Some(link.target.clone());
                continue;
            }
            let page = self.resolve(link_base, link).target.page();
            if page.is_none() || entry.is_crosslink() || link.target.contains(['?', '#']) {
                entry.url =
                    Some(self.publish_link(link_base, &link.target, link.form).into_owned());
            }
            entry.page = entry.page.or(page);
            if entry.title.is_empty() {
                entry.title = page.map_or(&*link.target, |page| self.page(page).label()).to_owned();
            }
        }
    }
}
