//! Finding the pages and sections of a site in one language, whose folders are its sections.

use foldhash::{HashMap, HashMapExt, HashSet};
use rayon::prelude::*;

use crate::dialect::{DiscoveredPages, Resource};
use crate::model::{Config, FileId, Files, Kind, Page, PageId, Status, Structure, logical_path};
use crate::source::paths;

/// How a site's folders become sections.
#[derive(Clone, Copy)]
pub struct FolderRules<'a> {
    /// The stems that make a file its folder's page.
    index_names: &'a [&'a str],
    /// With this off, the site is read as Verne reads it: other files among the pages are not
    /// published, a section is named by its whole folder, and it does not list its subsections.
    has_bundles: bool,
}

impl<'a> FolderRules<'a> {
    pub fn of(config: &'a Config) -> Self {
        Self { index_names: config.conventions.index_names, has_bundles: true }
    }

    pub fn with_bundles(self, has_bundles: bool) -> Self {
        Self { has_bundles, ..self }
    }

    /// Makes a page of each Markdown file, and a section of each folder that holds pages.
    /// `content_path` gives a file's path from the content folder, if the file is content.
    pub fn discover(
        &self,
        files: &Files,
        content_path: impl Fn(&str) -> Option<&str>,
    ) -> DiscoveredPages {
        let mut discovered = DiscoveredPages::default();
        let mut sources: Vec<(FileId, &str)> = Vec::new();
        for (file, path) in files.iter() {
            let Some(path) = content_path(path) else { continue };
            if paths::is_markdown(path) {
                if files.document(file).is_some() {
                    sources.push((file, path));
                }
            } else if self.has_bundles {
                let path = path.to_owned();
                discovered.resources.push(Resource {
                    file,
                    language: None,
                    path,
                    is_partial: false,
                });
            }
        }
        let indexes = self.folder_indexes(sources.iter().map(|(_, path)| *path));
        let sections = section_folders(sources.iter().map(|(_, path)| *path), &indexes);
        let read = sources.par_iter().map(|&(file, path)| {
            let is_index = indexes.get(paths::parent(path)) == Some(&path);
            // A second index file claims the folder's URL too, and the audit says so.
            let is_second_index =
                self.has_bundles && matches!(paths::stem(path), "index" | "_index");
            let bare_path = if is_index || is_second_index {
                paths::parent(path)
            } else {
                paths::without_extension(path)
            };
            let is_section =
                is_index && (sections.contains(bare_path) || paths::stem(path) != "index");
            let mut page =
                self.new_page(bare_path, if is_section { Kind::Section } else { Kind::Page });
            page.file = Some(file);
            page.content_path = path.to_owned();
            page.is_bundle = is_index;
            (bare_path, page)
        });
        let mut bare_paths: HashMap<&str, PageId> = HashMap::with_capacity(sources.len());
        let mut order: Vec<&str> = Vec::new();
        discovered.pages.reserve(sources.len() + sections.len());
        for (bare_path, page) in read.collect::<Vec<_>>() {
            bare_paths.entry(bare_path).or_insert(discovered.add_page(page, bare_path));
            order.push(bare_path);
        }
        let mut bare: Vec<&str> =
            sections.into_iter().filter(|folder| !bare_paths.contains_key(folder)).collect();
        bare.sort_unstable();
        for folder in bare {
            bare_paths
                .insert(folder, discovered.add_page(self.new_page(folder, Kind::Section), folder));
            order.push(folder);
        }
        for (page, bare_path) in
            discovered.pages.iter_mut().zip(order).filter(|(_, bare_path)| !bare_path.is_empty())
        {
            page.parent = bare_paths.get(paths::parent(bare_path)).copied();
        }
        discovered
    }

    /// The file that is each folder's own page.
    fn folder_indexes<'p>(
        &self,
        paths: impl Iterator<Item = &'p str>,
    ) -> HashMap<&'p str, &'p str> {
        let names = self.index_names;
        // Where a README is the folder's page, a real index file still comes before it.
        let rank = |path: &str| {
            let stem = paths::stem(path);
            let is_index = names.iter().any(|name| name.eq_ignore_ascii_case(stem));
            if is_index { Some((!stem.ends_with("index"), stem != "_index")) } else { None }
        };
        let mut indexes: HashMap<&str, &str> = HashMap::default();
        for path in paths.filter(|path| rank(path).is_some()) {
            let best = indexes.entry(paths::parent(path)).or_insert(path);
            if rank(path) < rank(best) {
                *best = path;
            }
        }
        indexes
    }

    fn new_page(&self, bare_path: &str, kind: Kind) -> Page {
        let kind = if bare_path.is_empty() { Kind::Home } else { kind };
        let folder = if kind == Kind::Page { paths::parent(bare_path) } else { bare_path };
        let section =
            if self.has_bundles { folder.split('/').next().unwrap_or_default() } else { folder };
        Page {
            kind,
            logical_path: logical_path(bare_path),
            section: section.to_owned(),
            ..Page::default()
        }
    }

    /// Gives each section its published children, in no order yet.
    pub fn list_children(&self, structure: &mut Structure) {
        // A generated section is there for its pages, so it must not give away a folder of drafts.
        let mut is_needed = vec![false; structure.pages.len()];
        for page in structure.pages.iter().filter(|page| page.published && page.file.is_some()) {
            let mut above = page.parent;
            while let Some(id) = above
                && !is_needed[id.0]
            {
                is_needed[id.0] = true;
                above = structure[id].parent;
            }
        }
        for id in structure.page_ids() {
            if structure[id].file.is_none()
                && structure[id].kind == Kind::Section
                && !is_needed[id.0]
            {
                structure[id].published = false;
                structure[id].status = Status::NeverRendered;
            }
            let page = &structure[id];
            let is_listed = page.published && (self.has_bundles || page.kind == Kind::Page);
            if let Some(parent) = page.parent
                && is_listed
                && !page.is_not_found()
            {
                structure[parent].children.push(id);
            }
        }
    }
}

/// The folders that hold pages besides their own index, and the top.
fn section_folders<'p>(
    paths: impl Iterator<Item = &'p str>,
    indexes: &HashMap<&str, &str>,
) -> HashSet<&'p str> {
    let mut sections = HashSet::from_iter([""]);
    for path in paths {
        let mut folder = paths::parent(path);
        if indexes.get(folder) == Some(&path) {
            folder = paths::parent(folder);
        }
        while sections.insert(folder) {
            folder = paths::parent(folder);
        }
    }
    sections
}
