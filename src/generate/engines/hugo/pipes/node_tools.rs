//! `css.PostCSS`, `css.TailwindCSS` and `js.Babel`, which are the user's own programs.

use std::path::PathBuf;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::files::ProjectFiles;
use super::options::Options;
use super::program::Program;
use crate::generate::assets::css;
use crate::generate::engines::hugo::resources::{Source, Transformed};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Result, TemplateError};
use crate::source::{Rule, Severity, paths};

const CONFIG_EXTENSIONS: [&str; 3] = ["js", "mjs", "cjs"];
const STATISTICS: &str = "hugo_stats.json";

pub fn post_css(scope: &Scope, source: &Source, options: &Options) -> Result<Transformed> {
    let mut arguments = config_arguments(scope, source, options, "postcss", "--config")?;
    if options.flag("noMap") || options.flag("no-map") {
        arguments.push("--no-map".into());
    }
    for key in ["use", "parser", "stringifier", "syntax"] {
        if options.get(key).is_true() {
            arguments.push(format!("--{key}"));
            arguments.extend(options.text(key)?.split_whitespace().map(str::to_owned));
        }
    }
    let program = program(scope, source, "postcss", "postcss and postcss-cli", arguments);
    run_on_style_sheet(scope, source, &program, options.flag("inlineImports"), options)
}

pub fn tailwind(scope: &Scope, source: &Source, options: &Options) -> Result<Transformed> {
    let root = scope.state.site.boundary().root().display().to_string();
    let mut arguments = vec!["--input=-".into(), "--cwd".into(), root];
    for key in ["minify", "optimize"] {
        if options.flag(key) {
            arguments.push(format!("--{key}"));
        }
    }
    let packages = "tailwindcss and @tailwindcss/cli";
    let program = program(scope, source, "tailwindcss", packages, arguments);
    run_on_style_sheet(scope, source, &program, !options.flag("disableInlineImports"), options)
}

fn run_on_style_sheet(
    scope: &Scope,
    source: &Source,
    program: &Program,
    inlines: bool,
    options: &Options,
) -> Result<Transformed> {
    let mut input = Arc::clone(&source.bytes);
    if inlines {
        let skips_missing = options.flag("skipInlineImportsNotFound");
        let may_stay = |name: &str| {
            skips_missing || name.starts_with("tailwindcss") || paths::is_full_address(name)
        };
        let files = ProjectFiles(&scope.state);
        input = css::inline_imports(&files, &files.entry(source)?, &may_stay)?.into_bytes().into();
    }
    check_statistics(scope)?;
    Ok(Transformed {
        path: source.path.clone(),
        media_type: Arc::clone(&source.media_type),
        bytes: program.run(scope, &input)?.into(),
        companions: Vec::new(),
    })
}

/// These programs drop the rules for classes that are not in Hugo's list of those in use.
fn check_statistics(scope: &Scope) -> Result<()> {
    let keys = ["build.buildStats.enable", "build.writeStats"];
    if keys.iter().all(|key| scope.settings().flag_at(key) != Some(true)) {
        return Ok(());
    }
    if scope.state.site.boundary().readable(STATISTICS).is_err() {
        return Err(TemplateError::unsupported(format_args!("writing {STATISTICS}")));
    }
    let message =
        format!("Deckle does not update {STATISTICS}, so newer classes may have no style");
    scope.report(scope.finding(Rule::Template, message).with_severity(Severity::Warning));
    Ok(())
}

pub fn babel(scope: &Scope, source: &Source, options: &Options) -> Result<Transformed> {
    let mut arguments = config_arguments(scope, source, options, "babel", "--config-file")?;
    let map = options.choice("sourceMap", &["none", "inline", "external"])?;
    if map != "none" {
        arguments.push("--source-maps=inline".into());
    }
    for (key, flag) in [
        ("minified", "--minified"),
        ("noComments", "--no-comments"),
        ("verbose", "--verbose"),
        ("noBabelrc", "--no-babelrc"),
    ] {
        if options.flag(key) {
            arguments.push(flag.into());
        }
    }
    if !options.get("compact").is_nil() {
        arguments.push(format!("--compact={}", options.flag("compact")));
    }
    arguments.push(format!("--filename={}", source.asset_path.as_ref().unwrap_or(&source.path)));
    let program = program(scope, source, "babel", "@babel/core and @babel/cli", arguments);
    let mut bytes = program.run(scope, &source.bytes)?;
    let path = format!("{}.js", paths::without_extension(&source.path));
    let mut companions = Vec::new();
    if map == "external"
        && let Some((code, map)) = split_inline_map(&bytes)
    {
        companions.push((format!("{path}.map"), map.into()));
        bytes = format!("{code}//# sourceMappingURL={}.map\n", paths::file_name(&path)).into();
    }
    Ok(Transformed {
        path,
        media_type: Arc::clone(&source.media_type),
        bytes: bytes.into(),
        companions,
    })
}

fn split_inline_map(script: &[u8]) -> Option<(&str, Vec<u8>)> {
    let (code, url) = str::from_utf8(script).ok()?.rsplit_once("//# sourceMappingURL=data:")?;
    Some((code, BASE64_STANDARD.decode(url.split_once("base64,")?.1.trim()).ok()?))
}

fn program(
    scope: &Scope,
    source: &Source,
    name: &'static str,
    packages: &'static str,
    arguments: Vec<String>,
) -> Program {
    let configs = ["babel", "postcss", "tailwind"].into_iter().flat_map(config_names);
    let variables = configs.chain(["package.json".to_owned()]).filter_map(|name| {
        let variable = format!("HUGO_FILE_{}", name.to_uppercase().replace('.', "_"));
        Some((variable, find_file(scope, source, &[name])?))
    });
    Program { name, packages, arguments, variables: variables.collect() }
}

fn config_names(tool: &str) -> [String; 3] {
    CONFIG_EXTENSIONS.map(|extension| format!("{tool}.config.{extension}"))
}

fn config_arguments(
    scope: &Scope,
    source: &Source,
    options: &Options,
    tool: &str,
    flag: &str,
) -> Result<Vec<String>> {
    let named = options.text("config")?;
    let names = if named.is_empty() { config_names(tool).to_vec() } else { vec![named.clone()] };
    match find_file(scope, source, &names) {
        Some(file) => Ok(vec![flag.to_owned(), file.display().to_string()]),
        None if named.is_empty() => Ok(Vec::new()),
        None => Err(TemplateError::new(format!("there is no {named} to configure {tool} with"))),
    }
}

/// Looks at the top of the site, and then at that of the theme that the source comes from.
fn find_file(scope: &Scope, source: &Source, names: &[String]) -> Option<PathBuf> {
    let files = ProjectFiles(&scope.state);
    let asset = files.source_path(source);
    let theme = asset.rsplit_once("/assets/").map(|(theme, _)| theme);
    let paths = [""]
        .into_iter()
        .chain(theme)
        .flat_map(|top| names.iter().map(move |it| paths::join(top, it)));
    paths.filter_map(|path| scope.state.site.boundary().readable(&path).ok()).next()
}
