//! What differs between kinds of site: settings, URLs, ids and where order is kept.
//!
//! To add a kind, write a module with `recognises` and `open`, and name it in [`KINDS`].

mod deckle;
mod hugo;
pub mod lazysite;
mod native;
mod page_table;
mod plain;
mod reader;
mod shared;
mod term_uses;
mod verne;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use page_table::{ConnectInput, PageTable};
use page_table::{DiscoveredPages, MetadataReader, Resource};
pub use reader::Reader;
pub use shared::{Checker, Order, Sorter, title_from_name};

use crate::front_matter::FrontMatter;
use crate::model::{Config, Document, Files, LoadOptions, Page, Structure};
use crate::source::paths;

/// Pages are arranged in three steps: [`discover`](Self::outline), [`metadata_reader`](Self::describer)
/// and [`connect`](Self::connect).
pub trait Dialect: Send + Sync {
    fn config(&self) -> &Config;

    /// Whether a file in a content folder is parsed as a page's source.
    fn is_document(&self, path: &str) -> bool {
        paths::is_markdown(path)
    }

    fn read_front_matter(&self, _path: &str, text: &str) -> FrontMatter {
        FrontMatter::of_page(text)
    }

    /// Finds the pages by the files' paths. Each language must get one at the logical path `/`.
    fn discover(&self, files: &Files) -> DiscoveredPages;

    /// What reads the keys of any of `pages`. It may rely only on their places.
    fn metadata_reader<'a>(
        &'a self,
        pages: &[Arc<Page>],
        files: &'a Files,
        options: &'a LoadOptions,
    ) -> MetadataReader<'a>;

    /// Whether this edit to a page can change how the pages below it are described.
    fn cascade_changed(&self, _page: &Page, _old: &Document, _new: &Document) -> bool {
        false
    }

    /// Adds all that takes more than one page: terms, lists, assets and menus.
    fn connect(&self, structure: &mut Structure, input: ConnectInput<'_>);

    /// Where the page's source can be edited on the web.
    fn edit_url(&self, _files: &Files, _page: &Page) -> Option<String> {
        None
    }

    /// A file that the site's own server made from the source at `path`, and that must go when
    /// the source changes or moves.
    fn cached_output(&self, _path: &str) -> Option<String> {
        None
    }
}

struct SiteKind {
    /// Whether a folder is the root of such a site.
    recognises: fn(&Reader<'_>) -> bool,
    open: fn(&Reader<'_>) -> Box<dyn Dialect>,
}

/// In the order in which they are tried. A folder that none recognises is plain.
const KINDS: &[SiteKind] = &[
    SiteKind { recognises: verne::recognises, open: verne::open },
    SiteKind { recognises: hugo::recognises, open: hugo::open },
    SiteKind { recognises: lazysite::recognises, open: lazysite::open },
    SiteKind { recognises: deckle::recognises, open: deckle::open },
];

/// Reads a site's settings. What is wrong with them is in the config's findings.
pub fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    let kind = KINDS.iter().find(|kind| (kind.recognises)(reader));
    kind.map_or_else(|| plain::open(reader), |kind| (kind.open)(reader))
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

/// Whether a file of this name would change the settings by appearing.
pub fn may_configure(path: &str) -> bool {
    let is_named = |stem| matches!(stem, "deckle" | "verne" | "hugo" | "config");
    let is_settings = crate::front_matter::Format::of_file(path).is_some();
    (is_settings && (is_named(paths::without_extension(path)) || path.starts_with("config/")))
        || matches!(paths::extension(path), "conf" | "vars")
        || path.ends_with("auth/acls.json")
}
