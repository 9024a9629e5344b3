//! Template files by path, each read and parsed once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};

use foldhash::HashMap;

use super::Template;
use crate::source::{Error, Result, SourceFile, paths};

pub struct Library {
    root: PathBuf,
    parsed: RwLock<HashMap<String, Result<Option<Arc<Template>>>>>,
}

impl Library {
    pub fn new(root: &Path) -> Self {
        Self { root: paths::canonical(root), parsed: RwLock::default() }
    }

    /// The template at a site path, if there is one.
    pub fn get(&self, path: &str) -> Result<Option<Arc<Template>>> {
        if let Some(known) = self.parsed.read().unwrap_or_else(PoisonError::into_inner).get(path) {
            return known.clone();
        }
        let loaded = self.read(path).and_then(|file| file.map(Template::parse).transpose());
        let mut parsed = self.parsed.write().unwrap_or_else(PoisonError::into_inner);
        parsed.entry(path.to_owned()).or_insert(loaded.map(|found| found.map(Arc::new))).clone()
    }

    /// The text at a site path, if there is one. Symbolic links cannot lead out of the site.
    pub fn read(&self, path: &str) -> Result<Option<SourceFile>> {
        let real = paths::canonical(&self.root.join(path));
        if !real.starts_with(&self.root) {
            let error = Error::new(format!("{path} leads outside the site"));
            return Err(error.with_help("copy the file into the site"));
        }
        real.is_file().then(|| SourceFile::read(&self.root, path)).transpose()
    }
}
