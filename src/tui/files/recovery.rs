//! Unsaved text, kept in the user's state folder in case Deckle does not end well.
//!
//! Each running Deckle has one file, and holds a lock beside it. A file whose lock is free was
//! left behind.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use ratatui::text::Line;
use serde::{Deserialize, Serialize};

use super::outside::reconcile;
use crate::source::{
    Encoding, Error, FileLock, Result, SourceFile, counted, folders, paths, write_atomically,
};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::document::Document;
use crate::tui::panes::Pane;
use crate::tui::widgets::diff;

const VERSION: u32 = 1;

/// From the first edit that the file lacks, so that steady typing does not put it off.
const DELAY: Duration = Duration::from_millis(600);

#[derive(Debug, Serialize, Deserialize)]
struct Record {
    version: u32,
    files: Vec<Unsaved>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Unsaved {
    path: String,
    /// What the edits started from, so that they can be merged with later changes.
    base: String,
    text: String,
    cursor: usize,
}

pub struct Recovery {
    store: Arc<Mutex<Store>>,
    folder: PathBuf,
    due: Option<Instant>,
    is_writing: bool,
    sequence: u64,
    /// Whether a failure has been reported, and no write has succeeded since.
    has_warned: bool,
}

struct Store {
    file: PathBuf,
    lock: Option<FileLock>,
    /// Keeps a slow write from replacing a later one.
    sequence: u64,
}

/// A record of a Deckle that has ended, and the lock that keeps others from offering it too.
struct Abandoned {
    file: PathBuf,
    files: Vec<Unsaved>,
    _lock: FileLock,
}

impl Recovery {
    pub fn new(state: &Path) -> Self {
        let folder = state.join("recovery");
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let file = folder.join(format!("{now}-{}.json", std::process::id()));
        let store = Arc::new(Mutex::new(Store { file, lock: None, sequence: 0 }));
        Self { store, folder, due: None, is_writing: false, sequence: 0, has_warned: false }
    }

    pub fn note_edit(&mut self) {
        self.due.get_or_insert_with(|| Instant::now() + DELAY);
    }
}

impl Store {
    fn write(&mut self, sequence: u64, files: Vec<Unsaved>) -> Result<()> {
        if sequence < self.sequence {
            return Ok(());
        }
        self.sequence = sequence;
        if files.is_empty() {
            self.lock.take().into_iter().for_each(|_lock| remove(&self.file));
            return Ok(());
        }
        let failed = |cause| Error::io("write the recovery file", &self.file, &cause);
        if self.lock.is_none() {
            folders::create_private(self.file.parent().unwrap_or(Path::new("")))?;
            let lock = File::create(self.file.with_extension("lock")).map_err(failed)?;
            // Without locks, as on some network mounts, the text is still worth keeping.
            let _ = lock.try_lock();
            self.lock = Some(FileLock(lock));
        }
        let record = serde_json::to_vec(&Record { version: VERSION, files });
        write_atomically(&self.file, &record.map_err(|cause| failed(cause.into()))?)
            .map_err(failed)?;
        #[cfg(unix)]
        let _ =
            fs::set_permissions(&self.file, std::os::unix::fs::PermissionsExt::from_mode(0o600));
        Ok(())
    }
}

impl App {
    pub fn tick_recovery(&mut self, now: Instant) {
        if !self.recovery.is_writing && self.recovery.due.is_some_and(|due| due <= now) {
            self.recovery.is_writing = true;
            let write = self.recovery_write();
            self.spawn(write, |app, outcome| {
                app.recovery.is_writing = false;
                let had_warned = std::mem::replace(&mut app.recovery.has_warned, outcome.is_err());
                if had_warned { Ok(()) } else { outcome }
            });
        }
    }

    /// False, with a message, if that failed.
    pub fn write_recovery_now(&mut self) -> bool {
        let outcome = self.recovery_write()();
        let is_written = outcome.is_ok();
        self.report(outcome);
        is_written
    }

    /// Offers the text that earlier runs left unsaved, the latest first.
    pub fn offer_recovery(&mut self) {
        let entries = self.recovery.folder.read_dir().into_iter().flatten().flatten();
        let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        files.retain(|file| file.extension().is_some_and(|extension| extension == "json"));
        files.sort();
        for file in files {
            match Abandoned::claim(file) {
                Ok(Some(abandoned)) => self.offer(abandoned),
                outcome => self.report(outcome.map(drop)),
            }
        }
    }

    fn recovery_write(&mut self) -> impl FnOnce() -> Result<()> + use<> {
        // Not `is_unsaved`, which is behind if a panic came between an edit and its digest.
        let unsaved = self.documents.iter().filter(|it| it.text() != it.saved.text);
        let record = |document: &Document| Unsaved {
            path: document.path().to_owned(),
            base: document.saved.text.clone(),
            text: document.text().to_owned(),
            cursor: document.editor.cursor(),
        };
        let files = unsaved.map(record).collect();
        self.recovery.due = None;
        self.recovery.sequence += 1;
        let (store, sequence) = (Arc::clone(&self.recovery.store), self.recovery.sequence);
        move || store.lock().unwrap_or_else(PoisonError::into_inner).write(sequence, files)
    }

    fn offer(&mut self, mut abandoned: Abandoned) {
        let on_disk = |path: &str| SourceFile::read(&self.root, path).map(|file| file.text);
        abandoned.files.retain(|file| on_disk(&file.path).as_ref() != Ok(&file.text));
        if abandoned.files.is_empty() {
            return remove(&abandoned.file);
        }
        let (scheme, mut details) = (&self.settings.scheme, Vec::new());
        for file in &abandoned.files {
            details.push(Line::styled(file.path.clone(), scheme.heading));
            details.extend(diff::between(&file.base, &file.text, scheme));
        }
        let count = counted(abandoned.files.len(), "file");
        let message = format!("Deckle ended with unsaved edits in {count}. Restore them?");
        let file = abandoned.file.clone();
        let question = Confirm::new("Recover unsaved work", message)
            .choice('r', "Restore", move |app| app.restore(&abandoned))
            .choice('d', "Discard", |app| {
                let sure =
                    Confirm::new("Discard unsaved work", "These edits cannot be brought back.");
                app.show(sure.without_default().choice('Y', "Discard them", move |_| {
                    remove(&file);
                    Ok(())
                }));
                Ok(())
            });
        self.show(question.with_details(details));
    }

    /// The edits are made again on their base, and then meet what the file has become.
    fn restore(&mut self, abandoned: &Abandoned) -> Result<()> {
        for Unsaved { path, base, text, cursor } in &abandoned.files {
            let open =
                self.documents.get(path).filter(|open| open.is_unsaved()).map(Document::source);
            let disk = SourceFile::read(&self.root, path);
            let encoding = disk.map_or(Encoding::Utf8, |file| file.encoding);
            let mut document = Document::new(SourceFile::new(path, base, encoding), None);
            document.rewrite(text);
            document.digest();
            document.jump(*cursor);
            // Edits restored a moment ago from another run must survive too.
            if let Some(open) = open {
                let base = document.saved.clone();
                reconcile(&mut document, open);
                if let Some(open) = document.conflict.take() {
                    super::outside::keep_both(&mut document, open);
                }
                document.rebase(base);
            }
            self.documents.insert(document);
            self.model.touch(path);
            self.take_outside_change(path)?;
            self.open(path)?;
        }
        self.focus = Pane::Buffer;
        self.say(format!("Restored; {} saves", self.key_for("file.save")));
        if self.write_recovery_now() {
            remove(&abandoned.file);
        }
        Ok(())
    }
}

impl Abandoned {
    /// `None` while the Deckle that wrote the file is running.
    fn claim(file: PathBuf) -> Result<Option<Self>> {
        let failed = |cause| Error::io("read the recovery file", &file, &cause);
        let lock = File::create(file.with_extension("lock")).map_err(failed)?;
        if matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            return Ok(None);
        }
        let lock = FileLock(lock);
        let record = serde_json::from_slice::<Record>(&fs::read(&file).map_err(failed)?);
        let is_sound = |record: &Record| {
            let stays_inside =
                |it: &Unsaved| paths::follow("", &it.path).as_ref() == Some(&it.path);
            record.version <= VERSION && record.files.iter().all(stays_inside)
        };
        match record.ok().filter(is_sound) {
            Some(Record { files, .. }) => Ok(Some(Self { file, files, _lock: lock })),
            None => Err(Error::new("this recovery file is damaged, or from a later Deckle")
                .in_file(file.to_string_lossy())
                .with_help("take your text from it with an editor, then remove it")),
        }
    }
}

/// A file that stays is offered once more, which does no harm.
fn remove(file: &Path) {
    let _ = fs::remove_file(file).and_then(|()| fs::remove_file(file.with_extension("lock")));
}
