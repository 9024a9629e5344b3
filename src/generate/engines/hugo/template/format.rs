//! Printing values as Go's `fmt` does.

use super::{Result, Value};

/// The value under `%v`.
pub fn print(_value: &Value) -> String {
    todo!()
}

pub fn printf(_format: &str, _arguments: &[Value]) -> Result<String> {
    todo!()
}
