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
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use tera::value::Key;
use tera::{Map, Value};

pub use self::data::{data, now};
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
    /// Too much to list, so the file is made again in each build.
    pub everything: bool,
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

/// Values that many files use, made once for each snapshot.
#[derive(Default)]
pub struct SharedValues(Mutex<HashMap<(Shared, LayoutId, Depth), Arc<SharedValue>>>);

/// With whether any page's text went into it.
type SharedValue = OnceLock<(Value, bool)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    /// The variables that are the same for all pages of a language.
    Globals(usize),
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
        self.reads.borrow_mut().everything = true;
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
        let mut all = self.publication.shared.0.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(all.entry((what, layout, self.depth)).or_default());
        drop(all);
        let (value, reads_text) = cell.get_or_init(|| {
            let reads = RefCell::default();
            let value = make(Scope { reads: &reads, ..self });
            (value, reads.into_inner().has_any())
        });
        if *reads_text {
            self.note_everything();
        }
        value.clone()
    }
}

impl Reads {
    fn has_any(&self) -> bool {
        self.everything || !self.pages.is_empty()
    }
}

/// A map of those `names` for which `field` has a value.
fn fields(names: &Names, mut field: impl FnMut(&str) -> Option<Value>) -> Value {
    let mut map = Map::with_capacity(names.len());
    for name in names {
        if let Some(value) = field(name) {
            map.insert(Key::String(Arc::clone(name)), value);
        }
    }
    map.into()
}
