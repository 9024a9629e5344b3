//! Where imports are read from.

use std::sync::Arc;

use crate::source::{Result, SourceFile, paths};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// A path in the assets of the site and its themes, taken together.
    Asset(String),
    /// A path from the site's root, such as one into `node_modules`.
    Site(String),
}

pub trait Files: Sync {
    fn is_file(&self, file: &Location) -> bool;

    fn read(&self, file: &Location) -> Result<Vec<u8>>;

    /// The text, which may be unsaved, under its path from the site's root.
    fn read_text(&self, file: &Location) -> Result<Arc<SourceFile>>;

    /// The other name of a file: the site path of an asset, or the asset at a site path.
    fn alias(&self, file: &Location) -> Option<Location>;

    /// The media type that a file of this name has.
    fn media_type(&self, path: &str) -> Option<String>;

    /// Where the file is once symbolic links are followed, which decides the packages it sees.
    fn canonical(&self, file: Location) -> Location {
        file
    }
}

/// The text that a compilation starts from, which a template may have made.
pub struct Entry {
    /// Its imports are relative to this.
    pub location: Location,
    pub file: Arc<SourceFile>,
}

impl Location {
    pub fn path(&self) -> &str {
        let (Self::Asset(path) | Self::Site(path)) = self;
        path
    }

    pub fn with_path(&self, path: String) -> Self {
        match self {
            Self::Asset(_) => Self::Asset(path),
            Self::Site(_) => Self::Site(path),
        }
    }

    pub fn parent(&self) -> Self {
        self.with_path(paths::parent(self.path()).to_owned())
    }

    /// Follows `relative` from this folder. Only a site path can climb past its top.
    pub fn join(&self, relative: &str) -> Option<Self> {
        let Self::Site(folder) = self else {
            return paths::follow(self.path(), relative).map(Self::Asset);
        };
        let mut parts = Vec::new();
        for part in folder.split('/').chain(relative.split('/')) {
            match part {
                "" | "." => {}
                ".." if parts.last().is_some_and(|last| *last != "..") => _ = parts.pop(),
                _ => parts.push(part),
            }
        }
        let top = if folder.starts_with('/') { "/" } else { "" };
        Some(Self::Site(format!("{top}{}", parts.join("/"))))
    }

    /// The folders that this file's relative imports start from. That in the assets comes first,
    /// so that a site can replace one file of its theme.
    pub fn folders(&self, files: &dyn Files) -> Vec<Self> {
        let mut folders = vec![self.parent()];
        match files.alias(self) {
            Some(asset @ Self::Asset(_)) => folders.insert(0, asset.parent()),
            Some(other) => folders.push(other.parent()),
            None => {}
        }
        folders
    }
}

/// Files for tests, by their site paths. Those under `assets/` are the assets.
#[cfg(test)]
pub struct MemoryFiles<'a>(pub &'a [(&'a str, &'a str)]);

#[cfg(test)]
impl MemoryFiles<'_> {
    /// The first file, which is an asset.
    pub fn entry(&self) -> Entry {
        let location = self.alias(&Location::Site(self.0[0].0.into())).unwrap();
        Entry { file: self.read_text(&location).unwrap(), location }
    }

    fn find(&self, file: &Location) -> Option<&(&str, &str)> {
        let folder = if matches!(file, Location::Asset(_)) { "assets" } else { "" };
        self.0.iter().find(|(path, _)| *path == paths::join(folder, file.path()))
    }
}

#[cfg(test)]
impl Files for MemoryFiles<'_> {
    fn is_file(&self, file: &Location) -> bool {
        self.find(file).is_some()
    }

    fn read(&self, file: &Location) -> Result<Vec<u8>> {
        Ok(self.find(file).unwrap().1.into())
    }

    fn read_text(&self, file: &Location) -> Result<Arc<SourceFile>> {
        SourceFile::decode(self.find(file).unwrap().0, self.read(file)?).map(Arc::new)
    }

    fn media_type(&self, path: &str) -> Option<String> {
        Some(format!("image/{}", paths::extension(path)))
    }

    fn alias(&self, file: &Location) -> Option<Location> {
        match file {
            Location::Asset(_) => Some(Location::Site(self.find(file)?.0.into())),
            Location::Site(path) => Some(Location::Asset(path.strip_prefix("assets/")?.into())),
        }
    }
}
