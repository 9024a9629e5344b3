//! The paths that could name a target, as a URL, a file or a logical path.

use super::{LinkStyle, Start};
use crate::markdown::LinkForm;
use crate::model::{PageId, logical_path};
use crate::site::{Basis, LinkBase, Site, Target};
use crate::source::paths;

impl Site {
    /// Decoded paths that may lead to the target, the most faithful first.
    pub(super) fn ways_to(
        &self,
        place: LinkBase<'_>,
        target: Target,
        spelling: &LinkStyle,
    ) -> Vec<String> {
        let ways = match (spelling.basis, target.page()) {
            (Basis::Logical, Some(page)) => Some(self.logical_ways(place, page, spelling)),
            (Basis::File | Basis::Logical, _) => self.file_ways(place, target, spelling),
            _ => self.url_ways(place, target, spelling),
        };
        ways.unwrap_or_default()
    }

    fn url_ways(
        &self,
        place: LinkBase<'_>,
        target: Target,
        like: &LinkStyle,
    ) -> Option<Vec<String>> {
        let url = self.url_of(target)?;
        let ending = paths::file_name(&like.model);
        let styled = match url.strip_suffix('/') {
            Some(_) if ending == "index.html" => format!("{url}index.html"),
            Some(bare) if !ending.is_empty() && !ending.contains('.') && !bare.is_empty() => {
                bare.to_owned()
            }
            None if ending.ends_with(".html") && !url.ends_with(".html") => format!("{url}.html"),
            _ => url.to_owned(),
        };
        let base = &self.config().written_base_url;
        let host_end = like.model.find("//").map_or(0, |at| at + 2);
        let origin = like.model[host_end..]
            .find('/')
            .map_or(&*like.model, |at| &like.model[..host_end + at]);
        let from = place.page.map(|page| match like.form {
            LinkForm::Navigation => self.home(self.page(page).language),
            _ => page,
        });
        let ways = |url: &str| match (like.basis, &like.start, from) {
            (Basis::FullUrl, ..) => vec![[origin, &base.path, url].concat()],
            (Basis::HostPath, ..) => vec![[&base.path, url].concat()],
            (_, Start::Here, Some(from)) => {
                like.relatives(paths::parent(&self.page(from).url), url)
            }
            _ => vec![url.to_owned()],
        };
        Some([ways(&styled), ways(url)].concat())
    }

    fn file_ways(
        &self,
        place: LinkBase<'_>,
        target: Target,
        like: &LinkStyle,
    ) -> Option<Vec<String>> {
        let names_folder = paths::extension(&like.model).is_empty() || like.model.ends_with('/');
        let source = self.source_of(target);
        let folder = (names_folder || source.is_none()).then(|| self.folder_of(target)).flatten();
        let slash = if like.model.ends_with('/') || !names_folder { "/" } else { "" };
        let names =
            folder.map(|folder| folder + slash).into_iter().chain(source.map(str::to_owned));
        let Start::Top { folder, slash } = &like.start else {
            let mut ways: Vec<String> =
                names.flat_map(|name| like.relatives(paths::parent(place.path), &name)).collect();
            ways.extend(self.way_in_bundle(place, target, like));
            return Some(ways);
        };
        let folders = &self.config().folders;
        let tops = || folder.iter().chain(&folders.content).chain(&folders.resources);
        let from_tops = |name: String| {
            let inner = tops().filter_map(|top| paths::inside(top, &name));
            inner.map(|inner| [if *slash { "/" } else { "" }, inner].concat()).collect::<Vec<_>>()
        };
        let mut ways: Vec<String> = names.flat_map(from_tops).collect();
        ways.extend(self.way_in_bundle(place, target, like));
        Some(ways)
    }

    /// A page names a file in a translation's bundle as if it were in its own.
    fn way_in_bundle(
        &self,
        place: LinkBase<'_>,
        target: Target,
        like: &LinkStyle,
    ) -> Option<String> {
        let (Target::Asset(_), Some(source)) = (target, self.source_of(target)) else {
            return None;
        };
        let inner = self.bundle_folders(place.page?).find_map(|it| paths::inside(it, source))?;
        Some(like.relative("", inner))
    }

    fn logical_ways(&self, place: LinkBase<'_>, id: PageId, like: &LinkStyle) -> Vec<String> {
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
        if paths::is_markdown(&like.model) && page.file.is_some() {
            let file = paths::file_name(&page.content_path);
            if page.content_path.split('/').count() > depth {
                path = paths::join(&path, file.split('.').next().unwrap_or(file));
            }
            path = format!("{path}.{}", paths::extension(file));
        } else if like.model.ends_with('/') && !path.is_empty() {
            path.push('/');
        }
        let (Start::Here, Some(folder)) = (&like.start, self.logical_folder(place)) else {
            let is_bare = matches!(like.start, Start::Top { slash: false, .. }) && !path.is_empty();
            return vec![if is_bare { path } else { format!("/{path}") }];
        };
        // In the target's own letters as far as they agree, so that the two paths compare.
        let mut theirs = names.iter().zip(page.logical_path[1..].split('/'));
        let shared =
            |part| theirs.next().filter(|it| it.1 == part).map_or(part, |it| it.0.as_str());
        let folder = folder.split('/').filter(|part| !part.is_empty()).map(shared);
        let folder = folder.collect::<Vec<_>>().join("/");
        let own = place.page.map_or("", |page| paths::file_name(&self.page(page).logical_path));
        let mut ways =
            [folder.clone(), paths::join(&folder, own)].map(|from| like.relative(&from, &path));
        let is_leaf_bundle = |id| self.page(id).is_bundle && !self.page(id).is_list();
        if like.from_inside && place.page.is_some_and(is_leaf_bundle) {
            ways.reverse();
        }
        // Dots alone would resolve, but tell the reader nothing.
        ways.into_iter().filter(|way| !way.trim_matches(['.', '/']).is_empty()).collect()
    }

    /// Where a relative logical path starts.
    pub(super) fn logical_folder(&self, place: LinkBase<'_>) -> Option<&str> {
        let page = self.page(place.page?);
        Some(if page.is_list() { &page.logical_path } else { paths::parent(&page.logical_path) })
    }
}
