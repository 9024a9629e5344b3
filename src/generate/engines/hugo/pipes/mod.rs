//! The template functions that minify, compile and bundle a resource.

use super::project::MediaType;
use super::scope::Scope;
use super::template::{FunctionTable, Result};

pub const FUNCTIONS: FunctionTable = &[];

/// A file of the output under `minifyOutput`. The result is `None` for a type that is left alone.
pub fn minify_output(
    _scope: &Scope,
    _media_type: &MediaType,
    _text: &str,
) -> Result<Option<String>> {
    Ok(None)
}
