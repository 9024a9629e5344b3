//! Markdown to HTML as Goldmark makes it. Nothing here knows of a site.
//!
//! pulldown-cmark finds the CommonMark structure, first of the blocks and then of each run of
//! text. Goldmark's extensions are laid over it. Where one must hide something from the parser, the
//! parser gets a masked copy of the same length, and all text is read from the original.

pub mod attributes;
mod blocks;
mod delimiters;
mod document;
pub mod escape;
mod html;

mod inlines;
mod linkify;
mod marks;
mod masks;
mod plain;
mod settings;
mod tables;
mod tree;
mod typographer;

pub use html::{Outline, outline, render};
pub use settings::Settings;

use self::attributes::Attributes;
use crate::generate::engines::hugo::template::{Result, Value};

/// Stands at either end of included text. It shapes the blocks as a word would, and is not written.
pub const BOUNDARY: char = '\u{fdd2}';

/// What a site adds to rendering.
pub trait Hooks {
    /// Whether there is a render hook for this kind of element, such as `codeblock` and `mermaid`.
    fn has(&self, kind: &'static str, variant: &str) -> Result<bool>;

    fn run(&self, call: HookCall<'_>) -> Result<String>;

    /// Renders fenced code for which there is no hook.
    fn highlight(&self, block: &CodeBlock) -> Result<String>;

    /// The error for a mistake at this offset of the text.
    fn error(&self, offset: usize, message: &str) -> super::TemplateError;
}

/// One element for a render hook.
pub struct HookCall<'a> {
    pub kind: &'static str,
    pub variant: &'a str,
    pub offset: usize,
    pub ordinal: usize,
    pub attributes: &'a Attributes,
    /// What this kind of hook gets besides.
    pub fields: Vec<(&'static str, Value)>,
    pub code: Option<CodeBlock>,
}

/// Fenced code, with its info string taken apart.
#[derive(Clone)]
pub struct CodeBlock {
    pub language: String,
    pub code: String,
    pub options: Attributes,
    pub attributes: Attributes,
    pub ordinal: usize,
}
