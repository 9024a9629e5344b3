//! Changing the navigation, wherever the site keeps it: a summary, menus, page weights or a text.

mod entries;
mod languages;
mod lines;
mod weights;

pub use entries::{add, add_header, is_listed, rename, take_out};

use super::Plan;
use super::builder::PlanBuilder;
use super::translations::with_all_languages;
use crate::front_matter::Step;
use crate::model::{MenuId, MenuKind, NavEntry, Origin, PageId};
use crate::site::Site;
use crate::source::{Error, Result};

/// That of summaries and of menus.
const DEPTH_LIMIT: usize = 16;

/// Where an entry is: its index at each level of a menu.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MenuPath {
    pub menu: MenuId,
    pub indices: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
    /// As the last child.
    Into,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
    In,
    Out,
}

/// A gap between entries: before the child at `index` of `parent`, or last.
struct Gap<'a> {
    parent: Option<&'a NavEntry>,
    siblings: &'a [NavEntry],
    index: usize,
    depth: usize,
    /// The index of the entry that moves, if it is among the siblings.
    own: Option<usize>,
}

impl MenuPath {
    /// The first entry of the menu that passes the test.
    pub fn find(site: &Site, menu: MenuId, is_it: impl Fn(&NavEntry) -> bool) -> Option<Self> {
        let mut indices: Vec<usize> = Vec::new();
        let mut entries = site.menu(menu).walk();
        entries.find(|(depth, entry)| {
            indices.truncate(depth + 1);
            match indices.get_mut(*depth) {
                Some(index) => *index += 1,
                None => indices.push(0),
            }
            is_it(entry)
        })?;
        Some(Self { menu, indices })
    }

    /// An entry for the whole page comes before one for a part of it.
    pub fn of_page(site: &Site, menu: MenuId, page: PageId) -> Option<Self> {
        let is_it = |entry: &NavEntry| entry.page == Some(page);
        Self::find(site, menu, |entry| is_it(entry) && entry.url.is_none())
            .or_else(|| Self::find(site, menu, is_it))
    }

    pub fn entry<'a>(&self, site: &'a Site) -> Result<&'a NavEntry> {
        let found = self.indices.last().and_then(|&index| self.siblings(site).get(index));
        found.ok_or_else(|| Error::new("that entry is no longer in the navigation"))
    }

    fn parent(&self) -> Option<Self> {
        let (_, above) = self.indices.split_last().filter(|(_, above)| !above.is_empty())?;
        Some(Self { menu: self.menu, indices: above.to_vec() })
    }

    fn siblings<'a>(&self, site: &'a Site) -> &'a [NavEntry] {
        let top = site.structure().menus.get(self.menu.0).map_or(&[][..], |menu| &menu.entries);
        let above = self.indices.split_last().map_or(&[][..], |(_, above)| above);
        above.iter().fold(top, |entries, &index| entries.get(index).map_or(&[], |it| &it.children))
    }

    /// Where one step in a direction leads, as a side of another entry.
    pub fn step(&self, site: &Site, direction: Direction) -> Result<(Side, Self)> {
        let title = &self.entry(site)?.title;
        let sibling = |offset: isize| {
            let mut menu_path = self.clone();
            let index = menu_path.indices.last_mut()?;
            *index = index.checked_add_signed(offset)?;
            Some(menu_path)
                .filter(|menu_path| menu_path.entry(site).is_ok() && !menu_path.is_top_page(site))
        };
        let (found, refusal) = match direction {
            Direction::Up => (sibling(-1).map(|it| (Side::Before, it)), "is already first here"),
            Direction::Down => (sibling(1).map(|it| (Side::After, it)), "is already last here"),
            Direction::In => {
                (sibling(-1).map(|it| (Side::Into, it)), "has no entry above it to go under")
            }
            Direction::Out => {
                (self.parent().map(|it| (Side::After, it)), "is already at the top level")
            }
        };
        found.ok_or_else(|| Error::new(format!("“{title}” {refusal}")))
    }

    /// A menu of sections starts with the page that holds all the others.
    fn is_top_page(&self, site: &Site) -> bool {
        site.menu(self.menu).kind == MenuKind::Sections && self.indices == [0]
    }

    fn gap<'a>(&self, site: &'a Site, side: Side, moved: Option<&Self>) -> Result<Gap<'a>> {
        let entry = self.entry(site)?;
        let mut indices = self.indices.clone();
        let last = indices.len() - 1;
        match side {
            Side::Before if self.is_top_page(site) => {
                return Err(Error::new(format!("nothing can come before “{}”", entry.title)));
            }
            Side::Into if self.is_top_page(site) => indices[last] = self.siblings(site).len(),
            Side::Into if entry.is_header => {
                let error = Error::new("a header holds no entries");
                return Err(error.with_help("put the entry after it instead"));
            }
            Side::Into => indices.push(entry.children.len()),
            Side::Before => {}
            Side::After => indices[last] += 1,
        }
        let depth = indices.len() - 1;
        let index = indices[indices.len() - 1];
        let menu_path = Self { menu: self.menu, indices };
        let own =
            moved.and_then(|it| it.indices.last().filter(|_| it.parent() == menu_path.parent()));
        let gap = Gap {
            parent: None,
            siblings: menu_path.siblings(site),
            index,
            depth,
            own: own.copied(),
        };
        Ok(match (menu_path.parent(), gap.siblings.split_first()) {
            (Some(parent), _) => Gap { parent: Some(parent.entry(site)?), ..gap },
            (None, Some((top, siblings))) if site.menu(self.menu).kind == MenuKind::Sections => {
                let own = gap.own.map(|own| own.saturating_sub(1));
                Gap { parent: Some(top), siblings, index: index - 1, own, ..gap }
            }
            (None, _) => gap,
        })
    }
}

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
        let error = Error::new("these pages are in different languages");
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
        Error::new(format!("“{}” is not in the navigation", site.page(other).label()))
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
    /// The spots count in `view`, the site with the draft's texts so far.
    fn reorder(
        &mut self,
        view: &Site,
        moved: &MenuPath,
        side: Side,
        other: &MenuPath,
    ) -> Result<()> {
        let entry = moved.entry(view)?;
        let refusal = |reason: &str| Error::new(format!("“{}” {reason}", entry.title));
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
        if gap.own.is_some_and(|own| gap.index == own || gap.index == own + 1) {
            return Ok(());
        }
        let is_written = !matches!(entry.origin, Origin::Weight | Origin::Sorted(_));
        if is_written && gap.own.is_none() && gap.depth + height(entry) > DEPTH_LIMIT {
            return Err(refusal(&format!("would be more than {DEPTH_LIMIT} levels deep")));
        }
        match &entry.origin {
            Origin::Summary { path, steps } => self.edit_keys(path, |editor| {
                let (list, index) = summary_place(&gap);
                let left = editor.move_item(steps, &list, index)?;
                let is_emptied =
                    editor.root().follow(&left).is_some_and(|it| it.items().is_empty());
                if is_emptied { editor.unset(&left) } else { Ok(()) }
            }),
            Origin::Menu { .. } => self.place_in_menu(entry, &gap),
            Origin::Text { path, .. } if view.is_template(path) => self.permute_markup(entry, &gap),
            Origin::Text { .. } => self.move_lines(entry, &gap),
            Origin::Weight | Origin::Sorted(_) => self.place_among_pages(entry, &gap, side),
        }
    }
}

fn height(entry: &NavEntry) -> usize {
    1 + entry.children.iter().map(height).max().unwrap_or(0)
}

/// The list and the index in it. The list may have items that are no valid entries.
fn summary_place(gap: &Gap<'_>) -> (Vec<Step>, usize) {
    let steps = |entry: &NavEntry| match &entry.origin {
        Origin::Summary { steps, .. } => steps.clone(),
        _ => Vec::new(),
    };
    let index = match gap.siblings.get(gap.index).and_then(|next| steps(next).pop()) {
        Some(Step::Index(index)) => index,
        _ => usize::MAX,
    };
    let children = |parent| [steps(parent), vec!["children".into()]].concat();
    (gap.parent.map_or_else(|| vec!["summary".into()], children), index)
}
