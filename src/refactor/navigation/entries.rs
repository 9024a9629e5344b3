//! Adding, renaming and removing the entries of the navigation.

use super::{MenuPath, Side};
use crate::markdown::LinkForm;
use crate::model::{Kind, MenuId, MenuKind, NavEntry, NewEntry, PageId, SortKey};
use crate::refactor::Plan;
use crate::refactor::builder::PlanBuilder;
use crate::site::{LinkStyle, Site, Target};
use crate::source::{Error, ErrorKind, Result, paths};

/// Whether readers find the page in a menu of the tree.
pub fn is_listed(site: &Site, page: PageId) -> bool {
    let mut entries = site.tree(site.page(page).language).flat_map(|menu| menu.walk());
    entries.any(|(_, entry)| entry.page == Some(page) && !entry.hidden)
}

/// Adds a page to the navigation: at the given position, or else beside its siblings.
pub fn add(site: &Site, page: PageId, beside: Option<(Side, &MenuPath)>) -> Result<Plan> {
    let mut builder =
        PlanBuilder::new(site, format!("Add “{}” to the navigation", site.page(page).label()));
    builder.add_page(site, page, beside)?;
    builder.finish()
}

/// Removes an entry or a header. Its children stay; in a tree of sections, the page is hidden.
pub fn take_out(site: &Site, menu_path: &MenuPath) -> Result<Plan> {
    let entry = menu_path.entry(site)?;
    let mut builder =
        PlanBuilder::new(site, format!("Take “{}” out of the navigation", entry.title));
    builder.apply(site, entry.origin.format.remove(site.nav_context(), &[entry])?)?;
    builder.finish()
}

/// Puts a header, or the label of a group, before the entry at `menu_path`.
pub fn add_header(site: &Site, menu_path: &MenuPath, title: &str) -> Result<Plan> {
    let entry = menu_path.entry(site)?;
    let gap = menu_path.gap(site, Side::Before, None)?;
    let mut builder = PlanBuilder::new(site, format!("Add the header “{title}”"));
    builder.apply(site, entry.origin.format.add_header(site.nav_context(), title, &gap)?)?;
    builder.finish()
}

/// Changes what an entry or a header is called in the navigation, and nowhere else.
pub fn rename(site: &Site, menu_path: &MenuPath, title: &str) -> Result<Plan> {
    let entry = menu_path.entry(site)?;
    if title.trim().is_empty() && !entry.is_header {
        return Err(Error::of(ErrorKind::Refused, "an entry needs a title"));
    }
    let mut builder = PlanBuilder::new(site, format!("Rename “{}” to “{title}”", entry.title));
    builder.apply(site, entry.origin.format.rename(site.nav_context(), entry, title)?)?;
    builder.finish()
}

impl PlanBuilder<'_> {
    /// The page and the path count in `view`, which is the site with the plan's texts so far.
    pub(in crate::refactor) fn add_page(
        &mut self,
        view: &Site,
        page: PageId,
        beside: Option<(Side, &MenuPath)>,
    ) -> Result<()> {
        if let Some((side, menu_path)) = beside {
            return self.add_beside(view, page, side, menu_path);
        }
        let tree = view.structure().trees.get(view.page(page).language);
        let menu_of_kind = |kind| tree?.iter().copied().find(|&menu| view.menu(menu).kind == kind);
        let summary = menu_of_kind(MenuKind::Summary);
        let is_hidden = summary.is_none() && view.page(page).hidden;
        if !is_hidden && is_listed(view, page) {
            let label = view.page(page).label();
            return Err(Error::of(
                ErrorKind::Refused,
                format!("“{label}” is in the navigation already"),
            ));
        }
        if let Some((side, menu_path)) = summary.and_then(|menu| default_position(view, menu, page))
        {
            return self.add_beside(view, page, side, &menu_path);
        }
        if summary.is_some()
            && let Some(edits) = view.first_entry_edits(page)
        {
            return self.apply(view, edits);
        }
        let Some(top) =
            menu_of_kind(MenuKind::Sections).and_then(|menu| view.menu(menu).entries.first())
        else {
            let error = Error::of(ErrorKind::Refused, "the site has no navigation to add to");
            return Err(error.with_help("write its first entry by hand"));
        };
        self.apply(view, top.origin.format.show_page(view.nav_context(), page)?)
    }

    /// Gives a page that was extracted from another an entry after that page's, in a written navigation.
    pub(in crate::refactor) fn list_below(
        &mut self,
        view: &Site,
        origin: &str,
        path: &str,
    ) -> Result<()> {
        let Some((origin, page)) = view.page_at(origin).zip(view.page_at(path)) else {
            return Ok(());
        };
        let view = &self.preview();
        for menu in (0..view.structure().menus.len()).map(MenuId) {
            if let Some(menu_path) = MenuPath::of_page(view, menu, origin)
                && menu_path.entry(view)?.origin.format.lists_extracted_pages()
            {
                return self.add_beside(view, page, Side::After, &menu_path);
            }
        }
        Ok(())
    }

    fn add_beside(
        &mut self,
        view: &Site,
        page: PageId,
        side: Side,
        menu_path: &MenuPath,
    ) -> Result<()> {
        let menu = menu_path.menu;
        let gap = menu_path.gap(view, side, None)?;
        let origin = &gap.anchor.origin;
        let new =
            NewEntry { page, title: view.page(page).label(), link: &url_for(view, menu, page)? };
        self.apply(view, origin.format.add_entry(view.nav_context(), &new, &gap)?)?;
        if origin.sort_key == SortKey::Position {
            return Ok(());
        }
        // Where weights decide, the new entry is in the menu now, but not yet in the gap.
        let view = &self.preview();
        let anchor =
            MenuPath::find(view, menu, |entry| entry.origin.identifier == origin.identifier);
        match (MenuPath::of_page(view, menu, page), anchor) {
            (Some(added), Some(anchor)) => self.reorder(view, &added, side, &anchor),
            _ => Ok(()),
        }
    }

    /// Removes the written entries of pages that are deleted. `pages` must be sorted.
    pub(in crate::refactor) fn drop_entries_of(&mut self, pages: &[PageId]) -> Result<()> {
        let site = self.site;
        let mut by_format: Vec<Vec<&NavEntry>> = Vec::new();
        for (_, entry) in site.structure().menus.iter().flat_map(|menu| menu.walk()) {
            let is_deleted = entry.page.is_some_and(|page| pages.binary_search(&page).is_ok());
            if !is_deleted || !entry.origin.is_written() {
                continue;
            }
            match by_format.iter_mut().find(|group| group[0].origin.format == entry.origin.format) {
                Some(group) => group.push(entry),
                None => by_format.push(vec![entry]),
            }
        }
        for entries in by_format {
            self.apply(site, entries[0].origin.format.remove(site.nav_context(), &entries)?)?;
        }
        Ok(())
    }
}

/// A new entry goes after the last page of its folder, or else under its section, or else last.
fn default_position(site: &Site, menu: MenuId, page: PageId) -> Option<(Side, MenuPath)> {
    let parent = site.page(page).parent.filter(|&parent| site.page(parent).kind != Kind::Home);
    let pages = site.menu(menu).walk().filter_map(|(_, entry)| entry.page);
    let sibling =
        pages.filter(|&other| parent.is_some() && site.page(other).parent == parent).last();
    let beside = |side, page: Option<PageId>| Some((side, MenuPath::of_page(site, menu, page?)?));
    let last = || {
        Some((
            Side::After,
            MenuPath { menu, indices: vec![site.menu(menu).entries.len().checked_sub(1)?] },
        ))
    };
    beside(Side::After, sibling).or_else(|| beside(Side::Into, parent)).or_else(last)
}

/// The link to a page, in the style of the menu's other links.
fn url_for(site: &Site, menu: MenuId, page: PageId) -> Result<String> {
    let link_base = site.link_base(site.home(site.page(page).language));
    let model = site.menu(menu).walk().find_map(|(_, entry)| {
        let written = entry.link.as_ref().filter(|it| it.link.form == LinkForm::Navigation)?;
        // A link to the home page shows no style, unless it names the file.
        if site.page(entry.page?).kind == Kind::Home && !paths::is_markdown(&written.link.target) {
            return None;
        }
        Some(site.link_style_of(link_base, &written.link, &site.text(&written.path)?.text))
    });
    let style = model.unwrap_or_else(|| LinkStyle::rooted_url(LinkForm::Navigation));
    let url = site.format_link(link_base, Target::Page(page), &style);
    url.ok_or_else(|| {
        Error::of(
            ErrorKind::Refused,
            format!("“{}” has no URL of its own", site.page(page).label()),
        )
    })
}
