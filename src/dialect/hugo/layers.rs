//! Hugo's settings files, each laid over those before it.

use std::fs;
use std::sync::Arc;

use crate::dialect::Reader;
use crate::dialect::shared::MenuSource;
use crate::front_matter::{Format, FrontMatter, Node, Step, Value};
use crate::model::Config;
use crate::source::{Finding, Rule, Severity, SourceFile, paths};

const OWN_NAMES: [&str; 4] = ["hugo.toml", "hugo.yaml", "hugo.yml", "hugo.json"];
const COMMON_NAMES: [&str; 4] = ["config.toml", "config.yaml", "config.yml", "config.json"];
const FOLDERS: [&str; 2] = ["config/_default", "config/production"];

pub fn recognises(reader: &Reader<'_>) -> bool {
    if let Some(name) = &reader.options.config_file {
        return name.starts_with("hugo")
            || (!name.starts_with("deckle") && looks_like_hugo(reader, name));
    }
    reader.first_of(&OWN_NAMES).is_some()
        || reader.root.join(FOLDERS[0]).is_dir()
        || reader.first_of(&COMMON_NAMES).is_some_and(|name| looks_like_hugo(reader, name))
}

pub fn is_settings_file(path: &str) -> bool {
    Format::of_file(path).is_some()
        && (matches!(paths::without_extension(path), "hugo" | "config")
            || path.starts_with("config/"))
}

/// Many tools call their settings `config.toml`, and so does Hugo inside its own `config/`.
fn looks_like_hugo(reader: &Reader<'_>, name: &str) -> bool {
    const HUGO_KEYS: [&str; 7] = [
        "baseURL",
        "languageCode",
        "contentDir",
        "defaultContentLanguage",
        "permalinks",
        "disableKinds",
        "uglyURLs",
    ];
    let is_inside_config = reader.root.parent().is_some_and(|above| above.ends_with("config"));
    let (Ok(file), Some(format), false) =
        (reader.read(name), Format::of_file(name), is_inside_config)
    else {
        return false;
    };
    let root = FrontMatter::of_file(&file.text, format).root;
    let has_layout =
        ["content", "layouts", "archetypes"].iter().any(|folder| reader.root.join(folder).is_dir());
    root.get("base_url").is_none()
        && (has_layout || HUGO_KEYS.iter().any(|key| root.entry(key).is_some()))
}

#[derive(Default)]
pub struct Layers(Vec<Layer>);

struct Layer {
    file: Arc<SourceFile>,
    /// The file's values under the keys that its name stands for.
    root: Node,
    /// How many such keys there are.
    depth: usize,
}

impl Layers {
    pub fn read(reader: &Reader<'_>, config: &mut Config) -> Self {
        let named = reader.options.config_file.as_deref();
        let main = named
            .or_else(|| reader.first_of(&OWN_NAMES))
            .or_else(|| reader.first_of(&COMMON_NAMES));
        Self::of_files(reader, "", main, config)
    }

    /// The settings of the theme or module in `top`.
    pub fn of_module(reader: &Reader<'_>, top: &str, config: &mut Config) -> Self {
        let mut paths = OWN_NAMES.iter().chain(&COMMON_NAMES).map(|name| paths::join(top, name));
        Self::of_files(reader, top, paths.find(|path| reader.has(path)).as_deref(), config)
    }

    fn of_files(reader: &Reader<'_>, top: &str, main: Option<&str>, config: &mut Config) -> Self {
        let mut layers = Self::default();
        if let Some(read) = main.and_then(|path| reader.lenient_settings(path, config)) {
            layers.0.push(Layer { file: read.file, root: read.root, depth: 0 });
        }
        for path in FOLDERS.iter().flat_map(|folder| settings_in(reader, &paths::join(top, folder)))
        {
            let Some(read) = reader.lenient_settings(&path, config) else { continue };
            let name = paths::stem(&path).to_lowercase();
            let (key, language) = name.split_once('.').unwrap_or((&name, ""));
            let mut keys =
                if language.is_empty() { Vec::new() } else { vec!["languages", language] };
            let repeats_name =
                matches!(read.root.entries(), [only] if only.key.eq_ignore_ascii_case(key));
            if !matches!(key, "hugo" | "config")
                && !repeats_name
                && (key != "languages" || language.is_empty())
            {
                keys.push(key);
            }
            let root = keys.iter().rev().fold(read.root, |node, key| node.under(key));
            layers.0.push(Layer { file: read.file, root, depth: keys.len() });
        }
        layers
    }

    pub fn merged(&self) -> Node {
        let mut merged = Node::from(Value::Map(Vec::new()));
        for layer in &self.0 {
            if layer.root.is_map() {
                merged.merge(&layer.root);
            }
        }
        merged
    }

    /// A warning that points at the setting `dotted`.
    pub fn warning(&self, dotted: &str, message: String) -> Option<Finding> {
        let (layer, node) =
            self.0.iter().rev().find_map(|layer| Some((layer, layer.root.lookup(dotted)?)))?;
        Some(
            layer
                .file
                .finding(Rule::Config, node.range.clone(), message)
                .with_severity(Severity::Warning),
        )
    }

    /// The entries of a language's menus. Its own menu replaces the site's of the same name.
    pub fn menus(&self, language: &str) -> Vec<MenuSource<'_>> {
        let mut sources: Vec<MenuSource<'_>> = Vec::new();
        for above in [&[][..], &["languages", language]] {
            for (layer, key) in self.0.iter().flat_map(|layer| [(layer, "menu"), (layer, "menus")])
            {
                let steps: Vec<Step> = above.iter().chain([&key]).map(|&key| key.into()).collect();
                let Some(menus) = layer.root.follow(&steps) else { continue };
                let found = MenuSource::read(
                    &layer.file,
                    steps.get(layer.depth..).unwrap_or_default(),
                    menus,
                    None,
                );
                sources.retain(|old| found.iter().all(|new| new.menu != old.menu));
                sources.extend(found);
            }
        }
        sources
    }
}

/// The settings files at any depth in a folder, sorted by path, with those of a single language last.
fn settings_in(reader: &Reader<'_>, top: &str) -> Vec<String> {
    let mut found = Vec::new();
    let mut folders = vec![top.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(reader.root.join(&folder)).into_iter().flatten().flatten() {
            let Some(name) =
                entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))
            else {
                continue;
            };
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(paths::join(&folder, &name));
            } else if Format::of_file(&name).is_some() {
                found.push(paths::join(&folder, &name));
            }
        }
    }
    found.sort_by_key(|path| (paths::file_name(path).matches('.').count(), path.clone()));
    found
}
