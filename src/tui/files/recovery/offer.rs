//! Offering and restoring the unsaved text of other Deckles, ended or running.

use std::path::{Path, PathBuf};

use ratatui::text::Line;

use super::store::{self, Found, Unsaved};
use crate::site::Site;
use crate::source::{Charset, Encoding, Result, SourceFile, counted};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Notice};
use crate::tui::document::{LastSeen, OpenDocument};
use crate::tui::files::recode::recode;
use crate::tui::files::{moved, outside, recovery};
use crate::tui::pane::PaneId;
use crate::tui::widgets::diff;

/// A recovery file that has something to offer.
#[derive(Clone)]
pub struct Waiting {
    file: PathBuf,
    is_running: bool,
    /// The path of the one page, or how many there are.
    pages: String,
}

/// Unsaved text, under the path and in the encoding that its file has now.
struct Edit {
    base: SourceFile,
    text: String,
    cursor: usize,
}

/// The first screen asks about text that was left behind, the latest first. What a running
/// Deckle holds is in no danger, and waits as a notice.
pub fn offer_recovery(app: &mut App) {
    let outcome = scan(app);
    app.report(outcome);
    for waiting in app.files.recovery.waiting.clone() {
        if !waiting.is_running {
            let outcome = ask(app, &waiting.file);
            app.report(outcome);
        }
    }
}

/// Offers all that there is now, also what the user has put off or ignored.
pub fn recover(app: &mut App) -> Result<()> {
    let outcome = scan(app);
    if app.files.recovery.waiting.is_empty() {
        app.say("There is no unsaved work to recover");
    }
    for waiting in app.files.recovery.waiting.clone() {
        ask(app, &waiting.file)?;
    }
    outcome
}

pub fn notices(app: &App) -> impl Iterator<Item = Notice> {
    let is_ignored = |it: &Waiting| it.is_running && app.files.recovery.ignored.contains(&it.file);
    app.files.recovery.waiting.iter().filter(move |it| !is_ignored(it)).map(|waiting| {
        let Waiting { file, is_running, pages } = waiting.clone();
        let who = if is_running { "Another Deckle holds" } else { "An earlier Deckle left" };
        Notice::new(format!("{who} unsaved edits in {pages}"), move |app| ask(app, &file))
    })
}

/// Reads the other files in the folder. One that is damaged does not hide the rest.
pub fn scan(app: &mut App) -> Result<()> {
    let others = store::list_others(&app.files.recovery.file);
    let mut outcome = Ok(());
    app.files.recovery.waiting.clear();
    for listed in &others {
        match Found::read(&listed.file) {
            Ok(Some(found)) => note(app, found),
            Ok(None) => {}
            Err(error) => outcome = Err(error),
        }
    }
    app.files.recovery.others = others;
    outcome
}

fn note(app: &mut App, found: Found) {
    let pages = match &edits(&app.model.site, &found)[..] {
        [] if found.is_running => return,
        [] => return store::remove(&found.file),
        [only] => only.base.path.clone(),
        several => counted(several.len(), "file"),
    };
    app.files.recovery.waiting.push(Waiting {
        file: found.file,
        is_running: found.is_running,
        pages,
    });
}

fn ask(app: &mut App, file: &Path) -> Result<()> {
    let Some(found) = Found::read(file)? else { return scan(app) };
    let edits = edits(&app.model.site, &found);
    let scheme = &app.settings.scheme;
    let mut details = Vec::new();
    for edit in &edits {
        details.push(Line::styled(edit.base.path.clone(), scheme.heading));
        details.extend(diff::between(&edit.base.text, &edit.text, scheme));
    }
    let count = counted(edits.len(), "file");
    let file = found.file;
    let restored = file.clone();
    let restore = move |app: &mut App| restore(app, &restored);
    let question = if found.is_running {
        let message = format!(
            "Another Deckle, in another window or on a connection that has stalled, holds unsaved \
             edits in {count}. If you take them over, it gives them up."
        );
        let question = Confirm::new("Take over unsaved work", message);
        question.choice('t', "Take them over", restore).choice('l', "Leave them there", |app| {
            app.files.recovery.ignored.push(file);
            Ok(())
        })
    } else {
        let message = format!("Deckle ended with unsaved edits in {count}. Restore them?");
        let question = Confirm::new("Recover unsaved work", message);
        question.choice('r', "Restore", restore).choice('d', "Discard", |app| discard(app, file))
    };
    app.show(question.with_details(details));
    Ok(())
}

fn discard(app: &mut App, file: PathBuf) -> Result<()> {
    let sure = Confirm::new("Discard unsaved work", "These edits cannot be brought back.");
    app.show(sure.without_default().choice('Y', "Discard them", move |app| {
        store::remove(&file);
        let _ = scan(app);
        Ok(())
    }));
    Ok(())
}

/// The file is read again, since its owner or a third Deckle may have acted meanwhile.
fn restore(app: &mut App, file: &Path) -> Result<()> {
    let found = Found::read(file)?;
    let edits = found.iter().flat_map(|found| edits(&app.model.site, found)).collect::<Vec<_>>();
    if edits.is_empty() {
        app.say("These edits have been saved or taken elsewhere");
    } else {
        let mut is_clean = true;
        for edit in edits {
            is_clean &= restore_edit(app, edit)?;
        }
        app.layout.focus = PaneId::BUFFER;
        if is_clean {
            app.say(format!("Restored; {} saves", app.key_for("file.save")));
        } else {
            app.warn("Restored; where you had edited the same lines, both are there, marked");
        }
    }
    // The other copy is given up only once this one is safe.
    if let Some(found) = found
        && recovery::write_recovery_now(app)
    {
        found.mark_taken()?;
    }
    let _ = scan(app);
    Ok(())
}

/// The edits are made again on their base, and then meet what the file has become. Returns false if
/// they clash with unsaved edits that are here already.
fn restore_edit(app: &mut App, Edit { base, text, cursor }: Edit) -> Result<bool> {
    let path = base.path.clone();
    if app.files.documents.get(&path).is_none() {
        app.files.documents.insert(OpenDocument::new(base.clone(), None));
    } else {
        outside::take_outside_change(app, &path)?;
    }
    let document = app.load(&path)?;
    let mut is_clean = true;
    if document.is_unsaved() {
        let merged = outside::merge(&base.text, document.text(), &text, "recovered");
        document.rewrite(&merged.0);
        is_clean = merged.1;
    } else {
        document.rewrite(&text);
        document.rebase(base);
        document.reparse();
        document.jump(cursor);
    }
    app.model.touch(&path);
    app.open(&path)?;
    outside::take_outside_change(app, &path)?;
    Ok(is_clean)
}

/// Text that has reached its file after all is left out.
fn edits(site: &Site, found: &Found) -> Vec<Edit> {
    let mut edits = Vec::new();
    for unsaved in &found.files {
        let path = present_path(site, unsaved);
        let disk = site.boundary().read(&path).ok();
        let edit = fit(unsaved, path, disk.as_ref().map(|file| file.encoding));
        if disk.is_none_or(|file| file.text != edit.text) {
            edits.push(edit);
        }
    }
    edits
}

fn present_path(site: &Site, unsaved: &Unsaved) -> String {
    if site.root().join(&unsaved.path).exists() {
        return unsaved.path.clone();
    }
    let old = SourceFile::new(&unsaved.path, &unsaved.base, Encoding::Utf8);
    let seen = LastSeen { identity: unsaved.identity, files: None };
    moved::find(site, &old, &seen).unwrap_or(old.path)
}

/// Reads the text again if the file is now taken to be in another encoding than it was then.
fn fit(unsaved: &Unsaved, path: String, on_disk: Option<Encoding>) -> Edit {
    let Unsaved { base, text, cursor, .. } = unsaved.clone();
    let named = unsaved.encoding.as_deref().map(Charset::named);
    let encoding = match on_disk {
        Some(encoding) if encoding.charset().is_none() => encoding,
        Some(_) => {
            named.unwrap_or(Some(Charset::WESTERN)).map_or(Encoding::Utf8, Encoding::Guessed)
        }
        None => named.flatten().map_or(Encoding::Utf8, Encoding::Guessed),
    };
    let old = SourceFile::new(path, base, encoding);
    if encoding.charset().is_some()
        && let Some(base) = on_disk.and_then(|encoding| old.read_as(encoding))
        && let Some(charset) = base.encoding.charset()
        && base.text != old.text
    {
        let recoded = recode(&old, &text, charset);
        return Edit { cursor: same_place(&text, cursor, &recoded), text: recoded, base };
    }
    Edit { base: old, text, cursor }
}

/// The offset in `new` of the line and column that `offset` has in `old`.
fn same_place(old: &str, offset: usize, new: &str) -> usize {
    let before = &old[..old.floor_char_boundary(offset)];
    let row = before.matches('\n').count();
    let column = before.chars().rev().take_while(|&c| c != '\n').count();
    let start: usize = new.split_inclusive('\n').take(row).map(str::len).sum();
    let line = new[start..].lines().next().unwrap_or_default();
    start + line.chars().take(column).map(char::len_utf8).sum::<usize>()
}
