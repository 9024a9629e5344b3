//! `css.Sass`.

use super::files::ProjectFiles;
use super::options::Options;
use super::{media_type, variables};
use crate::generate::assets::{Location, sass, source_map};
use crate::generate::engines::hugo::resources::{Source, Transformed};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::Result;
use crate::source::paths;

pub fn compile(scope: &Scope, source: &Source, options: &Options) -> Result<Transformed> {
    let is_libsass = options.choice("transpiler", &["libsass", "dartsass"])? == "libsass";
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
