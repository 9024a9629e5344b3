//! `css.Sass`.

use super::files::ProjectFiles;
use super::options::Options;
use super::{media_type, variables};
use crate::generate::assets::{Location, sass, source_map};
use crate::generate::engines::hugo::resources::{self, Source, Transformed};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Result, TemplateError, Value};
use crate::source::paths;

pub fn sass(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let (options, resource) = Options::split(arguments)?;
    let key = options.0.clone();
    let work = move |scope: &Scope, source: &Source| compile(scope, source, &options);
    resources::transform(Scope::of(env)?, resource, "css.Sass", &key, work)
}

fn compile(scope: &Scope, source: &Source, options: &Options) -> Result<Transformed> {
    let is_libsass = match &*options.text("transpiler")? {
        "" | "libsass" => true,
        "dartsass" => false,
        other => {
            let message = format!("the transpiler is libsass or dartsass, not {other}");
            return Err(TemplateError::new(message));
        }
    };
    let mut load_paths: Vec<_> =
        options.texts("includePaths")?.into_iter().map(Location::Site).collect();
    load_paths.push(Location::Asset(String::new()));
    let settings = sass::Options {
        load_paths,
        modules: variables::sass_modules(options.get("vars"))?,
        is_libsass,
        is_compressed: options.text("outputStyle")?.eq_ignore_ascii_case("compressed"),
    };
    let files = ProjectFiles(&scope.state);
    let mut compiled = sass::compile(&files, &files.entry(source)?, &settings)?;
    let path = options.target_path(source, "css")?;
    let mut companions = Vec::new();
    if options.flag("enableSourceMap") {
        let name = paths::file_name(&path);
        let has_contents = is_libsass || options.flag("sourceMapIncludeSources");
        let map = source_map::of(&compiled, name, has_contents);
        companions.push((format!("{path}.map"), map.into_bytes().into()));
        compiled.text.push_str(&format!("\n/*# sourceMappingURL={name}.map */"));
    }
    let bytes = compiled.text.into_bytes().into();
    Ok(Transformed { path, media_type: media_type(scope, "css")?, bytes, companions })
}
