//! Changing the navigation from the tree.

use std::sync::Arc;

use crate::model::{MenuId, NavEntry, PageId};
use crate::refactor::Plan;
use crate::refactor::navigation::{self, Direction, MenuPath, Side};
use crate::site::Site;
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::dialogs::Prompt;
use crate::tui::plans::{self, Proposal};

/// An entry or a page that waits to be pasted, by what it keeps from one snapshot to the next.
#[derive(Clone)]
pub struct Cut {
    title: String,
    /// Its language and logical path.
    page: Option<(usize, String)>,
    menu_path: Option<MenuPath>,
}

/// The selected row.
struct SelectedRow {
    site: Arc<Site>,
    page: Option<PageId>,
    /// This is `None` outside the navigation.
    menu_path: Option<MenuPath>,
}

impl SelectedRow {
    fn selected(app: &mut App) -> Result<Self> {
        let site = app.current_site()?;
        let selected =
            app.panes.selected_page().filter(|it| it.page.is_some() || it.entry.is_some());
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
    app.panes.selected_page().is_some_and(|selected| selected.entry.is_some())
}

pub fn step(app: &mut App, direction: Direction) -> Result<()> {
    let (site, moved) = SelectedRow::listed(app)?;
    let (side, other) = moved.step(&site, direction)?;
    reorder(site, moved, side, other).start(app);
    Ok(())
}

/// A change that moves files is shown first.
fn reorder(site: Arc<Site>, moved: MenuPath, side: Side, other: MenuPath) -> Proposal {
    Proposal::new(move |redirect| navigation::reorder(&site, &moved, side, &other, redirect))
        .ask_if(|plan| !plan.renames.is_empty())
}

pub fn cut(app: &mut App) -> Result<()> {
    let SelectedRow { site, page, menu_path } = SelectedRow::selected(app)?;
    let page = page.map(|page| site.page(page));
    let entry = menu_path.as_ref().map(|menu_path| menu_path.entry(&site)).transpose()?;
    let title =
        entry.map(|entry| &*entry.title).or(page.map(|page| page.label())).unwrap_or_default();
    let [after, under] = ["tree.paste", "tree.paste-into"].map(|name| app.key_for(name));
    app.say(format!(
        "Picked up “{title}”. {after} puts it after the selected entry, {under} under it"
    ));
    let page = page.map(|page| (page.language, page.logical_path.clone()));
    app.memory.reorganise.cut = Some(Cut { title: title.to_owned(), page, menu_path });
    Ok(())
}

pub fn paste(app: &mut App, side: Side) -> Result<()> {
    let help = format!("pick an entry up with {}", app.key_for("tree.cut"));
    let cut = app.memory.reorganise.cut.clone();
    let cut = cut.ok_or_else(|| Error::new("there is nothing to paste").with_help(help))?;
    let (site, other) = SelectedRow::listed(app)?;
    let page = cut.page.and_then(|(language, path)| site.structure().lookup.get(language, &path));
    let is_it = |entry: &NavEntry| entry.page == page && entry.title == cut.title;
    let unmoved =
        cut.menu_path.filter(|it| it.menu == other.menu && it.entry(&site).is_ok_and(is_it));
    let moved = unmoved.or_else(|| MenuPath::find(&site, other.menu, is_it));
    let path = page.and_then(|page| site.path(page)).map(str::to_owned);
    let proposal = match (moved.or_else(|| MenuPath::of_page(&site, other.menu, page?)), page) {
        (Some(moved), _) => reorder(site, moved, side, other),
        (None, Some(page)) => {
            Proposal::new(move |_| navigation::add(&site, page, Some((side, &other))))
        }
        (None, None) => return Err(Error::new(format!("“{}” is not in this menu", cut.title))),
    };
    let proposal = proposal.after_planning(move |app| {
        app.memory.reorganise.cut = None;
        match &path {
            Some(path) => app.open(path),
            None => Ok(()),
        }
    });
    proposal.start(app);
    Ok(())
}

pub fn toggle(app: &mut App) -> Result<()> {
    let SelectedRow { site, page, menu_path } = SelectedRow::selected(app)?;
    let shown =
        menu_path.filter(|menu_path| menu_path.entry(&site).is_ok_and(|entry| !entry.hidden));
    match (shown, page) {
        (Some(menu_path), _) => {
            plans::propose(app, move || navigation::take_out(&site, &menu_path))
        }
        (None, Some(page)) => plans::propose(app, move || navigation::add(&site, page, None)),
        (None, None) => {}
    }
    Ok(())
}

pub fn add_header(app: &mut App) -> Result<()> {
    let (site, menu_path) = SelectedRow::listed(app)?;
    // A trial comes first, so that nobody types a title for a menu that has no headers.
    plans::prepare(
        app,
        move || navigation::add_header(&site, &menu_path, "?"),
        |app, _| {
            ask(app, "New header", "", navigation::add_header);
            Ok(())
        },
    );
    Ok(())
}

pub fn rename(app: &mut App) -> Result<()> {
    let (site, menu_path) = SelectedRow::listed(app)?;
    ask(app, "Its name in the navigation", &menu_path.entry(&site)?.title, navigation::rename);
    Ok(())
}

fn ask(app: &mut App, title: &str, text: &str, plan: fn(&Site, &MenuPath, &str) -> Result<Plan>) {
    app.show(Prompt::new(title, text, move |app, answer| {
        let (site, menu_path) = SelectedRow::listed(app)?;
        let answer = answer.to_owned();
        plans::propose(app, move || plan(&site, &menu_path, &answer));
        Ok(())
    }));
}
