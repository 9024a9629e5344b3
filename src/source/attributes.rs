//! What a file has besides its contents: owner, permissions and extended attributes.

use std::fs::{File, Metadata};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

/// Gives `new` all that the file at `path` has, and fails if some of it cannot be given.
pub fn copy(path: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        let made = new.metadata()?;
        if (made.uid(), made.gid()) != (old.uid(), old.gid()) {
            fchown(new, Some(old.uid()), Some(old.gid()))?;
        }
    }
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    extended::copy(&File::open(path)?, new)?;
    new.set_permissions(old.permissions())
}

pub fn has_hard_links(file: &Metadata) -> bool {
    #[cfg(unix)]
    return file.nlink() > 1;
    #[cfg(not(unix))]
    false
}

pub fn is_own(file: &Metadata) -> bool {
    #[cfg(unix)]
    return file.uid() == rustix::process::geteuid().as_raw();
    #[cfg(not(unix))]
    true
}

/// Whether this user may write, going by owner, groups, ACLs, flags and the mount.
pub fn check_access(path: &Path) -> io::Result<()> {
    #[cfg(unix)]
    rustix::fs::access(path, rustix::fs::Access::WRITE_OK)?;
    Ok(())
}

/// On Linux these hold ACLs and security labels too.
#[cfg(any(target_os = "linux", target_os = "macos"))]
mod extended {
    use std::collections::BTreeMap;
    use std::fs::File;

    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    use rustix::io::{Errno, Result};

    /// The kernel derives these from the contents.
    const DERIVED: [&[u8]; 2] = [b"security.ima", b"security.evm"];

    /// Linux allows no longer value or list of names.
    const SIZE_LIMIT: usize = 64 * 1024;

    pub fn copy(old: &File, new: &File) -> Result<()> {
        let wanted = read(old)?;
        // A new file takes the default ACL of its folder, which the old one may not have.
        let inherited = read(new)?;
        for name in inherited.keys().filter(|name| !wanted.contains_key(*name)) {
            fremovexattr(new, &name[..])?;
        }
        for (name, value) in &wanted {
            if inherited.get(name) != Some(value) {
                fsetxattr(new, &name[..], value, XattrFlags::empty())?;
            }
        }
        Ok(())
    }

    fn read(file: &File) -> Result<BTreeMap<Vec<u8>, Vec<u8>>> {
        let names = match fetch(|buffer| flistxattr(file, buffer)) {
            Err(Errno::NOTSUP | Errno::NOSYS) => Vec::new(),
            names => names?,
        };
        let mut attributes = BTreeMap::new();
        for name in names.split(|&byte| byte == 0) {
            if !name.is_empty() && !DERIVED.contains(&name) {
                attributes.insert(name.to_vec(), fetch(|buffer| fgetxattr(file, name, buffer))?);
            }
        }
        Ok(attributes)
    }

    fn fetch(call: impl Fn(&mut [u8]) -> Result<usize>) -> Result<Vec<u8>> {
        let mut buffer = vec![0; SIZE_LIMIT];
        let length = call(&mut buffer)?;
        buffer.truncate(length);
        Ok(buffer)
    }
}
