//! Open files that another program has changed.

use std::time::{Duration, Instant};

use similar::TextMerge;

use super::{Watch, git, moved, recode, recovery, site_folder};
use crate::source::{Result, SourceFile};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Notice};
use crate::tui::document::{OpenDocument, Stamp};
use crate::tui::widgets::diff;

/// Open files are looked at this often, for file systems that send no events.
const POLL: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Outside {
    pub(super) last_poll: Option<Instant>,
    pub(super) watch: Option<Watch>,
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

/// Brings an open file in line with the disk as far as that loses nothing, and says so. The
/// file may have another path afterwards.
pub fn take_outside_change(app: &mut App, path: &str) -> Result<Reconciled> {
    recovery::release_taken_edits(app);
    if site_folder::require_site_folder(app).is_err() {
        return Ok(Reconciled::Gone);
    }
    let new_path = moved::follow_move(app, path);
    read_from_disk(app, &new_path, new_path != path)
}

/// Does what [`take_outside_change`] does, but leaves the search for a missing file to a job.
pub fn take_noticed_change(app: &mut App, path: String) -> Result<()> {
    let Some(search) = moved::prepare_search(app, &path) else {
        return take_outside_change(app, &path).map(drop);
    };
    app.jobs.spawn(
        "Looking for a moved file",
        || Ok(search()),
        move |app, found| {
            recovery::release_taken_edits(app);
            // The file may have been closed, saved or put back meanwhile.
            if app.files.documents.get(&path).is_none()
                || site_folder::require_site_folder(app).is_err()
            {
                return Ok(());
            }
            let root = app.model.root();
            let found = found?.filter(|to| !root.join(&path).exists() && root.join(to).exists());
            let new_path = moved::go_on_at(app, &path, found);
            read_from_disk(app, &new_path, new_path != path).map(drop)
        },
    );
    Ok(())
}

fn read_from_disk(app: &mut App, path: &str, has_moved: bool) -> Result<Reconciled> {
    let Some(document) = app.files.documents.get_mut(path) else {
        return Ok(Reconciled::Unchanged);
    };
    let was_on_disk = document.stamp.is_some();
    document.stamp = Stamp::of(&app.model.root().join(path));
    let outcome = match document.stamp {
        Some(_) => reconcile(document, app.model.site.boundary().read(path)?),
        None => Reconciled::Gone,
    };
    match outcome {
        _ if has_moved => {}
        Reconciled::Gone if was_on_disk => {
            app.warn(format!("{path} was removed; saving puts it back"));
        }
        Reconciled::Reloaded => app.say(format!("Reloaded {path}, which changed on disk")),
        Reconciled::Merged => app.say(format!("Merged changes on disk into {path}")),
        _ => {}
    }
    app.sync();
    Ok(outcome)
}

pub fn tick_outside(app: &mut App, now: Instant) {
    if !app.files.outside.is_polling
        && app.files.outside.last_poll.is_none_or(|last| now >= last + POLL)
    {
        app.files.outside.last_poll = Some(now);
        poll_open_files(app);
    }
}

/// The answers are digits, which a writer who has not looked up is unlikely to type.
pub fn ask_about_conflict(app: &mut App, path: &str) {
    let Some(document) = app.files.documents.get(path) else { return };
    let Some(theirs) = &document.conflict else { return };
    let details = diff::between(&theirs.text, document.text(), &app.settings.scheme);
    let message = format!(
        "{path} was changed by another program in lines that you have edited too. \
         Below, - is on disk and + is yours."
    );
    let settle = |how: fn(&mut OpenDocument, SourceFile)| {
        let path = path.to_owned();
        move |app: &mut App| {
            if let Some(document) = app.files.documents.get_mut(&path)
                && let Some(theirs) = document.conflict.take()
            {
                how(document, theirs);
            }
            app.open(&path)
        }
    };
    let question = Confirm::new("Changed on disk", message)
        .choice('1', "Keep mine", settle(OpenDocument::rebase))
        .choice('2', "Take the disk's (undo brings yours back)", settle(OpenDocument::reload))
        .choice('3', "Keep both, marked", settle(keep_both));
    app.show(question.without_default().with_details(details));
}

/// A job does this, since a network mount can be slow to answer.
fn poll_open_files(app: &mut App) {
    let root = app.model.root().to_owned();
    let index = app.files.git.index.clone();
    let paths: Vec<String> = app.files.documents.iter().map(|it| it.path().to_owned()).collect();
    app.files.outside.is_polling = true;
    let look = app.files.recovery.look();
    let stamp = move |path: String| (Stamp::of(&root.join(&path)), path);
    app.jobs.spawn(
        "Looking at the open files",
        || {
            let is_committed = index.is_some_and(|(path, stamp)| Stamp::of(&path) != stamp);
            Ok((paths.into_iter().map(stamp).collect::<Vec<_>>(), is_committed, look()))
        },
        |app, found| {
            app.files.outside.is_polling = false;
            let (stamps, is_committed, look) = found?;
            recovery::take_recovery_look(app, look);
            // A notice tells of a missing folder.
            if site_folder::require_site_folder(app).is_err() {
                return Ok(());
            }
            if is_committed {
                git::refresh_git(app);
            }
            for (stamp, path) in stamps {
                if app.files.documents.get(&path).is_some_and(|document| document.stamp != stamp) {
                    app.model.touch(&path);
                    take_noticed_change(app, path)?;
                }
            }
            Ok(())
        },
    );
}

pub fn notices(app: &App) -> impl Iterator<Item = Notice> {
    app.files.documents.iter().filter(|document| document.conflict.is_some()).map(|document| {
        let path = document.path().to_owned();
        Notice::new(format!("Changed on disk and here too: {path}"), move |app| {
            ask_about_conflict(app, &path);
            Ok(())
        })
    })
}

pub fn reconcile(document: &mut OpenDocument, disk: SourceFile) -> Reconciled {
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
fn match_encodings(document: &mut OpenDocument, disk: SourceFile) -> SourceFile {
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

fn keep_both(document: &mut OpenDocument, disk: SourceFile) {
    document.rewrite(&merge(&document.saved.text, document.text(), &disk.text, "on disk").0);
    document.rebase(disk);
}

/// The text with both sides' edits, and whether it is free of conflict markers.
pub fn merge(base: &str, own: &str, other: &str, other_name: &str) -> (String, bool) {
    let mut merge = TextMerge::from_lines(base, own, other);
    merge.labels("before", "yours", other_name);
    (merge.to_string(), !merge.is_conflicted())
}
