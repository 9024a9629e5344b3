//! The files that templates find, make and transform: assets, a bundle's files, and remote ones.

mod added;
mod assets;
mod body;
mod bundle;
mod create;
mod filters;
mod lists;
mod media;
mod order;
mod photo_data;
mod pictures;
mod post_process;
mod remote;
mod remote_policy;
mod resource;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

pub use added::publish_added;
pub use bundle::{is_switched_off, of_page};
pub use lists::method;
pub use post_process::post_process;

use super::functions::hash_value;
use super::memo::MemoMap;
use super::project::MediaType;
use super::scope::Scope;
use super::template::{FunctionTable, List, Result, Value};
use crate::generate::images;
use crate::model::PageId;
use body::{Body, Content};
use resource::Resource;

pub const TABLES: &[FunctionTable] = &[
    assets::FUNCTIONS,
    create::FUNCTIONS,
    filters::FUNCTIONS,
    pictures::FUNCTIONS,
    post_process::FUNCTIONS,
    remote::FUNCTIONS,
];

/// What has been found and made in one build.
#[derive(Default)]
pub struct Resources {
    /// Every file that has been found or made, by its [`key`].
    bodies: MemoMap<u128, Arc<Body>>,
    assets: assets::Assets,
    bundles: OnceLock<bundle::Index>,
    of_pages: MemoMap<PageId, Value>,
    globs: lists::Globs,
    imaging: OnceLock<Result<images::Settings>>,
    picture_cache: OnceLock<Arc<images::Cache>>,
    field_filters: photo_data::FieldFilters,
    postponed: post_process::Postponed,
    remote: remote::Downloads,
}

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

/// Gives the resource that `work` makes. It runs once in a build for each resource, `name` and
/// `options`, and as in Hugo only when a template needs the result.
pub fn transform(
    _scope: &Scope,
    resource: &Value,
    name: &'static str,
    options: &Value,
    work: impl Fn(&Scope, &Source) -> Result<Transformed> + Send + Sync + 'static,
) -> Result<Value> {
    Resource::of(resource)?.then(key(&(name, hash_value(options))), move |scope, input| {
        let source = Source {
            path: input.path.clone(),
            asset_path: input.asset_path.clone(),
            media_type: Arc::clone(&input.media_type),
            bytes: input.bytes()?,
        };
        let Transformed { path, media_type, bytes, companions } = work(scope, &source)?;
        let mut body = input.changed(&path, Content::Bytes(bytes));
        body.media_type = media_type;
        let mut artifacts = Vec::new();
        for (path, bytes) in companions {
            let companion = Arc::new(Body::new(scope, &path, Content::Bytes(bytes)));
            let key = key(&("companion", &path));
            artifacts.push(Value::object(Resource::new(key, Arc::clone(&companion))));
            body.companions.push(companion);
        }
        if matches!(name, "js.Build" | "css.Build") {
            body.set_data("Artifacts", Value::list(List::ANY, artifacts));
        }
        Ok(body)
    })
}

/// Tells a file from the others of one build. `parts` say where it comes from.
fn key(parts: &impl std::hash::Hash) -> u128 {
    let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
    parts.hash(&mut hasher);
    hasher.digest128()
}

/// The file of this key. The first call decides what it holds.
fn once(scope: &Scope, key: u128, make: impl FnOnce() -> Result<Body>) -> Result<Arc<Body>> {
    scope.state.resources.bodies.get(scope, key, || make().map(Arc::new))
}

/// An entry of a map of options, whose keys count in any case.
fn option<'a>(options: &'a Value, name: &str) -> Option<&'a Value> {
    let mut entries = options.as_map()?.entries.iter();
    entries.find(|(key, value)| key.eq_ignore_ascii_case(name) && !value.is_nil()).map(|it| it.1)
}

/// The items of a list, or else the value itself.
fn one_or_many(value: &Value) -> &[Value] {
    value.as_list().map_or(std::slice::from_ref(value), |list| &list.items)
}
