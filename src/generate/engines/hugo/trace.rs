//! What a piece of rendering has read and brought about.

use std::path::PathBuf;
use std::sync::Arc;

use super::template::Result;
use crate::model::PageId;
use crate::source::Finding;

#[derive(Default)]
pub struct Trace {
    /// The pages whose text was read.
    pub pages: Vec<PageId>,
    pub published: Vec<Arc<dyn Publishable>>,
    pub findings: Vec<Finding>,
    /// Something was read that can change while the snapshot stays the same.
    pub is_untracked: bool,
    /// The traces of the cached results that were used.
    pub used: Vec<Arc<Trace>>,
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
    pub fn is_empty(&self) -> bool {
        self.pages.is_empty()
            && self.published.is_empty()
            && self.findings.is_empty()
            && !self.is_untracked
            && self.used.is_empty()
    }
}
