//! What a piece of rendering has read and brought about.

use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashSet;

use super::project::FormatId;
use super::store::StoreKey;
use super::template::{Deferred, Result, Value};
use crate::generate::output::Stamp;
use crate::model::{FileId, PageId};
use crate::source::Finding;

#[derive(Default)]
pub struct Trace {
    /// The pages whose text was read.
    pub pages: Vec<PageId>,
    /// The documents that were read as files.
    pub documents: Vec<FileId>,
    /// The paths on the disk that were looked at, each with its state then.
    pub files: Vec<(PathBuf, Option<Stamp>)>,
    pub store_reads: Vec<StoreKey>,
    pub store_writes: Vec<StoreKey>,
    /// A store was read as a whole, so any write may have mattered.
    pub reads_whole_store: bool,
    pub deferred: Vec<Arc<DeferredBlock>>,
    pub published: Vec<Arc<dyn Publishable>>,
    pub findings: Vec<Finding>,
    /// Something was read that can change while the snapshot stays the same.
    pub is_untracked: bool,
    /// The traces of the cached results that were used.
    pub used: Vec<Arc<Trace>>,
}

/// The block of a `templates.Defer`, which runs when every page has been rendered.
pub struct DeferredBlock {
    /// What stands for its output until then. Blocks with one key share it.
    pub placeholder: String,
    pub block: Deferred,
    pub dot: Value,
    pub page: PageId,
    pub format: FormatId,
}

/// A file that a template has published. Its content is made when it is written or served.
pub trait Publishable: Send + Sync {
    /// The path from the output folder.
    fn path(&self) -> &str;

    fn content(&self) -> Result<FileContent>;
}

#[derive(Clone)]
pub enum FileContent {
    Bytes(Arc<[u8]>),
    /// A file on the disk, as it is.
    File(PathBuf),
}

impl Trace {
    /// Drops what is repeated, since a trace is kept for as long as its result.
    pub fn compact(&mut self) {
        self.pages.sort_unstable();
        self.pages.dedup();
        for keys in [&mut self.store_reads, &mut self.store_writes] {
            keys.sort_unstable();
            keys.dedup();
            keys.shrink_to_fit();
        }
        self.used.sort_unstable_by_key(Arc::as_ptr);
        self.used.dedup_by(|a, b| Arc::ptr_eq(a, b));
        self.used.shrink_to_fit();
        let mut seen = HashSet::default();
        self.published.retain(|file| seen.insert(Arc::as_ptr(file).addr()));
    }

    pub fn is_empty(&self) -> bool {
        self.pages.is_empty()
            && self.documents.is_empty()
            && self.files.is_empty()
            && self.store_reads.is_empty()
            && self.store_writes.is_empty()
            && !self.reads_whole_store
            && self.deferred.is_empty()
            && self.published.is_empty()
            && self.findings.is_empty()
            && !self.is_untracked
            && self.used.is_empty()
    }
}
