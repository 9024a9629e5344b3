//! The paths that could name a target, as a URL, a file or a logical path.

use super::{LinkStyle, Start};
use crate::markdown::LinkForm;
use crate::model::{PageId, logical_path};
use crate::site::{Basis, LinkBase, Site, Target};
use crate::source::paths;

impl Site {
    /// Decoded paths that may lead to the target. The one nearest to the style comes first.
    pub(super) fn candidates(
        &self,
        link_base: LinkBase<'_>,
        target: Target,
        style: &LinkStyle,
    ) -> Vec<String> {
        let candidates = match (style.basis, target.page()) {
            (Basis::Logical, Some(page)) => Some(self.logical_candidates(link_base, page, style)),
            (Basis::File | Basis::Logical, _) => self.source_candidates(link_base, target, style),
            _ => self.url_candidates(link_base, target, style),
        };
        candidates.unwrap_or_default()
    }

    fn url_candidates(
        &self,
        link_base: LinkBase<'_>,
        target: Target,
        style: &LinkStyle,
    ) -> Option<Vec<String>> {
        let url = self.url_of(target)?;
        let ending = paths::file_name(&style.example);
        let styled = match url.strip_suffix('/') {
            Some(_) if ending == "index.html" => format!("{url}index.html"),
            Some(bare) if !ending.is_empty() && !ending.contains('.') && !bare.is_empty() => {
                bare.to_owned()
            }
            None if ending.ends_with(".html") && !url.ends_with(".html") => format!("{url}.html"),
            _ => url.to_owned(),
        };
        let base = &self.config().written_base_url;
        let host_end = style.example.find("//").map_or(0, |at| at + 2);
        let origin = style.example[host_end..]
            .find('/')
            .map_or(&*style.example, |at| &style.example[..host_end + at]);
        let from = link_base.page.map(|page| match style.form {
            LinkForm::Navigation => self.home(self.page(page).language),
            _ => page,
        });
        let candidates = |url: &str| match (style.basis, &style.start, from) {
            (Basis::FullUrl, ..) => vec![[origin, &base.path, url].concat()],
            (Basis::HostPath, ..) => vec![[&base.path, url].concat()],
            (_, Start::Here, Some(from)) => {
                style.relatives(paths::parent(&self.page(from).url), url)
            }
            _ => vec![url.to_owned()],
        };
        Some([candidates(&styled), candidates(url)].concat())
    }

    fn source_candidates(
        &self,
        link_base: LinkBase<'_>,
        target: Target,
        style: &LinkStyle,
    ) -> Option<Vec<String>> {
        let names_folder =
            paths::extension(&style.example).is_empty() || style.example.ends_with('/');
        let source = self.source_of(target);
        let folder = if names_folder || source.is_none() { self.folder_of(target) } else { None };
        let slash = if style.example.ends_with('/') || !names_folder { "/" } else { "" };
        let names =
            folder.map(|folder| folder + slash).into_iter().chain(source.map(str::to_owned));
        let Start::Top { folder, slash } = &style.start else {
            let mut candidates: Vec<String> = names
                .flat_map(|name| style.relatives(paths::parent(link_base.path), &name))
                .collect();
            candidates.extend(self.path_in_bundle(link_base, target, style));
            return Some(candidates);
        };
        let folders = &self.config().folders;
        let tops = || folder.iter().chain(&folders.content).chain(&folders.resources);
        let from_tops = |name: String| {
            let inner = tops().filter_map(|top| paths::inside(top, &name));
            inner.map(|inner| [if *slash { "/" } else { "" }, inner].concat()).collect::<Vec<_>>()
        };
        let mut candidates: Vec<String> = names.flat_map(from_tops).collect();
        candidates.extend(self.path_in_bundle(link_base, target, style));
        Some(candidates)
    }

    /// A page names a file in a translation's bundle as if it were in its own.
    fn path_in_bundle(
        &self,
        link_base: LinkBase<'_>,
        target: Target,
        style: &LinkStyle,
    ) -> Option<String> {
        let (Target::Asset(_), Some(source)) = (target, self.source_of(target)) else {
            return None;
        };
        let inner =
            self.bundle_folders(link_base.page?).find_map(|it| paths::inside(it, source))?;
        Some(style.relative("", inner))
    }

    fn logical_candidates(
        &self,
        link_base: LinkBase<'_>,
        id: PageId,
        style: &LinkStyle,
    ) -> Vec<String> {
        let page = self.page(id);
        let depth = page.logical_path.split('/').filter(|part| !part.is_empty()).count();
        // The logical path is in lower case; the files know better.
        let name = |(real, logical): (&str, &str)| {
            let mut stems = [real, paths::stem(real), paths::stem(paths::stem(real))].into_iter();
            stems.find(|stem| logical_path(stem)[1..] == *logical).unwrap_or(logical).to_owned()
        };
        let reals = page.content_path.split('/').chain(std::iter::repeat(""));
        let names: Vec<String> = reals.zip(page.logical_path[1..].split('/')).map(name).collect();
        let mut path = names.join("/");
        if paths::is_markdown(&style.example) && page.file.is_some() {
            let file = paths::file_name(&page.content_path);
            if page.content_path.split('/').count() > depth {
                path = paths::join(&path, file.split('.').next().unwrap_or(file));
            }
            path = format!("{path}.{}", paths::extension(file));
        } else if style.example.ends_with('/') && !path.is_empty() {
            path.push('/');
        }
        let (Start::Here, Some(folder)) = (&style.start, self.logical_folder(link_base)) else {
            let is_bare =
                matches!(style.start, Start::Top { slash: false, .. }) && !path.is_empty();
            return vec![if is_bare { path } else { format!("/{path}") }];
        };
        // In the target's own letters as far as they agree, so that the two paths compare.
        let mut theirs = names.iter().zip(page.logical_path[1..].split('/'));
        let shared =
            |part| theirs.next().filter(|it| it.1 == part).map_or(part, |it| it.0.as_str());
        let folder = folder.split('/').filter(|part| !part.is_empty()).map(shared);
        let folder = folder.collect::<Vec<_>>().join("/");
        let own = link_base.page.map_or("", |page| paths::file_name(&self.page(page).logical_path));
        let mut candidates =
            [folder.clone(), paths::join(&folder, own)].map(|from| style.relative(&from, &path));
        let is_leaf_bundle = |id| self.page(id).is_bundle && !self.page(id).is_list();
        if style.from_inside && link_base.page.is_some_and(is_leaf_bundle) {
            candidates.reverse();
        }
        // Dots alone would resolve, but tell the reader nothing.
        candidates
            .into_iter()
            .filter(|relative_path| !relative_path.trim_matches(['.', '/']).is_empty())
            .collect()
    }

    /// Where a relative logical path starts.
    pub(super) fn logical_folder(&self, link_base: LinkBase<'_>) -> Option<&str> {
        let page = self.page(link_base.page?);
        Some(if page.is_list() { &page.logical_path } else { paths::parent(&page.logical_path) })
    }
}
