//! What a build of the site writes besides its pages and files.
//!
//! That follows from the theme, which only the generator can read. So a site is opened with a
//! function to ask, and asks it at most once for each structure, when a link first depends on it.

use std::sync::{Arc, OnceLock};

use super::Site;
use crate::model::{PageId, output_path};
use crate::source::paths;

pub type Publisher = fn(&Site) -> Output;

#[derive(Debug, Default, PartialEq)]
pub struct Output {
    /// Paths in the output folder, composed and in order: feeds, further pages of lists, registries and more.
    pub generated: Vec<String>,
    /// The published pages that are not written because the theme has no template for them, in order.
    pub without_template: Vec<PageId>,
}

/// Snapshots share one for as long as the structure and the theme stay the same.
#[derive(Clone)]
pub(super) struct LazyOutput {
    pub publisher: Publisher,
    known: Arc<Known>,
}

#[derive(Default)]
struct Known {
    has_own_theme: OnceLock<bool>,
    has_folder_registry: OnceLock<bool>,
    output: OnceLock<Output>,
}

impl LazyOutput {
    pub fn new(publisher: Publisher) -> Self {
        Self { publisher, known: Arc::default() }
    }

    /// Stands in while the real one cannot be asked for.
    pub fn empty() -> Self {
        Self::new(|_| Output::default())
    }

    pub fn forget(&mut self) {
        self.known = Arc::default();
    }
}

impl Site {
    /// Whether a build writes a file at a decoded URL that is no page's and no asset's.
    pub(super) fn is_generated(&self, url: &str) -> bool {
        if !self.may_be_generated(url) {
            return false;
        }
        self.output().generated.binary_search(&output_path(&paths::composed(url))).is_ok()
    }

    /// Most broken links name a folder, and making the list for them would slow each edit of a
    /// large site. A build adds a folder only at the top, for a further page of a list, or for a
    /// registry called `index.html`.
    fn may_be_generated(&self, url: &str) -> bool {
        let has_folder_registry = || {
            let mut paths = self.files.iter().map(|(_, path)| path);
            paths.any(|path| path.ends_with("/index.html") && path.contains("/registries/"))
        };
        !url.ends_with('/')
            || url == "/"
            || url.contains("/page/")
            || *self.output.known.has_folder_registry.get_or_init(has_folder_registry)
    }

    pub fn lacks_template(&self, page: PageId) -> bool {
        self.pages_without_template().binary_search(&page).is_ok()
    }

    pub fn pages_without_template(&self) -> &[PageId] {
        // The built-in themes have every template, which spares most sites the question.
        let has_own_theme = self.output.known.has_own_theme.get_or_init(|| {
            self.files.under("themes").any(|(_, path)| path.split('/').nth(2) == Some("templates"))
        });
        if !has_own_theme {
            return &[];
        }
        &self.output().without_template
    }

    /// Whether an earlier or later snapshot is known to generate the same files.
    pub fn shares_output_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.output.known, &other.output.known)
    }

    fn output(&self) -> &Output {
        if let Some(known) = self.output.known.output.get() {
            return known;
        }
        // Threads race rather than wait, since the work may itself run on their pool. The links
        // that it resolves must not lead back here.
        let site = Self { output: LazyOutput::empty(), ..self.clone() };
        let output = (self.output.publisher)(&site);
        self.output.known.output.get_or_init(|| output)
    }
}
