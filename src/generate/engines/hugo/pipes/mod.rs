//! The template functions that minify, compile and bundle a resource.

mod files;
mod minify;
mod options;
mod sass;
mod variables;

use std::sync::{Arc, OnceLock};

pub use minify::minify_output;

use super::project::MediaType;
use super::scope::Scope;
use super::template::{FunctionTable, Result, TemplateError};
use crate::generate::assets::minify::Minifier;

pub const FUNCTIONS: FunctionTable = &[
    ("minify", minify::minify),
    ("resources.Minify", minify::minify),
    ("css.Sass", sass::sass),
    ("toCSS", sass::sass),
    ("resources.ToCSS", sass::sass),
    ("css.Quoted", variables::quoted),
    ("css.Unquoted", variables::unquoted),
    ("css.Build", |_, _| Err(TemplateError::unsupported("css.Build"))),
    ("js.Build", |_, _| Err(TemplateError::unsupported("js.Build"))),
    ("js.Batch", |_, _| Err(TemplateError::unsupported("js.Batch"))),
    ("css.PostCSS", |_, _| Err(TemplateError::unsupported("PostCSS"))),
    ("postCSS", |_, _| Err(TemplateError::unsupported("PostCSS"))),
    ("resources.PostCSS", |_, _| Err(TemplateError::unsupported("PostCSS"))),
    ("css.TailwindCSS", |_, _| Err(TemplateError::unsupported("Tailwind"))),
    ("js.Babel", |_, _| Err(TemplateError::unsupported("Babel"))),
    ("babel", |_, _| Err(TemplateError::unsupported("Babel"))),
    ("resources.Babel", |_, _| Err(TemplateError::unsupported("Babel"))),
];

/// What these functions share in one build.
#[derive(Default)]
pub struct Pipes {
    minifier: OnceLock<Minifier>,
}

fn media_type(scope: &Scope, suffix: &str) -> Result<Arc<MediaType>> {
    let found = scope.state.project.media_type_of_suffix(suffix).cloned();
    found.ok_or_else(|| TemplateError::new(format!("no media type has the suffix {suffix}")))
}
