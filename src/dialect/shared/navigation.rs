//! The menus of a site, and which of them each page shows.

use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use super::sections::Sections;
use super::{MenuSource, Order, Sorter};
use crate::front_matter::Node;
use crate::model::{
    Config, Files, Menu, MenuId, MenuKind, NavEntry, Page, PageId, Sidebar, Structure,
};

const SIDEBAR_KEYS: [&str; 3] = ["sidebarheadermenus", "sidebarmenus", "sidebarfootermenus"];

/// Makes `entries` the whole navigation of a site in one language.
pub fn add_summary(structure: &mut Structure, name: &str, entries: Vec<NavEntry>) {
    let menu = structure.add_menu(Menu {
        name: name.into(),
        title: None,
        kind: MenuKind::Summary,
        language: 0,
        entries,
    });
    structure.sidebars.push(Sidebar { main: vec![menu], ..Sidebar::default() });
    structure.trees.push(vec![menu]);
}

/// Builds the navigation from the folders and the named menus. It serves one language,
/// whose pages must be ranked.
pub struct Navigation<'a> {
    pub config: &'a Config,
    pub files: &'a Files,
    pub language: usize,
    pub order: Order,
    pub sorter: &'a Sorter,
    /// Named menus are shortcuts below the sections. Otherwise they lead.
    pub is_relearn: bool,
}

/// The menus made so far.
struct BuiltMenus<'a> {
    named: Vec<MenuId>,
    sections: Sections<'a>,
}

impl<'a> Navigation<'a> {
    pub fn add(&self, structure: &mut Structure, sources: Vec<MenuSource<'a>>) {
        let Some(home) = structure.lookup.get(self.language, "/") else { return };
        let mut sections = Sections::new(self, structure);
        let mut named = Vec::new();
        for menu in self.named_menus(structure, sources) {
            named.push(structure.add_menu(self.titled(menu)));
        }
        named.sort_by_key(|id| structure.menus[id.0].name != "main");
        let pages = sections.menu(structure, home, false);
        let first = |is_it: &dyn Fn(&str) -> bool| {
            Vec::from_iter(named.iter().copied().find(|id| is_it(&structure.menus[id.0].name)))
        };
        let default = Sidebar {
            header: first(&|name| !self.is_relearn && !matches!(name, "footer" | "shortcuts")),
            main: [vec![pages], first(&|name| name == "shortcuts")].concat(),
            footer: first(&|name| name == "footer"),
        };
        let mut tree = named.clone();
        tree.insert(if self.is_relearn { 0 } else { tree.len() }, pages);
        structure.trees.push(tree);
        self.assign_sidebars(structure, &mut BuiltMenus { named, sections }, &default);
    }

    /// A key of the page, or else of the site.
    pub(super) fn option<'p>(&'p self, page: &'p Page, key: &str) -> Option<&'p Node> {
        let of_site = || {
            self.config.languages[self.language]
                .params
                .get(key)
                .filter(|node| node.text().is_none_or(|text| !text.is_empty()))
        };
        page.keys(self.files).param(key).or_else(of_site)
    }

    /// A menu whose only top entry leads nowhere takes that entry for its title.
    fn titled(&self, mut menu: Menu) -> Menu {
        let params = &self.config.languages[self.language].params;
        if menu.name == "shortcuts" && params.flag_at("disableShortcutsTitle") != Some(true) {
            menu.title = Some("More".into());
        }
        if let [only] = &mut menu.entries[..]
            && only.link.is_none()
            && only.page.is_none()
            && !only.children.is_empty()
            && self.is_relearn
        {
            menu.title = Some(only.title.clone());
            menu.entries = std::mem::take(&mut only.children);
        }
        menu
    }

    fn assign_sidebars(
        &self,
        structure: &mut Structure,
        built: &mut BuiltMenus<'_>,
        default: &Sidebar,
    ) {
        // Pages that inherit one setting share its node, and so its sidebar.
        let identity = |page: &Arc<Page>| {
            SIDEBAR_KEYS
                .map(|key| page.keys(self.files).param(key).map(|it| std::ptr::from_ref(it).addr()))
        };
        let identities: Vec<_> = structure.pages.par_iter().map(identity).collect();
        let mut known = HashMap::default();
        for id in structure.ranked[self.language].clone() {
            structure.relations[id.0].sidebar =
                known.get(&identities[id.0]).copied().unwrap_or_else(|| {
                    let settings =
                        SIDEBAR_KEYS.map(|key| self.option(&structure[id], key).cloned());
                    let mut items = settings.iter().flatten().flat_map(Node::items);
                    let is_relative = items
                        .any(|item| item.text_at("pageRef").is_some_and(|it| !it.starts_with('/')));
                    let index = self.sidebar(structure, built, id, settings, default);
                    if !is_relative {
                        known.insert(identities[id.0], index);
                    }
                    index
                });
        }
    }

    /// The index among the structure's sidebars of the one that a page's settings describe.
    fn sidebar(
        &self,
        structure: &mut Structure,
        built: &mut BuiltMenus<'_>,
        page: PageId,
        [header, main, footer]: [Option<Node>; 3],
        default: &Sidebar,
    ) -> usize {
        let mut area = |setting: Option<Node>, default: &Vec<MenuId>| match setting {
            Some(list) => list
                .items()
                .iter()
                .filter_map(|item| self.chosen_menu(structure, built, page, item))
                .collect(),
            None => default.clone(),
        };
        let sidebar = Sidebar {
            header: area(header, &default.header),
            main: area(main, &default.main),
            footer: area(footer, &default.footer),
        };
        let sidebars = &mut structure.sidebars;
        sidebars.iter().position(|other| *other == sidebar).unwrap_or_else(|| {
            sidebars.push(sidebar);
            sidebars.len() - 1
        })
    }

    fn chosen_menu(
        &self,
        structure: &mut Structure,
        built: &mut BuiltMenus<'_>,
        page: PageId,
        item: &Node,
    ) -> Option<MenuId> {
        match item.text_at("type")?.as_str() {
            "page" => {
                let reference = item.text_at("pageRef").unwrap_or_else(|| "/".into());
                let top = structure.lookup.find(&structure[page], &reference)?;
                Some(built.sections.menu(
                    structure,
                    top,
                    item.flag_at("disableTitle") == Some(false),
                ))
            }
            "menu" => {
                let name = item.text_at("identifier")?.to_lowercase();
                let id =
                    built.named.iter().copied().find(|id| structure.menus[id.0].name == name)?;
                if item.flag_at("disableTitle") == Some(true) {
                    structure.menus[id.0].title = None;
                }
                Some(id)
            }
            _ => None,
        }
    }
}
