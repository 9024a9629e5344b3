//! The navigation of a site without a summary: its sections, its named menus, and which of them
//! each page shows.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::{MenuSource, Order, Sorter, entry_link};
use crate::front_matter::Node;
use crate::markdown::LinkForm;
use crate::model::{
    Config, Files, Kind, Menu, MenuId, MenuKind, NavEntry, Page, PageId, Sidebar, Structure,
};

const SIDEBAR_KEYS: [&str; 3] = ["sidebarheadermenus", "sidebarmenus", "sidebarfootermenus"];

/// Builds the navigation of one language.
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
struct Made {
    /// Each page's children, unpublished and hidden ones too.
    below: Vec<Vec<PageId>>,
    named: Vec<MenuId>,
    /// By the page that it starts at, and whether it shows its title.
    sections: HashMap<(PageId, bool), MenuId>,
}

impl<'a> Navigation<'a> {
    pub fn add(&self, structure: &mut Structure, sources: Vec<MenuSource<'a>>) {
        let Some(home) = structure.lookup.get(self.language, "/") else { return };
        let mut made = Made {
            below: vec![Vec::new(); structure.pages.len()],
            named: Vec::new(),
            sections: HashMap::default(),
        };
        let pages: Vec<PageId> =
            structure.page_ids().filter(|&id| structure[id].language == self.language).collect();
        for &id in &pages {
            let page = &structure[id];
            let is_shown = matches!(page.kind, Kind::Section | Kind::Page) && !page.is_not_found();
            page.parent
                .filter(|_| is_shown)
                .into_iter()
                .for_each(|parent| made.below[parent.0].push(id));
        }
        for menu in self.named_menus(structure, sources) {
            made.named.push(structure.add_menu(self.titled(menu)));
        }
        made.named.sort_by_key(|id| structure.menus[id.0].name != "main");
        let sections = self.section_menu(structure, &mut made, home, false);
        let named = |name: &str| {
            made.named
                .iter()
                .copied()
                .filter(|id| structure.menus[id.0].name == name)
                .collect::<Vec<_>>()
        };
        let usual = Sidebar {
            header: if self.is_relearn {
                Vec::new()
            } else {
                made.named
                    .iter()
                    .copied()
                    .find(|id| !matches!(&*structure.menus[id.0].name, "footer" | "shortcuts"))
                    .into_iter()
                    .collect()
            },
            main: [vec![sections], named("shortcuts")].concat(),
            footer: named("footer"),
        };
        let mut tree = made.named.clone();
        tree.insert(if self.is_relearn { 0 } else { tree.len() }, sections);
        structure.trees.push(tree);
        self.assign_sidebars(structure, &mut made, &pages, &usual);
    }

    /// A key of the page, or else of the site.
    fn option<'p>(&'p self, page: &'p Page, key: &str) -> Option<&'p Node> {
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
        made: &mut Made,
        pages: &[PageId],
        usual: &Sidebar,
    ) {
        // Pages that inherit one setting share its node, and so its sidebar.
        let mut known: HashMap<[Option<*const Node>; 3], usize> = HashMap::default();
        for &id in pages {
            let settings = SIDEBAR_KEYS.map(|key| self.option(&structure[id], key));
            let key = settings.map(|node| node.map(std::ptr::from_ref));
            if let Entry::Vacant(vacant) = known.entry(key) {
                let [header, main, footer] = settings.map(|node| node.cloned());
                let mut area = |setting: Option<Node>, usual: &Vec<MenuId>| match setting {
                    Some(list) => list
                        .items()
                        .iter()
                        .filter_map(|item| self.chosen_menu(structure, made, id, item))
                        .collect(),
                    None => usual.clone(),
                };
                let sidebar = Sidebar {
                    header: area(header, &usual.header),
                    main: area(main, &usual.main),
                    footer: area(footer, &usual.footer),
                };
                let index = structure
                    .sidebars
                    .iter()
                    .position(|other| *other == sidebar)
                    .unwrap_or(structure.sidebars.len());
                structure.sidebars.extend((index == structure.sidebars.len()).then_some(sidebar));
                vacant.insert(index);
            }
            structure[id].sidebar = known[&key];
        }
    }

    fn chosen_menu(
        &self,
        structure: &mut Structure,
        made: &mut Made,
        page: PageId,
        item: &Node,
    ) -> Option<MenuId> {
        match item.text_at("type")?.as_str() {
            "page" => {
                let reference = item.text_at("pageRef").unwrap_or_else(|| "/".into());
                let top = structure.lookup.find(&structure[page], &reference)?;
                Some(self.section_menu(
                    structure,
                    made,
                    top,
                    item.flag_at("disableTitle") == Some(false),
                ))
            }
            "menu" => {
                let name = item.text_at("identifier")?.to_lowercase();
                let id =
                    made.named.iter().copied().find(|id| structure.menus[id.0].name == name)?;
                structure.menus[id.0].title.take_if(|_| item.flag_at("disableTitle") == Some(true));
                Some(id)
            }
            _ => None,
        }
    }

    /// The page `top`, then the tree below it.
    fn section_menu(
        &self,
        structure: &mut Structure,
        made: &mut Made,
        top: PageId,
        titled: bool,
    ) -> MenuId {
        if let Some(&id) = made.sections.get(&(top, titled)) {
            return id;
        }
        let mut first = self.page_entry(structure, &made.below, top, self.order);
        first.hidden = false;
        let below = std::mem::take(&mut first.children);
        let title = structure[top].keys(self.files).text("menuTitle").filter(|_| titled);
        let entries = std::iter::once(first).chain(below).collect();
        let id = structure.add_menu(Menu {
            name: "pages".into(),
            title,
            kind: MenuKind::Sections,
            language: self.language,
            entries,
        });
        made.sections.insert((top, titled), id);
        id
    }

    fn page_entry(
        &self,
        structure: &Structure,
        below: &[Vec<PageId>],
        id: PageId,
        among: Order,
    ) -> NavEntry {
        let page = &structure[id];
        let keys = page.keys(self.files);
        let mut children = below[id.0].clone();
        let order =
            self.option(page, "ordersectionsby").and_then(|name| Order::named(&name.text()?));
        let order = order.filter(|&order| order != Order::Default).unwrap_or(self.order);
        self.sorter.sort(&mut children, structure, order);
        let crosslink = |key, form| {
            let file = &self.files.document(page.file?)?.file;
            let own = crate::model::Keys { inherited: &[], ..keys };
            let mut link = entry_link(file, own.param(key)?, form)?;
            link.from = Some(id);
            Some(link)
        };
        NavEntry {
            link: crosslink("menuPageRef", LinkForm::Ref)
                .or_else(|| crosslink("menuUrl", LinkForm::Navigation)),
            page: Some(id),
            // Relearn leaves a page without a title out of its menu.
            hidden: page.hidden
                || !page.listed
                || (self.is_relearn && page.title.is_empty() && page.link_title.is_none()),
            before: keys.text("menuPre").unwrap_or_default(),
            after: keys.text("menuPost").unwrap_or_default(),
            always_open: self.option(page, "alwaysopen").and_then(Node::flag),
            collapsible: self.option(page, "collapsibleMenu").and_then(Node::flag),
            children: children
                .into_iter()
                .map(|child| self.page_entry(structure, below, child, order))
                .collect(),
            ..NavEntry::new(page.label(), among.origin())
        }
    }
}
