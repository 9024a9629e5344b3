//! The encodings that the user has settled on for files that are not Unicode.
//!
//! They are kept in the site's state folder. Files are read in many places that know only the
//! site's root, so [`register`] tells this module once where that folder is.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::folders::{UserFolders, create_private};
use super::{Charset, Encoding, Error, Result, SourceFile, write_atomically};

const VERSION: u32 = 1;
const FILE: &str = "encodings.json";

/// The state folder of each site, by its root.
static FOLDERS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

#[derive(Default, Serialize, Deserialize)]
struct Record {
    version: u32,
    files: BTreeMap<String, Choice>,
}

#[derive(Serialize, Deserialize)]
struct Choice {
    encoding: String,
    /// This is false for a guess that text was saved in, which is kept so that the next guess
    /// cannot differ.
    confirmed: bool,
    /// The file is recognised by this after a move.
    fingerprint: String,
}

/// Makes [`SourceFile::read`] heed the choices for the site at the canonical path `root`.
pub fn register(folders: &UserFolders, root: &Path) {
    let mut known = FOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
    known.insert(root.to_owned(), folders.state_of(root));
}

/// Notes the encoding of a file, which is as it is on disk. A Unicode file is forgotten.
pub fn remember(root: &Path, file: &SourceFile) -> Result<()> {
    let Some(folder) = folder_of(root) else { return Ok(()) };
    let mut record = read(&folder);
    let old = record.files.remove(&file.path);
    if let Some(charset) = file.encoding.charset() {
        let choice = Choice {
            encoding: charset.name().to_owned(),
            confirmed: !file.encoding.is_guessed(),
            fingerprint: fingerprint(file),
        };
        record.files.insert(file.path.clone(), choice);
    } else if old.is_none() {
        return Ok(());
    }
    record.version = VERSION;
    create_private(&folder)?;
    let path = folder.join(FILE);
    let failed = |cause| Error::io("write", &path, &cause);
    let bytes = serde_json::to_vec(&record).map_err(|cause| failed(cause.into()))?;
    write_atomically(&path, &bytes).map_err(failed)
}

/// Replaces the guess by the choice for this file, if there is one that still fits its bytes.
pub(super) fn apply(root: &Path, guessed: SourceFile) -> SourceFile {
    let Some(folder) = folder_of(root) else { return guessed };
    let record = read(&folder);
    let before_move = || {
        let fingerprint = fingerprint(&guessed);
        let mut alike = record.files.iter().filter(|(_, it)| it.fingerprint == fingerprint);
        alike.find(|(path, _)| !root.join(path).exists()).map(|(_, choice)| choice)
    };
    let Some(choice) = record.files.get(&guessed.path).or_else(before_move) else { return guessed };
    let Some(charset) = Charset::named(&choice.encoding) else { return guessed };
    let encoding =
        if choice.confirmed { Encoding::Chosen(charset) } else { Encoding::Guessed(charset) };
    guessed.read_as(encoding).unwrap_or(guessed)
}

fn folder_of(root: &Path) -> Option<PathBuf> {
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).get(root).cloned()
}

/// Without a readable record, files are guessed at as they were at first.
fn read(folder: &Path) -> Record {
    let stored = std::fs::read(folder.join(FILE)).unwrap_or_default();
    serde_json::from_slice(&stored).unwrap_or_default()
}

/// ASCII is left out, since a move rewrites the file's links.
fn fingerprint(file: &SourceFile) -> String {
    let mut bytes = file.encoding.encode(&file.text).unwrap_or_default();
    bytes.retain(|byte| !byte.is_ascii());
    format!("{:016x}", xxh3_64(&bytes))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_choice_follows_its_file_and_ends_when_the_file_is_utf8() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        register(&UserFolders::under(root), root);
        let chosen = Encoding::Chosen(Charset::named("KOI8-R").unwrap());
        fs::write(root.join("a.md"), b"caf\xe9").unwrap();
        let file = SourceFile::read(root, "a.md").unwrap().read_as(chosen).unwrap();
        remember(root, &file).unwrap();
        fs::write(root.join("b.md"), b"a caf\xe9").unwrap();
        assert_eq!(SourceFile::read(root, "a.md").unwrap().text, "cafИ");
        assert!(SourceFile::read(root, "b.md").unwrap().encoding.is_guessed());
        fs::remove_file(root.join("a.md")).unwrap();
        assert_eq!(SourceFile::read(root, "b.md").unwrap().encoding, chosen);
        fs::write(root.join("a.md"), "café").unwrap();
        assert_eq!(SourceFile::read(root, "a.md").unwrap().text, "café");
    }

    #[test]
    fn a_record_of_version_1_is_read() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        register(&UserFolders::under(root), root);
        let record = r#"{"version":1,"files":{"a.md":{"encoding":"Windows-1251","confirmed":true,"fingerprint":"0"}}}"#;
        write_atomically(&folder_of(root).unwrap().join(FILE), record.as_bytes()).unwrap();
        fs::write(root.join("a.md"), b"caf\xe9").unwrap();
        assert_eq!(SourceFile::read(root, "a.md").unwrap().text, "cafй");
    }
}
