//! Links that name a source: by its file's path, or by its logical path.

use super::{Basis, LinkBase, Resolved, Target};
use crate::model::{AssetId, FileId, Page, PageId, clean_url};
use crate::site::Site;
use crate::source::paths;

impl Site {
    /// The paths from the site's root that a path in a link can mean.
    fn file_candidates(&self, link_base: LinkBase<'_>, page: PageId, path: &str) -> Vec<String> {
        if !path.starts_with('/') {
            return paths::follow(paths::parent(link_base.path), path).into_iter().collect();
        }
        let own =
            self.path(page).and_then(|source| source.strip_suffix(&self.page(page).content_path));
        let folders =
            own.into_iter().chain(self.config().folders.content.iter().map(String::as_str));
        folders.filter_map(|folder| paths::follow(folder, path)).collect()
    }

    pub(super) fn resolve_file(
        &self,
        link_base: LinkBase<'_>,
        page: PageId,
        path: &str,
    ) -> Resolved {
        let candidates = self.file_candidates(link_base, page, path);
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

    /// A `ref` never leaves its language. That is `None` where no page tells it, as in a template.
    pub(super) fn resolve_ref(
        &self,
        link_base: LinkBase<'_>,
        language: Option<usize>,
        path: &str,
    ) -> Resolved {
        let lookup = &self.structure.lookup;
        let page = link_base.page.unwrap_or_else(|| self.home(0));
        let own = self.page(page);
        let wanted = language.unwrap_or(own.language);
        let by_logical_path = if wanted == own.language {
            lookup.find(own, path)
        } else {
            lookup.find(&Page { language: wanted, ..own.clone() }, path)
        };
        let by_file = || match self.source_target(link_base, page, path)? {
            Target::Page(found) if language.is_some() => {
                self.counterpart(found, wanted).map(Target::Page)
            }
            other => Some(other),
        };
        let by_name = || lookup.find_by_name(wanted, path).map(Target::Page);
        let target = by_logical_path.map(Target::Page).or_else(by_file).or_else(by_name);
        Resolved::or_missing(target, Basis::Logical, || path.to_owned())
    }

    /// The page that has the same logical path in `language`.
    pub fn counterpart(&self, page: PageId, language: usize) -> Option<PageId> {
        if self.page(page).language == language {
            return Some(page);
        }
        self.structure.lookup.get(language, &self.page(page).logical_path)
    }

    /// A link hook looks a file's page up in the language of the page that links to it.
    pub(super) fn in_own_language(&self, page: PageId, found: Resolved) -> Resolved {
        let Target::Page(target) = found.target else { return found };
        match self.counterpart(target, self.page(page).language) {
            Some(own) if own == target => found,
            Some(own) => Resolved::new(Target::Page(own), Basis::Logical),
            None => Resolved { needs_theme: true, ..found },
        }
    }

    /// What a link hook finds: a page by its logical path, a file of the page's bundle, or one of
    /// the site's resources.
    pub(super) fn look_up(
        &self,
        link_base: LinkBase<'_>,
        page: PageId,
        path: &str,
    ) -> Option<Resolved> {
        let by_page = self.hook_page(self.page(page), path).map(Target::Page);
        if let Some(target) = by_page.or_else(|| self.bundle_file(page, path)) {
            // The generator's hook takes a bare `./` for the home page.
            let needs_theme =
                path == "./" && target.page().is_some_and(|it| self.page(it).parent.is_some());
            return Some(Resolved { needs_theme, ..Resolved::new(target, Basis::Logical) });
        }
        let found = Resolved::new(self.source_target(link_base, page, path)?, Basis::Logical);
        let (Target::Asset(_), Some(source)) = (found.target, self.source_of(found.target)) else {
            return Some(self.in_own_language(page, found));
        };
        let resources = &self.config().folders.resources;
        if resources.iter().any(|folder| paths::inside(folder, source).is_some()) {
            return Some(found);
        }
        // The generator's hook leaves a link to another page's file for the browser to follow.
        let by_url = self.resolve_url(page, path);
        if self.is_same_target(by_url.target, found.target) && by_url.unportable.is_none() {
            return Some(by_url);
        }
        Some(Resolved { needs_theme: true, ..found })
    }

    /// A hook meets paths that were meant as URLs, and from a bundle it climbs by rules of its own.
    fn hook_page(&self, from: &Page, path: &str) -> Option<PageId> {
        let lookup = &self.structure.lookup;
        if !from.is_bundle || from.is_list() || !path.starts_with("..") {
            return lookup.find(from, path);
        }
        // Any dot in the last part, as in `../..`, passes for the extension of a file.
        let trimmed = path.trim_end_matches('/');
        if trimmed.starts_with("../") && paths::file_name(trimmed).contains('.') {
            let from_inside = clean_url(&format!("{}/{path}", from.logical_path));
            return lookup.find(from, &from_inside);
        }
        let is_at_top = paths::parent(&from.logical_path).is_empty();
        if is_at_top { None } else { lookup.find(from, path) }
    }

    /// The folders whose files a page has as its own: its bundle, then those of its translations.
    pub(in crate::site) fn bundle_folders(&self, page: PageId) -> impl Iterator<Item = &str> {
        let own = self.page(page).language;
        let others = (0..self.config().languages.len()).filter(move |&language| language != own);
        let pages =
            [page].into_iter().chain(others.filter_map(move |it| self.counterpart(page, it)));
        pages
            .filter(|&id| self.page(id).is_bundle)
            .filter_map(|id| self.path(id))
            .map(paths::parent)
    }

    /// `leaf.png` is `leaf.fr.png` to a French page, if the bundle has that.
    fn bundle_file(&self, page: PageId, path: &str) -> Option<Target> {
        if path.starts_with('/') || paths::extension(path).is_empty() {
            return None;
        }
        let plain = paths::follow("", path)?;
        let stem = paths::without_extension(&plain);
        let code = &self.language(page).code;
        let translated = format!("{stem}.{code}.{}", paths::extension(&plain));
        // A file in the folder of a page further down belongs to that page.
        let is_own = |target: &Target| match *target {
            Target::Asset(asset) => self
                .asset(asset)
                .owner
                .is_none_or(|owner| self.page(owner).logical_path == self.page(page).logical_path),
            _ => false,
        };
        for folder in self.bundle_folders(page) {
            for name in [&translated, &plain] {
                let file = self.file_at(&paths::join(folder, name));
                if let Some(asset) = file.and_then(|file| self.asset_for(file, page)).filter(is_own)
                {
                    return Some(asset);
                }
            }
        }
        None
    }

    /// The page or asset whose file is at `path`, from the linking file or among the resources.
    fn source_target(&self, link_base: LinkBase<'_>, page: PageId, path: &str) -> Option<Target> {
        let beside = self.file_candidates(link_base, page, path).into_iter();
        let resources = self.config().folders.resources.iter();
        let shared = resources.filter_map(|folder| paths::follow(folder, path));
        beside.chain(shared).find_map(|candidate| {
            let file = self.file_at(&candidate)?;
            self.page_of(file).map(Target::Page).or_else(|| self.asset_for(file, page))
        })
    }

    /// Only the site's own files can be found, so an include cannot reach outside.
    pub(super) fn resolve_include(&self, link_base: LinkBase<'_>, path: &str) -> Resolved {
        let page = link_base.page.unwrap_or_else(|| self.home(0));
        let folders = &self.config().folders;
        let mut candidates = self.file_candidates(link_base, page, path);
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
