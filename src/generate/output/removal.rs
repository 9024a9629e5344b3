//! Removing what builds wrote, and nothing else.

use std::fs;
use std::io;
use std::path::Path;

use super::{guard, record};
use crate::source::{Error, Result, paths};

/// Removes the recorded files of `folder`, then the folder if that empties it. Returns how many
/// files went.
pub fn clean(folder: &Path) -> Result<usize> {
    let _ = fs::remove_file(folder.join(record::DRAFT));
    let Some(files) = record::read(folder)? else {
        return match guard::stranger_in(folder) {
            None => Ok(0),
            Some(_) => Err(Error::new(format!("Deckle did not build {}", folder.display()))
                .with_help("remove it yourself if you no longer need it")),
        };
    };
    let removed = remove_files(folder, files.iter().map(String::as_str))?;
    let _ = fs::remove_dir_all(folder.join(super::writer::STAGING));
    let record = folder.join(record::RECORD);
    fs::remove_file(&record).map_err(|cause| Error::io("remove", &record, &cause))?;
    let _ = fs::remove_dir(folder);
    Ok(removed)
}

/// Removes files, and the folders that this leaves empty. Returns how many files were there.
pub fn remove_files<'a>(folder: &Path, files: impl Iterator<Item = &'a str>) -> Result<usize> {
    let mut removed = 0;
    for file in files {
        // What lies beyond a symbolic link is not in the output folder.
        if folders_above(file).any(|above| folder.join(above).is_symlink()) {
            continue;
        }
        let path = folder.join(file);
        match fs::remove_file(&path) {
            Ok(()) => removed += 1,
            Err(cause) if is_absent(&cause) => {}
            Err(_) if path.is_dir() => continue,
            Err(cause) => return Err(Error::io("remove", &path, &cause)),
        }
        // A build that was killed may have made only the upper folders.
        for above in folders_above(file) {
            if fs::remove_dir(folder.join(above)).is_err_and(|cause| !is_absent(&cause)) {
                break;
            }
        }
    }
    Ok(removed)
}

fn is_absent(cause: &io::Error) -> bool {
    use io::ErrorKind::{InvalidFilename, NotADirectory, NotFound};
    matches!(cause.kind(), NotFound | NotADirectory | InvalidFilename)
}

/// The folders above a path, from the nearest outwards, without the output folder itself.
pub fn folders_above(file: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(paths::parent(file)), |folder| Some(paths::parent(folder)))
        .take_while(|folder| !folder.is_empty())
}
