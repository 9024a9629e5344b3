//! What the thread is in the middle of, which decides what some methods of a page give.

use std::cell::RefCell;
use std::sync::Arc;

use crate::generate::engines::hugo::template::{Result, TemplateError};
use crate::model::PageId;

/// A page that includes itself passes this soon, and no other comes near it.
const DEPTH_LIMIT: usize = 150;

#[derive(Clone, Default)]
pub struct Stage {
    /// A shortcode of this page is running.
    pub shortcode_of: Option<PageId>,
    /// The output will become part of this page's text, which runs its placeholders later.
    pub including: Option<PageId>,
    /// The output will be read as Markdown.
    pub is_markdown: bool,
    /// The name that was given to `.Markup`.
    pub markup_scope: Option<Arc<str>>,
    pub depth: usize,
}

thread_local! {
    static STAGE: RefCell<Stage> = RefCell::default();
}

/// Puts the outer stage back, even after a panic.
struct Outer(Stage);

impl Stage {
    pub fn current() -> Self {
        STAGE.with_borrow(Self::clone)
    }

    /// The stage for work whose result is shared, and so must not depend on who asked first.
    pub fn fresh() -> Self {
        Self { shortcode_of: None, including: None, is_markdown: false, ..Self::current() }
    }

    pub fn run<T>(self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.depth >= DEPTH_LIMIT {
            let message = "shortcodes lie too deep in each other; does a page include itself?";
            return Err(TemplateError::limit(message));
        }
        let _outer = Outer(STAGE.replace(Self { depth: self.depth + 1, ..self }));
        work()
    }
}

impl Drop for Outer {
    fn drop(&mut self) {
        STAGE.set(std::mem::take(&mut self.0));
    }
}
