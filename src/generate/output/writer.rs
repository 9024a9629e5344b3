//! Changing an output folder from many threads, so that a failed build leaves it as it was.
//!
//! A file that is new goes straight to its place, where no earlier page can miss it. A file that
//! differs waits in a staging folder until every other one has been made. A file that is the same
//! is not touched.
//!
//! A build may be killed at any moment. So every file is on record before it is written, and
//! stale files go last, when no page needs them any more.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::{HashMap, HashSet};

use super::compare::{open_unless_link, read_all, same_bytes};
use super::{Stamp, guard, record, removal};
use crate::source::{Error, ErrorKind, Result, paths};

pub const STAGING: &str = ".deckle-staging";

/// One build's changes to the output folder. Dropping it before [`commit`](Self::commit) takes
/// them back.
pub struct Writer {
    folder: PathBuf,
    /// What earlier builds wrote, if any did.
    recorded: Option<Vec<String>>,
    /// Whether the record has been changed to announce this build's new files.
    has_announced: bool,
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

/// What a build may do to files that no build wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permission {
    /// It may write among them and over them.
    Forced,
    /// It may do so only in a folder that has a record, or nothing but dot-files.
    Usual,
    /// As usual, but it replaces none. This is for a folder outside the site that only the site's
    /// settings name.
    KeepOthers,
}

impl Writer {
    /// `files` are all that the build is going to make, in order.
    pub fn open(folder: &Path, files: &[&str], permission: Permission) -> Result<Self> {
        fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
        // Not every platform and file system can lock a folder.
        let handle = File::open(folder).ok().filter(|handle| handle.lock().is_ok());
        let recorded = record::read(folder)?;
        let stranger = guard::stranger_in(folder);
        if let Some(name) = &stranger
            && recorded.is_none()
            && permission != Permission::Forced
        {
            let folder = folder.display();
            let message = format!("{folder} holds files that Deckle did not write, such as {name}");
            return Err(Error::of(ErrorKind::NeedsForce, message)
                .with_help("build once with --force to write there"));
        }
        let _ = fs::remove_dir_all(folder.join(STAGING));
        let mut writer = Self {
            folder: folder.to_owned(),
            recorded,
            has_announced: false,
            was_empty: stranger.is_none(),
            changes: Mutex::default(),
            folders: Mutex::default(),
            staged_count: AtomicUsize::new(0),
            handle,
        };
        writer.announce(files, permission)?;
        Ok(writer)
    }

    /// Puts the files that are about to be created on record. One that is there already is somebody
    /// else's, and stays so until it is replaced.
    fn announce(&mut self, files: &[&str], permission: Permission) -> Result<()> {
        let old = self.recorded.as_deref().unwrap_or_default();
        if self.recorded.is_some() && old == files {
            return Ok(());
        }
        let mut listed: HashSet<&str> = old.iter().map(String::as_str).collect();
        for &file in files {
            if listed.contains(file) {
                continue;
            }
            let place = self.folder.join(file);
            if !self.may_exist(file) || !place.symlink_metadata().is_ok_and(|it| !it.is_dir()) {
                listed.insert(file);
            } else if permission == Permission::KeepOthers {
                let message =
                    format!("{} is outside the site, and no build wrote it", place.display());
                return Err(Error::of(ErrorKind::NeedsForce, message)
                    .with_help("build once with --force to replace it"));
            }
        }
        if self.recorded.is_none() || listed.len() > old.len() {
            record::write(&self.folder, listed.into_iter().collect())?;
            self.has_announced = true;
        }
        Ok(())
    }

    fn may_exist(&self, path: &str) -> bool {
        !self.was_empty || path.starts_with('.') || path == "CNAME"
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
        if self.may_exist(path)
            && let Ok(mut old) = open_unless_link(&target)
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
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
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
        if !is_same_list {
            // Until they are gone, stale files must stay on record beside the new ones.
            record::write(&self.folder, files.iter().chain(&stale).copied().collect())?;
        }
        let (blocking, rest) = split_blocking(&stale, &staged);
        let mut removed = removal::remove_files(&self.folder, blocking.into_iter())?;
        lock(&self.folders).clear();
        for (draft, path) in &staged {
            let target = self.folder.join(path);
            self.make_folder(paths::parent(path))
                .and_then(|()| fs::rename(draft, &target))
                .map_err(|cause| Error::io("write", &target, &cause))?;
        }
        removed += removal::remove_files(&self.folder, rest.into_iter())?;
        if !stale.is_empty() {
            record::write(&self.folder, files.to_vec())?;
        }
        Ok((created + staged.len(), removed))
    }

    /// Stops as a killed process would: the lock goes, and nothing is taken back.
    #[cfg(test)]
    pub fn abandon(mut self) {
        self.handle = None;
        std::mem::forget(self);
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
            let undone =
                removal::remove_files(&self.folder, changes.created.iter().map(String::as_str));
            match &self.recorded {
                // What could not be taken back has to stay on record.
                _ if undone.is_err() || !self.has_announced => {}
                Some(old) => {
                    let _ = record::write(&self.folder, old.iter().map(String::as_str).collect());
                }
                None => {
                    let _ = fs::remove_file(self.folder.join(record::RECORD));
                    let _ = fs::remove_dir(&self.folder);
                }
            }
        }
    }
}

/// The stale files that have to go before the staged ones can take their places, because a file
/// and a folder change places; and the rest.
fn split_blocking<'a>(
    stale: &[&'a str],
    staged: &[(PathBuf, String)],
) -> (Vec<&'a str>, Vec<&'a str>) {
    if stale.is_empty() {
        return Default::default();
    }
    let files: HashSet<&str> = staged.iter().map(|(_, path)| path.as_str()).collect();
    let folders: HashSet<&str> =
        files.iter().flat_map(|file| removal::folders_above(file)).collect();
    stale.iter().partition(|&&file| {
        folders.contains(file) || removal::folders_above(file).any(|above| files.contains(above))
    })
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
