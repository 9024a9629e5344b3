//! Writing open files, and what to do when that cannot be done.

use std::io;
use std::path::Path;

use ratatui::text::Line;

use super::outside::Reconciled;
use super::{documents, encoding, moved, outside, recovery, site_folder, watch};
use crate::source::{
    Encoding, Error, Result, SourceFile, counted, encoding_choices, is_written_in_place, paths,
    write_atomically,
};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Prompt};
use crate::tui::document::Stamp;

/// Returns false if the file is not saved. A dialog then says why, and offers a way on.
pub fn save(app: &mut App, path: &str) -> bool {
    if recovery::release_taken_edits(app).iter().any(|taken| taken == path) {
        app.warn(format!("Not saved: another Deckle has taken over the edits in {path}"));
        return false;
    }
    let path = moved::follow_move(app, path);
    try_to_save(app, &path).unwrap_or_else(|error| {
        explain_failure(app, path, &error);
        false
    })
}

fn explain_failure(app: &mut App, path: String, error: &Error) {
    let copy = if recovery::write_recovery_now(app) { "and in" } else { "but not in" };
    let mut message = format!("{error}.\nYour text is still here, {copy} the recovery file");
    if !app.files.site_folder.is_present() {
        message += &format!(" {}", app.files.recovery.file().display());
    }
    let full = app.model.root().join(&path);
    let shown = path.clone();
    let question = site_folder::with_save_there(app, Confirm::new("Not saved", message + "."));
    let mut question = question.guarded().choice('a', "Save as another file", move |app| {
        app.open(&shown).and_then(|()| save_as(app))
    });
    if Stamp::of(&full).is_some_and(|stamp| stamp.is_read_only) && may_allow_writing(&full) {
        question = question.choice('w', "Make it writable and save", move |app| {
            allow_writing(&full)
                .map_err(|cause| Error::io("change the permissions of", &path, &cause))?;
            save(app, &path);
            Ok(())
        });
    }
    app.show(question);
}

fn try_to_save(app: &mut App, path: &str) -> Result<bool> {
    site_folder::require_site_folder(app)?;
    // File events can be late, or never come.
    let outside = outside::take_outside_change(app, path)?;
    if outside == Reconciled::Conflict {
        outside::ask_about_conflict(app, path);
        return Ok(false);
    }
    let document = app.files.documents.get(path).ok_or_else(App::no_page)?;
    if !document.is_unsaved() && outside != Reconciled::Gone {
        app.say(format!("{path} has no changes to save"));
        return Ok(true);
    }
    let source = document.source();
    if let Err(error) = source.encode() {
        let refusal = Error { help: None, ..error }.to_string();
        encoding::ask_to_convert(app, path, Some(refusal))?;
        return Ok(false);
    }
    write(app, source)?;
    if outside == Reconciled::Merged {
        app.say(format!("Saved {path}, merged with changes that were on disk"));
    }
    Ok(true)
}

pub(super) fn write(app: &mut App, source: SourceFile) -> Result<()> {
    site_folder::require_site_folder(app)?;
    let path = source.path.clone();
    let full = app.model.site.boundary().writable(&path)?;
    if is_written_in_place(&full) {
        recovery::write_recovery_now(app);
    }
    write_atomically(&full, &source.encode()?).map_err(|cause| Error::io("save", &path, &cause))?;
    let document = app.files.documents.get_mut(&path).ok_or_else(App::no_page)?;
    let was_legacy = document.saved.encoding.charset().is_some();
    let old_text = std::mem::take(&mut document.saved.text);
    document.stamp = Stamp::of(&full);
    document.last_seen = None;
    document.editor.seal();
    // A conversion may have read the bytes in another way than the buffer did.
    if document.text() != source.text {
        document.rewrite(&source.text);
        document.editor.clear_history();
    }
    document.rebase(source);
    document.saved_over.push(old_text);
    let remembered = if was_legacy {
        encoding_choices::remember(app.model.root(), &document.saved)
    } else {
        Ok(())
    };
    app.say(format!("Saved {path}"));
    app.report(remembered);
    app.sync();
    watch::after_write(app, &path);

    Ok(())
}

/// Whether a missing write bit is what stands in the way, and this user may set it.
fn may_allow_writing(file: &Path) -> bool {
    let Ok(file) = file.metadata() else { return false };
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        let user = rustix::process::geteuid();
        file.mode() & 0o200 == 0 && (user.is_root() || user.as_raw() == file.uid())
    }
    #[cfg(not(unix))]
    file.permissions().readonly()
}

/// Only the owner gets the permission.
fn allow_writing(file: &Path) -> io::Result<()> {
    let mut permissions = file.metadata()?.permissions();
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        permissions.set_mode(permissions.mode() | 0o200);
    }
    #[cfg(not(unix))]
    permissions.set_readonly(false);
    std::fs::set_permissions(file, permissions)
}

pub fn save_current(app: &mut App) -> Result<()> {
    let document = app.document().ok_or_else(App::no_page)?;
    // Moving in the tree shows other pages, so the edited one may be out of sight.
    if !document.is_unsaved()
        && document.stamp.is_some()
        && !app.files.documents.unsaved_paths().is_empty()
    {
        let question = ask_about_unsaved(app, "Save");
        app.show(question.choice('y', "Save", |app| save_all_then(app, |_| Ok(()))));
    } else {
        save(app, &String::from(document.path()));
    }
    Ok(())
}

/// A question that lists the unsaved files, for the caller to add its answers to.
pub fn ask_about_unsaved(app: &App, title: &str) -> Confirm {
    let unsaved = app.files.documents.unsaved_paths();
    let message = format!("Save the unsaved edits in {}?", counted(unsaved.len(), "file"));
    Confirm::new(title, message)
        .guarded()
        .with_details(unsaved.into_iter().map(Line::from).collect())
}

/// Goes on to `next` only if everything was saved, and no save has left a question open.
pub fn save_all_then(app: &mut App, next: impl FnOnce(&mut App) -> Result<()>) -> Result<()> {
    let dialogs = app.dialogs.len();
    let unsaved = app.files.documents.unsaved_paths();
    if !unsaved.iter().all(|path| save(app, path)) || app.dialogs.len() != dialogs {
        return Ok(());
    }
    next(app)
}

pub fn save_as(app: &mut App) -> Result<()> {
    let path = app.document().ok_or_else(App::no_page)?.path().to_owned();
    let help = "A path from the site's root, or a full path for a copy on another disk.";
    app.show(Prompt::new("Save as", &path, save_under).explained(|_| help.to_owned()));
    Ok(())
}

/// Within the site the buffer becomes the new file. Elsewhere it is a copy.
fn save_under(app: &mut App, name: &str) -> Result<()> {
    let full = paths::canonical(&app.model.root().join(name));
    if full.starts_with(app.model.root()) {
        site_folder::require_site_folder(app)
            .map_err(|error| error.with_help("give a full path elsewhere"))?;
    }
    if full.symlink_metadata().is_ok() {
        return Err(Error::new(format!("{name} already exists")).with_help("choose another name"));
    }
    let mut source = app.document().ok_or_else(App::no_page)?.source();
    if source.encode().is_err() {
        source.encoding = Encoding::Utf8;
    }
    let failed = |cause: io::Error| Error::io("save", name, &cause);
    write_atomically(&full, &source.encode()?).map_err(failed)?;
    app.say(format!("Saved as {name}"));
    if let Some(path) = paths::in_site(app.model.root(), &full) {
        documents::move_document(app, &source.path, &path);
        source.path.clone_from(&path);
        let remembered = encoding_choices::remember(app.model.root(), &source);
        app.report(remembered);
        let document = app.load(&path)?;
        document.linked_versions.clear();
        document.rebase(source);
        outside::take_outside_change(app, &path)?;
        watch::after_write(app, &path);
    }
    Ok(())
}
