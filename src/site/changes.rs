//! The next snapshot of a site, from the last one and what changed.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::Site;
use super::load::{Loaded, read_all};
use super::walk::Walker;
use crate::dialect::{self, Dialect, Reader};
use crate::model::{Config, Document, FileId};
use crate::source::{Finding, SourceFile, paths};

/// A change to a snapshot, which writes nothing to disk. Paths are from the site's root.
#[derive(Clone, Debug)]
pub enum Change {
    /// The file has this text, whether it was there before or not.
    Text(SourceFile),
    /// The file or folder is gone.
    Remove(String),
    /// The file or folder has another path.
    Rename { from: String, to: String },
    /// The file or folder is as it is on disk, or gone. The empty path is the whole site.
    Reload(String),
}

impl Change {
    /// The path that changes. For a rename, that is the old one.
    fn path(&self) -> &str {
        match self {
            Self::Text(file) => &file.path,
            Self::Remove(path) | Self::Reload(path) | Self::Rename { from: path, .. } => path,
        }
    }
}

impl Site {
    /// Applies changes in order. Only changed files are parsed again, and all pages are discovered
    /// again only if a path or the settings changed.
    pub fn with_changes(&self, changes: Vec<Change>) -> Self {
        let settings = self.changed_settings(&changes);
        // Any file that is no page may be part of the theme.
        let may_change_theme = changes.iter().any(|change| self.page_at(change.path()).is_none());
        let mut pending = PendingChanges {
            site: self,
            changed: BTreeMap::new(),
            unreadable: (*self.unreadable).clone(),
        };
        let mut changes = changes.into_iter().peekable();
        while let Some(change) = changes.next() {
            match change {
                Change::Text(first) => {
                    let mut texts = vec![first];
                    while let Some(Change::Text(next)) =
                        changes.next_if(|next| matches!(next, Change::Text(_)))
                    {
                        texts.push(next);
                    }
                    pending.set_texts(texts);
                }
                Change::Remove(path) => {
                    pending.take(&path);
                }
                Change::Rename { from, to } => pending.rename(&from, &to),
                Change::Reload(path) => pending.reload(&path),
            }
        }
        let mut site = pending.finish();
        if may_change_theme {
            site.output.forget();
        }
        match settings {
            Some(dialect) => site.with_dialect(dialect),
            None => site,
        }
    }

    /// Whether a change to `path` on disk could change the site.
    pub fn concerns(&self, path: &str) -> bool {
        self.configures(path) || Walker::new(self).admits(path)
    }

    fn configures(&self, path: &str) -> bool {
        dialect::may_configure(path)
            || self.config().all_files().any(|file| paths::inside(path, &file.path).is_some())
    }

    fn changed_settings(&self, changes: &[Change]) -> Option<Arc<dyn Dialect>> {
        let mut texts: Vec<_> = self.config().all_files().cloned().collect();
        let mut touched = false;
        for change in changes {
            let path = change.path();
            if path.is_empty() || self.configures(path) {
                touched = true;
                texts.retain(|file| paths::inside(path, &file.path).is_none());
                if let Change::Text(file) = change {
                    texts.push(file.clone().into());
                }
            }
        }
        if !touched {
            return None;
        }
        let reader = Reader { texts: &texts, ..Reader::new(self.root(), &self.options) };
        let dialect = dialect::open(&reader);
        let contents = |config: &Config| {
            config
                .all_files()
                .map(|file| (file.path.clone(), file.text.clone(), file.encoding))
                .collect::<Vec<_>>()
        };
        if contents(dialect.config()) == contents(self.config())
            && dialect.config().folders == self.config().folders
        {
            return None;
        }
        Some(dialect.into())
    }

    /// Under other settings, other files may be sources and the same text may parse otherwise.
    pub(super) fn with_dialect(self, dialect: Arc<dyn Dialect>) -> Self {
        let old = self.config();
        let new = dialect.config();
        let is_alike =
            old.dialect == new.dialect && old.syntax == new.syntax && old.folders == new.folders;
        let boundary = self.boundary.with_cached(&new.folders.cached).into();
        let site = Self { dialect, boundary, ..self.clone() };
        if is_alike {
            return site.rearranged();
        }
        let (paths, mut unreadable) = Walker::new(&site).walk("");
        let read = |path: &str| match self.document_at(path) {
            Some(known) => Ok(site.document_of(known.file.clone())),
            None => site.read_document(path, None),
        };
        let files = read_all(paths, read, &mut unreadable);
        site.arranged(files, unreadable)
    }
}

struct PendingChanges<'a> {
    site: &'a Site,
    /// `None` for a file that is gone.
    changed: BTreeMap<Arc<str>, Option<Option<Arc<Document>>>>,
    unreadable: Vec<Finding>,
}

impl PendingChanges<'_> {
    fn set_texts(&mut self, texts: Vec<SourceFile>) {
        let site = self.site;
        let is_source = |path: &str| {
            site.config().folders.sources().any(|folder| paths::inside(folder, path).is_some())
        };
        let texts = texts.into_par_iter().filter(|file| is_source(&file.path));
        let loaded: Vec<Loaded> =
            texts.map(|file| (file.path.as_str().into(), site.document_of(file))).collect();
        self.unreadable.retain(|finding| loaded.iter().all(|(path, _)| **path != finding.path));
        self.put(loaded);
    }

    fn put(&mut self, files: Vec<Loaded>) {
        self.changed.extend(files.into_iter().map(|(path, document)| (path, Some(document))));
    }

    /// Removes and gives the files at or under `path`.
    fn take(&mut self, path: &str) -> BTreeMap<Arc<str>, Option<Arc<Document>>> {
        let files = &self.site.files;
        let ids = files.find(path).into_iter().chain(files.under(path).map(|(id, _)| id));
        let mut taken: BTreeMap<_, _> =
            ids.map(|id| (files.paths[id.0].clone(), files.document(id).cloned())).collect();
        let edited = self
            .changed
            .range(Arc::<str>::from(path)..)
            .take_while(|(other, _)| other.starts_with(path));
        for (other, state) in edited.filter(|(other, _)| paths::inside(path, other).is_some()) {
            match state {
                Some(document) => taken.insert(other.clone(), document.clone()),
                None => taken.remove(other),
            };
        }
        self.changed.extend(taken.keys().map(|path| (path.clone(), None)));
        self.unreadable.retain(|finding| paths::inside(path, &finding.path).is_none());
        taken
    }

    fn rename(&mut self, from: &str, to: &str) {
        let site = self.site;
        let moved = self.take(from).into_par_iter().map(|(old, document)| {
            let path = paths::join(to, paths::inside(from, &old).unwrap_or_default());
            let file = document.map(|document| {
                SourceFile::new(&*path, &*document.file.text, document.file.encoding)
            });
            (path.into(), file.and_then(|file| site.document_of(file)))
        });
        self.put(moved.collect());
    }

    fn reload(&mut self, path: &str) {
        let site = self.site;
        let known = self.take(path);
        let (paths, findings) = Walker::new(site).walk(path);
        self.unreadable.extend(findings);
        let read = |path: &str| site.read_document(path, known.get(path).and_then(Option::as_ref));
        let files = read_all(paths, read, &mut self.unreadable);
        self.put(files);
    }

    fn finish(self) -> Site {
        let Self { site, mut changed, unreadable } = self;
        let files = &site.files;
        changed.retain(|path, state| state.is_some() || files.find(path).is_some());
        let in_place: Option<Vec<(FileId, _)>> = (changed.iter())
            .map(|(path, state)| Some((files.find(path)?, state.as_ref()?)))
            .collect();
        let Some(in_place) = in_place else {
            let old = files.paths.iter().cloned().zip(files.documents.iter().cloned());
            let mut all: Vec<Loaded> =
                old.filter(|(path, _)| !changed.contains_key(path)).collect();
            all.extend(changed.into_iter().filter_map(|(path, state)| Some((path, state?))));
            all.sort_by(|a, b| a.0.cmp(&b.0));
            return site.clone().arranged(all, unreadable);
        };
        let mut next = Site { unreadable: unreadable.into(), ..site.clone() };
        let mut edited = BTreeMap::new();
        let mut has_same_documents = true;
        for (id, document) in in_place {
            match (files.document(id), document) {
                (Some(old), Some(new)) => {
                    if !old.has_same_metadata(new) {
                        edited.insert(id, &**old);
                    }
                }
                (old, new) => has_same_documents &= old.is_none() && new.is_none(),
            }
            Arc::make_mut(&mut next.files.documents)[id.0].clone_from(document);
        }
        if !has_same_documents {
            next.rearranged()
        } else if edited.is_empty() {
            next
        } else {
            next.revised(&edited)
        }
    }
}
