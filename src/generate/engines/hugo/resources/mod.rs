//! The files that templates find, make and transform: assets, a bundle's files, and remote ones.

use std::sync::Arc;

use super::project::MediaType;
use super::scope::Scope;
use super::template::{FunctionTable, Result, Value};
use crate::model::PageId;

pub const TABLES: &[FunctionTable] = &[];

/// What has been found and made in one build.
#[derive(Default)]
pub struct Resources(());

/// A resource that is about to be transformed.
pub struct Source {
    /// Where it would be published, without a leading slash.
    pub path: String,
    /// The path in `assets/` that it came from, if any.
    pub asset_path: Option<String>,
    pub media_type: Arc<MediaType>,
    pub bytes: Arc<[u8]>,
}

/// What a transformation makes of it.
pub struct Transformed {
    pub path: String,
    pub media_type: Arc<MediaType>,
    pub bytes: Arc<[u8]>,
    /// Further files to publish with it, such as a source map.
    pub companions: Vec<(String, Arc<[u8]>)>,
}

/// Runs `work` once in a build for each resource, `name` and `options`, and gives the new resource.
pub fn transform(
    _scope: &Scope,
    _resource: &Value,
    _name: &'static str,
    _options: &Value,
    _work: impl Fn(&Scope, &Source) -> Result<Transformed> + Send + Sync + 'static,
) -> Result<Value> {
    todo!()
}

/// A page's `.Resources`.
pub fn of_page(_scope: &Scope, _page: PageId) -> Result<Value> {
    todo!()
}

/// Calls a method of a list of resources.
pub fn method(
    _scope: &Scope,
    _receiver: &Value,
    _name: &str,
    _arguments: &[Value],
) -> Result<Option<Value>> {
    Ok(None)
}

/// Fills in what `resources.PostProcess` has left in a file, once every page is rendered. The
/// result is `None` if there is nothing to fill in.
pub fn post_process(_scope: &Scope, _text: &str) -> Result<Option<String>> {
    Ok(None)
}
