//! The values that templates get: `page`, `site`, `assets` and the rest.
//!
//! Only the fields that a layout can read are computed. Whenever a page's text is read, that is
//! noted, and so the next build knows which files an edit can have changed.

mod blog;
mod details;
mod menus;
mod page;
mod page_fields;
mod render;
mod site;
mod summary;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use tera::Value;
use tera::value::Key;

use self::page_fields::PageField;
use self::summary::PageSummary;
use super::data::Inputs;
use super::files::FileList;
use super::lookup::{Layout, LayoutId, Layouts};
use super::plan::BuildPlan;
use crate::generate::content::{ForeignTemplates, Renderer};
use crate::generate::engine::Dependencies;
use crate::model::PageId;
use crate::site::Site;
use crate::source::{Error, Result};

pub type Variables = Vec<(&'static str, Value)>;

/// A theme's templates, parsed.
pub trait Templates: Send + Sync {
    fn render(&self, layout: &Layout, variables: Variables) -> Result<String>;

    /// Why a layout does not parse, in a language where that matters only once it is used.
    fn fault(&self, _layout: &Layout) -> Option<Error> {
        None
    }
}

/// What all files of one snapshot are made from.
pub struct Context {
    pub site: Site,
    pub plan: Arc<BuildPlan>,
    pub list: Arc<FileList>,
    pub templates: Box<dyn Templates>,
    pub foreign: Option<Box<dyn ForeignTemplates>>,
    pub markdown: Arc<Renderer>,
    pub inputs: Inputs,
    /// A page has a summary once it has been rendered.
    pub summaries: Vec<OnceLock<Arc<PageSummary>>>,
    pub cache: Cache,
}

/// The making of one file.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    context: &'a Context,
    dependencies: &'a RefCell<Dependencies>,
    depth: Depth,
}

/// A shortcode may print the text of other pages, whose shortcodes may want to do the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Depth {
    Layout,
    Shortcode,
    /// Here pages' text counts as empty, which ends the recursion.
    Innermost,
}

/// What many files use, made once for each snapshot.
pub struct Cache {
    /// The index is a layout's id.
    selections: Vec<Selection>,
    /// The values are spread over several maps so that threads seldom wait for one another.
    values: [Mutex<CachedValues>; 32],
}

/// The fields that a layout gets of its own page, and of other pages.
struct Selection {
    page: Vec<&'static PageField>,
    other_pages: Vec<&'static PageField>,
}

/// Each value with what went into it.
type CachedValues = HashMap<(CacheKey, LayoutId, Depth), Arc<OnceLock<(Value, Dependencies)>>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CacheKey {
    /// The variables that are the same for all pages of a language.
    Globals(usize),
    /// A page as other pages see it.
    OtherPage(PageId),
    /// The `pages` of a page that is itself in a list.
    Children(PageId),
}

impl Cache {
    pub fn new(layouts: &Layouts) -> Self {
        let selections = layouts.iter().map(|layout| Selection {
            page: page_fields::select(&layout.usage.page),
            other_pages: page_fields::select(&layout.usage.other_pages),
        });
        Self { selections: selections.collect(), values: Default::default() }
    }
}

impl Context {
    /// Renders the page's text for what its shortcodes and hooks bring about.
    pub fn render_text(&self, id: PageId) {
        Scope::new(self, &RefCell::default()).content(id);
    }

    /// Renders the page if that has not been done yet.
    pub fn summary(&self, id: PageId) -> &PageSummary {
        self.summaries[id.0].get_or_init(|| {
            let content = Scope::new(self, &RefCell::default()).content(id);
            Arc::new(PageSummary::new(self, id, &content))
        })
    }
}

impl<'a> Scope<'a> {
    pub fn new(context: &'a Context, dependencies: &'a RefCell<Dependencies>) -> Self {
        Self { context, dependencies, depth: Depth::Layout }
    }

    pub fn summary(self, id: PageId) -> &'a PageSummary {
        self.dependencies.borrow_mut().add_page(id);
        self.context.summary(id)
    }

    fn selection(self, layout: &Layout) -> &'a Selection {
        &self.context.cache.selections[layout.id.0]
    }

    fn cached(
        self,
        key: CacheKey,
        layout: &Layout,
        make: impl FnOnce(Scope<'_>) -> Value,
    ) -> Value {
        let (CacheKey::Globals(number)
        | CacheKey::OtherPage(PageId(number))
        | CacheKey::Children(PageId(number))) = key;
        let maps = &self.context.cache.values;
        let mut map = maps[number % maps.len()].lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(map.entry((key, layout.id, self.depth)).or_default());
        drop(map);
        let (value, inner) = cell.get_or_init(|| {
            let inner = RefCell::default();
            (make(Scope { dependencies: &inner, ..self }), inner.into_inner())
        });
        let mut dependencies = self.dependencies.borrow_mut();
        dependencies.borrowed.add(&inner.borrowed);
        match inner.pages[..] {
            [] => {}
            [page] => dependencies.add_page(page),
            _ => dependencies.add_everything(),
        }
        value.clone()
    }
}

/// An object with its fields in the order of their names.
fn sorted_object(fields: impl Iterator<Item = (&'static str, Value)>) -> Value {
    // Tera copies whatever map it is given, and this kind costs no hashing.
    let map: BTreeMap<_, _> = fields.map(|(name, value)| (Key::Str(name), value)).collect();
    map.into()
}
