//! `js.Build` and `css.Build`.

use super::files::ProjectFiles;
use super::options::Options;
use super::{media_type, variables};
use crate::generate::assets::script::{self, Format, Jsx};
use crate::generate::assets::{Compiled, css, source_map};
use crate::generate::engines::hugo::resources::{Source, Transformed};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Result, TemplateError, to_json};
use crate::source::paths;

pub fn script(scope: &Scope, source: &Source, options: &Options) -> Result<Transformed> {
    let minifies = options.flag("minify");
    let platform = options.choice("platform", &["browser", "node", "neutral"])?;
    let mut defines = options.pairs("defines")?;
    if platform == "browser" {
        let mode = if minifies { "\"production\"" } else { "\"development\"" };
        defines.push(("process.env.NODE_ENV".into(), mode.into()));
    }
    let params = options.get("params");
    let params = if params.is_nil() { "{}".into() } else { to_json(scope, params, true)? };
    let dropped = options.choice("drop", &["none", "console", "debugger"])?;
    let settings = script::Options {
        format: match options.choice("format", &["iife", "cjs", "esm"])? {
            "cjs" => Format::CommonJs,
            "esm" => Format::Esm,
            _ => Format::Iife,
        },
        entry_loader: entry_loader(source)?.to_owned(),
        platform,
        minifies,
        defines,
        externals: options.texts("externals")?,
        shims: options.pairs("shims")?,
        inject: options.texts("inject")?,
        loaders: options.pairs("loaders")?,
        modules: vec![("@params".into(), params)],
        jsx: jsx(options)?,
        drops_console: dropped == "console",
        drops_debugger: dropped == "debugger",
    };
    let files = ProjectFiles(&scope.state);
    let compiled = script::bundle(&files, &files.entry(source)?, &settings)?;
    finish(scope, compiled, options.target_path(source, "js")?, "js", options)
}

fn entry_loader(source: &Source) -> Result<&str> {
    match &*source.media_type.sub_type {
        "javascript" => Ok("js"),
        "typescript" => Ok("ts"),
        other @ ("tsx" | "jsx") => Ok(other),
        // What a template has made of a file such as `main.js.tmpl` has a name, but no type.
        _ if let known @ ("js" | "ts" | "tsx" | "jsx") = paths::extension(&source.path) => {
            Ok(known)
        }
        _ => Err(TemplateError::new(format!("{} is not a script", source.path))),
    }
}

fn jsx(options: &Options) -> Result<Jsx> {
    let mode = options.choice("JSX", &["transform", "automatic", "preserve"])?;
    if mode == "preserve" {
        return Err(TemplateError::unsupported("leaving JSX in a bundle"));
    }
    let mut jsx = Jsx { is_automatic: mode == "automatic", ..Jsx::default() };
    for (key, setting) in [
        ("JSXFactory", &mut jsx.factory),
        ("JSXFragment", &mut jsx.fragment),
        ("JSXImportSource", &mut jsx.import_source),
    ] {
        if options.get(key).is_true() {
            *setting = options.text(key)?;
        }
    }
    Ok(jsx)
}

pub fn style_sheet(scope: &Scope, source: &Source, options: &Options) -> Result<Transformed> {
    let path = options.target_path(source, "css")?;
    let mut main_fields = options.texts("mainFields")?;
    if main_fields.is_empty() {
        main_fields = vec!["style".into(), "main".into()];
    }
    let folder = format!("{}/", paths::parent(&path));
    let folder = paths::percent_encode(folder.trim_start_matches('/'));
    let base = paths::percent_encode(&scope.state.site.config().base_url.path);
    let settings = css::Options {
        minifies: options.flag("minify"),
        externals: options.texts("externals")?,
        loaders: options.pairs("loaders")?,
        main_fields,
        modules: variables::css_modules(options.get("vars"))?,
        folder_url: format!("{base}/{folder}"),
    };
    let files = ProjectFiles(&scope.state);
    let compiled = css::bundle(&files, &files.entry(source)?, &settings)?;
    finish(scope, compiled, path, "css", options)
}

fn finish(
    scope: &Scope,
    mut compiled: Compiled,
    path: String,
    suffix: &str,
    options: &Options,
) -> Result<Transformed> {
    let mut companions = Vec::new();
    for (name, bytes) in std::mem::take(&mut compiled.copies) {
        companions.push((paths::join(paths::parent(&path), &name), bytes.into()));
    }
    let kind = options.choice("sourceMap", &["none", "inline", "external", "linked"])?;
    if kind != "none" {
        let name = paths::file_name(&path);
        let has_contents = options.get("sourcesContent").is_nil() || options.flag("sourcesContent");
        let map = source_map::of(&compiled, name, has_contents);
        let url = if kind == "inline" { source_map::data_url(&map) } else { format!("{name}.map") };
        match (kind, suffix) {
            ("external", _) => {}
            (_, "css") => compiled.text.push_str(&format!("/*# sourceMappingURL={url} */\n")),
            _ => compiled.text.push_str(&format!("//# sourceMappingURL={url}\n")),
        }
        if kind != "inline" {
            companions.push((format!("{path}.map"), map.into_bytes().into()));
        }
    }
    let bytes = compiled.text.into_bytes().into();
    Ok(Transformed { path, media_type: media_type(scope, suffix)?, bytes, companions })
}
