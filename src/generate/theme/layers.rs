//! The folders that make up a theme, laid over one another file by file.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};

use crate::site::walk_folder;
use crate::source::paths::{self, Boundary};
use crate::source::{Error, Result, SourceFile};

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/themes/site");

/// The names of the built-in themes. The first is the default.
pub const BUILT_IN_THEMES: [&str; 2] = ["docs", "minimal"];
/// The folder, beside the themes, of files that all of them fall back to.
pub const SHARED: &str = "_shared";

/// A folder with `templates/`, `assets/`, `static/` and `i18n/` in it.
#[derive(Clone, Debug)]
pub enum Layer {
    /// A folder, by its path from the site's root.
    Folder(String),
    BuiltIn(&'static str),
}

#[derive(Clone, Debug)]
pub struct ThemeFile {
    /// What to call the file in messages.
    pub path: String,
    pub storage: Storage,
}

#[derive(Clone, Debug)]
pub enum Storage {
    Disk(PathBuf),
    BuiltIn(&'static [u8]),
}

impl Layer {
    pub fn site() -> Self {
        Self::Folder(String::new())
    }

    pub fn theme(name: &str) -> Self {
        Self::Folder(format!("themes/{name}"))
    }

    /// The files at or under `folder`, by their paths below it.
    pub fn files(&self, boundary: &Boundary, folder: &str) -> BTreeMap<String, ThemeFile> {
        match self {
            Self::Folder(top) => files_on_disk(boundary, &paths::join(top, folder)),
            Self::BuiltIn(name) => built_in_files(&paths::join(name, folder)),
        }
    }
}

/// The files under `folder` in any layer. Earlier layers win.
pub fn merged(layers: &[Layer], boundary: &Boundary, folder: &str) -> BTreeMap<String, ThemeFile> {
    layers.iter().rev().flat_map(|layer| layer.files(boundary, folder)).collect()
}

impl ThemeFile {
    pub fn bytes(&self) -> Result<Cow<'static, [u8]>> {
        match &self.storage {
            Storage::BuiltIn(bytes) => Ok(Cow::Borrowed(bytes)),
            Storage::Disk(path) => fs::read(path)
                .map(Cow::Owned)
                .map_err(|cause| Error::io("read", &self.path, &cause)),
        }
    }

    pub fn text(&self, boundary: &Boundary) -> Result<SourceFile> {
        match self.storage {
            Storage::BuiltIn(bytes) => SourceFile::decode(&self.path, bytes.to_vec()),
            Storage::Disk(_) => boundary.read(&self.path),
        }
    }
}

/// What stands in the way is left out here. Loading the site reports it.
fn files_on_disk(boundary: &Boundary, folder: &str) -> BTreeMap<String, ThemeFile> {
    let (found, _) = walk_folder(boundary, folder, &|_, _| true);
    let named = found.into_iter().filter_map(|path| {
        let name = paths::inside(folder, &path)?.to_owned();
        if paths::file_name(&name).starts_with(['.', '#']) || name.ends_with('~') {
            return None;
        }
        let storage = Storage::Disk(boundary.root().join(&path));
        Some((name, ThemeFile { path, storage }))
    });
    named.collect()
}

/// The files at or under `folder` of the built-in themes, by their paths below it.
pub fn built_in_files(folder: &str) -> BTreeMap<String, ThemeFile> {
    let mut files = BTreeMap::new();
    let mut waiting: Vec<&DirEntry<'_>> = BUILT_IN.get_entry(folder).into_iter().collect();
    while let Some(entry) = waiting.pop() {
        waiting.extend(entry.children());
        if let Some(file) = entry.as_file()
            && let Some(name) = paths::in_site(Path::new(folder), file.path())
        {
            let path = format!("(built in)/{}", paths::join(folder, &name));
            files.insert(name, ThemeFile { path, storage: Storage::BuiltIn(file.contents()) });
        }
    }
    files
}
