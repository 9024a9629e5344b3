//! Open files that another program has changed.

use std::time::{Duration, Instant};

use similar::TextMerge;

use super::{Watch, recode};
use crate::source::{Result, SourceFile};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Notice};
use crate::tui::document::{Document, Stamp};
use crate::tui::widgets::diff;

/// Open files are looked at this often, for file systems that send no events.
const POLL: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Outside {
    pub last_poll: Option<Instant>,
    pub watch: Option<Watch>,
    is_polling: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reconciled {
    Unchanged,
    Gone,
    Reloaded,
    Merged,
    Conflict,
}

impl App {
    /// Brings an open file in line with the disk as far as that loses nothing, and says so. The
    /// file may have another path afterwards.
    pub fn take_outside_change(&mut self, path: &str) -> Result<Reconciled> {
        self.release_taken_edits();
        if self.require_site_folder().is_err() {
            return Ok(Reconciled::Gone);
        }
        let old_path = path;
        let path = &self.follow_move(path);
        let Some(document) = self.documents.get_mut(path) else { return Ok(Reconciled::Unchanged) };
        let was_on_disk = document.stamp.is_some();
        document.stamp = Stamp::of(&self.root.join(path));
        let outcome = match document.stamp {
            Some(_) => reconcile(document, self.model.site.boundary().read(path)?),
            None => Reconciled::Gone,
        };
        match outcome {
            _ if path != old_path => {}
            Reconciled::Gone if was_on_disk => {
                self.warn(format!("{path} was removed; saving puts it back"));
            }
            Reconciled::Reloaded => self.say(format!("Reloaded {path}, which changed on disk")),
            Reconciled::Merged => self.say(format!("Merged changes on disk into {path}")),
            _ => {}
        }
        self.sync();
        Ok(outcome)
    }

    pub fn tick_outside(&mut self, now: Instant) {
        if !self.outside.is_polling && self.outside.last_poll.is_none_or(|last| now >= last + POLL)
        {
            self.outside.last_poll = Some(now);
            self.poll_open_files();
        }
    }

    /// The answers are digits, which a writer who has not looked up is unlikely to type.
    pub fn ask_about_conflict(&mut self, path: &str) {
        let Some(document) = self.documents.get(path) else { return };
        let Some(theirs) = &document.conflict else { return };
        let details = diff::between(&theirs.text, document.text(), &self.settings.scheme);
        let message = format!(
            "{path} was changed by another program in lines that you have edited too. \
             Below, - is on disk and + is yours."
        );
        let settle = |how: fn(&mut Document, SourceFile)| {
            let path = path.to_owned();
            move |app: &mut Self| {
                if let Some(document) = app.documents.get_mut(&path)
                    && let Some(theirs) = document.conflict.take()
                {
                    how(document, theirs);
                }
                app.open(&path)
            }
        };
        let question = Confirm::new("Changed on disk", message)
            .choice('1', "Keep mine", settle(Document::rebase))
            .choice('2', "Take the disk's (undo brings yours back)", settle(Document::reload))
            .choice('3', "Keep both, marked", settle(keep_both));
        self.show(question.without_default().with_details(details));
    }

    /// Off this thread, since a network mount can be slow to answer.
    fn poll_open_files(&mut self) {
        let root = self.root.clone();
        let index = self.git.index.clone();
        let paths: Vec<String> = self.documents.iter().map(|it| it.path().to_owned()).collect();
        self.outside.is_polling = true;
        let look = self.recovery.look();
        let stamp = move |path: String| (Stamp::of(&root.join(&path)), path);
        self.spawn(
            || {
                let is_committed = index.is_some_and(|(path, stamp)| Stamp::of(&path) != stamp);
                Ok((paths.into_iter().map(stamp).collect::<Vec<_>>(), is_committed, look()))
            },
            |app, found| {
                app.outside.is_polling = false;
                let (stamps, is_committed, look) = found?;
                app.take_recovery_look(look);
                // A notice tells of a missing folder.
                if app.require_site_folder().is_err() {
                    return Ok(());
                }
                if is_committed {
                    app.refresh_git();
                }
                for (stamp, path) in stamps {
                    if app.documents.get(&path).is_some_and(|document| document.stamp != stamp) {
                        app.model.touch(&path);
                        app.take_outside_change(&path)?;
                    }
                }
                Ok(())
            },
        );
    }
}

pub fn notices(app: &App) -> impl Iterator<Item = Notice> {
    app.documents.iter().filter(|document| document.conflict.is_some()).map(|document| {
        let path = document.path().to_owned();
        Notice::new(format!("Changed on disk and here too: {path}"), move |app| {
            app.ask_about_conflict(&path);
            Ok(())
        })
    })
}

pub fn reconcile(document: &mut Document, disk: SourceFile) -> Reconciled {
    let disk = match_encodings(document, disk);
    if disk.text == document.saved.text || disk.text == document.text() {
        document.rebase(disk);
        return Reconciled::Unchanged;
    }
    if document.text() == document.saved.text {
        document.reload(disk);
        return Reconciled::Reloaded;
    }
    let (merged, is_clean) = merge(&document.saved.text, document.text(), &disk.text, "on disk");
    if !is_clean {
        document.conflict = Some(disk);
        return Reconciled::Conflict;
    }
    document.rewrite(&merged);
    document.rebase(disk);
    Reconciled::Merged
}

/// Edits can only be merged between texts that were read in the same way. A new guess gives way
/// to the reading that the user is editing, and a choice made in another window overrides it.
fn match_encodings(document: &mut Document, disk: SourceFile) -> SourceFile {
    let own = document.saved.encoding;
    let differ = own.charset().zip(disk.encoding.charset()).is_some_and(|(a, b)| a != b);
    if !differ || document.text() == document.saved.text {
        return disk;
    }
    if !disk.encoding.is_guessed()
        && let Some(base) = document.saved.read_as(disk.encoding)
    {
        recode::read_again(document, base);
        return disk;
    }
    disk.read_as(own).unwrap_or(disk)
}

fn keep_both(document: &mut Document, disk: SourceFile) {
    document.rewrite(&merge(&document.saved.text, document.text(), &disk.text, "on disk").0);
    document.rebase(disk);
}

/// The text with both sides' edits, and whether it is free of conflict markers.
pub fn merge(base: &str, own: &str, other: &str, other_name: &str) -> (String, bool) {
    let mut merge = TextMerge::from_lines(base, own, other);
    merge.labels("before", "yours", other_name);
    (merge.to_string(), !merge.is_conflicted())
}
