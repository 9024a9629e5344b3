//! Applying and undoing plans while files are open.

use std::sync::Arc;

use super::preview::{self, Offer};
use crate::front_matter::FrontMatter;
use crate::refactor::{self, Journal, Plan};
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::panes::Pane;

/// A plan is made from the buffers' text, so the unsaved ones that it changes are saved first.
/// Undoing it then gives that text back. False if a save has left a question open instead.
pub fn apply(app: &mut App, plan: &Plan) -> Result<bool> {
    app.reorganise.saved_for_plan = Some(Vec::new());
    let are_saved = unsaved_in(app, plan).iter().all(|path| app.save(path));
    let saved = app.reorganise.saved_for_plan.take().unwrap_or_default();
    if !are_saved {
        return Ok(false);
    }
    Journal::new(&app.folders, &app.root).apply(plan)?;
    let outcome = plan.outcome();
    app.files_changed(&outcome)?;
    app.reorganise.has_applied |= !plan.is_empty();
    let also = if saved.is_empty() { "" } else { ", with your unsaved text" };
    // Where text is typed, the key would be a letter.
    let place = if matches!(app.focus, Pane::Buffer | Pane::Form) { " in the tree" } else { "" };
    let undo = app.key_for("site.undo") + place;
    match plan.warnings.first() {
        _ if plan.is_empty() => app.say("Nothing changes"),
        Some(warning) => app.warn(format!("{}, but {warning}", plan.title)),
        None => app.say(format!("{}: {}{also}. {undo} undoes it", plan.title, plan.summary())),
    }
    for (path, old_text) in saved {
        let moved = outcome.moved.iter().find(|moved| moved.from == path);
        after_save(app, moved.map_or(&path, |moved| &moved.to), &old_text);
    }
    Ok(true)
}

/// The files with unsaved text that a plan would change.
pub fn unsaved_in(app: &App, plan: &Plan) -> Vec<String> {
    let mut unsaved = app.documents.unsaved_paths();
    unsaved.retain(|path| plan.files.iter().any(|change| change.paths().0 == Some(path)));
    unsaved
}

pub fn undo(app: &mut App) -> Result<()> {
    let journal = Journal::new(&app.folders, &app.root);
    let title = journal.titles().next().ok_or_else(|| Error::new("there is nothing to undo"))??;
    let plan = match journal.plan_undo() {
        Ok(plan) => plan,
        Err(error) => {
            let message = format!("{}.", Error { help: None, ..error });
            let skip = move |app: &mut App| {
                journal.lock()?.skip().map(|()| app.say(format!("“{title}” stays")))
            };
            let label = "Keep this change for good, so that undo reaches the one before";
            app.show(
                Confirm::new("Cannot undo", message).choice('k', label, skip).without_default(),
            );
            return Ok(());
        }
    };
    if let Some(path) = unsaved_in(app, &plan).first() {
        let error = Error::new(format!("undoing “{title}” would overwrite your unsaved text"));
        return Err(error.in_file(path).with_help("take that edit back first"));
    }
    let dialog = preview::dialog(app, &plan).choice('y', "Undo", move |app| {
        app.announce("Undoing", move |app| take_back(app, &journal, title));
        Ok(())
    });
    app.show(dialog);
    Ok(())
}

fn take_back(app: &mut App, journal: &Journal, title: String) -> Result<()> {
    let lock = journal.lock()?;
    // Another Deckle may have made a change while the preview was open.
    if journal.titles().next().transpose()? != Some(title) {
        return Err(Error::new("the site has been changed meanwhile").with_help("try again"));
    }
    let plan = lock.undo()?;
    app.files_changed(&plan.outcome())?;
    app.say(format!("{}: {}", plan.title, plan.summary()));
    Ok(())
}

/// Offers to make links follow the headings or the URL of a page that held `old_text`.
pub fn after_save(app: &mut App, path: &str, old_text: &str) {
    if let Some(saved) = &mut app.reorganise.saved_for_plan {
        return saved.push((path.to_owned(), old_text.to_owned()));
    }
    let Some(document) = app.documents.get(path).filter(|_| app.model.site.is_page_source(path))
    else {
        return;
    };
    let (old, new) = (document.saved.with_text(old_text), document.source());
    let head = |text: &str| text[..FrontMatter::of_page(text).body_start].to_owned();
    let [old_ids, new_ids] = [&old, &new].map(|file| {
        let headings = app.model.site.parse(file.clone()).body.headings;
        headings.into_iter().map(|heading| heading.id).collect::<Vec<_>>()
    });
    if new_ids.starts_with(&old_ids) && head(&old.text) == head(&new.text) {
        return;
    }
    let Ok(site) = app.current_site() else { return };
    let offer = Offer::new(app, {
        let site = Arc::clone(&site);
        move |redirect| refactor::follow_edit(&site, &old, redirect)
    });
    let outcome = offer.map(|offer| match (offer.plan(), offer.plan().warnings.first()) {
        (plan, _) if !plan.is_empty() || !plan.urls.is_empty() => offer.show(app),
        (_, Some(warning)) => app.warn(format!("Saved, but {warning}")),
        _ => {}
    });
    app.report(outcome);
}
