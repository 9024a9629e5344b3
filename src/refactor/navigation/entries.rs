//! Adding, renaming and removing the entries of the navigation.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::{MenuPath, Side, summary_place};
use crate::front_matter::{Editor, Node, Step, Value};
use crate::markdown::LinkForm;
use crate::model::{Kind, MenuId, MenuKind, NavEntry, Origin, PageId};
use crate::refactor::Plan;
use crate::refactor::builder::PlanBuilder;
use crate::site::{LinkStyle, Site, Target};
use crate::source::{Error, Result};

/// Whether readers find the page in a menu of the tree.
pub fn is_listed(site: &Site, page: PageId) -> bool {
    let mut entries = site.tree(site.page(page).language).flat_map(|menu| menu.walk());
    entries.any(|(_, entry)| entry.page == Some(page) && !entry.hidden)
}

/// Adds a page to the navigation: at the given place, or else beside its siblings.
pub fn add(site: &Site, page: PageId, beside: Option<(Side, &MenuPath)>) -> Result<Plan> {
    let mut builder =
        PlanBuilder::new(site, format!("Add “{}” to the navigation", site.page(page).label()));
    builder.add_page(site, page, beside)?;
    builder.finish()
}

/// Removes an entry or a header. Its children stay; in a tree of sections, the page is hidden.
pub fn take_out(site: &Site, menu_path: &MenuPath) -> Result<Plan> {
    let entry = menu_path.entry(site)?;
    let mut builder =
        PlanBuilder::new(site, format!("Take “{}” out of the navigation", entry.title));
    match entry.origin {
        Origin::Weight | Origin::Sorted(_) => {
            let has_key = site.config().fields.iter().any(|field| field.key == "hidden");
            if menu_path.is_top_page(site) || !has_key {
                let error = Error::new(format!("“{}” cannot be hidden in this site", entry.title));
                return Err(error.with_help("the navigation follows the folders"));
            }
            let path = builder.file_of(entry)?;
            builder.edit_keys(&path, |editor| {
                editor.set(&param(editor, "hidden"), &Value::Bool(true))
            })?;
        }
        _ => builder.remove_entries(&[entry])?,
    }
    builder.finish()
}

/// Puts a header, or the label of a group, before the entry at `spot`.
pub fn add_header(site: &Site, menu_path: &MenuPath, title: &str) -> Result<Plan> {
    let entry = menu_path.entry(site)?;
    let gap = menu_path.gap(site, Side::Before, None)?;
    let mut builder = PlanBuilder::new(site, format!("Add the header “{title}”"));
    match &entry.origin {
        Origin::Summary { path, .. } => builder.edit_keys(path, |editor| {
            let (list, index) = summary_place(&gap);
            editor.insert_item(&list, index, &Value::map([("header", title.into())]))
        })?,
        Origin::Text { .. } => builder.add_line(entry, &gap, title, None)?,
        _ => {
            let error = Error::new("only a navigation that is written as a summary has headers");
            return Err(error.with_help("group the pages under a section or a parent entry"));
        }
    }
    builder.finish()
}

/// Changes what an entry or a header is called in the navigation, and nowhere else.
pub fn rename(site: &Site, menu_path: &MenuPath, title: &str) -> Result<Plan> {
    let entry = menu_path.entry(site)?;
    if title.trim().is_empty() && !entry.is_header {
        return Err(Error::new("an entry needs a title"));
    }
    let mut builder = PlanBuilder::new(site, format!("Rename “{}” to “{title}”", entry.title));
    match &entry.origin {
        Origin::Summary { path, steps } => builder.edit_keys(path, |editor| {
            let key = if entry.is_header { "header" } else { "title" };
            editor.set(&[steps, &[key.into()][..]].concat(), &title.into())
        })?,
        Origin::Menu { identifier, .. } => {
            // Its children know it by its old name.
            let known = (!entry.children.is_empty())
                .then(|| ("identifier", Some(identifier.as_str().into())));
            let keys: Vec<_> = known.into_iter().chain([("name", Some(title.into()))]).collect();
            builder.set_menu_keys(entry, &keys)?;
        }
        Origin::Text { .. } => builder.relabel(entry, title)?,
        Origin::Weight | Origin::Sorted(_) => {
            let has_key = site.config().fields.iter().any(|field| field.key == "linkTitle");
            let path = builder.file_of(entry)?;
            let key = if has_key { "linkTitle" } else { "title" };
            builder.edit_keys(&path, |editor| editor.set(&[key.into()], &title.into()))?;
        }
    }
    builder.finish()
}

impl PlanBuilder<'_> {
    /// The page and the spot count in `view`, the site with the draft's texts so far.
    pub(in crate::refactor) fn add_page(
        &mut self,
        view: &Site,
        page: PageId,
        beside: Option<(Side, &MenuPath)>,
    ) -> Result<()> {
        let label = view.page(page).label();
        let tree = view.structure().trees.get(view.page(page).language);
        let mut menus = tree.into_iter().flatten().copied();
        let summary = menus.find(|&menu| view.menu(menu).kind == MenuKind::Summary);
        let usual = summary.and_then(|menu| default_position(view, menu, page));
        match beside.or(usual.as_ref().map(|(side, menu_path)| (*side, menu_path))) {
            None if summary.is_none() && view.page(page).hidden => self.unhide(view, page),
            _ if beside.is_none() && is_listed(view, page) => {
                Err(Error::new(format!("“{label}” is in the navigation already")))
            }
            Some((side, menu_path)) => self.add_beside(view, page, side, menu_path),
            None if summary.is_none() => self.join_menu(view, page, "main"),
            None => Err(Error::new("the site has no navigation to add to")
                .with_help("write its first entry by hand")),
        }
    }

    /// Gives a page that was split off from another a place under it, in a written navigation.
    pub(in crate::refactor) fn list_below(
        &mut self,
        view: &Site,
        origin: &str,
        path: &str,
    ) -> Result<()> {
        let Some((origin, page)) = view.page_at(origin).zip(view.page_at(path)) else {
            return Ok(());
        };
        let view = &self.preview();
        let menus = (0..view.structure().menus.len()).map(MenuId);
        let mut paths = menus.filter_map(|menu| MenuPath::of_page(view, menu, origin));
        let is_in_summary = |menu_path: &MenuPath| {
            menu_path.entry(view).is_ok_and(|it| matches!(it.origin, Origin::Summary { .. }))
        };
        paths
            .find(is_in_summary)
            .map_or(Ok(()), |menu_path| self.add_beside(view, page, Side::After, &menu_path))
    }

    fn add_beside(
        &mut self,
        view: &Site,
        page: PageId,
        side: Side,
        menu_path: &MenuPath,
    ) -> Result<()> {
        let other = menu_path.entry(view)?;
        let gap = menu_path.gap(view, side, None)?;
        let label = view.page(page).label();
        let url = url_for(view, menu_path.menu, page)?;
        match &other.origin {
            Origin::Summary { path, .. } => self.edit_keys(path, |editor| {
                let (list, index) = summary_place(&gap);
                let entry = Value::map([("title", label.into()), ("url", url.as_str().into())]);
                editor.insert_item(&list, index, &entry)
            }),
            Origin::Text { .. } => self.add_line(other, &gap, label, Some(&url)),
            Origin::Menu { path, steps, identifier, .. } => {
                match steps.split_last().filter(|_| view.page_at(path).is_none()) {
                    Some((Step::Index(_), list)) => self.edit_keys(path, |editor| {
                        let target = view.page(page).logical_path.as_str();
                        let entry =
                            Value::map([("name", label.into()), ("pageRef", target.into())]);
                        editor.insert_item(list, usize::MAX, &entry)
                    })?,
                    _ => self.join_menu(view, page, &view.menu(menu_path.menu).name)?,
                }
                let view = &self.preview();
                let is_other = |it: &NavEntry| matches!(&it.origin, Origin::Menu { identifier: id, .. } if id == identifier);
                let paths = MenuPath::of_page(view, menu_path.menu, page).zip(MenuPath::find(
                    view,
                    menu_path.menu,
                    is_other,
                ));
                paths.map_or(Ok(()), |(moved, other)| self.reorder(view, &moved, side, &other))
            }
            Origin::Weight | Origin::Sorted(_) => {
                Err(Error::new(format!("“{label}” cannot be among the sections of this language")))
            }
        }
    }

    fn join_menu(&mut self, view: &Site, page: PageId, menu: &str) -> Result<()> {
        let no_file =
            || Error::new(format!("“{}” has no file to name a menu in", view.page(page).label()));
        self.edit_keys(view.path(page).ok_or_else(no_file)?, |editor| {
            let key = if editor.root().get("menu").is_some() { "menu" } else { "menus" };
            match editor.root().get(key).map(Node::is_map) {
                Some(true) => {
                    editor.set(&[key.into(), menu.into(), "weight".into()], &Value::Integer(0))
                }
                Some(false) => editor.insert_item(&[key.into()], usize::MAX, &menu.into()),
                None => editor.set(&[key.into()], &menu.into()),
            }
        })
    }

    fn unhide(&mut self, view: &Site, page: PageId) -> Result<()> {
        let inherits = view
            .page(page)
            .inherited
            .iter()
            .any(|keys| keys.flag_at("hidden").or(keys.flag_at("params.hidden")) == Some(true));
        let no_file = || Error::new("the page is hidden by a `cascade` above it");
        self.edit_keys(view.path(page).ok_or_else(no_file)?, |editor| match inherits {
            true => editor.set(&param(editor, "hidden"), &Value::Bool(false)),
            false => editor.unset(&param(editor, "hidden")),
        })
    }

    /// Removes the written entries of pages that are deleted. `pages` are in order.
    pub(in crate::refactor) fn drop_entries_of(&mut self, pages: &[PageId]) -> Result<()> {
        let all = self.site.structure().menus.iter().flat_map(|menu| menu.walk());
        let is_gone =
            |entry: &&NavEntry| entry.page.is_some_and(|it| pages.binary_search(&it).is_ok());
        let entries: Vec<&NavEntry> = all.map(|(_, entry)| entry).filter(is_gone).collect();
        self.remove_entries(&entries)
    }

    fn remove_entries(&mut self, entries: &[&NavEntry]) -> Result<()> {
        let going: HashSet<*const NavEntry> =
            entries.iter().map(|&it| std::ptr::from_ref(it)).collect();
        let mut by_file: BTreeMap<&str, BTreeMap<&[Step], bool>> = BTreeMap::new();
        for entry in entries {
            let (Origin::Summary { path, steps } | Origin::Menu { path, steps, .. }) =
                &entry.origin
            else {
                continue;
            };
            if let Origin::Menu { .. } = entry.origin {
                for child in
                    entry.children.iter().filter(|&it| !going.contains(&std::ptr::from_ref(it)))
                {
                    self.set_menu_keys(child, &[("parent", None)])?;
                }
            }
            let items = by_file.entry(path).or_default();
            // An entry that goes with all that it holds is one edit, not one for each.
            if !(1..steps.len()).any(|length| items.get(&steps[..length]) == Some(&true)) {
                items.insert(steps, goes_whole(entry, &going));
            }
        }
        by_file.retain(|path, _| self.path_after(path).is_some());
        for (path, items) in by_file {
            // From the end, so that the steps to the others stay true.
            let mut items = items.into_iter().rev();
            self.edit_keys(path, |editor| {
                items.try_for_each(|(steps, whole)| remove_item(editor, steps, whole))
            })?;
        }
        let is_text = |entry: &&NavEntry| matches!(entry.origin, Origin::Text { .. });
        self.remove_text(&entries.iter().copied().filter(is_text).collect::<Vec<_>>())
    }
}

fn goes_whole(entry: &NavEntry, going: &HashSet<*const NavEntry>) -> bool {
    going.contains(&std::ptr::from_ref(entry))
        && entry.children.iter().all(|it| goes_whole(it, going))
}

/// Lifts the item's children to its place unless it goes `whole`, and takes away what it leaves
/// empty.
fn remove_item(editor: &mut Editor<'_>, steps: &[Step], whole: bool) -> Result<()> {
    if let Some((Step::Index(index), list)) = steps.split_last().filter(|_| !whole) {
        let children = [steps, &["children".into()]].concat();
        for child in (0..editor.root().follow(&children).map_or(0, |it| it.items().len())).rev() {
            editor.move_item(&[&children[..], &[Step::Index(child)]].concat(), list, index + 1)?;
        }
    }
    editor.unset(steps)?;
    let is_empty =
        |node: &Node| node.entries().is_empty() && (node.is_map() || node.items().is_empty());
    for above in (1..steps.len()).rev().map(|length| &steps[..length]) {
        if editor.root().follow(above).is_some_and(is_empty) {
            editor.unset(above)?;
        }
    }
    Ok(())
}

/// Where a theme's key stands: under `params` if it is there already.
fn param(editor: &Editor<'_>, key: &str) -> Vec<Step> {
    let nested = vec!["params".into(), key.into()];
    if editor.root().follow(&nested).is_some() { nested } else { vec![key.into()] }
}

/// After the last page of its folder, else under its section, else last.
fn default_position(site: &Site, menu: MenuId, page: PageId) -> Option<(Side, MenuPath)> {
    let parent = site.page(page).parent.filter(|&parent| site.page(parent).kind != Kind::Home);
    let pages = site.menu(menu).walk().filter_map(|(_, entry)| entry.page);
    let sibling =
        pages.filter(|&other| parent.is_some() && site.page(other).parent == parent).last();
    let beside = |side, page: Option<PageId>| Some((side, MenuPath::of_page(site, menu, page?)?));
    let last = || {
        Some((
            Side::After,
            MenuPath { menu, indices: vec![site.menu(menu).entries.len().checked_sub(1)?] },
        ))
    };
    beside(Side::After, sibling).or_else(|| beside(Side::Into, parent)).or_else(last)
}

/// In the manner of the menu's other links.
fn url_for(site: &Site, menu: MenuId, page: PageId) -> Result<String> {
    let link_base = site.link_base(site.home(site.page(page).language));
    let model = site.menu(menu).walk().find_map(|(_, entry)| {
        let written = entry.link.as_ref().filter(|it| it.link.form == LinkForm::Navigation)?;
        entry.page.filter(|&page| site.page(page).kind != Kind::Home)?;
        Some(site.link_style_of(link_base, &written.link, &site.text(&written.path)?.text))
    });
    let style = model.unwrap_or_else(|| LinkStyle::rooted_url(LinkForm::Navigation));
    let url = site.format_link(link_base, Target::Page(page), &style);
    url.ok_or_else(|| Error::new(format!("“{}” has no URL of its own", site.page(page).label())))
}
