//! The navigation: menus whose entries know where they are written.

use super::{Origin, PageId};
use crate::markdown::Link;

/// An index into [`Structure::menus`](super::Structure::menus).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MenuId(pub usize);

#[derive(Clone, Debug)]
pub struct Menu {
    /// `summary`, `pages`, or the name that the site gives it.
    pub name: String,
    /// The heading to show above the menu.
    pub title: Option<String>,
    pub kind: MenuKind,
    pub language: usize,
    pub entries: Vec<NavEntry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuKind {
    /// One written list that is the whole navigation.
    Summary,
    /// The menu follows the folders. It holds unpublished and hidden pages too.
    Sections,
    /// One of the site's named menus.
    Named,
}

/// The menus that a page shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sidebar {
    pub header: Vec<MenuId>,
    pub main: Vec<MenuId>,
    pub footer: Vec<MenuId>,
}

#[derive(Clone, Debug)]
pub struct NavEntry {
    pub title: String,
    /// A divider with an optional title. It has no link and no children.
    pub is_header: bool,
    /// The chapter number, such as `2.1`, or nothing.
    pub number: String,
    /// The target as written. The site resolves it and fills in `page` and `url`.
    pub link: Option<Box<EntryLink>>,
    /// The page that the entry stands for.
    pub page: Option<PageId>,
    /// The link to publish, encoded, where that is not just the URL of `page`.
    pub url: Option<String>,
    /// The entry is left out of the published navigation, with its children.
    pub hidden: bool,
    /// HTML to put around the title.
    pub before: String,
    pub after: String,
    /// Whether its children show when the reader is elsewhere, if the site says.
    pub always_open: Option<bool>,
    /// Whether the reader can fold it, if the site says.
    pub collapsible: Option<bool>,
    pub origin: Origin,
    pub children: Vec<NavEntry>,
}

#[derive(Clone, Debug)]
pub struct EntryLink {
    /// The file in which the link's ranges count.
    pub path: String,
    pub link: Link,
    /// The page that it starts from, if not the home page of the menu's language.
    pub from: Option<PageId>,
}

impl NavEntry {
    pub fn new(title: impl Into<String>, origin: Origin) -> Self {
        Self {
            title: title.into(),
            is_header: false,
            number: String::new(),
            link: None,
            page: None,
            url: None,
            hidden: false,
            before: String::new(),
            after: String::new(),
            always_open: None,
            collapsible: None,
            origin,
            children: Vec::new(),
        }
    }

    /// Whether this is a page's entry that leads elsewhere. Previous and next pass it by.
    pub fn is_crosslink(&self) -> bool {
        self.link.is_some() && !self.origin.is_written()
    }

    /// The number of levels that the entry and its children take.
    pub fn height(&self) -> usize {
        1 + self.children.iter().map(Self::height).max().unwrap_or(0)
    }
}

impl Menu {
    /// Every entry in reading order, with its depth from 0.
    pub fn walk(&self) -> impl Iterator<Item = (usize, &NavEntry)> {
        let mut levels = vec![self.entries.iter()];
        std::iter::from_fn(move || {
            loop {
                let Some(entry) = levels.last_mut()?.next() else {
                    levels.pop();
                    continue;
                };
                levels.push(entry.children.iter());
                return Some((levels.len() - 2, entry));
            }
        })
    }
}
