//! The files of the site and its modules, as their mounts lay them over one another.

use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashMap;

use super::super::template::Result;
use super::{Component, Project};
use crate::dialect::hugo::Hugo;
use crate::site::Site;
use crate::source::{SourceFile, paths};

pub struct MountedFile {
    /// The path inside its component, such as `_partials/head.html`.
    pub path: String,
    /// The path from the site's root, for messages.
    pub source: String,
    /// The site itself is 0, and its themes and modules follow in the order in which they count.
    pub module: usize,
    /// The languages that its mount names, if any.
    pub languages: Vec<usize>,
}

pub struct FileList {
    files: Vec<MountedFile>,
    /// The index of the winner of each path, which is in lower case.
    by_lower_case: HashMap<String, usize>,
}

impl Project {
    /// Every file of a component in the order of their paths, the winner first among those of one.
    pub fn files(&self, component: Component) -> &[MountedFile] {
        &self.list(component).files
    }

    /// A file whose name differs only in case is found if none has the very name.
    pub fn find(&self, component: Component, path: &str) -> Option<&MountedFile> {
        let FileList { files, by_lower_case } = self.list(component);
        let exact = files.get(files.partition_point(|file| *file.path < *path));
        exact
            .filter(|file| file.path == path)
            .or_else(|| Some(&files[*by_lower_case.get(&path.to_lowercase())?]))
    }

    /// The text as the snapshot has it, which may be unsaved, or else from the disk.
    pub fn read_text(&self, file: &MountedFile) -> Result<Arc<SourceFile>> {
        Ok(Arc::new(self.site.read(&file.source)?.into_owned()))
    }

    /// The file on the disk, if the site may have it read.
    pub fn disk_path(&self, file: &MountedFile) -> Result<PathBuf> {
        Ok(self.site.boundary().readable(&file.source)?)
    }

    fn list(&self, component: Component) -> &FileList {
        self.files[component as usize].get_or_init(|| {
            let mut files: Vec<MountedFile> = mounted(&self.site, component).collect();
            files.sort_by(|a, b| a.path.cmp(&b.path));
            let indexed = files.iter().enumerate().rev();
            let by_lower_case = indexed.map(|(at, file)| (file.path.to_lowercase(), at)).collect();
            FileList { files, by_lower_case }
        })
    }
}

fn mounted(site: &Site, component: Component) -> impl Iterator<Item = MountedFile> {
    let hugo = site.dialect::<Hugo>().into_iter();
    let files = hugo.flat_map(move |hugo| hugo.mounts.files(component, site.files()));
    files.map(|(file, path, mount)| MountedFile {
        path,
        source: site.files().path(file).to_owned(),
        module: mount.module,
        languages: mount.languages.clone(),
    })
}

/// Whether the site or one of its modules has a layout for pages. Shortcodes, render hooks and
/// partials do not count, and neither does a lone feed, `robots.txt` or page for unknown addresses.
pub fn has_layouts(site: &Site) -> bool {
    const HELPERS: [&str; 5] = ["partials", "_partials", "shortcodes", "_shortcodes", "_markup"];
    mounted(site, Component::Layouts).any(|file| {
        paths::extension(&file.path) == "html"
            && paths::stem(&file.path) != "404"
            && !paths::parent(&file.path).split('/').any(|folder| HELPERS.contains(&folder))
    })
}
