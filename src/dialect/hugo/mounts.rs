//! Which folders hold a Hugo site's content, static files and assets.

use globset::{GlobBuilder, GlobMatcher};
use regex::Regex;

use super::layers::Layers;
use crate::front_matter::Node;
use crate::model::{Config, FileId, Files};
use crate::source::paths;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Component {
    Content,
    Static,
    Assets,
}

pub struct Mount {
    component: Component,
    /// A folder or a single file, from the site's root.
    source: String,
    /// Where it appears inside its component.
    target: String,
    /// The languages of its files that name none; empty for the default.
    pub languages: Vec<usize>,
    included: Vec<GlobMatcher>,
    excluded: Vec<GlobMatcher>,
}

pub struct Mounts {
    /// An earlier mount wins.
    mounts: Vec<Mount>,
    ignored: Vec<Regex>,
}

/// `*` stops at a slash and case does not count, as in all of Hugo's patterns.
pub fn glob(pattern: &str) -> Option<GlobMatcher> {
    // Hugo's `**` crosses folders wherever it stands; this library's only between slashes.
    let pattern = pattern.replace("**", "{*,*/**,*/**/*}").replace("/{*,*/**,*/**/*}/", "/**/");
    let built = GlobBuilder::new(&pattern)
        .literal_separator(true)
        .case_insensitive(true)
        .empty_alternates(true)
        .build();
    Some(built.ok()?.compile_matcher())
}

impl Mounts {
    /// Fills in the folders of `config`.
    pub fn read(
        root: &Node,
        codes: &[String],
        themes: &[String],
        layers: &Layers,
        config: &mut Config,
    ) -> Self {
        let mut mounts = Vec::new();
        let mut add = |key: &str, source: &str, make: &dyn Fn(String) -> Mount| match paths::follow(
            "", source,
        )
        .filter(|_| !source.starts_with('/'))
        {
            Some(source) => mounts.push(make(source)),
            None if make(String::new()).component == Component::Content => {
                let message = format!(
                    "`{source}` is outside the site, so its pages are not read; move it inside"
                );
                config.findings.extend(layers.warning(key, message));
            }
            None => {}
        };
        let mut written = Vec::new();
        for node in root.items_at("module.mounts") {
            let (Some(source), Some((component, target))) =
                (node.text_at("source"), target_of(node))
            else {
                continue;
            };
            written.push(component);
            add("module.mounts", &source, &|source| {
                Mount::written(
                    node,
                    codes,
                    Mount { target: target.clone(), ..Mount::new(component, source) },
                )
            });
        }
        if !written.contains(&Component::Content) {
            let own = |code: &String| root.get("languages")?.get(code)?.text_at("contentDir");
            let shared = root.text_at("contentDir").unwrap_or_else(|| "content".into());
            for (language, code) in codes.iter().enumerate() {
                if let Some(folder) = own(code)
                    .filter(|folder| language == 0 || *folder != shared)
                    .or((language == 0).then(|| shared.clone()))
                {
                    add("contentDir", &folder, &|source| Mount {
                        languages: vec![language],
                        ..Mount::new(Component::Content, source)
                    });
                }
            }
        }
        for (component, key, usual) in
            [(Component::Static, "staticDir", "static"), (Component::Assets, "assetDir", "assets")]
        {
            let named: Vec<String> =
                root.items_at(key).iter().rev().filter_map(Node::text).map(String::from).collect();
            let own = if named.is_empty() { vec![usual.to_owned()] } else { named };
            let of_themes = themes.iter().map(|theme| format!("themes/{theme}/{usual}"));
            for folder in own.into_iter().filter(|_| !written.contains(&component)).chain(of_themes)
            {
                add(key, &folder, &|source| Mount::new(component, source));
            }
        }
        let sources = |component| {
            mounts
                .iter()
                .filter(|mount| mount.component == component)
                .map(|mount| mount.source.clone())
                .collect()
        };
        let folders = &mut config.folders;
        (folders.content, folders.statics, folders.resources) =
            (sources(Component::Content), sources(Component::Static), sources(Component::Assets));
        folders.templates.push(root.text_at("layoutDir").unwrap_or_else(|| "layouts".into()));
        folders.other.extend(["data", "archetypes", "i18n"].map(String::from));
        folders.output = root
            .text_at("publishDir")
            .map_or("public".into(), |folder| paths::follow("", &folder).unwrap_or(folder));
        let ignored = root
            .items_at("ignoreFiles")
            .iter()
            .filter_map(|pattern| Regex::new(&pattern.text()?).ok())
            .collect();
        Self { mounts, ignored }
    }

    /// Hugo tries `ignoreFiles` on the absolute path of each file and folder.
    pub fn is_ignored(&self, path: &str) -> bool {
        self.ignored.iter().any(|pattern| {
            let absolute = format!("/{path}");
            absolute
                .match_indices('/')
                .map(|(at, _)| &absolute[..at])
                .skip(1)
                .chain([&*absolute])
                .any(|part| pattern.is_match(part))
        })
    }

    /// Each file of a component, with its path inside the component and its mount.
    pub fn files<'a>(
        &'a self,
        component: Component,
        files: &'a Files,
    ) -> impl Iterator<Item = (FileId, String, &'a Mount)> {
        self.mounts.iter().filter(move |mount| mount.component == component).flat_map(
            move |mount| {
                let single = files.find(&mount.source).map(|id| (id, files.path(id)));
                single.into_iter().chain(files.under(&mount.source)).filter_map(
                    move |(id, path)| {
                        let inner = paths::inside(&mount.source, path)?;
                        let is_taken = mount.takes(inner)
                            && (component != Component::Content || !self.is_ignored(path));
                        is_taken.then(|| (id, paths::join(&mount.target, inner), mount))
                    },
                )
            },
        )
    }
}

fn target_of(node: &Node) -> Option<(Component, String)> {
    let target = paths::follow("", &node.text_at("target")?)?;
    let (top, inner) = target.split_once('/').unwrap_or((&target, ""));
    let component = match top {
        "content" => Component::Content,
        "static" => Component::Static,
        "assets" => Component::Assets,
        _ => return None,
    };
    Some((component, inner.to_owned()))
}

impl Mount {
    fn new(component: Component, source: String) -> Self {
        Self {
            component,
            source,
            target: String::new(),
            languages: Vec::new(),
            included: Vec::new(),
            excluded: Vec::new(),
        }
    }

    /// Adds the languages and filters of an item of `module.mounts`.
    fn written(node: &Node, codes: &[String], mut mount: Self) -> Self {
        let patterns = |key| node.items_at(key).iter().filter_map(Node::text);
        let named: Vec<GlobMatcher> = patterns("lang")
            .chain(patterns("sites.matrix.languages"))
            .filter_map(|code| glob(&code))
            .collect();
        mount.languages = (0..codes.len())
            .filter(|&index| named.iter().any(|pattern| pattern.is_match(&codes[index])))
            .collect();
        if mount.languages.is_empty() && !named.is_empty() {
            // It is for a language that is switched off.
            mount.excluded.extend(glob("**"));
        }
        let file_glob = |pattern: &str| glob(pattern.trim().trim_start_matches('/'));
        mount.excluded.extend(patterns("excludeFiles").filter_map(|pattern| file_glob(&pattern)));
        for pattern in patterns("includeFiles").chain(patterns("files")) {
            match pattern.strip_prefix("! ") {
                Some(negated) => mount.excluded.extend(file_glob(negated)),
                None => mount.included.extend(file_glob(&pattern)),
            }
        }
        mount
    }

    fn takes(&self, path: &str) -> bool {
        let with_folders = || path.match_indices('/').map(|(at, _)| &path[..at]).chain([path]);
        (self.included.is_empty() || self.included.iter().any(|pattern| pattern.is_match(path)))
            && !self
                .excluded
                .iter()
                .any(|pattern| with_folders().any(|part| pattern.is_match(part)))
    }
}
