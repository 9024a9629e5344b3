//! Links that name a source: by its file's path, or by its logical path.

use super::{Basis, Place, Resolved, Target};
use crate::model::{AssetId, FileId, PageId};
use crate::site::Site;
use crate::source::paths;

impl Site {
    /// The paths from the site's root that a path in a link can mean.
    fn file_candidates(&self, place: Place<'_>, page: PageId, path: &str) -> Vec<String> {
        if !path.starts_with('/') {
            return paths::follow(paths::parent(place.path), path).into_iter().collect();
        }
        let own =
            self.path(page).and_then(|source| source.strip_suffix(&self.page(page).content_path));
        let folders =
            own.into_iter().chain(self.config().folders.content.iter().map(String::as_str));
        folders.filter_map(|folder| paths::follow(folder, path)).collect()
    }

    pub(super) fn resolve_file(&self, place: Place<'_>, page: PageId, path: &str) -> Resolved {
        let candidates = self.file_candidates(place, page, path);
        let target = candidates.iter().find_map(|candidate| match self.file_at(candidate) {
            Some(file) => {
                self.page_of(file).map(Target::Page).or_else(|| self.asset_for(file, page))
            }
            None if self.config().conventions.links_from_file => {
                let folder =
                    self.structure.lookup.get(0, &crate::model::logical_path(candidate))?;
                self.page(folder).is_list().then_some(Target::Page(folder))
            }
            None => None,
        });
        Resolved::or_missing(target, Basis::File, || {
            candidates.into_iter().next().unwrap_or_else(|| path.to_owned())
        })
    }

    /// Of a file's published copies, the one in the page's language.
    pub fn asset_for(&self, file: FileId, page: PageId) -> Option<Target> {
        let copies = self.index.assets_of.get(&file)?;
        let language_of = |id: AssetId| Some(self.page(self.asset(id).owner?).language);
        let own = copies.iter().find(|&&id| language_of(id) == Some(self.page(page).language));
        own.or(copies.first()).copied().map(Target::Asset)
    }

    pub(super) fn resolve_ref(&self, place: Place<'_>, page: PageId, path: &str) -> Resolved {
        let by_name = || self.structure.lookup.find_by_name(self.page(page).language, path);
        let found = self.logical_target(place, page, path);
        found.unwrap_or_else(|| {
            Resolved::or_missing(by_name().map(Target::Page), Basis::Logical, || path.to_owned())
        })
    }

    /// A page by its logical path, a file of the page's bundle, or one of the site's resources.
    pub(super) fn logical_target(
        &self,
        place: Place<'_>,
        page: PageId,
        path: &str,
    ) -> Option<Resolved> {
        let by_page = self.structure.lookup.find(self.page(page), path).map(Target::Page);
        let target = by_page.or_else(|| {
            let beside = self.file_candidates(place, page, path).into_iter();
            let shared = self
                .config()
                .folders
                .resources
                .iter()
                .filter_map(|folder| paths::follow(folder, path));
            beside.chain(shared).find_map(|candidate| {
                let file = self.file_at(&candidate)?;
                self.page_of(file).map(Target::Page).or_else(|| self.asset_for(file, page))
            })
        })?;
        Some(Resolved::new(target, Basis::Logical))
    }

    /// Only the site's own files can be found, so an include cannot reach outside.
    pub(super) fn resolve_include(&self, place: Place<'_>, path: &str) -> Resolved {
        let page = place.page.unwrap_or_else(|| self.home(0));
        let folders = &self.config().folders;
        let mut candidates = self.file_candidates(place, page, path);
        let sought = candidates.first().cloned().unwrap_or_else(|| path.to_owned());
        let tops = folders.resources.iter().chain(&folders.content).map(String::as_str).chain([""]);
        candidates.extend(tops.filter_map(|folder| paths::follow(folder, path)));
        match candidates.iter().find_map(|candidate| self.file_at(candidate)) {
            Some(file) => Resolved::new(Target::File(file), Basis::File),
            None => {
                let found = self
                    .structure
                    .lookup
                    .find(self.page(page), path)
                    .and_then(|found| self.page(found).file);
                Resolved::or_missing(found.map(Target::File), Basis::Logical, || sought)
            }
        }
    }
}
