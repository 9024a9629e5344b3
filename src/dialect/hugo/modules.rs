//! Finding a site's themes and modules on the disk. Nothing is downloaded.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::go_mod::{self, GoMod, Replacement};
use super::layers::Layers;
use crate::dialect::Reader;
use crate::front_matter::Node;
use crate::model::Config;
use crate::source::paths::{self, Boundary};
use crate::source::{Finding, Severity};

/// Far more than any site has.
const MODULE_LIMIT: usize = 200;

pub struct Module {
    /// The name by which it is imported.
    pub name: String,
    /// The path from the site's root, which may start with `..`.
    pub folder: String,
    /// It is empty for a module that Go does not manage.
    pub version: String,
    /// The index of the module that imports it, unless the site does.
    pub owner: Option<usize>,
    pub settings: Node,
    /// The items of `mounts`, or `None` for the usual ones.
    pub mounts: Option<Vec<Node>>,
}

pub struct Modules {
    /// They are in the order in which they count.
    pub found: Vec<Module>,
    /// Each name that leads nowhere, after the setting that has it.
    pub missing: Vec<(&'static str, String)>,
    /// The errors in the modules' settings, which are not the author's to mend.
    pub faults: Vec<Finding>,
    /// What may be read, now that the modules in Hugo's cache are known.
    pub boundary: Boundary,
}

struct Resolver<'a> {
    reader: &'a Reader<'a>,
    config: &'a mut Config,
    modules: Modules,
    themes_folder: String,
    /// The pairs of `module.replacements`.
    replacements: Vec<(String, String)>,
    /// Each `go.mod` that has been met, with its folder. The site's comes first.
    go_mods: Vec<(String, GoMod)>,
    /// Each module of the workspace, with its folder.
    workspace: Vec<(String, String)>,
    seen: HashSet<String>,
}

impl Modules {
    /// `root` has the site's own settings.
    pub fn resolve(reader: &Reader<'_>, root: &Node, config: &mut Config) -> Self {
        let lists = root.items_at("module.replacements").iter().filter_map(Node::text);
        let mut replacements = Vec::new();
        for list in lists {
            let pairs = list.split(',').filter_map(|pair| pair.split_once("->"));
            replacements.extend(pairs.map(|(old, new)| (old.trim().into(), new.trim().into())));
        }
        let boundary = Boundary::of(reader.root);
        let modules = Self { found: Vec::new(), missing: Vec::new(), faults: Vec::new(), boundary };
        let mut resolver = Resolver {
            reader,
            config,
            modules,
            themes_folder: root.text_at("themesDir").unwrap_or_else(|| "themes".into()),
            replacements,
            go_mods: Vec::new(),
            workspace: Vec::new(),
            seen: HashSet::default(),
        };
        if !imports(root).is_empty() {
            resolver.read_go_mod("");
            resolver.read_workspace(root);
            resolver.add_imports(root, None);
        }
        resolver.modules
    }
}

/// The path from the site's root to `written`, which counts from `folder`. One that leaves the site
/// must exist and be readable, and is given without symbolic links.
pub fn site_path(boundary: &Boundary, folder: &str, written: &str) -> Option<String> {
    let is_absolute = Path::new(written).is_absolute();
    if !is_absolute && let Some(inside) = paths::follow(folder, written) {
        return Some(inside);
    }
    let path = if is_absolute { written.to_owned() } else { paths::join(folder, written) };
    way_to(boundary, &boundary.readable(&path).ok()?)
}

fn way_to(boundary: &Boundary, real: &Path) -> Option<String> {
    let text = |path: &Path| Some(path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"));
    Some(paths::relative(&text(boundary.root())?, &text(real)?))
}

/// What the settings import, each with its key and options. Modules count before themes.
fn imports(settings: &Node) -> Vec<(&'static str, String, Node)> {
    let modules = settings.items_at("module.imports").iter();
    let modules = modules
        .filter(|import| import.flag_at("disable") != Some(true))
        .filter_map(|import| Some(("module.imports", import.text_at("path")?, import.clone())));
    let themes = settings.items_at("theme").iter().filter_map(Node::text);
    let themes = themes.filter(|name| !name.is_empty());
    modules.chain(themes.map(|name| ("theme", name.into_owned(), Node::default()))).collect()
}

impl Resolver<'_> {
    fn add_imports(&mut self, settings: &Node, owner: Option<usize>) {
        let start = owner.map_or_else(String::new, |at| self.modules.found[at].folder.clone());
        for (key, name, options) in imports(settings) {
            if self.seen.len() >= MODULE_LIMIT || !self.seen.insert(name.to_lowercase()) {
                continue;
            }
            let Some(folder) = self.locate(&name, &options, &start) else {
                self.modules.missing.push((key, name));
                continue;
            };
            let is_set = |key| options.flag_at(key) == Some(true);
            let settings =
                if is_set("ignoreConfig") { Node::default() } else { self.read_settings(&folder) };
            let written = [options.items_at("mounts"), settings.items_at("module.mounts")];
            let mounts = if is_set("noMounts") {
                Some(Vec::new())
            } else {
                written.into_iter().find(|mounts| !mounts.is_empty()).map(<[Node]>::to_vec)
            };
            let version = self.required_version(&name).unwrap_or_default().to_owned();
            let module = Module {
                name,
                version,
                owner,
                folder: folder.clone(),
                settings: settings.clone(),
                mounts,
            };
            self.modules.found.push(module);
            if !is_set("ignoreImports") && !imports(&settings).is_empty() {
                self.read_go_mod(&folder);
                self.add_imports(&settings, Some(self.modules.found.len() - 1));
            }
        }
    }

    fn locate(&mut self, name: &str, options: &Node, owner: &str) -> Option<String> {
        if let Some((_, new)) = self.replacements.iter().find(|(old, _)| old == name) {
            let new = new.clone();
            return self.in_themes(&new).or_else(|| self.by_go(&new, None));
        }
        let version = options.text_at("version");
        let vendored = ["", owner].into_iter().find_map(|owner| {
            let vendor = paths::join(owner, "_vendor");
            let with_version = version.as_ref().map(|version| format!("{name}@{version}"));
            with_version.and_then(|it| self.folder(&vendor, &it)).or(self.folder(&vendor, name))
        });
        vendored.or_else(|| self.by_go(name, version)).or_else(|| self.in_themes(name))
    }

    fn in_themes(&self, name: &str) -> Option<String> {
        self.folder("", Path::new(&self.themes_folder).join(name).to_str()?)
    }

    /// The module where Go would take it from.
    fn by_go(&mut self, name: &str, version: Option<String>) -> Option<String> {
        if let Some((_, folder)) = self.workspace.iter().find(|(it, _)| it == name) {
            return Some(folder.clone());
        }
        let own = self.go_mods.first().filter(|(folder, _)| folder.is_empty());
        let (name, version) = match own.and_then(|(_, file)| file.replacement(name)) {
            Some(Replacement::Folder(folder)) => return self.folder("", folder),
            Some(Replacement::Module { name, version }) => (name.as_str(), version.as_str()),
            None => (name, version.as_deref().or_else(|| self.required_version(name))?),
        };
        let real = go_mod::cached(&go_mod::caches(), name, version)?;
        self.admit(real)
    }

    fn required_version(&self, name: &str) -> Option<&str> {
        self.go_mods.iter().find_map(|(_, file)| file.version(name))
    }

    fn admit(&mut self, cached: PathBuf) -> Option<String> {
        let folder = way_to(&self.modules.boundary, &cached);
        self.config.folders.cached.push(cached);
        self.modules.boundary = self.modules.boundary.with_cached(&self.config.folders.cached);
        folder
    }

    /// The site path of a folder that is there and may be read. A link that leads up or out is
    /// resolved, as when an example site's theme is the repository around it.
    fn folder(&self, start: &str, written: &str) -> Option<String> {
        let boundary = &self.modules.boundary;
        let path = site_path(boundary, start, written)?;
        let real = boundary.readable(&path).ok().filter(|real| real.is_dir())?;
        if boundary.root().starts_with(&real) { way_to(boundary, &real) } else { Some(path) }
    }

    /// Runs `read` so that the files are watched, and their errors are kept apart.
    fn read<T>(&mut self, read: impl FnOnce(&Reader<'_>, &mut Config) -> T) -> T {
        let reader = Reader { boundary: Some(&self.modules.boundary), ..*self.reader };
        let known = self.config.findings.len();
        let own_files = std::mem::take(&mut self.config.files);
        let result = read(&reader, self.config);
        let files = std::mem::replace(&mut self.config.files, own_files);
        self.config.module_files.extend(files);
        let findings = self.config.findings.drain(known..);
        self.modules.faults.extend(findings.filter(|it| it.severity == Severity::Error));
        result
    }

    fn read_settings(&mut self, folder: &str) -> Node {
        self.read(|reader, config| Layers::of_module(reader, folder, config)).merged()
    }

    fn parse_go_file(&mut self, path: &str) -> Option<GoMod> {
        if !self.reader.has(path) {
            return None;
        }
        let file = self.read(|reader, config| reader.text(path, config))?;
        Some(GoMod::parse(&file.text))
    }

    fn read_go_mod(&mut self, folder: &str) {
        let file = self.parse_go_file(&paths::join(folder, "go.mod"));
        self.go_mods.extend(file.map(|file| (folder.to_owned(), file)));
    }

    fn read_workspace(&mut self, root: &Node) {
        let Some(written) = root.text_at("module.workspace") else { return };
        let Some(path) = site_path(&self.modules.boundary, "", &written) else { return };
        for used in self.parse_go_file(&path).unwrap_or_default().used {
            if let Some(folder) = self.folder(paths::parent(&path), &used)
                && let Some(file) = self.parse_go_file(&paths::join(&folder, "go.mod"))
            {
                self.workspace.extend(file.name.map(|name| (name, folder)));
            }
        }
    }
}
