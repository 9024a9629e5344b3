//! Open files that another program has changed.

use std::time::{Duration, Instant};

use similar::TextMerge;

use super::Watch;
use crate::source::{Result, SourceFile};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::document::{Document, Stamp};
use crate::tui::widgets::diff;

/// Open files are looked at this often, for file systems that send no events.
const POLL: Duration = Duration::from_secs(1);

/// A question waits for this pause in typing, so that it swallows no key.
const PAUSE: Duration = Duration::from_millis(700);

#[derive(Default)]
pub struct Outside {
    pub last_poll: Option<Instant>,
    pub watch: Option<Watch>,
    is_polling: bool,
    /// Files with a conflict that the user has not been asked about.
    unasked: Vec<String>,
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
    /// Brings an open file in line with the disk as far as that loses nothing, and says so.
    pub fn take_outside_change(&mut self, path: &str) -> Result<Reconciled> {
        let Some(document) = self.documents.get_mut(path) else { return Ok(Reconciled::Unchanged) };
        let known_conflict = document.conflict.as_ref().map(|file| file.text.clone());
        let was_on_disk = document.stamp.is_some();
        document.stamp = Stamp::of(&self.root.join(path));
        let outcome = match document.stamp {
            Some(_) => reconcile(document, SourceFile::read(&self.root, path)?),
            None => Reconciled::Gone,
        };
        let is_new_conflict =
            document.conflict.as_ref().map(|it| &it.text) != known_conflict.as_ref();
        match outcome {
            Reconciled::Gone if was_on_disk => {
                self.warn(format!("{path} was removed; saving puts it back"));
            }
            Reconciled::Reloaded => self.say(format!("Reloaded {path}, which changed on disk")),
            Reconciled::Merged => self.say(format!("Merged changes on disk into {path}")),
            Reconciled::Conflict if is_new_conflict => self.outside.unasked.push(path.to_owned()),
            _ => {}
        }
        self.digest();
        Ok(outcome)
    }

    /// True if something new is on the screen.
    pub fn tick_outside(&mut self, now: Instant) -> bool {
        if !self.outside.is_polling && self.outside.last_poll.is_none_or(|last| now >= last + POLL)
        {
            self.outside.last_poll = Some(now);
            self.poll_open_files();
        }
        let can_ask = self.dialogs.is_empty() && now >= self.last_input + PAUSE;
        let next = self.outside.unasked.pop_if(|_| can_ask);
        next.map(|path| self.ask_about_conflict(&path)).is_some()
    }

    /// The answers are digits, which a writer who has not looked up is unlikely to type.
    pub fn ask_about_conflict(&mut self, path: &str) {
        self.outside.unasked.retain(|unasked| unasked != path);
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
        let (root, index) = (self.root.clone(), self.git.index.clone());
        let paths: Vec<String> = self.documents.iter().map(|it| it.path().to_owned()).collect();
        self.outside.is_polling = true;
        let stamp = move |path: String| (Stamp::of(&root.join(&path)), path);
        self.spawn(
            || {
                let is_committed = index.is_some_and(|(path, stamp)| Stamp::of(&path) != stamp);
                Ok((paths.into_iter().map(stamp).collect::<Vec<_>>(), is_committed))
            },
            |app, found| {
                app.outside.is_polling = false;
                let (stamps, is_committed) = found?;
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

pub fn reconcile(document: &mut Document, disk: SourceFile) -> Reconciled {
    if disk.text == document.saved.text || disk.text == document.text() {
        document.rebase(disk);
        return Reconciled::Unchanged;
    }
    if document.text() == document.saved.text {
        document.reload(disk);
        return Reconciled::Reloaded;
    }
    let (merged, is_clean) = merge(document, &disk);
    if !is_clean {
        document.conflict = Some(disk);
        return Reconciled::Conflict;
    }
    document.rewrite(&merged);
    document.rebase(disk);
    Reconciled::Merged
}

pub fn keep_both(document: &mut Document, disk: SourceFile) {
    document.rewrite(&merge(document, &disk).0);
    document.rebase(disk);
}

/// The text with both sides' edits, and whether it is free of conflict markers.
fn merge(document: &Document, disk: &SourceFile) -> (String, bool) {
    let mut merge = TextMerge::from_lines(&*document.saved.text, document.text(), &*disk.text);
    merge.labels("before", "yours", "on disk");
    (merge.to_string(), !merge.is_conflicted())
}
