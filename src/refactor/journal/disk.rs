//! Checking a record against the site's files, carrying it out, and rolling it back.
//!
//! Files are rewritten and removed at their old paths, then renamed, then created.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::record::{FileRecord, Record, fingerprint};
use crate::refactor::Move;
use crate::source::paths::Boundary;
use crate::source::{
    Error, ErrorKind, Result, check_writable, flush_folder, paths, replace_file, write_atomically,
};

/// The largest file that the journal keeps a copy of.
const COPY_LIMIT: u64 = 256 << 20;

/// Flushing a file is mostly waiting, and a disk serves many flushes in the time of one.
const MAX_WRITERS: usize = 16;
const MIN_FILES_PER_WRITER: usize = 32;

pub struct Disk {
    root: PathBuf,
    boundary: Boundary,
    /// The writes, counted from the next, that are made to fail.
    #[cfg(test)]
    pub faults: std::sync::Mutex<(isize, isize)>,
}

impl Disk {
    pub fn new(root: PathBuf) -> Self {
        Self {
            boundary: Boundary::of(&root),
            root,
            #[cfg(test)]
            faults: Default::default(),
        }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Every write that a plan depends on goes through here.
    pub fn act<T>(
        &self,
        verb: &str,
        path: impl AsRef<Path>,
        action: impl FnOnce() -> io::Result<T>,
    ) -> Result<T> {
        #[cfg(test)]
        {
            let mut faults = self.faults.lock().unwrap();
            let (first, end) = *faults;
            *faults = (first - 1, end - 1);
            if (first..end).contains(&0) {
                return Err(Error::io(verb, path, &io::ErrorKind::StorageFull.into()));
            }
        }
        action().map_err(|cause| Error::io(verb, path, &cause))
    }

    /// `None` if the file is not there.
    pub fn read(&self, path: &str) -> Result<Option<Vec<u8>>> {
        let full = self.root.join(path);
        if full.exists() {
            self.boundary.readable(path)?;
        }
        match fs::metadata(&full) {
            Ok(file) if file.len() > COPY_LIMIT => {
                let message = format!("undo cannot keep a file of over {} MB", COPY_LIMIT >> 20);
                Err(Error::of(ErrorKind::Refused, message)
                    .in_file(path)
                    .with_help("remove it yourself first"))
            }
            Ok(file) if !file.is_file() => {
                Err(Error::of(ErrorKind::Refused, "this is not a file").in_file(path))
            }
            _ => match fs::read(full) {
                Ok(bytes) => Ok(Some(bytes)),
                Err(_) if !self.exists(path) => Ok(None),
                Err(cause) => Err(Error::io("read", path, &cause)),
            },
        }
    }

    fn exists(&self, path: &str) -> bool {
        self.root.join(path).symlink_metadata().is_ok()
    }

    pub fn mode(&self, path: &str) -> Option<u32> {
        let permissions = fs::metadata(self.root.join(path)).ok()?.permissions();
        #[cfg(unix)]
        return Some(std::os::unix::fs::PermissionsExt::mode(&permissions) & 0o7777);
        #[cfg(not(unix))]
        None
    }

    /// The folders above these paths that do not exist, the deepest first.
    pub fn missing_folders<'a>(&self, paths: impl Iterator<Item = &'a String>) -> Vec<String> {
        let mut missing = BTreeSet::new();
        for path in paths {
            let mut folder = paths::parent(path);
            while !folder.is_empty() && !self.exists(folder) && missing.insert(folder) {
                folder = paths::parent(folder);
            }
        }
        missing.into_iter().rev().map(str::to_owned).collect()
    }

    pub fn check(&self, record: &Record) -> Result<()> {
        self.check_paths(record)?;
        first_error(&record.files, |file| self.check_contents(file))
    }

    fn check_contents(&self, file: &FileRecord) -> Result<()> {
        let Some(path) = &file.from else { return Ok(()) };
        let is_as_planned = match (&file.old, &file.fingerprint) {
            (Some(old), _) => self.read(path)?.is_some_and(|bytes| bytes == old.0),
            (None, Some(same)) => self.read(path)?.is_some_and(|it| fingerprint(&it) == *same),
            (None, None) => true,
        };
        if is_as_planned { Ok(()) } else { Err(changed(path)) }
    }

    pub fn check_paths(&self, record: &Record) -> Result<()> {
        for Move { from, to } in &record.renames {
            self.check_inside(from)?;
            if !self.exists(from) {
                return Err(changed(from));
            }
            if !self.differ_only_in_case(from, to) {
                self.check_free(to)?;
            }
            let is_relative_link =
                fs::read_link(self.root.join(from)).is_ok_and(|to| to.is_relative());
            if is_relative_link && paths::parent(from) != paths::parent(to) {
                let error = Error::of(
                    ErrorKind::Refused,
                    "this symbolic link would lead nowhere from another folder",
                );
                return Err(error.in_file(from).with_help("move the file that it leads to"));
            }
        }
        first_error(&record.files, |file| self.check_file(file))
    }

    fn check_file(&self, file: &FileRecord) -> Result<()> {
        let Some(path) = &file.from else {
            return file.to.as_ref().map_or(Ok(()), |path| self.check_free(path));
        };
        if file.old.is_none() {
            return Ok(());
        }
        self.check_inside(path)?;
        let full = self.root.join(path);
        if file.to.is_none() && full.is_symlink() {
            let error =
                Error::of(ErrorKind::Refused, "undo could not bring back this symbolic link")
                    .in_file(path);
            return Err(error.with_help("remove it yourself"));
        }
        match check_writable(&full) {
            Err(cause) if cause.kind() == io::ErrorKind::PermissionDenied => {
                Err(Error::of(ErrorKind::PermissionDenied, "the file is read-only")
                    .in_file(path)
                    .with_help("make it writable"))
            }
            // Any other obstacle shows, with its own cause, when the file is read or written.
            _ => Ok(()),
        }
    }

    fn check_free(&self, path: &str) -> Result<()> {
        self.check_inside(path)?;
        if self.exists(path) {
            return Err(Error::already_exists(path, &self.root));
        }
        Ok(())
    }

    fn check_inside(&self, path: &str) -> Result<()> {
        if !Path::new(path).components().all(|part| matches!(part, Component::Normal(_))) {
            let error = Error::of(
                ErrorKind::OutsideSite,
                "this lies outside the site, where Deckle changes nothing",
            );
            return Err(error.in_file(path));
        }
        self.boundary.writable(path).map(drop)
    }

    /// Whether both name one file, as they may on macOS and Windows.
    fn differ_only_in_case(&self, from: &str, to: &str) -> bool {
        let real = |path| fs::canonicalize(self.root.join(path)).ok();
        from.to_lowercase() == to.to_lowercase() && real(from) == real(to)
    }

    pub fn perform(&self, record: &Record) -> Result<()> {
        let length = record.files.len().div_ceil(MAX_WRITERS).max(MIN_FILES_PER_WRITER);
        let batches: Vec<_> = record.files.chunks(length).collect();
        let pool = if batches.len() > 1 {
            ThreadPoolBuilder::new().num_threads(batches.len()).build().ok()
        } else {
            None
        };
        match pool {
            Some(writers) => writers
                .install(|| batches.par_iter().try_for_each(|it| self.change_in_place(it)))?,
            None => self.change_in_place(&record.files)?,
        }
        for rename in &record.renames {
            self.rename(&rename.from, &rename.to)?;
        }
        for file in &record.files {
            if let (None, Some(path), Some(bytes)) = (&file.from, &file.to, &file.new) {
                self.check_free(path)?;
                self.write(path, bytes, file.mode)?;
            }
        }
        Ok(())
    }

    fn change_in_place(&self, files: &[FileRecord]) -> Result<()> {
        let mut folders = BTreeSet::new();
        for file in files {
            match (&file.from, &file.to, &file.new) {
                (Some(path), _, Some(bytes)) => {
                    folders.insert(
                        self.act("write", path, || replace_file(&self.root.join(path), bytes))?,
                    );
                }
                (Some(path), None, _) if file.old.is_some() => self.remove(path)?,
                _ => {}
            }
        }
        for folder in &folders {
            flush_folder(folder);
        }
        Ok(())
    }

    /// Takes back as much as was done, going by what the files hold, so it can itself be repeated.
    /// Gives the paths that it left alone because they hold neither the old nor the new.
    pub fn roll_back(&self, record: &Record) -> Result<Vec<String>> {
        let mut left = Vec::new();
        let is_new = |file: &FileRecord, bytes: &[u8]| file.fingerprint == Some(fingerprint(bytes));
        self.remove_temporaries(record);
        for file in &record.files {
            if let (None, Some(path)) = (&file.from, &file.to) {
                match self.read(path)? {
                    Some(bytes) if is_new(file, &bytes) => self.remove(path)?,
                    Some(_) => left.push(path.clone()),
                    None => {}
                }
            }
        }
        for Move { from, to } in record.renames.iter().rev().filter(|it| self.exists(&it.to)) {
            if self.exists(from) && !self.differ_only_in_case(from, to) {
                left.push(to.clone());
            } else {
                self.rename(to, from)?;
            }
        }
        for file in &record.files {
            let (Some(path), Some(old)) = (&file.from, &file.old) else { continue };
            match self.read(path)? {
                Some(bytes) if bytes == old.0 => {}
                Some(bytes) if is_new(file, &bytes) => self.write(path, &old.0, None)?,
                None if file.to.is_none() => self.write(path, &old.0, file.mode)?,
                _ => left.push(path.clone()),
            }
        }
        self.remove_if_empty(&record.made);
        Ok(left)
    }

    /// A kill during a write leaves its temporary file behind.
    fn remove_temporaries(&self, record: &Record) {
        let written = record.files.iter().flat_map(|file| file.from.as_ref().or(file.to.as_ref()));
        let folders: BTreeSet<&str> = written.map(|path| paths::parent(path)).collect();
        let listings = folders.iter().flat_map(|folder| fs::read_dir(self.root.join(folder)));
        for entry in listings.flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with(".deckle-") && name.ends_with(".tmp") {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    pub fn remove_if_empty(&self, folders: &[String]) {
        for folder in folders.iter().filter(|folder| !folder.is_empty()) {
            let _ = fs::remove_dir(self.root.join(folder));
        }
    }

    fn write(&self, path: &str, bytes: &[u8], mode: Option<u32>) -> Result<()> {
        let full = self.root.join(path);
        self.act("write", path, || write_atomically(&full, bytes))?;
        #[cfg(unix)]
        if let Some(mode) = mode {
            // Not every file system has permissions.
            let _ = fs::set_permissions(full, std::os::unix::fs::PermissionsExt::from_mode(mode));
        }
        Ok(())
    }

    fn remove(&self, path: &str) -> Result<()> {
        self.act("remove", path, || fs::remove_file(self.root.join(path)))
    }

    fn rename(&self, from: &str, to: &str) -> Result<()> {
        self.act("move", from, || {
            if self.exists(to) && !self.differ_only_in_case(from, to) {
                return Err(io::Error::new(io::ErrorKind::AlreadyExists, "its new name is taken"));
            }
            let folder = self.root.join(paths::parent(to));
            fs::create_dir_all(&folder)?;
            fs::rename(self.root.join(from), self.root.join(to))?;
            flush_folder(&folder);
            Ok(())
        })
    }
}

/// Checks the files in parallel, and fails as checking them in order would.
fn first_error(
    files: &[FileRecord],
    check: impl Fn(&FileRecord) -> Result<()> + Sync,
) -> Result<()> {
    files.par_iter().find_map_first(|file| check(file).err()).map_or(Ok(()), Err)
}

fn changed(path: &str) -> Error {
    Error::of(ErrorKind::Conflict, "the file has changed since this was planned")
        .in_file(path)
        .with_help("try again")
}
