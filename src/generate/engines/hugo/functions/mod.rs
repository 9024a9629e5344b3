//! The template functions that know nothing of a site.

use std::cmp::Ordering;

use super::template::{Env, FunctionTable, Object, Result, Value};

pub const TABLES: &[FunctionTable] = &[];

/// Calls a method of a time.
pub fn method(
    _env: &dyn Env,
    _receiver: &Value,
    _name: &str,
    _arguments: &[Value],
) -> Result<Option<Value>> {
    todo!()
}

/// What `eq` says.
pub fn equal(_a: &Value, _b: &Value) -> bool {
    todo!()
}

/// The order that `sort` gives, with text in the order of the language.
pub fn compare(_env: &dyn Env, _a: &Value, _b: &Value) -> Ordering {
    todo!()
}

/// A time in one of Go's layouts or Hugo's names for one, with the names of the language.
pub fn format_time(_env: &dyn Env, _time: &jiff::ZonedDateTime, _layout: &str) -> String {
    todo!()
}

/// What `plainify` gives.
pub fn plainify(_html: &str) -> String {
    todo!()
}

/// A hash of a value's content, for the keys of caches.
pub fn hash_value(_value: &Value) -> u128 {
    todo!()
}

/// The result of `newScratch`, and what `.Store` and `.Scratch` are made of.
#[derive(Default)]
pub struct Scratch(());

impl Object for Scratch {
    fn type_name(&self) -> &'static str {
        "*hstore.Scratch"
    }

    fn call(&self, _env: &dyn Env, _name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        todo!()
    }
}
