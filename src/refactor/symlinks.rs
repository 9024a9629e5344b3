//! What a change means for the symbolic links in a site.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use foldhash::HashMap;
use rayon::prelude::*;

use super::builder::PlanBuilder;
use super::{FileChange, Move, Plan};
use crate::source::paths;

/// Where writing to a path of the site really writes.
pub enum Location {
    Same,
    /// At this other path of the site.
    Elsewhere(String),
    Outside,
}

impl Location {
    /// `root` is canonical. A file that does not exist yet counts as being where it is named.
    pub fn of(root: &Path, path: &str) -> Self {
        let Ok(real) = root.join(path).canonicalize() else { return Self::Same };
        match paths::in_site(root, &real) {
            Some(real) if real == path => Self::Same,
            Some(real) => Self::Elsewhere(real),
            None => Self::Outside,
        }
    }

    /// Locates many paths. Resolving a path is slow, so it is done once for a run of paths in one
    /// folder, and again only for links.
    pub fn of_each(root: &Path, paths: &[&str]) -> Vec<Self> {
        let runs = paths.par_chunk_by(|a, b| paths::parent(a) == paths::parent(b));
        let in_folder = |run: &[&str]| {
            let is_plain = matches!(Self::of(root, paths::parent(run[0])), Self::Same);
            let locate = |path: &&str| {
                if is_plain && !root.join(path).is_symlink() {
                    Self::Same
                } else {
                    Self::of(root, path)
                }
            };
            run.iter().map(locate).collect::<Vec<_>>()
        };
        runs.flat_map_iter(in_folder).collect()
    }
}

impl Plan {
    /// Of the paths that lead to one file, only one is edited: the file's own if it is among them.
    pub(super) fn write_each_file_once(&mut self, root: &Path) {
        let paths: Vec<&str> =
            self.files.iter().map(|it| it.paths().0.unwrap_or_default()).collect();
        let real_path = |location| match location {
            Location::Elsewhere(real) => Some(real),
            _ => None,
        };
        let real_paths: Vec<_> =
            Location::of_each(root, &paths).into_iter().map(real_path).collect();
        if real_paths.iter().all(Option::is_none) {
            return;
        }
        let is_edited = |change: &FileChange| match change {
            FileChange::Edit { old, new } => old.text != new.text || old.encoding != new.encoding,
            _ => false,
        };
        let mut writers: HashMap<String, usize> = HashMap::default();
        for (index, change) in self.files.iter().enumerate().filter(|(_, it)| is_edited(it)) {
            match (&real_paths[index], change.paths().0) {
                (Some(real), _) => {
                    writers.entry(real.clone()).or_insert(index);
                }
                (None, Some(own)) => {
                    writers.insert(own.to_owned(), index);
                }
                (None, None) => {}
            }
        }
        for (index, change) in std::mem::take(&mut self.files).into_iter().enumerate() {
            let FileChange::Edit { old, new } = &change else {
                self.files.push(change);
                continue;
            };
            let writer = writers.get(real_paths[index].as_ref().unwrap_or(&old.path));
            if writer.is_none_or(|&writer| writer == index) {
                self.files.push(change);
            } else if old.path != new.path {
                self.files.push(FileChange::Carry(Move::new(&old.path, &new.path)));
            }
        }
    }
}

impl PlanBuilder<'_> {
    /// Warns of a file that must not be written. A change to many pages goes on without that file.
    pub(super) fn may_write(&mut self, path: &str) -> bool {
        let is_outside = matches!(Location::of(self.site.root(), path), Location::Outside);
        if is_outside {
            let reason = "it lies outside the site, behind a symbolic link";
            self.plan.warnings.push(format!("{path}: this is not changed, because {reason}"));
        }
        !is_outside
    }

    pub(super) fn warn_of_dangling_symlinks(&mut self) {
        for link in self.symlinks() {
            if let Some(target) = self.lost_target(&link) {
                let target = target.display();
                self.plan.warnings.push(format!(
                    "{link}: this symbolic link will no longer lead to {target}; make it anew"
                ));
            }
        }
    }

    /// The symbolic links in the folders that hold the site's files or those of the plan.
    fn symlinks(&self) -> Vec<String> {
        let root = self.site.root();
        let changed = self.plan.files.iter().filter_map(|change| change.paths().0);
        let mut folders = BTreeSet::from([""]);
        for path in self.site.files().iter().map(|(_, path)| path).chain(changed) {
            let mut folder = paths::parent(path);
            while folders.insert(folder) {
                folder = paths::parent(folder);
            }
        }
        let in_folder = |folder: &str| {
            let entries = fs::read_dir(root.join(folder)).into_iter().flatten().flatten();
            let links = entries.filter(|entry| entry.file_type().is_ok_and(|it| it.is_symlink()));
            let mut links: Vec<String> =
                links.filter_map(|entry| paths::in_site(root, &entry.path())).collect();
            // Behind a link, a folder is met under a second name or is not the site's own.
            if !links.is_empty() && !matches!(Location::of(root, folder), Location::Same) {
                links.clear();
            }
            links.sort();
            links
        };
        folders.into_par_iter().flat_map_iter(in_folder).collect()
    }

    /// What a link says, if it leads there now and will not afterwards.
    fn lost_target(&self, link: &str) -> Option<PathBuf> {
        let root = self.site.root();
        let written = fs::read_link(root.join(link)).ok()?;
        let real = root.join(link).canonicalize().ok()?;
        let from = |link: &str| normalised(&root.join(paths::parent(link)).join(&written));
        let after = |path: &Path| match paths::in_site(root, path) {
            Some(inner) => self.path_after(&inner).map(|moved| root.join(moved)),
            None => Some(path.to_owned()),
        };
        let old = from(link);
        let new = from(&self.path_after(link)?);
        // The way may pass through other links, which this one depends on.
        let is_cut_further_on = old == new && after(&real).as_ref() != Some(&real);
        (after(&old) != Some(new) || is_cut_further_on).then_some(written)
    }
}

/// Removes `.` and `..`, going by the names alone.
fn normalised(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                result.pop();
            }
            other => result.push(other),
        }
    }
    result
}
