//! The page tree: its rows, folds, filter and selection.

mod commands;
mod draw;
mod nodes;

use std::sync::Arc;

pub use commands::{AREAS, click};
pub use draw::{draw, legend};
use foldhash::HashMap;
use nodes::Kind;
pub use nodes::Nodes;

use super::Pane;
use crate::model::{Menu, NavEntry, PageId};
use crate::site::Site;
use crate::tui::app::App;
use crate::tui::editor::Editor;
use crate::tui::widgets::{Fuzzy, List};

/// A tree up to this size starts with every branch open.
const SMALL: usize = 60;

pub struct Tree {
    pub list: List,
    nodes: Nodes,
    /// The nodes that show.
    rows: Vec<usize>,
    /// By key, the branches that have been opened or closed.
    is_open: HashMap<String, bool>,
    filter: Option<Editor>,
    is_typing_filter: bool,
    /// The filter that `rows` was made for.
    filtered: String,
    /// The nodes with errors, in order, and the model's version that they were found for.
    faulty: (Vec<usize>, u64),
    /// The row and the page that selection and buffer last agreed on.
    followed: (Option<usize>, Option<String>),
}

/// The selected row, in the terms of the model.
pub struct Selected<'a> {
    /// The snapshot that the rest belongs to.
    pub site: &'a Arc<Site>,
    pub page: Option<PageId>,
    /// `None` outside the navigation.
    pub menu: Option<&'a Menu>,
    pub entry: Option<&'a NavEntry>,
    /// The indices that lead from the menu's entries to `entry`.
    pub trail: Vec<usize>,
}

impl Tree {
    pub fn new(site: &Arc<Site>) -> Self {
        Self {
            list: List::default(),
            nodes: Nodes::new(site, 0),
            rows: Vec::new(),
            is_open: HashMap::default(),
            filter: None,
            is_typing_filter: false,
            filtered: String::new(),
            faulty: Default::default(),
            followed: (Some(0), None),
        }
    }

    pub fn selected(&self) -> Option<Selected<'_>> {
        let nodes = &self.nodes;
        let node = self.selected_node()?;
        let menu = nodes.menu(node);
        let entry = nodes.entry(node);
        let trail = nodes.trail(node);
        Some(Selected { site: &nodes.site, page: nodes.all[node].page, menu, entry, trail })
    }

    pub fn language(&self) -> usize {
        self.nodes.language
    }

    pub fn page_count(&self) -> usize {
        self.nodes.page_count
    }

    /// Selects the row of a page's source, in its language. False if there is none.
    pub fn select_path(&mut self, path: &str) -> bool {
        if self.selected_node().is_some_and(|node| self.nodes.path(node) == Some(path)) {
            return true;
        }
        let site = Arc::clone(&self.nodes.site);
        let Some(page) = site.page_at(path) else { return false };
        if site.page(page).language != self.nodes.language {
            self.rebuild(Nodes::new(&site, site.page(page).language));
        }
        let node = self.nodes.at_path(path);
        node.map(|node| self.reveal(node)).is_some()
    }

    /// Keeps the selection on the same page or title, wherever that has gone. `prepared` are
    /// the site's nodes, if another thread has made them.
    pub fn take_site(&mut self, site: &Arc<Site>, prepared: Option<Nodes>) {
        if Arc::ptr_eq(site.structure(), self.nodes.site.structure()) {
            self.nodes.site = Arc::clone(site);
        } else {
            let prepared = prepared.filter(|nodes| nodes.language == self.language());
            self.rebuild(prepared.unwrap_or_else(|| Nodes::new(site, self.language())));
        }
    }

    /// Makes the buffer show the selected page, as if the selection had just moved there.
    pub fn preview_selection(&mut self) {
        let first = self.rows.iter().position(|&node| self.nodes.path(node).is_some());
        self.list.select(first.unwrap_or(0));
        self.followed.0 = None;
    }

    pub fn filter_field(&mut self) -> Option<&mut Editor> {
        self.filter.as_mut().filter(|_| self.is_typing_filter)
    }

    pub fn clear_filter(&mut self) {
        let node = self.selected_node();
        if self.filter.take().is_some() {
            self.is_typing_filter = false;
            self.filtered = String::new();
            self.make_rows();
            node.into_iter().for_each(|node| self.reveal(node));
        }
    }

    fn selected_node(&self) -> Option<usize> {
        self.rows.get(self.list.selected()?).copied()
    }

    fn rebuild(&mut self, nodes: Nodes) {
        let selected = self.selected_node();
        let old = std::mem::replace(&mut self.nodes, nodes);
        self.faulty = Default::default();
        self.make_rows();
        let same = selected.and_then(|was| {
            let count = self.nodes.all.len();
            let key = old.key(was);
            let outwards =
                (0..count.max(was + 1)).flat_map(|step| [was.checked_sub(step), Some(was + step)]);
            let alike =
                outwards.flatten().find(|&node| node < count && self.nodes.key(node) == key);
            // A header or an outside link is known by its title, so a new title leaves only its place.
            let is_renamed = |node: &usize| {
                let [old, new] = [&old, &self.nodes].map(|nodes| {
                    nodes.all.get(*node).map(|it| (it.kind, it.page, it.parent, nodes.all.len()))
                });
                old == new && old.is_some_and(|(_, page, ..)| page.is_none())
            };
            alike.or(Some(was).filter(is_renamed))
        });
        match same {
            Some(node) => self.reveal(node),
            // The page in the buffer may have a row now, or another one.
            None => self.followed = (self.list.selected(), None),
        }
    }

    fn reveal(&mut self, node: usize) {
        if self.rows.binary_search(&node).is_err() && self.filtered.is_empty() {
            for above in self.nodes.upwards(node).skip(1) {
                self.is_open.insert(self.nodes.key(above).to_owned(), true);
            }
            self.make_rows();
        }
        if let Ok(row) = self.rows.binary_search(&node) {
            self.list.select(row);
        }
        self.followed.0 = self.list.selected();
    }

    fn is_unfolded(&self, node: usize) -> bool {
        let nodes = &self.nodes;
        let by_default = || match nodes.all[node].kind {
            Kind::Entry { .. } => {
                nodes.all.len() <= SMALL || node == 0 && nodes.all[0].end > nodes.all.len() / 2
            }
            _ => true,
        };
        !self.filtered.is_empty()
            || self.is_open.get(nodes.key(node)).copied().unwrap_or_else(by_default)
    }

    fn set_unfolded(&mut self, node: usize, is_open: bool) {
        self.is_open.insert(self.nodes.key(node).to_owned(), is_open);
        self.make_rows();
    }

    fn make_rows(&mut self) {
        let nodes = &self.nodes;
        self.rows = if self.filtered.is_empty() {
            let is_folded = |node| nodes.has_children(node) && !self.is_unfolded(node);
            let next =
                |&node: &usize| Some(if is_folded(node) { nodes.all[node].end } else { node + 1 });
            let after = |node: &usize| next(node).filter(|&next| next < nodes.all.len());
            std::iter::successors((!nodes.all.is_empty()).then_some(0), after).collect()
        } else {
            let mut is_shown = vec![false; nodes.all.len()];
            for node in self.matches() {
                nodes.upwards(node).for_each(|above| is_shown[above] = true);
            }
            (0..nodes.all.len()).filter(|&node| is_shown[node]).collect()
        };
        self.list.set_length(self.rows.len());
    }

    fn matches(&self) -> impl Iterator<Item = usize> {
        let nodes = &self.nodes;
        let mut fuzzy = Fuzzy::without_gaps(&self.filtered);
        let name =
            |node: usize| nodes.all[node].page.map_or("", |it| &nodes.site.page(it).logical_path);
        (0..nodes.all.len()).filter(move |&node| {
            let names = [nodes.title(node), crate::source::paths::file_name(name(node))];
            names.into_iter().any(|name| fuzzy.score(name).is_some())
        })
    }

    fn apply_filter(&mut self) {
        let wanted = self.filter.as_ref().map_or("", |filter| filter.text().trim());
        if wanted != self.filtered {
            self.filtered = wanted.to_owned();
            self.make_rows();
            let first = self.matches().next().and_then(|node| self.rows.binary_search(&node).ok());
            self.list.select(first.unwrap_or(0));
            self.followed.0 = None;
        }
    }
}

/// Moving in the tree shows the page, and opening a page selects its row.
pub fn follow(app: &mut App) {
    app.tree.apply_filter();
    app.tree.is_typing_filter &= app.focus == Pane::Tree;
    let current = |app: &App| app.document().map(|document| document.path().to_owned());
    let row = app.tree.list.selected();
    let page = current(app);
    if page.is_some() && page != app.tree.followed.1 {
        page.iter().for_each(|path| _ = app.tree.select_path(path));
    } else if (row != app.tree.followed.0 || page != app.tree.followed.1)
        && let Some(path) = app.tree.selected_node().and_then(|node| app.tree.nodes.path(node))
    {
        let outcome = app.open(&String::from(path));
        app.report(outcome);
    }
    app.tree.followed = (app.tree.list.selected(), current(app));
}
