//! Where a template runs: for which page, language and format.

use std::any::Any;
use std::cell::{RefCell, RefMut};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use xxhash_rust::xxh3::xxh3_64;

use super::layouts::Layout;
use super::project::FormatId;
use super::state::State;
use super::store::StoreKey;
pub use super::store::StoreOwner;
use super::template::{Budget, Deferred, Env, Function, Locale, Result, TemplateError, Value};
use super::trace::{DeferredBlock, Publishable, Trace};
use super::{functions, markdown, objects, project, resources, table};
use crate::front_matter::Node;
use crate::generate::output::Stamp;
use crate::model::{FileId, PageId};
use crate::source::{Finding, Rule, SourceFile};

/// Sixteen hexadecimal digits follow this in the placeholder of a deferred block.
pub const DEFERRED_PREFIX: &str = "__deckle_deferred_";

#[derive(Clone)]
pub struct Scope {
    pub state: Arc<State>,
    /// The language that `site`, `i18n` and `relLangURL` go by.
    pub language: usize,
    /// The format that is being rendered.
    pub format: FormatId,
    /// What the function `page` gives.
    pub page: PageId,
    /// The number, from 1, of the page of a paginated list that is being rendered.
    pub pager: usize,
    task: Rc<Task>,
}

/// The making of one file, on one thread.
#[derive(Default)]
struct Task {
    budget: Budget,
    trace: RefCell<Trace>,
    running: RefCell<Vec<Arc<Layout>>>,
    last_call: RefCell<Option<(Arc<SourceFile>, usize)>>,
}

impl Scope {
    pub fn new(state: &Arc<State>, page: PageId, format: FormatId) -> Self {
        let language = state.pages.get(page).language;
        Self { state: Arc::clone(state), language, format, page, pager: 1, task: Rc::default() }
    }

    /// The scope behind the `Env` that a function or an object is given.
    pub fn of(env: &dyn Env) -> Result<&Self> {
        (env as &dyn Any).downcast_ref().ok_or_else(|| TemplateError::new("this needs a site"))
    }

    /// The scope in which the text of `page` is rendered, whichever page asks for it.
    pub fn for_page(&self, page: PageId) -> Self {
        Self { page, language: self.state.pages.get(page).language, pager: 1, ..self.clone() }
    }

    pub fn settings(&self) -> &Node {
        self.state.project.settings(self.language)
    }

    /// Notes that the text of `page` went into the result, so that an edit of it renders this again.
    pub fn note_read(&self, page: PageId) {
        let pages = &mut self.task.trace.borrow_mut().pages;
        if pages.last() != Some(&page) {
            pages.push(page);
        }
    }

    /// Notes that the result went by something outside the snapshot, such as a remote file.
    pub fn note_untracked(&self) {
        self.task.trace.borrow_mut().is_untracked = true;
    }

    pub fn publish(&self, file: Arc<dyn Publishable>) {
        self.task.trace.borrow_mut().published.push(file);
    }

    /// Reports what does not stop the template. An error among these fails the build at its end.
    pub fn report(&self, finding: Finding) {
        self.task.trace.borrow_mut().findings.push(finding);
    }

    pub(super) fn note_use(&self, trace: &Arc<Trace>) {
        let used = &mut self.task.trace.borrow_mut().used;
        if !used.last().is_some_and(|last| Arc::ptr_eq(last, trace)) {
            used.push(Arc::clone(trace));
        }
    }

    pub(super) fn note_document(&self, file: FileId) {
        self.task.trace.borrow_mut().documents.push(file);
    }

    /// Notes that the result goes by what is at this path, or by there being nothing.
    pub fn note_file(&self, path: PathBuf) {
        let stamp = Stamp::of_file(&path);
        self.task.trace.borrow_mut().files.push((path, stamp));
    }

    pub(super) fn note_store(&self, key: StoreKey, method: &str) {
        let trace = &mut *self.task.trace.borrow_mut();
        // Adding to a value also depends on what it was.
        for (keys, applies) in [
            (&mut trace.store_reads, method != "Set"),
            (&mut trace.store_writes, !method.starts_with("Get")),
        ] {
            if applies && !keys.iter().rev().take(16).any(|known| *known == key) {
                keys.push(key);
            }
        }
    }

    pub(super) fn note_opaque_store_use(&self) {
        self.task.trace.borrow_mut().reads_whole_store = true;
    }

    /// Runs `work` with a trace of its own.
    pub(super) fn traced<T>(&self, work: impl FnOnce() -> T) -> (T, Trace) {
        let outer = self.task.trace.take();
        let result = work();
        let mut trace = self.task.trace.replace(outer);
        trace.compact();
        (result, trace)
    }

    /// The `.Store` of a page, a site or the whole build.
    pub fn store(&self, owner: StoreOwner) -> Value {
        owner.store()
    }

    /// A finding at the call of the function that reports it, such as `warnf` or `ref`.
    pub fn finding(&self, rule: Rule, message: String) -> Finding {
        match &*self.task.last_call.borrow() {
            Some((file, offset)) => file.finding(rule, *offset..*offset, message),
            None => Finding::about_file(rule, self.state.page_name(self.page), message),
        }
    }

    /// The templates that are running, the outermost first.
    pub(super) fn running(&self) -> RefMut<'_, Vec<Arc<Layout>>> {
        self.task.running.borrow_mut()
    }
}

impl Env for Scope {
    fn function(&self, name: &str) -> Option<Function> {
        table::find(name)
    }

    fn method(&self, receiver: &Value, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        if matches!(receiver, Value::Time(_)) {
            return functions::method(self, receiver, name, arguments);
        }
        for method in [objects::method, resources::method, project::method, markdown::method] {
            if let Some(value) = method(self, receiver, name, arguments)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn budget(&self) -> &Budget {
        &self.task.budget
    }

    fn locale(&self) -> &Locale {
        &self.state.locales[self.language]
    }

    fn note_call(&self, file: &Arc<SourceFile>, offset: usize) {
        self.task.last_call.replace(Some((Arc::clone(file), offset)));
    }

    fn defer(&self, options: &Value, block: Deferred) -> Result<String> {
        let option =
            |name| options.as_map().and_then(|map| map.get(name)).cloned().unwrap_or_default();
        let key = match option("key") {
            Value::Nil => format!("{}", self.state.deferred_count.fetch_add(1, Ordering::Relaxed)),
            key => format!("k{}", key.to_text()?),
        };
        let id = xxh3_64(format!("{} {} {key}", block.id(), self.language).as_bytes());
        let placeholder = format!("{DEFERRED_PREFIX}{id:016x}");
        let deferred = DeferredBlock {
            placeholder: placeholder.clone(),
            block,
            dot: option("data"),
            page: self.page,
            format: self.format,
        };
        self.task.trace.borrow_mut().deferred.push(deferred.into());
        Ok(placeholder)
    }
}
