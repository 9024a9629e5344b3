//! Markdown as Goldmark renders it under a site's settings, with the site's render hooks.

use super::project::Project;
use super::scope::Scope;
use super::template::{FunctionTable, Result, Value};
use crate::model::PageId;

/// `highlight`, `transform.HighlightCodeBlock`, `transform.ToMath`, `anchorize` and their kin.
pub const FUNCTIONS: FunctionTable = &[];

/// Each language's `markup` settings, read once.
pub struct Markup(());

impl Markup {
    pub fn new(_project: &Project, _languages: usize) -> Result<Self> {
        todo!()
    }
}

/// Markdown in which shortcodes have been replaced by their output or by placeholders.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub page: PageId,
    pub text: &'a str,
    /// Takes an offset in `text` to the one in the page's file, where there is one.
    pub locate: &'a dyn Fn(usize) -> Option<usize>,
}

pub fn render(_scope: &Scope, _input: Input<'_>) -> Result<String> {
    todo!()
}

/// The headings of a text.
pub struct Fragments(());

impl Fragments {
    /// `.TableOfContents`. `expand` replaces the placeholders in a heading's HTML.
    pub fn table_of_contents(&self, _scope: &Scope, _expand: &dyn Fn(&str) -> String) -> String {
        todo!()
    }

    /// `.Fragments`.
    pub fn to_value(&self, _expand: &dyn Fn(&str) -> String) -> Value {
        todo!()
    }
}

/// No hook runs for this, so a hook may ask for it.
pub fn fragments(_scope: &Scope, _input: Input<'_>) -> Result<Fragments> {
    todo!()
}

/// Marks the result of `.RenderShortcodes`, so that hooks get `page` as their `.PageInner`.
pub fn mark_included(_page: PageId, _text: &str) -> String {
    todo!()
}

/// The `.Position` of a hook or shortcode. `offset` counts in the page's file.
pub fn position(_scope: &Scope, _page: PageId, _offset: Option<usize>) -> Value {
    todo!()
}
