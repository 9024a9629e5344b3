//! What to do when the site's own folder has been renamed or removed.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::{recovery, save};
use crate::source::paths::Boundary;
use crate::source::{Error, ErrorKind, Result, write_atomically};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Notice};

#[derive(Default)]
pub struct SiteFolder {
    /// Linux can say where an open folder has gone.
    handle: Option<File>,
    location: Location,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum Location {
    #[default]
    Present,
    Moved(PathBuf),
    Gone,
}

impl SiteFolder {
    pub fn open(root: &Path) -> Self {
        Self { handle: File::open(root).ok(), location: Location::Present }
    }

    pub fn is_present(&self) -> bool {
        self.location == Location::Present
    }

    fn locate(&self, root: &Path) -> Location {
        if root.is_dir() {
            return Location::Present;
        }
        let path = self.handle.as_ref().and_then(path_of);
        path.filter(|path| path.is_dir()).map_or(Location::Gone, Location::Moved)
    }
}

fn path_of(folder: &File) -> Option<PathBuf> {
    #[cfg(unix)]
    return std::fs::read_link(format!(
        "/proc/self/fd/{}",
        std::os::fd::AsRawFd::as_raw_fd(folder)
    ))
    .ok();
    #[cfg(not(unix))]
    None
}

/// Whatever writes into the site asks this first, or it would make the folder anew.
pub fn require_site_folder(app: &mut App) -> Result<()> {
    let location = app.files.site_folder.locate(app.model.root());
    if location != app.files.site_folder.location {
        app.files.site_folder.location = location.clone();
        // The next Deckle looks for unsaved text under the name that the folder has then.
        match &location {
            Location::Moved(root) => recovery::move_recovery(app, root),
            Location::Present => {
                let root = app.model.root().to_owned();
                recovery::move_recovery(app, &root);
                app.files.outside.watch = super::Watch::start(&app.model.site, app.jobs.mailbox());
                app.files.site_folder = SiteFolder::open(app.model.root());
                app.model.reload();
            }
            Location::Gone => {}
        }
    }
    let root = app.model.root().display();
    match location {
        Location::Present => Ok(()),
        Location::Moved(new) => {
            Err(Error::new(format!("the site's folder has moved from {root} to {}", new.display()))
                .with_help("start Deckle there, or move it back"))
        }
        Location::Gone => Err(Error::new(format!("the site's folder {root} is gone"))),
    }
}

pub fn notice(app: &App) -> Option<Notice> {
    let text = match &app.files.site_folder.location {
        Location::Present => return None,
        Location::Moved(new) => format!("The site's folder has moved to {}", new.display()),
        Location::Gone => "The site's folder is gone".to_owned(),
    };
    Some(Notice::new(text, |app| match app.files.documents.unsaved_paths().first() {
        Some(path) => {
            save::save(app, path);
            Ok(())
        }
        None => require_site_folder(app),
    }))
}

/// Adds the answer that saves into the folder's new place, if that is known.
pub fn with_save_there(app: &App, question: Confirm) -> Confirm {
    let Location::Moved(root) = app.files.site_folder.location.clone() else { return question };
    question.choice('t', "Save all there", move |app| {
        for path in app.files.documents.unsaved_paths() {
            save_under_root(app, &root, &path)?;
        }
        app.say(format!("Saved in {}; start Deckle there to go on", root.display()));
        Ok(())
    })
}

fn save_under_root(app: &mut App, root: &Path, path: &str) -> Result<()> {
    let document = app.load(path)?;
    let boundary = Boundary::of(root);
    let there = boundary.read(path)?;
    if there.encode()? != document.saved.encode()? {
        let error = Error::of(ErrorKind::Conflict, "the file has changed there").in_file(path);
        return Err(error.with_help("start Deckle there to take over your edits and merge them"));
    }
    let source = document.source();
    write_atomically(&boundary.writable(path)?, &source.encode()?)
        .map_err(|cause| Error::io("save", path, &cause))?;
    document.rebase(source);
    Ok(())
}
