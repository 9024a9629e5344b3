//! Changing an output folder from many threads, so that a failed build leaves it as it was.
//!
//! A file that is new goes straight to its place, where no earlier page can miss it. A file that
//! differs waits in a staging folder until every other one has been made. A file that is the same
//! is not touched.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::{HashMap, HashSet};

use super::{Stamp, guard, record, removal};
use crate::source::{Error, Result, paths};

pub const STAGING: &str = ".deckle-staging";

/// One build's changes to the output folder. Dropping it before [`commit`](Self::commit) takes
/// them back.
pub struct Writer {
    folder: PathBuf,
    /// What earlier builds wrote, if any did.
    recorded: Option<Vec<String>>,
    /// Nothing can be in the way, so nothing needs comparing.
    was_empty: bool,
    changes: Mutex<Changes>,
    /// Folders known to be real ones rather than symbolic links.
    folders: Mutex<HashSet<String>>,
    staged_count: AtomicUsize,
    /// The folder, open and locked, which keeps a second build of it waiting.
    #[cfg_attr(not(target_os = "linux"), expect(dead_code))]
    handle: Option<File>,
}

#[derive(Default)]
struct Changes {
    created: Vec<String>,
    staged: Vec<(PathBuf, String)>,
    committed: bool,
}

impl Writer {
    /// `force` accepts a folder that holds other things and no record of a build.
    pub fn open(folder: &Path, force: bool) -> Result<Self> {
        fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
        // Not every platform and file system can lock a folder.
        let handle = File::open(folder).ok().filter(|handle| handle.lock().is_ok());
        let recorded = record::read(folder)?;
        let stranger = guard::stranger_in(folder);
        if let Some(name) = stranger.as_ref().filter(|_| recorded.is_none() && !force) {
            let folder = folder.display();
            let message = format!("{folder} holds files that Deckle did not write, such as {name}");
            return Err(Error::new(message).with_help("build once with --force to write there"));
        }
        if recorded.is_none() {
            // Claimed at once, so that a build that is killed does not lock the next one out.
            record::write(folder, Vec::new())?;
        }
        let _ = fs::remove_dir_all(folder.join(STAGING));
        Ok(Self {
            folder: folder.to_owned(),
            recorded,
            was_empty: stranger.is_none(),
            changes: Mutex::default(),
            folders: Mutex::default(),
            staged_count: AtomicUsize::new(0),
            handle,
        })
    }

    /// The state that the file at `path` is in now.
    pub fn stamp(&self, path: &str) -> Option<Stamp> {
        #[cfg(target_os = "linux")]
        if let Some(handle) = &self.handle {
            return Stamp::in_folder(handle, path);
        }
        Stamp::of_file(&self.folder.join(path))
    }

    pub fn write(&self, path: &str, bytes: &[u8]) -> Result<Stamp> {
        let same = |old: &mut File| Ok(read_all(old, bytes.len())? == bytes);
        self.put(path, bytes.len() as u64, same, |new| new.write_all(bytes))
    }

    pub fn copy(&self, path: &str, source: &Path) -> Result<Stamp> {
        let unreadable = |cause| Error::io("read", source, &cause);
        let mut file = File::open(source).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        let same = |old: &mut File| same_bytes(old, File::open(source)?);
        self.put(path, size, same, |new| io::copy(&mut file, new).map(drop))
    }

    fn put(
        &self,
        path: &str,
        size: u64,
        same: impl FnOnce(&mut File) -> io::Result<bool>,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<Stamp> {
        let target = self.folder.join(path);
        let may_exist = !self.was_empty || path.starts_with('.') || path == "CNAME";
        if may_exist
            && let Ok(mut old) = File::open(&target)
            && let Ok(metadata) = old.metadata()
            && metadata.len() == size
            && same(&mut old).unwrap_or(false)
        {
            return Ok(Stamp::of(&metadata));
        }
        let written = self.create(path, &target).and_then(|mut file| {
            fill(&mut file)?;
            file.metadata()
        });
        written.map(|new| Stamp::of(&new)).map_err(|cause| Error::io("write", &target, &cause))
    }

    /// A new file in its place if that is free, else in the staging folder.
    fn create(&self, path: &str, target: &Path) -> io::Result<File> {
        match self.make_folder(paths::parent(path)).and_then(|()| File::create_new(target)) {
            Ok(file) => {
                lock(&self.changes).created.push(path.to_owned());
                Ok(file)
            }
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {
                self.make_folder(STAGING)?;
                let number = self.staged_count.fetch_add(1, Ordering::Relaxed);
                let staged = self.folder.join(STAGING).join(number.to_string());
                lock(&self.changes).staged.push((staged.clone(), path.to_owned()));
                File::create_new(staged)
            }
            Err(cause) => Err(cause),
        }
    }

    /// Fails with `AlreadyExists` if a file or a symbolic link is in the way.
    fn make_folder(&self, folder: &str) -> io::Result<()> {
        if folder.is_empty() || lock(&self.folders).contains(folder) {
            return Ok(());
        }
        let mut ends = folder.match_indices('/').map(|(end, _)| end).chain([folder.len()]);
        ends.try_for_each(|end| {
            let step = &folder[..end];
            if end == folder.len() || !lock(&self.folders).contains(step) {
                let path = self.folder.join(step);
                match fs::create_dir(&path) {
                    Err(_) if path.symlink_metadata().is_ok_and(|found| found.is_dir()) => {}
                    other => other?,
                }
                lock(&self.folders).insert(step.to_owned());
            }
            Ok(())
        })
    }

    /// Makes `files`, which are in order, the whole of what builds have written here. Returns how many files were
    /// written and how many removed.
    pub fn commit(self, files: &[&str]) -> Result<(usize, usize)> {
        let old = self.recorded.as_deref().unwrap_or_default();
        let is_same_list = old == files;
        let stale = if is_same_list { Vec::new() } else { self.stale(old, files) };
        let (created, staged) = {
            let mut changes = lock(&self.changes);
            self.check_places(&changes.staged, &stale)?;
            changes.committed = true;
            (changes.created.len(), std::mem::take(&mut changes.staged))
        };
        if !stale.is_empty() {
            // Until they are gone, stale files must stay on record beside the new ones.
            record::write(&self.folder, files.iter().chain(&stale).copied().collect())?;
        }
        let removed = removal::remove_files(&self.folder, stale.iter().copied())?;
        if !is_same_list {
            record::write(&self.folder, files.to_vec())?;
        }
        lock(&self.folders).clear();
        for (draft, path) in &staged {
            let target = self.folder.join(path);
            self.make_folder(paths::parent(path))
                .and_then(|()| fs::rename(draft, &target))
                .map_err(|cause| Error::io("write", &target, &cause))?;
        }
        Ok((created + staged.len(), removed))
    }

    /// The recorded files that this build did not make.
    fn stale<'a>(&self, old: &'a [String], files: &[&str]) -> Vec<&'a str> {
        let current: HashSet<&str> = files.iter().copied().collect();
        let mut stale: Vec<&str> = old.iter().map(String::as_str).collect();
        stale.retain(|file| !current.contains(file));
        if !stale.is_empty() {
            // Where letter case is ignored, `A.html` is the very file that `a.html` now names.
            let folded: HashMap<_, _> = files.iter().map(|f| (f.to_lowercase(), *f)).collect();
            let real = |file: &str| self.folder.join(file).canonicalize().ok();
            let lives_on = |file: &str| {
                folded.get(&file.to_lowercase()).is_some_and(|twin| real(twin) == real(file))
            };
            stale.retain(|file| !lives_on(file));
        }
        stale
    }

    /// Fails if something that will not be removed stands where a staged file has to go.
    fn check_places(&self, staged: &[(PathBuf, String)], stale: &[&str]) -> Result<()> {
        let leaving: HashSet<&str> = stale.iter().copied().collect();
        for (_, path) in staged {
            let kind = |path: &str| self.folder.join(path).symlink_metadata().ok();
            let mut above = path.match_indices('/').map(|(end, _)| &path[..end]);
            let blocked = above.find(|step| {
                kind(step).is_some_and(|found| !found.is_dir()) && !leaving.contains(step)
            });
            let is_kept_folder = kind(path).is_some_and(|found| found.is_dir())
                && !stale.iter().any(|file| paths::inside(path, file).is_some());
            if let Some(obstacle) = blocked.or(is_kept_folder.then_some(path)) {
                let obstacle = self.folder.join(obstacle);
                let message = format!("cannot write {path}: {} is in the way", obstacle.display());
                return Err(
                    Error::new(message).with_help("remove it, or give the page another URL")
                );
            }
        }
        Ok(())
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.folder.join(STAGING));
        let changes = lock(&self.changes);
        if !changes.committed {
            let _ = removal::remove_files(&self.folder, changes.created.iter().map(String::as_str));
            if self.recorded.is_none() {
                let _ = fs::remove_file(self.folder.join(record::RECORD));
                let _ = fs::remove_dir(&self.folder);
            }
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn read_all(file: &mut File, size: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; size];
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Compares two files of one size without holding either in memory.
fn same_bytes(first: &mut File, second: File) -> io::Result<bool> {
    let mut second = BufReader::with_capacity(64 * 1024, second);
    loop {
        let block = second.fill_buf()?;
        let size = block.len();
        if size == 0 {
            return Ok(true);
        }
        if read_all(first, size)? != block {
            return Ok(false);
        }
        second.consume(size);
    }
}
