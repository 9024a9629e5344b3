//! Menus that follow the folders.

use foldhash::HashMap;
use rayon::prelude::*;

use super::{Navigation, Order, entry_link};
use crate::front_matter::Node;
use crate::markdown::LinkForm;
use crate::model::{Kind, Menu, MenuId, MenuKind, NavEntry, PageId, Structure};

pub struct Sections<'a> {
    navigation: &'a Navigation<'a>,
    /// Each page's children in the usual order, unpublished and hidden ones too.
    below: Vec<Vec<PageId>>,
    /// By the page that it starts at, and whether it shows its title.
    built: HashMap<(PageId, bool), MenuId>,
}

impl<'a> Sections<'a> {
    pub fn new(navigation: &'a Navigation<'a>, structure: &Structure) -> Self {
        let shown_under = structure.pages.iter().map(|page| {
            page.parent
                .filter(|_| matches!(page.kind, Kind::Section | Kind::Page) && !page.is_not_found())
        });
        let shown_under: Vec<_> = shown_under.collect();
        let mut below = vec![Vec::new(); structure.pages.len()];
        for &id in &structure.ranked[navigation.language] {
            if let Some(parent) = shown_under[id.0] {
                below[parent.0].push(id);
            }
        }
        Self { navigation, below, built: HashMap::default() }
    }

    /// The page `top`, then the tree below it.
    pub fn menu(&mut self, structure: &mut Structure, top: PageId, titled: bool) -> MenuId {
        if let Some(&id) = self.built.get(&(top, titled)) {
            return id;
        }
        let Navigation { files, language, order, .. } = *self.navigation;
        let mut first = NavEntry { hidden: false, ..self.entry(structure, top, order) };
        let below = std::mem::take(&mut first.children);
        let title = structure[top].keys(files).text("menuTitle").filter(|_| titled);
        let entries = std::iter::once(first).chain(below).collect();
        let id = structure.add_menu(Menu {
            name: "pages".into(),
            title,
            kind: MenuKind::Sections,
            language,
            entries,
        });
        self.built.insert((top, titled), id);
        id
    }

    fn entry(&self, structure: &Structure, id: PageId, among: Order) -> NavEntry {
        let navigation = self.navigation;
        let page = &structure[id];
        let keys = page.keys(navigation.files);
        let crosslink = |key, form| {
            let node = keys.without_inherited().param(key)?;
            let mut link = entry_link(&navigation.files.document(page.file?)?.file, node, form)?;
            link.from = Some(id);
            Some(link)
        };
        // Relearn leaves a page without a title out of its menu.
        let is_untitled =
            navigation.is_relearn && page.title.is_empty() && page.link_title.is_none();
        let entry = NavEntry {
            link: crosslink("menuPageRef", LinkForm::Ref)
                .or_else(|| crosslink("menuUrl", LinkForm::Navigation)),
            page: Some(id),
            hidden: page.hidden || !page.listed || is_untitled,
            before: keys.text("menuPre").unwrap_or_default(),
            after: keys.text("menuPost").unwrap_or_default(),
            ..NavEntry::new(page.label(), among.origin())
        };
        if self.below[id.0].is_empty() {
            return entry;
        }
        let option = |key| navigation.option(page, key);
        let order = option("ordersectionsby").and_then(|name| Order::named(&name.text()?));
        let order = order.filter(|&order| order != Order::Default);
        let mut children = self.below[id.0].clone();
        order.into_iter().for_each(|order| navigation.sorter.sort(&mut children, structure, order));
        let order = order.unwrap_or(navigation.order);
        NavEntry {
            always_open: option("alwaysopen").and_then(Node::flag),
            collapsible: option("collapsibleMenu").and_then(Node::flag),
            children: children
                .into_par_iter()
                .with_min_len(32)
                .map(|child| self.entry(structure, child, order))
                .collect(),
            ..entry
        }
    }
}
