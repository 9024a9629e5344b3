//! Links that name a URL.

use std::borrow::Cow;

use super::{Basis, Resolved, Target};
use crate::model::{PageId, clean_url};
use crate::site::Site;
use crate::source::paths;

const BASE_PATH: &str = "the site's own generator does not put the base URL's path in front";

impl Site {
    pub(super) fn resolve_address(&self, address: &str) -> Resolved {
        let config = self.config();
        let own = [&config.written_base_url, &config.base_url].into_iter().find_map(|base| {
            let path = paths::percent_decode(base.strip_origin(address)?);
            base.strip_path(&path).map(clean_url)
        });
        own.map_or(Resolved::new(Target::External, Basis::FullUrl), |url| {
            self.resolve_own_url(url.into(), Basis::FullUrl)
        })
    }

    pub(super) fn resolve_url(&self, page: PageId, path: &str) -> Resolved {
        let base = &self.config().written_base_url;
        if !path.starts_with('/') {
            let folder = paths::parent(&self.page(page).url);
            let from_host = clean_url(&[&base.path, folder, "/", path].concat());
            return match base.strip_path(&from_host) {
                Some(url) => self.resolve_own_url(url.into(), Basis::Url),
                None => Resolved::or_missing(None, Basis::Url, || {
                    format!("{from_host}, outside the site")
                }),
            };
        }
        let is_untidy = path.as_bytes().windows(2).any(|pair| matches!(pair, b"/." | b"//"));
        let url = if is_untidy { clean_url(path).into() } else { Cow::Borrowed(path) };
        if base.path.is_empty() {
            return self.resolve_own_url(url, Basis::Url);
        }
        let adds_base = self.config().conventions.adds_base_path;
        let with_base_path =
            base.strip_path(&url).map(|own| self.resolve_own_url(own.into(), Basis::HostPath));
        let own = self.resolve_own_url(url, Basis::Url).unportable_if(!adds_base, BASE_PATH);
        match with_base_path {
            Some(with_base_path) if own.target == Target::Missing => with_base_path,
            Some(with_base_path) if !adds_base => with_base_path.found().unwrap_or(own),
            _ => own,
        }
    }

    fn resolve_own_url(&self, url: Cow<'_, str>, basis: Basis) -> Resolved {
        Resolved::or_missing(self.at_url(&url), basis, || url.into_owned())
    }

    /// What a server gives for one of the site's own URLs, decoded.
    pub fn at_url(&self, url: &str) -> Option<Target> {
        let may_add_slash = !url.ends_with('/') && !self.config().conventions.needs_trailing_slash;
        let with_slash = || may_add_slash.then(|| format!("{url}/"));
        if let Some(found) = self.index.at_url(url).or_else(|| self.index.at_url(&with_slash()?)) {
            return Some(found);
        }
        let is_generated =
            self.is_generated(url) || with_slash().is_some_and(|url| self.is_generated(&url));
        is_generated.then_some(Target::Generated)
    }

    /// A menu's URL is the site's own, in the menu's language if it is there.
    pub(super) fn resolve_navigation_url(&self, page: Option<PageId>, path: &str) -> Resolved {
        let home = self.home(page.map_or(0, |page| self.page(page).language));
        let rooted = clean_url(path);
        let by_url = || {
            self.resolve_url(home, path).found().or_else(|| self.resolve_url(home, &rooted).found())
        };
        let by_file = || {
            if !paths::is_markdown(path) {
                return None;
            }
            self.resolve_file(self.link_base(home), home, &rooted).found()
        };
        let found = by_url().or_else(by_file).map(|found| Resolved { unportable: None, ..found });
        found.unwrap_or_else(|| Resolved::or_missing(None, Basis::Url, || rooted.clone()))
    }
}
