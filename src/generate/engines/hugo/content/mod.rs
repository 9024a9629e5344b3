//! A page's text as templates see it: shortcodes run, Markdown rendered, and a summary cut.

use super::pages::Pages;
use super::scope::Scope;
use super::template::{FunctionTable, Result, Value};
use crate::model::PageId;

/// `markdownify`.
pub const FUNCTIONS: FunctionTable = &[];

/// What has been rendered in one build.
pub struct Contents(());

impl Contents {
    pub fn new(_pages: &Pages) -> Self {
        todo!()
    }
}

/// The methods of a page that read its text, such as `.Content`, `.Summary` and `.RenderString`.
pub fn page_method(
    _scope: &Scope,
    _page: PageId,
    _name: &str,
    _arguments: &[Value],
) -> Result<Option<Value>> {
    todo!()
}
