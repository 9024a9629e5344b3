//! The site as templates see it. These objects hold ids, and read the snapshot when they are asked.

use super::pages::Pages;
use super::scope::Scope;
use super::template::{FunctionTable, Result, Value};
use crate::model::PageId;

/// `site`, `page`, `ref`, `relref` and their kin.
pub const FUNCTIONS: FunctionTable = &[];

/// What the objects of one build share.
pub struct Objects(());

impl Objects {
    pub fn new(_pages: &Pages) -> Self {
        todo!()
    }

    pub fn page(&self, _id: PageId) -> Value {
        todo!()
    }

    pub fn site(&self, _language: usize) -> Value {
        todo!()
    }
}

/// The page that a value stands for.
pub fn page_id(_value: &Value) -> Option<PageId> {
    todo!()
}

/// `hugo.Sites`.
pub fn sites(_scope: &Scope) -> Value {
    todo!()
}

/// Calls a method of a list or map of pages, groups, terms, menu entries and the like.
pub fn method(
    _scope: &Scope,
    _receiver: &Value,
    _name: &str,
    _arguments: &[Value],
) -> Result<Option<Value>> {
    Ok(None)
}

/// How many pages the list of `scope.page` has in `scope.format`, if a template has paginated it.
pub fn pager_count(_scope: &Scope) -> Option<usize> {
    todo!()
}

/// The dot of the template of the sitemap index.
pub fn sitemap_index(_scope: &Scope) -> Value {
    todo!()
}
