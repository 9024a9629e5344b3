//! Keeping the order of translations in step.

use foldhash::HashMap;

use super::{MenuPath, Side};
use crate::model::{Gap, MenuId, NavEntry, PageId, SortKey};
use crate::refactor::builder::PlanBuilder;
use crate::site::Site;
use crate::source::Result;

impl MenuPath {
    /// The same entry in `view`, which is `site` with more languages.
    pub(super) fn in_view(&self, site: &Site, view: &Site) -> Self {
        let Some(own) = site.structure().menus.get(self.menu.0) else { return self.clone() };
        let rank = same_menus(site, self.menu, site, own.language).position(|it| it == self.menu);
        let menu = same_menus(site, self.menu, view, own.language).nth(rank.unwrap_or(0));
        Self { menu: menu.unwrap_or(self.menu), indices: self.indices.clone() }
    }
}

/// The menus of a language in `view` that are named like `menu` of `site`.
fn same_menus(
    site: &Site,
    menu: MenuId,
    view: &Site,
    language: usize,
) -> impl Iterator<Item = MenuId> {
    let own = site.menu(menu);
    let menus = view.structure().menus.iter().enumerate();
    menus
        .filter(move |(_, it)| {
            it.language == language && it.name == own.name && it.kind == own.kind
        })
        .map(|(index, _)| MenuId(index))
}

impl PlanBuilder<'_> {
    /// Makes the same change in each language that has the entries in the same order.
    pub(super) fn reorder_translations(
        &mut self,
        moved: &MenuPath,
        side: Side,
        other: &MenuPath,
    ) -> Result<()> {
        let site = self.site;
        let Some(page) = moved.entry(site)?.page else { return Ok(()) };
        if self.texts.is_empty() && !self.moves_files() {
            return Ok(());
        }
        let gap = other.gap(site, side, Some(moved))?;
        let known = self.plan.warnings.len();
        for &translation in site.translations(page) {
            let language = site.page(translation).language;
            let mut menus = same_menus(site, moved.menu, site, language);
            let Some(theirs) = menus.find_map(|menu| MenuPath::of_page(site, menu, translation))
            else {
                continue;
            };
            let Some((side, anchor)) = same_position(site, &gap, side, page, theirs.menu) else {
                continue;
            };
            let their_gap = anchor.gap(site, side, Some(&theirs))?;
            let is_apart = their_gap
                .siblings
                .iter()
                .chain([theirs.entry(site)?])
                .all(|entry| has_own_weight(site, entry, site.menu(moved.menu).language));
            // A page that goes to another folder takes along only the translations beside it.
            let stays_behind = their_gap.old_index.is_none()
                && !theirs.entry(site)?.origin.is_written()
                && site.page(translation).logical_path != site.page(page).logical_path;
            if is_apart && !stays_behind && is_in_step(site, &gap, &their_gap, language) {
                self.reorder(site, &theirs, side, &anchor)?;
            }
        }
        for warning in self.plan.warnings.split_off(known) {
            if !self.plan.warnings.contains(&warning) {
                self.plan.warnings.push(warning);
            }
        }
        Ok(())
    }
}

fn translated(site: &Site, entry: &NavEntry, language: usize) -> Option<PageId> {
    let translations = site.translations(entry.page?).iter();
    translations.copied().find(|&other| site.page(other).language == language)
}

/// The gap in another language's menu: by the nearest neighbour that is translated, or else last
/// under the parent.
fn same_position(
    site: &Site,
    gap: &Gap<'_>,
    side: Side,
    moved: PageId,
    menu: MenuId,
) -> Option<(Side, MenuPath)> {
    let language = site.menu(menu).language;
    let menu_path = |entry: &NavEntry| {
        if entry.page == Some(moved) {
            None
        } else {
            MenuPath::of_page(site, menu, translated(site, entry, language)?)
        }
    };
    let (above, below) = gap.siblings.split_at(gap.index.min(gap.siblings.len()));
    let before = || Some((Side::Before, below.iter().find_map(menu_path)?));
    let after = || Some((Side::After, above.iter().rev().find_map(menu_path)?));
    let into = || Some((Side::Into, menu_path(gap.parent?)?));
    match side {
        Side::Into => into(),
        Side::Before => before().or_else(after),
        Side::After => after().or_else(before),
    }
}

/// Whether the entries that both languages have come in the same order.
fn is_in_step(site: &Site, own: &Gap<'_>, theirs: &Gap<'_>, language: usize) -> bool {
    let parents = own.parent.zip(theirs.parent);
    if parents.is_some_and(|(own, theirs)| translated(site, own, language) != theirs.page)
        || own.depth != theirs.depth
    {
        return false;
    }
    let pages = theirs.siblings.iter().enumerate();
    let indices: HashMap<PageId, usize> =
        pages.filter_map(|(index, entry)| Some((entry.page?, index))).collect();
    let siblings = own.siblings.iter();
    siblings.filter_map(|entry| indices.get(&translated(site, entry, language)?)).is_sorted()
}

/// Whether the entry is ordered by a weight that the language `other` does not use as well.
fn has_own_weight(site: &Site, entry: &NavEntry, other: usize) -> bool {
    let file = entry.page.and_then(|page| site.path(page));
    let is_shared_file =
        file.is_some() && translated(site, entry, other).and_then(|page| site.path(page)) == file;
    if !matches!(entry.origin.sort_key, SortKey::Weight(_)) {
        return false;
    }
    if !entry.origin.is_written() {
        return !is_shared_file;
    }
    let menus = site.structure().menus.iter().filter(|menu| menu.language == other);
    !menus.flat_map(|menu| menu.walk()).any(|(_, theirs)| theirs.origin == entry.origin)
}
