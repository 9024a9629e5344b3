//! Which files on disk belong to a site.

use std::fs;
use std::path::{Path, PathBuf};

use ignore::gitignore::Gitignore;
use rayon::prelude::*;

use crate::model::Config;
use crate::source::{Error, Finding, Rule, Severity, paths};

/// Deep enough for any site, and shallow enough for code that recurses over its sections.
const DEPTH_LIMIT: usize = 64;

pub struct Walker<'a> {
    root: &'a Path,
    config: &'a Config,
    ignored: Gitignore,
}

type Found = (Vec<String>, Vec<Finding>);

impl<'a> Walker<'a> {
    pub fn new(root: &'a Path, config: &'a Config) -> Self {
        let follows = config.conventions.follows_gitignore;
        let ignored =
            if follows { Gitignore::new(root.join(".gitignore")).0 } else { Gitignore::empty() };
        Self { root, config, ignored }
    }

    /// The site's files at or under `path`, in order, and what stood in the way.
    pub fn walk(&self, path: &str) -> Found {
        let kind = fs::symlink_metadata(self.root.join(path)).map(|found| found.file_type());
        let kind = kind.ok().filter(|_| self.admits(path));
        let (mut files, findings) =
            kind.map(|kind| self.visit(path.to_owned(), kind, &[])).unwrap_or_default();
        files.par_sort_unstable();
        (files, findings)
    }

    /// Whether `path` is, or could hold, a file of the site.
    pub fn admits(&self, path: &str) -> bool {
        let mut above = path.match_indices('/').map(|(at, _)| &path[..at]);
        path.is_empty()
            || (above.all(|folder| self.admits_entry(folder, true))
                && self.admits_entry(path, self.root.join(path).is_dir()))
    }

    fn admits_entry(&self, path: &str, is_folder: bool) -> bool {
        let folders = &self.config.folders;
        let name = paths::file_name(path);
        let is_leftover = name.ends_with('~')
            || (name.starts_with('#') && name.ends_with('#'))
            || name.starts_with(".#")
            || (name.starts_with('.')
                && matches!(paths::extension(name), "swp" | "swo" | "swx" | "tmp"))
            || matches!(name, ".git" | ".DS_Store" | "node_modules");
        let is_static = || {
            folders
                .statics
                .iter()
                .any(|folder| !folder.is_empty() && paths::inside(folder, path).is_some())
        };
        let leads_to_source =
            || folders.sources().any(|folder| paths::inside(path, folder).is_some());
        let is_in_source = || folders.sources().any(|folder| paths::inside(folder, path).is_some());
        if is_leftover || path == folders.output {
            return leads_to_source();
        }
        let is_hidden = name.starts_with('.') && name != ".well-known" && !is_static();
        (is_in_source() && !is_hidden && !self.ignored.matched(path, is_folder).is_ignore())
            || leads_to_source()
    }

    /// `linked` holds the folders that symbolic links led through on the way here.
    fn visit(&self, path: String, kind: fs::FileType, linked: &[PathBuf]) -> Found {
        if kind.is_file() {
            (vec![path], Vec::new())
        } else if kind.is_dir() {
            self.visit_folder(&path, linked)
        } else if kind.is_symlink() {
            self.visit_link(path, linked)
        } else {
            Found::default()
        }
    }

    fn visit_link(&self, path: String, linked: &[PathBuf]) -> Found {
        let place = self.root.join(&path);
        let Ok(target) = place.canonicalize() else {
            return skipped(&path, "this symbolic link leads nowhere; mend or remove it");
        };
        if !target.starts_with(self.root) {
            return skipped(
                &path,
                "this symbolic link leaves the site and is not followed; copy its target in",
            );
        }
        let above = place.parent().and_then(|folder| folder.canonicalize().ok());
        if linked.contains(&target) || above.is_some_and(|above| above.starts_with(&target)) {
            return skipped(&path, "this symbolic link leads back to itself; remove it");
        }
        let kind = fs::metadata(&target).map(|found| found.file_type());
        kind.map(|kind| self.visit(path, kind, &[linked, &[target]].concat())).unwrap_or_default()
    }

    fn visit_folder(&self, folder: &str, linked: &[PathBuf]) -> Found {
        if folder.matches('/').count() >= DEPTH_LIMIT {
            return skipped(
                folder,
                &format!("folders lie more than {DEPTH_LIMIT} deep here; move this one up"),
            );
        }
        let entries = match fs::read_dir(self.root.join(folder)) {
            Ok(entries) => entries,
            Err(cause) => {
                let error = Error::io("read", folder, &cause);
                return (
                    Vec::new(),
                    vec![Finding::from_error(Rule::UnreadableFile, folder, &error)],
                );
            }
        };
        let (mut found, mut deeper) = (Found::default(), Vec::new());
        for entry in entries.flatten() {
            let name = entry.file_name();
            let path = paths::join(folder, &name.to_string_lossy());
            // An earlier build into a folder of the user's choice is no source.
            if name == BUILD_RECORD && !folder.is_empty() {
                return Found::default();
            }
            match entry.file_type() {
                Ok(kind) if !self.admits_entry(&path, kind.is_dir()) => {}
                _ if name.to_str().is_none() => {
                    found.1.extend(skipped(&path, "this name is not UTF-8; rename it").1)
                }
                Ok(kind) if kind.is_file() => found.0.push(path),
                Ok(kind) => deeper.push((path, kind)),
                Err(_) => {}
            }
        }
        deeper.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let below: Vec<Found> =
            deeper.into_par_iter().map(|(path, kind)| self.visit(path, kind, linked)).collect();
        for (files, findings) in below {
            found.0.extend(files);
            found.1.extend(findings);
        }
        found
    }
}

/// The file in which a build lists what it wrote, at the top of its output folder.
pub const BUILD_RECORD: &str = ".deckle-build.json";

fn skipped(path: &str, message: &str) -> Found {
    (
        Vec::new(),
        vec![
            Finding::about_file(Rule::UnreadableFile, path, message)
                .with_severity(Severity::Warning),
        ],
    )
}
