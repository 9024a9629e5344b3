//! Saving a user's file so that only its contents change, and wholly or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::{attributes, paths};

/// Writes through a flushed temporary file and a rename. The file keeps its owner, permissions,
/// extended attributes and links; where a new file could not have all of those, the old one is
/// overwritten instead. Missing folders are made.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    flush_folder(&replace_file(path, bytes)?);
    Ok(())
}

/// Makes the names in a folder outlast a power cut, on the file systems that can.
pub fn flush_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

/// [`write_atomically`] for one of many files: it gives the folder that is still to be flushed.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
    let path = paths::canonical(path);
    let folder = path.parent().ok_or(ErrorKind::InvalidInput)?;
    match fs::metadata(&path) {
        Ok(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Ok(old) => {
            // A rename would get round the protection that the user put on the file.
            check_writable(&path)?;
            if attributes::has_hard_links(&old) || !swap(&path, folder, &old, bytes)? {
                overwrite(&path, bytes)?;
            }
        }
        Err(_) => {
            fs::create_dir_all(folder)?;
            commit(temporary_in(folder)?, &path, bytes)?;
        }
    }
    Ok(folder.to_owned())
}

/// Asks the system whether this user may write to an existing file. A file that nobody may write
/// to is refused to root as well.
pub fn check_writable(path: &Path) -> io::Result<()> {
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    attributes::check_access(path)
}

/// Whether a save is known to overwrite the file, so that a crash could leave it half written.
pub fn is_written_in_place(path: &Path) -> bool {
    let path = paths::canonical(path);
    let Ok(file) = fs::metadata(&path) else { return false };
    attributes::has_hard_links(&file)
        || !attributes::is_own(&file)
        || path.parent().is_some_and(|folder| attributes::check_access(folder).is_err())
}

/// Replaces the old file with a new one. The result is false, with nothing changed, if it could not
/// be the old one's equal, or the folder does not allow it.
fn swap(path: &Path, folder: &Path, old: &Metadata, bytes: &[u8]) -> io::Result<bool> {
    let attempt = || -> io::Result<bool> {
        let temporary = temporary_in(folder)?;
        if attributes::copy(path, old, temporary.as_file()).is_err() {
            return Ok(false);
        }
        commit(temporary, path, bytes)?;
        Ok(true)
    };
    attempt().or_else(|cause| match cause.kind() {
        // The last two are a file that is mounted on its own, as into a container.
        ErrorKind::PermissionDenied | ErrorKind::ResourceBusy | ErrorKind::ReadOnlyFilesystem => {
            Ok(false)
        }
        _ => Err(cause),
    })
}

fn temporary_in(folder: &Path) -> io::Result<tempfile::NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".deckle-").suffix(".tmp").make_in(folder, |name| File::create_new(name))
}

fn commit(mut temporary: tempfile::NamedTempFile, path: &Path, bytes: &[u8]) -> io::Result<()> {
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}

/// The file grows first, so that a full disk shows before any old byte is touched. After any
/// failure the old bytes are put back.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::read(path)?;
    let mut file = File::options().write(true).open(path)?;
    let (head, tail) = bytes.split_at(old.len().min(bytes.len()));
    let mut write_at = |offset: usize, part: &[u8], length: usize| {
        file.seek(SeekFrom::Start(offset as u64))?;
        file.write_all(part)?;
        file.set_len(length as u64)?;
        file.sync_all()
    };
    let grown = if tail.is_empty() { Ok(()) } else { write_at(head.len(), tail, bytes.len()) };
    let outcome = grown.and_then(|()| write_at(0, head, bytes.len()));
    if outcome.is_err() {
        // The first failure is the one to report.
        let _ = write_at(0, &old, old.len());
    }
    outcome
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_save_keeps_the_link_and_the_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let real = folder.path().join("real.md");
        let link = folder.path().join("link.md");
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&real, &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn a_read_only_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("page.md");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
        assert!(write_atomically(&path, b"new").is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }

    #[test]
    fn every_name_of_a_file_gets_the_new_text() {
        let folder = tempfile::tempdir().unwrap();
        let [path, twin] = ["page.md", "twin.md"].map(|name| folder.path().join(name));
        fs::write(&path, "old").unwrap();
        fs::hard_link(&path, &twin).unwrap();
        assert!(is_written_in_place(&path));
        for text in ["a longer text", "short", ""] {
            write_atomically(&path, text.as_bytes()).unwrap();
            assert_eq!(fs::read_to_string(&twin).unwrap(), text);
        }
    }

    #[test]
    fn a_writable_file_is_saved_in_a_folder_that_is_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("page.md");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&folder, fs::Permissions::from_mode(0o555)).unwrap();
        let outcome = write_atomically(&path, b"new");
        fs::set_permissions(&folder, fs::Permissions::from_mode(0o755)).unwrap();
        outcome.unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }

    #[test]
    fn a_write_bit_for_others_does_not_let_the_owner_write() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o464)).unwrap();
        let is_root = rustix::process::geteuid().is_root();
        assert_eq!(write_atomically(file.path(), b"new").is_ok(), is_root);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn attributes_and_acls_are_kept_and_none_is_gained_from_the_folder() {
        use rustix::fs::{XattrFlags, getxattr, setxattr};
        const ACCESS: &str = "system.posix_acl_access";
        let get = |path: &Path, name: &str| {
            let mut value = [0; 256];
            let length = getxattr(path, name, &mut value[..]).ok()?;
            Some(value[..length].to_vec())
        };
        // The entries are the owner, user 1234, the group, the mask and the others.
        let mut acl = 2u32.to_le_bytes().to_vec();
        for (tag, id) in
            [(1u16, u32::MAX), (2, 1234), (4, u32::MAX), (16, u32::MAX), (32, u32::MAX)]
        {
            acl.extend([&tag.to_le_bytes()[..], &6u16.to_le_bytes(), &id.to_le_bytes()].concat());
        }
        let folder = tempfile::tempdir().unwrap();
        let [shared, plain] = ["shared.md", "plain.md"].map(|name| folder.path().join(name));
        fs::write(&shared, "old").unwrap();
        fs::write(&plain, "old").unwrap();
        let set = |path: &Path, name: &str, value: &[u8]| {
            setxattr(path, name, value, XattrFlags::empty())
        };
        if set(&shared, ACCESS, &acl).and(set(&shared, "user.tag", b"red")).is_err() {
            return eprintln!("skipped: this file system has no ACLs or extended attributes");
        }
        write_atomically(&shared, b"new").unwrap();
        assert_eq!(get(&shared, "user.tag").unwrap(), b"red");
        assert_eq!(get(&shared, ACCESS).unwrap(), acl);
        set(folder.path(), "system.posix_acl_default", &acl).unwrap();
        write_atomically(&plain, b"new").unwrap();
        assert_eq!(get(&plain, ACCESS), None);
    }
}
