//! Stopping a style sheet that would loop for ever or overflow the stack.
//!
//! grass has no hook for this, so a `@debug` rule is put into each loop, mixin and function.

use std::cell::Cell;

use grass_compiler::Logger;
use grass_compiler::codemap::SpanLoc;

use crate::generate::assets::stack;

pub const CHECK: &str = "@debug 0;";

/// Bootstrap takes about a hundredth of this.
const STEP_LIMIT: usize = if cfg!(test) { 100_000 } else { 5_000_000 };

/// What the compilation is unwound with.
pub struct Exceeded(pub SpanLoc);

#[derive(Debug)]
pub struct Bounds {
    steps: Cell<usize>,
    stack_base: usize,
}

impl Bounds {
    pub fn new() -> Self {
        Self { steps: Cell::new(0), stack_base: stack_position() }
    }
}

impl Logger for Bounds {
    fn debug(&self, place: SpanLoc, _message: &str) {
        self.steps.set(self.steps.get() + 1);
        let used = stack_position().abs_diff(self.stack_base);
        if self.steps.get() > STEP_LIMIT || used > stack::LARGE / 8 {
            std::panic::resume_unwind(Box::new(Exceeded(place)));
        }
    }

    /// A theme's warnings are for its author.
    fn warn(&self, _place: SpanLoc, _message: &str) {}
}

fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}
