//! Finding an entry in a menu, and the gaps beside it.

use crate::model::{Gap, MenuId, MenuKind, NavEntry, PageId, Side};
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result};

/// Where an entry is: its index at each level of a menu.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MenuPath {
    pub menu: MenuId,
    pub indices: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
    In,
    Out,
}

impl MenuPath {
    /// The first entry of the menu that passes the test.
    pub fn find(site: &Site, menu: MenuId, is_it: impl Fn(&NavEntry) -> bool) -> Option<Self> {
        let mut indices: Vec<usize> = Vec::new();
        for (depth, entry) in site.menu(menu).walk() {
            indices.truncate(depth + 1);
            match indices.get_mut(depth) {
                Some(index) => *index += 1,
                None => indices.push(0),
            }
            if is_it(entry) {
                return Some(Self { menu, indices });
            }
        }
        None
    }

    /// An entry for the whole page comes before one for a part of it.
    pub fn of_page(site: &Site, menu: MenuId, page: PageId) -> Option<Self> {
        let is_it = |entry: &NavEntry| entry.page == Some(page);
        Self::find(site, menu, |entry| is_it(entry) && entry.url.is_none())
            .or_else(|| Self::find(site, menu, is_it))
    }

    pub fn entry<'a>(&self, site: &'a Site) -> Result<&'a NavEntry> {
        let found = self.indices.last().and_then(|&index| self.siblings(site).get(index));
        found.ok_or_else(|| {
            Error::of(ErrorKind::Conflict, "that entry is no longer in the navigation")
        })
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
        found.ok_or_else(|| Error::of(ErrorKind::Refused, format!("“{title}” {refusal}")))
    }

    /// A menu of sections starts with the page that holds all the others.
    pub(super) fn is_top_page(&self, site: &Site) -> bool {
        site.menu(self.menu).kind == MenuKind::Sections && self.indices == [0]
    }

    /// The gap on a side of this entry. `moved` is the entry that is to go there.
    pub(super) fn gap<'a>(
        &self,
        site: &'a Site,
        side: Side,
        moved: Option<&Self>,
    ) -> Result<Gap<'a>> {
        let entry = self.entry(site)?;
        let mut indices = self.indices.clone();
        let last = indices.len() - 1;
        match side {
            Side::Before if self.is_top_page(site) => {
                return Err(Error::of(
                    ErrorKind::Refused,
                    format!("nothing can come before “{}”", entry.title),
                ));
            }
            Side::Into if self.is_top_page(site) => indices[last] = self.siblings(site).len(),
            Side::Into if entry.is_header => {
                let error = Error::of(ErrorKind::Refused, "a header holds no entries");
                return Err(error.with_help("put the entry after it instead"));
            }
            Side::Into => indices.push(entry.children.len()),
            Side::Before => {}
            Side::After => indices[last] += 1,
        }
        let depth = indices.len() - 1;
        let index = indices[indices.len() - 1];
        let target = Self { menu: self.menu, indices };
        let old_index = match moved {
            Some(moved) if moved.parent() == target.parent() => moved.indices.last().copied(),
            _ => None,
        };
        let menu = site.menu(self.menu);
        let siblings = target.siblings(site);
        let mut gap =
            Gap { menu, anchor: entry, side, parent: None, siblings, index, depth, old_index };
        if let Some(parent) = target.parent() {
            gap.parent = Some(parent.entry(site)?);
        } else if menu.kind == MenuKind::Sections
            && let Some((top, rest)) = siblings.split_first()
        {
            // The top page is shown beside the others, but it is their parent.
            gap.parent = Some(top);
            gap.siblings = rest;
            gap.index -= 1;
            gap.old_index = old_index.map(|index| index.saturating_sub(1));
        }
        Ok(gap)
    }
}
