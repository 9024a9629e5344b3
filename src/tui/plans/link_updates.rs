//! Offering to make links follow a heading or URL that a save has changed.

use std::sync::Arc;

use super::Proposal;
use crate::front_matter::FrontMatter;
use crate::refactor::{self, Plan};
use crate::site::Site;
use crate::source::{Result, SourceFile};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Notice};
use crate::tui::jobs::Control;
use crate::tui::{files, model};

/// Each earlier text costs a pass over the site's links when the page is saved.
const MAX_VERSIONS: usize = 8;
const CHECKING: &str = "Checking the links to the page";

type Next = Box<dyn FnOnce(&mut App) -> Result<()>>;

/// Notes which of the pages that have been saved are still linked to as they were before, and then
/// goes on to `next`.
pub fn check_saves_then(
    app: &mut App,
    next: impl FnOnce(&mut App) -> Result<()> + 'static,
) -> Result<()> {
    let mut saves = Vec::new();
    for document in app.files.documents.iter_mut() {
        for old_text in std::mem::take(&mut document.saved_over) {
            saves.push((document.path().to_owned(), old_text));
        }
    }
    saves.retain(|(path, old_text)| may_affect_links(app, path, old_text));
    if saves.is_empty() || !app.model.is_loaded() || !app.files.has_site_folder() {
        return next(app);
    }
    saves.reverse();
    model::when_current(app, |app| check_each(app, saves, Box::new(next)))
}

pub fn notices(app: &App) -> impl Iterator<Item = Notice> {
    let waiting =
        app.files.documents.iter().filter(|document| !document.linked_versions.is_empty());
    waiting.map(|document| {
        let path = document.path().to_owned();
        Notice::new(format!("Update the links to {path}?"), move |app| offer(app, &path))
    })
}

/// Shows the change to the links, planned for the site as it is now.
pub fn offer(app: &mut App, path: &str) -> Result<()> {
    let path = path.to_owned();
    if app.load(&path)?.is_unsaved() {
        let message = format!("{path} has unsaved edits, and links can only follow what is saved.");
        let question = Confirm::new("Update the links", message).without_default();
        let question = with_refusal(question, &path);
        app.show(question.choice('s', "Save it first", move |app| {
            if !files::save(app, &path) {
                return Ok(());
            }
            check_saves_then(app, move |app| offer(app, &path))
        }));
        return Ok(());
    }
    drop_settled_versions(app, path, propose_update)
}

fn propose_update(app: &mut App, path: String) -> Result<()> {
    let Some(old_text) = app.load(&path)?.linked_versions.first().cloned() else {
        app.say(format!("No link to {path} needs an update"));
        return Ok(());
    };
    let site = Arc::clone(&app.model.site);
    let old = app.load(&path)?.saved.with_text(&*old_text);
    let refused = path.clone();
    Proposal::new(move |redirect| refactor::follow_edit(&site, &old, redirect))
        .with_choices(move |question| with_refusal(question, &refused))
        .after_applying(move |app| {
            app.load(&path)?.linked_versions.retain(|text| *text != old_text);
            drop_settled_versions(app, path.clone(), |_, _| Ok(()))
        })
        .start(app);
    Ok(())
}

fn with_refusal(question: Confirm, path: &str) -> Confirm {
    let path = path.to_owned();
    question.choice('n', "Leave the links", move |app| {
        app.load(&path)?.linked_versions.clear();
        Ok(())
    })
}

fn may_affect_links(app: &App, path: &str, old_text: &str) -> bool {
    let site = &app.model.site;
    let Some(document) = app.files.documents.get(path) else { return false };
    if !site.is_page_source(path) {
        return false;
    }
    let head = |text: &str| text[..FrontMatter::of_page(text).body_start].to_owned();
    let [old_ids, new_ids] = [old_text, document.text()].map(|text| {
        let headings = site.parse(document.saved.with_text(text)).body.headings;
        headings.into_iter().map(|heading| heading.id).collect::<Vec<_>>()
    });
    // A heading that comes back settles an earlier offer.
    let may_settle = !document.linked_versions.is_empty() && old_ids != new_ids;
    may_settle || !new_ids.starts_with(&old_ids) || head(old_text) != head(document.text())
}

/// Checks the saves from the last to the first. Each is a path and the text that it replaced.
fn check_each(app: &mut App, mut saves: Vec<(String, String)>, next: Next) -> Result<()> {
    let Some((path, old_text)) = saves.pop() else { return next(app) };
    let site = Arc::clone(&app.model.site);
    let document = app.load(&path)?;
    let old = document.saved.with_text(&*old_text);
    let versions = document.linked_versions.clone();
    let is_first = versions.is_empty();
    let work = move |_: &Control| Ok((unsettled(&site, &old, versions), plan_from(&site, &old)));
    app.jobs.run_in_foreground(CHECKING, work, move |app, (versions, plan)| {
        let outcome = versions.and_then(|mut versions| {
            let plan = plan?;
            // A URL that the page had only between two saves needs no redirect.
            let is_due = if is_first { has_work(&plan) } else { !plan.is_empty() };
            if is_due && versions.len() < MAX_VERSIONS {
                versions.push(old_text);
            } else if let Some(warning) = plan.warnings.first() {
                app.warn(format!("Saved, but {warning}"));
            }
            app.load(&path)?.linked_versions = versions;
            Ok(())
        });
        app.report(outcome);
        check_each(app, saves, next)
    });
    Ok(())
}

/// Forgets the versions of a page that nothing links to any more, and goes on to `next`.
fn drop_settled_versions(
    app: &mut App,
    path: String,
    next: fn(&mut App, String) -> Result<()>,
) -> Result<()> {
    model::when_current(app, move |app| {
        let site = Arc::clone(&app.model.site);
        let document = app.load(&path)?;
        let file = document.saved.clone();
        let versions = document.linked_versions.clone();
        app.jobs.run_in_foreground(
            CHECKING,
            move |_| unsettled(&site, &file, versions),
            move |app, versions| {
                app.load(&path)?.linked_versions = versions;
                next(app, path)
            },
        );
        Ok(())
    })
}

/// Those earlier texts of `file` that links have yet to follow from.
fn unsettled(site: &Site, file: &SourceFile, versions: Vec<String>) -> Result<Vec<String>> {
    let mut unsettled = Vec::new();
    for text in versions {
        if has_work(&plan_from(site, &file.with_text(&*text))?) {
            unsettled.push(text);
        }
    }
    Ok(unsettled)
}

fn plan_from(site: &Site, old: &SourceFile) -> Result<Plan> {
    let plan = refactor::follow_edit(site, old, false)?;
    plan.check_paths(site.root())?;
    Ok(plan)
}

fn has_work(plan: &Plan) -> bool {
    !plan.is_empty() || !plan.urls.is_empty()
}
