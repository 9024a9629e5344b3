//! What differs between kinds of site: settings, URLs, heading ids and the navigation.
//!
//! A kind of site is a folder here that exports a [`SiteKind`], and its row in [`KINDS`].
//! `example/` is a small, complete one to copy. `shared/` has the parts that kinds are built from.

mod deckle;
mod defaults;
#[cfg(test)]
mod example;
pub mod hugo;
pub mod lazysite;
mod native;
mod page_table;
mod plain;
mod reader;
mod shared;
mod term_uses;
#[cfg(test)]
pub mod tests;
mod verne;

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use page_table::{ConnectInput, PageTable};
use page_table::{DiscoveredPages, MetadataReader, Resource};
pub use reader::Reader;
pub use shared::{Checker, Order, Sorter, title_from_name};

use crate::front_matter::FrontMatter;
use crate::model::{Config, Document, Edit, Files, LoadOptions, NavEntry, Page, Structure};
use crate::source::paths;

/// The kinds are tried in this order. A folder that none of them recognises is plain.
const KINDS: &[SiteKind] = &[
    verne::KIND,
    hugo::KIND,
    lazysite::KIND,
    #[cfg(test)]
    example::KIND,
    // This comes last, because a site of any kind may have a `deckle.yaml`.
    deckle::KIND,
];

pub struct SiteKind {
    /// Says whether a folder is the root of such a site.
    recognises: fn(&Reader<'_>) -> bool,
    /// Says whether a file would change the settings by appearing. The path is from the site's
    /// root. A file that `open` has read through the [`Reader`] is watched in any case.
    is_settings_file: fn(&str) -> bool,
    /// Reads the settings, and ends with [`Reader::finish`].
    open: fn(&Reader<'_>) -> Box<dyn Dialect>,
}

/// One site's rules, as its settings make them.
///
/// Pages are made in three steps: [`discover`](Self::discover),
/// [`metadata_reader`](Self::metadata_reader) and [`connect`](Self::connect). Their defaults suit a
/// site in one language whose Markdown files are its pages. Such a kind needs only `config`, and
/// perhaps [`url`](Self::url) and [`summary`](Self::summary).
pub trait Dialect: Any + Send + Sync {
    fn config(&self) -> &Config;

    /// Whether a file in a content folder is parsed as a page's source.
    fn is_document(&self, path: &str) -> bool {
        paths::is_markdown(path) && defaults::content_path(self.config(), path).is_some()
    }

    fn read_front_matter(&self, _path: &str, text: &str) -> FrontMatter {
        FrontMatter::of_page(text)
    }

    /// Finds the pages by the files' paths. Each language must get one at the logical path `/`.
    fn discover(&self, files: &Files) -> DiscoveredPages {
        defaults::discover(self.config(), files)
    }

    /// Gives the function that fills in a page's URL, title, dates and status. Of `pages`, it may
    /// rely only on what `discover` has set.
    fn metadata_reader<'a>(
        &'a self,
        _pages: &[Arc<Page>],
        files: &'a Files,
        _options: &'a LoadOptions,
    ) -> MetadataReader<'a> {
        Box::new(move |_, page, bare_path| {
            page.set_url(&self.url(page, bare_path));
            defaults::read_metadata(self.config(), files, page, bare_path)
        })
    }

    /// The URL that the default `metadata_reader` gives a page.
    fn url(&self, _page: &Page, bare_path: &str) -> String {
        format!("/{bare_path}/")
    }

    /// Whether this edit to a page can change the metadata of the pages below it.
    fn cascade_changed(&self, _page: &Page, _old: &Document, _new: &Document) -> bool {
        false
    }

    /// Adds all that takes more than one page: terms, lists, assets and menus.
    fn connect(&self, structure: &mut Structure, input: ConnectInput<'_>) {
        defaults::connect(self.config(), structure, input, self.summary());
    }

    /// The written navigation that the default `connect` uses. Without one, the navigation follows
    /// the folders.
    fn summary(&self) -> Option<Vec<NavEntry>> {
        None
    }

    /// The edits that list `page` in a summary that is still empty, and so has no entry whose format
    /// could be asked.
    fn add_first_entry(&self, _page: &Page) -> Option<Vec<Edit>> {
        None
    }

    /// The edits that make the URL of `old` redirect to `new`, which is the same page after a
    /// change. With `None`, the URL is added to the page's `aliases`. Links have been rewritten by
    /// then, so a text edit must not count on ranges in a file that has links.
    fn redirect(&self, _old: &Page, _new: &Page) -> Option<Vec<Edit>> {
        None
    }

    /// The address at which the page's source can be edited on the web.
    fn edit_url(&self, _files: &Files, _page: &Page) -> Option<String> {
        None
    }

    /// A file that the site's own server made from the source at `path`, and that must go when
    /// the source changes or moves.
    fn cached_output(&self, _path: &str) -> Option<String> {
        None
    }
}

/// Reads a site's settings. What is wrong with them is in the config's findings.
pub fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    match KINDS.iter().find(|kind| (kind.recognises)(reader)) {
        Some(kind) => (kind.open)(reader),
        None => plain::open(reader),
    }
}

/// The nearest folder at or above `start` that has a site's settings.
pub fn find_root(start: &Path) -> Option<PathBuf> {
    let options = LoadOptions::default();
    let is_root = |folder: &&Path| {
        let reader = Reader::new(folder, &options);
        KINDS.iter().any(|kind| (kind.recognises)(&reader))
    };
    start.ancestors().find(is_root).map(Path::to_owned)
}

/// Whether a file at this path could change the settings, or the kind of site, by appearing.
pub fn may_configure(path: &str) -> bool {
    KINDS.iter().any(|kind| (kind.is_settings_file)(path))
}
