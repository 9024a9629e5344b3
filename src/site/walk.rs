//! Which files on disk belong to a site.

use ignore::gitignore::Gitignore;

use super::Site;
use super::folder_walk::walk_folder;
use crate::model::Config;
use crate::source::{Finding, paths};

pub struct Walker<'a> {
    site: &'a Site,
    config: &'a Config,
    ignored: Gitignore,
}

impl<'a> Walker<'a> {
    pub fn new(site: &'a Site) -> Self {
        let config = site.config();
        let is_readable = || site.boundary.readable(".gitignore").is_ok_and(|real| real.is_file());
        let ignored = if config.conventions.follows_gitignore && is_readable() {
            Gitignore::new(site.root().join(".gitignore")).0
        } else {
            Gitignore::empty()
        };
        Self { site, config, ignored }
    }

    /// The site's files at or under `path`, in order, and what is wrong with those that are not
    /// parsed afterwards.
    pub fn walk(&self, path: &str) -> (Vec<String>, Vec<Finding>) {
        if !self.admits(path) {
            return Default::default();
        }
        let admits = |path: &str, is_folder| self.admits_entry(path, is_folder);
        let (mut files, mut findings) = walk_folder(&self.site.boundary, path, &admits);
        let foreign = &self.config.folders.foreign;
        if path.is_empty() && foreign.iter().any(|source| paths::is_outside(source)) {
            for source in foreign.iter().filter(|source| paths::is_outside(source)) {
                let (more_files, more_findings) = walk_folder(&self.site.boundary, source, &admits);
                files.extend(more_files);
                findings.extend(more_findings);
            }
            files.sort_unstable();
            files.dedup();
        }
        findings.extend(self.site.data_encodings(&files));
        (files, findings)
    }

    /// Whether `path` is, or could hold, a file of the site.
    pub fn admits(&self, path: &str) -> bool {
        let mut above = path.match_indices('/').map(|(at, _)| &path[..at]);
        path.is_empty()
            || (above.all(|folder| self.admits_entry(folder, true))
                && self.admits_entry(path, self.site.root().join(path).is_dir()))
    }

    fn admits_entry(&self, path: &str, is_folder: bool) -> bool {
        let folders = &self.config.folders;
        let name = paths::file_name(path);
        let is_leftover = name.ends_with('~')
            || (name.starts_with('#') && name.ends_with('#'))
            || name.starts_with(".#")
            || (name.starts_with('.')
                && matches!(paths::extension(name), "swp" | "swo" | "swx" | "tmp"))
            || matches!(name, ".git" | ".DS_Store");
        let is_static = || {
            folders
                .statics
                .iter()
                .any(|folder| !folder.is_empty() && paths::inside(folder, path).is_some())
        };
        let leads_to_source =
            || folders.sources().any(|folder| paths::inside(path, folder).is_some());
        let is_in_source = || folders.sources().any(|folder| paths::inside(folder, path).is_some());
        let is_packages =
            name == "node_modules" && !(self.config.conventions.publishes_packages && is_static());
        if is_leftover || is_packages || path == folders.output {
            return leads_to_source();
        }
        let is_hidden = name.starts_with('.') && name != ".well-known" && !is_static();
        (is_in_source() && !is_hidden && !self.ignored.matched(path, is_folder).is_ignore())
            || leads_to_source()
    }
}
