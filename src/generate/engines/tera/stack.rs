//! Keeping Tera from overflowing the stack, which cannot be caught.
//!
//! Blocks, components and includes can recurse through each other in ways that Tera does not
//! count. It has no hook for this, so a call of ours is put beside each of their tags.

use std::cell::Cell;
use std::thread;

use tera::{Kwargs, State, Tera, TeraResult};

use crate::generate::templating::tags;
use crate::source::{Error, Position, Result, SourceFile};

/// Half of the stack that a thread has by default.
const DEFAULT_ALLOWANCE: usize = 1 << 20;
const LARGE_STACK_SIZE: usize = 64 << 20;

/// A call takes over the trimming of the tag beside it. All three have the same length.
const CALL: &str = "{{  __check_stack()  }}";
const CALL_TRIMMING_BEFORE: &str = "{{- __check_stack()  }}";
const CALL_TRIMMING_AFTER: &str = "{{  __check_stack() -}}";

#[derive(Clone, Copy, Default)]
struct Allowance {
    /// Where the stack stood when rendering began.
    base: usize,
    bytes: usize,
    is_exceeded: bool,
}

thread_local! {
    static ALLOWANCE: Cell<Allowance> = Cell::default();
}

/// A template with the calls put in.
pub struct Guarded {
    pub text: String,
    /// Where they were put, in the text as its author wrote it.
    calls: Vec<Position>,
}

impl Guarded {
    pub fn new(file: &SourceFile) -> Self {
        let mut text = String::with_capacity(file.text.len());
        let mut calls = Vec::new();
        let mut copied = 0;
        for tag in tags::scan(&file.text) {
            let written = &file.text[tag.at..tag.end];
            let (offset, call) = match tag.keyword().unwrap_or_default() {
                "include" if written.starts_with("{%-") => (tag.at, CALL_TRIMMING_BEFORE),
                "include" => (tag.at, CALL),
                "block" | "component" if written.ends_with("-%}") => (tag.end, CALL_TRIMMING_AFTER),
                "block" | "component" if written.ends_with("%}") => (tag.end, CALL),
                _ => continue,
            };
            text.extend([&file.text[copied..offset], call]);
            calls.push(file.position(offset));
            copied = offset;
        }
        text.push_str(&file.text[copied..]);
        Self { text, calls }
    }

    /// Takes a position in [`Self::text`] back to the author's text.
    pub fn original(&self, mut position: Position) -> Position {
        for call in &self.calls {
            if call.line == position.line && call.column < position.column {
                position.column = position.column.saturating_sub(CALL.len()).max(call.column);
            }
        }
        position
    }
}

pub fn register(tera: &mut Tera) {
    tera.register_function("__check_stack", |_: Kwargs, _: &State| -> TeraResult<&'static str> {
        let allowance = ALLOWANCE.get();
        if stack_position().abs_diff(allowance.base) > allowance.bytes {
            ALLOWANCE.set(Allowance { is_exceeded: true, ..allowance });
            return Err(tera::Error::message(
                "blocks, components and includes nest too deep; check for one that always calls itself",
            ));
        }
        Ok("")
    });
}

/// Runs `render`. The rare template that needs more stack than is safe here starts again on a
/// thread that has more.
pub fn with_enough_stack<T: Send>(render: impl Fn() -> T + Sync) -> Result<T> {
    let (rendered, is_exceeded) = within(DEFAULT_ALLOWANCE, &render);
    if !is_exceeded {
        return Ok(rendered);
    }
    on_large_stack(|| within(LARGE_STACK_SIZE / 4, &render).0)
}

/// Runs `render`, and says whether it was stopped for using more than `bytes` of stack.
fn within<T>(bytes: usize, render: impl FnOnce() -> T) -> (T, bool) {
    let outer = ALLOWANCE.replace(Allowance { base: stack_position(), bytes, is_exceeded: false });
    let rendered = render();
    (rendered, ALLOWANCE.replace(outer).is_exceeded)
}

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    thread::scope(|scope| {
        let started = thread::Builder::new().stack_size(LARGE_STACK_SIZE).spawn_scoped(scope, work);
        let worker = started.map_err(|cause| Error::io("start", "a thread", &cause))?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}
