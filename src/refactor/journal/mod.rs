//! Applying plans wholly or not at all, and undoing them.
//!
//! Before a plan touches the site, all that is needed to take it back is written to `pending.json`
//! in the user's state folder. Renaming that file to the next number commits the plan. If it is
//! found at a later start, the plan is rolled back. An undo is the inverse plan, applied in the
//! same way, and is committed by removing the numbered record.

mod disk;
mod record;
#[cfg(test)]
mod tests;

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use disk::Disk;
use record::Record;

use super::{PatchText, Plan};
use crate::source::folders::{UserFolders, create_private};
use crate::source::{Error, ErrorKind, FileLock, Result, flush_folder, paths, write_atomically};

const STEP_LIMIT: usize = 200;
/// The newest record is kept even if it alone is larger.
const BYTE_LIMIT: u64 = 64 << 20;
const LOCK_TIMEOUT: Duration = Duration::from_secs(if cfg!(test) { 0 } else { 10 });

/// The changes made to one site.
pub struct Journal {
    disk: Disk,
    folder: PathBuf,
}

/// The sole right to change the site, until it is dropped.
pub struct Lock<'a> {
    journal: &'a Journal,
    _held: Vec<FileLock>,
    /// Says so if taking the lock rolled back an interrupted plan.
    pub recovered: Option<String>,
}

impl Journal {
    pub fn new(folders: &UserFolders, root: &Path) -> Self {
        let root = paths::canonical(root);
        Self { folder: folders.state_of(&root).join("journal"), disk: Disk::new(root) }
    }

    /// Rolls back a plan that was interrupted, and says so. Call it before reading the site.
    pub fn recover(&self) -> Result<Option<String>> {
        if self.pending().exists() { Ok(self.lock()?.recovered.take()) } else { Ok(None) }
    }

    pub fn apply(&self, plan: &Plan) -> Result<()> {
        self.lock()?.apply(plan)
    }

    pub fn lock(&self) -> Result<Lock<'_>> {
        let deadline = Instant::now() + LOCK_TIMEOUT;
        self.lock_while(|| Instant::now() < deadline)
    }

    /// Takes the lock, waiting for as long as `keeps_waiting` says so.
    pub fn lock_while(&self, mut keeps_waiting: impl FnMut() -> bool) -> Result<Lock<'_>> {
        create_private(&self.folder)?;
        let path = self.folder.join("lock");
        let own = File::create(&path).map_err(|cause| Error::io("create", &path, &cause))?;
        // Locking the site's folder keeps out other users too, where the file system allows it.
        let files = [own].into_iter().chain(File::open(self.disk.root()).ok());
        let held: Vec<FileLock> = files.map(FileLock).collect();
        for FileLock(file) in &held {
            while let Err(TryLockError::WouldBlock) = file.try_lock() {
                if !keeps_waiting() {
                    let error =
                        Error::of(ErrorKind::Locked, "another Deckle is changing this site");
                    return Err(error.with_help("try again when it has finished"));
                }
                std::thread::sleep(Duration::from_millis(20));
            }
        }
        Ok(Lock { journal: self, _held: held, recovered: self.roll_back_pending()? })
    }

    /// The plan that takes back the last change, for a preview.
    pub fn plan_undo(&self) -> Result<Plan> {
        Ok(self.inverse_of_last()?.to_plan())
    }

    /// The patch that takes back the last change.
    pub fn undo_patch(&self) -> Result<Vec<u8>> {
        Ok(self.inverse_of_last()?.to_patch(&self.disk, PatchText::AnyEncoding))
    }

    /// The titles of the changes that can be undone, the newest first.
    pub fn titles(&self) -> impl Iterator<Item = Result<String>> {
        self.numbers().into_iter().rev().map(|number| Ok(Record::read(&self.path(number))?.title))
    }

    fn inverse_of_last(&self) -> Result<Record> {
        let number = self.last_number()?;
        let inverse = Record::read(&self.path(number))?.inverse(number, &self.disk)?;
        self.disk.check(&inverse).map(|()| inverse)
    }

    fn last_number(&self) -> Result<u64> {
        self.numbers()
            .pop()
            .ok_or_else(|| Error::of(ErrorKind::NotFound, "there is nothing to undo"))
    }

    fn pending(&self) -> PathBuf {
        self.folder.join("pending.json")
    }

    fn path(&self, number: u64) -> PathBuf {
        self.folder.join(format!("{number:08}.json"))
    }

    /// The numbers of the records, with the oldest first.
    fn numbers(&self) -> Vec<u64> {
        let names = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let mut numbers: Vec<u64> = names
            .filter_map(|entry| entry.file_name().to_str()?.strip_suffix(".json")?.parse().ok())
            .collect();
        numbers.sort_unstable();
        numbers
    }

    fn run(&self, record: &Record) -> Result<()> {
        let pending = self.pending();
        let bytes = record.to_bytes()?;
        self.disk.act("write", &pending, || write_atomically(&pending, &bytes))?;
        let Err(error) = self.disk.perform(record).and_then(|()| self.commit(record)) else {
            self.disk.remove_if_empty(&record.vacated);
            self.trim();
            return Ok(());
        };
        let state = match self.roll_back_pending() {
            Ok(_) => "nothing was changed",
            Err(_) => "the change is half made, and Deckle will take it back when it next starts",
        };
        Err(Error { message: format!("{}; {state}", error.message), ..error })
    }

    fn commit(&self, record: &Record) -> Result<()> {
        let pending = self.pending();
        match record.undoes {
            Some(number) => {
                self.forget(&self.path(number))?;
                // If this fails, the next start sees that the undo is complete.
                let _ = self.forget(&pending);
            }
            None => {
                let next = self.path(self.numbers().last().map_or(1, |last| last + 1));
                self.disk.act("write", &next, || fs::rename(&pending, &next))?;
            }
        }
        flush_folder(&self.folder);
        Ok(())
    }

    fn forget(&self, path: &Path) -> Result<()> {
        self.disk.act("remove", path, || fs::remove_file(path))
    }

    fn roll_back_pending(&self) -> Result<Option<String>> {
        let pending = self.pending();
        if fs::metadata(&pending).is_err_and(|cause| cause.kind() == io::ErrorKind::NotFound) {
            return Ok(None);
        }
        let record = Record::read(&pending)?;
        if record.undoes.is_some_and(|number| !self.path(number).exists()) {
            return self.forget(&pending).map(|()| None);
        }
        let left = self.disk.roll_back(&record)?;
        self.forget(&pending)?;
        let mut message = format!("“{}” was interrupted and has been taken back", record.title);
        if !left.is_empty() {
            message += &format!(", except in what has been edited since: {}", left.join(", "));
        }
        Ok(Some(message))
    }

    fn trim(&self) {
        let mut total = 0;
        for (age, path) in self.numbers().into_iter().rev().map(|n| self.path(n)).enumerate() {
            total += fs::metadata(&path).map_or(0, |file| file.len());
            if age >= STEP_LIMIT || (age > 0 && total > BYTE_LIMIT) {
                let _ = fs::remove_file(path);
            }
        }
    }
}

impl Lock<'_> {
    pub fn apply(&self, plan: &Plan) -> Result<()> {
        if plan.is_empty() {
            return Ok(());
        }
        let record = Record::of_plan(plan, &self.journal.disk)?;
        self.journal.disk.check(&record)?;
        self.journal.run(&record)
    }

    /// Takes back the last change, and gives the plan that did so.
    pub fn undo(&self) -> Result<Plan> {
        let inverse = self.journal.inverse_of_last()?;
        self.journal.run(&inverse).map(|()| inverse.to_plan())
    }

    /// Keeps the last change for good, so that undo reaches the one before it.
    pub fn skip(&self) -> Result<()> {
        self.journal.forget(&self.journal.path(self.journal.last_number()?))
    }
}

impl Plan {
    /// Fails for the reasons for which applying it would be refused.
    pub fn check(&self, root: &Path) -> Result<()> {
        let disk = Disk::new(paths::canonical(root));
        disk.check(&Record::of_plan(self, &disk)?)
    }

    /// The patch with which `git apply` makes this change to the site at `root`.
    pub fn patch(&self, root: &Path, text: PatchText) -> Result<Vec<u8>> {
        let disk = Disk::new(paths::canonical(root));
        Ok(Record::of_plan(self, &disk)?.to_patch(&disk, text))
    }

    /// Like [`check`](Self::check), but files need not hold yet what the plan was made from.
    pub fn check_paths(&self, root: &Path) -> Result<()> {
        let disk = Disk::new(paths::canonical(root));
        disk.check_paths(&Record::of_plan(self, &disk)?)
    }
}
