//! Making, previewing and applying plans while files are open. Each step is a foreground job.

pub mod link_updates;
pub mod new_page;
mod preview;
mod proposal;
pub mod translation;

pub use preview::Preview;
pub use proposal::Proposal;

use super::app::App;
use super::{files, model};
use crate::refactor::Plan;
use crate::source::{Result, counted};

/// Makes a plan, shows it, and applies it if the user agrees.
pub fn propose(app: &mut App, make: impl Fn() -> Result<Plan> + Send + Sync + 'static) {
    Proposal::new(move |_| make()).start(app);
}

/// This is like [`propose`], but asks only if the plan has a warning or would save unsaved text.
pub fn apply_or_propose(app: &mut App, make: impl Fn() -> Result<Plan> + Send + Sync + 'static) {
    Proposal::new(move |_| make()).ask_if(|_| false).start(app);
}

/// Works out something that a plan needs, and goes on to `next` with it.
pub fn prepare<T: Send + 'static>(
    app: &mut App,
    work: impl FnOnce() -> Result<T> + Send + 'static,
    next: impl FnOnce(&mut App, T) -> Result<()> + 'static,
) {
    app.jobs.run_in_foreground("Planning the change", |_| work(), next);
}

/// Those of the `unsaved` files that a plan would change.
pub fn unsaved_in(plan: &Plan, mut unsaved: Vec<String>) -> Vec<String> {
    unsaved.retain(|path| plan.files.iter().any(|change| change.paths().0 == Some(path)));
    unsaved
}

/// A plan is made from the buffers' text, so the unsaved ones that it changes are saved first.
/// Undoing it then gives that text back. If a save leaves a question open, nothing more happens.
fn apply(
    app: &mut App,
    plan: Plan,
    next: impl FnOnce(&mut App) -> Result<()> + 'static,
) -> Result<()> {
    files::require_site_folder(app)?;
    let unsaved = unsaved_in(&plan, app.files.documents.unsaved_paths());
    for path in &unsaved {
        if !files::save(app, path) {
            return Ok(());
        }
    }
    let journal = app.model.journal();
    app.jobs.run_in_foreground(
        &format!("Changing {}", counted(plan.files.len(), "file")),
        move |control| {
            control
                .wait_for_lock(|keeps_waiting| journal.lock_while(keeps_waiting))?
                .apply(&plan)?;
            Ok(plan)
        },
        move |app, plan| {
            app.model.has_applied_plan |= !plan.is_empty();
            files::take_in_plan(app, &plan.outcome())?;
            model::when_current(app, move |app| {
                say_applied(app, &plan, !unsaved.is_empty());
                next(app)
            })
        },
    );
    Ok(())
}

fn say_applied(app: &mut App, plan: &Plan, has_saved: bool) {
    let also = if has_saved { ", with your unsaved text" } else { "" };
    // Where text is typed, the key would be a letter.
    let place = if app.is_in_pane_for_typing() { " in the tree" } else { "" };
    let undo = app.key_for("site.undo") + place;
    match plan.warnings.first() {
        _ if plan.is_empty() => app.say("Nothing changes"),
        Some(warning) => app.warn(format!("{}, but {warning}", plan.title)),
        None => app.say(format!("{}: {}{also}. {undo} undoes it", plan.title, plan.summary())),
    }
}
