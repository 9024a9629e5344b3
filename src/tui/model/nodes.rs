//! A site's navigation and its other pages as one flat list, in the reader's order.

use std::sync::Arc;

use crate::model::{Menu, NavEntry, PageId};
use crate::site::Site;

pub struct Nodes {
    pub site: Arc<Site>,
    pub language: usize,
    pub all: Vec<Node>,
    /// Pages with a source file, in every language.
    pub page_count: usize,
    /// The first node that stands for each page.
    first_nodes: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub page: Option<PageId>,
    pub parent: Option<usize>,
    /// The indent on the screen.
    pub depth: usize,
    /// The index after its last descendant.
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// The name of the tree's menu with this number.
    Menu(usize),
    /// The entry at `index` among its siblings.
    Entry {
        menu: usize,
        index: usize,
    },
    Group(&'static str),
    /// A page that no entry stands for.
    Loose,
    /// A page of another language that this one lacks.
    Untranslated,
}

impl Nodes {
    pub fn new(site: &Arc<Site>, language: usize) -> Self {
        let language = language.min(site.config().languages.len() - 1);
        let sources = || site.pages().filter(|(_, page)| page.file.is_some());
        let mut nodes = Self {
            site: Arc::clone(site),
            language,
            all: Vec::new(),
            page_count: sources().count(),
            first_nodes: vec![None; site.pages().len()],
        };

        let mut is_listed = vec![false; site.pages().len()];
        let entries = site.tree(language).flat_map(Menu::walk);
        for page in entries.filter_map(|(_, entry)| entry.page) {
            is_listed[page.0] = true;
        }
        let home = site.home(language);
        if site.path(home).is_some() && !std::mem::replace(&mut is_listed[home.0], true) {
            nodes.push(NodeKind::Loose, Some(home), None, 0);
        }
        let menus = site.tree(language).enumerate().filter(|(_, menu)| !menu.entries.is_empty());
        for (place, (number, menu)) in menus.enumerate() {
            let has_name = place > 0 || menu.title.is_some();
            let parent = has_name.then(|| nodes.push(NodeKind::Menu(number), None, None, 0));
            nodes.add_entries(number, &menu.entries, parent, 0);
        }

        let own = sources().filter(|(id, page)| page.language == language && !is_listed[id.0]);
        nodes.add_group("Not in navigation", NodeKind::Loose, own.map(|(id, _)| id));
        let lacking = sources().filter(|&(id, page)| {
            // Of several originals, the one in the first language stands for them all.
            let written = site
                .translations(id)
                .iter()
                .map(|&other| site.page(other))
                .filter(|it| it.file.is_some());
            let mut languages = written.map(|other| other.language);
            page.language != language && languages.all(|it| it != language && it > page.language)
        });
        nodes.add_group("Not translated", NodeKind::Untranslated, lacking.map(|(id, _)| id));
        nodes
    }

    pub fn menu(&self, node: usize) -> Option<&Menu> {
        let (NodeKind::Menu(menu) | NodeKind::Entry { menu, .. }) = self.all[node].kind else {
            return None;
        };
        self.site.tree(self.language).nth(menu)
    }

    /// The indices that lead from the menu to an entry; none for any other node.
    pub fn trail(&self, node: usize) -> Vec<usize> {
        let index = |node: usize| match self.all[node].kind {
            NodeKind::Entry { index, .. } => Some(index),
            _ => None,
        };
        let mut trail: Vec<usize> = self.upwards(node).map_while(index).collect();
        trail.reverse();
        trail
    }

    pub fn entry(&self, node: usize) -> Option<&NavEntry> {
        let Node { kind: NodeKind::Entry { index, .. }, parent, .. } = self.all[node] else {
            return None;
        };
        match parent.and_then(|parent| self.entry(parent)) {
            Some(parent) => parent.children.get(index),
            None => self.menu(node)?.entries.get(index),
        }
    }

    /// The node, then its parent, and so on.
    pub fn upwards(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.all[node].parent)
    }

    /// The first node of the page whose source is at `path`.
    pub fn at_path(&self, path: &str) -> Option<usize> {
        self.first_nodes[self.site.page_at(path)?.0]
    }

    pub fn has_children(&self, node: usize) -> bool {
        self.all[node].end > node + 1
    }

    pub fn path(&self, node: usize) -> Option<&str> {
        self.site.path(self.all[node].page?)
    }

    pub fn title(&self, node: usize) -> &str {
        match self.all[node] {
            Node { kind: NodeKind::Group(title), .. } => title,
            Node { kind: NodeKind::Menu(_), .. } => {
                self.menu(node).map_or("", |it| it.title.as_ref().unwrap_or(&it.name))
            }
            Node { kind: NodeKind::Entry { .. }, .. } => {
                self.entry(node).map_or("", |entry| &entry.title)
            }
            Node { page, .. } => page.map_or("", |page| self.site.page(page).label()),
        }
    }

    /// What the node is known by from one snapshot to the next.
    pub fn key(&self, node: usize) -> &str {
        let url = || Some(&*self.site.page(self.all[node].page?).url);
        self.path(node).or_else(url).unwrap_or_else(|| self.title(node))
    }

    fn add_entries(
        &mut self,
        menu: usize,
        entries: &[NavEntry],
        parent: Option<usize>,
        depth: usize,
    ) {
        for (index, entry) in entries.iter().enumerate() {
            let node = self.push(NodeKind::Entry { menu, index }, entry.page, parent, depth);
            self.add_entries(menu, &entry.children, Some(node), depth + 1);
        }
        if let Some(parent) = parent {
            self.all[parent].end = self.all.len();
        }
    }

    fn add_group(
        &mut self,
        title: &'static str,
        kind: NodeKind,
        pages: impl Iterator<Item = PageId>,
    ) {
        let mut pages: Vec<PageId> = pages.collect();
        pages.sort_by_key(|&page| self.site.page(page).file);
        if !pages.is_empty() {
            let group = self.push(NodeKind::Group(title), None, None, 0);
            for page in pages {
                self.push(kind, Some(page), Some(group), 0);
            }
            self.all[group].end = self.all.len();
        }
    }

    fn push(
        &mut self,
        kind: NodeKind,
        page: Option<PageId>,
        parent: Option<usize>,
        depth: usize,
    ) -> usize {
        if let Some(page) = page {
            self.first_nodes[page.0].get_or_insert(self.all.len());
        }
        self.all.push(Node { kind, page, parent, depth, end: self.all.len() + 1 });
        self.all.len() - 1
    }
}
