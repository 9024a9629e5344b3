//! Keeping up with files that change on disk, by Deckle's hand or another's.

use super::{documents, git, outside, site_folder};
use crate::model::Folders;
use crate::refactor::Outcome;
use crate::serve::Watcher;
use crate::site::Site;
use crate::source::{Error, Result, paths};
use crate::tui::app::App;
use crate::tui::document::Stamp;
use crate::tui::jobs::Mailbox;

pub struct Watch {
    pub watcher: Watcher,
    folders: Folders,
}

impl Watch {
    /// Unit tests get no watch, and say for themselves when a change on disk is noticed.
    pub fn start(site: &Site, mailbox: Mailbox) -> Option<Self> {
        if cfg!(test) {
            return None;
        }
        let tell =
            move |changed: Vec<String>| _ = mailbox.call(move |app| notice_changes(app, &changed));
        let folders = site.config().folders.clone();
        Some(Self { watcher: Watcher::start(site, tell), folders })
    }
}

/// Takes in a plan that has been applied or undone, for which buffers' text counted as the
/// files' text. Afterwards the buffers are as the disk is.
pub fn take_in_plan(app: &mut App, outcome: &Outcome) -> Result<()> {
    for moved in &outcome.moved {
        documents::move_document(app, &moved.from, &moved.to);
    }
    for path in &outcome.removed {
        app.files.documents.close(path);
        app.model.touch(path);
    }
    for path in outcome.written.iter().chain(outcome.moved.iter().map(|moved| &moved.to)) {
        app.model.touch(path);
        if let Some(document) = app.files.documents.get_mut(path) {
            document.stamp = Stamp::of(&app.model.root().join(path));
            let file = app.model.site.boundary().read(path)?;
            if outcome.written.contains(path) {
                document.reload(file);
            } else {
                outside::reconcile(document, file);
            }
        }
    }
    app.files.recovery.note_edit();
    git::refresh_git(app);
    Ok(())
}

/// Files or folders that were seen to change. The site follows in the background.
pub fn notice_changes(app: &mut App, changed: &[String]) {
    // A notice tells of a missing folder, and the whole site is read when it is back.
    if site_folder::require_site_folder(app).is_err() {
        return;
    }
    for path in changed {
        app.model.touch(path);
    }
    let is_changed = |open: &str| changed.iter().any(|path| paths::inside(path, open).is_some());
    // A file that is missing may be one of those that have just appeared.
    let open = app.files.documents.iter().filter(|it| it.stamp.is_none() || is_changed(it.path()));
    for path in open.map(|document| document.path().to_owned()).collect::<Vec<_>>() {
        let outcome = outside::take_noticed_change(app, path);
        app.report(outcome);
    }
    git::refresh_git(app);
}

/// Starts to watch anew if the settings now name other folders.
pub fn watch_site(app: &mut App) {
    let site = &app.model.site;
    if app.files.outside.watch.as_ref().is_some_and(|old| old.folders != site.config().folders) {
        app.files.outside.watch = Watch::start(site, app.jobs.mailbox());
    }
}

pub(super) fn after_write(app: &mut App, path: &str) {
    app.model.touch(path);
    git::refresh_git(app);
    // The site's own server would go on serving the copy that it made of the old text.
    if let Some(cached) = app.model.site.cached_output(path)
        && app.model.site.boundary().writable(paths::parent(&cached)).is_ok()
        && let Err(cause) = std::fs::remove_file(app.model.root().join(&cached))
        && cause.kind() != std::io::ErrorKind::NotFound
    {
        app.report(Err(Error::io("remove the outdated", cached, &cause)));
    }
}
