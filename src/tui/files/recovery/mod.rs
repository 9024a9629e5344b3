//! Unsaved text, kept in the user's state folder in case Deckle does not end well.

mod offer;
mod store;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

pub use offer::{notices, offer_recovery, recover};
use store::{Listed, Store, Unsaved};

use super::outside;
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Notice};
use crate::tui::document::OpenDocument;

/// This counts from the first edit that the file lacks, so steady typing does not put it off.
const DELAY: Duration = Duration::from_millis(600);

pub struct Recovery {
    store: Arc<Mutex<Store>>,
    file: PathBuf,
    due: Option<Instant>,
    is_writing: bool,
    sequence: u64,
    /// Whether a failure has been reported, and no write has succeeded since.
    has_warned: bool,
    /// The other files in the folder, as they were when `waiting` was made from them.
    others: Vec<Listed>,
    waiting: Vec<offer::Waiting>,
    /// The files of running Deckles that the user has chosen to leave alone.
    ignored: Vec<PathBuf>,
}

/// What a look at the recovery folder has shown.
pub struct Look {
    is_taken_over: bool,
    others: Vec<Listed>,
}

impl Recovery {
    pub fn new(state: &Path) -> Self {
        let file = store::new_file(&state.join("recovery"));
        Self {
            store: Arc::new(Mutex::new(Store::new(file.clone()))),
            file,
            due: None,
            is_writing: false,
            sequence: 0,
            has_warned: false,
            others: Vec::new(),
            waiting: Vec::new(),
            ignored: Vec::new(),
        }
    }

    pub fn note_edit(&mut self) {
        self.due.get_or_insert_with(|| Instant::now() + DELAY);
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The work of looking at the folder, for another thread.
    pub fn look(&self) -> impl FnOnce() -> Look + use<> {
        let own = self.file.clone();
        move || Look { is_taken_over: store::is_taken_from(&own), others: store::list_others(&own) }
    }

    /// Goes on in a new file, and gives the old one for the caller to close.
    fn replace_store(&mut self, file: PathBuf) -> Arc<Mutex<Store>> {
        self.file.clone_from(&file);
        std::mem::replace(&mut self.store, Arc::new(Mutex::new(Store::new(file))))
    }
}

pub fn tick_recovery(app: &mut App, now: Instant) {
    if !app.files.recovery.is_writing && app.files.recovery.due.is_some_and(|due| due <= now) {
        app.files.recovery.is_writing = true;
        let write = recovery_write(app);
        app.jobs.spawn("Writing the recovery file", write, |app, outcome| {
            app.files.recovery.is_writing = false;
            let had_warned =
                std::mem::replace(&mut app.files.recovery.has_warned, outcome.is_err());
            if had_warned { Ok(()) } else { outcome }
        });
    }
}

/// False, with a message, if that failed.
pub fn write_recovery_now(app: &mut App) -> bool {
    let outcome = recovery_write(app)();
    let is_written = outcome.is_ok();
    app.report(outcome);
    is_written
}

pub fn take_recovery_look(app: &mut App, look: Look) {
    if look.is_taken_over {
        release_taken_edits(app);
    }
    if look.others != app.files.recovery.others {
        // A damaged file was reported at the start, and is again if the user asks.
        let _ = offer::scan(app);
    }
}

/// Keeps unsaved text with the state of the site at `root` from now on.
pub fn move_recovery(app: &mut App, root: &Path) {
    release_taken_edits(app);
    let file = store::new_file(&app.model.folders().state_of(root).join("recovery"));
    let old = app.files.recovery.replace_store(file);
    close_when_replaced(app, &old);
}

/// Gives up the edits that another Deckle has taken over, and names their files. What was
/// typed here since is kept, as an edit of the text that was taken.
pub fn release_taken_edits(app: &mut App) -> Vec<String> {
    let taken = store::taken_from(&app.files.recovery.file);
    if taken.is_empty() {
        return Vec::new();
    }
    let folder = app.files.recovery.file.parent().unwrap_or(Path::new(""));
    let old = app.files.recovery.replace_store(store::new_file(folder));
    let mut paths = Vec::new();
    for Unsaved { path, text, .. } in taken {
        let Some(document) = app.files.documents.get_mut(&path) else { continue };
        if document.text() == text {
            document.reload(document.saved.clone());
        } else if document.text() != document.saved.text {
            document.rebase(document.saved.with_text(text));
        }
        paths.push(path);
    }
    for path in &paths {
        let outcome = outside::take_outside_change(app, path);
        app.report(outcome.map(drop));
    }
    close_when_replaced(app, &old);
    let text = format!("Another Deckle took over the edits in {}", paths.join(", "));
    let message = format!("{text}. Save them there.");
    app.dialogs.notify(Notice::new(text, move |app| {
        app.show(Confirm::new("Taken over", &*message));
        Ok(())
    }));
    paths
}

fn close_when_replaced(app: &mut App, old: &Mutex<Store>) {
    if write_recovery_now(app) {
        old.lock().unwrap_or_else(PoisonError::into_inner).close();
    }
}

fn recovery_write(app: &mut App) -> impl FnOnce() -> Result<()> + use<> {
    release_taken_edits(app);
    // `is_unsaved` would be behind if a panic came between an edit and the next sync.
    let unsaved = app.files.documents.iter().filter(|it| it.text() != it.saved.text);
    let record = |document: &OpenDocument| Unsaved {
        path: document.path().to_owned(),
        base: document.saved.text.clone(),
        text: document.text().to_owned(),
        cursor: document.editor.cursor(),
        encoding: Some(document.saved.encoding.name().to_owned()),
        identity: document.stamp.and_then(|stamp| stamp.identity),
    };
    let files = unsaved.map(record).collect();
    app.files.recovery.due = None;
    app.files.recovery.sequence += 1;
    let store = Arc::clone(&app.files.recovery.store);
    let sequence = app.files.recovery.sequence;
    move || store.lock().unwrap_or_else(PoisonError::into_inner).write(sequence, files)
}
