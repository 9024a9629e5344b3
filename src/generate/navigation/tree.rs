//! One menu, flattened so that a page finds its place in it without searching.

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::generate::theme::Theme;
use crate::model::{Kind, Menu, MenuId, MenuKind, NavEntry, PageId};
use crate::site::Site;
use crate::source::{escape, paths};

#[derive(Default)]
pub struct Tree {
    pub is_summary: bool,
    /// This is HTML.
    pub title: Option<String>,
    /// The label of a row that stands for `{count}` others, as HTML.
    pub more: String,
    /// The top list is the first.
    pub lists: Vec<List>,
    pub places: HashMap<PageId, RowId>,
    /// The pages in reading order, and each one's position in it.
    pub order: Vec<PageId>,
    pub positions: HashMap<PageId, usize>,
}

pub struct List {
    /// The id follows from the entries above, so a change elsewhere leaves it as it is.
    pub id: String,
    pub rows: Vec<Row>,
    pub parent: Option<RowId>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct RowId {
    pub list: usize,
    pub row: usize,
}

#[derive(Default)]
pub struct Row {
    pub is_heading: bool,
    pub number: String,
    /// This is HTML.
    pub label: String,
    /// The attributes of its link; empty if it has none.
    pub link: String,
    pub children: Option<usize>,
    pub opening: Opening,
    pub is_collapsible: bool,
}

/// How much a branch wants to be open while the reader is elsewhere.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Opening {
    #[default]
    Closed,
    ByDefault,
    ByRequest,
}

struct Builder<'a> {
    tree: Tree,
    site: &'a Site,
    theme: &'a Theme,
    menu: &'a Menu,
    /// How often each list's name has been used.
    names: HashMap<u64, u64>,
}

impl Tree {
    pub fn new(site: &Site, theme: &Theme, id: MenuId) -> Self {
        let menu = site.menu(id);
        let word = |key: &str| theme.word(menu.language, key);
        let title = menu.title.as_deref().map(|title| {
            let translated = if title == "More" { word("more") } else { None };
            word(&format!("{}-menuTitle", menu.name)).or(translated).unwrap_or(title)
        });
        let more = escape::html(word("show_more").unwrap_or("…"));
        let is_summary = menu.kind == MenuKind::Summary;
        let tree = Self { is_summary, title: title.map(escape::html), more, ..Self::default() };
        let mut builder = Builder { tree, site, theme, menu, names: HashMap::default() };
        let start = menu.entries.first().and_then(|entry| site.entry_link(entry));
        builder.add_list(&menu.entries, None, &[&*menu.name, &start.unwrap_or_default()].concat());
        builder.tree
    }

    pub fn row(&self, place: RowId) -> &Row {
        &self.lists[place.list].rows[place.row]
    }
}

impl Builder<'_> {
    fn add_list(&mut self, entries: &[NavEntry], parent: Option<RowId>, name: &str) -> usize {
        let list = self.tree.lists.len();
        let hash = xxh3_64(name.as_bytes()) >> 16;
        let uses = *self.names.entry(hash).and_modify(|uses| *uses += 1).or_default();
        let id = format!("{:x}", hash + uses);
        self.tree.lists.push(List { id: id.clone(), rows: Vec::new(), parent });
        let site = self.site;
        for entry in entries.iter().filter(|entry| site.is_entry_shown(entry)) {
            let place = RowId { list, row: self.tree.lists[list].rows.len() };
            let mut row = self.row(entry, parent.is_none());
            if let Some(page) = entry.page
                && !row.link.is_empty()
                && !entry.is_crosslink()
            {
                self.tree.places.entry(page).or_insert(place);
                self.tree.positions.entry(page).or_insert_with(|| {
                    self.tree.order.push(page);
                    self.tree.order.len() - 1
                });
            }
            if entry.children.iter().any(|child| site.is_entry_shown(child)) {
                let name = [&*id, &entry.title, &row.link].concat();
                row.children = Some(self.add_list(&entry.children, Some(place), &name));
            }
            self.tree.lists[list].rows.push(row);
        }
        list
    }

    fn row(&self, entry: &NavEntry, is_top: bool) -> Row {
        let page = entry.page.map(|id| self.site.page(id));
        // The site's title is in the bar above already.
        let is_home = self.menu.kind == MenuKind::Sections
            && page.is_some_and(|page| page.kind == Kind::Home && page.link_title.is_none());
        let title = if is_home { self.theme.word(self.menu.language, "home") } else { None };
        let mut label = entry.before.clone();
        if !entry.number.is_empty() {
            label += &format!("<span class=\"number\">{}</span> ", entry.number);
        }
        escape::push_html(&mut label, title.unwrap_or(&entry.title));
        label += &entry.after;
        let link = self.site.entry_link(entry).map_or_else(String::new, |address| {
            let class = if paths::scheme(&address).is_some() { " class=\"external\"" } else { "" };
            format!("href=\"{}\"{class}", escape::html(&address))
        });
        let opening = match entry.always_open {
            Some(true) => Opening::ByRequest,
            None if !is_top || self.tree.is_summary => Opening::ByDefault,
            _ => Opening::Closed,
        };
        Row {
            is_heading: entry.is_header,
            number: entry.number.clone(),
            is_collapsible: link.is_empty() || entry.collapsible != Some(false),
            children: None,
            label,
            link,
            opening,
        }
    }
}
