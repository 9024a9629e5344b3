//! Go's template language, with the additions that Hugo makes to it.
//!
//! The `gotmpl` crate is not used because its values cannot be objects with methods, which pages are.

mod convert;
mod error;
pub mod format;
mod object;
mod value;

use std::cell::Cell;
use std::sync::Arc;

pub use convert::exactly;
pub use error::{Result, TemplateError};
pub use object::{Env, Function, FunctionTable, Locale, Object};
pub use value::{List, Map, Safe, Value};

use crate::source::SourceFile;

/// The functions that belong to the language: `len`, `not`, `print`, `printf`, `html` and so on.
pub const FUNCTIONS: FunctionTable = &[];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Values are printed as they are.
    Text,
    /// Values are escaped for the place in which they stand.
    Html,
}

/// The body of a file, or one `define` or `block`. Cloning it is cheap.
#[derive(Clone)]
pub struct Definition(());

pub struct Parsed {
    pub body: Definition,
    pub defines: Vec<(String, Definition)>,
    /// The first thing in the file, after spaces and comments, is a `define`.
    pub starts_with_define: bool,
}

/// `functions` finds a function by its whole name, so `strings.ToLower` is one name.
pub fn parse(_file: &Arc<SourceFile>, _functions: fn(&str) -> Option<Function>) -> Result<Parsed> {
    todo!()
}

impl Definition {
    /// Whether it holds nothing but spaces and comments.
    pub fn is_empty(&self) -> bool {
        todo!()
    }
}

/// A definition with all that it calls, ready to run.
pub struct Template(());

impl Template {
    /// `find` gives the definition that a `template` or `block` action names.
    pub fn link(
        _entry: &Definition,
        _find: &dyn Fn(&str) -> Option<Definition>,
        _mode: Mode,
    ) -> Result<Self> {
        todo!()
    }

    /// Appends the output to `out`. Gives the value of `return`, if the template has one.
    pub fn execute(
        &self,
        _env: &dyn Env,
        _dot: &Value,
        _out: &mut String,
    ) -> Result<Option<Value>> {
        todo!()
    }

    /// Whether a field of this name, such as `Inner`, is read anywhere in it.
    pub fn reads_field(&self, _name: &str) -> bool {
        todo!()
    }
}

/// The block of a `templates.Defer`.
#[derive(Clone)]
pub struct Deferred(());

impl Deferred {
    /// Tells it from the blocks at other places.
    pub fn id(&self) -> u64 {
        todo!()
    }

    pub fn execute(&self, _env: &dyn Env, _dot: &Value, _out: &mut String) -> Result<()> {
        todo!()
    }
}

/// The work that one file of the output may still take.
#[derive(Default)]
pub struct Budget {
    steps: Cell<u64>,
}

impl Budget {
    /// Counts work that a function does, such as the items that it makes.
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.steps.set(self.steps.get() + steps as u64);
        Ok(())
    }

    /// Refuses to make a text of this many bytes, or a list of this many items, if it is too large.
    pub fn check_size(&self, _size: usize) -> Result<()> {
        Ok(())
    }
}

/// What `.Name` gives on any value: a method, a field or a map's entry.
pub fn field(
    _env: &dyn Env,
    _receiver: &Value,
    _name: &str,
    _arguments: &[Value],
) -> Result<Value> {
    todo!()
}

/// JSON as Go writes it, on one line. `escapes_html` writes `<`, `>` and `&` as `\u` escapes.
pub fn to_json(_env: &dyn Env, _value: &Value, _escapes_html: bool) -> Result<String> {
    todo!()
}
