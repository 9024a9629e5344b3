//! What the language asks of the program that runs it.

use std::any::Any;
use std::sync::Arc;

use jiff::ZonedDateTime;
use jiff::tz::TimeZone;

use super::{Budget, Deferred, Result, Value};
use crate::source::SourceFile;

pub type Function = fn(&dyn Env, &[Value]) -> Result<Value>;

/// Each function by its whole name, such as `strings.ToLower`. An alias has a row of its own.
pub type FunctionTable = &'static [(&'static str, Function)];

/// A value with fields and methods, which are worked out when a template asks for them.
pub trait Object: Any + Send + Sync {
    /// Go's name for the type.
    fn type_name(&self) -> &'static str;

    /// Reads a field or calls a method. The result is `Ok(None)` if there is none of this name.
    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>>;

    /// What it prints as, where Go's type has a `String` method.
    fn text(&self) -> Option<String> {
        None
    }

    fn is_true(&self) -> bool {
        true
    }

    /// The plain value that it also counts as, such as the number of a month.
    fn underlying(&self) -> Option<Value> {
        None
    }

    /// The bytes that it stands for, if it is a string that is not UTF-8.
    fn bytes(&self) -> Option<&[u8]> {
        None
    }

    /// Objects with one identity are equal. Without one, an object equals only itself.
    fn identity(&self) -> Option<(&'static str, u64)> {
        None
    }

    /// The type of a list that holds only such objects, such as `page.Pages`.
    fn list_type(&self) -> Option<&'static str> {
        None
    }

    /// The fields that `jsonify` writes, in order.
    fn fields(&self) -> &'static [&'static str] {
        &[]
    }
}

/// The surroundings of a running template.
pub trait Env: Any {
    /// Finds a function for `apply`.
    fn function(&self, name: &str) -> Option<Function>;

    /// Calls a method of a time, a list or a map. The result is `Ok(None)` if it has no such one.
    fn method(&self, receiver: &Value, name: &str, arguments: &[Value]) -> Result<Option<Value>>;

    fn budget(&self) -> &Budget;

    fn locale(&self) -> &Locale;

    /// Keeps the block of a `templates.Defer` for later, and gives the text that stands for it.
    fn defer(&self, options: &Value, block: Deferred) -> Result<String>;

    /// Is told the place of a call that reports without failing, such as `warnf`, just before it.
    fn note_call(&self, _file: &Arc<SourceFile>, _offset: usize) {}
}

/// The settings of one language that functions go by.
pub struct Locale {
    /// The language's tag, such as `pt-BR`.
    pub tag: String,
    pub time_zone: TimeZone,
    /// The value of `titleCaseStyle`, in lower case.
    pub title_case: String,
    /// The time at which the build began.
    pub now: ZonedDateTime,
}
