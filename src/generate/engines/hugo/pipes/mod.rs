//! The template functions that minify, compile and bundle a resource.

mod bundle;
mod files;
mod minify;
mod node_tools;
mod options;
mod program;
mod sass;
#[cfg(test)]
mod tests;
mod variables;

use std::sync::{Arc, OnceLock};

pub use minify::minify_output;

use super::project::MediaType;
use super::resources::{self, Source, Transformed};
use super::scope::Scope;
use super::template::{Env, FunctionTable, Result, TemplateError, Value};
use crate::generate::assets::minify::Minifier;
use options::Options;

pub const FUNCTIONS: FunctionTable = &[
    ("minify", minify::minify),
    ("resources.Minify", minify::minify),
    ("css.Sass", sass),
    ("toCSS", sass),
    ("resources.ToCSS", sass),
    ("css.Quoted", variables::quoted),
    ("css.Unquoted", variables::unquoted),
    ("css.Build", |env, arguments| pipe(env, arguments, "css.Build", bundle::style_sheet)),
    ("js.Build", |env, arguments| pipe(env, arguments, "js.Build", bundle::script)),
    ("js.Batch", |_, _| Err(TemplateError::unsupported("`js.Batch`"))),
    ("css.PostCSS", post_css),
    ("postCSS", post_css),
    ("resources.PostCSS", post_css),
    ("css.TailwindCSS", |env, arguments| pipe(env, arguments, "tailwind", node_tools::tailwind)),
    ("js.Babel", babel),
    ("babel", babel),
    ("resources.Babel", babel),
];

/// What these functions share in one build.
#[derive(Default)]
pub struct Pipes {
    minifier: OnceLock<Minifier>,
}

fn sass(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    pipe(env, arguments, "css.Sass", sass::compile)
}

fn post_css(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    pipe(env, arguments, "css.PostCSS", node_tools::post_css)
}

fn babel(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    pipe(env, arguments, "js.Babel", node_tools::babel)
}

/// A call that takes a resource, with any options before it.
fn pipe(
    env: &dyn Env,
    arguments: &[Value],
    name: &'static str,
    work: fn(&Scope, &Source, &Options) -> Result<Transformed>,
) -> Result<Value> {
    let (options, resource) = Options::split(arguments)?;
    let key = options.0.clone();
    let work = move |scope: &Scope, source: &Source| work(scope, source, &options);
    resources::transform(Scope::of(env)?, resource, name, &key, work)
}

fn media_type(scope: &Scope, suffix: &str) -> Result<Arc<MediaType>> {
    let found = scope.state.project.media_type_of_suffix(suffix).cloned();
    found.ok_or_else(|| TemplateError::new(format!("no media type has the suffix {suffix}")))
}
