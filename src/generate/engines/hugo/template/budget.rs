//! The bounds on what a template may do.

use std::cell::Cell;

use super::{Result, TemplateError};

const STEP_LIMIT: u64 = 1_000_000_000;

/// In levels of nesting, each of which takes a few kilobytes of a rendering thread's stack at most.
const DEPTH_LIMIT: usize = 24_000;

/// The levels that one call of a template counts for, besides its own nesting.
const CALL_DEPTH: usize = 8;

/// The most bytes in a text or items in a list.
pub const SIZE_LIMIT: usize = 64 << 20;

/// The most bytes that one template may print.
pub const OUTPUT_LIMIT: usize = 256 << 20;

/// How deeply lists and maps may nest in a value that is printed.
pub const VALUE_DEPTH_LIMIT: usize = 200;

/// The work that one file of the output may still take.
#[derive(Default)]
pub struct Budget {
    steps: Cell<u64>,
    depth: Cell<usize>,
}

/// A call that is under way. Dropping it leaves the call.
#[must_use]
pub struct Nesting<'a> {
    budget: &'a Budget,
    levels: usize,
}

impl Budget {
    /// Counts work that a function does, such as the items that it makes.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        let spent = self.steps.get().saturating_add(steps as u64);
        self.steps.set(spent);
        if spent > STEP_LIMIT { Err(too_many_steps()) } else { Ok(()) }
    }

    /// Refuses to make a text of this many bytes, or a list of this many items, if it is too large.
    pub fn check_size(&self, size: usize) -> Result<()> {
        if size > SIZE_LIMIT { Err(too_large()) } else { Ok(()) }
    }

    pub(super) fn enter_template(&self, depth: usize) -> Result<Nesting<'_>> {
        let levels = CALL_DEPTH + depth;
        if self.depth.get() + levels > DEPTH_LIMIT {
            return Err(TemplateError::limit("templates call each other too deeply"));
        }
        self.depth.set(self.depth.get() + levels);
        Ok(Nesting { budget: self, levels })
    }
}

impl Drop for Nesting<'_> {
    fn drop(&mut self) {
        self.budget.depth.set(self.budget.depth.get() - self.levels);
    }
}

#[cold]
fn too_many_steps() -> TemplateError {
    TemplateError::limit(format!("the templates of this file take more than {STEP_LIMIT} steps"))
}

#[cold]
pub fn too_large() -> TemplateError {
    TemplateError::limit("this value is too large, or too deeply nested")
}
