//! Removing what builds wrote, and nothing else.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use super::{guard, record};
use crate::source::{Error, Result, paths};

/// Removes the recorded files of `folder`, then the folder if that empties it. Returns how many
/// files went.
pub fn clean(folder: &Path) -> Result<usize> {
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
            Err(cause)
                if matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
            Err(_) if path.is_dir() => continue,
            Err(cause) => return Err(Error::io("remove", &path, &cause)),
        }
        let _ = folders_above(file).try_for_each(|above| fs::remove_dir(folder.join(above)));
    }
    Ok(removed)
}

/// From the nearest outwards, without the output folder itself.
fn folders_above(file: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(paths::parent(file)), |folder| Some(paths::parent(folder)))
        .take_while(|folder| !folder.is_empty())
}
