//! Which pages a reader can get to: `orphan`, `unlisted` and `no-backlinks`.

use foldhash::HashMap;

use super::graph::{Graph, Node};
use super::links::is_served;
use crate::model::{FileId, Kind, Menu, MenuId, MenuKind, NavEntry, PageId};
use crate::site::{LinkBase, Site, SourceKind, Target};
use crate::source::{Finding, Rule};

pub fn findings(graph: &Graph) -> Vec<Finding> {
    let site = &graph.site;
    let settings = &graph.context.settings;
    let (crawler, linked) = rayon::join(|| Crawler::crawl(graph), || linked(graph));
    let listed = in_summary(site);
    let mut findings = Vec::new();
    for id in site.structure().page_ids().filter(|id| crawler.is_checked[id.0]) {
        let mut report = |rule, message: &str| {
            if settings.is_on(rule)
                && !settings.is_standalone(site, id)
                && let Some(path) = site.path(id)
            {
                let message = [&site.page(id).url, message].concat();
                findings.push(Finding::about_file(rule, path, message));
            }
        };
        if crawler.is_unvisited[id.0] {
            report(Rule::Orphan, " cannot be reached from the home page");
        } else if listed.as_ref().is_some_and(|listed| !listed[id.0]) {
            report(Rule::Unlisted, " can be reached, but is not in the navigation");
        }
        if !linked[id.0] {
            report(Rule::NoBacklinks, " is not linked from the text of any other page");
        }
    }
    findings
}

/// A crawl that starts at the home page and follows every link, until no page is left to look for.
struct Crawler<'a> {
    site: &'a Site,
    /// Whether the rules apply to each page.
    is_checked: Vec<bool>,
    /// Whether each page could be opened but has not been reached yet.
    is_unvisited: Vec<bool>,
    /// How many pages are both.
    missing: usize,
    /// The pages and the texts that have been reached but not read.
    page_queue: Vec<PageId>,
    text_queue: Vec<FileId>,
}

impl<'a> Crawler<'a> {
    fn crawl(graph: &'a Graph) -> Self {
        let site = &graph.site;
        let states = site.pages().map(|(id, page)| {
            let is_content = matches!(page.kind, Kind::Page | Kind::Section) && page.file.is_some();
            (page.published && is_content && !page.is_not_found(), is_served(site, id))
        });
        let (is_checked, is_unvisited): (Vec<_>, _) = states.unzip();
        let missing = is_checked.iter().filter(|&&is_checked| is_checked).count();
        let mut crawler = Self {
            site,
            is_checked,
            is_unvisited,
            missing,
            page_queue: Vec::new(),
            text_queue: Vec::new(),
        };
        for language in 0..site.config().languages.len() {
            crawler.visit(Target::Page(site.home(language)));
        }
        for menu in shown_menus(site) {
            crawler.visit_entries(&menu.entries);
        }
        if crawler.missing > 0 {
            crawler.follow_links(graph);
        }
        crawler
    }

    fn follow_links(&mut self, graph: &Graph) {
        let site = self.site;
        let mut texts: Vec<Option<&Node>> = vec![None; site.files().paths.len()];
        for node in &graph.nodes {
            match (node.kind, node.file) {
                (SourceKind::Template, _) => {
                    for &target in &node.targets {
                        self.visit(target);
                    }
                }
                (SourceKind::Page | SourceKind::Partial, Some(file)) => texts[file.0] = Some(node),
                _ => {}
            }
        }
        let mut parts: HashMap<PageId, Vec<FileId>> = HashMap::default();
        for &(file, owner) in &site.structure().partials {
            parts.entry(owner).or_default().push(file);
        }
        while self.missing > 0 && !(self.page_queue.is_empty() && self.text_queue.is_empty()) {
            // In the order of their ids, they lie side by side in memory.
            let mut pages = std::mem::take(&mut self.page_queue);
            pages.sort_unstable();
            for page in pages {
                self.read_page(page, graph.context.templates.show_terms);
                self.text_queue.extend(parts.remove(&page).into_iter().flatten());
            }
            for file in std::mem::take(&mut self.text_queue) {
                let Some(node) = texts[file.0].take() else { continue };
                for &target in &node.targets {
                    self.visit(target);
                }
            }
        }
    }

    fn visit(&mut self, target: Target) {
        match target {
            Target::File(file) => self.text_queue.push(file),
            Target::Page(page) | Target::Alias(page)
                if self.is_unvisited.get(page.0) == Some(&true) =>
            {
                self.is_unvisited[page.0] = false;
                self.missing -= usize::from(self.is_checked[page.0]);
                self.page_queue.push(page);
            }
            _ => {}
        }
    }

    fn visit_entries(&mut self, entries: &[NavEntry]) {
        let site = self.site;
        for entry in entries.iter().filter(|entry| site.is_entry_shown(entry)) {
            if entry.is_crosslink()
                && let Some(written) = &entry.link
            {
                let base = LinkBase { path: &written.path, page: written.from };
                self.visit(site.resolve(base, &written.link).target);
            }
            // A page whose entry leads elsewhere is there to hold that entry, and is no orphan.
            if let Some(page) = entry.page {
                self.visit(Target::Page(page));
            }
            self.visit_entries(&entry.children);
        }
    }

    fn read_page(&mut self, id: PageId, shows_terms: bool) {
        let site = self.site;
        let terms = if shows_terms { site.terms(id) } else { &[] };
        let related = terms.iter().chain(site.translations(id)).copied();
        for page in listed_on(site, id).chain(related) {
            self.visit(Target::Page(page));
        }
        self.text_queue.extend(site.page(id).file);
    }
}

/// The pages in the list that a page shows.
fn listed_on(site: &Site, id: PageId) -> impl Iterator<Item = PageId> {
    let page = site.page(id);
    let document = if page.children.is_empty() { None } else { site.document(id) };
    let calls =
        || document.into_iter().flat_map(|it| it.body.calls.iter().map(move |call| (it, call)));
    let shows_hidden = page.kind == Kind::Term
        || calls().any(|(document, call)| {
            let tag = document.file.text.get(call.range.clone()).unwrap_or_default();
            let tag = tag.to_lowercase().replace(['"', '\'', '`'], "");
            tag.contains("showhidden=true")
        });
    let has_list = page.kind != Kind::Home
        || site.config().conventions.home_lists_children
        || calls().any(|(_, call)| call.name == "children");
    let children = if has_list { &page.children[..] } else { &[] };
    children.iter().copied().filter(move |&child| shows_hidden || !site.page(child).hidden)
}

/// A tree of sections counts where a page shows it. A theme may show any menu that has a name.
fn shown_menus(site: &Site) -> impl Iterator<Item = &Menu> {
    let structure = site.structure();
    let is_in_sidebar = move |id: MenuId| {
        let mut areas =
            structure.sidebars.iter().flat_map(|bar| [&bar.header, &bar.main, &bar.footer]);
        areas.any(|menus| menus.contains(&id))
    };
    let menus = structure.menus.iter().enumerate();
    let shown = menus
        .filter(move |(id, menu)| menu.kind != MenuKind::Sections || is_in_sidebar(MenuId(*id)));
    shown.map(|(_, menu)| menu)
}

/// Whether each page is linked from the text of another.
fn linked(graph: &Graph) -> Vec<bool> {
    let mut linked = vec![false; graph.site.pages().len()];
    for node in graph.nodes.iter().filter(|node| node.is_text()) {
        for page in node.targets.iter().filter_map(|target| target.page()) {
            if Some(page) != node.page {
                linked[page.0] = true;
            }
        }
    }
    linked
}

/// Whether each page is in the summary. The result is `None` without a summary.
fn in_summary(site: &Site) -> Option<Vec<bool>> {
    let summary = site.structure().menus.iter().find(|menu| menu.kind == MenuKind::Summary)?;
    let mut listed = vec![false; site.pages().len()];
    for page in summary.walk().filter_map(|(_, entry)| entry.page) {
        listed[page.0] = true;
    }
    Some(listed)
}
