//! How a navigation is changed, whatever format it is written in.
//!
//! The code that reads a format gives each entry an [`Origin`], which names the [`NavFormat`] that
//! writes it. `refactor` checks a request, finds the [`Gap`], and asks that format for the edits.

use std::any::Any;
use std::fmt::Debug;
use std::ops::Range;

use super::{Config, Edit, Files, Menu, NavEntry, PageId, Structure};
use crate::front_matter::{Node, Step};
use crate::source::{Error, ErrorKind, Result, SourceFile};

/// The writing half of a navigation format. By default, each change is refused.
pub trait NavFormat: Any + Debug + Send + Sync {
    /// Moves `entry`, with its children, into `gap`. The gap is never inside or next to the entry.
    fn move_entry(&self, _site: NavContext, entry: &NavEntry, _gap: &Gap) -> Result<Vec<Edit>> {
        Err(unsupported(entry))
    }

    /// Adds an entry in `gap`. If the format is [ordered by weight](SortKey::Weight), the entry
    /// may go anywhere in the menu, and is moved afterwards.
    fn add_entry(&self, _site: NavContext, _new: &NewEntry, gap: &Gap) -> Result<Vec<Edit>> {
        Err(unsupported(gap.anchor))
    }

    /// Adds a header, or the label of a group, in `gap`.
    fn add_header(&self, _site: NavContext, _title: &str, _gap: &Gap) -> Result<Vec<Edit>> {
        let error = Error::of(
            ErrorKind::Refused,
            "only a navigation that is written as a summary has headers",
        );
        Err(error.with_help("group the pages under a section or a parent entry"))
    }

    /// Changes the title of an entry or a header.
    fn rename(&self, _site: NavContext, entry: &NavEntry, _title: &str) -> Result<Vec<Edit>> {
        Err(unsupported(entry))
    }

    /// Takes entries out, and keeps those of their children that are not among them. There is at
    /// least one, and parents come before their children.
    fn remove(&self, _site: NavContext, entries: &[&NavEntry]) -> Result<Vec<Edit>> {
        Err(unsupported(entries[0]))
    }

    /// Makes a page show in a site that has no summary, when the user has named no position.
    fn show_page(&self, _site: NavContext, _page: PageId) -> Result<Vec<Edit>> {
        Err(Error::of(ErrorKind::Refused, "the site has no navigation to add to"))
    }

    /// Whether a page that is extracted from another gets an entry after that page's.
    fn lists_extracted_pages(&self) -> bool {
        true
    }
}

impl PartialEq for dyn NavFormat {
    fn eq(&self, other: &Self) -> bool {
        (self as &dyn Any).type_id() == (other as &dyn Any).type_id()
    }
}

fn unsupported(entry: &NavEntry) -> Error {
    let error = Error::of(ErrorKind::Refused, "Deckle cannot make this change to the navigation");
    error.in_file(&entry.origin.path).with_help("edit the file by hand")
}

/// Where an entry is written, and in which format. A format fills in the fields that it needs.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub format: &'static dyn NavFormat,
    /// The file. It is empty for an entry that follows from the folders.
    pub path: String,
    /// The entry's bytes, in a text format.
    pub range: Range<usize>,
    /// The way to the entry from the top of the file, in YAML, TOML or JSON.
    pub steps: Vec<Step>,
    /// The name by which other entries refer to this one.
    pub identifier: String,
    pub sort_key: SortKey,
}

/// What orders an entry among its siblings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKey {
    /// Entries come in the order in which they are written.
    Position,
    /// Lighter entries come first, and zero comes last.
    Weight(i64),
    /// Entries are sorted by something that a move cannot change, such as "date" or "title".
    Other(&'static str),
}

impl Origin {
    pub fn new(format: &'static dyn NavFormat, path: &str) -> Self {
        Self {
            format,
            path: path.to_owned(),
            range: 0..0,
            steps: Vec::new(),
            identifier: String::new(),
            sort_key: SortKey::Position,
        }
    }

    /// Whether the entry stands in a file. If not, it comes and goes with its page.
    pub fn is_written(&self) -> bool {
        !self.path.is_empty()
    }
}

/// The snapshot that the entries belong to.
#[derive(Clone, Copy)]
pub struct NavContext<'a> {
    pub config: &'a Config,
    pub files: &'a Files,
    pub structure: &'a Structure,
}

impl<'a> NavContext<'a> {
    /// The settings file, page or template in which `entry` is written.
    pub fn file_of(self, entry: &NavEntry) -> Result<&'a SourceFile> {
        let path = &entry.origin.path;
        if let Some(file) = self.config.files.iter().find(|file| file.path == *path) {
            return Ok(file);
        }
        match self.files.find(path).and_then(|file| self.files.document(file)) {
            Some(document) => Ok(&document.file),
            None => Err(unsupported(entry)),
        }
    }

    /// The page's own front matter.
    pub fn front_matter(self, page: PageId) -> Option<&'a Node> {
        self.structure[page].keys(self.files).own
    }

    /// Whether a front-matter key means something in this site.
    pub fn has_field(self, key: &str) -> bool {
        self.config.fields.iter().any(|field| field.key == key)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
    /// The entry becomes the last child.
    Into,
}

/// A position between entries: before `siblings[index]`, or after them all.
pub struct Gap<'a> {
    pub menu: &'a Menu,
    /// The entry that the user named. The gap is on its `side`.
    pub anchor: &'a NavEntry,
    pub side: Side,
    pub parent: Option<&'a NavEntry>,
    pub siblings: &'a [NavEntry],
    pub index: usize,
    /// The top level is 0.
    pub depth: usize,
    /// The index of the entry that moves, if it is among the siblings already.
    pub old_index: Option<usize>,
}

/// A page that is to get an entry.
pub struct NewEntry<'a> {
    pub page: PageId,
    pub title: &'a str,
    /// The link to the page, in the style of the menu's other links.
    pub link: &'a str,
}
