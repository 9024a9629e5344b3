//! Where Deckle keeps what belongs to the user rather than to a site.

use std::fs::DirBuilder;
use std::path::{Path, PathBuf};

use directories::ProjectDirs;
use xxhash_rust::xxh3::xxh3_64;

use super::{Error, Result};

/// The user's folders. They are passed around as a value so that tests can use their own.
#[derive(Clone, Debug)]
pub struct UserFolders {
    pub config: PathBuf,
    pub state: PathBuf,
    pub cache: PathBuf,
}

impl UserFolders {
    pub fn find() -> Result<Self> {
        let folders = ProjectDirs::from("", "", "deckle").ok_or_else(|| {
            Error::new("there is no home folder to keep settings in").with_help("set HOME")
        })?;
        Ok(Self {
            config: folders.config_dir().to_owned(),
            state: folders.state_dir().unwrap_or(folders.data_local_dir()).to_owned(),
            cache: folders.cache_dir().to_owned(),
        })
    }

    pub fn under(folder: &Path) -> Self {
        let [config, state, cache] = ["config", "state", "cache"].map(|name| folder.join(name));
        Self { config, state, cache }
    }

    /// Recovery files, the undo journal and approvals of the site at the canonical path `root`.
    pub fn state_of(&self, root: &Path) -> PathBuf {
        self.state.join("sites").join(site_key(root))
    }

    pub fn cache_of(&self, root: &Path) -> PathBuf {
        self.cache.join("sites").join(site_key(root))
    }
}

/// Stored state is found by this name, so the way it is made must never change.
fn site_key(root: &Path) -> String {
    let name = root.file_name().unwrap_or_default().to_string_lossy();
    let name: String = name.chars().filter(char::is_ascii_alphanumeric).take(32).collect();
    format!("{name}-{:016x}", xxh3_64(root.as_os_str().as_encoded_bytes()))
}

/// Creates a folder, and those above it, that only this user can read.
pub fn create_private(folder: &Path) -> Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder).map_err(|cause| Error::io("create", folder, &cause))
}
