//! Seeing that a file has changed without reading it.

use std::fs::{self, Metadata};
use std::path::Path;
use std::time::SystemTime;

/// Enough of a file's state to see that somebody has changed it since.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    pub fn of_file(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().as_ref().map(Self::of)
    }

    /// Of the file at `path` in a folder that is open. A rebuild asks this of every file, and
    /// most of what that costs is walking down to the folder.
    #[cfg(target_os = "linux")]
    pub fn in_folder(folder: &fs::File, path: &str) -> Option<Self> {
        let found = rustix::fs::statat(folder, path, rustix::fs::AtFlags::empty()).ok()?;
        let seconds = found.st_mtime.try_into().ok()?;
        let age = std::time::Duration::new(seconds, found.st_mtime_nsec.try_into().ok()?);
        Some(Self {
            size: found.st_size.try_into().ok()?,
            modified: SystemTime::UNIX_EPOCH.checked_add(age),
        })
    }

    pub fn of(metadata: &Metadata) -> Self {
        Self { size: metadata.len(), modified: metadata.modified().ok() }
    }
}
