//! Moving and deleting pages, sections and other files.

use std::collections::BTreeSet;

use ratatui::text::{Line, Span};

use crate::refactor::{self, Plan, Removal};
use crate::source::{Error, Result, counted, paths};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Item, Picker, Prompt, pick_page};
use crate::tui::plans::{self, Proposal};

pub fn is_selected(app: &App) -> bool {
    app.panes.selected_page().is_some_and(|selected| selected.page.is_some())
}

pub fn ask_to_move(app: &mut App) -> Result<()> {
    let from = selected_path(app, true)?;
    ask_where(app, &from);
    Ok(())
}

pub fn delete(app: &mut App) -> Result<()> {
    if app.panes.selected_page().is_some_and(|it| it.page.is_none() && it.entry.is_some()) {
        return super::navigation::toggle(app);
    }
    let path = selected_path(app, false)?;
    ask_to_delete(app, path)
}

pub fn pick_asset_to_move(app: &mut App) -> Result<()> {
    pick_asset(app, "Move which file?", |app, path| {
        ask_where(app, &path);
        Ok(())
    })
}

pub fn pick_asset_to_delete(app: &mut App) -> Result<()> {
    pick_asset(app, "Delete which file?", ask_to_delete)
}

/// A section's folder, or a page's file. `with_bundle` gives a bundle's folder too.
fn selected_path(app: &mut App, with_bundle: bool) -> Result<String> {
    let site = app.current_site()?;
    let page = app.panes.selected_page().and_then(|selected| selected.page);
    let page =
        page.ok_or_else(|| Error::new("no page is selected").with_help("pick one in the tree"))?;
    let path = if with_bundle || site.page(page).is_list() {
        refactor::whole_of(&site, page)
    } else {
        site.path(page).map(str::to_owned)
    };
    path.ok_or_else(|| Error::new("this page is generated, and has no file"))
}

fn pick_asset(app: &mut App, title: &str, then: fn(&mut App, String) -> Result<()>) -> Result<()> {
    let site = app.current_site()?;
    let assets =
        site.structure().assets.iter().map(|asset| site.files().path(asset.file).to_owned());
    let files: Vec<String> = assets.collect::<BTreeSet<_>>().into_iter().collect();
    if files.is_empty() {
        return Err(Error::new("the site has no files besides its pages"));
    }
    let items =
        files.iter().map(|path| Item::new(paths::file_name(path), paths::parent(path))).collect();
    app.show(Picker::new(title, items, move |app, index| then(app, files[index].clone())));
    Ok(())
}

fn ask_where(app: &mut App, path: &str) {
    let title = format!("Move or rename {}", paths::file_name(path));
    let help = "The new path from the site's root, or a folder ending in /. Links follow.";
    let from = path.to_owned();
    let prompt = Prompt::new(title, path, move |app, to| {
        let from = from.clone();
        let to = to.to_owned();
        let site = app.current_site()?;
        Proposal::new(move |redirect| refactor::move_path(&site, &from, &to, redirect)).start(app);
        Ok(())
    });
    app.show(prompt.explained(|_| help.to_owned()));
}

fn ask_to_delete(app: &mut App, path: String) -> Result<()> {
    let site = app.current_site()?;
    let work = move || {
        let plan = refactor::remove(&site, &path, Removal::BreakLinks)?;
        Ok((plan, refactor::inbound_links(&site, &path), path))
    };
    plans::prepare(app, work, |app, (plan, links, path)| {
        if links.is_empty() {
            Proposal::of(plan).start(app);
        } else {
            ask_about_links(app, path, plan, &links);
        }
        Ok(())
    });
    Ok(())
}

/// `plan` deletes `path` and breaks the `links` to it.
fn ask_about_links(app: &mut App, path: String, plan: Plan, links: &[refactor::InboundLink]) {
    let site = &app.model.site;
    let place = |link: &refactor::InboundLink| {
        let label = site.page_at(&link.path).map_or("", |page| site.page(page).label());
        let place = format!("{}:{}", link.path, link.position.line);
        Line::from(vec![
            format!("{label}  ").trim_start().to_owned().into(),
            Span::styled(place, app.settings.scheme.muted),
        ])
    };
    let details = links.iter().map(place).collect();
    let message = format!("{} would break. They are in:", counted(links.len(), "link"));
    let mut question =
        Confirm::new(format!("Delete {path}"), message).guarded().with_details(details);
    if site.page_at(&path).is_some()
        || site.files().under(&path).any(|it| site.page_of(it.0).is_some())
    {
        question = question.choice('p', "Point them at another page", move |app| {
            pick_page(app, "Point the links at", move |app, heir| {
                point_at(app, path.clone(), heir)
            });
            Ok(())
        });
    }
    app.show(question.choice('d', "Delete anyway", move |app| {
        Proposal::of(plan).start(app);
        Ok(())
    }));
}

fn point_at(app: &mut App, path: String, heir: &str) -> Result<()> {
    let site = app.current_site()?;
    let page = site.page_at(heir).ok_or_else(|| Error::new("that page is gone").in_file(heir))?;
    let make = move |redirect| refactor::remove(&site, &path, Removal::PointAt { page, redirect });
    Proposal::new(make).start(app);
    Ok(())
}
