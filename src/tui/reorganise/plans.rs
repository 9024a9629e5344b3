//! Applying and undoing plans while files are open.

use super::link_updates::after_save;
use super::preview::{self, Offer};
use crate::refactor::{Journal, Plan};
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::panes::Pane;

/// A plan is made from the buffers' text, so the unsaved ones that it changes are saved first.
/// Undoing it then gives that text back. False if a save has left a question open instead.
pub fn apply(app: &mut App, plan: &Plan) -> Result<bool> {
    app.require_site_folder()?;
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

/// Applies a small plan at once, unless it would save unsaved text, which needs a look first.
pub fn apply_or_propose(app: &mut App, plan: Plan) -> Result<()> {
    apply_or_propose_then(app, plan, |_| Ok(()))
}

/// Like [`apply_or_propose`], and goes on to `next` once the plan has been applied.
pub fn apply_or_propose_then(
    app: &mut App,
    plan: Plan,
    next: impl Fn(&mut App) -> Result<()> + 'static,
) -> Result<()> {
    if unsaved_in(app, &plan).is_empty() {
        return if apply(app, &plan)? { next(app) } else { Ok(()) };
    }
    Offer::new(app, move |_| Ok(plan.clone()))?.after_applying(next).show(app);
    Ok(())
}

/// The files with unsaved text that a plan would change.
pub fn unsaved_in(app: &App, plan: &Plan) -> Vec<String> {
    let mut unsaved = app.documents.unsaved_paths();
    unsaved.retain(|path| plan.files.iter().any(|change| change.paths().0 == Some(path)));
    unsaved
}

pub fn undo(app: &mut App) -> Result<()> {
    app.require_site_folder()?;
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
    app.require_site_folder()?;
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
