//! Quitting, and what is asked first.

use super::app::{App, Request};
use super::files;
use super::plans::link_updates;
use crate::source::Result;

pub fn ask(app: &mut App) -> Result<()> {
    if app.files.documents.unsaved_paths().is_empty() {
        return without_saving(app);
    }
    let question = files::ask_about_unsaved(app, "Quit")
        .choice('y', "Save and quit", after_saving)
        .choice('n', "Discard and quit", without_saving);
    app.show(question);
    Ok(())
}

/// If a save leaves links behind, their update is offered instead, since no notice would be seen.
pub fn after_saving(app: &mut App) -> Result<()> {
    let paths = app.files.documents.unsaved_paths();
    files::save_all_then(app, |app| {
        link_updates::check_saves_then(app, move |app| {
            let has_stale_links = |path: &&String| {
                app.files.documents.get(path).is_some_and(|it| !it.linked_versions.is_empty())
            };
            match paths.iter().find(has_stale_links) {
                Some(path) => link_updates::offer(app, path),
                None => without_saving(app),
            }
        })
    })
}

pub fn without_saving(app: &mut App) -> Result<()> {
    for document in app.files.documents.iter_mut().filter(|document| document.is_unsaved()) {
        document.reload(document.saved.clone());
    }
    app.request = Some(Request::Quit);
    Ok(())
}
