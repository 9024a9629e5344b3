//! The navigation that follows the folders, where order is kept in the weights of pages.

use foldhash::HashMap;
use rayon::prelude::*;

use super::menus::join_menu;
use super::weights::{new_weights, weight_of};
use super::{Navigation, Order, link_in_value};
use crate::front_matter::{Node, Step, Value};
use crate::markdown::LinkForm;
use crate::model::{
    Edit, Gap, KeyEdit, Kind, Menu, MenuId, MenuKind, NavContext, NavEntry, NavFormat, NewEntry,
    Origin, PageId, Side, SortKey, Structure,
};
use crate::source::{Error, ErrorKind, Result};

pub struct Sections<'a> {
    navigation: &'a Navigation<'a>,
    /// Each page's children in the usual order, unpublished and hidden ones too.
    below: Vec<Vec<PageId>>,
    /// The menus built so far, by their top page and by whether they show a title.
    built: HashMap<(PageId, bool), MenuId>,
}

impl<'a> Sections<'a> {
    pub fn new(navigation: &'a Navigation<'a>, structure: &Structure) -> Self {
        let shown_under = structure.pages.iter().map(|page| {
            let is_shown = matches!(page.kind, Kind::Section | Kind::Page) && !page.is_not_found();
            if is_shown { page.parent } else { None }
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
        let title = if titled { structure[top].keys(files).text("menuTitle") } else { None };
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
            let mut link = link_in_value(&navigation.files.document(page.file?)?.file, node, form)?;
            link.from = Some(id);
            Some(link)
        };
        // Relearn leaves a page without a title out of its menu.
        let is_untitled =
            navigation.is_relearn && page.title.is_empty() && page.link_title.is_none();
        let origin = Origin { sort_key: among.sort_key(page), ..Origin::new(&SectionFormat, "") };
        let entry = NavEntry {
            link: crosslink("menuPageRef", LinkForm::Ref)
                .or_else(|| crosslink("menuUrl", LinkForm::Navigation)),
            page: Some(id),
            hidden: page.hidden || !page.listed || is_untitled,
            before: keys.text("menuPre").unwrap_or_default(),
            after: keys.text("menuPost").unwrap_or_default(),
            ..NavEntry::new(page.label(), origin)
        };
        if self.below[id.0].is_empty() {
            return entry;
        }
        let option = |key| navigation.option(page, key);
        let order = option("ordersectionsby").and_then(|name| Order::named(&name.text()?));
        let order = order.filter(|&order| order != Order::Default);
        let mut children = self.below[id.0].clone();
        if let Some(order) = order {
            navigation.sorter.sort(&mut children, structure, order);
        }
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

/// The entries are written nowhere, so each change is one to pages and their files.
#[derive(Debug)]
struct SectionFormat;

impl NavFormat for SectionFormat {
    fn move_entry(&self, site: NavContext, entry: &NavEntry, gap: &Gap) -> Result<Vec<Edit>> {
        let is_new_here = gap.old_index.is_none();
        let mut edits = Vec::new();
        if is_new_here {
            let parent = page_of(gap.parent.unwrap_or(gap.anchor))?;
            edits.push(Edit::MovePage { page: page_of(entry)?, parent });
        }
        // Weights are not forced on a section that lacks some, just to make a newcomer last.
        let needs_weights = !is_new_here
            || gap.side != Side::Into
            || gap.siblings.iter().all(|sibling| weight_of(sibling) != 0);
        match gap.siblings.first().map(|sibling| sibling.origin.sort_key) {
            Some(SortKey::Other(key)) if !is_new_here => return Err(not_by_hand(site, key)),
            Some(SortKey::Other(key)) if gap.side != Side::Into => {
                edits.push(Edit::Warning(format!("its place there follows from its {key}")));
            }
            Some(SortKey::Weight(_)) if needs_weights => {
                if gap.siblings.iter().all(|sibling| weight_of(sibling) == 0) {
                    let note = "these pages were ordered by date and title; weights now come first";
                    edits.push(Edit::Warning(note.to_owned()));
                }
                for (entry, weight) in new_weights(entry, gap) {
                    edits.push(set(page_of(entry)?, vec!["weight".into()], Value::Integer(weight)));
                }
            }
            _ => {}
        }
        Ok(edits)
    }

    fn add_entry(&self, _site: NavContext, new: &NewEntry, _gap: &Gap) -> Result<Vec<Edit>> {
        Err(Error::of(
            ErrorKind::Refused,
            format!("“{}” cannot be among the sections of this language", new.title),
        ))
    }

    fn rename(&self, site: NavContext, entry: &NavEntry, title: &str) -> Result<Vec<Edit>> {
        let key = if site.has_field("linkTitle") { "linkTitle" } else { "title" };
        Ok(vec![set(page_of(entry)?, vec![key.into()], title.into())])
    }

    /// Hides the pages.
    fn remove(&self, site: NavContext, entries: &[&NavEntry]) -> Result<Vec<Edit>> {
        let mut edits = Vec::new();
        for &entry in entries {
            let mut tops = site.structure.menus.iter().filter_map(|menu| menu.entries.first());
            if tops.any(|top| std::ptr::eq(top, entry)) || !site.has_field("hidden") {
                let error = Error::of(
                    ErrorKind::Refused,
                    format!("“{}” cannot be hidden in this site", entry.title),
                );
                return Err(error.with_help("the navigation follows the folders"));
            }
            let page = page_of(entry)?;
            edits.push(set(page, hidden_key(site, page), Value::Bool(true)));
        }
        Ok(edits)
    }

    /// A hidden page is shown again. Any other that is missing here joins the main menu.
    fn show_page(&self, site: NavContext, id: PageId) -> Result<Vec<Edit>> {
        let page = &site.structure[id];
        if !page.hidden {
            return join_menu(site, id, "main");
        }
        if page.file.is_none() {
            return Err(Error::of(
                ErrorKind::Refused,
                "the page is hidden by a `cascade` above it",
            ));
        }
        let hides =
            |keys: &Node| keys.flag_at("hidden").or(keys.flag_at("params.hidden")) == Some(true);
        let edit = if page.inherited.iter().any(|keys| hides(keys)) {
            KeyEdit::Set(hidden_key(site, id), Value::Bool(false))
        } else {
            KeyEdit::Unset(hidden_key(site, id))
        };
        Ok(vec![Edit::PageKeys { page: id, edits: vec![edit] }])
    }

    fn lists_extracted_pages(&self) -> bool {
        false
    }
}

fn page_of(entry: &NavEntry) -> Result<PageId> {
    entry
        .page
        .ok_or_else(|| Error::of(ErrorKind::Refused, format!("“{}” is not a page", entry.title)))
}

fn set(page: PageId, steps: Vec<Step>, value: Value) -> Edit {
    Edit::PageKeys { page, edits: vec![KeyEdit::Set(steps, value)] }
}

/// The key stays under `params` if it is there already.
fn hidden_key(site: NavContext, page: PageId) -> Vec<Step> {
    let nested = vec!["params".into(), "hidden".into()];
    let is_nested = site.front_matter(page).is_some_and(|root| root.follow(&nested).is_some());
    if is_nested { nested } else { vec!["hidden".into()] }
}

fn not_by_hand(site: NavContext, sort_key: &str) -> Error {
    let help = if site.has_field("ordersectionsby") {
        "change that, or set `ordersectionsby: weight` on their section"
    } else {
        "change that, or list them under `summary:` in the settings"
    };
    Error::of(ErrorKind::Refused, format!("these pages are ordered by {sort_key}, not by hand"))
        .with_help(help)
}
