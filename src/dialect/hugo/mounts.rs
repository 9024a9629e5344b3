//! Which folders hold a Hugo site's content, layouts and other components.

use regex::Regex;

use super::glob::glob;
use super::layers::Layers;
use super::modules::{Module, Modules, site_path};
use crate::front_matter::Node;
use crate::model::{Config, FileId, Files, Folders};
use crate::source::paths::{self, Boundary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Content,
    Static,
    Assets,
    Layouts,
    Data,
    I18n,
    Archetypes,
}

/// Each component with its usual folder, and the setting that names another.
const COMPONENTS: [(Component, &str, &str); 7] = [
    (Component::Content, "content", "contentDir"),
    (Component::Static, "static", "staticDir"),
    (Component::Assets, "assets", "assetDir"),
    (Component::Layouts, "layouts", "layoutDir"),
    (Component::Data, "data", "dataDir"),
    (Component::I18n, "i18n", "i18nDir"),
    (Component::Archetypes, "archetypes", "archetypeDir"),
];

pub struct Mount {
    component: Component,
    /// A folder or a single file, from the site's root.
    source: String,
    /// Where it appears inside its component.
    target: String,
    /// The languages of its files that name none; empty for the default.
    pub languages: Vec<usize>,
    /// The site itself is 0, and its themes and modules follow.
    pub module: usize,
    included: Vec<Regex>,
    excluded: Vec<Regex>,
}

pub struct Mounts {
    /// An earlier mount wins.
    mounts: Vec<Mount>,
    ignored: Vec<Regex>,
    /// The sources that are there, but lie where a site may not have Deckle read.
    pub refused: Vec<String>,
}

impl Mounts {
    /// Fills in the folders of `config`.
    pub fn read(
        root: &Node,
        codes: &[String],
        modules: &Modules,
        layers: &Layers,
        config: &mut Config,
    ) -> Self {
        let boundary = &modules.boundary;
        let mut all: Vec<(&str, Mount)> =
            of_site(root, codes).into_iter().map(|it| ("", it)).collect();
        for (index, module) in modules.found.iter().enumerate() {
            for mount in of_module(module, codes, boundary) {
                // The packages that a module mounts are installed in the site.
                let is_package = mount.source.starts_with("node_modules/")
                    && !boundary.root().join(&module.folder).join(&mount.source).exists();
                let folder = if is_package { "" } else { &module.folder };
                all.push((folder, Mount { module: index + 1, ..mount }));
            }
        }
        let mut mounts = Vec::new();
        let mut refused = Vec::new();
        for (folder, mount) in all {
            if let Some(source) = site_path(boundary, folder, &mount.source) {
                mounts.push(Mount { source, ..mount });
                continue;
            }
            if boundary.root().join(folder).join(&mount.source).exists() {
                refused.push(mount.source.clone());
            }
            mount.note_as_unread(layers, config);
        }
        list_folders(root, &mounts, &mut config.folders);
        let ignored = root
            .items_at("ignoreFiles")
            .iter()
            .filter_map(|pattern| Regex::new(&pattern.text()?).ok())
            .collect();
        Self { mounts, ignored, refused }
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
                        let heeds_ignored = matches!(
                            component,
                            Component::Content | Component::Data | Component::I18n
                        );
                        let is_taken = !inner.starts_with("../")
                            && mount.takes(inner)
                            && !(heeds_ignored && self.is_ignored(path));
                        is_taken.then(|| (id, paths::join(&mount.target, inner), mount))
                    },
                )
            },
        )
    }
}

fn list_folders(root: &Node, mounts: &[Mount], folders: &mut Folders) {
    folders.templates.push(root.text_at("layoutDir").unwrap_or_else(|| "layouts".into()));
    folders.other.extend(["data", "archetypes", "i18n"].map(String::from));
    folders.output = root
        .text_at("publishDir")
        .map_or("public".into(), |folder| paths::follow("", &folder).unwrap_or(folder));
    for mount in mounts {
        let source = &mount.source;
        let holds_own = mounts
            .iter()
            .any(|own| own.module == 0 && paths::inside(source, &own.source).is_some());
        if (mount.module > 0 && !holds_own) || paths::is_outside(source) {
            folders.foreign.push(source.clone());
        }
        match mount.component {
            Component::Content => folders.content.push(source.clone()),
            Component::Static => folders.statics.push(source.clone()),
            Component::Assets => folders.resources.push(source.clone()),
            _ if folders.templates.contains(source) || folders.other.contains(source) => {}
            _ => folders.other.push(source.clone()),
        }
    }
}

/// The mounts that the site writes out, then the usual ones of each component that has none.
fn of_site(root: &Node, codes: &[String]) -> Vec<Mount> {
    let written =
        root.items_at("module.mounts").iter().filter_map(|node| Mount::written(node, codes));
    let mut mounts: Vec<Mount> = written.collect();
    for (component, default, key) in COMPONENTS {
        if mounts.iter().any(|mount| mount.component == component) {
            continue;
        }
        if component == Component::Content {
            mounts.extend(content_of_languages(root, codes));
            continue;
        }
        let mut folders: Vec<String> =
            root.items_at(key).iter().filter_map(Node::text).map(String::from).collect();
        if folders.is_empty() {
            folders.push(default.to_owned());
        }
        if component == Component::Static {
            let numbered = (0..=10).flat_map(|number| root.items_at(&format!("{key}{number}")));
            folders.extend(numbered.filter_map(Node::text).map(String::from));
        }
        mounts.extend(folders.into_iter().rev().map(|folder| Mount::new(component, folder)));
    }
    mounts
}

fn content_of_languages(root: &Node, codes: &[String]) -> Vec<Mount> {
    let shared = root.text_at("contentDir").unwrap_or_else(|| "content".into());
    let mut mounts = Vec::new();
    for (language, code) in codes.iter().enumerate() {
        let own = root.get("languages").and_then(|all| all.get(code)?.text_at("contentDir"));
        let folder = own.unwrap_or_else(|| shared.clone());
        if language == 0 || folder != shared {
            let mount = Mount::new(Component::Content, folder);
            mounts.push(Mount { languages: vec![language], ..mount });
        }
    }
    mounts
}

/// A module that writes out any mount has none of the usual ones.
fn of_module(module: &Module, codes: &[String], boundary: &Boundary) -> Vec<Mount> {
    if let Some(written) = &module.mounts {
        return written.iter().filter_map(|node| Mount::written(node, codes)).collect();
    }
    let top = boundary.root().join(&module.folder);
    let present = COMPONENTS.into_iter().filter(|(_, folder, _)| top.join(folder).is_dir());
    present.map(|(component, folder, _)| Mount::new(component, folder.to_owned())).collect()
}

fn target_of(node: &Node) -> Option<(Component, String)> {
    let target = paths::follow("", &node.text_at("target")?)?;
    let (top, inner) = target.split_once('/').unwrap_or((&target, ""));
    let (component, ..) = COMPONENTS.into_iter().find(|(_, folder, _)| *folder == top)?;
    Some((component, inner.to_owned()))
}

impl Mount {
    fn new(component: Component, source: String) -> Self {
        Self {
            component,
            source,
            target: String::new(),
            languages: Vec::new(),
            module: 0,
            included: Vec::new(),
            excluded: Vec::new(),
        }
    }

    /// An item of `module.mounts`, if it has a source and a valid target.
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

    fn note_as_unread(self, layers: &Layers, config: &mut Config) {
        match self.component {
            Component::Content => {
                let message = format!(
                    "`{}` is outside the site, so its pages are not read; move it inside",
                    self.source
                );
                let mut keys = ["module.mounts", "contentDir"].into_iter();
                config.findings.extend(keys.find_map(|key| layers.warning(key, message.clone())));
            }
            Component::Static | Component::Assets if !self.target.is_empty() => {
                config.folders.unseen.push(self.target);
            }
            _ => {}
        }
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
