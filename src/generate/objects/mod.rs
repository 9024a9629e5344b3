//! The values that templates get: `page`, `site`, `assets` and the rest.
//!
//! Only the fields that a template mentions are computed. Whenever a page's text is read, that is
//! noted, and so the next build knows which files an edit can have changed.

mod data;
mod details;
mod page;
mod render;
mod site;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use tera::Value;
use tera::value::Key;

pub use self::data::{data, now};
use super::content::Borrowed;
use super::publication::Publication;
use super::templates::LayoutId;
use super::theme::Names;
use crate::model::PageId;
use crate::source::Finding;

/// The making of one file.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    publication: &'a Publication,
    reads: &'a RefCell<Reads>,
    depth: Depth,
}

/// What one file was made from, besides the plan.
#[derive(Clone, Debug, Default)]
pub struct Reads {
    /// Those whose text was read.
    pub pages: Vec<PageId>,
    /// What those pages took from other files. Where there is too much to list, it is untracked.
    pub borrowed: Borrowed,
    /// Faults in the file's own page.
    pub findings: Vec<Finding>,
}

/// A shortcode may print the text of other pages, whose shortcodes may want to do the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Depth {
    Layout,
    Shortcode,
    /// Here pages' text counts as empty, which ends the recursion.
    Innermost,
}

/// Values that many files use, made once for each snapshot. They are spread over several maps so
/// that threads seldom wait for one another.
#[derive(Default)]
pub struct SharedValues([Mutex<SharedMap>; 32]);

/// Each value with what went into it.
type SharedMap = HashMap<(Shared, LayoutId, Depth), Arc<OnceLock<(Value, Reads)>>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    /// The variables that are the same for all pages of a language.
    Globals(usize),
    /// A page as other pages see it.
    Card(PageId),
    /// The `pages` of a page that is itself in a list.
    Children(PageId),
}

impl<'a> Scope<'a> {
    pub fn new(publication: &'a Publication, reads: &'a RefCell<Reads>) -> Self {
        Self { publication, reads, depth: Depth::Layout }
    }

    pub fn note(self, page: PageId) {
        let pages = &mut self.reads.borrow_mut().pages;
        if pages.last() != Some(&page) {
            pages.push(page);
        }
    }

    pub fn note_everything(self) {
        self.reads.borrow_mut().borrowed.is_untracked = true;
    }

    pub fn report(self, findings: Vec<Finding>) {
        self.reads.borrow_mut().findings.extend(findings);
    }

    fn shared(
        self,
        what: Shared,
        layout: LayoutId,
        make: impl FnOnce(Scope<'_>) -> Value,
    ) -> Value {
        let (Shared::Globals(number)
        | Shared::Card(PageId(number))
        | Shared::Children(PageId(number))) = what;
        let maps = &self.publication.shared.0;
        let mut map = maps[number % maps.len()].lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(map.entry((what, layout, self.depth)).or_default());
        drop(map);
        let (value, reads) = cell.get_or_init(|| {
            let reads = RefCell::default();
            (make(Scope { reads: &reads, ..self }), reads.into_inner())
        });
        self.reads.borrow_mut().borrowed.add(&reads.borrowed);
        match reads.pages[..] {
            [] => {}
            [page] => self.note(page),
            _ => self.note_everything(),
        }
        value.clone()
    }
}

impl Reads {
    fn has_any(&self) -> bool {
        !self.pages.is_empty() || !self.borrowed.is_empty()
    }
}

/// A map of those `names` for which `field` has a value.
fn fields(names: &Names, mut field: impl FnMut(&str) -> Option<Value>) -> Value {
    let found = names.iter().filter_map(|name| Some((field(name)?, Key::String(Arc::clone(name)))));
    // Tera copies whatever map it is given, and this kind costs no hashing.
    let map: BTreeMap<_, _> = found.map(|(value, key)| (key, value)).collect();
    map.into()
}
