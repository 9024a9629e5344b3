//! The one function that says where a link leads, and the one that says how it is published.

use std::borrow::Cow;

use super::Site;
use crate::markdown::{Certainty, Link, LinkForm};
use crate::model::{AssetId, FileId, PageId, TemplateLanguage, clean_url};
use crate::source::paths;

const FILE_LINK: &str = "the site's own generator does not turn links to .md files into URLs";
const BASE_PATH: &str = "the site's own generator does not put the base URL's path in front";

/// Where a link is written.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    /// The file, from the site's root.
    pub path: &'a str,
    /// The page on which it is published. A template's links have none.
    pub page: Option<PageId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolved {
    pub target: Target,
    /// How the link names its target, or would have named it.
    pub basis: Basis,
    /// Why the site's own generator would leave the link dead.
    pub unportable: Option<&'static str>,
    /// If the target is missing: the URL, file path or reference that was looked for.
    pub sought: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// It may be unpublished.
    Page(PageId),
    /// The page, through a redirect.
    Alias(PageId),
    /// It may belong to an unpublished page.
    Asset(AssetId),
    /// A source that is included, not linked to.
    File(FileId),
    /// A feed, the sitemap or another file that a build makes.
    Generated,
    External,
    /// It cannot be known without running a template.
    Unchecked,
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Basis {
    /// No path at all, as in `#part`.
    SamePage,
    /// As a browser reads it, from the page's URL or from the site's root.
    Url,
    /// A URL from the host's root, which spells out the base URL's path.
    HostPath,
    /// A full address under the base URL.
    FullUrl,
    /// A path from the linking file, or from the content folder if it starts with `/`.
    File,
    /// A place among the sources, as `ref` reads it; or a page's or the site's resource.
    Logical,
}

impl Target {
    pub fn page(self) -> Option<PageId> {
        match self {
            Self::Page(page) | Self::Alias(page) => Some(page),
            _ => None,
        }
    }
}

impl Resolved {
    fn new(target: Target, basis: Basis) -> Self {
        Self { target, basis, unportable: None, sought: String::new() }
    }

    fn or_missing(target: Option<Target>, basis: Basis, sought: impl FnOnce() -> String) -> Self {
        target.map_or_else(
            || Self { sought: sought(), ..Self::new(Target::Missing, basis) },
            |target| Self::new(target, basis),
        )
    }

    fn found(self) -> Option<Self> {
        (self.target != Target::Missing).then_some(self)
    }

    fn unportable_if(self, condition: bool, reason: &'static str) -> Self {
        Self { unportable: (condition && self.target != Target::Missing).then_some(reason), ..self }
    }
}

impl Site {
    /// The place of the links in a page's own text.
    pub fn place(&self, page: PageId) -> Place<'_> {
        Place { path: self.path(page).unwrap_or_default(), page: Some(page) }
    }

    /// Where a link leads. Its fragment is a separate question; see [`has_anchor`](Self::has_anchor).
    pub fn resolve(&self, place: Place<'_>, link: &Link) -> Resolved {
        if link.certainty == Certainty::Computed {
            return Resolved::new(Target::Unchecked, Basis::Url);
        }
        let resolved = self.resolve_path(place, link.parts().path, link.form);
        let is_unseen = || {
            let path = link.parts().path.trim_start_matches('/');
            self.config().folders.unseen.iter().any(|place| paths::inside(place, path).is_some())
        };
        if resolved.target == Target::Missing
            && (link.certainty == Certainty::Guessed || is_unseen())
        {
            return Resolved::new(Target::Unchecked, resolved.basis);
        }
        resolved
    }

    /// Like [`resolve`](Self::resolve), for a target without its query and fragment.
    pub fn resolve_path(&self, place: Place<'_>, written: &str, form: LinkForm) -> Resolved {
        if paths::scheme(written).is_some() || written.starts_with("//") {
            return self.resolve_address(written);
        }
        let path = paths::percent_decode(written);
        let is_relative = !path.starts_with('/');
        match (form, place.page) {
            (LinkForm::Include, _) => self.resolve_include(place, &path),
            (_, Some(page)) if path.is_empty() && form != LinkForm::Navigation => {
                Resolved::new(Target::Page(page), Basis::SamePage)
            }
            (LinkForm::Ref, page) => {
                self.resolve_ref(place, page.unwrap_or_else(|| self.home(0)), &path)
            }
            (LinkForm::Navigation, page) => self.resolve_navigation_url(page, &path),
            (_, None) if is_relative && !paths::is_markdown(&path) => {
                Resolved::new(Target::Unchecked, Basis::Url)
            }
            (_, page) => {
                self.resolve_in_text(place, page.unwrap_or_else(|| self.home(0)), &path, form)
            }
        }
    }

    fn resolve_in_text(
        &self,
        place: Place<'_>,
        page: PageId,
        path: &str,
        form: LinkForm,
    ) -> Resolved {
        let conventions = &self.config().conventions;
        let is_markdown = form != LinkForm::Html;
        let logical = || {
            self.logical_target(place, page, path)
                .filter(|_| conventions.logical_links && is_markdown)
        };
        if paths::is_markdown(path) {
            let by_file = self.resolve_file(place, page, path);
            let is_rewritten = conventions.rewrites_file_links
                && (is_markdown || conventions.adds_base_path && !conventions.logical_links);
            return match by_file.target {
                Target::Missing => {
                    logical().or_else(|| self.resolve_url(page, path).found()).unwrap_or(by_file)
                }
                _ => by_file.unportable_if(!is_rewritten, FILE_LINK),
            };
        }
        if conventions.logical_links
            && let Some(found) = logical()
        {
            return found;
        }
        let by_url = self.resolve_url(page, path);
        if by_url.target == Target::Missing && conventions.links_from_file && !path.starts_with('/')
        {
            return self.resolve_file(place, page, path).found().unwrap_or(by_url);
        }
        by_url
    }

    fn resolve_address(&self, address: &str) -> Resolved {
        let config = self.config();
        let own = [&config.written_base_url, &config.base_url].into_iter().find_map(|base| {
            let path = paths::percent_decode(base.strip_origin(address)?);
            base.strip_path(&path).map(clean_url)
        });
        own.map_or(Resolved::new(Target::External, Basis::FullUrl), |url| {
            self.resolve_own_url(url.into(), Basis::FullUrl)
        })
    }

    fn resolve_url(&self, page: PageId, path: &str) -> Resolved {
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
        let url = if path.contains("/.") || path.contains("//") {
            clean_url(path).into()
        } else {
            Cow::Borrowed(path)
        };
        if base.path.is_empty() {
            return self.resolve_own_url(url, Basis::Url);
        }
        let adds_base = self.config().conventions.adds_base_path;
        let spelt_out =
            base.strip_path(&url).map(|own| self.resolve_own_url(own.into(), Basis::HostPath));
        let own = self.resolve_own_url(url, Basis::Url).unportable_if(!adds_base, BASE_PATH);
        match spelt_out {
            Some(spelt_out) if own.target == Target::Missing => spelt_out,
            Some(spelt_out) if !adds_base => spelt_out.found().unwrap_or(own),
            _ => own,
        }
    }

    fn resolve_own_url(&self, url: Cow<'_, str>, basis: Basis) -> Resolved {
        Resolved::or_missing(self.at_url(&url), basis, || url.into_owned())
    }

    /// What a server gives for one of the site's own URLs, decoded.
    pub fn at_url(&self, url: &str) -> Option<Target> {
        let as_folder = || {
            let may_add_slash =
                !url.ends_with('/') && !self.config().conventions.needs_trailing_slash;
            may_add_slash.then(|| self.index.at_url(&format!("{url}/")))?
        };
        self.index
            .at_url(url)
            .or_else(as_folder)
            .or_else(|| self.is_generated(url).then_some(Target::Generated))
    }

    /// The files that every build makes besides pages.
    fn is_generated(&self, url: &str) -> bool {
        let config = self.config();
        // Such a layout is published alone, with only the files that its registries make.
        if config.conventions.template_language == TemplateLanguage::TemplateToolkit
            && config.theme.is_none()
        {
            return false;
        }
        let page_at = |folder: &str| {
            let found = self.index.at_url(&format!("{folder}/"))?.page()?;
            Some(self.page(found)).filter(|page| page.published)
        };
        let trimmed = url.trim_end_matches('/');
        let folder = paths::parent(trimmed);
        match paths::file_name(trimmed) {
            "robots.txt" => folder.is_empty() && self.config().robots_txt,
            "sitemap.xml" | "404.html" | "llms.txt" | "llms-full.txt" => folder.is_empty(),
            "index.xml" => page_at(folder).is_some_and(|page| page.is_list()),
            "index.html.md" => page_at(folder).is_some(),
            number => {
                let list = folder.strip_suffix("/page").filter(|_| number.parse::<u32>().is_ok());
                list.and_then(page_at).is_some_and(|page| page.is_list())
            }
        }
    }

    /// A menu's URL is the site's own, in the menu's language if it is there.
    fn resolve_navigation_url(&self, page: Option<PageId>, path: &str) -> Resolved {
        let home = self.home(page.map_or(0, |page| self.page(page).language));
        let rooted = clean_url(path);
        let by_url = || {
            self.resolve_url(home, path).found().or_else(|| self.resolve_url(home, &rooted).found())
        };
        let by_file = || {
            self.resolve_file(self.place(home), home, &rooted)
                .found()
                .filter(|_| paths::is_markdown(path))
        };
        let found = by_url().or_else(by_file).map(|found| Resolved { unportable: None, ..found });
        found.unwrap_or_else(|| Resolved::or_missing(None, Basis::Url, || rooted.clone()))
    }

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

    fn resolve_file(&self, place: Place<'_>, page: PageId, path: &str) -> Resolved {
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

    fn resolve_ref(&self, place: Place<'_>, page: PageId, path: &str) -> Resolved {
        let by_name = || self.structure.lookup.find_by_name(self.page(page).language, path);
        let found = self.logical_target(place, page, path);
        found.unwrap_or_else(|| {
            Resolved::or_missing(by_name().map(Target::Page), Basis::Logical, || path.to_owned())
        })
    }

    /// A page by its logical path, a file of the page's bundle, or one of the site's resources.
    fn logical_target(&self, place: Place<'_>, page: PageId, path: &str) -> Option<Resolved> {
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
    fn resolve_include(&self, place: Place<'_>, path: &str) -> Resolved {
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

    /// The source file behind a target, from the site's root.
    pub fn source_of(&self, target: Target) -> Option<&str> {
        match target {
            Target::Page(page) | Target::Alias(page) => self.path(page),
            Target::Asset(asset) => Some(self.files.path(self.asset(asset).file)),
            Target::File(file) => Some(self.files.path(file)),
            _ => None,
        }
    }

    /// The URL of a page or asset, decoded and without the base URL's path.
    pub fn url_of(&self, target: Target) -> Option<&str> {
        match target {
            Target::Page(page) | Target::Alias(page) => Some(&self.page(page).url),
            Target::Asset(asset) => Some(&self.asset(asset).url),
            _ => None,
        }
    }

    /// The link to write into HTML, not yet escaped for it. What leads to a page or asset is
    /// written from the host's root, so that it holds in lists, feeds and the print view too.
    pub fn publish_link<'t>(
        &self,
        place: Place<'_>,
        written: &'t str,
        form: LinkForm,
    ) -> Cow<'t, str> {
        let (path, suffix) = written.split_at(written.find(['?', '#']).unwrap_or(written.len()));
        let base = &self.config().base_url;
        let resolved = self.resolve_path(place, path, form);
        let url = match (resolved.basis, self.url_of(resolved.target)) {
            (Basis::SamePage, _) if form != LinkForm::Ref => return written.into(),
            (Basis::FullUrl, Some(url)) => base.absolute(url),
            (_, Some(url)) => base.rooted(url),
            (Basis::Url, None)
                if path.starts_with('/') || (form == LinkForm::Navigation && !path.is_empty()) =>
            {
                format!("{}/{}", paths::percent_encode(&base.path), path.trim_start_matches('/'))
            }
            _ => return written.into(),
        };
        (url + suffix).into()
    }
}
