//! What the generator needs from a template engine.

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use super::content::{Borrowed, Renderer, Shortcodes};
use super::routes::{Route, Routes};
use crate::model::{Asset, PageId};
use crate::site::Site;
use crate::source::{Approvals, Finding, Progress, Result};

/// A way of turning a site's pages into files. A dialect names one in its conventions.
pub trait Engine: Sync {
    /// Whether the site is built with its own templates. If not, it gets a theme in Tera.
    fn applies_to(&self, _site: &Site) -> bool {
        true
    }

    /// What a build would write, other than copies of the site's files. The audit asks for this,
    /// so it renders no page and fetches nothing.
    fn routes(&self, site: &Site) -> Result<Routes>;

    /// Parses the site's templates without building anything.
    fn check(&self, site: &Site) -> Result<Checked>;

    fn renderer(&self, request: Request<'_>) -> Result<Box<dyn SiteRenderer>>;
}

/// What [`Engine::check`] learns of templates that parse.
#[derive(Default)]
pub struct Checked {
    /// Whether a fault in a file under `data/` would stop the build.
    pub reads_data: bool,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub site: &'a Site,
    pub tools: &'a Tools,
    /// The files to copy.
    pub assets: &'a Arc<[Asset]>,
    /// The renderer of an earlier snapshot, whose work may be reused.
    pub previous: Option<&'a dyn SiteRenderer>,
    pub progress: &'a Progress,
}

/// An engine at work on one snapshot. Threads share it, and may ask for files in any order.
pub trait SiteRenderer: Any + Send + Sync {
    fn routes(&self) -> &Routes;

    /// Makes the file of a [`Route::Page`].
    fn page(&self, id: PageId, number: usize) -> Result<(Vec<u8>, Dependencies)>;

    /// Makes the file of a [`Route::Engine`].
    fn file(&self, index: usize) -> Result<(Vec<u8>, Dependencies)>;

    /// Whether a file that `previous` made from `dependencies` would come out the same now. If so
    /// for any file, both must have the same routes.
    fn is_unchanged(&self, _: Route, _: &Dependencies, _previous: &dyn SiteRenderer) -> bool {
        false
    }

    /// Does in parallel what the file of a [`Route::Engine`] needs, when it is asked for alone.
    fn prepare(&self, _index: usize) {}

    /// Findings that belong to no one file.
    fn findings(&self) -> &[Finding] {
        &[]
    }

    /// What a page says that it holds, whatever its file is called.
    fn content_type(&self, _page: PageId) -> Option<String> {
        None
    }
}

/// What outlives any one snapshot.
#[derive(Clone)]
pub struct Tools {
    pub renderer: Arc<Renderer>,
    /// The site's cache folder.
    pub cache: Option<PathBuf>,
    /// Remote content comes from the cache only.
    pub offline: bool,
    /// The commands that templates may run.
    pub approvals: Approvals,
}

impl Tools {
    pub fn new(cache: Option<PathBuf>, shortcodes: Shortcodes) -> Self {
        let renderer = Arc::new(Renderer::new(cache.clone(), shortcodes));
        Self { renderer, cache, offline: false, approvals: Approvals::default() }
    }

    /// Tools that write no cache and reach no server.
    pub fn detached() -> Self {
        Self { offline: true, ..Self::new(None, Shortcodes::default()) }
    }
}

/// What one file was made from, besides the site's structure and theme.
#[derive(Clone, Debug, Default)]
pub struct Dependencies {
    /// The pages whose text was read.
    pub pages: Vec<PageId>,
    /// What those pages took from other files. Where there is too much to list, it is untracked.
    pub borrowed: Borrowed,
    /// Findings in the file's own page.
    pub findings: Vec<Finding>,
}

impl Dependencies {
    pub fn add_page(&mut self, page: PageId) {
        if self.pages.last() != Some(&page) {
            self.pages.push(page);
        }
    }

    pub fn add_everything(&mut self) {
        self.borrowed.is_untracked = true;
    }

    pub fn is_empty(&self) -> bool {
        self.pages.is_empty() && self.borrowed.is_empty()
    }
}
