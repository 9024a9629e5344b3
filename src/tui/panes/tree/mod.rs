//! The page tree: its rows, folds, filter and selection.

mod commands;
mod draw;

use std::sync::Arc;

pub use commands::AREAS;
use foldhash::HashMap;

use crate::site::Site;
use crate::source::{Result, drop_in_background};
use crate::tui::app::App;
use crate::tui::editor::Editor;
use crate::tui::model::{NodeKind, Nodes};
use crate::tui::pane::{Click, Legend, Pane, PaneId, Room, SelectedPage, Selection};
use crate::tui::settings::Scheme;
use crate::tui::widgets::{Canvas, Fuzzy, List};
use ratatui::layout::Rect;
use ratatui::text::Line;

/// A tree up to this size starts with every branch open.
const SMALL: usize = 60;

pub struct Tree {
    list: List,
    nodes: Nodes,
    /// The nodes that show.
    rows: Vec<usize>,
    /// The branches that have been opened or closed, by their keys.
    is_open: HashMap<String, bool>,
    filter: Option<Editor>,
    is_typing_filter: bool,
    /// The filter that `rows` was made for.
    filtered: String,
    /// The nodes with errors, in order, and the model's version that they were found for.
    with_errors: (Vec<usize>, u64),
    /// The row and the page that selection and buffer last agreed on.
    followed: (Option<usize>, Option<String>),
}

impl Pane for Tree {
    fn new(site: &Arc<Site>) -> Self {
        Self {
            list: List::default(),
            nodes: Nodes::new(site, 0),
            rows: Vec::new(),
            is_open: HashMap::default(),
            filter: None,
            is_typing_filter: false,
            filtered: String::new(),
            with_errors: Default::default(),
            followed: (Some(0), None),
        }
    }

    fn title(_: &App, _: usize) -> Line<'static> {
        "Pages".into()
    }

    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
        draw::draw(app, canvas, inner);
    }

    /// The preview takes the tree's room only if the outline's is not enough.
    fn size(_: &App, room: &Room) -> u16 {
        room.column(190)
    }

    fn sync(app: &mut App) {
        follow(app);
    }

    fn click(app: &mut App, click: Click) -> Result<()> {
        commands::click(app, click.at, click.count)
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn field(&mut self) -> Option<&mut Editor> {
        if self.is_typing_filter { self.filter.as_mut() } else { None }
    }

    fn selection(&self) -> Option<Selection<'_>> {
        self.selected().map(Selection::Page)
    }

    fn legend(&self, scheme: &Scheme) -> Option<Legend> {
        Some(("Marks in the tree", draw::legend(scheme).into()))
    }

    fn cancel(&mut self) {
        self.clear_filter();
    }
}

impl Tree {
    fn selected(&self) -> Option<SelectedPage<'_>> {
        let nodes = &self.nodes;
        let node = self.selected_node()?;
        Some(SelectedPage {
            site: &nodes.site,
            page: nodes.all[node].page,
            menu: nodes.menu(node),
            entry: nodes.entry(node),
            trail: nodes.trail(node),
        })
    }

    fn language(&self) -> usize {
        self.nodes.language
    }

    /// Selects the row of a page's source, in its language, if it has one.
    fn select_path(&mut self, path: &str) {
        if self.selected_node().is_some_and(|node| self.nodes.path(node) == Some(path)) {
            return;
        }
        let site = Arc::clone(&self.nodes.site);
        let Some(page) = site.page_at(path) else { return };
        if site.page(page).language != self.nodes.language {
            self.rebuild(Nodes::new(&site, site.page(page).language));
        }
        if let Some(node) = self.nodes.at_path(path) {
            self.reveal(node);
        }
    }

    /// Keeps the selection on the same page or title, wherever that has gone. `prepared` are
    /// the site's nodes, if another thread has made them.
    fn take_site(&mut self, site: &Arc<Site>, prepared: Option<Nodes>) {
        if Arc::ptr_eq(site.structure(), self.nodes.site.structure()) {
            drop_in_background(std::mem::replace(&mut self.nodes.site, Arc::clone(site)));
        } else {
            let prepared = prepared.filter(|nodes| nodes.language == self.language());
            self.rebuild(prepared.unwrap_or_else(|| Nodes::new(site, self.language())));
        }
    }

    /// Makes the buffer show the selected page, as if the selection had just moved there.
    fn preview_selection(&mut self) {
        let first = self.rows.iter().position(|&node| self.nodes.path(node).is_some());
        self.list.select(first.unwrap_or(0));
        self.followed.0 = None;
    }

    fn clear_filter(&mut self) {
        let node = self.selected_node();
        if self.filter.take().is_some() {
            self.is_typing_filter = false;
            self.filtered = String::new();
            self.make_rows();
            if let Some(node) = node {
                self.reveal(node);
            }
        }
    }

    fn selected_node(&self) -> Option<usize> {
        self.rows.get(self.list.selected()?).copied()
    }

    fn rebuild(&mut self, nodes: Nodes) {
        let selected = self.selected_node();
        let old = std::mem::replace(&mut self.nodes, nodes);
        self.with_errors = Default::default();
        self.make_rows();
        let same = selected.and_then(|was| {
            let count = self.nodes.all.len();
            let key = old.key(was);
            let outwards =
                (0..count.max(was + 1)).flat_map(|step| [was.checked_sub(step), Some(was + step)]);
            let alike =
                outwards.flatten().find(|&node| node < count && self.nodes.key(node) == key);
            // A header or an outside link is known by its title, so a new title leaves only its
            // place.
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
        drop_in_background(old);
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
            NodeKind::Entry { .. } => {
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
                for above in nodes.upwards(node) {
                    is_shown[above] = true;
                }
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
fn follow(app: &mut App) {
    let current = |app: &App| app.document().map(|document| document.path().to_owned());
    let page = current(app);
    let tree = app.panes.get_mut::<Tree>();
    if !Arc::ptr_eq(&tree.nodes.site, &app.model.site) {
        let was_empty = tree.nodes.page_count == 0;
        let prepared = app.model.take_nodes();
        tree.take_site(&app.model.site, prepared);
        if was_empty && tree.nodes.page_count > 0 && page.is_none() {
            tree.preview_selection();
        }
    }
    tree.apply_filter();
    tree.is_typing_filter &= app.layout.focus == PaneId::TREE;
    if let Some(path) = &page
        && page != tree.followed.1
    {
        tree.select_path(path);
    } else if (tree.list.selected() != tree.followed.0 || page != tree.followed.1)
        && let Some(path) = tree.selected_node().and_then(|node| tree.nodes.path(node))
    {
        let path = path.to_owned();
        let outcome = app.open(&path);
        app.report(outcome);
    }
    let page = current(app);
    let tree = app.panes.get_mut::<Tree>();
    tree.followed = (tree.list.selected(), page);
    app.model.language = tree.language();
}
