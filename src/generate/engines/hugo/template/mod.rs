//! Go's template language, with the additions that Hugo makes to it.
//!
//! The `gotmpl` crate is not used because its values cannot be objects with methods, which pages are.

mod attempt;
mod budget;
mod builtins;
mod convert;
mod decorator;
mod error;
mod escape;
mod evaluator;
mod field;
pub mod format;
mod json;
mod lexer;
mod link;
mod literal;
mod namespace;
mod object;
mod parser;
mod program;
mod release;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

use std::sync::Arc;

pub use budget::Budget;
pub use builtins::FUNCTIONS;
pub use convert::exactly;
pub use error::{Result, TemplateError};
pub use escape::strip_tags;
pub use field::field;
pub use json::to_json;
pub use object::{Env, Function, FunctionTable, Locale, Object};
pub use parser::parse;
use program::{Program, Unit};
pub use release::release;
use syntax::{Node, Tree};
pub use value::{List, Map, Safe, Value};
use xxhash_rust::xxh3::xxh3_64_with_seed;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Values are printed as they are.
    Text,
    /// Values are escaped for the place in which they stand.
    Html,
}

/// The body of a file, or one `define` or `block`. Cloning it is cheap.
#[derive(Clone)]
pub struct Definition(Arc<Tree>);

pub struct Parsed {
    pub body: Definition,
    pub defines: Vec<(String, Definition)>,
    /// The first thing in the file, after spaces and comments, is a `define`.
    pub starts_with_define: bool,
}

impl Definition {
    /// Whether it holds nothing but spaces and comments.
    pub fn is_empty(&self) -> bool {
        self.0
            .nodes
            .iter()
            .all(|node| matches!(node, Node::Text(text, _) if text.trim().is_empty()))
    }
}

/// A definition with all that it calls, ready to run.
pub struct Template(Arc<Program>);

impl Template {
    /// `find` gives the definition that a `template` or `block` action names.
    pub fn link(
        entry: &Definition,
        find: &dyn Fn(&str) -> Option<Definition>,
        mode: Mode,
    ) -> Result<Self> {
        link::link(entry, find, mode).map(|program| Self(Arc::new(program)))
    }

    /// Appends the output to `out`. Gives the value of `return`, if one with a value is reached.
    pub fn execute(&self, env: &dyn Env, dot: &Value, out: &mut String) -> Result<Option<Value>> {
        if self.is_decorator() {
            decorator::take_offer();
        }
        evaluator::run(env, &self.0, &self.0.units[0], dot, out)
    }

    /// Whether it calls `inner`, so that its output depends on the caller and cannot be cached.
    pub fn is_decorator(&self) -> bool {
        self.0.calls_inner
    }

    /// Whether a field of this name, such as `Inner`, is read anywhere in it.
    pub fn reads_field(&self, name: &str) -> bool {
        self.0.units.iter().any(|unit| unit.tree.facts.fields.contains(name))
    }
}

/// The block of a `templates.Defer`.
#[derive(Clone)]
pub struct Deferred {
    program: Arc<Program>,
    block: Unit,
    offset: usize,
}

impl Deferred {
    /// Tells it from the blocks at other places.
    pub fn id(&self) -> u64 {
        xxh3_64_with_seed(self.block.tree.file.path.as_bytes(), self.offset as u64)
    }

    pub fn execute(&self, env: &dyn Env, dot: &Value, out: &mut String) -> Result<()> {
        evaluator::run(env, &self.program, &self.block, dot, out).map(drop)
    }
}
