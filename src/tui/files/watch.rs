//! Keeping up with files that change on disk, by Deckle's hand or another's.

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
    /// `None` in unit tests, which say for themselves when a change on disk is noticed.
    pub fn start(site: &Site, mailbox: Mailbox) -> Option<Self> {
        let tell =
            move |changed: Vec<String>| _ = mailbox.call(move |app| app.notice_changes(&changed));
        let folders = site.config().folders.clone();
        (!cfg!(test)).then(|| Self { watcher: Watcher::start(site, tell), folders })
    }
}

impl App {
    /// Takes in a plan that has been applied or undone, for which buffers' text counted as the
    /// files' text. Afterwards the buffers and the site are as the disk is.
    pub fn files_changed(&mut self, outcome: &Outcome) -> Result<()> {
        for moved in &outcome.moved {
            self.move_document(&moved.from, &moved.to);
        }
        for path in &outcome.removed {
            self.documents.close(path);
            self.model.touch(path);
        }
        for path in outcome.written.iter().chain(outcome.moved.iter().map(|moved| &moved.to)) {
            self.model.touch(path);
            if let Some(document) = self.documents.get_mut(path) {
                document.stamp = Stamp::of(&self.root.join(path));
                let file = self.model.site.boundary().read(path)?;
                match outcome.written.contains(path) {
                    true => document.reload(file),
                    false => drop(super::outside::reconcile(document, file)),
                }
            }
        }
        self.recovery.note_edit();
        self.refresh_git();
        self.current_site().map(drop)
    }

    /// Files or folders that were seen to change. The site follows in the background.
    pub fn notice_changes(&mut self, changed: &[String]) {
        // A notice tells of a missing folder, and the whole site is read when it is back.
        if self.require_site_folder().is_err() {
            return;
        }
        changed.iter().for_each(|path| self.model.touch(path));
        let is_changed =
            |open: &str| changed.iter().any(|path| paths::inside(path, open).is_some());
        // A file that is missing may be one of those that have just appeared.
        let open = self.documents.iter().filter(|it| it.stamp.is_none() || is_changed(it.path()));
        for path in open.map(|document| document.path().to_owned()).collect::<Vec<_>>() {
            let outcome = self.take_outside_change(&path);
            self.report(outcome.map(drop));
        }
        self.refresh_git();
    }

    /// Starts to watch anew if the settings now name other folders.
    pub fn watch_site(&mut self) {
        let site = &self.model.site;
        if self.outside.watch.as_ref().is_some_and(|old| old.folders != site.config().folders) {
            self.outside.watch = Watch::start(site, self.mailbox.clone());
        }
    }

    pub fn after_load(&mut self) {
        self.refresh_git();
        if self.model.site.is_empty() {
            return super::new_page::offer_site(self);
        }
        if self.document().is_none() {
            self.tree.preview_selection();
        }
    }

    pub(super) fn after_write(&mut self, path: &str) {
        self.model.touch(path);
        self.refresh_git();
        // The site's own server would go on serving the copy that it made of the old text.
        if let Some(cached) = self.model.site.cached_output(path)
            && self.model.site.boundary().writable(paths::parent(&cached)).is_ok()
            && let Err(cause) = std::fs::remove_file(self.root.join(&cached))
            && cause.kind() != std::io::ErrorKind::NotFound
        {
            self.report(Err(Error::io("remove the outdated", cached, &cause)));
        }
    }
}
