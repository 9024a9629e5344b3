//! Changing the navigation. This module does what all formats have in common, and asks each
//! entry's [`NavFormat`](crate::model::NavFormat) for the edits.

mod entries;
mod languages;
mod menu_path;
#[cfg(test)]
mod tests;

pub use entries::{add, add_header, is_listed, rename, take_out};
pub use menu_path::{Direction, MenuPath};

use super::Plan;
use super::builder::PlanBuilder;
use super::translations::with_all_languages;
pub use crate::model::Side;
use crate::model::{NavEntry, PageId};
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result};

/// No written navigation is read deeper than this.
const DEPTH_LIMIT: usize = 16;

/// Puts the entry at `moved` on a side of the one at `other`. Where the navigation follows the
/// folders, that can move files, and links follow.
pub fn reorder(
    site: &Site,
    moved: &MenuPath,
    side: Side,
    other: &MenuPath,
    redirect: bool,
) -> Result<Plan> {
    let view = with_all_languages(site);
    let moved = &moved.in_view(site, &view);
    let other = &other.in_view(site, &view);
    let site = &*view;
    let mut builder =
        PlanBuilder::new(site, title(&moved.entry(site)?.title, side, other.entry(site)?));
    builder.reorder(site, moved, side, other)?;
    builder.reorder_translations(moved, side, other)?;
    if builder.plan.renames.is_empty() { builder.finish() } else { builder.finish_move(redirect) }
}

/// Like [`reorder`], in the first menu that has both pages. If only `other` is in the navigation,
/// `page` is added to it.
pub fn reorder_pages(
    site: &Site,
    page: PageId,
    side: Side,
    other: PageId,
    redirect: bool,
) -> Result<Plan> {
    if site.page(page).language != site.page(other).language {
        let error = Error::of(ErrorKind::Refused, "these pages are in different languages");
        return Err(error.with_help("each language has an order of its own"));
    }
    let menus = site.structure().trees.get(site.page(other).language).into_iter().flatten();
    let anchors: Vec<MenuPath> =
        menus.filter_map(|&menu| MenuPath::of_page(site, menu, other)).collect();
    for anchor in &anchors {
        if let Some(moved) = MenuPath::of_page(site, anchor.menu, page) {
            return reorder(site, &moved, side, anchor, redirect);
        }
    }
    let anchor = anchors.first().ok_or_else(|| {
        Error::of(
            ErrorKind::Refused,
            format!("“{}” is not in the navigation", site.page(other).label()),
        )
    })?;
    add(site, page, Some((side, anchor)))
}

fn title(moved: &str, side: Side, other: &NavEntry) -> String {
    let side = match side {
        Side::Before => "before",
        Side::After => "after",
        Side::Into => "under",
    };
    format!("Put “{moved}” {side} “{}”", other.title)
}

impl PlanBuilder<'_> {
    /// The paths count in `view`, which is the site with the plan's texts so far.
    fn reorder(
        &mut self,
        view: &Site,
        moved: &MenuPath,
        side: Side,
        other: &MenuPath,
    ) -> Result<()> {
        let entry = moved.entry(view)?;
        let refusal =
            |reason: &str| Error::of(ErrorKind::Refused, format!("“{}” {reason}", entry.title));
        if moved.menu != other.menu {
            return Err(
                refusal("is in another menu").with_help("take it out there, then add it here")
            );
        } else if moved.is_top_page(view) {
            return Err(refusal("holds all the other pages, so it stays first"));
        } else if other.indices.starts_with(&moved.indices) {
            return Err(refusal("cannot be placed by itself or by what it holds"));
        }
        let gap = other.gap(view, side, Some(moved))?;
        if gap.old_index.is_some_and(|old| gap.index == old || gap.index == old + 1) {
            return Ok(());
        }
        let is_too_deep = gap.old_index.is_none() && gap.depth + entry.height() > DEPTH_LIMIT;
        if is_too_deep && entry.origin.is_written() {
            return Err(refusal(&format!("would be more than {DEPTH_LIMIT} levels deep")));
        }
        self.apply(view, entry.origin.format.move_entry(view.nav_context(), entry, &gap)?)
    }
}
