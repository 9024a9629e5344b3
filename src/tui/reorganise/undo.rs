//! Taking back the last change to the site's files.

use crate::refactor::Plan;
use crate::source::{Error, ErrorKind, Result};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::plans::{self, Preview};
use crate::tui::settings::Scheme;
use crate::tui::{files, model};

pub fn ask(app: &mut App) -> Result<()> {
    files::require_site_folder(app)?;
    let journal = app.model.journal();
    let scheme = Scheme::clone(&app.settings.scheme);
    let work = move || {
        let title =
            journal.titles().next().ok_or_else(|| Error::new("there is nothing to undo"))??;
        let planned = journal.plan_undo().map(|plan| (Preview::new(&plan, &[], &scheme), plan));
        Ok((title, planned))
    };
    plans::prepare(app, work, |app, (title, planned)| match planned {
        Ok((preview, plan)) => confirm(app, title, &plan, preview),
        Err(error) => {
            offer_to_skip(app, title, error);
            Ok(())
        }
    });
    Ok(())
}

fn confirm(app: &mut App, title: String, plan: &Plan, preview: Preview) -> Result<()> {
    if let Some(path) = plans::unsaved_in(plan, app.files.documents.unsaved_paths()).first() {
        let error = Error::new(format!("undoing “{title}” would overwrite your unsaved text"));
        return Err(error.in_file(path).with_help("take that edit back first"));
    }
    app.show(preview.into_question().choice('y', "Undo", move |app| undo(app, title)));
    Ok(())
}

fn offer_to_skip(app: &mut App, title: String, error: Error) {
    let message = format!("{}.", Error { help: None, ..error });
    let label = "Keep this change for good, so that undo reaches the one before";
    let question = Confirm::new("Cannot undo", message).without_default();
    app.show(question.choice('k', label, move |app| {
        let journal = app.model.journal();
        app.jobs.run_in_foreground(
            "Keeping the change",
            move |control| {
                control.wait_for_lock(|keeps_waiting| journal.lock_while(keeps_waiting))?.skip()
            },
            move |app, ()| {
                app.say(format!("“{title}” stays"));
                Ok(())
            },
        );
        Ok(())
    }));
}

fn undo(app: &mut App, title: String) -> Result<()> {
    files::require_site_folder(app)?;
    let journal = app.model.journal();
    app.jobs.run_in_foreground(
        "Undoing",
        move |control| {
            let lock = control.wait_for_lock(|keeps_waiting| journal.lock_while(keeps_waiting))?;
            // Another Deckle may have made a change while the preview was open.
            if journal.titles().next().transpose()? != Some(title) {
                let error = Error::of(ErrorKind::Conflict, "the site has been changed meanwhile");
                return Err(error.with_help("try again"));
            }
            lock.undo()
        },
        |app, plan| {
            files::take_in_plan(app, &plan.outcome())?;
            model::when_current(app, move |app| {
                app.say(format!("{}: {}", plan.title, plan.summary()));
                Ok(())
            })
        },
    );
    Ok(())
}
