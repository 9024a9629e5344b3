//! The site as the user has it, unsaved edits included, kept current on other threads.

mod findings;
mod nodes;
mod update;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use findings::Findings;
pub use nodes::{NodeKind, Nodes};
pub use update::{load, tick, when_audited, when_current};

use crate::refactor::Journal;
use crate::site::Site;
use crate::source::folders::UserFolders;
use crate::source::{Error, ErrorKind, Progress, Result};

pub struct Model {
    /// This can be a moment behind the buffers. Within [`when_current`] it is not.
    pub site: Arc<Site>,
    /// The audit of `site`, or of an earlier snapshot.
    pub findings: Arc<Findings>,
    /// The language whose pages the user is looking at.
    pub language: usize,
    /// Whether a plan has been applied since the start, so that undo is worth a hint.
    pub has_applied_plan: bool,
    folders: UserFolders,
    /// Until this is set, `site` has its settings but no pages.
    is_loaded: bool,
    version: u64,
    progress: Arc<Progress>,
    page_count: usize,
    /// The rows of the tree for `site`, which were made along with it.
    nodes: Option<Nodes>,
    /// Files that `site` is behind on, each with the time of its last change on `clock`.
    pending: BTreeMap<String, u64>,
    clock: u64,
    is_updating: bool,
    is_auditing: bool,
    audited: Option<Arc<Site>>,
}

impl Model {
    pub fn new(site: Site, folders: UserFolders) -> Self {
        let site = Arc::new(site);
        Self {
            findings: Arc::new(Findings::none(Arc::clone(&site))),
            site,
            language: 0,
            has_applied_plan: false,
            folders,
            is_loaded: false,
            version: 0,
            progress: Arc::default(),
            page_count: 0,
            nodes: None,
            pending: BTreeMap::new(),
            clock: 0,
            is_updating: false,
            is_auditing: false,
            audited: None,
        }
    }

    /// The canonical path of the site's folder.
    pub fn root(&self) -> &Path {
        self.site.root()
    }

    pub fn folders(&self) -> &UserFolders {
        &self.folders
    }

    pub fn state_folder(&self) -> PathBuf {
        self.folders.state_of(self.root())
    }

    pub fn journal(&self) -> Journal {
        Journal::new(&self.folders, self.root())
    }

    pub fn is_loaded(&self) -> bool {
        self.is_loaded
    }

    /// A number that grows with each new snapshot and audit.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// How far the first reading of the site has come.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// The number of pages that have a source file, in every language.
    pub fn page_count(&self) -> usize {
        self.page_count
    }

    pub fn take_nodes(&mut self) -> Option<Nodes> {
        self.nodes.take()
    }

    /// Notes that a file or folder has changed, in a buffer or on disk.
    pub fn touch(&mut self, path: &str) {
        self.clock += 1;
        self.pending.insert(path.to_owned(), self.clock);
    }

    pub fn reload(&mut self) {
        self.touch("");
    }

    pub fn pending_paths(&self) -> impl Iterator<Item = String> {
        self.pending.keys().cloned()
    }

    fn has_current_audit(&self) -> bool {
        self.findings.is_done() && Arc::ptr_eq(&self.findings.site, &self.site)
    }

    /// A command that fails with this error is run again when the site is there.
    pub fn require_loaded(&self) -> Result<()> {
        if self.is_loaded {
            Ok(())
        } else {
            Err(Error::of(ErrorKind::Loading, "the site is still being read"))
        }
    }

    pub fn why_read_only(&self, path: &str) -> Option<&'static str> {
        let is_read_only =
            self.site.page_at(path).is_some_and(|page| self.site.page(page).read_only);
        is_read_only.then_some("This page is read-only: its text is fetched from the address in it")
    }
}
