//! Which folders hold a Hugo site's content, static files and assets.

use regex::Regex;

use super::glob::glob;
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
    included: Vec<Regex>,
    excluded: Vec<Regex>,
}

pub struct Mounts {
    /// An earlier mount wins.
    mounts: Vec<Mount>,
    ignored: Vec<Regex>,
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
        for mut mount in declared(root, codes, themes) {
            match paths::follow("", &mount.source) {
                Some(inside) if !mount.source.starts_with('/') => {
                    mount.source = inside;
                    mounts.push(mount);
                }
                _ if mount.component == Component::Content => {
                    let message = format!(
                        "`{}` is outside the site, so its pages are not read; move it inside",
                        mount.source
                    );
                    let mut keys = ["module.mounts", "contentDir"].into_iter();
                    config
                        .findings
                        .extend(keys.find_map(|key| layers.warning(key, message.clone())));
                }
                _ if !mount.target.is_empty() => config.folders.unseen.push(mount.target),
                _ => {}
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
        folders.content = sources(Component::Content);
        folders.statics = sources(Component::Static);
        folders.resources = sources(Component::Assets);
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

/// The mounts that the site writes out, then the usual ones of each component that has none.
fn declared(root: &Node, codes: &[String], themes: &[String]) -> Vec<Mount> {
    let written =
        root.items_at("module.mounts").iter().filter_map(|node| Mount::written(node, codes));
    let mut mounts: Vec<Mount> = written.collect();
    let lacks =
        |mounts: &[Mount], component| mounts.iter().all(|mount| mount.component != component);
    if lacks(&mounts, Component::Content) {
        let shared = root.text_at("contentDir").unwrap_or_else(|| "content".into());
        for (language, code) in codes.iter().enumerate() {
            let own = root.get("languages").and_then(|all| all.get(code)?.text_at("contentDir"));
            let folder = own.unwrap_or_else(|| shared.clone());
            if language == 0 || folder != shared {
                mounts.push(Mount {
                    languages: vec![language],
                    ..Mount::new(Component::Content, folder)
                });
            }
        }
    }
    for (component, key, default) in
        [(Component::Static, "staticDir", "static"), (Component::Assets, "assetDir", "assets")]
    {
        let mut folders: Vec<String> = Vec::new();
        if lacks(&mounts, component) {
            folders
                .extend(root.items_at(key).iter().rev().filter_map(Node::text).map(String::from));
            if folders.is_empty() {
                folders.push(default.to_owned());
            }
        }
        folders.extend(themes.iter().map(|theme| format!("themes/{theme}/{default}")));
        mounts.extend(folders.into_iter().map(|folder| Mount::new(component, folder)));
    }
    mounts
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

    /// An item of `module.mounts`, if it is of a component that Deckle reads.
    fn written(node: &Node, codes: &[String]) -> Option<Self> {
        let (component, target) = target_of(node)?;
        let mut mount = Self { target, ..Self::new(component, node.text_at("source")?) };
        let patterns = |key| node.items_at(key).iter().filter_map(Node::text);
        let named: Vec<Regex> = patterns("lang")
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
        Some(mount)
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
