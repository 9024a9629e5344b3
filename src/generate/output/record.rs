//! The list of files that builds have written into an output folder.

use std::fs;
use std::io;
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};

pub use crate::site::BUILD_RECORD as RECORD;
use crate::source::{Error, Result};

/// Where the record is written before it takes its place.
pub const DRAFT: &str = ".deckle-build.tmp";
const VERSION: u32 = 1;

/// It holds nothing but paths, so equal builds leave equal records.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Record<Name> {
    version: u32,
    #[serde(default = "Vec::new")]
    files: Vec<Name>,
}

/// The recorded files, or `None` if the folder has no record that can be understood.
pub fn read(folder: &Path) -> Result<Option<Vec<String>>> {
    let path = folder.join(RECORD);
    // A build never leaves a link here, and one could lead anywhere.
    if path.is_symlink() {
        return Ok(None);
    }
    let bytes = match fs::read(&path) {
        Ok(bytes) => bytes,
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(cause) => return Err(Error::io("read", &path, &cause)),
    };
    let Ok(mut record) = serde_json::from_slice::<Record<String>>(&bytes) else { return Ok(None) };
    if record.version > VERSION {
        let message = format!("{} was built by a newer Deckle", folder.display());
        return Err(Error::new(message).with_help("upgrade Deckle, or build into another folder"));
    }
    record.files.retain(|file| is_publishable(file));
    Ok(Some(record.files))
}

pub fn write(folder: &Path, mut files: Vec<&str>) -> Result<()> {
    files.sort_unstable();
    files.dedup();
    let mut bytes = serde_json::to_vec_pretty(&Record { version: VERSION, files })
        .map_err(|cause| Error::new(cause.to_string()))?;
    bytes.push(b'\n');
    let path = folder.join(RECORD);
    let draft = folder.join(DRAFT);
    let _ = fs::remove_file(&draft);
    fs::write(&draft, bytes)
        .and_then(|()| fs::rename(&draft, &path))
        .map_err(|cause| Error::io("write", &path, &cause))
}

/// Whether a build may write or remove `path`: it stays inside the output folder, and is part of
/// neither a checkout nor the build's own bookkeeping.
pub fn is_publishable(path: &str) -> bool {
    let is_plain = |part: &str| {
        !matches!(part, "" | "." | "..")
            && !part.eq_ignore_ascii_case(".git")
            && !part.contains('\0')
    };
    path.split('/').all(is_plain)
        && !path.starts_with(".deckle-")
        && (cfg!(unix) || Path::new(path).components().all(|c| matches!(c, Component::Normal(_))))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_text(text: &str) -> Result<Option<Vec<String>>> {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(RECORD), text).unwrap();
        read(folder.path())
    }

    #[test]
    fn a_version_1_record_opens() {
        let files = read_text(r#"{"version": 1, "files": ["a/index.html", "index.xml"]}"#);
        assert_eq!(files.unwrap().unwrap(), ["a/index.html", "index.xml"]);
    }

    #[test]
    fn paths_that_leave_the_folder_are_dropped() {
        let files = read_text(r#"{"version": 1, "files": ["../a", "/b", ".git/HEAD", "", "c"]}"#);
        assert_eq!(files.unwrap().unwrap(), ["c"]);
    }

    #[test]
    fn a_damaged_record_is_none_and_a_newer_one_is_refused() {
        assert_eq!(read_text("{\"version\": 1, \"fil").unwrap(), None);
        assert!(read_text(r#"{"version": 2}"#).is_err());
    }
}
