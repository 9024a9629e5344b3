//! The one function that says where a link leads, and the one that says how it is published.

mod by_source;
mod by_url;

use std::borrow::Cow;

use super::Site;
use crate::markdown::{Certainty, Link, LinkForm};
use crate::model::{AssetId, FileId, PageId, clean_url};
use crate::source::paths;

const FILE_LINK: &str = "the site's own generator does not turn links to .md files into URLs";

/// Where a link is written.
#[derive(Clone, Copy, Debug)]
pub struct LinkBase<'a> {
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
    /// The generator's own link hook would not find it this way, though a theme's hook may.
    pub needs_theme: bool,
    /// If the target is missing: the URL, file path or reference that was looked for.
    pub sought: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// A page, which may be unpublished.
    Page(PageId),
    /// The page, through a redirect.
    Alias(PageId),
    /// An asset, which may belong to an unpublished page.
    Asset(AssetId),
    /// A source that is included, not linked to.
    File(FileId),
    /// A feed, the sitemap or another file that a build makes.
    Generated,
    External,
    /// The target cannot be known without running a template.
    Unchecked,
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Basis {
    /// No path at all, as in `#part`.
    SamePage,
    /// A URL as a browser reads it, from the page's URL or from the site's root.
    Url,
    /// A URL from the host's root, which includes the base URL's path.
    HostPath,
    /// A full address under the base URL.
    FullUrl,
    /// A path from the linking file, or from the content folder if it starts with `/`.
    File,
    /// A logical path, as `ref` reads it; or a page's or the site's resource.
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
        Self { target, basis, unportable: None, needs_theme: false, sought: String::new() }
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
        let is_unportable = condition && self.target != Target::Missing;
        Self { unportable: is_unportable.then_some(reason), ..self }
    }
}

impl Site {
    /// The base of the links in a page's own text.
    pub fn link_base(&self, page: PageId) -> LinkBase<'_> {
        LinkBase { path: self.path(page).unwrap_or_default(), page: Some(page) }
    }

    /// Where a link leads. Its fragment is a separate question; see [`has_anchor`](Self::has_anchor).
    pub fn resolve(&self, link_base: LinkBase<'_>, link: &Link) -> Resolved {
        if link.certainty == Certainty::Computed {
            return Resolved::new(Target::Unchecked, Basis::Url);
        }
        let code = link.language.as_ref().map(|argument| argument.value.as_str());
        let resolved = self.resolve_in_language(link_base, link.parts().path, link.form, code);
        let is_unseen = || {
            let path = link.parts().path.trim_start_matches('/');
            self.config().folders.unseen.iter().any(|folder| paths::inside(folder, path).is_some())
        };
        if resolved.target == Target::Missing
            && (link.certainty == Certainty::Guessed || is_unseen())
        {
            return Resolved::new(Target::Unchecked, resolved.basis);
        }
        resolved
    }

    /// Like [`resolve_path`](Self::resolve_path). `code` is the `lang` argument of a `ref`.
    pub fn resolve_in_language(
        &self,
        link_base: LinkBase<'_>,
        written: &str,
        form: LinkForm,
        code: Option<&str>,
    ) -> Resolved {
        let languages = &self.config().languages;
        let code = match code {
            Some(code) if languages.len() > 1 && !written.is_empty() => code,
            _ => return self.resolve_path(link_base, written, form),
        };
        let Some(language) = languages.iter().position(|known| known.code == code) else {
            return Resolved::or_missing(None, Basis::Logical, || format!("{written} in `{code}`"));
        };
        self.resolve_ref(link_base, Some(language), &paths::percent_decode(written))
    }

    /// Like [`resolve`](Self::resolve), for a target without its query and fragment.
    pub fn resolve_path(&self, link_base: LinkBase<'_>, written: &str, form: LinkForm) -> Resolved {
        if paths::is_full_address(written) {
            return self.resolve_address(written);
        }
        let path = paths::percent_decode(written);
        let is_relative = !path.starts_with('/');
        match (form, link_base.page) {
            (LinkForm::Include, _) => self.resolve_include(link_base, &path),
            (_, Some(page)) if path.is_empty() && form != LinkForm::Navigation => {
                Resolved::new(Target::Page(page), Basis::SamePage)
            }
            (LinkForm::Ref, page) => {
                self.resolve_ref(link_base, page.map(|page| self.page(page).language), &path)
            }
            (LinkForm::Navigation, page) => self.resolve_navigation_url(page, &path),
            (_, None) if is_relative && !paths::is_markdown(&path) => {
                Resolved::new(Target::Unchecked, Basis::Url)
            }
            (_, page) => {
                self.resolve_in_text(link_base, page.unwrap_or_else(|| self.home(0)), &path, form)
            }
        }
    }

    fn resolve_in_text(
        &self,
        link_base: LinkBase<'_>,
        page: PageId,
        path: &str,
        form: LinkForm,
    ) -> Resolved {
        let conventions = &self.config().conventions;
        let is_markdown = form != LinkForm::Html;
        let is_looked_up = conventions.logical_links && is_markdown;
        let logical = || if is_looked_up { self.look_up(link_base, page, path) } else { None };
        if paths::is_markdown(path) {
            let by_file = self.resolve_file(link_base, page, path);
            // A generator that looks links up does so in a hook, which raw HTML does not pass.
            let is_rewritten =
                conventions.rewrites_file_links && (is_markdown || !conventions.logical_links);
            return match by_file.target {
                Target::Missing => {
                    logical().or_else(|| self.resolve_url(page, path).found()).unwrap_or(by_file)
                }
                _ if is_looked_up && link_base.page.is_some() => {
                    self.in_own_language(page, by_file)
                }
                _ => by_file.unportable_if(!is_rewritten, FILE_LINK),
            };
        }
        if let Some(found) = logical() {
            return found;
        }
        let by_url = self.resolve_url(page, path);
        if by_url.target == Target::Missing && conventions.links_from_file && !path.starts_with('/')
        {
            return self.resolve_file(link_base, page, path).found().unwrap_or(by_url);
        }
        by_url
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
        link_base: LinkBase<'_>,
        written: &'t str,
        form: LinkForm,
    ) -> Cow<'t, str> {
        self.publish_link_in_language(link_base, written, form, None)
    }

    /// Like [`publish_link`](Self::publish_link). `code` is the `lang` argument of a `ref`.
    pub fn publish_link_in_language<'t>(
        &self,
        link_base: LinkBase<'_>,
        written: &'t str,
        form: LinkForm,
        code: Option<&str>,
    ) -> Cow<'t, str> {
        let end = memchr::memchr2(b'?', b'#', written.as_bytes()).unwrap_or(written.len());
        let (path, suffix) = written.split_at(end);
        let base = &self.config().base_url;
        // The commonest kind of link is published as it is written, wherever it leads.
        let is_folder_url =
            path.starts_with('/') && path.ends_with('/') && paths::is_url_safe(path);
        let is_read_as_url = form == LinkForm::Inline && !self.config().conventions.logical_links;
        if is_folder_url && is_read_as_url && base.path.is_empty() {
            return written.into();
        }
        let resolved = self.resolve_in_language(link_base, path, form, code);
        let url = match (resolved.basis, self.url_of(resolved.target)) {
            (Basis::SamePage, _) if form != LinkForm::Ref => return written.into(),
            (Basis::FullUrl, Some(url)) => base.absolute(url),
            (_, Some(url)) => base.rooted(url),
            (Basis::Url, None)
                if path.starts_with('/') || (form == LinkForm::Navigation && !path.is_empty()) =>
            {
                clean_url(&format!("{}/{path}", paths::percent_encode(&base.path)))
            }
            _ => return written.into(),
        };
        (url + suffix).into()
    }
}
