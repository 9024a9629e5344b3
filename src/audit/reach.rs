//! Which pages a reader can get to: `orphan`, `unlisted` and `no-backlinks`.

use super::graph::{Graph, Node};
use crate::model::{Kind, Menu, MenuId, MenuKind, NavEntry, PageId, TemplateLanguage};
use crate::site::{Place, Site, SourceKind, Target};
use crate::source::{Finding, Rule};

pub fn findings(graph: &Graph) -> Vec<Finding> {
    let (site, settings) = (&graph.site, &graph.context.settings);
    let (reached, linked, listed) = (Reader::roam(graph), linked(graph), in_summary(site));
    let mut findings = Vec::new();
    for (id, page) in site.pages() {
        let is_judged = page.published && matches!(page.kind, Kind::Page | Kind::Section);
        let Some(path) = site.path(id).filter(|_| is_judged && !page.is_not_found()) else {
            continue;
        };
        if settings.is_standalone(site, id) {
            continue;
        }
        let mut report = |rule, fault: &str| {
            let message = || [&page.url, fault].concat();
            findings
                .extend(settings.is_on(rule).then(|| Finding::about_file(rule, path, message())));
        };
        if !reached[id.0] {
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

/// Someone who starts at the home page and follows everything.
struct Reader<'a> {
    site: &'a Site,
    /// The links of each file's text.
    texts: Vec<Option<&'a Node>>,
    reached: Vec<bool>,
    ahead: Vec<Target>,
}

impl<'a> Reader<'a> {
    fn roam(graph: &'a Graph) -> Vec<bool> {
        let site = &graph.site;
        let (texts, reached) =
            (vec![None; site.files().paths.len()], vec![false; site.pages().len()]);
        let mut reader = Self { site, texts, reached, ahead: Vec::new() };
        for node in &graph.nodes {
            match (node.kind, node.file) {
                (SourceKind::Template, _) => reader.ahead.extend(&node.targets),
                (SourceKind::Page | SourceKind::Partial, Some(file)) => {
                    reader.texts[file.0] = Some(node)
                }
                _ => {}
            }
        }
        let homes = (0..site.config().languages.len()).map(|language| site.home(language));
        reader.ahead.extend(homes.map(Target::Page));
        shown_menus(site).for_each(|menu| reader.see_entries(&menu.entries));
        let mut parts = vec![Vec::new(); site.pages().len()];
        for &(file, owner) in &site.structure().partials {
            parts[owner.0].push(Target::File(file));
        }
        while let Some(target) = reader.ahead.pop() {
            if let Target::File(file) = target {
                let text = reader.texts[file.0].take();
                reader.ahead.extend(text.into_iter().flat_map(|node| &node.targets));
            } else if let Some(page) = target.page().filter(|&page| reader.enter(page)) {
                reader.see_page(page, graph.context.templates.show_terms);
                reader.ahead.append(&mut parts[page.0]);
            }
        }
        reader.reached
    }

    fn enter(&mut self, page: PageId) -> bool {
        self.reached.get(page.0) == Some(&false) && super::links::is_served(self.site, page) && {
            self.reached[page.0] = true;
            true
        }
    }

    fn see_entries(&mut self, entries: &[NavEntry]) {
        for entry in entries.iter().filter(|entry| self.site.is_entry_shown(entry)) {
            let crosslink = entry.link.as_ref().filter(|_| entry.is_crosslink());
            self.ahead.extend(crosslink.map(|written| {
                let place = Place { path: &written.path, page: written.from };
                self.site.resolve(place, &written.link).target
            }));
            // A page whose entry leads elsewhere is there to hold that entry, and is no orphan.
            self.ahead.extend(entry.page.map(Target::Page));
            self.see_entries(&entry.children);
        }
    }

    fn see_page(&mut self, id: PageId, shows_terms: bool) {
        let (site, page) = (self.site, self.site.page(id));
        let terms = site.terms(id).iter().filter(|_| shows_terms);
        let pages = listed_on(site, id).chain(terms.chain(site.translations(id)).copied());
        self.ahead.extend(pages.map(Target::Page).chain(page.file.map(Target::File)));
    }
}

/// The pages in the list that a page shows.
fn listed_on(site: &Site, id: PageId) -> impl Iterator<Item = PageId> {
    let page = site.page(id);
    let document = site.document(id).filter(|_| !page.children.is_empty());
    let calls =
        || document.into_iter().flat_map(|it| it.body.calls.iter().map(move |call| (it, call)));
    let shows_hidden = page.kind == Kind::Term
        || calls().any(|(document, call)| {
            let tag = document.file.text.get(call.range.clone()).unwrap_or_default();
            let tag = tag.to_lowercase().replace(['"', '\'', '`'], "");
            tag.contains("showhidden=true")
        });
    // Under Template Toolkit, a page has children only if it asks for a list of them.
    let has_list = page.kind != Kind::Home
        || site.config().conventions.template_language == TemplateLanguage::TemplateToolkit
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

/// For each page, whether another page's text links to it.
fn linked(graph: &Graph) -> Vec<bool> {
    let mut linked = vec![false; graph.site.pages().len()];
    for node in graph.nodes.iter().filter(|node| node.is_text()) {
        let pages = node.targets.iter().filter_map(|target| target.page());
        pages.filter(|&page| Some(page) != node.page).for_each(|page| linked[page.0] = true);
    }
    linked
}

/// For each page, whether the summary has it; `None` without a summary.
fn in_summary(site: &Site) -> Option<Vec<bool>> {
    let summary = site.structure().menus.iter().find(|menu| menu.kind == MenuKind::Summary)?;
    let mut listed = vec![false; site.pages().len()];
    summary.walk().filter_map(|(_, entry)| entry.page).for_each(|page| listed[page.0] = true);
    Some(listed)
}
