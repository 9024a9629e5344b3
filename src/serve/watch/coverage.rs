//! Which folders on disk hold a site's sources, and which paths of the site lead to each.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use notify::RecursiveMode;

use crate::site::Site;
use crate::source::paths;

/// The generator reads these itself, so the site may not count them among its sources.
const THEME_FOLDERS: [&str; 4] = ["templates", "themes", "assets", "i18n"];
/// Folders that link to each other give one file any number of paths.
const ALIAS_LIMIT: usize = 256;

/// Every path in it is real, except for the last step of a link.
#[derive(Default, PartialEq)]
pub struct Coverage {
    /// The folders that are watched with everything below them.
    trees: BTreeSet<PathBuf>,
    /// The folders that are watched for their own entries only.
    parents: BTreeSet<PathBuf>,
    /// Each symbolic link, with the location that it names. That may be another link, or be
    /// missing.
    links: BTreeMap<PathBuf, PathBuf>,
}

/// Whether a change to this path of the site could show in its output.
pub fn matters(site: &Site, path: &str) -> bool {
    let is_theme = THEME_FOLDERS.iter().any(|top| paths::inside(top, path).is_some());
    is_theme || path == "config" || site.concerns(path)
}

impl Coverage {
    /// The root's folders are taken one by one, which leaves out the output, `.git` and the like.
    pub fn of(site: &Site) -> Self {
        let root = site.root();
        let mut coverage = Self::default();
        coverage.parents.insert(root.to_owned());
        let mut pending: Vec<PathBuf> = entries(root).map(|entry| entry.path()).collect();
        pending.retain(|top| paths::in_site(root, top).is_some_and(|path| matters(site, &path)));
        while let Some(location) = pending.pop() {
            if let Some(target) = target_of(&location) {
                if is_followed(site, &location, &target)
                    && coverage.links.insert(location, target.clone()).is_none()
                {
                    // Editors and git replace a file, which only its folder gets to see.
                    let parent = target.ancestors().skip(1).find(|folder| folder.is_dir());
                    coverage.parents.extend(parent.map(Path::to_owned));
                    pending.push(target);
                }
            } else if location.is_dir() && !coverage.is_in_tree(&location) {
                pending.extend(links_below(&location));
                coverage.trees.retain(|tree| !tree.starts_with(&location));
                coverage.trees.insert(location);
            }
        }
        coverage
    }

    pub fn folders(&self) -> impl Iterator<Item = (&Path, RecursiveMode)> {
        let parents = self.parents.iter().filter(|folder| !self.is_in_tree(folder));
        let parents = parents.map(|folder| (folder.as_path(), RecursiveMode::NonRecursive));
        parents.chain(self.trees.iter().map(|tree| (tree.as_path(), RecursiveMode::Recursive)))
    }

    fn is_in_tree(&self, location: &Path) -> bool {
        location.ancestors().any(|folder| self.trees.contains(folder))
    }

    /// Whether `location` is or holds a watched folder. Once that is replaced, its watch is dead.
    pub fn holds_watch(&self, location: &Path) -> bool {
        self.folders().any(|(folder, _)| folder.starts_with(location))
    }

    /// Whether a change at `location` may have added or removed a link, or a folder to watch.
    pub fn may_be_outdated_by(&self, location: &Path) -> bool {
        let mut known = self.links.iter().flat_map(|(link, target)| [link, target]);
        location.is_symlink() || location.is_dir() || known.any(|it| it.starts_with(location))
    }

    /// The paths of the site that a change at `location` shows in. The empty one is the whole site.
    pub fn site_paths(&self, root: &Path, location: &Path) -> Vec<String> {
        let mut aliases = vec![location.to_owned()];
        let mut next = 0;
        while let Some(alias) = aliases.get(next).cloned() {
            for (link, target) in &self.links {
                let through = match alias.strip_prefix(target) {
                    Ok(rest) => link.components().chain(rest.components()).collect(),
                    Err(_) if target.starts_with(&alias) => link.clone(),
                    Err(_) => continue,
                };
                if !aliases.contains(&through) {
                    aliases.push(through);
                }
            }
            if aliases.len() > ALIAS_LIMIT {
                return vec![String::new()];
            }
            next += 1;
        }
        aliases.iter().filter_map(|alias| paths::in_site(root, alias)).collect()
    }
}

/// One step along a symbolic link.
fn target_of(link: &Path) -> Option<PathBuf> {
    let target = link.parent()?.join(link.read_link().ok()?);
    Some(match (target.parent(), target.file_name()) {
        (Some(folder), Some(name)) => paths::canonical(folder).join(name),
        _ => paths::canonical(&target),
    })
}

/// A link that leads back to itself, or to what the site may not read, is not followed.
fn is_followed(site: &Site, link: &Path, target: &Path) -> bool {
    let nearest = target.ancestors().find(|location| location.exists()).and_then(Path::to_str);
    !link.starts_with(target) && nearest.is_some_and(|it| site.boundary().readable(it).is_ok())
}

fn links_below(top: &Path) -> Vec<PathBuf> {
    let mut links = Vec::new();
    let mut folders = vec![top.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in entries(&folder) {
            let name = entry.file_name();
            // Emacs locks a file with a link that leads nowhere.
            if name == ".git"
                || name == "node_modules"
                || name.as_encoded_bytes().starts_with(b".#")
            {
                continue;
            }
            match entry.file_type() {
                Ok(kind) if kind.is_symlink() => links.push(entry.path()),
                Ok(kind) if kind.is_dir() => folders.push(entry.path()),
                _ => {}
            }
        }
    }
    links
}

fn entries(folder: &Path) -> impl Iterator<Item = std::fs::DirEntry> {
    folder.read_dir().into_iter().flatten().flatten()
}
