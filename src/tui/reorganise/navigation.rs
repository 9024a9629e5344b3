//! Changing the navigation from the tree.

use std::sync::Arc;

use super::plans::{apply, apply_or_propose, unsaved_in};
use super::preview::{Offer, propose};
use crate::model::{MenuId, NavEntry, PageId};
use crate::refactor::Plan;
use crate::refactor::navigation::{self, Direction, MenuPath, Side};
use crate::site::Site;
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::dialogs::Prompt;

/// An entry or a page that waits to be pasted, by what it keeps from one snapshot to the next.
#[derive(Clone)]
pub struct Cut {
    title: String,
    /// Its language and logical path.
    page: Option<(usize, String)>,
    menu_path: Option<MenuPath>,
}

/// The selected row.
struct Row {
    site: Arc<Site>,
    page: Option<PageId>,
    /// `None` outside the navigation.
    menu_path: Option<MenuPath>,
}

impl Row {
    fn selected(app: &mut App) -> Result<Self> {
        let site = app.current_site()?;
        let selected = app.tree.selected().filter(|it| it.page.is_some() || it.entry.is_some());
        let selected = selected.ok_or_else(|| Error::new("no page or entry is selected"))?;
        let mut menus = selected.site.structure().menus.iter();
        let menu = selected
            .entry
            .and(selected.menu)
            .and_then(|own| menus.position(|it| std::ptr::eq(it, own)));
        let menu_path = menu.map(|menu| MenuPath { menu: MenuId(menu), indices: selected.trail });
        Ok(Self { site, page: selected.page, menu_path })
    }

    fn listed(app: &mut App) -> Result<(Arc<Site>, MenuPath)> {
        let Self { site, menu_path, .. } = Self::selected(app)?;
        let help = format!("add it with {}", app.key_for("navigation.toggle"));
        Ok((
            site,
            menu_path
                .ok_or_else(|| Error::new("this page is not in the navigation").with_help(help))?,
        ))
    }
}

pub fn is_selected(app: &App) -> bool {
    app.tree.selected().is_some_and(|selected| selected.entry.is_some())
}

pub fn step(app: &mut App, direction: Direction) -> Result<()> {
    let (site, moved) = Row::listed(app)?;
    let (side, other) = moved.step(&site, direction)?;
    reorder(app, site, moved, side, other)
}

/// Only a change that moves files or saves unsaved text needs a look first.
fn reorder(
    app: &mut App,
    site: Arc<Site>,
    moved: MenuPath,
    side: Side,
    other: MenuPath,
) -> Result<()> {
    let offer = Offer::new(app, move |redirect| {
        navigation::reorder(&site, &moved, side, &other, redirect)
    })?;
    if offer.plan().renames.is_empty() && unsaved_in(app, offer.plan()).is_empty() {
        return apply(app, offer.plan()).map(drop);
    }
    offer.show(app);
    Ok(())
}

pub fn cut(app: &mut App) -> Result<()> {
    let Row { site, page, menu_path } = Row::selected(app)?;
    let page = page.map(|page| site.page(page));
    let entry = menu_path.as_ref().map(|menu_path| menu_path.entry(&site)).transpose()?;
    let title =
        entry.map(|entry| &*entry.title).or(page.map(|page| page.label())).unwrap_or_default();
    let [after, under] = ["tree.paste", "tree.paste-into"].map(|name| app.key_for(name));
    app.say(format!(
        "Picked up “{title}”. {after} puts it after the selected entry, {under} under it"
    ));
    let page = page.map(|page| (page.language, page.logical_path.clone()));
    app.reorganise.cut = Some(Cut { title: title.to_owned(), page, menu_path });
    Ok(())
}

pub fn paste(app: &mut App, side: Side) -> Result<()> {
    let help = format!("pick an entry up with {}", app.key_for("tree.cut"));
    let cut = app.reorganise.cut.clone();
    let cut = cut.ok_or_else(|| Error::new("there is nothing to paste").with_help(help))?;
    let (site, other) = Row::listed(app)?;
    let page = cut.page.and_then(|(language, path)| site.structure().lookup.get(language, &path));
    let is_it = |entry: &NavEntry| entry.page == page && entry.title == cut.title;
    let unmoved =
        cut.menu_path.filter(|it| it.menu == other.menu && it.entry(&site).is_ok_and(is_it));
    let moved = unmoved.or_else(|| MenuPath::find(&site, other.menu, is_it));
    let path = page.and_then(|page| site.path(page)).map(str::to_owned);
    match (moved.or_else(|| MenuPath::of_page(&site, other.menu, page?)), page) {
        (Some(moved), _) => reorder(app, site, moved, side, other)?,
        (None, Some(page)) => propose(app, navigation::add(&site, page, Some((side, &other)))?)?,
        (None, None) => return Err(Error::new(format!("“{}” is not in this menu", cut.title))),
    }
    path.iter().try_for_each(|path| app.open(path))?;
    app.reorganise.cut = None;
    Ok(())
}

pub fn toggle(app: &mut App) -> Result<()> {
    let Row { site, page, menu_path } = Row::selected(app)?;
    let shown =
        menu_path.filter(|menu_path| menu_path.entry(&site).is_ok_and(|entry| !entry.hidden));
    let plan = match (shown, page) {
        (Some(menu_path), _) => navigation::take_out(&site, &menu_path)?,
        (None, Some(page)) => navigation::add(&site, page, None)?,
        (None, None) => return Ok(()),
    };
    propose(app, plan)
}

pub fn add_header(app: &mut App) -> Result<()> {
    let (site, menu_path) = Row::listed(app)?;
    // So that nobody types a title only to hear that this navigation has no headers.
    navigation::add_header(&site, &menu_path, "?")?;
    ask(app, "New header", "", navigation::add_header);
    Ok(())
}

pub fn rename(app: &mut App) -> Result<()> {
    let (site, menu_path) = Row::listed(app)?;
    ask(app, "Its name in the navigation", &menu_path.entry(&site)?.title, navigation::rename);
    Ok(())
}

fn ask(app: &mut App, title: &str, text: &str, plan: fn(&Site, &MenuPath, &str) -> Result<Plan>) {
    app.show(Prompt::new(title, text, move |app, answer| {
        let (site, menu_path) = Row::listed(app)?;
        apply_or_propose(app, plan(&site, &menu_path, answer)?)
    }));
}
