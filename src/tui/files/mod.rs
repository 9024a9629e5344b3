//! Open files and the disk: saving, recovery, and changes that come from outside.

mod documents;
pub mod encoding;
mod external;
mod git;
mod moved;
mod outside;
mod recode;
mod recovery;
mod save;
mod site_folder;
mod watch;

use std::path::Path;
use std::time::Instant;

use documents::Documents;
pub use external::{open as open_in_editor, return_from_editor};
use git::Git;
pub use git::refresh_git;
use outside::Outside;
pub use outside::take_outside_change;
use recovery::Recovery;
pub use recovery::{offer_recovery, recover, tick_recovery, write_recovery_now};
pub use save::{ask_about_unsaved, save, save_all_then, save_as, save_current};
use site_folder::SiteFolder;
pub use site_folder::require_site_folder;
pub use watch::{Watch, take_in_plan};

use super::app::App;
use super::dialogs::Notice;

/// The open files, and all that keeps them safe and in line with the disk.
pub struct OpenFiles {
    pub documents: Documents,
    site_folder: SiteFolder,
    outside: Outside,
    recovery: Recovery,
    git: Git,
}

impl OpenFiles {
    pub fn new(root: &Path, state_folder: &Path) -> Self {
        Self {
            documents: Documents::default(),
            site_folder: SiteFolder::open(root),
            outside: Outside::default(),
            recovery: Recovery::new(state_folder),
            git: Git::default(),
        }
    }

    /// Whether the site's folder was in its place when that was last checked.
    pub fn has_site_folder(&self) -> bool {
        self.site_folder.is_present()
    }

    pub fn is_changed_in_git(&self, path: &str) -> bool {
        self.git.changed.contains(path)
    }

    pub fn set_watch(&mut self, watch: Option<Watch>) {
        self.outside.watch = watch;
    }

    #[cfg(test)]
    pub fn recovery_file(&self) -> &Path {
        self.recovery.file()
    }

    #[cfg(test)]
    pub fn poll_at_next_tick(&mut self) {
        self.outside.last_poll = None;
    }
}

/// Passes edits on to the model and the recovery file, and takes back those of read-only pages.
pub fn sync(app: &mut App) {
    let mut refusal = None;
    for document in app.files.documents.iter_mut() {
        if !document.reparse() {
            continue;
        }
        if document.read_only.is_some() && document.is_unsaved() {
            document.reload(document.saved.clone());
            document.reparse();
            refusal = document.read_only;
        }
        app.model.touch(document.path());
        app.files.recovery.note_edit();
    }
    if let Some(reason) = refusal {
        app.warn(reason);
    }
}

/// Looks for changes on disk, if that is due.
pub fn tick(app: &mut App, now: Instant) {
    watch::watch_site(app);
    outside::tick_outside(app, now);
}

/// The notices about text that is at stake.
pub fn urgent_notices(app: &App) -> Vec<Notice> {
    let folder = site_folder::notice(app).into_iter();
    folder.chain(outside::notices(app)).chain(recovery::notices(app)).collect()
}
