//! Minifying, Sass and scripts, for any engine.

pub mod css;
mod css_tokens;
mod files;
mod loaders;
pub mod minify;
mod resolve;
pub mod sass;
pub mod script;
pub mod source_map;
mod stack;

use std::sync::Arc;

pub use files::{Entry, Files, Location};

use crate::source::SourceFile;

/// A style sheet or a script, made from one or more files.
#[derive(Debug)]
pub struct Compiled {
    pub text: String,
    pub sources: Vec<Arc<SourceFile>>,
    /// The files that it refers to, by their names in its folder.
    pub copies: Vec<(String, Vec<u8>)>,
}
