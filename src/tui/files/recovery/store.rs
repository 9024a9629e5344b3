//! Recovery files on disk.
//!
//! Each running Deckle has one file, `NAME.json`, and holds `NAME.lock`. A file whose lock is free
//! was left behind. A Deckle that takes over from a running one cannot wait for it, since that may
//! be stopped or blocked. It lists what it took in `NAME.taken`, which every reader subtracts from
//! the file and which the owner obeys when it next runs.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::source::{Error, FileLock, Result, folders, paths, write_atomically};
use crate::tui::document::{Identity, Stamp};

const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
struct Record {
    version: u32,
    files: Vec<Unsaved>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsaved {
    pub path: String,
    /// What the edits started from, so that they can be merged with later changes.
    pub base: String,
    pub text: String,
    pub cursor: usize,
    /// How the file was read. Without it, a file that is not Unicode was read as Windows-1252.
    pub encoding: Option<String>,
    /// The file is found by this if it has been renamed since.
    pub identity: Option<Identity>,
}

/// This Deckle's own file.
pub struct Store {
    file: PathBuf,
    lock: Option<FileLock>,
    /// Keeps a slow write from replacing a later one.
    sequence: u64,
}

/// The file of another Deckle, without what has been taken from it.
pub struct Found {
    pub file: PathBuf,
    pub files: Vec<Unsaved>,
    pub is_running: bool,
}

/// Enough about another Deckle's file to notice that it has changed.
#[derive(Debug, PartialEq, Eq)]
pub struct Listed {
    pub file: PathBuf,
    stamps: [Option<Stamp>; 2],
    is_running: bool,
}

pub fn new_file(folder: &Path) -> PathBuf {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
    folder.join(format!("{now}-{}.json", std::process::id()))
}

/// The files beside `own`, the oldest first.
pub fn list_others(own: &Path) -> Vec<Listed> {
    let entries = own.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten();
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file != own && file.extension().is_some_and(|it| it == "json"));
    files.sort();
    let listed = |file: PathBuf| Listed {
        stamps: [Stamp::of(&file), Stamp::of(&taken_list(&file))],
        is_running: is_locked(&file),
        file,
    };
    files.into_iter().map(listed).collect()
}

/// What other Deckles have taken over from a file.
pub fn taken_from(file: &Path) -> Vec<Unsaved> {
    read(&taken_list(file)).ok().flatten().unwrap_or_default()
}

pub fn is_taken_from(file: &Path) -> bool {
    taken_list(file).exists()
}

impl Store {
    pub fn new(file: PathBuf) -> Self {
        Self { file, lock: None, sequence: 0 }
    }

    pub fn write(&mut self, sequence: u64, files: Vec<Unsaved>) -> Result<()> {
        if sequence < self.sequence {
            return Ok(());
        }
        self.sequence = sequence;
        if files.is_empty() {
            if let Some(_lock) = self.lock.take() {
                remove(&self.file);
            }
            return Ok(());
        }
        if self.lock.is_none() {
            folders::create_private(self.file.parent().unwrap_or(Path::new("")))?;
            let lock = File::create(self.file.with_extension("lock"))
                .map_err(|cause| Error::io("write the recovery file", &self.file, &cause))?;
            // Without locks, as on some network mounts, the text is still worth keeping.
            let _ = lock.try_lock();
            self.lock = Some(FileLock(lock));
        }
        write(&self.file, files)
    }

    /// Removes the file, and makes any write that is still under way do nothing.
    pub fn close(&mut self) {
        self.sequence = u64::MAX;
        remove(&self.file);
        self.lock = None;
    }
}

impl Found {
    /// Returns `None` if the file has gone meanwhile.
    pub fn read(file: &Path) -> Result<Option<Self>> {
        // Its owner may write once more as it ends, so the lock is tried first.
        let is_running = is_locked(file);
        let Some(mut files) = read(file)? else { return Ok(None) };
        for taken in taken_from(file) {
            if let Some(unsaved) = files.iter_mut().find(|it| it.path == taken.path) {
                unsaved.base = taken.text;
            }
        }
        files.retain(|unsaved| unsaved.text != unsaved.base);
        Ok(Some(Self { file: file.to_owned(), files, is_running }))
    }

    /// Makes sure that neither the owner nor anyone else uses these edits again.
    pub fn mark_taken(self) -> Result<()> {
        if !self.is_running {
            remove(&self.file);
            return Ok(());
        }
        let mut taken = taken_from(&self.file);
        taken.retain(|earlier| self.files.iter().all(|it| it.path != earlier.path));
        taken.extend(self.files);
        write(&taken_list(&self.file), taken)
    }
}

fn taken_list(file: &Path) -> PathBuf {
    file.with_extension("taken")
}

/// A shared lock keeps two Deckles that look at once from taking each other for the owner.
fn is_locked(file: &Path) -> bool {
    let Ok(lock) = File::open(file.with_extension("lock")).map(FileLock) else { return false };
    matches!(lock.0.try_lock_shared(), Err(fs::TryLockError::WouldBlock))
}

fn read(file: &Path) -> Result<Option<Vec<Unsaved>>> {
    let bytes = match fs::read(file) {
        Ok(bytes) => bytes,
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
        Err(cause) => return Err(Error::io("read the recovery file", file, &cause)),
    };
    let stays_inside = |it: &Unsaved| paths::follow("", &it.path).as_ref() == Some(&it.path);
    match serde_json::from_slice::<Record>(&bytes) {
        Ok(Record { version, files }) if version <= VERSION && files.iter().all(stays_inside) => {
            Ok(Some(files))
        }
        _ => Err(Error::new("this recovery file is damaged, or from a later Deckle")
            .in_file(file.to_string_lossy())
            .with_help("take your text from it with an editor, then remove it")),
    }
}

fn write(file: &Path, files: Vec<Unsaved>) -> Result<()> {
    let failed = |cause| Error::io("write the recovery file", file, &cause);
    let record = serde_json::to_vec(&Record { version: VERSION, files });
    write_atomically(file, &record.map_err(|cause| failed(cause.into()))?).map_err(failed)?;
    #[cfg(unix)]
    let _ = fs::set_permissions(file, std::os::unix::fs::PermissionsExt::from_mode(0o600));
    Ok(())
}

/// A file that stays is offered once more, which does no harm.
pub fn remove(file: &Path) {
    if fs::remove_file(file).is_ok() || !file.exists() {
        let _ = fs::remove_file(taken_list(file));
        let _ = fs::remove_file(file.with_extension("lock"));
    }
}
