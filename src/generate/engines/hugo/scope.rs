//! Where a template runs: for which page, language and format.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::project::FormatId;
use super::state::State;
use super::template::{Budget, Deferred, Env, Function, Locale, Result, TemplateError, Value};
use super::trace::{Publishable, Trace};
use super::{functions, objects, project, resources, table};
use crate::front_matter::Node;
use crate::model::PageId;
use crate::source::Finding;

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

    /// Runs `work` with a trace of its own.
    pub(super) fn traced<T>(&self, work: impl FnOnce() -> T) -> (T, Trace) {
        let outer = self.task.trace.take();
        let result = work();
        (result, self.task.trace.replace(outer))
    }

    /// The `.Store` of a page, a site or the whole build.
    pub fn store(&self, _owner: StoreOwner) -> Value {
        todo!()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StoreOwner {
    Build,
    Site(usize),
    Page(PageId),
}

impl Env for Scope {
    fn function(&self, name: &str) -> Option<Function> {
        table::find(name)
    }

    fn method(&self, receiver: &Value, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        if matches!(receiver, Value::Time(_)) {
            return functions::method(self, receiver, name, arguments);
        }
        for method in [objects::method, resources::method, project::method] {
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

    fn defer(&self, _options: &Value, _block: Deferred) -> Result<String> {
        todo!()
    }
}
