//! The files and folders behind the targets of links.

use super::{Site, Target};
use crate::model::{Kind, PageId};
use crate::source::paths;

impl Site {
    /// The page or asset whose source is at `path`, as seen from `language`.
    pub fn target_at(&self, path: &str, language: usize) -> Option<Target> {
        let file = self.file_at(path)?;
        let copies = self.index.assets_of.get(&file).map_or(&[][..], Vec::as_slice);
        let is_own =
            |&&id: &&_| self.asset(id).owner.is_some_and(|it| self.page(it).language == language);
        let asset = || copies.iter().find(is_own).or(copies.first()).copied().map(Target::Asset);
        self.page_of(file).map(Target::Page).or_else(asset).or(Some(Target::File(file)))
    }

    /// Whether both are one page, or come from one file.
    pub fn is_same_target(&self, a: Target, b: Target) -> bool {
        match (a.page(), b.page()) {
            (Some(a), Some(b)) => a == b,
            _ => self.source_of(a).is_some_and(|source| self.source_of(b) == Some(source)),
        }
    }

    /// The folder that a page stands for, from the site's root.
    pub fn folder_of(&self, target: Target) -> Option<String> {
        let id = target.page()?;
        let page = self.page(id);
        if let Some(path) = self.path(id) {
            return (page.is_list() || page.is_bundle).then(|| paths::parent(path).to_owned());
        }
        // A generated section is as far above one of its files as its logical path says.
        let first_child = |above: &PageId| self.page(*above).children.first().copied();
        let mut descent = std::iter::successors(Some(id), first_child).take(64);
        let below = descent.find(|&below| self.path(below).is_some());
        let is_child =
            |&other: &PageId| self.page(other).parent == Some(id) && self.path(other).is_some();
        let below = match page.kind {
            Kind::Home | Kind::Section => {
                below.or_else(|| self.structure.page_ids().find(is_child))?
            }
            _ => return None,
        };
        let file = self.path(below)?;
        let below = self.page(below);
        let depth = page.logical_path.split('/').filter(|part| !part.is_empty()).count();
        let inner: Vec<&str> = below.content_path.split('/').take(depth).collect();
        let top = file.strip_suffix(&below.content_path)?.trim_end_matches('/');
        Some(paths::join(top, &inner.join("/")))
    }
}
