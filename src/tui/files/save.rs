//! Writing open files, and what to do when that cannot be done.

use std::io;
use std::path::Path;

use ratatui::text::Line;

use super::outside::Reconciled;
use crate::source::{Encoding, Error, Result, SourceFile, counted, paths, write_atomically};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Prompt};
use crate::tui::document::Stamp;
use crate::tui::reorganise;

impl App {
    /// False if the file is not saved. A dialog then says why, and offers a way on.
    pub fn save(&mut self, path: &str) -> bool {
        self.try_to_save(path).unwrap_or_else(|error| {
            let copy = if self.write_recovery_now() { "and in" } else { "but not in" };
            let message = format!("{error}.\nYour text is still here, {copy} the recovery file.");
            let (path, same_path) = (path.to_owned(), path.to_owned());
            let mut question = Confirm::new("Not saved", message).choice(
                'a',
                "Save as another file",
                move |app| app.open(&path).and_then(|()| save_as(app)),
            );
            if Stamp::of(&self.root.join(&same_path)).is_some_and(|stamp| stamp.is_read_only) {
                question = question.choice('w', "Make it writable and save", move |app| {
                    allow_writing(&app.root.join(&same_path)).map_err(|cause| {
                        Error::io("change the permissions of", &same_path, &cause)
                    })?;
                    app.save(&same_path);
                    Ok(())
                });
            }
            self.show(question);
            false
        })
    }

    fn try_to_save(&mut self, path: &str) -> Result<bool> {
        // File events can be late, or never come.
        let outside = self.take_outside_change(path)?;
        if outside == Reconciled::Conflict {
            self.ask_about_conflict(path);
            return Ok(false);
        }
        let document = self.documents.get(path).ok_or_else(Self::no_page)?;
        if !document.is_unsaved() && outside != Reconciled::Gone {
            self.say(format!("{path} has no changes to save"));
            return Ok(true);
        }
        let source = document.source();
        if let Err(error) = source.encode() {
            self.offer_utf8(source, &error);
            return Ok(false);
        }
        self.write(source)?;
        if outside == Reconciled::Merged {
            self.say(format!("Saved {path}, merged with changes that were on disk"));
        }
        Ok(true)
    }

    fn write(&mut self, source: SourceFile) -> Result<()> {
        let (path, full) = (source.path.clone(), self.root.join(&source.path));
        write_atomically(&full, &source.encode()?)
            .map_err(|cause| Error::io("save", &path, &cause))?;
        let document = self.documents.get_mut(&path).ok_or_else(Self::no_page)?;
        let old_text = std::mem::take(&mut document.saved.text);
        document.stamp = Stamp::of(&full);
        document.editor.seal();
        document.rebase(source);
        self.say(format!("Saved {path}"));
        self.digest();
        self.after_write(&path);
        reorganise::after_save(self, &path, &old_text);
        Ok(())
    }

    fn offer_utf8(&mut self, source: SourceFile, error: &Error) {
        let message = Error { help: None, ..error.clone() }.to_string();
        let path = source.path;
        self.show(Confirm::new("Not saved", message).choice(
            'c',
            "Convert to UTF-8 and save",
            move |app| {
                if app.take_outside_change(&path)? == Reconciled::Conflict {
                    return Ok(());
                }
                let text = app.documents.get(&path).ok_or_else(Self::no_page)?.text();
                app.write(SourceFile::new(&*path, text, Encoding::Utf8))
            },
        ));
    }
}

/// For the owner only.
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
        && !app.documents.unsaved_paths().is_empty()
    {
        let question = ask_about_unsaved(app, "Save");
        app.show(question.choice('y', "Save", |app| save_all_then(app, |_| Ok(()))));
    } else {
        app.save(&String::from(document.path()));
    }
    Ok(())
}

/// A question that lists the unsaved files, for the caller to add its answers to.
pub fn ask_about_unsaved(app: &App, title: &str) -> Confirm {
    let unsaved = app.documents.unsaved_paths();
    let message = format!("Save the unsaved edits in {}?", counted(unsaved.len(), "file"));
    Confirm::new(title, message).with_details(unsaved.into_iter().map(Line::from).collect())
}

/// Goes on to `next` only if everything was saved, and no save has left a question open.
pub fn save_all_then(app: &mut App, next: impl FnOnce(&mut App) -> Result<()>) -> Result<()> {
    let dialogs = app.dialogs.len();
    let are_saved = app.documents.unsaved_paths().iter().all(|path| app.save(path));
    if are_saved && app.dialogs.len() == dialogs { next(app) } else { Ok(()) }
}

pub fn save_as(app: &mut App) -> Result<()> {
    let path = app.document().ok_or_else(App::no_page)?.path().to_owned();
    let help = "A path from the site's root, or a full path for a copy on another disk.";
    app.show(Prompt::new("Save as", &path, save_under).explained(|_| help.to_owned()));
    Ok(())
}

/// Within the site the buffer becomes the new file. Elsewhere it is a copy.
fn save_under(app: &mut App, name: &str) -> Result<()> {
    let full = paths::canonical(&app.root.join(name));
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
    if let Some(path) = paths::in_site(&app.root, &full) {
        app.move_document(&source.path, &path);
        app.take_outside_change(&path)?;
        app.after_write(&path);
    }
    Ok(())
}
